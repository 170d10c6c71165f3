//! Zones as difference-bound matrices (Dill, 1989).
//!
//! A `Dbm` is always non-empty and closed: each entry is the tightest bound on its difference. Column 0 is the
//! constant zero. An operation that can empty a zone says whether it did, and the zone must then be dropped.

mod backward;
mod kernels;
mod sets;
mod signature;
#[cfg(test)]
mod tests;

use kernels::LANES;
pub use kernels::{Block, Word, find_above, find_below, is_below};
pub use signature::Signatures;
use smallvec::SmallVec;

use super::bound::{Bound, Limit, Side};
use crate::check::Stop;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dbm<W> {
    columns: usize,
    /// Row by row, each padded with `NONE` to whole blocks.
    cells: Vec<Block<W>>,
}

/// Where a column of a rearranged zone comes from: an old column, plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    pub column: usize,
    pub offset: i64,
}

pub type Arrangement = SmallVec<[Source; 16]>;

/// One operation on a larger zone could take too long to be cancelled.
const MOST_COLUMNS: usize = 500;

pub fn checked_columns(columns: usize) -> Result<usize, Stop> {
    let too_many = || Stop::Declined(format!("it holds at most {MOST_COLUMNS} clocks in a zone"));
    (columns <= MOST_COLUMNS).then_some(columns).ok_or_else(too_many)
}

impl Source {
    pub fn column(column: usize) -> Self {
        Self { column, offset: 0 }
    }
}

impl<W: Word> Dbm<W> {
    /// The zone in which every clock is zero.
    pub fn origin(columns: usize) -> Self {
        Self { columns: 1, cells: vec![[W::ZERO; LANES]] }.arranged(&vec![Source::column(0); columns])
    }

    /// Adds its entries without their padding, for keeping.
    pub fn pack_into(&self, cells: &mut Vec<W>) {
        (0..self.columns).for_each(|row| cells.extend_from_slice(self.row(row)));
    }

    pub fn unpacked(cells: &[W], columns: usize) -> Self {
        let mut zone = Self::unbounded(columns);
        cells.chunks_exact(zone.columns).enumerate().for_each(|(row, line)| zone.row_mut(row).copy_from_slice(line));
        zone
    }

    /// Not yet closed.
    fn unbounded(columns: usize) -> Self {
        Self { columns, cells: vec![[W::NONE; LANES]; columns * columns.div_ceil(LANES)] }
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    fn width(&self) -> usize {
        self.columns.div_ceil(LANES)
    }

    fn row(&self, row: usize) -> &[W] {
        &self.cells[row * self.width()..].as_flattened()[..self.columns]
    }

    fn row_mut(&mut self, row: usize) -> &mut [W] {
        let start = row * self.width();
        &mut self.cells[start..].as_flattened_mut()[..self.columns]
    }

    /// The bound on `from - to`.
    pub fn get(&self, from: usize, to: usize) -> Bound {
        self.row(from)[to].bound()
    }

    #[must_use]
    pub fn constrain(&mut self, from: usize, to: usize, bound: Bound) -> bool {
        if bound >= self.get(from, to) {
            return true;
        }
        let possible = bound.meets(self.get(to, from));
        if possible {
            let width = self.width();
            kernels::tighten(&mut self.cells, width, from, to, W::of(bound));
        }
        possible
    }

    #[must_use]
    pub fn limit(&mut self, limit: Limit) -> bool {
        match limit.side {
            Side::Upper(bound) => self.constrain(limit.clock as usize, 0, bound),
            Side::Lower(bound) => self.constrain(0, limit.clock as usize, bound),
        }
    }

    /// Whether some valuation meets the limit.
    pub fn allows(&self, limit: Limit) -> bool {
        match limit.side {
            Side::Upper(bound) => bound.meets(self.get(0, limit.clock as usize)),
            Side::Lower(bound) => bound.meets(self.get(limit.clock as usize, 0)),
        }
    }

    /// Whether every valuation meets the limit.
    pub fn implies(&self, limit: Limit) -> bool {
        !self.allows(Limit { side: !limit.side, ..limit })
    }

    /// Lets time pass, by more than nothing if `strictly`, while each column stays under its ceiling.
    #[must_use]
    pub fn elapse(&mut self, strictly: bool, ceilings: &[(usize, Bound)]) -> bool {
        for column in 1..self.columns {
            self.row_mut(column)[0] = W::NONE;
            if strictly && self.row(0)[column] != W::NONE {
                self.row_mut(0)[column] = W::of(self.get(0, column).open());
            }
        }
        let possible = ceilings.iter().all(|&(column, bound)| bound.meets(self.get(0, column)));
        if possible && !ceilings.is_empty() {
            let ceilings: SmallVec<[_; 16]> = ceilings.iter().map(|&(column, bound)| (column, W::of(bound))).collect();
            let width = self.width();
            kernels::cap(&mut self.cells, width, &ceilings);
        }
        possible
    }

    /// Resets, copies, drops and reorders clocks in one pass. The first source must be column 0.
    pub fn arranged(&self, sources: &[Source]) -> Self {
        let columns = sources.len();
        let mut result = Self::unbounded(columns);
        for (row, from) in sources.iter().enumerate() {
            let old = self.row(from.column);
            for (cell, to) in result.row_mut(row).iter_mut().zip(sources) {
                *cell = old[to.column];
            }
        }
        for (column, source) in sources.iter().enumerate().filter(|(_, source)| source.offset != 0) {
            let (ahead, behind) = (W::of(Bound::at_most(source.offset)), W::of(Bound::at_most(-source.offset)));
            for other in (0..columns).filter(|&other| other != column) {
                result.row_mut(column)[other] = ahead.plus(result.row(column)[other]);
                result.row_mut(other)[column] = behind.plus(result.row(other)[column]);
            }
        }
        result
    }

    /// The zone of the first `columns` columns.
    pub fn prefix(&self, columns: usize) -> Self {
        self.arranged(&(0..columns).map(Source::column).collect::<Arrangement>())
    }

    /// Forgets everything about a column, even that it is not negative.
    pub fn free(&mut self, column: usize) {
        for other in (0..self.columns).filter(|&other| other != column) {
            self.row_mut(column)[other] = W::NONE;
            self.row_mut(other)[column] = W::NONE;
        }
    }

    /// Whether the entries leave room for another step of a search, which adds a few constants at most.
    pub fn is_in_range(&self) -> bool {
        let (least, most) = (Bound::below(-32 * W::LARGEST_CONSTANT), Bound::below(32 * W::LARGEST_CONSTANT));
        let (least, most) = (W::of(least), W::of(most));
        self.cells
            .as_flattened()
            .iter()
            .fold(true, |all, &cell| all & (cell >= least) & (cell <= most || cell == W::NONE))
    }
}
