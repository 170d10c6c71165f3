//! Follows a doomed execution to where time stops, and finds what stops it.

use indexmap::IndexSet;

use crate::check::evidence::{Execution, Walk};
use crate::check::{Budget, Stop};
use crate::model::{
    ClockCondition, ClockId, ClockUsage, Comparison, EdgeId, LocationId, Model, Rational, Stepper, Urgency,
};

const MOST_STEPS: usize = 10_000;

#[derive(Clone, Debug)]
pub struct Lock {
    /// Time does not get past this.
    pub time: Rational,
    /// They are urgent or committed, or their invariants run out.
    pub states: Vec<LocationId>,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// These edges can be taken for ever.
    Cycle(Vec<EdgeId>),
    /// A move would be possible if time went on until the clock that runs out had this reading.
    TooEarly { edges: Vec<EdgeId>, reading: Option<(ClockId, Rational)> },
    /// None of the edges out of the states can be taken.
    NoMove,
    /// An invariant is false at the start.
    Stillborn,
}

pub fn follow(model: &Model, lead_up: &Execution, bound: Rational, budget: &Budget) -> Result<(Execution, Lock), Stop> {
    let stepper = Stepper::new(model);
    let (mut walk, mut execution) = (Walk::after(&stepper, lead_up, bound, budget)?, lead_up.clone());
    let mut visited = IndexSet::new();
    for _ in 0..MOST_STEPS {
        let (stay, taken) = (walk.stay()?, execution.steps.len());
        let chance = walk.chances(stay, budget)?.into_iter().max_by_key(|chance| chance.times.to);
        let (first_visit, is_new) = visited.insert_full(walk.identity());
        let Some(chance) = chance.filter(|_| is_new) else {
            (execution.end, execution.end_closed) = (stay.to.time, stay.to.just_after);
            let expired = expired_clocks(&walk, &stepper.invariant(&walk.configuration)?, stay.to.time)?;
            let states = states_that_stop_time(model, &walk, &expired, bound)?;
            let cause = if is_new {
                too_early(&walk, &stepper, &states, &expired, budget)?
            } else {
                let cycle = &execution.steps[taken - (visited.len() - first_visit)..];
                Cause::Cycle(cycle.iter().flat_map(|step| step.edges.clone()).collect())
            };
            return Ok((execution, Lock { time: stay.to.time, states, cause }));
        };
        let time = chance.latest()?;
        execution.steps.push(chance.step(time));
        walk.take(chance, time)?;
    }
    Err(Stop::Declined("the lock is too far away".into()))
}

fn expired_clocks(walk: &Walk<'_>, invariant: &ClockCondition, time: Rational) -> Result<Vec<ClockId>, Stop> {
    Ok(match invariant {
        ClockCondition::Bound(clock, Comparison::Less | Comparison::LessOrEqual | Comparison::Equal, limit) => {
            Vec::from_iter((walk.reading_at(*clock, time)? >= *limit).then_some(*clock))
        }
        ClockCondition::All(parts) | ClockCondition::Any(parts) => {
            parts.iter().map(|part| expired_clocks(walk, part, time)).collect::<Result<Vec<_>, _>>()?.concat()
        }
        _ => Vec::new(),
    })
}

fn states_that_stop_time(
    model: &Model,
    walk: &Walk<'_>,
    expired: &[ClockId],
    bound: Rational,
) -> Result<Vec<LocationId>, Stop> {
    let usage = ClockUsage::of(model, bound)?;
    let stops_time = |location: &LocationId| {
        model.locations[location.index()].urgency != Urgency::Relaxed
            || usage.invariants[location.index()].iter().any(|(clock, ..)| expired.contains(clock))
    };
    Ok(model.locations_of(&walk.configuration).filter(stops_time).collect())
}

fn too_early(
    walk: &Walk<'_>,
    stepper: &Stepper<'_>,
    states: &[LocationId],
    expired: &[ClockId],
    budget: &Budget,
) -> Result<Cause, Stop> {
    let (mut moves, stay) = (Vec::new(), walk.stay()?);
    budget.each_move(stepper, &walk.configuration, |offered| moves.extend(offered.ok()))?;
    let mut soonest = None;
    for offered in moves {
        let would_free = offered.edges.iter().any(|edge| states.contains(&stepper.model.edges[edge.index()].source));
        if let Some(time) = walk.first_time_when(&offered.guard)?.filter(|&time| would_free && time >= stay.to)
            && soonest.as_ref().is_none_or(|(sooner, _)| time < *sooner)
        {
            soonest = Some((time, offered.edges.to_vec()));
        }
    }
    let Some((time, edges)) = soonest else { return Ok(Cause::NoMove) };
    let reading = match expired {
        &[clock] if !time.just_after => Some((clock, walk.reading_at(clock, time.time)?)),
        _ => None,
    };
    Ok(Cause::TooEarly { edges, reading })
}
