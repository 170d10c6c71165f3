//! The model that some of the paths follow, with like processes sorted.

use smallvec::SmallVec;

use super::{LiveClock, Reaches};
use crate::check::symmetry::{Reduction, Swaps};
use crate::check::zones::scale::Scale;
use crate::check::{Budget, Stop};
use crate::model::{ClockId, ClockUsage, Model, Move, Rational, Stepper};

/// Live clocks that had other names before like processes were sorted, with those names.
pub type Renaming = SmallVec<[(u32, u32); 16]>;

pub struct Side<'a> {
    pub stepper: Stepper<'a>,
    pub reaches: Reaches,
    pub reduction: Reduction,
}

impl<'a> Side<'a> {
    pub fn new(
        (model, usage): (&'a Model, &ClockUsage),
        reduction: Reduction,
        scale: &Scale,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(Self { stepper: Stepper::new(model), reaches: Reaches::of(model, usage, scale, budget)?, reduction })
    }

    /// For a move that has been sorted by the `swaps`, between places with these live clocks.
    pub fn renaming(&self, [before, after]: [&[LiveClock]; 2], step: &mut Move, swaps: &Swaps) -> Renaming {
        let mut renaming = Renaming::new();
        for live in after.iter().filter(|_| !swaps.is_empty()) {
            let (clock, origin) = (ClockId(live.clock), self.reduction.origin(ClockId(live.clock), swaps));
            if step.resets.iter().any(|(reset, _)| *reset == clock) {
                continue;
            }
            // Liveness is estimated, and not always alike for like processes. A clock that was dead may be anything.
            match before.iter().any(|old| old.clock == origin.0) {
                true => renaming.extend((origin != clock).then_some((clock.0, origin.0))),
                false => step.resets.push((clock, Rational::ZERO)),
            }
        }
        renaming
    }
}
