//! What in the model keeps an execution from showing something else at a given moment.

use super::replay::Replay;
use super::{Execution, Moment, Stay, Step, Stretch};
use crate::check::{Budget, Stop};
use crate::model::{ClockCondition, ClockId, Configuration, EdgeId, Model, Rational, Stepper};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A move would help, but its guard is false with these readings of the clocks.
    Guard { edges: Vec<EdgeId>, readings: Vec<(ClockId, Rational)> },
    /// It would help to have stayed in this configuration, but its invariant forbids that.
    Invariant(Configuration),
}

/// Looks one step either way for a stay that `would_help`. `None` also if nothing is in the way of one.
pub fn obstacle(
    model: &Model,
    execution: &Execution,
    moment: Moment,
    would_help: &dyn Fn(Stay<'_>) -> bool,
    budget: &Budget,
) -> Result<Option<Obstacle>, Stop> {
    let stepper = Stepper::new(model);
    let (seen, start) = (Stretch::instant(moment.time), &execution.start);
    let taken = execution.steps_by(moment);
    if let Some((_, earlier)) = taken.split_last().filter(|(last, _)| last.time == moment.time) {
        let before = Replay::through(&stepper, start, earlier, budget)?;
        let configuration = before.configuration;
        if would_help(Stay { seen, configuration, entered_by: None, start })
            && !before.clocks.satisfies(&stepper.invariant(configuration)?, moment)?
        {
            return Ok(Some(Obstacle::Invariant(configuration.clone())));
        }
    }
    let replay = Replay::through(&stepper, start, taken, budget)?;
    let mut helpful = Vec::new();
    stepper.moves(replay.configuration, &mut |offered| {
        let Ok(offered) = offered else { return };
        let step = Step { time: moment.time, late: false, edges: offered.edges.to_vec(), target: offered.target };
        if would_help(Stay { seen, configuration: &step.target, entered_by: Some(&step), start }) {
            helpful.push((step.edges, offered.guard));
        }
    })?;
    for (_, guard) in &helpful {
        if replay.clocks.satisfies(guard, Moment::at(moment.time))? {
            return Ok(None);
        }
    }
    let Some((edges, guard)) = helpful.into_iter().next() else { return Ok(None) };
    let mut clocks = clocks_in(&guard);
    clocks.sort();
    clocks.dedup();
    let readings = clocks.into_iter().map(|clock| Ok((clock, replay.clocks.reading(clock, moment.time)?)));
    Ok(Some(Obstacle::Guard { edges, readings: readings.collect::<Result<_, Stop>>()? }))
}

/// The moves on offer where an execution is at the end of `window`, if every guard is false for the rest of it.
pub fn blocked_moves(
    model: &Model,
    execution: &Execution,
    window: Stretch,
    budget: &Budget,
) -> Result<Option<Vec<Vec<EdgeId>>>, Stop> {
    let stepper = Stepper::new(model);
    let taken = &execution.steps[..execution.steps.partition_point(|step| step.moment() < window.to)];
    let replay = Replay::through(&stepper, &execution.start, taken, budget)?;
    // Guards are read at the ends of a stay too, whether or not those belong to it.
    let since = taken.last().map_or(Moment::ZERO, Step::moment).max(window.from);
    let stay = Stretch { from: Moment::at(since.time), to: Moment::after(window.to.time) };
    let mut moves = Vec::new();
    stepper.moves(replay.configuration, &mut |offered| moves.extend(offered.ok()))?;
    for offered in &moves {
        if replay.clocks.times_when(&offered.guard, stay)?.within(stay).next().is_some() {
            return Ok(None);
        }
    }
    Ok(Some(moves.into_iter().map(|offered| offered.edges.to_vec()).collect()))
}

fn clocks_in(condition: &ClockCondition) -> Vec<ClockId> {
    match condition {
        ClockCondition::Constant(_) => Vec::new(),
        ClockCondition::Bound(clock, ..) => vec![*clock],
        ClockCondition::All(parts) | ClockCondition::Any(parts) => parts.iter().flat_map(clocks_in).collect(),
    }
}
