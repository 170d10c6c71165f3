//! Finds a violation that rests only on which state the instant of a transition belongs to.

use super::audit::{constant_bound, lets_time_go_on};
use super::{Adviser, Checked, Undecided};
use crate::check::evidence::Witness;
use crate::logic::Runs;
use crate::model::{ClockId, Comparison, Condition, Expr, LocationId, Model, Rational, Semantics, Value};

/// The upper limit in an invariant, if it has one, and the strict one that should stand in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening {
    pub location: LocationId,
    pub clock: ClockId,
    pub written: Option<Rational>,
    pub limit: Rational,
}

impl Adviser<'_> {
    /// The invariants to open, for the property to hold.
    pub(super) fn instant_only(&self, witnesses: &[Witness]) -> Checked<Vec<Opening>> {
        let keeps_an_instant =
            |it: &Witness| it.execution.end_closed || it.execution.steps.iter().any(|step| step.late);
        if self.model.semantics != Semantics::Interval
            || !witnesses.iter().any(keeps_an_instant) && !witnesses.is_empty()
        {
            return Ok(None);
        }
        // A state that is seen for one instant is more than a choice of ends, and opening its invariant would lose it.
        let stays = witnesses.iter().flat_map(|witness| witness.execution.stays(Semantics::Interval));
        let fleeting: Vec<_> =
            stays.filter(|stay| stay.seen.is_instant()).map(|stay| stay.configuration.0[0]).collect();
        let locations = (0..self.model.locations.len()).map(LocationId::from);
        let mut openings: Vec<_> =
            locations.filter(|it| !fleeting.contains(&(it.0 as i32))).flat_map(|it| self.openings(it)).collect();
        if openings.is_empty() || !self.is_cured_by(&openings)? {
            return Ok(None);
        }
        for index in (0..openings.len()).rev() {
            let fewer = [&openings[..index], &openings[index + 1..]].concat();
            if !fewer.is_empty() && self.is_cured_by(&fewer) == Ok(true) {
                openings = fewer;
            }
        }
        Ok(Some(openings))
    }

    fn openings(&self, location: LocationId) -> Vec<Opening> {
        let state = &self.model.locations[location.index()];
        let open = |clock: ClockId| {
            let mut bounds = conjuncts(&state.invariant).iter().filter_map(constant_bound);
            let written = bounds.find(|it| it.0 == clock && matches!(it.1, Comparison::Less | Comparison::LessOrEqual));
            // An execution that waits past the last chance to leave may be one that never counts.
            let is_never_last = !state.accepting || written.is_some() && self.property.runs == Runs::Full;
            let exits = self.model.edges.iter().filter(|edge| edge.source == location);
            let chances: Option<Vec<_>> = exits.map(|edge| last_chance(&edge.guard, clock)).collect();
            let last = chances.into_iter().flatten().max().filter(|_| is_never_last);
            let limit = last.into_iter().chain(written.map(|it| it.2)).min().filter(|&it| it > Rational::ZERO)?;
            (written != Some((clock, Comparison::Less, limit))).then_some(Opening {
                location,
                clock,
                written: written.map(|it| it.2),
                limit,
            })
        };
        (0..self.model.clocks.len()).map(ClockId::from).filter_map(open).collect()
    }

    /// A property that holds because executions have been lost is not cured.
    fn is_cured_by(&self, openings: &[Opening]) -> Result<bool, Undecided> {
        let mut model: Model = self.model.clone();
        for &Opening { location, clock, written, limit } in openings {
            let invariant = &mut model.locations[location.index()].invariant;
            let others = conjuncts(invariant)
                .iter()
                .filter(|it| constant_bound(it).is_none_or(|it| (it.0, Some(it.2)) != (clock, written)));
            let strict = Condition::Clock(clock.into(), Comparison::Less, Expr::Constant(Value::Number(limit)));
            *invariant = Condition::All(others.cloned().chain([strict]).collect());
        }
        let (holds, _) = self.ask_of(&model, self.property).ok_or(Undecided)?;
        Ok(holds && (lets_time_go_on(&model) || self.of(&model).lost_start_or_move()?.is_none()))
    }
}

fn conjuncts(condition: &Condition) -> &[Condition] {
    if let Condition::All(parts) = condition { parts } else { std::slice::from_ref(condition) }
}

fn last_chance(guard: &Condition, clock: ClockId) -> Option<Rational> {
    let is_upper = |comparison| matches!(comparison, Comparison::Less | Comparison::LessOrEqual | Comparison::Equal);
    let bounds = conjuncts(guard).iter().filter_map(constant_bound);
    bounds.filter(|&(read, comparison, _)| read == clock && is_upper(comparison)).map(|(.., limit)| limit).min()
}
