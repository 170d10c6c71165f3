//! Finds single values in sets. A point has one truth for each level.

use rustc_hash::FxHashMap;

use super::{Bits, Rank, Set, Sets};
use crate::check::data::diagrams::{Bdd, Level};

/// What it costs to set a level, if it may be set.
type Price<'a> = &'a dyn Fn(Level) -> Option<u64>;

type PricedBranch = (u64, (Bdd, Set));

impl Sets {
    pub fn contains(&self, mut set: Set, point: &[bool]) -> bool {
        while let Some(layer) = self.layer(set) {
            let taken = layer.branches.iter().find(|&&(diagram, _)| self.diagrams().holds_at(diagram, point));
            set = taken.map_or(Set::NONE, |&(_, rest)| rest);
        }
        set == Set::ALL
    }

    /// Gives `bits` the cheapest values that put the point in the set. It must be in the set that forgets them.
    #[must_use]
    pub fn recall(&self, mut set: Set, bits: Bits, point: &mut [bool], price: impl Fn(Level) -> u64) -> bool {
        let known = self.bits.borrow();
        let (levels, cubes) = known.get_index(bits.index()).expect("ids come from this table");
        levels.iter().for_each(|&level| point[level as usize] = false);
        let price = |level| levels.binary_search(&level).is_ok().then(|| price(level));
        let mut cheapest = FxHashMap::default();
        while let Some(layer) = self.layer(set).filter(|layer| layer.first <= cubes.last) {
            let branch = match layer.branches[..] {
                [only] => Some(only),
                _ => self.cheapest(set, (point, &price, cubes.last), &mut cheapest).map(|(_, branch)| branch),
            };
            let Some((diagram, rest)) = branch else { return false };
            if layer.last >= cubes.first && !self.diagrams().satisfy(diagram, point, &price) {
                return false;
            }
            set = rest;
        }
        !set.is_empty()
    }

    /// What it costs to get into a set by setting levels up to a rank, and by which branch.
    fn cheapest(
        &self,
        set: Set,
        terms @ (point, price, last): (&[bool], Price<'_>, Rank),
        known: &mut FxHashMap<Set, Option<PricedBranch>>,
    ) -> Option<PricedBranch> {
        if let Some(&known) = known.get(&set) {
            return known;
        }
        let found = match self.layer(set).filter(|layer| layer.first <= last) {
            None => self.contains(set, point).then_some((0, (Bdd::TRUE, set))),
            Some(layer) => {
                let cost = |(diagram, rest)| {
                    let own = self.diagrams().cost(diagram, point, price)?;
                    Some((own.saturating_add(self.cheapest(rest, terms, known)?.0), (diagram, rest)))
                };
                layer.branches.into_iter().filter_map(cost).min()
            }
        };
        *known.entry(set).or_insert(found)
    }
}
