//! Proves from the text of a model that time can always go on, which spares most models a search for time-locks.
//!
//! Each state that limits time must have edges that its process can take alone at the last moment, whatever the data,
//! into a state that admits it. And each cycle of such edges must let a clock run from 0 to a positive limit.

use super::coverage;
use super::deadlines::deadlines;
use crate::model::{
    ClockId, ClockUsage, Comparison, Condition, Edge, EdgeId, Expr, LocationId, Model, Rational, Semantics, Statement,
    Synchronisation, Urgency, Value,
};

/// `x <= limit`, or `x < limit`.
#[derive(Clone, Copy)]
struct FixedDeadline {
    clock: ClockId,
    limit: Rational,
    is_strict: bool,
}

/// How much time a state is sure to have when it is entered.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Room {
    /// It may not even be entered.
    None,
    Instant,
    Some,
    /// All that its invariant allows.
    Full,
}

/// A no means nothing.
pub fn lets_time_go_on(model: &Model) -> bool {
    Escapes::of(model).is_some_and(|escapes| escapes.suffice())
}

struct Escapes<'m> {
    model: &'m Model,
    usage: ClockUsage,
    /// By location.
    deadlines: Vec<Option<FixedDeadline>>,
    /// By location: the edges that can be taken alone, and at the last moment if their guards allow.
    ways_out: Vec<Vec<EdgeId>>,
}

impl<'m> Escapes<'m> {
    /// `None` if the model has something that this reasoning does not cover.
    fn of(model: &'m Model) -> Option<Self> {
        let is_urgent = |edge: &Edge| matches!(&edge.sync, Synchronisation::Channel(usage) if usage.urgent);
        let deadlines =
            model.locations.iter().map(|location| only_deadline(&location.invariant)).collect::<Option<_>>()?;
        let usage = ClockUsage::of(model, Rational::ZERO).ok().filter(ClockUsage::only_resets)?;
        if model.edges.iter().any(is_urgent) || has_code_that_may_fail(model) {
            return None;
        }
        let mut escapes = Self { model, usage, deadlines, ways_out: vec![Vec::new(); model.locations.len()] };
        let mut has_room = vec![true; model.locations.len()];
        for (index, edge) in model.edges.iter().enumerate() {
            has_room[edge.target.index()] &= escapes.room_after(index.into()) >= Room::Some;
        }
        for (index, edge) in model.edges.iter().enumerate() {
            // Where an instant belongs to one state, a stay that ends closed leaves none for a state that has no more.
            let can_end_open = model.semantics != Semantics::Interval
                || escapes.deadlines[edge.source.index()]
                    .is_none_or(|it| it.is_strict || it.limit > Rational::ZERO && has_room[edge.source.index()]);
            let needed = if can_end_open { Room::Instant } else { Room::Some };
            if escapes.room_after(index.into()) >= needed && is_taken_alone(model, index.into()) {
                escapes.ways_out[edge.source.index()].push(index.into());
            }
        }
        Some(escapes)
    }

    /// Whether time can always go on.
    fn suffice(&self) -> bool {
        let mut hasty = vec![Vec::new(); self.deadlines.len()];
        for location in (0..self.deadlines.len()).map(LocationId::from).filter(|&it| self.limits_time(it)) {
            let edges = self.ways_out[location.index()].iter();
            let (slow, quick): (Vec<EdgeId>, Vec<_>) = edges.partition(|&&edge| self.gains_time(edge));
            let are_enough = |edges: &[EdgeId]| {
                let guards: Vec<_> = edges.iter().map(|edge| &self.model.edges[edge.index()].guard).collect();
                coverage::one_is_true(self.model, &guards, &|bound| self.is_true_at_last(location, bound))
            };
            if !are_enough(&slow) {
                if !are_enough(&[&slow[..], &quick].concat()) {
                    return false;
                }
                hasty[location.index()] =
                    quick.iter().map(|edge| self.model.edges[edge.index()].target.index()).collect();
            }
        }
        has_no_cycle(&hasty)
    }

    fn limits_time(&self, location: LocationId) -> bool {
        self.is_frozen(location) || self.deadlines[location.index()].is_some()
    }

    fn is_frozen(&self, location: LocationId) -> bool {
        self.model.locations[location.index()].urgency != Urgency::Relaxed
    }

    fn gains_time(&self, edge: EdgeId) -> bool {
        !self.is_frozen(self.model.edges[edge.index()].target) && self.room_after(edge) == Room::Full
    }

    fn room_after(&self, id: EdgeId) -> Room {
        let edge = &self.model.edges[id.index()];
        let Some(target) = self.deadlines[edge.target.index()] else { return Room::Full };
        let source = self.deadlines[edge.source.index()].filter(|source| source.clock == target.clock);
        let is_reset = self.usage.sets(id, target.clock);
        let (most, is_reached) = match source {
            _ if is_reset => (Rational::ZERO, true),
            Some(source) => (source.limit, !source.is_strict || self.model.semantics == Semantics::Interval),
            None => return Room::None,
        };
        match most.cmp(&target.limit) {
            std::cmp::Ordering::Less if is_reset => Room::Full,
            std::cmp::Ordering::Less => Room::Some,
            std::cmp::Ordering::Equal if !target.is_strict || !is_reached => Room::Instant,
            _ => Room::None,
        }
    }

    fn is_true_at_last(&self, location: LocationId, bound: &Condition) -> bool {
        let (Some(deadline), Some((clock, comparison, constant))) =
            (self.deadlines[location.index()], constant_bound(bound))
        else {
            return false;
        };
        // A network never gets to a strict limit.
        let is_just_before = deadline.is_strict && self.model.semantics == Semantics::Network;
        !self.is_frozen(location)
            && clock == deadline.clock
            && comparison.holds(&(deadline.limit, !is_just_before), &(constant, true))
    }
}

/// `None` unless the invariant is one of these, or says nothing.
fn only_deadline(invariant: &Condition) -> Option<Option<FixedDeadline>> {
    match deadlines(invariant)?[..] {
        [] => Some(None),
        [only] => Some(Some(FixedDeadline { clock: only.clock, limit: only.constant()?, is_strict: only.is_strict })),
        _ => None,
    }
}

/// The parts of a condition that only compares a clock with a number.
pub fn constant_bound(condition: &Condition) -> Option<(ClockId, Comparison, Rational)> {
    match condition {
        Condition::Clock(clock, comparison, Expr::Constant(Value::Number(bound))) => {
            Some((clock.fixed()?.into(), *comparison, *bound))
        }
        Condition::Written(_, meaning) => constant_bound(meaning),
        Condition::All(parts) if parts.len() == 1 => constant_bound(&parts[0]),
        _ => None,
    }
}

fn is_taken_alone(model: &Model, edge: EdgeId) -> bool {
    match model.edges[edge.index()].sync {
        Synchronisation::Alone => true,
        Synchronisation::Event(action) => {
            let mut partners = model.sync_vectors.iter().flatten();
            !partners.any(|partner| (partner.process, partner.action) == (model.process_of(edge), action))
        }
        Synchronisation::Shared(_) | Synchronisation::Channel(_) => false,
    }
}

/// Guards are run as updates, since what fails in one of those is known.
fn has_code_that_may_fail(model: &Model) -> bool {
    if model.semantics != Semantics::Network {
        return false;
    }
    let mut probed = model.clone();
    for edge in &model.edges {
        let mut updates = Vec::new();
        edge.guard.each_operand(&mut |operand| updates.push(Statement { effect: operand.clone(), written: None }));
        probed.edges.push(Edge { guard: Condition::Constant(true), updates, ..edge.clone() });
    }
    probed.may_drop_moves()
}

fn has_no_cycle(successors: &[Vec<usize>]) -> bool {
    let mut entries = vec![0; successors.len()];
    successors.iter().flatten().for_each(|&target| entries[target] += 1);
    let mut free: Vec<_> = (0..entries.len()).filter(|&node| entries[node] == 0).collect();
    while let Some(node) = free.pop() {
        for &target in &successors[node] {
            entries[target] -= 1;
            free.extend((entries[target] == 0).then_some(target));
        }
    }
    entries.iter().all(|&count| count == 0)
}
