//! Conditions on the data and the clocks together.

use smallvec::{SmallVec, smallvec};

use super::{Evaluator, Term};
use crate::check::Stop;
use crate::check::data::diagrams::{Bdd, Diagrams};
use crate::model::{ClockCondition, Condition, Value};

/// Divides all data into parts, each with another condition on the clocks.
#[derive(Clone, Debug)]
pub struct Guard(SmallVec<[(Bdd, ClockCondition); 2]>);

impl Guard {
    pub fn constant(truth: bool) -> Self {
        Self(smallvec![(Bdd::TRUE, ClockCondition::Constant(truth))])
    }

    /// It is false wherever the parts do not reach.
    fn of(parts: impl IntoIterator<Item = (Bdd, ClockCondition)>, diagrams: &Diagrams) -> Self {
        let (mut guard, mut rest) = (Self(SmallVec::new()), Bdd::TRUE);
        for (there, condition) in parts {
            rest = diagrams.minus(rest, there);
            guard.add(there, condition, diagrams);
        }
        guard.add(rest, ClockCondition::FALSE, diagrams);
        guard
    }

    pub fn on_data(truth: Bdd, diagrams: &Diagrams) -> Self {
        Self::of([(truth, ClockCondition::TRUE)], diagrams)
    }

    fn add(&mut self, there: Bdd, condition: ClockCondition, diagrams: &Diagrams) {
        match self.0.iter_mut().find(|(_, known)| *known == condition) {
            Some((known, _)) => *known = diagrams.or(*known, there),
            None => self.0.extend((there != Bdd::FALSE).then_some((there, condition))),
        }
    }

    /// The parts in which it can be true.
    pub fn cases(&self) -> impl Iterator<Item = &(Bdd, ClockCondition)> {
        self.0.iter().filter(|(_, condition)| !condition.is_false())
    }

    pub fn where_possible(&self, diagrams: &Diagrams) -> Bdd {
        diagrams.union(self.cases().map(|&(there, _)| there))
    }

    pub fn complement(&self) -> Self {
        Self(self.0.iter().map(|(there, condition)| (*there, condition.complement())).collect())
    }

    pub fn and(&self, other: &Self, diagrams: &Diagrams) -> Self {
        self.combine(other, ClockCondition::and, diagrams)
    }

    fn combine(
        &self,
        other: &Self,
        how: fn(ClockCondition, ClockCondition) -> ClockCondition,
        diagrams: &Diagrams,
    ) -> Self {
        let pairs = self.0.iter().flat_map(|own| other.0.iter().map(move |theirs| (own, theirs)));
        let parts = pairs.map(|((here, own), (there, theirs))| (*here, *there, how(own.clone(), theirs.clone())));
        Self::of(
            parts.filter(|part| !part.2.is_false()).map(|(here, there, it)| (diagrams.and(here, there), it)),
            diagrams,
        )
    }
}

impl<'a> Evaluator<'a> {
    /// It is false where the code does not get, and where the condition fails.
    pub fn condition(&mut self, condition: &'a Condition) -> Result<Guard, Stop> {
        let (diagrams, reached) = (self.diagrams, self.frame.reached);
        let guard = match condition {
            Condition::Constant(truth) => Guard::constant(*truth),
            Condition::Holds(expr) => {
                let truth = diagrams.truth(&self.run(expr)?);
                Guard::on_data(diagrams.and(truth, self.frame.reached), diagrams)
            }
            Condition::Clock(address, comparison, bound) => {
                let (clocks, bound) = (self.locate(address)?, self.run(bound)?);
                let mut parts = Vec::new();
                for (bound, there) in self.cases(&bound) {
                    let (Value::Number(bound), there) = (bound, diagrams.and(there, self.frame.reached)) else {
                        continue;
                    };
                    let part = |&(clock, here): &(usize, Bdd)| {
                        (diagrams.and(here, there), ClockCondition::bound(clock.into(), *comparison, bound))
                    };
                    parts.extend(clocks.iter().map(part));
                }
                Guard::of(parts, diagrams)
            }
            Condition::Written(_, meaning) => self.condition(meaning)?,
            Condition::All(parts) | Condition::Any(parts) => {
                let all = matches!(condition, Condition::All(_));
                let (mut whole, how) =
                    (Guard::constant(all), if all { ClockCondition::and } else { ClockCondition::or });
                for part in parts {
                    whole = whole.combine(&self.condition(part)?, how, diagrams);
                    let settled = whole.0.iter().filter(|(_, it)| *it == ClockCondition::Constant(!all));
                    self.frame.reached = diagrams.minus(reached, diagrams.union(settled.map(|&(there, _)| there)));
                }
                whole
            }
        };
        self.frame.reached = reached;
        Ok(guard)
    }

    pub(super) fn test(&mut self, condition: &'a Condition) -> Result<Term, Stop> {
        Ok(super::Word::of_truth(self.condition(condition)?.where_possible(self.diagrams)).into())
    }
}
