//! Sets of clock values and data values together.

use crate::check::data::{Set, Sets};
use crate::check::zones::dbm::{Dbm, Word};
use crate::check::{Budget, Stop};

/// Every valuation of the zone, with every value of the data. Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region<W> {
    pub zone: Dbm<W>,
    pub data: Set,
}

impl<W: Word> Region<W> {
    pub fn includes(&self, other: &Self, sets: &Sets) -> bool {
        self.zone.includes(&other.zone) && sets.includes(self.data, other.data)
    }

    /// What it has in common with a zone over its first columns, and with a set.
    pub fn intersection(&self, zone: &Dbm<W>, data: Set, sets: &Sets) -> Option<Self> {
        let zone = self.zone.intersection(zone)?;
        Some(Self { zone, data: sets.and(self.data, data) }).filter(|both| !both.data.is_empty())
    }

    /// Adds to `pieces` disjoint regions that make up this one less a hole, on the columns that both have.
    pub fn subtract_into(self, (zone, data): (&Dbm<W>, Set), sets: &Sets, pieces: &mut Vec<Self>) {
        let inside =
            if data == Set::ALL || !self.zone.is_apart_from(zone) { sets.and(self.data, data) } else { Set::NONE };
        if inside.is_empty() {
            return pieces.push(self);
        }
        let outside = sets.minus(self.data, data);
        pieces.extend((!outside.is_empty()).then(|| Self { zone: self.zone.clone(), data: outside }));
        self.zone.subtract(zone, |zone| pieces.push(Self { zone, data: inside }));
    }

    /// The union, if it is itself a region.
    pub fn exact_union(&self, other: &Self, sets: &Sets) -> Option<Self> {
        if self.data == other.data {
            return Some(Self { zone: self.zone.exact_union(&other.zone)?, data: self.data });
        }
        (self.zone == other.zone).then(|| Self { zone: self.zone.clone(), data: sets.or(self.data, other.data) })
    }
}

/// What the `holes` leave of the `regions`. Each hole can multiply their number.
pub fn without<'h, W: Word>(
    mut regions: Vec<Region<W>>,
    holes: impl Iterator<Item = (&'h Dbm<W>, Set)>,
    sets: &Sets,
    budget: &Budget,
) -> Result<Vec<Region<W>>, Stop> {
    for hole in holes {
        for region in std::mem::take(&mut regions) {
            budget.poll()?;
            region.subtract_into(hole, sets, &mut regions);
        }
    }
    Ok(regions)
}
