//! Extra checks that explain a verdict. They run after it, and never delay it.
//!
//! Each asks the engines about a property derived from the user's. If its allowance runs out, one that leads to a note
//! says nothing, and one that could warn of a misleading `holds` is listed as not made.

mod allowance;
mod attempt;
mod audit;
mod bounds;
mod derive;
mod differences;
mod endings;
mod ghosts;
mod instants;
mod premises;
mod sample;
mod secrecy;
#[cfg(test)]
mod tests;
mod unreached;
mod windows;
mod writer;

use std::cell::OnceCell;
use std::rc::Rc;

pub use allowance::Patience;
pub use attempt::ClosestAttempt;
pub use audit::{
    Audit, Cause, Check, Compared, Constancy, FirstChange, Lock, Loss, NeverFinal, Sought, TimeLock, Triviality, Unseen,
};
pub use endings::{FullRuns, Vacuity};
pub use instants::Opening;
pub use windows::EarlierStop;

use super::evidence::{self, Execution, Witness};
use super::{Cancellation, Options, Outcome, Stop, Verdict};
use crate::logic::{NodeId, Property};
use crate::model::{LocationId, Model, Rational};
use allowance::Allowance;

/// What the extra checks found. The default is that nothing has been found.
#[derive(Clone, Debug, Default)]
pub struct Advice {
    pub audit: Audit,
    /// What becomes of a violation under `runs full`.
    pub full_runs: Option<FullRuns>,
    /// The property holds if these invariants are opened.
    pub instant_only: Option<Vec<Opening>>,
    pub closest_attempt: Option<ClosestAttempt>,
    /// Evidence to show in place of the engine's, because its paths start more alike.
    pub simpler_evidence: Option<Vec<Witness>>,
    /// Operators that would turn the verdict round if they also looked at time 0.
    pub blind_to_zero: Vec<NodeId>,
    /// The property holds if a `G` stops early enough for the windows inside it to fit the bound.
    pub earlier_stop: Option<EarlierStop>,
    /// The property holds, but not at this larger bound.
    pub violating_bound: Option<Rational>,
    /// The property holds, but no execution gets to these, nor to any other instance of them.
    pub unreached_states: Vec<LocationId>,
    /// The property holds, but its premise makes two paths the same in everything.
    pub premise_hides_nothing: bool,
    /// The property holds, and compares paths, but has no operator.
    pub reads_only_the_start: bool,
    /// With no verdict: the largest smaller bound that was decided, and whether the property holds there.
    pub smaller_bound: Option<(Rational, bool)>,
}

impl Advice {
    /// For when the extra checks have failed altogether.
    pub fn none_made(verdict: &Verdict) -> Self {
        let unmade = if *verdict == Verdict::Holds { Check::OF_A_PROPERTY_THAT_HOLDS.into() } else { Vec::new() };
        Self { audit: Audit { unmade, ..Audit::default() }, ..Self::default() }
    }
}

/// Runs on the calling thread, whose stack must be [`STACK_SIZE`](super::STACK_SIZE).
pub fn advise(
    model: &Model,
    property: &Property,
    outcome: &Outcome,
    (options, patience): (&Options, Patience),
    cancellation: &Cancellation,
) -> Advice {
    let with = |allowance| Adviser { model, property, allowance, beginnings: Rc::default() };
    let brief = || with(Allowance::after(outcome, options, cancellation));
    match outcome.verdict {
        Verdict::Holds => {
            let audit = with(Allowance::for_audit(patience, outcome, options, cancellation)).audit(&outcome.evidence);
            let is_universal = outcome.evidence.is_empty() && audit.vacuity.is_none();
            let blind_to_zero = if is_universal { brief().operators_blind_to_zero(true) } else { Vec::new() };
            let doubts = with(Allowance::for_doubts(patience, outcome, options, cancellation)).doubts(&audit);
            Advice { audit, blind_to_zero, ..doubts }
        }
        Verdict::Violated => brief().on_violation(&outcome.evidence),
        Verdict::Unknown(Stop::OutOfTime | Stop::OutOfMemory) => {
            Advice { smaller_bound: brief().largest_decidable_bound(), ..Advice::default() }
        }
        Verdict::Unknown(_) => Advice::default(),
    }
}

/// A question got no answer within its allowance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Undecided;

/// What a check has found, if there is anything.
type Checked<T> = Result<Option<T>, Undecided>;

struct Adviser<'a> {
    model: &'a Model,
    property: &'a Property,
    allowance: Allowance<'a>,
    beginnings: Rc<OnceCell<Model>>,
}

impl Adviser<'_> {
    fn doubts(&self, audit: &Audit) -> Advice {
        if !self.has_a_forall() || audit.triviality.is_some() || audit.has_found_a_cut() {
            return Advice::default();
        }
        let reads_only_the_start =
            self.has_nested_paths() && !self.nodes().any(derive::is_operator) && !self.model.clocks.is_empty();
        let premise_hides_nothing = audit.idle_premises.is_empty() && self.premise_hides_nothing();
        let (unreached, violating_bound) = (self.unreached_states(), self.violating_bound());
        let unreached_states = if violating_bound.is_some() { Vec::new() } else { unreached };
        Advice { violating_bound, unreached_states, premise_hides_nothing, reads_only_the_start, ..Advice::default() }
    }

    fn on_violation(&self, witnesses: &[Witness]) -> Advice {
        let mut advice = Advice::default();
        if witnesses.is_empty() {
            advice.audit.vacuity = self.vacuity().unwrap_or_default();
        }
        if advice.audit.vacuity.is_none() {
            if witnesses.is_empty() {
                advice.blind_to_zero = self.operators_blind_to_zero(false);
            } else if let Ok(blame) =
                evidence::blame(self.model, self.property, false, witnesses, &self.allowance.for_replay())
            {
                advice.closest_attempt = self.closest_attempt(witnesses, &blame);
                advice.earlier_stop = self.earlier_stop(&blame);
            }
            advice.full_runs = self.under_full_runs(witnesses);
            advice.instant_only = self.instant_only(witnesses).unwrap_or_default();
        }
        advice.audit.dropped_move = self.dropped_move().unwrap_or_default();
        advice.simpler_evidence = self.with_fewer_differences(witnesses);
        advice
    }

    fn part(&self) -> Self {
        Self { allowance: self.allowance.part(), beginnings: self.beginnings.clone(), ..*self }
    }

    /// For the same property, within the same allowance.
    fn of<'m>(&'m self, model: &'m Model) -> Adviser<'m> {
        Adviser { model, property: self.property, allowance: self.allowance, beginnings: Rc::default() }
    }

    /// The model whose executions, under `runs any`, are all the beginnings of the user's.
    fn beginnings(&self) -> &Model {
        if self.model.is_final_everywhere() {
            return self.model;
        }
        self.beginnings.get_or_init(|| ghosts::with_every_state_final(self.model))
    }

    /// The truth of a derived property, with its evidence.
    fn ask(&self, property: &Property) -> Option<(bool, Vec<Witness>)> {
        self.ask_of(self.model, property)
    }

    fn ask_of(&self, model: &Model, property: &Property) -> Option<(bool, Vec<Witness>)> {
        self.ask_within(model, property, &self.allowance.options()?)
    }

    fn ask_within(&self, model: &Model, property: &Property, options: &Options) -> Option<(bool, Vec<Witness>)> {
        let outcome = super::check(model, property, options, self.allowance.cancellation);
        match outcome.verdict {
            Verdict::Holds => Some((true, outcome.evidence)),
            Verdict::Violated => Some((false, outcome.evidence)),
            Verdict::Unknown(_) => None,
        }
    }

    /// The witness for a property that starts with `exists`.
    fn find(&self, model: &Model, property: &Property) -> Checked<Execution> {
        let (_, witnesses) = self.ask_of(model, property).ok_or(Undecided)?;
        Ok(witnesses.into_iter().next().map(|witness| witness.execution))
    }
}
