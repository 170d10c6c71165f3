//! Decides properties. It knows nothing of text: results name nodes, edges and locations by their ids.

pub mod advice;
mod budget;
mod cores;
mod data;
mod decide;
mod engines;
pub mod evidence;
mod initial;
mod memory;
pub mod mso;
mod partition;
mod race;
mod shortcuts;
mod stop;
mod symmetry;
#[cfg(test)]
mod tests;
mod tuning;
pub mod zones;

use std::time::Duration;

pub use budget::{Budget, Cancellation};
pub use cores::use_cores;
pub use decide::check;
use evidence::Witness;
pub use memory::{memory_cap, return_freed_memory};
pub use stop::{Site, Stop};

use crate::logic::{Formula, NodeId, Quantifier, Runs};
use crate::model::{Model, Rational};

/// The stack that a thread needs in order to analyse or check anything within the limits.
pub const STACK_SIZE: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Engine {
    Zones,
    Mso,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    /// `None` takes the first exact answer from either engine.
    pub engine: Option<Engine>,
    pub timeout: Option<Duration>,
    /// In bytes, for one property.
    pub memory: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { engine: None, timeout: Some(Duration::from_secs(60)), memory: 2048 << 20 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    Violated,
    Unknown(Stop),
}

/// The result of checking one property.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub verdict: Verdict,
    /// The engine that gave the verdict, or that worked on it first if there is none.
    pub engine: Engine,
    /// The executions that the verdict pins down, from the outside in. They have been replayed.
    pub evidence: Vec<Witness>,
    pub elapsed: Duration,
    pub phases: Vec<Phase>,
}

impl Outcome {
    /// For keeping once it has been explained. The evidence for a long key takes a hundred megabytes.
    pub fn without_evidence(&self) -> Self {
        Self { verdict: self.verdict.clone(), evidence: Vec::new(), phases: self.phases.clone(), ..*self }
    }
}

/// The cost of one part of a check.
#[derive(Clone, Debug)]
pub struct Phase {
    pub name: &'static str,
    /// Without the time in which it waited for a core.
    pub elapsed: Duration,
    /// Symbolic states for `zones`, automaton states for `mso`.
    pub states: u64,
    pub peak_bytes: usize,
    /// What grew largest, in words that follow "it held", such as "up to 14 clocks in a zone". May be empty.
    pub largest: String,
    /// Whether it settled its question.
    pub has_answered: bool,
}

/// What an engine is asked: whether a formula that starts with a quantifier is true at time 0.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub model: &'a Model,
    pub formula: &'a Formula,
    pub root: NodeId,
    pub bound: Rational,
    pub runs: Runs,
}

impl Question<'_> {
    /// Quantifiers of this kind are *outer*, and the search looks for their paths. The others are *inner*.
    fn outer(self) -> Quantifier {
        self.formula[self.root].quantifier().expect("a question starts with a quantifier")
    }

    /// The truth that executions can show.
    fn sought(self) -> bool {
        self.outer() == Quantifier::Exists
    }

    fn answer(self, witnesses: Option<Vec<Witness>>) -> Answer {
        Answer { truth: witnesses.is_some() == self.sought(), witnesses: witnesses.unwrap_or_default() }
    }
}

/// An engine's exact answer to a [`Question`].
#[derive(Clone, Debug)]
pub struct Answer {
    pub truth: bool,
    /// For a true `exists` or a false `forall`: at least one witness for each leading quantifier of that kind.
    pub witnesses: Vec<Witness>,
}
