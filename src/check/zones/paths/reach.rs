//! Which clocks can still be read in each location, and with what constants (Behrmann et al., 2003).

use smallvec::SmallVec;

use crate::check::zones::bound::Reach;
use crate::check::zones::conjunction::sides;
use crate::check::zones::scale::Scale;
use crate::check::{Budget, Stop};
use crate::model::{ClockId, ClockUsage, EdgeId, LocationId, Model};

/// A clock that may be read before it is next set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LiveClock {
    pub clock: u32,
    pub reach: Reach,
}

/// Sorted by clock.
pub type LiveClocks = SmallVec<[LiveClock; 2]>;

pub struct Reaches {
    by_location: Vec<LiveClocks>,
    /// A usual size for the model's constants: the median over the clocks of each one's largest. At least 1.
    pub typical_constant: i64,
}

impl Reaches {
    pub fn of(model: &Model, usage: &ClockUsage, scale: &Scale, budget: &Budget) -> Result<Self, Stop> {
        let in_invariants = usage.invariants.iter().enumerate().map(|(location, reads)| (location.into(), reads));
        let in_guards = model.edges.iter().map(|edge| edge.source).zip(&usage.guards);
        let mut reads: Vec<(LocationId, LiveClock)> = Vec::new();
        for (location, list) in in_invariants.chain(in_guards) {
            for &(clock, comparison, largest) in list {
                let sides = sides(comparison, scale.ticks(largest));
                reads.extend(sides.map(|side| (location, LiveClock { clock: clock.0, reach: Reach::of(side) })));
            }
        }
        // With the largest constants first, each side of a clock is raised once in each location.
        reads.sort_unstable_by_key(|(_, read)| std::cmp::Reverse(read.reach.largest()));

        let mut incoming = vec![SmallVec::<[EdgeId; 4]>::new(); model.locations.len()];
        for (index, edge) in model.edges.iter().enumerate() {
            incoming[edge.target.index()].push(index.into());
        }
        let mut by_location = vec![LiveClocks::new(); model.locations.len()];
        let mut pending = Vec::new();
        for (location, read) in reads {
            pending.push(location);
            while let Some(location) = pending.pop() {
                budget.poll()?;
                if raise(&mut by_location[location.index()], read) {
                    let keeps = |edge: &&EdgeId| !usage.surely_set[edge.index()].contains(&ClockId(read.clock));
                    let edges = incoming[location.index()].iter().filter(keeps);
                    pending.extend(edges.map(|edge| model.edges[edge.index()].source));
                }
            }
        }
        let mut largest = vec![0; model.clocks.len()];
        for live in by_location.iter().flatten() {
            largest[live.clock as usize] = live.reach.largest().max(largest[live.clock as usize]);
        }
        largest.retain(|&ticks| ticks > 0);
        largest.sort_unstable();
        Ok(Self { by_location, typical_constant: *largest.get(largest.len().saturating_sub(1) / 2).unwrap_or(&1) })
    }

    pub fn at(&self, location: LocationId) -> &[LiveClock] {
        &self.by_location[location.index()]
    }

    /// What any of these locations can read.
    pub fn in_any_of(&self, locations: impl Iterator<Item = LocationId>) -> SmallVec<[LiveClock; 16]> {
        let mut live = SmallVec::new();
        for &read in locations.flat_map(|location| &self.by_location[location.index()]) {
            raise(&mut live, read);
        }
        live
    }
}

/// Whether the list changed.
fn raise<const N: usize>(live: &mut SmallVec<[LiveClock; N]>, read: LiveClock) -> bool
where
    [LiveClock; N]: smallvec::Array<Item = LiveClock>,
{
    let place = live.iter().rposition(|known| known.clock <= read.clock);
    match place {
        Some(place) if live[place].clock == read.clock => {
            let joined = live[place].reach.join(read.reach);
            std::mem::replace(&mut live[place].reach, joined) != joined
        }
        _ => {
            live.insert(place.map_or(0, |place| place + 1), read);
            true
        }
    }
}
