//! Random networks with arrays and arithmetic, small enough that their values can be listed.

use fastrand::Rng;

use crate::models::pick;

const COMPARISONS: [&str; 8] = ["<", "<=", "==", "==", "==", "!=", ">=", ">"];

/// Writes expressions over `key(0..2)`, `seen(0..1)`, `v`, `w` and the index `at`.
pub struct Terms<'a> {
    pub rng: &'a mut Rng,
    /// Each variable is read on one of these paths, if there are any.
    pub paths: &'a [&'a str],
    pub is_uppaal: bool,
}

impl Terms<'_> {
    pub fn comparison(&mut self, depth: u8) -> String {
        let (left, comparison) = (self.term(depth), pick(self.rng, &COMPARISONS));
        let right = if self.rng.bool() { self.term(depth / 2) } else { self.rng.u8(..3).to_string() };
        format!("{left} {comparison} {right}")
    }

    fn cell(&mut self, depth: u8) -> String {
        let (name, is_uppaal) = (pick(self.rng, &["key", "key", "key", "seen", "v", "v", "w", "at"]), self.is_uppaal);
        let index = match self.rng.u8(..6) {
            _ if name.len() < 3 => return name.into(),
            0 if depth > 0 => self.term(depth - 1),
            1..=3 if self.paths.is_empty() => pick(self.rng, &["at", "at", "at", "2 - at", "at - 1"]).into(),
            _ => self.rng.u8(..if name == "key" { 3 } else { 2 }).to_string(),
        };
        if is_uppaal { format!("{name}[{index}]") } else { format!("{name}({index})") }
    }

    fn read(&mut self, depth: u8) -> String {
        match (self.cell(depth), self.paths) {
            (cell, []) => cell,
            (cell, paths) => {
                let when = pick(self.rng, &["", "", "", "initial "]);
                format!("{when}{cell}[{}]", paths[self.rng.usize(..paths.len()).max(self.rng.usize(..paths.len()))])
            }
        }
    }

    fn term(&mut self, depth: u8) -> String {
        if depth == 0 || self.rng.f32() < 0.35 {
            return self.read(depth);
        }
        let left = self.term(depth - 1);
        let right = if self.rng.bool() { self.term(depth - 1) } else { self.rng.u8(1..4).to_string() };
        match (self.rng.u8(..12), self.is_uppaal) {
            (0..=5, _) => format!("({left} {} {right})", pick(self.rng, &["+", "+", "-", "-", "*", "/", "%"])),
            (6, _) => format!("{}({left})", pick(self.rng, &["abs", "-"])),
            (7, false) => format!("(if {} then {left} else {right})", self.comparison(depth - 1)),
            (7, true) => format!("({} ? {left} : {right})", self.comparison(depth - 1)),
            (8, false) if self.paths.is_empty() => format!("COST({left}{})", pick(self.rng, &["", " % 3"])),
            (8, true) => format!("{}({left})", pick(self.rng, &["find", "ones"])),
            (_, false) => {
                let functions = ["min", "max", "div", "bit", "bitand", "bitor", "bitxor", "shl", "shr", "pow"];
                format!("{}({left}, {right} % 4)", pick(self.rng, &functions))
            }
            (_, true) => match pick(self.rng, &["<?", ">?", "&", "|", "^", "<<", ">>", "&&", "||"]) {
                shift @ ("<<" | ">>") => format!("({left} {shift} ({right} % 4))"),
                operator => format!("({left} {operator} {right})"),
            },
        }
    }

    fn guard(&mut self) -> Vec<String> {
        let mut parts = Vec::new();
        if self.rng.f32() < 0.7 {
            let bound = if self.rng.f32() < 0.2 { self.read(0) } else { self.rng.u8(1..3).to_string() };
            parts.push(format!("x {} {bound}", pick(self.rng, &["==", "==", ">=", ">=", ">", "<"])));
        }
        if self.rng.f32() < 0.6 {
            let depth = self.rng.u8(..3);
            parts.push(self.comparison(depth));
        }
        parts
    }

    fn updates(&mut self) -> Vec<String> {
        let update = |terms: &mut Self| match terms.rng.u8(..8) {
            0..=2 => pick(terms.rng, &["at = at + 1", "at = at + 1", "at = (at + 1) % 3"]).into(),
            3 if terms.is_uppaal => format!("mark({})", terms.term(1)),
            4 if !terms.is_uppaal && terms.rng.bool() => format!("mode = {}", pick(terms.rng, &["fast", "slow"])),
            _ => format!("{} = {}{}", terms.cell(1), terms.term(2), pick(terms.rng, &["", " % 2", " % 2", " % 3"])),
        };
        (0..self.rng.usize(..3)).map(|_| update(self)).collect()
    }

    fn invariant(&mut self) -> Option<String> {
        match self.rng.u8(..10) {
            0 => Some(format!("x <= {} + 1", self.read(0))),
            1 if self.rng.bool() => Some(self.comparison(0)),
            2..=5 => Some(format!("x <= {}", self.rng.u8(1..3))),
            _ => None,
        }
    }

    fn edges(&mut self, states: usize) -> Vec<(usize, usize)> {
        let mut edges: Vec<_> = (1..states).map(|target| (self.rng.usize(..target), target)).collect();
        edges.extend((0..self.rng.usize(1..=2)).map(|_| (self.rng.usize(..states), self.rng.usize(..states))));
        edges
    }

    fn native_process(&mut self, name: &str) -> String {
        let (states, mut text) = (self.rng.usize(2..=3), format!("process {name} {{ clock x;\n"));
        for state in 0..states {
            let urgency = if self.rng.f32() < 0.1 { pick(self.rng, &["urgent ", "committed "]) } else { "" };
            let invariant = self.invariant().map_or(String::new(), |it| format!(" invariant {it}"));
            let (initial, labels) = (if state == 0 { "initial " } else { "" }, pick(self.rng, &["", "{ p }", "{ q }"]));
            text += &format!("  {initial}{urgency}state s{state} {labels}{invariant};\n");
        }
        for (source, target) in self.edges(states) {
            let (mut guard, sync) = (self.guard(), if self.rng.f32() < 0.2 { " sync go" } else { "" });
            guard.extend((self.rng.f32() < 0.1).then(|| "mode == fast".into()));
            let guard = listed(" when ", &guard, pick(self.rng, &[" & ", " & ", " & ", " | "]));
            let (updates, reset) =
                (listed(" do ", &self.updates(), ", "), pick(self.rng, &[" reset x", " reset x", ""]));
            text += &format!("  s{source} -> s{target}{sync}{guard}{updates}{reset};\n");
        }
        text + "}"
    }

    fn template(&mut self, name: &str) -> String {
        let label = |kind: &str, text: String| match text.replace('&', "&amp;").replace('<', "&lt;") {
            text if text.is_empty() => text,
            text => format!("<label kind=\"{kind}\">{text}</label>"),
        };
        let (states, mut text) = (3, format!("<template><name>{name}</name><declaration>clock x;</declaration>\n"));
        for state in 0..states {
            let urgency = if self.rng.f32() < 0.1 { pick(self.rng, &["<urgent/>", "<committed/>"]) } else { "" };
            let invariant = label("invariant", self.invariant().unwrap_or_default());
            text += &format!("<location id=\"{name}{state}\"><name>s{state}</name>{invariant}{urgency}</location>\n");
        }
        text += &format!("<init ref=\"{name}0\"/>\n");
        for (source, target) in self.edges(states) {
            let channel = pick(self.rng, &["", "", "", "", "one[key[0]]", "one[at]", "all", "all", "now"]);
            let sync = if channel.is_empty() { "" } else { pick(self.rng, &["!", "?"]) };
            let (mut guard, mut updates) = (self.guard(), self.updates());
            guard.retain(|part| channel != "now" || !part.starts_with('x'));
            updates.extend(
                self.rng.bool().then(|| pick(self.rng, &["x = 0", "x = 0", "x = key[1]", "restart(x)"]).into()),
            );
            let labels = [
                ("guard", guard.join(" && ")),
                ("synchronisation", [channel, sync].concat()),
                ("assignment", updates.join(", ")),
            ];
            let labels = labels.map(|(kind, text)| label(kind, text)).concat();
            text += &format!(
                "<transition><source ref=\"{name}{source}\"/><target ref=\"{name}{target}\"/>{labels}</transition>\n"
            );
        }
        text + "</template>"
    }
}

fn listed(opening: &str, parts: &[String], separator: &str) -> String {
    if parts.is_empty() { String::new() } else { format!("{opening}{}", parts.join(separator)) }
}

pub fn native(rng: &mut Rng) -> Vec<String> {
    let mut lines = vec![
        "prop p, q; const COST = [2, 0, 1]; var key(0..2): 0..1 = any;".to_owned(),
        format!("var seen(0..1): {};", pick(rng, &["0..1 = 0", "0..2 = 1"])),
        format!("var v: {};", pick(rng, &["0..2 = any", "-2..1 = any", "{0, 1/2, 2} = any", "0..4 = 1"])),
        format!("var w: {};", pick(rng, &["0..3 = 0", "-3..2 = 1", "-2..-1 = -1"])),
        format!("var at: 0..2 = 0; var mode: {{fast, slow}} = {};", pick(rng, &["slow", "slow", "any"])),
    ];
    let mut terms = Terms { rng, paths: &[], is_uppaal: false };
    lines.push(terms.native_process("P"));
    lines.extend(terms.rng.bool().then(|| terms.native_process("Q")));
    lines
}

const DECLARATIONS: &str = "
int[0,1] key[3]; int[0,2] seen[2]; int[-2,2] v; int[0,3] w; int[0,2] at;
chan one[2]; broadcast chan all; urgent chan now;
int find(int wanted) { for (i : int[0,2]) { if (key[i] == wanted) return i; } return -1; }
int ones(int bits) { int count = 0; bits &amp;= 7; while (bits > 0) { count += bits % 2; bits /= 2; } return count; }
void mark(int line) { if (line > 1) { w++; return; } seen[line] = key[at] + 1; }
void restart(clock &amp;x) { if (key[at] == 0) x = 0; }";

/// Its first move, at time 0, selects the key.
const CHOOSER: &str = r#"<template><name>Chooser</name>
<location id="c0"><committed/></location><location id="c1"/><init ref="c0"/>
<transition><source ref="c0"/><target ref="c1"/><label kind="select">k : int[0,7]</label>
<label kind="assignment">key[0] = k % 2, key[1] = k / 2 % 2, key[2] = k / 4, v = k % 3 - 1</label></transition>
</template>"#;

pub fn uppaal(rng: &mut Rng) -> Vec<String> {
    let mut terms = Terms { rng, paths: &[], is_uppaal: true };
    let opening = format!("<nta><declaration>{DECLARATIONS}</declaration>{CHOOSER}");
    vec![opening, terms.template("P"), terms.template("Q"), "<system>system Chooser, P, Q;</system></nta>".into()]
}
