//! Replays an execution against the model, with exact clock values.

use super::clocks::Clocks;
use super::{Execution, Moment, Step, Stretch, Witness, rejected, require};
use crate::check::{Budget, Stop};
use crate::logic::{Property, Runs};
use crate::model::{Configuration, Domain, Model, ProcessId, Semantics, Start, Stepper, VariableId};

/// The execution starts properly, makes only the model's moves, and keeps every guard and invariant.
pub fn follows_the_model(stepper: &Stepper<'_>, execution: &Execution, budget: &Budget) -> Result<(), Stop> {
    let replay = Replay::through(stepper, &execution.start, &execution.steps, budget)?;
    if stepper.model.semantics == Semantics::Point {
        let ends_on_event =
            execution.end_closed && execution.steps.last().is_some_and(|last| last.time == execution.end);
        return require(ends_on_event, || "it does not end on an event".into());
    }
    replay.stay_until(execution.alive().to)
}

/// The execution is one of those that the property's quantifiers range over.
pub fn is_in_range(model: &Model, property: &Property, execution: &Execution) -> Result<(), Stop> {
    require(model.is_final(execution.last_configuration()), || "it does not end in a final state".into())?;
    let (end, horizon) = (execution.alive().to, Moment::at(property.bound));
    require(end <= horizon, || "it is alive at the bound".into())?;
    require(property.runs == Runs::Any || end == horizon, || "it ends early under `runs full`".into())
}

/// The witness is a branch of its parent, which is among the `earlier` witnesses.
pub fn branches_properly(model: &Model, witness: &Witness, earlier: &[Witness]) -> Result<(), Stop> {
    let at = Moment::at(witness.at);
    let Some(parent) = witness.parent else {
        return require(at == Moment::ZERO, || format!("an outermost path is chosen at {}", witness.at));
    };
    let parent = &earlier.get(parent).ok_or_else(|| rejected("a branch comes before its parent"))?.execution;
    let branch = &witness.execution;
    let both_alive = parent.alive().contains(at) && branch.alive().contains(at);
    require(both_alive, || format!("a path branches at {}, when it or its parent is not alive", witness.at))?;
    let shares_nothing = !model.shares_starts() && at == Moment::ZERO;
    let shares_the_past = parent.start == branch.start && parent.steps_by(at) == branch.steps_by(at);
    require(shares_nothing || shares_the_past, || format!("a branch differs from its parent by {}", witness.at))
}

fn is_initial(model: &Model, start: &Configuration) -> bool {
    let Some((locations, slots)) = start.0.split_at_checked(model.processes.len()) else { return false };
    let starts_its_process = |(process, &slot): (usize, &i32)| {
        let location = usize::try_from(slot).ok().and_then(|index| model.locations.get(index));
        location.is_some_and(|location| location.initial && location.process == ProcessId::from(process))
    };
    let is_start_value = |(index, &slot): (usize, &i32)| {
        let variable = &model.variables[index];
        let in_domain = match &variable.domain {
            Domain::Range(low, high) => (*low..=*high).contains(&slot),
            Domain::Listed(values) => usize::try_from(slot).is_ok_and(|place| place < values.len()),
            Domain::Boolean => slot == 0 || slot == 1,
        };
        in_domain
            && match &variable.start {
                Start::Value(value) => *value == model.value_of(start, VariableId::from(index)),
                Start::Any => true,
                Start::SameAs(original) => slot == slots[original.index()],
            }
    };
    slots.len() == model.variables.len()
        && locations.iter().enumerate().all(starts_its_process)
        && slots.iter().enumerate().all(is_start_value)
}

/// An execution in progress.
pub struct Replay<'a> {
    stepper: &'a Stepper<'a>,
    pub configuration: &'a Configuration,
    pub entered: Moment,
    pub clocks: Clocks,
}

impl<'a> Replay<'a> {
    pub fn through(
        stepper: &'a Stepper<'a>,
        start: &'a Configuration,
        steps: &'a [Step],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        require(is_initial(stepper.model, start), || "it does not begin in an initial state".into())?;
        let clocks = Clocks::at_zero(stepper.model);
        let mut replay = Self { stepper, configuration: start, entered: Moment::ZERO, clocks };
        let has_intervals = stepper.model.semantics == Semantics::Interval;
        for step in steps {
            budget.poll()?;
            require(has_intervals || !step.late, || format!("the step at {} is late", step.time))?;
            // In a network the invariant also holds just before the move, and a stay may take no time.
            replay.stay_until(if has_intervals { step.moment() } else { Moment::after(step.time) })?;
            replay.take(step)?;
        }
        Ok(replay)
    }

    fn stay_until(&self, to: Moment) -> Result<(), Stop> {
        let (stay, since) = (Stretch { from: self.entered, to }, self.entered.time);
        require(!stay.is_empty(), || format!("time does not go on after {since}"))?;
        let invariant = self.stepper.invariant(self.configuration)?;
        require(self.clocks.times_when(&invariant, stay)?.covers(stay), || {
            format!("an invariant fails after {since}")
        })?;
        let may_wait = stay.is_instant() || !self.stepper.is_frozen(self.configuration)?;
        require(may_wait, || format!("time passes in an urgent state after {since}"))
    }

    fn take(&mut self, step: &'a Step) -> Result<(), Stop> {
        let mut candidates = Vec::new();
        self.stepper.moves(self.configuration, &mut |offered| {
            candidates.extend(offered.ok().filter(|it| it.edges[..] == step.edges && it.target == step.target));
        })?;
        require(!candidates.is_empty(), || format!("the model has no such move as the one at {}", step.time))?;
        let now = Stretch::instant(step.time);
        for candidate in candidates {
            if self.clocks.times_when(&candidate.guard, now)?.covers(now) {
                self.clocks.set(&candidate.resets, step.time)?;
                self.configuration = &step.target;
                let is_event = self.stepper.model.semantics == Semantics::Point;
                self.entered = if is_event { now.to } else { step.moment() };
                return Ok(());
            }
        }
        Err(rejected(&format!("a guard is false at {}", step.time)))
    }
}
