//! Random formulas over the random models.

use fastrand::Rng;

use crate::data::Terms;
use crate::models::{Kind, pick};

const PATHS: [&str; 3] = ["a", "b", "c"];

pub struct Formulas<'a> {
    pub rng: &'a mut Rng,
    pub kind: Kind,
}

impl Formulas<'_> {
    pub fn closed(&mut self) -> String {
        match self.rng.u8(..10) {
            5..=8 if matches!(self.kind, Kind::Data | Kind::Uppaal) => self.about_secrets(),
            // Reachability has a search of its own.
            0 => {
                let goal = self.formula(1, 0);
                format!("exists a. {}F{} {goal}", pick(self.rng, &["", &format!("{goal} | ")]), self.interval())
            }
            1..=4 => format!("{} a. {}", self.quantifier(), self.quantified(1, 2)),
            _ => self.quantified(0, 3),
        }
    }

    /// Paths that are related at time 0, and look alike or not.
    fn about_secrets(&mut self) -> String {
        let (quantifiers, paths) = [
            ("forall a, b.", 2),
            ("forall a. exists b.", 2),
            ("forall a. exists b.", 2),
            ("forall a, c. exists b.", 3),
            ("exists a. forall b. exists c.", 3),
        ][self.rng.usize(..5)];
        let arrays = format!("key[b] {} key[{}]", pick(self.rng, &["==", "!="]), ["a", "c"][paths - 2]);
        let (related, seen) = (if self.rng.bool() { arrays } else { self.comparison(paths) }, self.label());
        let alike = match self.rng.u8(..4) {
            0 => self.formula(paths, 1),
            _ => {
                format!("G{} ({seen}[a] <-> {seen}[b])", if self.rng.bool() { self.interval() } else { String::new() })
            }
        };
        format!("{quantifiers} {related} {} {alike}", if quantifiers.contains("exists") { "&" } else { "->" })
    }

    fn comparison(&mut self, paths: usize) -> String {
        let depth = self.rng.u8(..3) / 2;
        format!("({})", Terms { rng: self.rng, paths: &PATHS[..paths], is_uppaal: false }.comparison(depth))
    }

    fn label(&mut self) -> &'static str {
        pick(self.rng, if self.kind == Kind::Uppaal { &["P.s0", "Q.s1"] } else { &["p", "q"] })
    }

    fn quantifier(&mut self) -> &'static str {
        pick(self.rng, &["exists", "forall"])
    }

    fn quantified(&mut self, paths: usize, depth: u8) -> String {
        format!("({} {}. {})", self.quantifier(), PATHS[paths], self.formula(paths + 1, depth))
    }

    fn formula(&mut self, paths: usize, depth: u8) -> String {
        if depth == 0 || self.rng.f32() < 0.1 {
            return match self.rng.u8(..3) {
                0 => format!("({} {} {})", self.atom(paths), pick(self.rng, &["&", "|", "<->"]), self.atom(paths)),
                _ => self.atom(paths),
            };
        }
        let (choice, window) = (self.rng.u8(..10), self.interval());
        if choice < 2 && paths < PATHS.len() {
            return self.quantified(paths, depth - 1);
        }
        let (deep, shallow) = (self.formula(paths, depth - 1), self.rng.u8(..depth));
        let other = self.formula(paths, shallow);
        let (left, right) = if self.rng.bool() { (&deep, &other) } else { (&other, &deep) };
        match choice {
            0..=5 => format!("({}{window} {deep})", pick(self.rng, &["F", "G"])),
            6 | 7 => format!("({left} {}{window} {right})", pick(self.rng, &["U", "R"])),
            _ => format!("({left} {} {right})", pick(self.rng, &["&", "|", "->"])),
        }
    }

    fn atom(&mut self, paths: usize) -> String {
        let (path, other) =
            (PATHS[self.rng.usize(..paths).max(self.rng.usize(..paths))], PATHS[self.rng.usize(..paths)]);
        let sign = pick(self.rng, &["", "!"]);
        match (self.rng.u8(..11), self.kind) {
            (10, _) => pick(self.rng, &["true", "false"]).into(),
            (0, _) => format!("{sign}alive[{path}]"),
            (1 | 2, Kind::Point) => format!("{sign}event[{path}]"),
            (2..=5, Kind::Data | Kind::Uppaal) => self.comparison(paths),
            (1, Kind::Network | Kind::Data) => format!("{sign}P.s1[{path}]"),
            (2, Kind::Network) => format!("(v[{path}] {} v[{other}])", pick(self.rng, &["==", "<", "!=", "+ 1 =="])),
            (3, Kind::Network) => format!("(v[{path}] == {})", self.rng.u8(..3)),
            _ => format!("{sign}{}[{path}]", self.label()),
        }
    }

    fn interval(&mut self) -> String {
        let (low, length) = (self.rng.u8(..=4) / 3 + self.rng.u8(..=4) / 4, self.rng.u8(1..=2));
        let (opens, closes) = (pick(self.rng, &["[", "("]), pick(self.rng, &["]", ")"]));
        match self.rng.u8(..10) {
            0 => format!("[{length}*K,{length}*K]"),
            1 => format!("{opens}{length}*K,inf)"),
            2..=5 => format!("{opens}{low}*K,{}*K{closes}", low + length),
            _ => String::new(),
        }
    }
}
