//! The formula as the search reads it: goals that an agent meets by guessing, and goals that it must refute.
//!
//! An agent can itself keep a promise about the present states, and can guess the one instant or the one path that
//! makes an until or an `exists` true. All else says that something holds at *every* time or on *every* path. That
//! becomes [`Goal::Refute`]: no other agent, set to find the opposite, may succeed.

mod compile;
mod predicate;
mod tree;

use std::ops::{BitAnd, BitOr, BitOrAssign, Index};

pub use compile::compile;
pub use predicate::{Feature, PredicateId, Predicates, Sight, UNSEEN};

use super::bound::{Bound, Side};
use super::paths::{PlaceId, Places};
use super::scale::Scale;
use crate::check::Stop;
use crate::check::data::Reader;
pub use crate::check::data::Slot;
use crate::logic::{Interval, NodeId};
use crate::model::index_type;

index_type!(GoalId);

/// A set of slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slots(u64);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    Test(PredicateId),
    All(Vec<GoalId>),
    Any(Vec<GoalId>),
    Exists(Binder, GoalId),
    Refute(GoalId),
    /// `hold` must be true on the way to `target`, and `watch`, an `F`, is refuted until then.
    Until {
        window: Window,
        hold: PredicateId,
        watch: Option<GoalId>,
        target: GoalId,
    },
    /// `keep` must be true in the window, until just after `stop` is.
    Release {
        window: Window,
        stop: PredicateId,
        keep: PredicateId,
    },
}

/// The quantifier that brings in a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder {
    pub node: NodeId,
    pub slot: Slot,
    pub parent: Option<Slot>,
    /// Whether it is of the other kind than the outermost one.
    pub is_inner: bool,
}

/// The delays of an operator. It never looks at delay 0, so `[0,` and `(0,` need no lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub opens: Option<Side>,
    pub closes: Option<Side>,
}

/// A goal, and what can be told about it without searching.
pub struct Entry {
    pub goal: Goal,
    /// The slots of the paths that it reads or branches from.
    pub reads: Slots,
    /// It cannot be met now unless this is true.
    pub necessary: PredicateId,
    /// It is met now, with nothing left to do, if this is true.
    pub sufficient: PredicateId,
    /// Whether it is met for good once it is met, however far off the bound is.
    pub is_finite: bool,
    /// Whether it needs no path of its own, no timer and no wide variable, now or later.
    pub is_discrete: bool,
    /// Whether it watches over the way to an until, which will call it off.
    pub is_watch: bool,
}

/// The root goal in another form, for a network: paths that start before the moves of time 0, and what they owe.
///
/// A search can then begin at once. Else it must first list all that can happen at time 0, which may be everything.
#[derive(Clone, Debug)]
pub struct Opening {
    pub binders: Vec<Binder>,
    pub until: Option<GoalId>,
}

pub struct Goals {
    entries: Vec<Entry>,
    pub predicates: Predicates,
    pub root: GoalId,
    pub opening: Option<Opening>,
    pub slot_count: usize,
    /// The paths that a refuted goal branches from.
    pub copied: Slots,
    /// Whether any such branch can start after time 0.
    pub copies_clocks: bool,
    /// The paths that are read, or branched from, after time 0.
    pub read_later: Slots,
    /// By slot.
    pub readers: Vec<Reader>,
}

impl Goals {
    pub fn entry(&self, id: GoalId) -> &Entry {
        &self.entries[id.index()]
    }

    pub fn need_a_pool(&self) -> bool {
        self.entries.iter().any(|entry| !entry.is_discrete && (entry.is_watch || matches!(entry.goal, Goal::Refute(_))))
    }

    /// False if the goal can never be met once the paths marked in `ended` have ended.
    pub fn is_possible(&self, id: GoalId, table: &Places<'_>, ended: Slots) -> Result<bool, Stop> {
        let count = |parts: &[GoalId]| {
            parts
                .iter()
                .try_fold(0, |count, &part| Ok::<_, Stop>(count + usize::from(self.is_possible(part, table, ended)?)))
        };
        Ok(match self[id] {
            Goal::Test(predicate) => self.after_the_end(predicate, table, ended)? != Some(false),
            Goal::All(ref parts) => count(parts)? == parts.len(),
            Goal::Any(ref parts) => count(parts)? > 0,
            Goal::Exists(binder, body) => {
                !binder.parent.is_some_and(|parent| ended.contains(parent))
                    && self.is_possible(body, table, ended.without(Slots::of(binder.slot)))?
            }
            Goal::Until { target, .. } => self.is_possible(target, table, ended)?,
            Goal::Refute(_) | Goal::Release { .. } => true,
        })
    }

    /// The truth that a predicate keeps for ever once these paths have ended, if it does.
    pub fn after_the_end(&self, id: PredicateId, table: &Places<'_>, ended: Slots) -> Result<Option<bool>, Stop> {
        let place = |slot| if ended.contains(slot as Slot) { PlaceId::ENDED } else { PlaceId::UNKNOWN };
        let places: Vec<_> = (0..self.slot_count).map(place).collect();
        self.predicates.evaluate(id, table, Sight { places: &places, partly: None })
    }
}

impl Index<GoalId> for Goals {
    type Output = Goal;

    fn index(&self, id: GoalId) -> &Goal {
        &self.entry(id).goal
    }
}

impl Window {
    pub const ALWAYS: Self = Self { opens: None, closes: None };

    /// `None` if it holds no delay that is positive and short of the bound.
    fn of(interval: Interval, scale: &Scale) -> Option<Self> {
        let (low, high) = (scale.ticks(interval.low), interval.high.map(|high| scale.ticks(high)));
        (low < scale.horizon && high != Some(0)).then(|| Self {
            opens: (low > 0).then(|| Side::Lower(Bound::new(-low, interval.low_closed))),
            closes: high
                .filter(|&high| high < scale.horizon)
                .map(|high| Side::Upper(Bound::new(high, interval.high_closed))),
        })
    }
}

impl Slots {
    pub const NONE: Self = Self(0);
    pub const CAPACITY: usize = 64;

    pub fn of(slot: Slot) -> Self {
        Self(1 << slot)
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot & 1 == 1
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Slot> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as Slot)
    }
}

impl BitOr for Slots {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Slots {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOrAssign for Slots {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
