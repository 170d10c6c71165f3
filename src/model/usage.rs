//! What a model may do with its clocks, whatever the execution.

use super::ranges::{Ranges, Values};
use super::resets::SureResets;
use super::{Arithmetic, ClockId, Comparison, Condition, EdgeId, Incomputable, Model, Rational, Synchronisation};

/// A clock that may be compared, how, and with at most what: a multiple of the unit that is never negative.
pub type ClockRead = (ClockId, Comparison, Rational);

/// Every list of reads may say too much, and every list of clocks that are set too little.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClockUsage {
    /// By location.
    pub invariants: Vec<Vec<ClockRead>>,
    /// By edge. A guard that receives a broadcast is also read negated, and has both comparisons.
    pub guards: Vec<Vec<ClockRead>>,
    /// By edge: the clocks that are set whenever it is taken, sorted.
    pub surely_set: Vec<Vec<ClockId>>,
    /// No clock is set to more than this.
    pub largest_set_value: Rational,
    /// Every bound that is listed, and every value that a clock is set to, is a whole multiple of this. `None` if they are all 0.
    pub unit: Option<Rational>,
}

impl ClockUsage {
    pub fn sets(&self, edge: EdgeId, clock: ClockId) -> bool {
        self.surely_set[edge.index()].contains(&clock)
    }

    /// Whether no clock is ever set to anything but 0.
    pub fn only_resets(&self) -> bool {
        self.largest_set_value == Rational::ZERO
    }

    /// Leaves out the comparisons that no clock gets far enough to change before the `horizon`.
    pub fn of(model: &Model, horizon: Rational) -> Result<Self, Incomputable> {
        let mut ranges = Ranges::of(model);
        let mut everything = ranges.clock_values();
        let largest_set_value = everything.largest();
        let out_of_reach = Arithmetic::Add.apply(horizon, largest_set_value).ok();
        let mut reads_of = |condition: &Condition, negated_too: bool| {
            let mut reads = Vec::new();
            ranges.each_clock_bound(condition, &mut |clock, comparison, bound: Values| {
                if out_of_reach.is_some_and(|least| bound.low >= least) {
                    return;
                }
                everything = everything.join(bound);
                let largest = bound.largest();
                reads.push((clock, comparison, largest));
                reads.extend(negated_too.then_some((clock, comparison.opposite(), largest)));
            });
            reads.sort_by_key(|&(clock, comparison, largest)| (clock, comparison, std::cmp::Reverse(largest)));
            reads.dedup_by_key(|&mut (clock, comparison, _)| (clock, comparison));
            reads
        };
        let hears_broadcast =
            |sync: &_| matches!(sync, Synchronisation::Channel(usage) if usage.broadcast && !usage.sends);
        let invariants = model.locations.iter().map(|location| reads_of(&location.invariant, false)).collect();
        let guards = model.edges.iter().map(|edge| reads_of(&edge.guard, hears_broadcast(&edge.sync))).collect();
        let unit = everything.unit.ok_or_else(|| {
            Incomputable("the bounds on the model's clocks have no common unit that is large enough to hold".into())
        })?;
        let resets = SureResets::new(model);
        let surely_set = model.edges.iter().map(|edge| resets.of_edge(edge)).collect();
        Ok(Self { invariants, guards, surely_set, largest_set_value, unit: (unit != Rational::ZERO).then_some(unit) })
    }
}
