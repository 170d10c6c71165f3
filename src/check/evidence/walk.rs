//! Makes an execution one step at a time, with exact clock values.

use std::hash::Hash;

use super::clocks::Clocks;
use super::replay::Replay;
use super::times::{Times, add};
use super::{Execution, Moment, Step, Stretch};
use crate::check::{Budget, Stop};
use crate::model::{ClockCondition, ClockId, Configuration, Move, Rational, Semantics, Stepper};

/// The end of an execution so far. It looks no further ahead than its horizon.
pub struct Walk<'a> {
    stepper: &'a Stepper<'a>,
    horizon: Moment,
    pub configuration: Configuration,
    /// No step is made before this.
    pub entered: Moment,
    clocks: Clocks,
}

/// A move, with some of the times at which it can be made.
pub struct Chance {
    pub offered: Move,
    pub times: Stretch,
    /// As in [`Step`].
    late: bool,
}

impl<'a> Walk<'a> {
    pub fn from_start(stepper: &'a Stepper<'a>, start: Configuration, horizon: Rational) -> Self {
        let clocks = Clocks::at_zero(stepper.model);
        Self { stepper, horizon: Moment::at(horizon), configuration: start, entered: Moment::ZERO, clocks }
    }

    /// Goes on from the end of an execution that is alive there.
    pub fn after(stepper: &'a Stepper<'a>, past: &Execution, horizon: Rational, budget: &Budget) -> Result<Self, Stop> {
        let Replay { configuration, entered, clocks, .. } = Replay::through(stepper, &past.start, &past.steps, budget)?;
        let (entered, configuration) = (entered.max(Moment::at(past.end)), configuration.clone());
        Ok(Self { stepper, horizon: Moment::at(horizon), configuration, entered, clocks })
    }

    /// The longest stay that the configuration allows. It is empty if its invariant is false at once.
    pub fn stay(&self) -> Result<Stretch, Stop> {
        let mut open = Stretch { from: self.entered, to: self.horizon };
        if self.stepper.is_frozen(&self.configuration)? {
            open = open.meet(Stretch::instant(self.entered.time));
        }
        let allowed = self.clocks.times_when(&self.stepper.invariant(&self.configuration)?, open)?;
        let first = allowed.within(open).next().filter(|stay| stay.from == open.from);
        Ok(first.unwrap_or(Stretch { to: open.from, ..open }))
    }

    /// Every move that can end this `stay`. Of those that are late, only the ones that cannot be made otherwise.
    pub fn chances(&self, stay: Stretch, budget: &Budget) -> Result<Vec<Chance>, Stop> {
        let mut moves = Vec::new();
        budget.each_move(self.stepper, &self.configuration, |offered| moves.extend(offered.ok()))?;
        let mut chances = Vec::new();
        for offered in moves {
            let chance = match self.times_for(&offered, stay, false)? {
                None if self.stepper.model.semantics == Semantics::Interval => {
                    self.times_for(&offered, stay, true)?.map(|times| (times, true))
                }
                early => early.map(|times| (times, false)),
            };
            chances.extend(chance.map(|(times, late)| Chance { offered, times, late }));
        }
        Ok(chances)
    }

    fn times_for(&self, offered: &Move, stay: Stretch, late: bool) -> Result<Option<Stretch>, Stop> {
        let (from, to) = match (self.stepper.model.semantics, late) {
            (Semantics::Interval, false) => (Moment::after(stay.from.time), Moment::after(stay.to.time)),
            _ => (stay.from, stay.to),
        };
        let window = Stretch { from, to: to.min(self.horizon) };
        let guard = self.clocks.times_when(&offered.guard, window)?;
        if guard.within(window).next().is_none() {
            return Ok(None);
        }
        let invariant = with_values(self.stepper.invariant(&offered.target)?, &offered.resets, late);
        let around = Stretch { from: Moment::at(from.time), to: Moment::at(add(to.time, Rational::ONE)?) };
        let mut admitted = self.clocks.times_when(&invariant, around)?;
        if late {
            let just_before = |it: Stretch| Stretch { from: Moment::at(it.from.time), to: Moment::at(it.to.time) };
            admitted = admitted.within(around).map(just_before).collect();
        }
        Ok(Times::intersection([&guard, &admitted], window).within(window).next())
    }

    /// `time` must be one of the chance's.
    pub fn take(&mut self, Chance { offered, late, .. }: Chance, time: Rational) -> Result<(), Stop> {
        self.clocks.set(&offered.resets, time)?;
        let just_after = late || self.stepper.model.semantics == Semantics::Point;
        (self.configuration, self.entered) = (offered.target, Moment { time, just_after });
        Ok(())
    }

    /// On entering the configuration.
    pub fn reading(&self, clock: ClockId) -> Result<Rational, Stop> {
        self.clocks.reading(clock, self.entered.time)
    }

    pub fn reading_at(&self, clock: ClockId, time: Rational) -> Result<Rational, Stop> {
        self.clocks.reading(clock, time)
    }

    /// The same at two points of a walk if they differ at most by a delay.
    pub fn identity(&self) -> impl Hash + Eq + use<> {
        (self.configuration.clone(), self.clocks.clone())
    }

    /// When a guard would first be true, if the configuration could be kept for any time.
    pub fn first_time_when(&self, guard: &ClockCondition) -> Result<Option<Moment>, Stop> {
        let later = Stretch { from: self.entered, to: self.horizon };
        Ok(self.clocks.times_when(guard, later)?.within(later).next().map(|times| times.from))
    }

    /// Jumps ahead to the same state, which the caller knows to come back after `delay`.
    pub fn skip(&mut self, delay: Rational) -> Result<(), Stop> {
        self.entered.time = add(self.entered.time, delay)?;
        self.clocks.postpone(delay)
    }
}

impl Chance {
    /// Its first time, or a simple one soon after if it has no first.
    pub fn earliest(&self) -> Result<Rational, Stop> {
        let Stretch { from, to } = self.times;
        if from.just_after { towards(from.time, to.time) } else { Ok(from.time) }
    }

    pub fn latest(&self) -> Result<Rational, Stop> {
        let Stretch { from, to } = self.times;
        if to.just_after { Ok(to.time) } else { towards(to.time, from.time) }
    }

    pub fn step(&self, time: Rational) -> Step {
        Step { time, late: self.late, edges: self.offered.edges.to_vec(), target: self.offered.target.clone() }
    }
}

/// A time strictly between the two: the nearest to `end` among whole numbers, or else halves, and so on.
fn towards(end: Rational, other: Rational) -> Result<Rational, Stop> {
    let sign = if end < other { 1 } else { -1 };
    for parts in (0..32).map(|halvings| 1_i128 << halvings) {
        let below = (i128::from(*end.numer()) * parts * sign).div_euclid(i128::from(*end.denom()));
        let Ok(numerator) = i64::try_from((below + 1) * sign) else { break };
        let time = Rational::new(numerator, parts as i64);
        if end.min(other) < time && time < end.max(other) {
            return Ok(time);
        }
    }
    Err(Stop::Declined("the times are too fine".into()))
}

/// What is left of a condition where some clocks have these values, or have had them `just_now`.
fn with_values(condition: ClockCondition, values: &[(ClockId, Rational)], just_now: bool) -> ClockCondition {
    let each = |parts: Vec<_>| parts.into_iter().map(|part| with_values(part, values, just_now));
    match condition {
        ClockCondition::All(parts) => each(parts).fold(ClockCondition::TRUE, ClockCondition::and),
        ClockCondition::Any(parts) => each(parts).fold(ClockCondition::FALSE, ClockCondition::or),
        ClockCondition::Bound(clock, comparison, bound) => match values.iter().find(|(set, _)| *set == clock) {
            Some(&(_, value)) => ClockCondition::Constant(comparison.holds(&(value, just_now), &(bound, false))),
            None => condition,
        },
        ClockCondition::Constant(_) => condition,
    }
}
