//! The discrete part of an agent: where its paths are, and what it owes.

use std::ops::Index;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::check::zones::bound::Reach;
use crate::check::zones::formula::{Goal, GoalId, Goals, Slot, Slots};
use crate::check::zones::interner::{Interner, ListId};
use crate::check::zones::paths::{PlaceId, Places};
use crate::model::index_type;

index_type!(ShapeId);

impl ShapeId {
    /// No path and nothing owed.
    pub const EMPTY: Self = Self(0);
}

/// Its clocks are the live clocks of each path, and then a timer for each timed goal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    /// Sorted by slot. A path that has ended is kept for as long as something reads it.
    pub paths: ListId<(Slot, PlaceId)>,
    /// Untils and releases, sorted.
    pub owed: ListId<GoalId>,
    /// The positions of the clocks that are past every constant. Each of the others has a column.
    pub large: ListId<usize>,
    /// Members that have no path and no clock, sorted.
    pub monitors: ListId<ShapeId>,
    /// In a network: a move has been made at this instant, and more may follow before anything is seen.
    pub is_moving: bool,
}

/// What follows from a shape.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub own: Slots,
    pub reads: Slots,
    /// By column.
    pub reaches: ListId<Reach>,
    pub columns: usize,
    /// Whether all is well if the bound comes now, the pool aside.
    pub accepts: bool,
    /// Whether all that is owed is met for good once it is met.
    pub is_finite: bool,
    /// How far its paths have got through their data. Only a step back to the head of a loop lowers it.
    pub progress: i64,
}

#[derive(Default)]
pub struct Shapes {
    known: IndexMap<Shape, Facts, FxBuildHasher>,
    pub paths: Interner<(Slot, PlaceId)>,
    pub goals: Interner<GoalId>,
    pub positions: Interner<usize>,
    pub monitors: Interner<ShapeId>,
    pub reaches: Interner<Reach>,
}

impl Shapes {
    pub fn new(goals: &Goals, places: &Places<'_>) -> Self {
        let mut shapes = Self::default();
        shapes.intern(Shape::default(), goals, places);
        shapes
    }

    pub fn shape(&self, id: ShapeId) -> Shape {
        *self.known.get_index(id.index()).expect("ids come from this table").0
    }

    pub fn intern(&mut self, shape: Shape, goals: &Goals, places: &Places<'_>) -> ShapeId {
        if let Some(known) = self.known.get_index_of(&shape) {
            return known.into();
        }
        let (paths, owed) = (&self.paths[shape.paths], &self.goals[shape.owed]);
        let of_paths = paths.iter().flat_map(|&(_, place)| &places.clocks[places[place].clocks]);
        // A member that copies a clock may gain by a value that its owner would not choose.
        let of_paths =
            of_paths.map(|live| if goals.copies_clocks { Reach::both(live.reach.largest()) } else { live.reach });
        let all = of_paths.chain(owed.iter().filter_map(|&goal| timer_reach(&goals[goal]))).enumerate();
        let large = &self.positions[shape.large];
        let reaches: SmallVec<[Reach; 16]> = all.filter(|(at, _)| !large.contains(at)).map(|(_, it)| it).collect();
        let owes_until = owed.iter().any(|&goal| matches!(goals[goal], Goal::Until { .. }));
        let monitors = || self.monitors[shape.monitors].iter().map(|monitor| &self.known[monitor.index()]);
        let facts = Facts {
            own: paths.iter().fold(Slots::NONE, |own, &(slot, _)| own | Slots::of(slot)),
            reads: owed.iter().fold(self.read_by(shape.monitors), |reads, &goal| reads | goals.entry(goal).reads),
            accepts: (!owes_until && !shape.is_moving && monitors().all(|monitor| !monitor.accepts))
                && paths.iter().all(|&(_, place)| places[place].is_final),
            is_finite: monitors().len() == 0 && owed.iter().all(|&goal| goals.entry(goal).is_finite),
            progress: paths.iter().map(|&(_, place)| -i64::from(places[place].ahead)).sum(),
            columns: reaches.len(),
            reaches: self.reaches.intern(&reaches),
        };
        self.known.insert_full(shape, facts).0.into()
    }

    pub fn read_by(&self, monitors: ListId<ShapeId>) -> Slots {
        self.monitors[monitors].iter().fold(Slots::NONE, |reads, &monitor| reads | self[monitor].reads)
    }

    /// The shape in which the clock of this own column is past every constant.
    pub fn with_large(&mut self, id: ShapeId, column: usize, goals: &Goals, places: &Places<'_>) -> ShapeId {
        let shape = self.shape(id);
        let mut large = SmallVec::<[usize; 8]>::from_slice(&self.positions[shape.large]);
        let position = large.iter().fold(column, |position, &gone| position + usize::from(gone <= position));
        large.insert(large.partition_point(|&gone| gone < position), position);
        let large = self.positions.intern(&large);
        self.intern(Shape { large, ..shape }, goals, places)
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Facts;

    fn index(&self, id: ShapeId) -> &Facts {
        &self.known[id.index()]
    }
}

/// `None` if the goal needs no timer. An until must get into its window, and a release gains by staying out.
pub fn timer_reach(goal: &Goal) -> Option<Reach> {
    let (window, inside) = match *goal {
        Goal::Until { window, .. } => (window, true),
        Goal::Release { window, .. } => (window, false),
        _ => unreachable!("only untils and releases are owed"),
    };
    let sides = [window.opens, window.closes].into_iter().flatten();
    sides.map(|side| Reach::of(if inside { side } else { !side })).reduce(Reach::join)
}
