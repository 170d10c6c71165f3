//! Random formulas of the kinds that the short cuts are for, and near misses of them.

use fastrand::Rng;

use super::models::{STATES, pick};

pub struct Formulas<'a> {
    pub rng: &'a mut Rng,
    /// How many like processes there are. A single automaton has none.
    pub members: usize,
    pub has_labels: bool,
    /// Whether paths may end early, so that most comparisons want a guard.
    pub paths_end: bool,
}

impl Formulas<'_> {
    pub fn closed(&mut self) -> String {
        let formula = match self.rng.u8(..12) {
            0 | 1 => format!("forall a. {}", self.of_one_path()),
            2 => format!("forall a, b. {} -> {}", self.alike("a", "b"), self.alike("a", "b")),
            3 => format!("forall a, c. exists b. {} & {}", self.at_the_start("c", "b"), self.demands()),
            4 => format!("forall a. {} -> exists b. {}", self.fact("a"), self.demands()),
            5 => match self.rng.u8(..4) {
                0 => format!("forall a. G{} exists b. {}", self.window(), self.demands()),
                1 => {
                    format!("forall a. exists b. {} & G[0,1] forall c. {}", self.alike("a", "b"), self.alike("b", "c"))
                }
                2 => format!("forall a. exists b. forall c. {} | {}", self.alike("a", "b"), self.alike("b", "c")),
                _ => format!("forall a. (exists b. {}) & exists b. {}", self.demands(), self.demands()),
            },
            6 | 7 if self.members == 0 => format!("forall a. exists b. {}", self.delayed()),
            _ => format!("forall a. exists b. {}", self.demands()),
        };
        if self.rng.u8(..4) == 0 { format!("!({formula})") } else { formula }
    }

    fn of_one_path(&mut self) -> String {
        let (first, second, window) = (self.fact("a"), self.fact("a"), self.window());
        match self.rng.u8(..5) {
            0 => format!("G[0,2] ({first} -> F{window} {second})"),
            1 => format!("{first} -> G{window} {second}"),
            2 => format!("G ({first} -> G{window} {second})"),
            _ => format!("G{window} (!alive[a] | !{first} | !{second})"),
        }
    }

    fn demands(&mut self) -> String {
        let count = 1 + self.rng.usize(..5) / 2;
        let demand = |_| match self.rng.u8(..12) {
            0 | 1 => self.at_the_start("a", "b"),
            2 | 3 if self.members > 0 => format!("(G P{}.s0[b])", self.rng.usize(1..=self.members)),
            2..=4 => format!("(G{} {})", self.window(), self.fact("b")),
            5 => format!("(G[0,2] ({} -> F{} {}))", self.fact("a"), self.window(), self.fact("b")),
            6 => self.delayed(),
            _ => self.alike("a", "b"),
        };
        (0..count).map(demand).collect::<Vec<_>>().join(" & ")
    }

    fn delayed(&mut self) -> String {
        let (seen, window) = (self.atom(), pick(self.rng, &["[1,1]", "[1,1]", "[1,2]", "(1,2)", "[2,2]"]));
        let (until, operator) =
            (pick(self.rng, &["[0,1]", "[0,2)", "[0,2]", "[0,3)"]), pick(self.rng, &["F", "F", "G"]));
        let (now, later) = (on(&seen, "a"), on(&seen, "b"));
        format!("(G{until} ({now} {} {operator}{window} {later}))", pick(self.rng, &["->", "<->"]))
    }

    fn at_the_start(&mut self, first: &str, second: &str) -> String {
        match self.members > 0 && self.rng.u8(..4) > 0 {
            true => format!("h[{first}] {} h[{second}]", pick(self.rng, &["==", "!="])),
            false => format!("({} <-> {})", self.fact(first), self.fact(second)),
        }
    }

    /// Mostly the same thing of the same process, or of another.
    fn alike(&mut self, first: &str, second: &str) -> String {
        let seen = self.atom();
        let other = match self.rng.u8(..6) {
            0 => self.atom(),
            1 | 2 => seen.replace("P1", "P9").replace("P2", "P1").replace("P9", "P2").replace("id# == 1", "id# == 2"),
            _ => seen.clone(),
        };
        let guard = if self.paths_end && self.rng.u8(..4) > 0 { format!("alive[{first}] -> ") } else { String::new() };
        let window = if self.rng.u8(..5) == 0 { self.window() } else { "" };
        format!(
            "(G{window} ({guard}({} {} {})))",
            on(&seen, first),
            pick(self.rng, &["<->", "<->", "->"]),
            on(&other, second)
        )
    }

    fn fact(&mut self, path: &str) -> String {
        format!("({}{})", pick(self.rng, &["", "!"]), on(&self.atom(), path))
    }

    /// With `#` for its path.
    fn atom(&mut self) -> String {
        match self.rng.u8(..10) {
            _ if self.members == 0 => pick(self.rng, &["p#", "p#", "q#"]).into(),
            0 if self.has_labels => "busy#".into(),
            1 => format!("H.s{}#", self.rng.usize(..STATES)),
            2 => pick(self.rng, &["(id# == 0)", "(id# == 1)", "(id# < 2)", "(n# == 1)", "(own1# == 1)", "(h# == 1)"])
                .into(),
            _ => format!("P{}.s{}#", pick(self.rng, &["1", "1", "2"]), self.rng.usize(..STATES)),
        }
    }

    fn window(&mut self) -> &'static str {
        pick(self.rng, &["", "", "", "[0,1]", "[0,2)", "[1,2]", "(1,3]"])
    }
}

fn on(atom: &str, path: &str) -> String {
    atom.replace('#', &format!("[{path}]"))
}
