//! Chooses edges by which a network can get past its deadlines, such that it cannot do so for ever in bounded time.
//!
//! Think of an execution that moves only when it must, and only if a process that is out of time takes part. An edge
//! can recur without time passing only if it lies on a cycle of such edges, with partners that do too.

use super::deadlines::Deadline;
use super::partners::Partners;
use crate::model::{ClockUsage, Edge, EdgeId, Expr, Model, Operator, Rational, Synchronisation, Urgency, VariableId};

pub struct Haste<'m> {
    pub model: &'m Model,
    /// By location.
    pub deadlines: &'m [Vec<Deadline<'m>>],
    pub partners: &'m Partners<'m>,
    pub usage: &'m ClockUsage,
}

impl Haste<'_> {
    /// By edge: whether a process that is out of time may rely on it. `None` if urgent channels may cycle.
    pub fn ways_out(&self) -> Option<Vec<bool>> {
        let edges = &self.model.edges;
        let mut is_a_way_out: Vec<_> = edges.iter().map(|edge| self.limits_time(edge)).collect();
        // A loop is seldom the way out, and giving up the loops alone often suffices.
        for only_loops in [true, false] {
            for edge in self.recurring(&is_a_way_out) {
                is_a_way_out[edge] &= only_loops && edges[edge].source != edges[edge].target;
            }
        }
        self.recurring(&is_a_way_out).is_empty().then_some(is_a_way_out)
    }

    fn limits_time(&self, edge: &Edge) -> bool {
        self.is_frozen(edge) || !self.deadlines[edge.source.index()].is_empty()
    }

    fn is_frozen(&self, edge: &Edge) -> bool {
        self.model.locations[edge.source.index()].urgency != Urgency::Relaxed
    }

    /// The edges that may bring about endless moves in bounded time.
    fn recurring(&self, is_a_way_out: &[bool]) -> Vec<usize> {
        let edges = &self.model.edges;
        let mut recurs = vec![true; edges.len()];
        loop {
            let left = || (0..edges.len()).filter(|&edge| recurs[edge]);
            let is_hasty: Vec<_> =
                (0..edges.len()).map(|it| recurs[it] && self.is_hasty(it, is_a_way_out[it], &recurs)).collect();
            let counted_down = self.written_but_by_counting(&recurs);
            let is_kept = |&index: &usize| {
                let edge = &edges[index];
                let has_a_cause =
                    is_hasty[index] || self.partners.any_of(index.into(), |it: EdgeId| is_hasty[it.index()]);
                let counts = edge
                    .updates
                    .iter()
                    .filter_map(|update| counter(&update.effect))
                    .any(|it| !counted_down[it.index()]);
                has_a_cause && !counts && self.is_on_a_cycle(edge, |it| recurs[it])
            };
            let kept: Vec<_> = left().filter(is_kept).collect();
            if kept.len() == left().count() {
                return kept.into_iter().filter(|&edge| is_hasty[edge]).collect();
            }
            recurs.fill(false);
            kept.into_iter().for_each(|edge| recurs[edge] = true);
        }
    }

    /// Whether it may be the reason for a move twice, with next to no time between.
    fn is_hasty(&self, index: usize, is_a_way_out: bool, recurs: &[bool]) -> bool {
        let edge = &self.model.edges[index];
        let starts_afresh = |deadline: &Deadline<'_>| {
            let keeps_the_clock = |it: usize| recurs[it] && !self.usage.sets(it.into(), deadline.clock);
            // A limit that is no constant is checked where it runs out.
            deadline.constant().is_none_or(|limit| limit > Rational::ZERO)
                && !(keeps_the_clock(index) && self.is_on_a_cycle(edge, keeps_the_clock))
        };
        matches!(&edge.sync, Synchronisation::Channel(usage) if usage.urgent)
            || is_a_way_out && (self.is_frozen(edge) || !self.deadlines[edge.source.index()].iter().all(starts_afresh))
    }

    fn is_on_a_cycle(&self, edge: &Edge, is_usable: impl Fn(usize) -> bool) -> bool {
        let (mut is_reached, mut pending) = (vec![false; self.model.locations.len()], vec![edge.target]);
        while let Some(location) = pending.pop() {
            if location == edge.source {
                return true;
            }
            if !std::mem::replace(&mut is_reached[location.index()], true) {
                let exits = self.partners.exits(location).iter().filter(|exit| is_usable(exit.index()));
                pending.extend(exits.map(|exit| self.model.edges[exit.index()].target));
            }
        }
        false
    }

    /// By variable. One that only ever counts up must leave its range, so it does not do so for ever.
    fn written_but_by_counting(&self, recurs: &[bool]) -> Vec<bool> {
        let edges = self.model.edges.iter().zip(recurs).filter(|(_, recurs)| **recurs);
        let effects = edges.flat_map(|(edge, _)| &edge.updates).map(|update| &update.effect);
        self.model.variables_written_by(effects.filter(|effect| counter(effect).is_none()))
    }
}

/// The `n` of `n = n + 1`, with any positive step.
fn counter(effect: &Expr) -> Option<VariableId> {
    let Expr::Write(cell, value) = effect else { return None };
    let Expr::Binary(Operator::Add, _, left, step) = &**value else { return None };
    cell.fixed_variable().filter(|_| matches!(&**left, Expr::Read(read) if read == cell) && step.as_int() > Some(0))
}
