//! Leaves a network fewer executions, by giving edges a guard that is never true.

use std::collections::BTreeSet;

use super::{Kept, can_be_taken_apart};
use crate::check::Question;
use crate::check::shortcuts::branches_later;
use crate::check::zones;
use crate::logic::{Atom, Interval, Node, NodeId, Quantifier, Runs};
use crate::model::{ClockId, ClockUsage, Condition, EdgeId, Expr, Model, Rational, Value};

/// After this many steps, a process is taken to be able to get back.
const MOST_STEPS_BACK: usize = 256;

/// The processes that are not kept stay where they start, if they can do so for ever.
pub fn held(model: &Model, kept: &Kept) -> Model {
    let mut held = model.clone();
    for edge in held.edges.iter_mut().filter(|edge| edge.source != edge.target && !edge.is_felt_when_enabled()) {
        let source = &model.locations[edge.source.index()];
        if source.initial && source.accepting && !kept.contains(source.process.index()) && model.lets_wait(edge.source)
        {
            edge.guard = Condition::Constant(false);
        }
    }
    held
}

/// Those whose edges differ.
pub fn restricted_processes(model: &Model, restricted: &Model) -> Kept {
    let mut processes = Kept::with_capacity(model.processes.len());
    let edges = (0..model.edges.len()).filter(|&edge| model.edges[edge].guard != restricted.edges[edge].guard);
    processes.extend(edges.map(|edge| model.process_of(edge.into()).index()));
    processes
}

/// A network for the one inner path, without the edges after which it is sure to be seen where it must never be.
/// The question keeps its answer.
pub fn confined(question: Question<'_>) -> Option<Model> {
    can_be_taken_apart(question.model).then_some(())?;
    let (model, is_allowed) = (question.model, allowed_locations(question)?);
    let usage = ClockUsage::of(model, question.bound).ok().filter(ClockUsage::only_resets)?;
    let mut confined = None;
    for (index, edge) in model.edges.iter().enumerate() {
        if is_allowed[edge.source.index()]
            && !edge.is_felt_when_enabled()
            && !can_get_back(model, &usage, &is_allowed, index.into())
        {
            confined.get_or_insert_with(|| model.clone()).edges[index].guard = Condition::Constant(false);
        }
    }
    confined.filter(|_| !branches_later(question) && zones::lists_values(question))
}

/// By location. `None` if all are.
fn allowed_locations(question: Question<'_>) -> Option<Vec<bool>> {
    let (Question { model, formula, .. }, kind) = (question, !question.outer());
    let inner =
        formula.nodes_in_scope(question.root).into_iter().filter(|(it, _)| formula[*it].quantifier() == Some(kind));
    let [(quantifier, above)] = &inner.collect::<Vec<_>>()[..] else { return None };
    // The truth that the inner path is chosen for. One that ends at time 0 makes every `F` false, wherever it is.
    let wanted = kind == Quantifier::Exists;
    (wanted || question.runs == Runs::Full).then_some(())?;
    let kept_for_ever = |node: NodeId| match formula[node] {
        Node::Release(interval, stop, kept) | Node::Until(interval, stop, kept) => {
            let is_whole = Interval { low_closed: true, ..interval } == Interval::UNBOUNDED;
            let is_plain =
                matches!(formula[node], Node::Release(..)) == wanted && formula[stop] == Node::Constant(!wanted);
            (is_whole && is_plain).then_some(kept)
        }
        _ => None,
    };
    let demands = formula.flattened(wanted, formula[*quantifier].operands()[0]).into_iter().filter_map(kept_for_ever);
    let mut is_allowed = vec![true; model.locations.len()];
    for demand in demands.flat_map(|kept| formula.flattened(wanted, kept)) {
        let Node::Literal { atom, path, positive } = formula[demand] else { continue };
        for (index, location) in model.locations.iter().enumerate().filter(|_| path.index() == above.len()) {
            is_allowed[index] &= match atom {
                Atom::Location(own) if model.locations[own.index()].process == location.process => {
                    (own.index() == index) == (positive == wanted)
                }
                Atom::Label(label) => positive == wanted || !location.labels.contains(&label),
                _ => true,
            };
        }
    }
    is_allowed.contains(&false).then_some(is_allowed)
}

/// Whether the process may come to an allowed location at the instant at which it takes the edge.
fn can_get_back(model: &Model, usage: &ClockUsage, is_allowed: &[bool], first: EdgeId) -> bool {
    let (mut pending, mut seen) = (vec![(first, BTreeSet::<ClockId>::new())], BTreeSet::new());
    while let Some((edge, mut zeros)) = pending.pop() {
        let here = model.edges[edge.index()].target;
        zeros.extend(&usage.surely_set[edge.index()]);
        if is_allowed[here.index()] || seen.len() > MOST_STEPS_BACK {
            return true;
        }
        if seen.insert((here, zeros.clone())) {
            let onward =
                model.edges.iter().enumerate().filter(|(_, it)| it.source == here && may_hold(&it.guard, &zeros));
            pending.extend(onward.map(|(index, _)| (index.into(), zeros.clone())));
        }
    }
    false
}

fn may_hold(condition: &Condition, zeros: &BTreeSet<ClockId>) -> bool {
    match condition {
        Condition::Clock(clock, comparison, Expr::Constant(Value::Number(bound))) => {
            comparison.holds(&Rational::ZERO, bound) || clock.fixed().is_none_or(|it| !zeros.contains(&it.into()))
        }
        Condition::All(parts) => parts.iter().all(|part| may_hold(part, zeros)),
        Condition::Any(parts) => parts.iter().any(|part| may_hold(part, zeros)),
        Condition::Written(_, meaning) => may_hold(meaning, zeros),
        _ => true,
    }
}
