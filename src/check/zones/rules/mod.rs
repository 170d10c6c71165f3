//! What an agent can do at one instant, worked out without zones and cached.
//!
//! An instant has four stages: the paths arrive, the obligations read the instant, the paths depart, and the
//! obligations read the open gap that follows. In a network, moves come before the instant, one transition each.

mod draft;
mod foresight;
mod impose;
mod monitors;
mod obligations;
mod shape;
mod travel;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
pub use shape::{ShapeId, Shapes};
use smallvec::SmallVec;

use self::draft::{Draft, Owed};
use super::bound::{Bound, Limit};
use super::dbm::Source;
use super::formula::{Binder, Goal, GoalId, Goals, Opening, Slot, Slots};
use super::interner::{Interner, ListId};
use super::paths::{Edge, PlaceId, Places, Start, Starts};
use crate::check::data::{Change, Data, Set};
use crate::check::{Budget, Stop};
use crate::logic::Runs;
use crate::model::Semantics;

/// What is known of a clock at an instant, in terms of the zone before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    Column(u32),
    Value(i64),
    /// Past every constant that it can be compared with.
    Large,
}

/// An ancestor's path, as a member sees it at an instant and in the gap after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Seen {
    pub slot: Slot,
    now: PlaceId,
    next: PlaceId,
    /// Its live clocks at the instant, if a member may branch from it.
    readings: ListId<Reading>,
}

pub type Scene = SmallVec<[Seen; 4]>;

/// What a transition does to the paths, for the evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Start(Binder, Start),
    Branch(Binder),
    Take {
        slot: Slot,
        edge: Edge,
        late: bool,
    },
    End {
        slot: Slot,
        closed: bool,
    },
    /// The path has just started, and is taken to have some way to go on.
    Leave(Slot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub guard: ListId<Limit>,
    pub requires: Set,
    /// What then becomes of the data.
    pub changes: ListId<Change>,
    pub target: ShapeId,
    /// Where the target's columns come from.
    pub sources: ListId<Source>,
    /// For the gap that follows, by the target's own columns.
    pub ceilings: ListId<(usize, Bound)>,
    /// The goals of new members.
    pub spawned: ListId<GoalId>,
    /// Members that still owe one of these leave the pool.
    pub cancelled: ListId<GoalId>,
    /// The agent's paths that the pool reads.
    pub shown: ListId<Seen>,
    pub events: ListId<Event>,
    /// Nothing happens: the gap after the instant continues the one before.
    pub is_idle: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The outermost agent, whose paths become the evidence.
    Witness,
    /// A witness, except that it leaves the paths that nothing reads after time 0, to be followed afterwards.
    Optimist,
    /// The outermost agent, in a search that may take too much for a witness but must miss none.
    Scout,
    Member,
}

/// How an agent comes to an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Entrance {
    Existing(ShapeId),
    Spawned {
        goal: GoalId,
        at_zero: bool,
    },
    /// As a path that an optimist has left, with nothing to do but go on.
    Resumed(Binder, Start),
}

/// All that an agent's choices at an instant depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    pub entrance: Entrance,
    pub role: Role,
    /// The number of columns before its own.
    pub prefix: usize,
    pub scene: ListId<Seen>,
    pub pool_reads: Slots,
}

pub struct Rules<'a> {
    pub goals: Goals,
    pub places: Places<'a>,
    pub starts: Starts,
    pub shapes: Shapes,
    pub runs: Runs,
    pub budget: &'a Budget<'a>,
    pub data: &'a Data<'a>,
    pub changes: Interner<Change>,
    pub guards: Interner<Limit>,
    pub sources: Interner<Source>,
    pub ceilings: Interner<(usize, Bound)>,
    pub scenes: Interner<Seen>,
    pub events: Interner<Event>,
    readings: Interner<Reading>,
    foresight: foresight::Foresight,
    known_instants: FxHashMap<Situation, Rc<[Transition]>>,
    known_moves: FxHashMap<(ShapeId, usize), Rc<[Transition]>>,
}

type Drafts = SmallVec<[Draft; 8]>;

impl<'a> Rules<'a> {
    pub fn new(goals: Goals, places: Places<'a>, starts: Starts, runs: Runs, budget: &'a Budget<'a>) -> Self {
        let shapes = Shapes::new(&goals, &places);
        let (guards, sources, ceilings, scenes, events, readings, known_instants, known_moves) = Default::default();
        Self {
            data: places.data,
            changes: Interner::default(),
            goals,
            places,
            starts,
            shapes,
            runs,
            budget,
            guards,
            sources,
            ceilings,
            scenes,
            events,
            readings,
            foresight: Default::default(),
            known_instants,
            known_moves,
        }
    }

    pub fn is_network(&self) -> bool {
        self.places.model().semantics == Semantics::Network
    }

    /// The ways through an instant and into the next gap.
    pub fn instants(&mut self, situation: Situation) -> Result<Rc<[Transition]>, Stop> {
        if let Some(known) = self.known_instants.get(&situation) {
            return Ok(known.clone());
        }
        let shape = if let Entrance::Existing(shape) = situation.entrance { shape } else { ShapeId::EMPTY };
        let before = self.draft(shape, situation.prefix, &self.scenes[situation.scene]);
        let drafts = match situation.entrance {
            Entrance::Existing(_) => {
                let arrived = self.arrive(before.clone(), self.shapes.shape(shape).is_moving)?;
                self.each(arrived, |rules, draft, out| rules.read_instant(draft, situation.role, out))?
            }
            Entrance::Spawned { goal, .. } => {
                let mut draft = before.clone();
                draft.due.push(goal);
                Drafts::from_iter([draft])
            }
            Entrance::Resumed(binder, start) => Drafts::from_iter(self.started(before.clone(), binder, start)),
        };
        let drafts = self.each(drafts, |rules, draft, out| rules.impose(draft, situation, out))?;
        let drafts = self.each(drafts, |rules, draft, out| rules.depart(draft, situation, out))?;
        let drafts = self.each(drafts, |rules, draft, out| rules.read_gap(draft, situation, out))?;
        let transitions = self.distinct(drafts, |rules, draft| {
            let is_idle = matches!(situation.entrance, Entrance::Existing(_)) && rules.is_idle(&before, &draft);
            Transition { is_idle, ..rules.finish(draft, false) }
        })?;
        // Time 0 comes once, and may have very many scenes.
        if !matches!(situation.entrance, Entrance::Spawned { at_zero: true, .. }) {
            self.known_instants.insert(situation, transitions.clone());
        }
        Ok(transitions)
    }

    /// The single moves of a network, which no obligation and no member sees.
    pub fn moves(&mut self, shape: ShapeId, prefix: usize) -> Result<Rc<[Transition]>, Stop> {
        if let Some(known) = self.known_moves.get(&(shape, prefix)) {
            return Ok(known.clone());
        }
        let drafts = self.make_one_move(self.draft(shape, prefix, &[]), self.shapes.shape(shape).is_moving)?;
        let transitions = self.distinct(drafts, |rules, draft| rules.finish(draft, true))?;
        self.known_moves.insert((shape, prefix), transitions.clone());
        Ok(transitions)
    }

    /// Puts the paths in initial configurations of a network, ready for the moves of time 0.
    pub fn openings(&mut self, opening: &Opening) -> Result<Rc<[Transition]>, Stop> {
        let mut empty = self.draft(ShapeId::EMPTY, 0, &[]);
        empty.owed.extend(opening.until.map(|goal| self.newly_owed(goal)));
        let mut drafts = Drafts::from_iter([empty]);
        for &binder in &opening.binders {
            drafts = self.each(drafts, |rules, draft, out| {
                for &(start, _) in &rules.starts.distinct[rules.starts.open_to(binder)] {
                    rules.budget.poll()?;
                    let Some(mut started) = rules.started(draft.clone(), binder, start) else { continue };
                    started.put(draft.paths.len(), rules.places[start.place].after);
                    out.push(started);
                }
                Ok(())
            })?;
        }
        self.distinct(drafts, |rules, draft| rules.finish(draft, true))
    }

    /// False only if the transition can be taken whatever the data is.
    pub fn depends_on_data(&self, transition: &Transition) -> bool {
        transition.requires != Set::ALL
            || self.changes[transition.changes].iter().any(|it| matches!(it, Change::Require(_)))
    }

    /// Whether a pool that sees this scene would notice nothing of the transition.
    pub fn shows_only(&self, transition: &Transition, scene: ListId<Seen>) -> bool {
        (transition.spawned, transition.cancelled) == (ListId::EMPTY, ListId::EMPTY)
            && self.scenes[transition.shown].iter().all(|seen| seen.is_still(&self.scenes[scene]))
            && !self.changes[transition.changes].iter().any(|change| matches!(change, Change::Overwrite(..)))
    }

    /// The scene in the middle of an agent's gap: its own paths, over those of its ancestors.
    pub fn scene_at_rest(&mut self, shape: ShapeId, prefix: usize, outer: &[Seen]) -> Scene {
        let own: Scene = self.draft(shape, prefix, &[]).paths.iter().map(|path| self.seen(path)).collect();
        overlay(outer, &own)
    }

    /// The part of a scene that an agent reads. The smaller it is, the more situations are the same.
    pub fn part_of(&mut self, scene: &[Seen], reads: Slots) -> ListId<Seen> {
        self.scenes.intern(&scene.iter().copied().filter(|seen| reads.contains(seen.slot)).collect::<Scene>())
    }

    /// Whether a path of this shape could end without making what is owed impossible.
    pub fn may_end_a_path(&self, shape: ShapeId) -> Result<bool, Stop> {
        let shape = self.shapes.shape(shape);
        let owed = &self.shapes.goals[shape.owed];
        for &(slot, place) in &self.shapes.paths[shape.paths] {
            if self.may_end(place) && self.are_possible(owed.iter().copied(), Slots::of(slot))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn are_possible(&self, goals: impl Iterator<Item = GoalId>, ended: Slots) -> Result<bool, Stop> {
        for goal in goals.filter(|&goal| self.goals.entry(goal).reads & ended != Slots::NONE) {
            if matches!(self.goals[goal], Goal::Until { .. }) && !self.goals.is_possible(goal, &self.places, ended)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_idle(&self, before: &Draft, after: &Draft) -> bool {
        let same_path = |(old, new): (&draft::Path, &draft::Path)| {
            // Passing from one piece of an invariant to the next takes an instant.
            old.place == new.place && self.places.pieces[self.places[new.place].invariant].len() <= 1
        };
        let same_owed = |(old, new): (&Owed, &Owed)| {
            old.goal == new.goal && old.timer.map(|timer| timer.reading) == new.timer.map(|timer| timer.reading)
        };
        (after.events.is_empty() && after.spawned.is_empty() && after.cancelled.is_empty())
            && (before.paths.len(), before.owed.len()) == (after.paths.len(), after.owed.len())
            && before.monitors == after.monitors
            && before.paths.iter().zip(&after.paths).all(same_path)
            && before.owed.iter().zip(&after.owed).all(same_owed)
    }

    /// Replaces each draft by its alternatives.
    fn each(
        &mut self,
        drafts: Drafts,
        mut stage: impl FnMut(&mut Self, Draft, &mut Drafts) -> Result<(), Stop>,
    ) -> Result<Drafts, Stop> {
        let mut out = Drafts::with_capacity(drafts.len());
        for draft in drafts {
            self.budget.poll()?;
            stage(self, draft, &mut out)?;
        }
        Ok(out)
    }

    fn distinct(
        &mut self,
        drafts: Drafts,
        finish: impl Fn(&mut Self, Draft) -> Transition,
    ) -> Result<Rc<[Transition]>, Stop> {
        let (mut seen, mut transitions) = (FxHashSet::default(), Vec::with_capacity(drafts.len()));
        for draft in drafts {
            self.budget.poll()?;
            let transition = finish(self, draft);
            if seen.insert(Transition { events: ListId::EMPTY, ..transition }) {
                transitions.push(transition);
            }
        }
        // Evidence reads better with few steps, and a search tries the first transitions first.
        transitions.sort_by_key(|transition| self.events[transition.events].len());
        Ok(transitions.into())
    }
}

impl Seen {
    /// Whether the path looks as it does in `rest` both at the instant and after it.
    pub fn is_still(self, rest: &[Seen]) -> bool {
        self.now == self.next && rest.contains(&self)
    }
}

/// The `own` paths hide any `outer` ones in the same slots.
pub fn overlay(outer: &[Seen], own: &[Seen]) -> Scene {
    let visible = outer.iter().filter(|seen| own.iter().all(|other| other.slot != seen.slot));
    visible.chain(own).copied().collect()
}
