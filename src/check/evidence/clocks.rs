//! Exact clock values, and the times at which they satisfy a condition.

use super::times::{Times, add, subtract};
use super::{Moment, Stretch};
use crate::check::Stop;
use crate::model::{ClockCondition, ClockId, Comparison, Model, Rational};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Clocks {
    /// For each clock, the time at which it would have read 0.
    origins: Vec<Rational>,
}

impl Clocks {
    pub fn at_zero(model: &Model) -> Self {
        Self { origins: vec![Rational::ZERO; model.clocks.len()] }
    }

    pub fn set(&mut self, values: &[(ClockId, Rational)], time: Rational) -> Result<(), Stop> {
        for &(clock, value) in values {
            self.origins[clock.index()] = subtract(time, value)?;
        }
        Ok(())
    }

    /// Makes each read at a time `delay` later what it read before.
    pub fn postpone(&mut self, delay: Rational) -> Result<(), Stop> {
        for origin in &mut self.origins {
            *origin = add(*origin, delay)?;
        }
        Ok(())
    }

    pub fn reading(&self, clock: ClockId, time: Rational) -> Result<Rational, Stop> {
        subtract(time, self.origins[clock.index()])
    }

    pub fn satisfies(&self, condition: &ClockCondition, moment: Moment) -> Result<bool, Stop> {
        let around = Stretch { from: Moment::at(moment.time), to: Moment::at(add(moment.time, Rational::ONE)?) };
        Ok(self.times_when(condition, around)?.contains(moment))
    }

    /// Exact within `stay`, and arbitrary outside it.
    pub fn times_when(&self, condition: &ClockCondition, stay: Stretch) -> Result<Times, Stop> {
        let each = |parts: &[ClockCondition]| -> Result<Vec<Times>, Stop> {
            parts.iter().map(|part| self.times_when(part, stay)).collect()
        };
        Ok(match condition {
            ClockCondition::Constant(true) => stay.into(),
            ClockCondition::Constant(false) => Times::default(),
            ClockCondition::All(parts) => Times::intersection(&each(parts)?, stay),
            ClockCondition::Any(parts) => Times::union(&each(parts)?),
            ClockCondition::Bound(clock, comparison, bound) => {
                let equal = Stretch::instant(add(self.origins[clock.index()], *bound)?);
                match comparison {
                    Comparison::Less => Stretch { to: equal.from, ..stay }.into(),
                    Comparison::LessOrEqual => Stretch { to: equal.to, ..stay }.into(),
                    Comparison::Equal => equal.into(),
                    Comparison::NotEqual => Times::from(equal).complement(stay),
                    Comparison::GreaterOrEqual => Stretch { from: equal.from, ..stay }.into(),
                    Comparison::Greater => Stretch { from: equal.to, ..stay }.into(),
                }
            }
        })
    }
}
