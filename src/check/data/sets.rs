//! Sets of data values, each kept as a conjunction of diagrams that share no variable.
//!
//! Variables have a *rank*: when the model first gets to them. A set is a list of factors over rising, disjoint
//! ranges of ranks. A step of the model touches the first factor only. What a formula says of the elements still to
//! come, such as that they agree on two paths, stays in the tail, which all later sets share. So a step costs the
//! same however long an array is.

use std::cell::RefCell;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::diagrams::{Bdd, Diagrams, Level};
use crate::model::index_type;

index_type!(
    /// Equal sets may have different numbers, except for the empty one.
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

/// A diagram that depends only on the ranks from `first` to `last`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Factor {
    diagram: Bdd,
    first: Rank,
    last: Rank,
}

/// The first factors of two sets, merged until they cover the same ranks, and what follows them.
#[derive(Clone, Copy)]
struct Aligned {
    diagrams: [Bdd; 2],
    first: Rank,
    last: Rank,
    rests: [Set; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    And(Set, Set),
    Or(Set, Set),
    Minus(Set, Set),
    /// The answer is `ALL` for yes.
    Includes(Set, Set),
    Exists(Set, Bits),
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
    /// Every set but the first two, as its first factor and the rest.
    lists: RefCell<IndexSet<(Factor, Set), FxBuildHasher>>,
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

    /// The same for a step of the model. It draws all lower ranks into one factor, which keeps the next step short.
    pub fn of_step(&self, diagram: Bdd) -> Set {
        self.of_ranks(diagram, Some(0))
    }

    fn of_ranks(&self, diagram: Bdd, first: Option<Rank>) -> Set {
        let is_constant = matches!(diagram, Bdd::FALSE | Bdd::TRUE);
        let (least, last) = self.span(&if is_constant { Vec::new() } else { self.diagrams().support(diagram) });
        self.list(Factor { diagram, first: first.unwrap_or(least), last }, Set::ALL)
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
            _ => self.answer(Question::And(left, right)),
        }
    }

    #[inline]
    pub fn or(&self, left: Set, right: Set) -> Set {
        match (left, right) {
            _ if self.includes(left, right) => left,
            _ if self.includes(right, left) => right,
            _ => self.answer(Question::Or(left, right)),
        }
    }

    #[inline]
    pub fn minus(&self, set: Set, hole: Set) -> Set {
        match hole {
            Set::NONE => set,
            _ if self.includes(hole, set) => Set::NONE,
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
        match set {
            Set::NONE | Set::ALL => set,
            _ if bits == Bits::NONE || self.bits.borrow()[bits.index()].last < self.split(set).0.first => set,
            _ => self.answer(Question::Exists(set, bits)),
        }
    }

    /// The intersection if `all`, else the union, in the order that costs least.
    pub fn junction(&self, all: bool, mut parts: Vec<Set>) -> Set {
        parts.sort_by_key(|&part| self.head(part).map(|(factor, _)| factor.first));
        match all {
            true => parts.into_iter().rev().fold(Set::ALL, |rest, part| self.and(part, rest)),
            false => parts.into_iter().fold(Set::NONE, |earlier, part| self.or(earlier, part)),
        }
    }

    /// The same set over other levels, of the same ranks.
    pub fn renamed(&self, set: Set, new_level: &dyn Fn(Level) -> Level) -> Set {
        let (factors, mut known) = (self.factors(set).collect::<Vec<_>>(), FxHashMap::default());
        factors.into_iter().rev().fold(if set.is_empty() { set } else { Set::ALL }, |rest, factor| {
            self.list(
                Factor { diagram: self.diagrams().renamed(factor.diagram, new_level, &mut known), ..factor },
                rest,
            )
        })
    }

    /// Whether the set has this value for each level.
    pub fn contains(&self, set: Set, point: &[bool]) -> bool {
        !set.is_empty() && self.factors(set).all(|factor| self.diagrams().holds_at(factor.diagram, point))
    }

    /// Gives `bits` the cheapest values that put the point in the set. It must be in the set that forgets them.
    #[must_use]
    pub fn recall(&self, set: Set, bits: Bits, point: &mut [bool], price: impl Fn(Level) -> u64) -> bool {
        if bits == Bits::NONE {
            return true;
        }
        let known = self.bits.borrow();
        let (levels, cubes) = known.get_index(bits.index()).expect("ids come from this table");
        levels.iter().for_each(|&level| point[level as usize] = false);
        let price = |level| levels.binary_search(&level).is_ok().then(|| price(level));
        let mut factors = self.factors(set).take_while(|factor| factor.first <= cubes.last);
        factors.all(|factor| factor.last < cubes.first || self.diagrams().satisfy(factor.diagram, point, &price))
    }

    fn factors(&self, set: Set) -> impl Iterator<Item = Factor> {
        std::iter::successors(self.head(set), |&(_, rest)| self.head(rest)).map(|(factor, _)| factor)
    }

    fn head(&self, set: Set) -> Option<(Factor, Set)> {
        set.index().checked_sub(2).map(|index| self.lists.borrow()[index])
    }

    fn split(&self, set: Set) -> (Factor, Set) {
        self.head(set).expect("the constant sets have been dealt with")
    }

    fn list(&self, factor: Factor, rest: Set) -> Set {
        match (factor.diagram, rest) {
            (Bdd::FALSE, _) | (_, Set::NONE) => Set::NONE,
            (Bdd::TRUE, _) => rest,
            _ => (self.lists.borrow_mut().insert_full((factor, rest)).0 + 2).into(),
        }
    }

    /// Only answers about tails are kept, since the diagrams have a cache of their own.
    fn answer(&self, question: Question) -> Set {
        let has_tail = |set| self.head(set).is_some_and(|(_, rest)| rest != Set::ALL);
        let is_kept = match question {
            Question::And(a, b) | Question::Or(a, b) | Question::Minus(a, b) | Question::Includes(a, b) => {
                let tail = |set| self.head(set).map(|(_, rest)| rest);
                has_tail(a) && has_tail(b) && tail(a) != tail(b) || has_tail(a) != has_tail(b)
            }
            Question::Exists(set, _) => has_tail(set),
        };
        if is_kept && let Some(&known) = self.answers.borrow().get(&question) {
            return known;
        }
        let answer = self.work_out(question);
        if is_kept {
            self.answers.borrow_mut().insert(question, answer);
        }
        answer
    }

    fn work_out(&self, question: Question) -> Set {
        let diagrams = self.diagrams();
        let with = |Aligned { first, last, .. }, diagram, rest| self.list(Factor { diagram, first, last }, rest);
        match question {
            Question::And(left, right) => {
                let pair @ Aligned { diagrams: [f, g], rests, .. } = self.align(left, right);
                let both = diagrams.and(f, g);
                if both == Bdd::FALSE { Set::NONE } else { with(pair, both, self.and(rests[0], rests[1])) }
            }
            Question::Includes(outer, inner) => {
                let Aligned { diagrams: [f, g], rests, .. } = self.align(outer, inner);
                let is_included = diagrams.minus(g, f) == Bdd::FALSE && self.includes(rests[0], rests[1]);
                if is_included { Set::ALL } else { Set::NONE }
            }
            Question::Or(left, right) => match self.align(left, right) {
                pair @ Aligned { diagrams: [f, g], rests, .. } if f == g => with(pair, f, self.or(rests[0], rests[1])),
                pair => {
                    let pair = self.widen(pair, |[a, b]| self.includes(a, b) && self.includes(b, a));
                    with(pair, diagrams.or(pair.diagrams[0], pair.diagrams[1]), pair.rests[0])
                }
            },
            Question::Minus(set, hole) => match self.align(set, hole) {
                Aligned { diagrams: [f, g], .. } if diagrams.and(f, g) == Bdd::FALSE => set,
                pair @ Aligned { diagrams: [f, g], rests, .. } if diagrams.minus(f, g) == Bdd::FALSE => {
                    with(pair, f, self.minus(rests[0], rests[1]))
                }
                pair => {
                    let pair = self.widen(pair, |[rest, of_hole]| self.includes(of_hole, rest));
                    with(pair, diagrams.minus(pair.diagrams[0], pair.diagrams[1]), pair.rests[0])
                }
            },
            Question::Exists(set, bits) => {
                let (factor, rest) = self.split(set);
                let diagram =
                    self.cube_for(factor, bits).map_or(factor.diagram, |it| diagrams.exists(factor.diagram, it));
                self.list(Factor { diagram, ..factor }, self.forget(rest, bits))
            }
        }
    }

    /// Leaves out the levels above the factor's own, which the diagrams would pass over one by one.
    fn cube_for(&self, factor: Factor, bits: Bits) -> Option<Bdd> {
        let known = self.bits.borrow();
        let (levels, cubes) = known.get_index(bits.index()).filter(|(_, cubes)| cubes.first <= factor.last)?;
        let top = self.diagrams().top(factor.diagram)?;
        cubes.from.get(levels.partition_point(|&level| level < top)).copied()
    }

    fn align(&self, left: Set, right: Set) -> Aligned {
        self.extend(Aligned { diagrams: [Bdd::TRUE; 2], first: Rank::MAX, last: 0, rests: [left, right] })
    }

    /// Takes in further factors until the rests are `enough`, as they must be once there are no more.
    fn widen(&self, mut pair: Aligned, enough: impl Fn([Set; 2]) -> bool) -> Aligned {
        while pair.rests != [Set::ALL; 2] && !enough(pair.rests) {
            pair = self.extend(pair);
        }
        pair
    }

    /// Takes in the next factor of either set, and all that overlap it.
    fn extend(&self, mut pair: Aligned) -> Aligned {
        let mut reach = Rank::MAX;
        loop {
            let heads = (0..2).filter_map(|side| Some((side, self.head(pair.rests[side])?)));
            let next = heads.min_by_key(|(_, (factor, _))| factor.first);
            let Some((side, (factor, rest))) = next.filter(|(_, (factor, _))| factor.first <= reach) else {
                return pair;
            };
            pair.diagrams[side] = self.diagrams().and(pair.diagrams[side], factor.diagram);
            (pair.first, pair.last) = (pair.first.min(factor.first), pair.last.max(factor.last));
            (pair.rests[side], reach) = (rest, pair.last);
        }
    }
}
