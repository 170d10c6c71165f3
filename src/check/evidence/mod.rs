//! Executions with exact times, and the evaluator that replays them. It shares no code with the engines.

mod bearing;
mod blame;
mod changes;
mod clocks;
mod endurance;
#[cfg(test)]
pub mod fixture;
mod observe;
mod obstacle;
mod replay;
mod support;
#[cfg(test)]
mod tests;
mod times;
mod walk;

pub use blame::{Blame, Claim, When};
pub use changes::Changes;
pub use observe::Stay;
pub use obstacle::{Obstacle, blocked_moves, obstacle};
pub use times::{Moment, Stretch};
pub use walk::Walk;

use super::{Budget, Stop};
use crate::logic::{Node, NodeId, Property, Quantifier};
use crate::model::{Configuration, EdgeId, Model, Rational, Stepper};
use support::{Evaluator, Scope};

/// The execution that a verdict pins down for one quantifier.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// A `Node::Quantified`.
    pub quantifier: NodeId,
    /// The earlier witness that this one branches from, by its place in the evidence.
    pub parent: Option<usize>,
    /// The time at which the quantifier is read.
    pub at: Rational,
    /// Whole, from time 0: a branch repeats what it shares.
    pub execution: Execution,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Execution {
    pub start: Configuration,
    /// Transitions, events or moves, by the model's semantics.
    pub steps: Vec<Step>,
    /// In point semantics, the time of the last event.
    pub end: Rational,
    /// Whether the execution is alive at `end`.
    pub end_closed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub time: Rational,
    /// The instant belongs to the old state. Only in interval semantics.
    pub late: bool,
    /// As in `Move::edges`.
    pub edges: Vec<EdgeId>,
    pub target: Configuration,
}

/// Replays the witnesses against the model, and confirms that they do not contradict `truth`.
pub fn confirm(
    model: &Model,
    property: &Property,
    truth: bool,
    witnesses: &[Witness],
    budget: &Budget,
) -> Result<(), Stop> {
    let pinned = if truth { Quantifier::Exists } else { Quantifier::Forall };
    for witness in witnesses {
        let node = property.formula.nodes().get(witness.quantifier.index());
        let fits = matches!(node, Some(Node::Quantified { quantifier, .. }) if *quantifier == pinned);
        require(fits, || "an execution is given for a quantifier that takes none".into())?;
    }
    confirm_illustrated(model, property, truth, witnesses, budget)
}

/// Like [`confirm`], but an execution may also be one example for a quantifier that speaks of every branch.
pub fn confirm_illustrated(
    model: &Model,
    property: &Property,
    truth: bool,
    witnesses: &[Witness],
    budget: &Budget,
) -> Result<(), Stop> {
    if !witnesses.is_empty() {
        let stepper = Stepper::new(model);
        for (index, witness) in witnesses.iter().enumerate() {
            replay::follows_the_model(&stepper, &witness.execution, budget)?;
            replay::is_in_range(model, property, &witness.execution)?;
            replay::branches_properly(model, witness, &witnesses[..index])?;
        }
    }
    let evaluator = Evaluator::new(model, property, truth, witnesses, budget);
    let whole = evaluator.support(property.root, Scope::OUTERMOST)?;
    require(whole.possible.contains(Moment::ZERO), || "an execution is missing, or the verdict is another".into())?;
    bearing::every_witness_bears(&evaluator, witnesses)
}

/// Whether executions that are known to be the model's make the property true.
pub fn bears_out(model: &Model, property: &Property, witnesses: &[Witness], budget: &Budget) -> bool {
    let support = Evaluator::new(model, property, true, witnesses, budget).support(property.root, Scope::OUTERMOST);
    support.is_ok_and(|support| support.possible.contains(Moment::ZERO))
}

/// Replays the beginning of an execution, which need not be accepting.
pub fn confirm_prefix(model: &Model, execution: &Execution, budget: &Budget) -> Result<(), Stop> {
    replay::follows_the_model(&Stepper::new(model), execution, budget)
}

/// Finds where confirmed witnesses bear out `truth`: the smallest subformula, at the first time.
pub fn blame(
    model: &Model,
    property: &Property,
    truth: bool,
    witnesses: &[Witness],
    budget: &Budget,
) -> Result<Blame, Stop> {
    blame::find(&Evaluator::new(model, property, truth, witnesses, budget))
}

/// When the last of the witnesses of a violation, which is an example of a branch, stops keeping up with `body`.
pub fn last_is_lost_at(
    model: &Model,
    property: &Property,
    witnesses: &[Witness],
    body: NodeId,
    budget: &Budget,
) -> Result<Moment, Stop> {
    let (evaluator, last) = (Evaluator::new(model, property, false, witnesses, budget), witnesses.len() - 1);
    endurance::lost_at(&evaluator, body, Scope::of(last), Moment::at(witnesses[last].at))
}

fn require(condition: bool, complaint: impl FnOnce() -> String) -> Result<(), Stop> {
    if condition { Ok(()) } else { Err(rejected(&complaint())) }
}

fn rejected(complaint: &str) -> Stop {
    Stop::Internal(format!("the evidence does not replay: {complaint}"))
}
