//! Sets of times in dense time, as sorted lists of stretches.

use crate::check::Stop;
use crate::logic::Interval;
use crate::model::{Arithmetic, Rational};

/// A time, or the times just after it. As the end of a stretch, it is the first moment that is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Moment {
    pub time: Rational,
    pub just_after: bool,
}

/// The moments from `from` up to but not including `to`. So `(1,2]` runs from just after 1 to just after 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stretch {
    pub from: Moment,
    pub to: Moment,
}

/// Stretches that are sorted, not empty, and do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Times(Vec<Stretch>);

impl Moment {
    pub const ZERO: Self = Self::at(Rational::ZERO);

    pub const fn at(time: Rational) -> Self {
        Self { time, just_after: false }
    }

    pub const fn after(time: Rational) -> Self {
        Self { time, just_after: true }
    }
}

impl Stretch {
    pub fn instant(time: Rational) -> Self {
        Self { from: Moment::at(time), to: Moment::after(time) }
    }

    pub fn is_empty(self) -> bool {
        self.from >= self.to
    }

    pub fn is_instant(self) -> bool {
        self == Self::instant(self.from.time)
    }

    pub fn contains(self, moment: Moment) -> bool {
        self.from <= moment && moment < self.to
    }

    pub fn meet(self, other: Self) -> Self {
        Self { from: self.from.max(other.from), to: self.to.min(other.to) }
    }

    /// The times that lie strictly ahead of `now` by a delay in `interval`, up to `end`.
    pub fn ahead(now: Moment, interval: &Interval, end: Moment) -> Result<Self, Stop> {
        let from = Moment { time: add(now.time, interval.low)?, just_after: now.just_after || !reaches_low(interval) };
        let to = match interval.high {
            Some(high) => Moment { time: add(now.time, high)?, just_after: now.just_after || interval.high_closed },
            None => end,
        };
        Ok(Self { from, to: to.min(end) })
    }

    /// The times from which some time of this stretch lies strictly ahead by a delay in `interval`.
    fn behind(self, interval: &Interval) -> Result<Self, Stop> {
        let to = Moment {
            time: subtract(self.to.time, interval.low)?,
            just_after: self.to.just_after && reaches_low(interval),
        };
        let from = match interval.high {
            Some(high) => Moment {
                time: subtract(self.from.time, high)?,
                just_after: self.from.just_after || !interval.high_closed,
            },
            None => Moment::ZERO,
        };
        Ok(Self { from, to })
    }
}

/// Operators look strictly ahead, so a delay of 0 never counts.
fn reaches_low(interval: &Interval) -> bool {
    interval.low_closed && interval.low > Rational::ZERO
}

impl FromIterator<Stretch> for Times {
    fn from_iter<I: IntoIterator<Item = Stretch>>(stretches: I) -> Self {
        let mut sorted: Vec<Stretch> = stretches.into_iter().filter(|stretch| !stretch.is_empty()).collect();
        sorted.sort();
        sorted.dedup_by(|next, kept| {
            let touches = next.from <= kept.to;
            if touches {
                kept.to = kept.to.max(next.to);
            }
            touches
        });
        Self(sorted)
    }
}

impl From<Stretch> for Times {
    fn from(stretch: Stretch) -> Self {
        Self::from_iter([stretch])
    }
}

impl Times {
    pub fn union<'t>(sets: impl IntoIterator<Item = &'t Times>) -> Self {
        sets.into_iter().flat_map(|set| set.0.iter().copied()).collect()
    }

    pub fn intersection<'t>(sets: impl IntoIterator<Item = &'t Times>, universe: Stretch) -> Self {
        sets.into_iter().flat_map(|set| set.complement(universe).0).collect::<Self>().complement(universe)
    }

    pub fn stretches(&self) -> usize {
        self.0.len()
    }

    pub fn complement(&self, universe: Stretch) -> Self {
        let starts = std::iter::once(universe.from).chain(self.0.iter().map(|stretch| stretch.to));
        let ends = self.0.iter().map(|stretch| stretch.from).chain([universe.to]);
        starts.zip(ends).map(|(from, to)| Stretch { from, to }.meet(universe)).collect()
    }

    pub fn contains(&self, moment: Moment) -> bool {
        self.first_from(moment) == Some(moment)
    }

    pub fn covers(&self, stretch: Stretch) -> bool {
        stretch.is_empty() || self.within(stretch).next() == Some(stretch)
    }

    pub fn first_from(&self, moment: Moment) -> Option<Moment> {
        self.0.get(self.0.partition_point(|stretch| stretch.to <= moment)).map(|stretch| stretch.from.max(moment))
    }

    /// The parts of this set that lie in `limits`.
    pub fn within(&self, limits: Stretch) -> impl Iterator<Item = Stretch> {
        let first = self.0.partition_point(|stretch| stretch.to <= limits.from);
        self.0[first..].iter().map(move |stretch| stretch.meet(limits)).take_while(|part| !part.is_empty())
    }

    /// The times before `end` that lie ahead of one in this set by a delay in `interval`.
    pub fn ahead(&self, interval: &Interval, end: Moment) -> Result<Self, Stop> {
        let reach = |stretch: &Stretch| {
            let of_the_last = Stretch::ahead(Moment::at(stretch.to.time), interval, end)?.to;
            let to = Moment { just_after: of_the_last.just_after && stretch.to.just_after, ..of_the_last };
            Ok(Stretch { to, ..Stretch::ahead(stretch.from, interval, end)? })
        };
        self.0.iter().map(reach).collect()
    }

    /// The times t with a later time u in `goal`, such that u - t is in `interval` and this set covers (t,u).
    pub fn until(&self, interval: &Interval, goal: &Times) -> Result<Self, Stop> {
        let mut found = Vec::new();
        for run in self.0.iter().filter(|_| interval.high != Some(Rational::ZERO)) {
            let (start, stop) = (run.from.time, run.to.time);
            let origins = Stretch { from: Moment::at(start), to: Moment::at(stop) };
            for target in goal.within(Stretch { from: Moment::after(start), to: Moment::after(stop) }) {
                found.push(target.behind(interval)?.meet(origins));
            }
        }
        Ok(found.into_iter().collect())
    }
}

pub(super) fn add(left: Rational, right: Rational) -> Result<Rational, Stop> {
    Arithmetic::Add.apply(left, right).map_err(|_| too_fine())
}

pub(super) fn subtract(left: Rational, right: Rational) -> Result<Rational, Stop> {
    Arithmetic::Subtract.apply(left, right).map_err(|_| too_fine())
}

fn too_fine() -> Stop {
    Stop::Declined("the times in the evidence are too large or too fine to confirm exactly".into())
}
