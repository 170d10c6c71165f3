//! The inner loops over matrices, in blocks that fill a vector register.
//!
//! Each is compiled twice on x86-64, and AVX2 is chosen at run time.

use std::fmt::Debug;

use crate::check::zones::bound::Bound;

pub const LANES: usize = 8;
pub type Block<W> = [W; LANES];

/// A [`Bound`] in as few bits as the constants allow.
pub trait Word: Copy + Ord + Debug + Send + Sync + 'static {
    const NONE: Self;
    const ZERO: Self;
    /// Below every bound.
    const LEAST: Self;
    /// The largest constant that a search may start with.
    const LARGEST_CONSTANT: i64;

    fn of(bound: Bound) -> Self;
    fn bound(self) -> Bound;
    /// The bound on a sum. `self` must not be `NONE`.
    fn plus(self, other: Self) -> Self;
}

macro_rules! word {
    ($type:ty) => {
        impl Word for $type {
            const NONE: Self = Self::MAX - 1;
            const ZERO: Self = 1;
            const LEAST: Self = Self::MIN;
            const LARGEST_CONSTANT: i64 = 1 << (Self::BITS - 10);

            #[inline(always)]
            fn of(bound: Bound) -> Self {
                if bound == Bound::NONE { Self::NONE } else { Self::try_from(bound.0).expect("bounds stay in range") }
            }

            #[inline(always)]
            fn bound(self) -> Bound {
                if self == Self::NONE { Bound::NONE } else { Bound(self.into()) }
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                // Only the sum with `NONE` can wrap, and it is not used: see `Dbm::is_in_range`.
                let sum = self.wrapping_add(other).wrapping_sub((self | other) & 1);
                if other == Self::NONE { Self::NONE } else { sum }
            }
        }
    };
}
word!(i32);
word!(i64);

macro_rules! vectorised {
    ($(#[$doc:meta])* pub fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        #[inline]
        pub fn $name<W: Word>($($argument: $type),*) $(-> $result)? {
            #[inline(always)]
            fn portable<W: Word>($($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn avx2<W: Word>($($argument: $type),*) $(-> $result)? {
                    portable($($argument),*)
                }
                // SAFETY: the processor has just been found to support AVX2.
                return unsafe { avx2($($argument),*) };
            }
            portable($($argument),*)
        }
    };
}

/// Row `row` becomes the tighter of itself and `through` plus row `via`.
#[inline(always)]
fn relax<W: Word>(cells: &mut [Block<W>], width: usize, row: usize, through: W, via: usize) {
    for block in 0..width {
        let onward = cells[via * width + block];
        let direct = &mut cells[row * width + block];
        let old = *direct;
        *direct = std::array::from_fn(|lane| old[lane].min(through.plus(onward[lane])));
    }
}

vectorised! {
    /// Adds `bound` on `from - to` to a closed matrix, which must stay non-empty. Rows are `width` blocks wide.
    pub fn tighten(cells: &mut [Block<W>], width: usize, from: usize, to: usize, bound: W) {
        for row in 0..cells.len() / width {
            let line = cells[row * width..][..width].as_flattened();
            let through = bound.plus(line[from]);
            if through < line[to] {
                relax(cells, width, row, through, to);
            }
        }
    }
}

vectorised! {
    /// Adds upper bounds on several columns at once to a closed matrix, which must stay non-empty.
    pub fn cap(cells: &mut [Block<W>], width: usize, ceilings: &[(usize, W)]) {
        for row in 1..cells.len() / width {
            let line = cells[row * width..][..width].as_flattened();
            let through = ceilings.iter().fold(W::NONE, |least, &(column, bound)| least.min(bound.plus(line[column])));
            if through < line[0] {
                relax(cells, width, row, through, 0);
            }
        }
    }
}

vectorised! {
    /// Whether no entry of `smaller` exceeds its counterpart.
    pub fn is_below(smaller: &[Block<W>], larger: &[Block<W>]) -> bool {
        smaller.iter().zip(larger).all(|(small, large)| !any_lane_exceeds(small, large))
    }
}

vectorised! {
    /// The place of the last of the equally long `lists` that `smaller` is below.
    pub fn find_above(smaller: &[Block<W>], lists: &[Block<W>]) -> Option<usize> {
        let is_above = |list: &[Block<W>]| smaller.iter().zip(list).all(|(small, large)| !any_lane_exceeds(small, large));
        lists.chunks_exact(smaller.len()).rposition(is_above)
    }
}

vectorised! {
    /// The place of the last of the equally long `lists` that is below `larger`.
    pub fn find_below(larger: &[Block<W>], lists: &[Block<W>]) -> Option<usize> {
        let is_below = |list: &[Block<W>]| list.iter().zip(larger).all(|(small, large)| !any_lane_exceeds(small, large));
        lists.chunks_exact(larger.len()).rposition(is_below)
    }
}

vectorised! {
    /// The first entry, from `first_row` on, that exceeds its counterpart in `outer`, a matrix over the first columns.
    pub fn find_looser(
        cells: &[Block<W>],
        width: usize,
        outer: &[Block<W>],
        outer_width: usize,
        first_row: usize
    ) -> Option<(usize, usize)> {
        for (row, limits) in outer.chunks_exact(outer_width).enumerate().skip(first_row) {
            for (block, (own, limits)) in cells[row * width..].iter().zip(limits).enumerate() {
                if any_lane_exceeds(own, limits) {
                    return (0..LANES).find(|&lane| own[lane] > limits[lane]).map(|lane| (row, block * LANES + lane));
                }
            }
        }
        None
    }
}

#[inline(always)]
fn any_lane_exceeds<W: Word>(left: &Block<W>, right: &Block<W>) -> bool {
    (0..LANES).fold(false, |found, lane| found | (left[lane] > right[lane]))
}
