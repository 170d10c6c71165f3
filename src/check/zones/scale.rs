//! The unit of time in which every constant of a question is a whole number.

use num_integer::Integer;
use num_rational::Ratio;

use crate::check::{Question, Stop};
use crate::logic::{Formula, Node};
use crate::model::{ClockUsage, Rational};

/// Leaves room in 64 bits for the sums that zones hold.
const MOST_TICKS: i128 = 1 << 52;

#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub unit: Rational,
    /// The bound, in ticks.
    pub horizon: i64,
    /// No clock gets this far before the bound, so comparisons with this or more are constant.
    pub beyond: i64,
}

impl Scale {
    /// The coarsest scale for the models' clocks, the bound, and the formula's intervals.
    pub fn of(question: Question<'_>, usages: &[ClockUsage]) -> Result<Self, Stop> {
        let (bound, times) = (question.bound, interval_ends(question.formula));
        let too_fine =
            || Stop::Declined("the bound is more than 2^52 times the finest step among the constants".into());
        let (mut numerator, mut denominator) = (i128::from(*bound.numer()), i128::from(*bound.denom()));
        for time in usages.iter().filter_map(|usage| usage.unit).chain(times.filter(|time| *time < bound)) {
            numerator = numerator.gcd(&i128::from(*time.numer()));
            denominator = denominator.lcm(&i128::from(*time.denom()));
            i64::try_from(denominator).map_err(|_| too_fine())?;
        }
        let unit = Rational::new(numerator as i64, denominator as i64);
        let head_starts = usages.iter().map(|usage| in_units(usage.largest_set_value, unit));
        let (horizon, head_start) = (in_units(bound, unit), head_starts.max().unwrap_or(0));
        if horizon > MOST_TICKS || head_start > i128::from(u32::MAX) {
            return Err(too_fine());
        }
        Ok(Self { unit, horizon: horizon as i64, beyond: (horizon + head_start) as i64 })
    }

    /// A constant in ticks, or `beyond` if it is larger.
    pub fn ticks(&self, time: Rational) -> i64 {
        if *time.denom() == 1 && (*self.unit.numer(), *self.unit.denom()) == (1, 1) {
            return self.beyond.min(*time.numer());
        }
        in_units(time, self.unit).min(self.beyond.into()) as i64
    }

    pub fn time(&self, ticks: i64) -> Ratio<i128> {
        Ratio::new(i128::from(ticks) * i128::from(*self.unit.numer()), i128::from(*self.unit.denom()))
    }
}

fn in_units(time: Rational, unit: Rational) -> i128 {
    i128::from(*time.numer()) * i128::from(*unit.denom()) / (i128::from(*time.denom()) * i128::from(*unit.numer()))
}

/// The ends of the formula's intervals.
fn interval_ends(formula: &Formula) -> impl Iterator<Item = Rational> {
    let ends = formula.nodes().iter().flat_map(|node| match node {
        Node::Until(interval, ..) | Node::Release(interval, ..) => [Some(interval.low), interval.high],
        _ => [None, None],
    });
    ends.flatten()
}
