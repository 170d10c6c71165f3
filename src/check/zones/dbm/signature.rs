//! Turns the simulation test between zones into one flat comparison.
//!
//! Herbreteau, Srivathsan and Walukiewicz ("Better abstractions for timed automata", 2012) show that a zone `Z'`
//! fails to simulate `Z`, given lower and upper constants, exactly when one entry of `Z'` lies under a threshold that
//! depends on `Z` alone. We call these thresholds the signature of `Z`. They never exceed its own entries, and `Z'`
//! simulates `Z` exactly when no threshold of `Z` exceeds that of `Z'`. Zones are thus never widened, and stay exact.

use smallvec::SmallVec;

use super::kernels::{find_above, find_below};
use super::{Block, Dbm, LANES, Word};
use crate::check::zones::bound::{Bound, Reach};

impl<W: Word> Dbm<W> {
    /// Adds valuations that differ in one column only, and that the zone simulates. The column must not be past `reach`.
    pub fn add_simulated(&mut self, column: usize, reach: Reach) {
        let floor = self.get(0, column);
        let is_possible = if floor <= Bound::below(-reach.upper) {
            // No upper bound can be met any more, so less is worse.
            (0..self.columns).filter(|&row| row != column).for_each(|row| self.row_mut(row)[column] = self.row(row)[0]);
            self.constrain(0, column, Bound::below(-reach.upper))
        } else if floor <= Bound::below(-reach.lower) {
            self.row_mut(column).fill(W::NONE);
            self.row_mut(column)[column] = W::ZERO;
            self.constrain(column, 0, Bound::at_most(reach.upper))
        } else {
            true
        };
        assert!(is_possible, "the zone only grows");
    }

    /// Replaces `signature`, whose length depends on `reaches` alone. Column 0 must reach 0 both ways.
    ///
    /// Returns whether the zone simulates every zone.
    pub fn write_signature(&self, reaches: &[Reach], signature: &mut Vec<Block<W>>) -> bool {
        let (mut floors, mut rows, mut is_greatest) = (SmallVec::<[(usize, W); 24]>::new(), 0, true);
        for (column, (reach, &floor)) in reaches.iter().zip(self.row(0)).enumerate() {
            rows += usize::from(reach.lower != Reach::NEVER);
            if reach.upper != Reach::NEVER {
                // Once a clock is past its upper constant, how far past makes no difference.
                let is_past = floor.bound() < Bound::at_most(-reach.upper);
                floors.push((column, if is_past { W::LEAST } else { W::of(Bound(floor.bound().0 + 1).open()) }));
                is_greatest &= floor == W::ZERO;
            }
        }
        signature.clear();
        signature.resize((rows * floors.len()).div_ceil(LANES), [W::LEAST; LANES]);
        let rows = reaches.iter().enumerate().filter(|(_, reach)| reach.lower != Reach::NEVER);
        for ((row, reach), thresholds) in rows.zip(signature.as_flattened_mut().chunks_exact_mut(floors.len())) {
            let (bounds, slack) = (self.row(row), W::of(Bound::at_most(reach.lower)));
            for (threshold, &(column, floor)) in thresholds.iter_mut().zip(&floors) {
                if floor != W::LEAST && column != row {
                    *threshold = bounds[column].min(slack.plus(floor));
                    is_greatest &= *threshold == slack.plus(floor);
                }
            }
        }
        is_greatest
    }
}

/// Signatures of one length, none of them below another, each with a number.
pub struct Signatures<W> {
    blocks: Vec<Block<W>>,
    ids: SmallVec<[u32; 2]>,
}

impl<W> Default for Signatures<W> {
    fn default() -> Self {
        Self { blocks: Vec::new(), ids: SmallVec::new() }
    }
}

impl<W: Word> Signatures<W> {
    pub fn cover(&self, signature: &[Block<W>]) -> bool {
        find_above(signature, &self.blocks).is_some()
    }

    /// Removes the signatures below this one, and adds their numbers to `covered`.
    pub fn remove_below(&mut self, signature: &[Block<W>], covered: &mut Vec<u32>) {
        let length = signature.len();
        let mut end = self.blocks.len();
        while let Some(place) = find_below(signature, &self.blocks[..end]) {
            covered.push(self.ids.swap_remove(place));
            let last = self.ids.len() * length;
            self.blocks.copy_within(last.., place * length);
            self.blocks.truncate(last);
            end = place * length;
        }
    }

    pub fn push(&mut self, signature: &[Block<W>], id: u32) {
        if self.blocks.is_empty() {
            self.blocks.reserve_exact(signature.len());
        }
        self.blocks.extend_from_slice(signature);
        self.ids.push(id);
    }
}
