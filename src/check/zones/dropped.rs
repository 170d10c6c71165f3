//! Looks for a move that is dropped for its range. To the search it is an event, after which the path ends.

use super::paths::Drops;
use super::{Plan, search_for};
use crate::check::data::without_unread_choices;
use crate::check::evidence::Execution;
use crate::check::{Budget, Question, Stop};
use crate::logic::{Atom, Formula, Interval, Node, PathId, Quantifier, Runs};
use crate::model::{DroppedMove, Model, Rational, Stepper};

/// A move that is dropped for its range before the bound, after the steps that lead to it.
#[derive(Clone, Debug)]
pub struct ReachedDrop {
    pub dropped: DroppedMove,
    /// Ends, closed, at the time of the dropped move. It need not be accepting.
    pub lead_up: Execution,
}

pub fn find_dropped_move(model: &Model, bound: Rational, budget: &Budget) -> Result<Option<ReachedDrop>, Stop> {
    let mut formula = Formula::default();
    let now = formula.add(Node::Literal { atom: Atom::Event, path: PathId(0), positive: true });
    let always = formula.add(Node::Constant(true));
    let later = formula.add(Node::Until(Interval::UNBOUNDED, always, now));
    let body = formula.add(Node::Or(vec![now, later]));
    let root = formula.add(Node::Quantified { quantifier: Quantifier::Exists, name: "a".into(), body });
    let question =
        Question { model: &without_unread_choices(model, &formula), formula: &formula, root, bound, runs: Runs::Any };
    let Some(mut witnesses) = search_for(question, Plan::default(), Drops::AreEvents, budget)? else { return Ok(None) };

    let mut lead_up = witnesses.swap_remove(0).execution;
    let (last, mut found) = (lead_up.steps.pop().expect("the event is a step"), None);
    Stepper::new(model).moves(lead_up.last_configuration(), &mut |offered| {
        found = found.take().or(offered.err().filter(|dropped| dropped.edges[..] == last.edges));
    })?;
    Ok(found.map(|dropped| ReachedDrop { dropped, lead_up }))
}
