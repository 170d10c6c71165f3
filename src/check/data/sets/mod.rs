//! Sets of data values, each cut into layers of diagrams that share no variable.
//!
//! Variables have a *rank*: when the model first gets to them. A layer covers a range of ranks, and sorts their values
//! by which set of the later ranks goes with them. A step of the model touches the first layer only. What a formula
//! says of the elements still to come, such as that they agree on two paths, stays in the later layers, which all
//! sets that follow share. So a step costs the same however long an array is.

mod operations;
mod points;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use indexmap::{IndexMap, IndexSet};
use operations::Question;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::diagrams::{Bdd, Diagrams, Level};
use crate::model::index_type;

index_type!(
    /// Equal sets may have different numbers, except for the empty one and the full one.
    Set
);
index_type!(
    /// Some levels, ready to be quantified.
    Bits
);

pub type Rank = u32;

impl Set {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(1);

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }
}

impl Default for Set {
    fn default() -> Self {
        Self::ALL
    }
}

impl Bits {
    pub const NONE: Self = Self(0);
}

/// Disjoint diagrams, each with its own set of later ranks. None of either is empty.
type Branches = SmallVec<[(Bdd, Set); 2]>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Layer {
    first: Rank,
    last: Rank,
    branches: Branches,
}

struct Cubes {
    /// For each of the levels: the conjunction of it and those below it.
    from: Vec<Bdd>,
    first: Rank,
    last: Rank,
}

/// `NONE` and `ALL` need no diagrams, so a search that lists all its values pays nothing for having sets.
#[derive(Default)]
pub struct Sets {
    diagrams: Option<Diagrams>,
    /// By level.
    ranks: Vec<Rank>,
    /// The first layer of every set but the first two.
    layers: RefCell<IndexSet<Layer, FxBuildHasher>>,
    bits: RefCell<IndexMap<Vec<Level>, Cubes, FxBuildHasher>>,
    answers: RefCell<FxHashMap<Question, Set>>,
}

impl Sets {
    pub fn new(diagrams: Diagrams, ranks: Vec<Rank>) -> Self {
        let sets = Self { diagrams: Some(diagrams), ranks, ..Self::default() };
        sets.bits(Vec::new());
        sets
    }

    pub fn diagrams(&self) -> &Diagrams {
        self.diagrams.as_ref().expect("only a search with diagrams has other sets than `NONE` and `ALL`")
    }

    /// Where a diagram is true.
    pub fn of(&self, diagram: Bdd) -> Set {
        self.of_ranks(diagram, None)
    }

    /// The same for a step of the model. It draws all lower ranks into one layer, which keeps the next step short.
    pub fn of_step(&self, diagram: Bdd) -> Set {
        self.of_ranks(diagram, Some(0))
    }

    fn of_ranks(&self, diagram: Bdd, first: Option<Rank>) -> Set {
        match diagram {
            Bdd::FALSE => Set::NONE,
            Bdd::TRUE => Set::ALL,
            _ => {
                let (least, last) = self.span(&self.diagrams().support(diagram));
                self.intern(Layer { first: first.unwrap_or(least), last, branches: smallvec![(diagram, Set::ALL)] })
            }
        }
    }

    fn span(&self, levels: &[Level]) -> (Rank, Rank) {
        let ranks = levels.iter().map(|&level| self.ranks[level as usize]);
        ranks.fold((Rank::MAX, 0), |(first, last), rank| (first.min(rank), last.max(rank)))
    }

    pub fn bits(&self, mut levels: Vec<Level>) -> Bits {
        levels.sort_unstable();
        let mut known = self.bits.borrow_mut();
        if let Some(index) = known.get_index_of(&levels) {
            return index.into();
        }
        let (diagrams, mut cube) = (self.diagrams(), Bdd::TRUE);
        let mut from = vec![cube; levels.len()];
        for (from, &level) in from.iter_mut().zip(&levels).rev() {
            cube = diagrams.and(diagrams.variable(level), cube);
            *from = cube;
        }
        let (first, last) = self.span(&levels);
        known.insert_full(levels, Cubes { from, first, last }).0.into()
    }

    #[inline]
    pub fn and(&self, left: Set, right: Set) -> Set {
        match (left, right) {
            (Set::NONE, _) | (_, Set::NONE) => Set::NONE,
            (Set::ALL, only) | (only, Set::ALL) => only,
            _ if left == right => left,
            _ => self.answer(Question::And(left.min(right), left.max(right))),
        }
    }

    #[inline]
    pub fn or(&self, left: Set, right: Set) -> Set {
        match (left, right) {
            (Set::ALL, _) | (_, Set::ALL) => Set::ALL,
            (Set::NONE, only) | (only, Set::NONE) => only,
            _ if left == right => left,
            _ => self.answer(Question::Or(left.min(right), left.max(right))),
        }
    }

    #[inline]
    pub fn minus(&self, set: Set, hole: Set) -> Set {
        match (set, hole) {
            (_, Set::NONE) => set,
            (Set::NONE, _) | (_, Set::ALL) => Set::NONE,
            _ if set == hole => Set::NONE,
            _ => self.answer(Question::Minus(set, hole)),
        }
    }

    #[inline]
    pub fn includes(&self, outer: Set, inner: Set) -> bool {
        match (outer, inner) {
            (Set::ALL, _) | (_, Set::NONE) => true,
            (Set::NONE, _) | (_, Set::ALL) => false,
            _ => outer == inner || self.answer(Question::Includes(outer, inner)) == Set::ALL,
        }
    }

    /// Lets the bits take any value.
    #[inline]
    pub fn forget(&self, set: Set, bits: Bits) -> Set {
        let may_depend = |first| bits != Bits::NONE && first <= self.bits.borrow()[bits.index()].last;
        if self.first_rank(set).is_some_and(may_depend) { self.answer(Question::Exists(set, bits)) } else { set }
    }

    /// The intersection if `all`, else the union, in the order that costs least.
    pub fn junction(&self, all: bool, mut parts: Vec<Set>) -> Set {
        parts.sort_by_key(|&part| self.first_rank(part));
        let (neutral, join) = if all { (Set::ALL, Self::and as fn(_, _, _) -> _) } else { (Set::NONE, Self::or as _) };
        self.diagrams().as_one_piece(|| parts.into_iter().rev().fold(neutral, |rest, part| join(self, part, rest)))
    }

    /// The same set over other levels, of the same ranks.
    pub fn renamed(&self, set: Set, new_level: &dyn Fn(Level) -> Level, known: &mut FxHashMap<Set, Set>) -> Set {
        let Some(mut layer) = self.layer(set).filter(|_| !known.contains_key(&set)) else {
            return known.get(&set).copied().unwrap_or(set);
        };
        for (diagram, rest) in &mut layer.branches {
            *diagram = self.diagrams().renamed(*diagram, new_level, &mut FxHashMap::default());
            *rest = self.renamed(*rest, new_level, known);
        }
        *known.entry(set).or_insert(self.intern(layer))
    }

    /// `None` for `NONE` and `ALL`.
    fn layer(&self, set: Set) -> Option<Layer> {
        set.index().checked_sub(2).map(|index| self.layers.borrow()[index].clone())
    }

    #[inline]
    fn first_rank(&self, set: Set) -> Option<Rank> {
        set.index().checked_sub(2).map(|index| self.layers.borrow()[index].first)
    }

    fn intern(&self, mut layer: Layer) -> Set {
        layer.branches.retain(|&mut (diagram, rest)| diagram != Bdd::FALSE && !rest.is_empty());
        layer.branches.sort_unstable_by_key(|&(_, rest)| rest);
        match layer.branches[..] {
            [] => Set::NONE,
            [(Bdd::TRUE, rest)] => rest,
            _ => (self.layers.borrow_mut().insert_full(layer).0 + 2).into(),
        }
    }
}
