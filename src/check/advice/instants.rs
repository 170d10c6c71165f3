//! Finds a violation that rests only on which state the instant of a transition belongs to.

use super::audit::{constant_bound, lets_time_go_on};
use super::{Adviser, Checked, Undecided};
use crate::check::evidence::Witness;
use crate::logic::Runs;
use crate::model::{ClockId, Comparison, Condition, Expr, LocationId, Model, Rational, Semantics, Value};

/// An upper limit in an invariant, and the strict one that should stand in its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opening {
    pub location: LocationId,
    pub clock: ClockId,
    pub written: Rational,
    pub limit: Rational,
}

impl Adviser<'_> {
    /// The invariants to open, for the property to hold.
    pub(super) fn instant_only(&self, witnesses: &[Witness]) -> Checked<Vec<Opening>> {
        let has_a_late_step = witnesses.iter().flat_map(|witness| &witness.execution.steps).any(|step| step.late);
        if self.model.semantics != Semantics::Interval || !has_a_late_step && !witnesses.is_empty() {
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
        let open = |(clock, comparison, written): (ClockId, Comparison, Rational)| {
            // Under `runs full` no execution that counts waits past the last chance to leave.
            let exits = self.model.edges.iter().filter(|edge| edge.source == location);
            let chances: Option<Vec<_>> = exits.map(|edge| last_chance(&edge.guard, clock)).collect();
            let last = chances.into_iter().flatten().max().filter(|_| self.property.runs == Runs::Full);
            let limit = last.unwrap_or(written).min(written);
            let is_closed = comparison == Comparison::LessOrEqual || comparison == Comparison::Less && limit < written;
            (is_closed && limit > Rational::ZERO).then_some(Opening { location, clock, written, limit })
        };
        conjuncts(&self.model.locations[location.index()].invariant)
            .iter()
            .filter_map(constant_bound)
            .filter_map(open)
            .collect()
    }

    /// A property that holds because executions have been lost is not cured.
    fn is_cured_by(&self, openings: &[Opening]) -> Result<bool, Undecided> {
        let mut model: Model = self.model.clone();
        for &Opening { location, clock, written, limit } in openings {
            let invariant = &mut model.locations[location.index()].invariant;
            let others = conjuncts(invariant)
                .iter()
                .filter(|it| constant_bound(it).is_none_or(|it| (it.0, it.2) != (clock, written)));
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
