//! Verdicts that come from where executions end: too early, or not at all within the bound.

use super::audit::lets_time_go_on;
use super::writer::Writer;
use super::{Adviser, Checked, Undecided, sample};
use crate::check::evidence::{self, Execution, Witness};
use crate::logic::{Node, Property, Quantifier, Runs};
use crate::model::{Model, Rational, Semantics};

/// What would let some execution fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vacuity {
    FitsUnderAnyRuns,
    FitsBound(Rational),
    NoCureFound,
}

#[derive(Clone, Debug)]
pub enum FullRuns {
    Holds,
    Violated(Vec<Witness>),
}

impl Adviser<'_> {
    pub(super) fn vacuity(&self) -> Checked<Vacuity> {
        let Property { bound, runs, .. } = *self.property;
        let has_a_quantifier = self.nodes().any(|node| matches!(node, Node::Quantified { .. }));
        if !has_a_quantifier || self.has_an_execution(self.model, bound, runs).ok_or(Undecided)? {
            return Ok(None);
        }
        if runs == Runs::Full && self.has_an_execution(self.model, bound, Runs::Any) == Some(true) {
            return Ok(Some(Vacuity::FitsUnderAnyRuns));
        }
        let fitting_bound = self.larger_bounds().find_map(|larger| {
            let end = self.some_execution(self.model, larger, runs).ok()??.end;
            Some(if runs == Runs::Full { larger } else { Rational::from(end.to_integer() + 1).min(larger) })
        });
        Ok(Some(fitting_bound.map_or(Vacuity::NoCureFound, Vacuity::FitsBound)))
    }

    pub(super) fn has_an_execution(&self, model: &Model, bound: Rational, runs: Runs) -> Option<bool> {
        // Where time can always go on, whatever starts can last.
        let all_last = runs == Runs::Full && model.is_final_everywhere() && lets_time_go_on(model);
        let runs = if all_last { Runs::Any } else { runs };
        let is_sampled = self.allowance.search(|budget| sample::finds_an_execution(model, bound, runs, budget));
        Some(is_sampled == Ok(true) || self.some_execution(model, bound, runs).ok()?.is_some())
    }

    fn some_execution(&self, model: &Model, bound: Rational, runs: Runs) -> Checked<Execution> {
        let writer = Writer::default();
        self.find(model, &Property { runs, ..writer.some_execution(writer.truth(true), bound) })
    }

    pub(super) fn under_full_runs(&self, witnesses: &[Witness]) -> Option<FullRuns> {
        let Property { formula, root, bound, runs } = self.property;
        let quantifiers = |enter: fn(&Node) -> bool| {
            let quantifier_of = |node| match formula[node] {
                Node::Quantified { quantifier, .. } => Some(quantifier),
                _ => None,
            };
            formula.nodes_through(*root, enter).into_iter().filter_map(quantifier_of).collect::<Vec<_>>()
        };
        // With fewer executions, no `exists` can become true.
        let all = quantifiers(|_| true);
        if *runs == Runs::Full || self.model.semantics == Semantics::Point || !all.contains(&Quantifier::Forall) {
            return None;
        }
        let full = Property { runs: Runs::Full, ..self.property.clone() };
        let leading = quantifiers(|node| matches!(node, Node::Quantified { .. }));
        if leading == all && !all.contains(&Quantifier::Exists) {
            // The evaluator is exact on such a formula, so the same executions, kept alive, can spare a search.
            let mut prolonged = witnesses.to_vec();
            for witness in &mut prolonged {
                (witness.execution.end, witness.execution.end_closed) = (*bound, false);
            }
            if evidence::confirm(self.model, &full, false, &prolonged, &self.allowance.for_replay()).is_ok() {
                return Some(FullRuns::Violated(prolonged));
            }
        }
        match self.ask(&full)? {
            (false, witnesses) => Some(FullRuns::Violated(witnesses)),
            // If no execution lasts to the bound, `runs full` would only make the property vacuous.
            (true, _) => {
                (self.has_an_execution(self.model, *bound, Runs::Full) != Some(false)).then_some(FullRuns::Holds)
            }
        }
    }
}
