//! A transition in the making. Each stage of an instant turns one draft into all its alternatives.

use std::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use super::shape::{Shape, ShapeId, timer_reach};
use super::{Event, Reading, Rules, Seen, Transition};
use crate::check::data::{Change, Set, Sets};
use crate::check::zones::bound::{Bound, Limit, Side};
use crate::check::zones::conjunction::Conjunction;
use crate::check::zones::dbm::Source;
use crate::check::zones::formula::{GoalId, Slot, Slots};
use crate::check::zones::interner::ListId;
use crate::check::zones::paths::{Edge, PlaceId, Places};

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub reading: Reading,
    /// What it must stay within during the gap that follows.
    pub ceiling: Bound,
}

#[derive(Clone, Debug)]
pub struct Path {
    pub slot: Slot,
    pub place: PlaceId,
    /// The live clocks of the place.
    pub clocks: SmallVec<[Clock; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Owed {
    pub goal: GoalId,
    pub timer: Option<Clock>,
}

/// Boxed, because it is handed from stage to stage far more often than it is copied.
#[derive(Clone, Debug, Default)]
pub struct Draft(Box<Parts>);

#[derive(Clone, Debug, Default)]
pub struct Parts {
    /// Sorted by slot.
    pub paths: SmallVec<[Path; 2]>,
    pub owed: SmallVec<[Owed; 2]>,
    pub monitors: ListId<ShapeId>,
    /// The goals that must still be met at this instant.
    pub due: SmallVec<[GoalId; 4]>,
    /// By slot: where the agent sees each path to be, its own or not.
    pub sight: SmallVec<[PlaceId; 4]>,
    pub guard: Conjunction,
    /// The data for which this is a way to go.
    pub requires: Set,
    pub changes: SmallVec<[Change; 2]>,
    pub spawned: SmallVec<[GoalId; 2]>,
    pub cancelled: SmallVec<[GoalId; 2]>,
    pub shown: SmallVec<[Seen; 2]>,
    pub events: SmallVec<[Event; 2]>,
}

impl Deref for Draft {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl DerefMut for Draft {
    fn deref_mut(&mut self) -> &mut Parts {
        &mut self.0
    }
}

impl Clock {
    pub fn reading(reading: Reading) -> Self {
        Self { reading, ceiling: Bound::NONE }
    }

    pub fn set_to(value: i64) -> Self {
        Self::reading(Reading::Value(value))
    }
}

impl Draft {
    #[must_use]
    pub fn require(&mut self, clock: Clock, side: Side) -> bool {
        match clock.reading {
            Reading::Column(column) => self.guard.require(Limit { clock: column, side }),
            Reading::Value(value) => side.admits(value),
            Reading::Large => matches!(side, Side::Lower(_)),
        }
    }

    #[must_use]
    pub fn require_data(&mut self, set: Set, sets: &Sets) -> bool {
        self.requires = sets.and(self.requires, set);
        !self.requires.is_empty()
    }

    /// With the timer within all the `sides`, if it can be. No timer has no sides.
    pub fn with_timer(mut self, timer: Option<Clock>, sides: &[Option<Side>]) -> Option<Self> {
        let mut sides = sides.iter().flatten();
        sides.all(|&side| self.require(timer.expect("a window with an end has a timer"), side)).then_some(self)
    }

    /// Requires limits on the model's clocks of one path.
    #[must_use]
    pub fn require_all(&mut self, places: &Places<'_>, path: usize, limits: ListId<Limit>) -> bool {
        places.limits[limits].iter().all(|limit| {
            let Path { place, clocks, .. } = &self.paths[path];
            self.require(clocks[places.position(*place, limit.clock)], limit.side)
        })
    }

    /// A copy in which a path has taken an edge, if its guard can be met.
    pub fn after_edge(&self, places: &Places<'_>, path: usize, edge: Edge, late: bool) -> Option<Self> {
        let mut draft = self.clone();
        if !draft.require_all(places, path, edge.guard) {
            return None;
        }
        let Path { slot, place, ref clocks } = self.paths[path];
        draft.paths[path].clocks = places.clocks_after((place, edge), clocks, Clock::set_to).collect();
        draft.put(path, edge.target);
        if let Some(effect) = edge.effect {
            // Only a network has data, and it takes one edge in a transition.
            let (requires, changes) = places.data.effect_on(effect, Some(slot));
            (draft.requires, draft.changes) = (requires, changes.iter().copied().collect());
        }
        draft.events.push(Event::Take { slot, edge, late });
        Some(draft)
    }

    pub fn ended(mut self, path: usize, closed: bool) -> Self {
        self.0.events.push(Event::End { slot: self.0.paths[path].slot, closed });
        self.leave(path);
        self
    }

    /// Stops following a path.
    pub fn leave(&mut self, path: usize) {
        self.paths[path].clocks.clear();
        self.put(path, PlaceId::ENDED);
    }

    pub fn put(&mut self, path: usize, place: PlaceId) {
        self.paths[path].place = place;
        self.0.sight[usize::from(self.0.paths[path].slot)] = place;
    }

    pub fn add_path(&mut self, path: Path) {
        self.sight[usize::from(path.slot)] = path.place;
        self.0.paths.insert(self.0.paths.partition_point(|other| other.slot < path.slot), path);
    }

    pub fn own(&self, slot: Slot) -> Option<&Path> {
        self.paths.iter().find(|path| path.slot == slot)
    }

    pub fn ended_slots(&self) -> Slots {
        let ended = (0..).zip(&self.sight).filter(|(_, place)| **place == PlaceId::ENDED);
        ended.fold(Slots::NONE, |all, (slot, _)| all | Slots::of(slot))
    }
}

impl Rules<'_> {
    /// The draft in which nothing has happened yet. The agent's columns follow `prefix` others.
    pub(super) fn draft(&self, shape: ShapeId, prefix: usize, scene: &[Seen]) -> Draft {
        let Shape { paths, owed, large, monitors, .. } = self.shapes.shape(shape);
        let sight = SmallVec::from_elem(PlaceId::UNKNOWN, self.goals.slot_count);
        let mut draft = Draft(Box::new(Parts { sight, monitors, ..Parts::default() }));
        for seen in scene {
            draft.sight[usize::from(seen.slot)] = seen.now;
        }
        let (large, mut columns) = (&self.shapes.positions[large], prefix as u32..);
        let mut clocks = (0..).map(|position| match large.contains(&position) {
            true => Clock::reading(Reading::Large),
            false => Clock::reading(Reading::Column(columns.next().expect("it is endless"))),
        });
        for &(slot, place) in &self.shapes.paths[paths] {
            let count = self.places.clocks[self.places[place].clocks].len();
            draft.add_path(Path { slot, place, clocks: clocks.by_ref().take(count).collect() });
        }
        for &goal in &self.shapes.goals[owed] {
            draft.owed.push(Owed { goal, timer: timer_reach(&self.goals[goal]).and_then(|_| clocks.next()) });
        }
        draft
    }

    /// How the pool sees a path that stays where it is.
    pub(super) fn seen(&mut self, path: &Path) -> Seen {
        let Path { slot, place, ref clocks } = *path;
        if !self.goals.copied.contains(slot) {
            let place = self.places.lookalike(place);
            return Seen { slot, now: place, next: place, readings: ListId::EMPTY };
        }
        let readings: SmallVec<[Reading; 8]> = clocks.iter().map(|clock| clock.reading).collect();
        Seen { slot, now: place, next: place, readings: self.readings.intern(&readings) }
    }

    pub(super) fn finish(&mut self, mut draft: Draft, is_moving: bool) -> Transition {
        draft.owed.sort_by_key(|owed| owed.goal);
        draft.owed.dedup_by(|later, earlier| later.goal == earlier.goal && later.timer.is_none());
        draft.spawned.sort_unstable();
        draft.spawned.dedup();
        let (mut sources, mut large, mut ceilings) =
            (SmallVec::<[_; 16]>::new(), SmallVec::<[_; 8]>::new(), SmallVec::<[_; 16]>::new());
        let of_paths = draft.paths.iter().flat_map(|path| &path.clocks);
        for (position, clock) in of_paths.chain(draft.owed.iter().flat_map(|owed| &owed.timer)).enumerate() {
            ceilings.extend((clock.ceiling != Bound::NONE).then_some((sources.len(), clock.ceiling)));
            match clock.reading {
                Reading::Column(column) => sources.push(Source::column(column as usize)),
                Reading::Value(offset) => sources.push(Source { column: 0, offset }),
                Reading::Large => large.push(position),
            }
        }
        let paths: SmallVec<[_; 4]> = draft.paths.iter().map(|path| (path.slot, path.place)).collect();
        let owed: SmallVec<[_; 8]> = draft.owed.iter().map(|owed| owed.goal).collect();
        let shape = Shape {
            paths: self.shapes.paths.intern(&paths),
            owed: self.shapes.goals.intern(&owed),
            large: self.shapes.positions.intern(&large),
            monitors: draft.monitors,
            is_moving,
        };
        Transition {
            guard: self.guards.intern(draft.guard.limits()),
            requires: draft.requires,
            changes: self.changes.intern(&draft.changes),
            target: self.shapes.intern(shape, &self.goals, &self.places),
            sources: self.sources.intern(&sources),
            ceilings: self.ceilings.intern(&ceilings),
            spawned: self.shapes.goals.intern(&draft.spawned),
            cancelled: self.shapes.goals.intern(&draft.cancelled),
            shown: self.scenes.intern(&draft.shown),
            events: self.events.intern(&draft.events),
            is_idle: false,
        }
    }
}
