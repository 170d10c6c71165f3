//! Looks for one accepting execution by walking the model. It jumps over the rounds of a cycle, so the bound is free.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::check::evidence::{Moment, Walk};
use crate::check::{Budget, Stop};
use crate::logic::Runs;
use crate::model::{Arithmetic, ArithmeticError, ClockId, ClockUsage, Model, Rational, Semantics, Stepper};

const WALKS: u64 = 6;
/// For each walk: the steps, times the slots of a configuration.
const EFFORT: usize = 4 << 20;
const MOST_STEPS: usize = 4_000;

/// A no means nothing.
pub fn finds_an_execution(model: &Model, bound: Rational, runs: Runs, budget: &Budget) -> Result<bool, Stop> {
    let (stepper, usage) = (Stepper::new(model), ClockUsage::of(model, bound)?);
    let mut ceilings = vec![Rational::ZERO; model.clocks.len()];
    for &(clock, _, constant) in usage.invariants.iter().chain(&usage.guards).flatten() {
        ceilings[clock.index()] = constant.max(ceilings[clock.index()]);
    }
    let starts: Vec<_> = stepper.initial().take(WALKS as usize).collect();
    for (seed, start) in (0..WALKS).zip(starts.iter().cycle()) {
        let walker = Walker { model, bound, runs, ceilings: &ceilings, seed };
        match walker.arrives(Walk::from_start(&stepper, start.clone(), bound), budget) {
            Ok(false) | Err(Stop::Declined(_)) => {}
            settled => return settled,
        }
    }
    Ok(false)
}

struct Walker<'a> {
    model: &'a Model,
    bound: Rational,
    runs: Runs,
    /// By clock: the reading past which no guard or invariant can tell one from another.
    ceilings: &'a [Rational],
    seed: u64,
}

impl Walker<'_> {
    /// What it does depends on the state alone, so a state that comes back keeps coming back.
    fn arrives(&self, mut walk: Walk<'_>, budget: &Budget) -> Result<bool, Stop> {
        let mut visits = FxHashMap::default();
        for taken in 0..MOST_STEPS.min(EFFORT / (1 + walk.configuration.0.len())) {
            let stay = walk.stay()?;
            let has_begun = if self.model.semantics == Semantics::Point { taken > 0 } else { !stay.is_empty() };
            let has_lasted = self.runs == Runs::Any || stay.to == Moment::at(self.bound);
            if has_begun && has_lasted && self.model.is_final(&walk.configuration) {
                return Ok(true);
            }
            let mut readings = Vec::new();
            for (clock, ceiling) in self.ceilings.iter().enumerate() {
                readings.push(Some(walk.reading(ClockId::from(clock))?).filter(|reading| reading <= ceiling));
            }
            let state = (walk.configuration.clone(), readings, walk.entered.just_after);
            let dice = FxBuildHasher.hash_one((&state, self.seed)) as usize >> 8;
            if let Some(before) = visits.insert(state, walk.entered.time) {
                let delay =
                    whole_rounds(before, walk.entered.time, self.bound).ok().filter(|_| self.runs == Runs::Full);
                let Some(delay) = delay else { return Ok(false) };
                walk.skip(delay)?;
                visits.clear();
                continue;
            }
            let mut chances = if stay.is_empty() { Vec::new() } else { walk.chances(stay, budget)? };
            if chances.is_empty() {
                return Ok(false);
            }
            let chance = chances.swap_remove(dice % chances.len());
            let is_leisurely = self.runs == Runs::Full && self.seed.is_multiple_of(2);
            let time = if is_leisurely { chance.latest()? } else { chance.earliest()? };
            walk.take(chance, time)?;
        }
        Ok(false)
    }
}

/// The time for as many more rounds as leave room for one before the bound. It fails if a round takes no time.
fn whole_rounds(began: Rational, now: Rational, bound: Rational) -> Result<Rational, ArithmeticError> {
    let period = Arithmetic::Subtract.apply(now, began)?;
    let rounds = Arithmetic::Divide.apply(Arithmetic::Subtract.apply(bound, now)?, period)?.to_integer();
    Arithmetic::Multiply.apply(period, (rounds - 1).max(0).into())
}
