//! Random models. Every time is a multiple of the constant `K`, and every model has the propositions `p` and `q`.

use fastrand::Rng;

use crate::data;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Interval,
    Point,
    Network,
    /// A network with arrays and arithmetic.
    Data,
    /// The same in UPPAAL's format, with functions and channels. It has neither `K` nor propositions.
    Uppaal,
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn sometimes(rng: &mut Rng, chance: f32, text: impl FnOnce(&mut Rng) -> String) -> String {
    if rng.f32() < chance { text(rng) } else { String::new() }
}

/// One declaration a line, in an order that does not matter. It lacks the line that defines `K`.
pub fn model(rng: &mut Rng, kind: Kind) -> Vec<String> {
    let mut lines = vec!["clock x, y;".to_owned(), "prop p, q;".to_owned()];
    match kind {
        Kind::Data => return data::native(rng),
        Kind::Uppaal => return data::uppaal(rng),
        Kind::Interval => lines.extend(automaton(rng, kind, 4)),
        Kind::Point => lines.extend(["semantics point;".to_owned()].into_iter().chain(automaton(rng, kind, 3))),
        Kind::Network => {
            lines.push(format!("var v: 0..2 = {};", pick(rng, &["0", "1", "any"])));
            let mut process = |name| format!("process {name} {{ {} }}", automaton(rng, kind, 3).join(" "));
            // Processes assign in the order of their declaration.
            lines.push(format!("{}\n{}", process("P"), process("Q")));
        }
    }
    lines
}

fn automaton(rng: &mut Rng, kind: Kind, most_states: usize) -> Vec<String> {
    let (count, marks_final, has_cycles) = (rng.usize(2..=most_states), rng.f32() < 0.4, rng.f32() < 0.6);
    let mut lines: Vec<_> = (0..count).map(|index| state(rng, kind, index, marks_final)).collect();
    for target in 1..count {
        let source = rng.usize(..target);
        lines.push(edge(rng, kind, source, target));
    }
    for _ in 0..rng.usize(..=2) {
        let (source, target) = (rng.usize(..count), rng.usize(..count));
        if has_cycles || source < target {
            lines.push(edge(rng, kind, source, target));
        }
    }
    lines
}

fn state(rng: &mut Rng, kind: Kind, index: usize, marks_final: bool) -> String {
    let initial = if index == 0 || kind != Kind::Point && rng.f32() < 0.1 { "initial " } else { "" };
    let accepting = if marks_final && rng.f32() < 0.6 { "final " } else { "" };
    if kind == Kind::Point {
        return format!("{initial}{accepting}state s{index};");
    }
    let urgency = if kind == Kind::Network && rng.f32() < 0.15 { pick(rng, &["urgent ", "committed "]) } else { "" };
    let labels = pick(rng, &["", "", " { p }", " { q }", " { p, q }"]);
    format!("{initial}{accepting}{urgency}state s{index}{labels}{};", sometimes(rng, 0.45, invariant))
}

fn invariant(rng: &mut Rng) -> String {
    let (clock, below, above) = (pick(rng, &["x", "y"]), pick(rng, &["<", "<="]), pick(rng, &[">", ">="]));
    let (first, second) = (rng.u8(..=3), rng.u8(1..=2));
    match rng.u8(..8) {
        0 => format!(" invariant {clock} {above} {}*K", second - 1),
        1 => format!(" invariant {clock} {below} {first}*K | {clock} {above} {second}*K"),
        2 => format!(" invariant x {below} {first}*K & y <= {second}*K"),
        3 => format!(" invariant {clock} <= {first}*K"),
        _ => format!(" invariant {clock} {below} {second}*K"),
    }
}

fn edge(rng: &mut Rng, kind: Kind, source: usize, target: usize) -> String {
    let in_network = |chance| if kind == Kind::Network { chance } else { 0.0 };
    let event = if kind == Kind::Point { pick(rng, &["", " on { p }", " on { q }", " on { p, q }"]) } else { "" };
    let sync = sometimes(rng, in_network(0.2), |_| " sync go".into());
    let guard = sometimes(rng, 0.65, |rng| {
        let more = sometimes(rng, 0.25, |rng| format!(" {} {}", pick(rng, &["&", "|"]), comparison(rng, kind)));
        format!(" when {}{more}", comparison(rng, kind))
    });
    let update = sometimes(rng, in_network(0.4), |rng| format!(" do v = {}", pick(rng, &["0", "2", "v + 1", "2 - v"])));
    let reset = pick(rng, &["", "", " reset x", " reset y", " reset x, y"]);
    format!("s{source} -> s{target}{event}{sync}{guard}{update}{reset};")
}

fn comparison(rng: &mut Rng, kind: Kind) -> String {
    let (clock, operator) = (pick(rng, &["x", "y"]), pick(rng, &["<", "<=", "==", "==", ">=", ">=", ">", "!="]));
    match rng.u8(..6) {
        0 if kind == Kind::Network => format!("v {operator} 1"),
        1 if kind == Kind::Network => format!("{clock} {operator} v*K"),
        _ => format!("{clock} {operator} {}*K", pick(rng, &["0", "1", "1", "1", "2", "2", "3"])),
    }
}
