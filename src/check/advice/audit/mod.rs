//! Looks for the reasons why a property may hold that its author would not accept.

mod constancy;
mod finals;
mod locks;
mod starts;
mod trivial;
mod unseen;

pub use constancy::{Compared, Constancy, FirstChange};
pub use finals::NeverFinal;
pub use locks::{Cause, Lock, TimeLock, constant_bound, lets_time_go_on};
pub use trivial::{Triviality, any_execution_meets};
pub use unseen::{Sought, Unseen};

use super::{Adviser, Checked, Vacuity};
use crate::check::evidence::{self, Execution, Witness};
use crate::check::zones::{self, ReachedDrop};
use crate::logic::{Node, NodeId, Quantifier, Runs};
use crate::model::{Model, Semantics, Start, Value, VariableId};

/// The default is that nothing has been found.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// No accepting execution fits the bound.
    pub vacuity: Option<Vacuity>,
    pub triviality: Option<Triviality>,
    pub time_lock: Option<TimeLock>,
    pub never_final: Option<NeverFinal>,
    /// The violation that there would be if nested paths could begin apart.
    pub shared_start: Option<Vec<Witness>>,
    pub never_seen: Option<Unseen>,
    pub never_changes: Option<Constancy>,
    /// Groups of like implications, whose premises are never true where they are read.
    pub idle_premises: Vec<Vec<NodeId>>,
    pub dropped_move: Option<ReachedDrop>,
    /// The checks that were called for, and that ran out of time or memory.
    pub unmade: Vec<Check>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Vacuity,
    TimeLock,
    NeverFinal,
    SharedStart,
    NeverSeen,
    NeverChanges,
    IdlePremise,
    DroppedMove,
}

impl Check {
    pub const OF_A_PROPERTY_THAT_HOLDS: [Self; 8] = [
        Self::Vacuity,
        Self::TimeLock,
        Self::NeverFinal,
        Self::SharedStart,
        Self::NeverSeen,
        Self::NeverChanges,
        Self::IdlePremise,
        Self::DroppedMove,
    ];
}

/// What no execution that counts goes through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// Every start with these values, and with the same states as the example.
    Start(Vec<(VariableId, Value)>),
    /// The step of the example at this place.
    Move(usize),
    /// All the steps of the example, which are made at time 0.
    Opening,
    /// Waiting until the end of the example's lead-up.
    Delay,
}

impl Audit {
    /// Whether it has found that the bound or the model cuts executions short, and so explains what they miss.
    pub(super) fn has_found_a_cut(&self) -> bool {
        let loses_some = self.time_lock.as_ref().is_some_and(|lock| lock.loss != Loss::Delay);
        loses_some || self.vacuity.is_some() || self.never_final.is_some() || self.never_changes.is_some()
    }

    fn made<T>(&mut self, check: Check, result: Checked<T>) -> Option<T> {
        result.unwrap_or_else(|_| {
            self.unmade.push(check);
            None
        })
    }
}

impl Adviser<'_> {
    /// The cheap come first, since they share one allowance. A finding that explains another stands for both.
    pub(super) fn audit(&self, witnesses: &[Witness]) -> Audit {
        let mut audit = Audit::default();
        if witnesses.is_empty() {
            audit.vacuity = audit.made(Check::Vacuity, self.part().vacuity());
        }
        audit.triviality = trivial::triviality(self.model, self.property);
        let is_meaningful = audit.vacuity.is_none() && audit.triviality.is_none();
        if is_meaningful {
            self.audit_what_is_read(&mut audit);
        }
        let dropped_move = self.dropped_move();
        if is_meaningful && self.has_a_forall() {
            self.audit_what_is_compared(matches!(dropped_move, Ok(None)), &mut audit);
        }
        audit.dropped_move = audit.made(Check::DroppedMove, dropped_move);
        audit
    }

    fn audit_what_is_read(&self, audit: &mut Audit) {
        audit.never_changes = audit.made(Check::NeverChanges, self.part().never_changes());
        if !matches!(audit.never_changes, Some(Constancy { first: FirstChange::At { .. }, .. })) {
            audit.never_seen = audit.made(Check::NeverSeen, self.part().never_seen());
        }
        if audit.never_seen.is_some() {
            audit.never_changes = None;
        } else {
            audit.idle_premises = self.part().idle_premises(&mut audit.unmade);
        }
    }

    fn audit_what_is_compared(&self, drops_no_move: bool, audit: &mut Audit) {
        audit.shared_start = audit.made(Check::SharedStart, self.part().shared_start());
        audit.time_lock = self.time_lock(drops_no_move, &mut audit.unmade);
        if audit.time_lock.as_ref().is_none_or(|lock| lock.loss == Loss::Delay) {
            let has_no_lock = self.model.semantics != Semantics::Point && !audit.unmade.contains(&Check::TimeLock);
            audit.never_final = audit.made(Check::NeverFinal, self.never_final(has_no_lock));
        }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        let formula = &self.property.formula;
        formula.nodes_under(self.property.root).into_iter().map(|node| &formula[node])
    }

    pub(super) fn has_a_forall(&self) -> bool {
        self.nodes().any(|node| matches!(node, Node::Quantified { quantifier: Quantifier::Forall, .. }))
    }

    pub(super) fn has_nested_paths(&self) -> bool {
        let (formula, is_quantifier) = (&self.property.formula, |node: &Node| matches!(node, Node::Quantified { .. }));
        let inside = |root| formula.nodes_through(root, |node| !is_quantifier(node)).into_iter().map(|it| &formula[it]);
        inside(self.property.root)
            .any(|node| matches!(node, Node::Quantified { body, .. } if inside(*body).any(is_quantifier)))
    }

    pub(super) fn dropped_move(&self) -> Checked<ReachedDrop> {
        if !self.model.may_drop_moves() {
            return Ok(None);
        }
        let found =
            self.allowance.search(|budget| zones::find_dropped_move(self.model, self.property.bound, budget))?;
        let replays =
            |found: &ReachedDrop| evidence::confirm_prefix(self.model, &found.lead_up, &self.allowance.for_replay());
        Ok(found.filter(|found| replays(found).is_ok()))
    }

    /// Few of the values with which `example` starts, such that no execution with them `counts`.
    fn values_to_blame(
        &self,
        example: &Execution,
        counts: impl Fn(&Model) -> Option<bool>,
    ) -> Vec<(VariableId, Value)> {
        let is_free = |variable: &VariableId| self.model.variables[variable.index()].start == Start::Any;
        let free = (0..self.model.variables.len()).map(VariableId::from).filter(is_free);
        let mut blamed: Vec<_> = free.map(|it| (it, self.model.value_of(&example.start, it))).collect();
        // Whole halves go first, so that one byte of a long key is found in few steps.
        let mut size = blamed.len();
        while size > 0 {
            let mut from = 0;
            while from < blamed.len() {
                let rest = [&blamed[..from], &blamed[blamed.len().min(from + size)..]].concat();
                match counts(&self.starting_like(example, &rest)) {
                    Some(false) => blamed = rest,
                    Some(true) => from += size,
                    None => return blamed,
                }
            }
            size = if size == 1 { 0 } else { size.div_ceil(2) };
        }
        blamed
    }

    /// The model with only the starts that have these values, and the states of `example`.
    fn starting_like(&self, example: &Execution, values: &[(VariableId, Value)]) -> Model {
        let mut model = self.model.clone();
        let states: Vec<_> = model.locations_of(&example.start).collect();
        for (index, location) in model.locations.iter_mut().enumerate() {
            location.initial = states.contains(&index.into());
        }
        values.iter().for_each(|(it, value)| model.variables[it.index()].start = Start::Value(value.clone()));
        model
    }

    /// Whether every beginning of an execution is one that the property's quantifiers range over.
    fn may_end_anywhere(&self) -> bool {
        self.property.runs == Runs::Any && self.model.is_final_everywhere()
    }
}
