//! Turns the search for a time-lock in a network into plain reachability, which is far cheaper.
//!
//! A network *stalls* where some process is out of time, and none that is can take one of its ways out. If it never
//! stalls and never drops a move, time can always go on. A stall need not be a lock, since others may yet help.

use super::deadlines::{Deadline, deadlines};
use super::haste::Haste;
use super::partners::{Partners, Seat};
use crate::check::advice::ghosts::{self, add_counter, assign, fresh_name};
use crate::model::{
    Address, Cell, ClockUsage, Comparison, Condition, Domain, Edge, EdgeId, Expr, LocationId, Model, Operator,
    Rational, Synchronisation, Urgency, Value, VariableId,
};

/// Finding the partners and the cycles takes the square of this.
const MOST_EDGES: usize = 2_000;
const NEVER: Condition = Condition::Constant(false);
const ALWAYS: Condition = Condition::Constant(true);

/// The model with one more move, which sets the variable where it stalls. `None` if the reasoning does not cover it.
pub fn with_stalls_marked(model: &Model, bound: Rational) -> Option<(Model, VariableId)> {
    if model.edges.len() > MOST_EDGES {
        return None;
    }
    let deadlines: Vec<_> = model.locations.iter().map(|it| deadlines(&it.invariant)).collect::<Option<_>>()?;
    let usage = ClockUsage::of(model, bound).ok().filter(ClockUsage::only_resets)?;
    let (partners, unit) = (Partners::of(model), usage.unit.unwrap_or(Rational::ONE));
    let is_a_way_out = Haste { model, deadlines: &deadlines, partners: &partners, usage: &usage }.ways_out()?;
    let mut stalls =
        Stalls { model, deadlines: &deadlines, partners: &partners, margin: unit / 2, entries: Vec::new() };
    stalls.entries = (0..model.edges.len()).map(|edge| stalls.entry(edge.into(), &usage)).collect();
    let is_urgent = |edge: &Edge| matches!(&edge.sync, Synchronisation::Channel(usage) if usage.urgent);
    if model.edges.iter().zip(&stalls.entries).any(|(edge, entry)| is_urgent(edge) && *entry != ALWAYS) {
        return None;
    }

    let (mut marked, stall) = (model.clone(), model.actions.len());
    marked.actions.push(fresh_name(stall));
    let mark = add_counter(&mut marked, 1);
    for here in (0..model.locations.len()).map(LocationId::from) {
        let exits = partners.exits(here).iter().filter(|exit| is_a_way_out[exit.index()]);
        let can_leave = all([stalls.has_the_turn(here), any(exits.map(|&exit| stalls.can_take(exit)))]);
        let is_due = stalls.is_due(here);
        let is_stuck = any([all([is_due.clone(), not(&can_leave)]), stalls.has_no_time_at_all(here)]);
        for (guard, updates) in [(not(&is_due), Vec::new()), (is_stuck, vec![assign(mark, Expr::number(1))])] {
            marked
                .edges
                .push(Edge { sync: Synchronisation::Shared(stall.into()), ..ghosts::edge([here; 2], guard, updates) });
        }
    }
    Some((marked, mark))
}

/// Every condition here may say no where the answer is yes.
struct Stalls<'m> {
    model: &'m Model,
    /// By location.
    deadlines: &'m [Vec<Deadline<'m>>],
    partners: &'m Partners<'m>,
    /// A strict limit is never reached, so it is due this long before. No guard changes in between.
    margin: Rational,
    /// By edge: where all invariants are sure to hold after it.
    entries: Vec<Condition>,
}

impl Stalls<'_> {
    fn is_due(&self, location: LocationId) -> Condition {
        let is_frozen = self.model.locations[location.index()].urgency != Urgency::Relaxed;
        let runs_out = |&Deadline { clock, limit, is_strict }: &Deadline<'_>| {
            let early = Expr::exact(Operator::Subtract, limit.clone(), Expr::Constant(Value::Number(self.margin)));
            Condition::Clock(clock.into(), Comparison::GreaterOrEqual, if is_strict { early } else { limit.clone() })
        };
        any(self.deadlines[location.index()].iter().map(runs_out).chain([Condition::Constant(is_frozen)]))
    }

    /// The choice of ways out has taken each limit that is no constant to be positive.
    fn has_no_time_at_all(&self, location: LocationId) -> Condition {
        let varying = self.deadlines[location.index()].iter().filter(|deadline| deadline.constant().is_none());
        any(varying
            .map(|deadline| Condition::compare(Comparison::LessOrEqual, deadline.limit.clone(), Expr::number(0))))
    }

    fn has_the_turn(&self, location: LocationId) -> Condition {
        let is_committed = |it: &LocationId| self.model.locations[it.index()].urgency == Urgency::Committed;
        let committed = (0..self.model.locations.len()).map(LocationId::from).filter(is_committed);
        if is_committed(&location) { ALWAYS } else { not(&any(committed.map(at))) }
    }

    fn can_take(&self, edge: EdgeId) -> Condition {
        let meetings = self.partners.meetings(edge).iter();
        all([self.is_ready(edge), any(meetings.map(|seats| all(seats.iter().map(|seat| self.is_filled(edge, seat)))))])
    }

    fn is_ready(&self, edge: EdgeId) -> Condition {
        let on_a_channel = self.channel(edge).map(|it| Condition::compare(Comparison::Equal, it.clone(), it));
        all([self.model.edges[edge.index()].guard.clone(), self.entries[edge.index()].clone()]
            .into_iter()
            .chain(on_a_channel))
    }

    fn is_filled(&self, edge: EdgeId, Seat { edges, is_optional }: &Seat) -> Condition {
        let is_there = |other: &EdgeId| at(self.model.edges[other.index()].source);
        let comes = |other: &EdgeId| {
            let channels = self.channel(edge).zip(self.channel(*other));
            let is_tuned = channels.map(|(own, its)| Condition::compare(Comparison::Equal, own, its));
            all([is_there(other), self.is_ready(*other)].into_iter().chain(is_tuned))
        };
        match (is_optional, self.channel(edge)) {
            (false, _) => any(edges.iter().map(comes)),
            (true, None) => any(edges.iter().map(comes).chain([not(&any(edges.iter().map(is_there)))])),
            // A broadcast takes along whoever's guard is true, and fails if that one's invariant does.
            (true, Some(_)) => {
                all(edges.iter().map(|other| any([self.entries[other.index()].clone(), not(&is_there(other))])))
            }
        }
    }

    /// Its number. It fails if an index is out of range.
    fn channel(&self, edge: EdgeId) -> Option<Expr> {
        let Synchronisation::Channel(usage) = &self.model.edges[edge.index()].sync else { return None };
        let Address { first, subscripts } = &usage.channel;
        Some(subscripts.iter().fold(Expr::number(*first), |number, it| {
            let index = Expr::Within(it.low, it.low + it.count as i32 - 1, Box::new(it.index.clone()));
            let offset = Expr::exact(Operator::Subtract, index, Expr::number(it.low));
            Expr::exact(Operator::Add, number, Expr::exact(Operator::Multiply, offset, Expr::number(it.stride)))
        }))
    }

    fn entry(&self, id: EdgeId, usage: &ClockUsage) -> Condition {
        let edge = &self.model.edges[id.index()];
        let (model, process) = (self.model, self.model.locations[edge.source.index()].process);
        let is_written = model.variables_written_by(edge.updates.iter().map(|update| &update.effect));
        let is_moved = |deadline: &Deadline<'_>| {
            let mut is_moved = false;
            deadline.limit.walk(&mut |part| match part {
                Expr::Read(Cell::At(_)) | Expr::Call(_) => is_moved = true,
                Expr::Read(cell) => is_moved |= cell.variables(model).iter().any(|it| is_written[it.index()]),
                _ => {}
            });
            is_moved
        };
        let others = model.locations.iter().enumerate().filter(|(_, location)| location.process != process);
        let disturbed = others.filter(|(index, _)| self.deadlines[*index].iter().any(is_moved));
        let admits = |deadline: &Deadline<'_>| {
            let comparison = if deadline.is_strict { Comparison::Less } else { Comparison::LessOrEqual };
            match (usage.sets(id, deadline.clock), least_value(model, deadline.limit)) {
                (true, Some(least)) if comparison.holds(&Rational::ZERO, &least) => ALWAYS,
                _ if is_moved(deadline) || edge.sync != Synchronisation::Alone && deadline.constant().is_none() => {
                    NEVER
                }
                (true, _) => Condition::compare(comparison, Expr::number(0), deadline.limit.clone()),
                (false, _) => Condition::Clock(deadline.clock.into(), comparison, deadline.limit.clone()),
            }
        };
        let disturbs = disturbed.count() > 0;
        all(self.deadlines[edge.target.index()].iter().map(admits).chain([Condition::Constant(!disturbs)]))
    }
}

/// For sums and products of what is never negative, which cannot fail.
fn least_value(model: &Model, expr: &Expr) -> Option<Rational> {
    let least = match expr {
        Expr::Constant(Value::Number(number)) => *number,
        Expr::Read(cell) => match model.variables[cell.fixed_variable()?.index()].domain {
            Domain::Range(low, _) => i64::from(low).into(),
            _ => return None,
        },
        Expr::Binary(operator @ (Operator::Add | Operator::Multiply), _, left, right) => {
            let (left, right) = (least_value(model, left)?, least_value(model, right)?);
            if *operator == Operator::Add { left.max(right) } else { Rational::ZERO }
        }
        _ => return None,
    };
    (least >= Rational::ZERO).then_some(least)
}

fn at(location: LocationId) -> Condition {
    Condition::Holds(Expr::Read(Cell::At(location)))
}

fn all(parts: impl IntoIterator<Item = Condition>) -> Condition {
    join(true, parts)
}

fn any(parts: impl IntoIterator<Item = Condition>) -> Condition {
    join(false, parts)
}

fn join(all: bool, parts: impl IntoIterator<Item = Condition>) -> Condition {
    let parts: Vec<_> = parts.into_iter().filter(|part| *part != Condition::Constant(all)).collect();
    match all {
        _ if parts.is_empty() => Condition::Constant(all),
        _ if parts.contains(&Condition::Constant(!all)) => Condition::Constant(!all),
        true => Condition::All(parts),
        false => Condition::Any(parts),
    }
}

/// True also where a part fails.
pub fn not(condition: &Condition) -> Condition {
    let is_false = |it: Condition| Condition::compare(Comparison::Equal, Expr::Test(Box::new(it)), Expr::number(0));
    match condition {
        Condition::Constant(truth) => Condition::Constant(!truth),
        Condition::Holds(_) => is_false(condition.clone()),
        Condition::Clock(clock, ..) if clock.fixed().is_none() => ALWAYS,
        Condition::Clock(clock, comparison, bound) => {
            let fails = is_false(Condition::compare(Comparison::Equal, bound.clone(), bound.clone()));
            let is_constant = matches!(bound, Expr::Constant(_));
            any([
                Condition::Clock(clock.clone(), comparison.opposite(), bound.clone()),
                if is_constant { NEVER } else { fails },
            ])
        }
        Condition::All(parts) => any(parts.iter().map(not)),
        Condition::Any(parts) => all(parts.iter().map(not)),
        Condition::Written(_, meaning) => not(meaning),
    }
}
