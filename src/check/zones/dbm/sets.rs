//! Zones as sets: inclusion, intersection, difference and exact union.

use smallvec::SmallVec;

use super::kernels::{find_looser, is_below};
use super::{Dbm, Word};
use crate::check::zones::bound::Bound;

impl<W: Word> Dbm<W> {
    pub fn includes(&self, other: &Self) -> bool {
        is_below(&other.cells, &self.cells)
    }

    /// Whether this zone meets all the bounds of `outer`, a zone over its first columns.
    pub fn is_within(&self, outer: &Self) -> bool {
        find_looser(&self.cells, self.width(), &outer.cells, outer.width(), 0).is_none()
    }

    /// True only if the zones are disjoint on the columns that both have. It may miss that they are.
    pub fn is_apart_from(&self, other: &Self) -> bool {
        self.has_gap_to(other, W::ZERO)
    }

    fn has_gap_to(&self, other: &Self, least_overlap: W) -> bool {
        let shared = self.columns.min(other.columns);
        (0..shared).any(|from| {
            let mut row = self.row(from)[..shared].iter().enumerate();
            row.any(|(to, &bound)| bound != W::NONE && bound.plus(other.row(to)[from]) < least_overlap)
        })
    }

    /// Adds the bounds of `outer`, a zone over the first columns.
    #[must_use]
    pub fn intersect(&mut self, outer: &Self) -> bool {
        let mut row = 0;
        while let Some((from, to)) = find_looser(&self.cells, self.width(), &outer.cells, outer.width(), row) {
            if !self.constrain(from, to, outer.get(from, to)) {
                return false;
            }
            row = from;
        }
        true
    }

    pub fn intersection(&self, outer: &Self) -> Option<Self> {
        let mut both = self.clone();
        both.intersect(outer).then_some(both)
    }

    /// Hands over disjoint zones that make up this one less `hole`, on the columns that both have.
    pub fn subtract(self, hole: &Self, mut take: impl FnMut(Self)) {
        if self.is_apart_from(hole) {
            return take(self);
        }
        let (shared, mut pieces) = (self.columns.min(hole.columns), SmallVec::<[Self; 4]>::new());
        let mut rest = self.clone();
        while let Some((from, to)) = rest.essential_cut(hole, shared) {
            let mut outside = rest.clone();
            if !rest.constrain(from, to, hole.get(from, to)) {
                return take(self);
            }
            if outside.constrain(to, from, hole.get(from, to).complement()) {
                pieces.push(outside);
            }
        }
        pieces.into_iter().for_each(take);
    }

    /// A bound of `hole` that this zone exceeds, if possible one that does not follow from another such bound.
    fn essential_cut(&self, hole: &Self, shared: usize) -> Option<(usize, usize)> {
        let exceeds = |from: usize, to: usize| hole.row(from)[to] < self.row(from)[to];
        let follows = |from: usize, to: usize| {
            (0..shared).filter(|&via| via != from && via != to).any(|via| {
                let (first, second) = (hole.get(from, via), hole.get(via, to));
                // Where two columns keep a fixed distance, each bound would follow from its twin.
                let rigid = |end: usize| hole.get(end, via).plus(hole.get(via, end)) == Bound::ZERO && end < via;
                first.plus(second) <= hole.get(from, to) && !rigid(from) && !rigid(to)
            })
        };
        let cuts =
            || (0..shared).flat_map(|from| (0..shared).map(move |to| (from, to))).filter(|&(f, t)| exceeds(f, t));
        cuts().find(|&(from, to)| !follows(from, to)).or_else(|| cuts().next())
    }

    /// The least zone that includes both.
    pub fn hull(&self, other: &Self) -> Self {
        let mut hull = self.clone();
        for (cell, &theirs) in hull.cells.as_flattened_mut().iter_mut().zip(other.cells.as_flattened()) {
            *cell = theirs.max(*cell);
        }
        hull
    }

    /// The union, if it is itself a zone.
    pub fn exact_union(&self, other: &Self) -> Option<Self> {
        if self.has_gap_to(other, W::of(Bound::below(0))) {
            return None;
        }
        let hull = self.hull(other);
        let mut pairs = (0..self.columns).flat_map(|from| (0..self.columns).map(move |to| (from, to)));
        let is_exact = pairs.all(|(from, to)| {
            self.row(from)[to] == hull.row(from)[to] || {
                let mut beyond = hull.clone();
                !beyond.constrain(to, from, self.get(from, to).complement()) || other.includes(&beyond)
            }
        });
        is_exact.then_some(hull)
    }
}
