//! Extra checks that explain a verdict. They run after it, and never delay it.
//!
//! Each asks the engines about a property derived from the user's, and says nothing if its allowance runs out.

mod allowance;
mod attempt;
mod derive;
mod differences;
mod endings;
mod premises;
mod smaller_bound;
#[cfg(test)]
mod tests;
mod windows;

pub use attempt::ClosestAttempt;
pub use derive::nodes_under;
pub use endings::{FullRuns, Vacuity};
pub use windows::EarlierStop;

use super::evidence::{self, Witness};
use super::zones::{self, ReachedDrop};
use super::{Cancellation, Options, Outcome, Stop, Verdict};
use crate::logic::{NodeId, Property};
use crate::model::{Model, Rational};
use allowance::Allowance;

/// What the extra checks found. The default is that nothing has been found.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    /// No accepting execution fits the bound.
    pub vacuity: Option<Vacuity>,
    /// What becomes of a violation under `runs full`.
    pub full_runs: Option<FullRuns>,
    pub dropped_move: Option<ReachedDrop>,
    /// Groups of like implications, whose premises are never true where they are read.
    pub idle_premises: Vec<Vec<NodeId>>,
    pub closest_attempt: Option<ClosestAttempt>,
    /// Evidence to show in place of the engine's, because its paths start more alike.
    pub simpler_evidence: Option<Vec<Witness>>,
    /// Operators that would turn the verdict round if they also looked at time 0.
    pub blind_to_zero: Vec<NodeId>,
    /// The property holds if a `G` stops early enough for the windows inside it to fit the bound.
    pub earlier_stop: Option<EarlierStop>,
    /// With no verdict: the largest smaller bound that was decided, and whether the property holds there.
    pub smaller_bound: Option<(Rational, bool)>,
}

/// Runs on the calling thread, whose stack must be [`STACK_SIZE`](super::STACK_SIZE).
pub fn advise(
    model: &Model,
    property: &Property,
    outcome: &Outcome,
    options: &Options,
    cancellation: &Cancellation,
) -> Advice {
    let adviser = Adviser { model, property, allowance: Allowance::after(outcome, options, cancellation) };
    match outcome.verdict {
        Verdict::Holds => adviser.on_verdict(true, &outcome.evidence),
        Verdict::Violated => adviser.on_verdict(false, &outcome.evidence),
        Verdict::Unknown(Stop::OutOfTime | Stop::OutOfMemory) => {
            Advice { smaller_bound: adviser.largest_decidable_bound(), ..Advice::default() }
        }
        Verdict::Unknown(_) => Advice::default(),
    }
}

struct Adviser<'a> {
    model: &'a Model,
    property: &'a Property,
    allowance: Allowance<'a>,
}

impl Adviser<'_> {
    fn on_verdict(&self, truth: bool, witnesses: &[Witness]) -> Advice {
        let mut advice = Advice::default();
        let premises = if truth { self.try_premises() } else { premises::Findings::default() };
        if witnesses.is_empty() && !premises.some_execution_fits {
            advice.vacuity = self.vacuity();
        }
        if advice.vacuity.is_none() {
            advice.idle_premises = premises.idle;
            if witnesses.is_empty() {
                advice.blind_to_zero = self.operators_blind_to_zero(truth);
            } else if !truth
                && let Ok(blame) =
                    evidence::blame(self.model, self.property, truth, witnesses, &self.allowance.for_replay())
            {
                advice.closest_attempt = self.closest_attempt(witnesses, &blame);
                advice.earlier_stop = self.earlier_stop(&blame);
            }
            advice.full_runs = if truth { None } else { self.under_full_runs(witnesses) };
        }
        if self.model.may_drop_moves() {
            advice.dropped_move = self.dropped_move();
        }
        if !truth {
            advice.simpler_evidence = self.with_fewer_differences(witnesses);
        }
        advice
    }

    /// The truth of a derived property, with its evidence.
    fn ask(&self, property: &Property) -> Option<(bool, Vec<Witness>)> {
        self.ask_of(self.model, property, &self.allowance.options()?)
    }

    fn ask_of(&self, model: &Model, property: &Property, options: &Options) -> Option<(bool, Vec<Witness>)> {
        let outcome = super::check(model, property, options, self.allowance.cancellation);
        match outcome.verdict {
            Verdict::Holds => Some((true, outcome.evidence)),
            Verdict::Violated => Some((false, outcome.evidence)),
            Verdict::Unknown(_) => None,
        }
    }

    fn dropped_move(&self) -> Option<ReachedDrop> {
        let found =
            self.allowance.search(|budget| zones::find_dropped_move(self.model, self.property.bound, budget))?;
        evidence::confirm_prefix(self.model, &found.lead_up, &self.allowance.for_replay()).ok()?;
        Some(found)
    }
}
