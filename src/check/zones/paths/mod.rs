//! The graph that one path walks, built on the fly: places with what the formula sees of them, and edges in ticks.
//!
//! A place is a configuration of the model. Point semantics adds a place for each event, where a path stays for
//! one instant, so that the rest of the engine knows continuous observation only.

mod quotient;
mod reach;
mod side;
mod starts;
mod wide;

use std::ops::{Index, Range};
use std::rc::Rc;

use fixedbitset::FixedBitSet;
pub use reach::{LiveClock, Reaches};
pub use side::Side;
use smallvec::SmallVec;
pub use starts::{Start, Starts, Taken};

use super::bound::Limit;
use super::conjunction::Conjunction;
use super::formula::{Feature, UNSEEN};
use super::interner::{Interner, ListId};
use super::scale::Scale;
use crate::check::data::{Data, EffectId};
use crate::check::{Budget, Stop};
use crate::logic::Atom;
use crate::model::{Configuration, EdgeId, Model, Move, Semantics, index_type};

index_type!(PlaceId);

impl PlaceId {
    /// Where a path is after its end.
    pub const ENDED: Self = Self(0);
    /// Stands for a path that may be anywhere. It is not in the table.
    pub const UNKNOWN: Self = Self(u32::MAX);
}

#[derive(Clone, Debug)]
pub struct Place {
    /// The configuration without its wide variables, followed by what else tells the place from others.
    key: ListId<i32>,
    /// Whether it belongs to a model that only inner paths follow.
    pub is_inner: bool,
    /// The value of each feature.
    view: ListId<i32>,
    /// Its convex pieces.
    pub invariant: ListId<ListId<Limit>>,
    pub clocks: ListId<LiveClock>,
    pub is_final: bool,
    pub is_frozen: bool,
    /// Where a path that takes no edge is just after being here.
    pub after: PlaceId,
    /// With wide variables, a number that falls as a path gets on.
    pub ahead: u32,
    edges: Option<Range<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    pub guard: ListId<Limit>,
    /// The clocks that are set and can be read afterwards, with their values.
    pub resets: ListId<(u32, i64)>,
    /// The live clocks of the target that had other names before like processes were sorted, with those names.
    renamed: ListId<(u32, u32)>,
    /// On the wide variables.
    pub effect: Option<EffectId>,
    pub target: PlaceId,
}

/// The move that an edge stands for. Its target differs from the edge's where alike places have been merged.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub edges: ListId<EdgeId>,
    pub target: PlaceId,
}

/// What becomes of the moves that are dropped for their range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drops {
    AreIgnored,
    AreEvents,
}

pub struct Places<'a> {
    pub outer: Side<'a>,
    /// For inner paths, if they follow another model. It has the same locations, clocks and variables.
    pub inner: Option<Side<'a>>,
    pub data: &'a Data<'a>,
    wide: wide::Tables,
    pub scale: Scale,
    features: Vec<Feature>,
    drops: Drops,
    places: Vec<Place>,
    edges: Vec<(Edge, Origin)>,
    keys: Interner<i32>,
    views: Interner<i32>,
    /// By view: the first place that has it.
    first_with_view: Vec<PlaceId>,
    pub limits: Interner<Limit>,
    pub pieces: Interner<ListId<Limit>>,
    pub clocks: Interner<LiveClock>,
    pub resets: Interner<(u32, i64)>,
    renamings: Interner<(u32, u32)>,
    pub moved: Interner<EdgeId>,
}

impl<'a> Places<'a> {
    pub fn new(
        (outer, inner): (Side<'a>, Option<Side<'a>>),
        data: &'a Data<'a>,
        scale: Scale,
        (features, drops): (Vec<Feature>, Drops),
    ) -> Self {
        let (edges, keys, mut views, limits, pieces, clocks, resets, moved): (_, _, Interner<_>, _, _, _, _, _) =
            Default::default();
        let is_two_valued = |feature: &Feature| matches!(feature, Feature::Atom(Atom::Alive | Atom::Event));
        let view: Vec<_> = features.iter().map(|feature| if is_two_valued(feature) { 0 } else { UNSEEN }).collect();
        let ended = Place {
            key: ListId::EMPTY,
            is_inner: false,
            view: views.intern(&view),
            invariant: ListId::EMPTY,
            clocks: ListId::EMPTY,
            is_final: true,
            is_frozen: false,
            after: PlaceId::ENDED,
            ahead: 0,
            edges: Some(0..0),
        };
        let (places, first_with_view) = (vec![ended], vec![PlaceId::ENDED; 2]);
        Self {
            wide: wide::Tables::new(outer.stepper.model, data),
            outer,
            inner,
            data,
            scale,
            features,
            drops,
            places,
            edges,
            keys,
            views,
            first_with_view,
            limits,
            pieces,
            clocks,
            resets,
            renamings: Interner::default(),
            moved,
        }
    }

    pub fn model(&self) -> &'a Model {
        self.outer.stepper.model
    }

    pub fn side(&self, is_inner: bool) -> &Side<'a> {
        self.inner.as_ref().filter(|_| is_inner).unwrap_or(&self.outer)
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn view(&self, place: PlaceId) -> &[i32] {
        &self.views[self[place].view]
    }

    /// One place for all that the formula cannot tell from this one.
    pub fn lookalike(&self, place: PlaceId) -> PlaceId {
        self.first_with_view[self[place].view.index()]
    }

    pub fn configuration(&self, place: PlaceId) -> Configuration {
        let (key, length) = (&self.keys[self[place].key], self.model().processes.len() + self.model().variables.len());
        if self.data.is_symbolic() { self.wide.expanded(key, length) } else { Configuration(key[..length].into()) }
    }

    /// The wide variables that may be read from a place on, if the model has any.
    pub fn live(&self, place: PlaceId) -> Option<&FixedBitSet> {
        self.wide.live.get(place.index()).map(Rc::as_ref)
    }

    /// The place of a configuration, or of the `event` that leads to it.
    pub fn place_of(
        &mut self,
        (configuration, is_inner): (&Configuration, bool),
        event: Option<EdgeId>,
    ) -> Result<PlaceId, Stop> {
        let after = event.map(|_| self.place_of((configuration, is_inner), None)).transpose()?;
        let key = match (event, is_inner) {
            (None, false) => self.keys.intern(&configuration.0),
            _ => self
                .keys
                .intern(&[&configuration.0[..], &[event.map_or(-1, |it| it.0 as i32), is_inner.into()]].concat()),
        };
        if key.index() == self.places.len() {
            let stepper = &self.side(is_inner).stepper;
            let (invariant, is_frozen) = (stepper.invariant(configuration)?, stepper.is_frozen(configuration)?);
            let pieces = Conjunction::alternatives(&invariant, &self.scale)?;
            let clocks = self.live_clocks(configuration, is_inner);
            self.add_place((key, configuration, is_inner), (event, after), (&pieces, clocks, is_frozen));
        }
        Ok(key.index().into())
    }

    fn live_clocks(&mut self, configuration: &Configuration, is_inner: bool) -> ListId<LiveClock> {
        self.clocks.intern(&self.side(is_inner).reaches.in_any_of(self.model().locations_of(configuration)))
    }

    fn add_place(
        &mut self,
        (key, configuration, is_inner): (ListId<i32>, &Configuration, bool),
        (event, after): (Option<EdgeId>, Option<PlaceId>),
        (pieces, clocks, is_frozen): (&[Conjunction], ListId<LiveClock>, bool),
    ) {
        let (id, model) = (PlaceId::from(key.index()), self.side(is_inner).stepper.model);
        let pieces: SmallVec<[_; 2]> = pieces.iter().map(|piece| self.limits.intern(piece.limits())).collect();
        let view: SmallVec<[i32; 16]> = self.features.iter().map(|&it| see(model, it, configuration, event)).collect();
        let view = self.views.intern(&view);
        self.first_with_view.resize(self.first_with_view.len().max(view.index() + 1), id);
        self.places.push(Place {
            key,
            is_inner,
            view,
            invariant: self.pieces.intern(&pieces),
            clocks,
            is_final: match model.semantics {
                Semantics::Point => event.is_some() && model.is_final(configuration),
                Semantics::Interval | Semantics::Network => event.is_some() || model.is_final(configuration),
            },
            is_frozen,
            after: after.unwrap_or(id),
            ahead: 0,
            edges: event.map(|_| 0..0),
        });
    }

    /// The numbers of the edges that leave a place, for [`Places::edge`].
    pub fn edges(&mut self, place: PlaceId, budget: &Budget) -> Result<Range<u32>, Stop> {
        if let Some(known) = &self[place].edges {
            return Ok(known.clone());
        }
        let first = self.edges.len() as u32;
        if self.data.is_symbolic() {
            self.add_edges_with_effects(place)?;
        } else {
            self.add_listed_edges(place, budget)?;
        }
        let edges = first..self.edges.len() as u32;
        self.places[place.index()].edges = Some(edges.clone());
        Ok(edges)
    }

    pub fn edge(&self, number: u32) -> (Edge, Origin) {
        self.edges[number as usize]
    }

    fn add_listed_edges(&mut self, place: PlaceId, budget: &Budget) -> Result<(), Stop> {
        let (source, is_inner, mut offers) = (self.configuration(place), self[place].is_inner, Vec::with_capacity(16));
        budget.each_move(&self.side(is_inner).stepper, &source, |offered| match offered {
            Ok(step) => offers.push(((self.model().semantics == Semantics::Point).then(|| step.edges[0]), step)),
            Err(dropped) if self.drops == Drops::AreEvents => {
                offers.push((Some(dropped.culprit), dropped.staying_in(&source)));
            }
            Err(_) => {}
        })?;
        for (event, mut step) in offers {
            budget.poll()?;
            let guards = Conjunction::alternatives(&step.guard, &self.scale)?;
            if !guards.is_empty() {
                let swaps = self.side(is_inner).reduction.sort(&mut step.target, &mut step.resets);
                let target = self.place_of((&step.target, is_inner), event)?;
                let live = [place, target].map(|it| &self.clocks[self[it].clocks]);
                let renamed = self.side(is_inner).renaming(live, &mut step, &swaps);
                let renamed = self.renamings.intern(&renamed);
                self.add_edges(&step, &guards, (target, renamed), None);
            }
        }
        Ok(())
    }

    fn add_edges(
        &mut self,
        step: &Move,
        guards: &[Conjunction],
        (target, renamed): (PlaceId, ListId<(u32, u32)>),
        effect: Option<EffectId>,
    ) {
        let live = &self.clocks[self[target].clocks];
        let mut resets: SmallVec<[_; 4]> = (step.resets.iter())
            .filter(|(clock, _)| live.iter().any(|live| live.clock == clock.0))
            .map(|&(clock, value)| (clock.0, self.scale.ticks(value)))
            .collect();
        resets.sort_unstable();
        let (resets, origin) = (self.resets.intern(&resets), Origin { edges: self.moved.intern(&step.edges), target });
        for guard in guards {
            let guard = self.limits.intern(guard.limits());
            self.edges.push((Edge { guard, resets, renamed, effect, target }, origin));
        }
    }

    /// What is known of each live clock of an edge's target, from what is known of those of its source.
    pub fn clocks_after<T: Copy>(
        &self,
        (source, edge): (PlaceId, Edge),
        before: &[T],
        set_to: impl Fn(i64) -> T,
    ) -> impl Iterator<Item = T> {
        self.clocks[self[edge.target].clocks].iter().map(move |live| {
            match self.resets[edge.resets].iter().find(|(clock, _)| *clock == live.clock) {
                Some(&(_, value)) => set_to(value),
                None => {
                    let renamed = self.renamings[edge.renamed].iter().find(|(new, _)| *new == live.clock);
                    before[self.position(source, renamed.map_or(live.clock, |&(_, old)| old))]
                }
            }
        })
    }

    /// Where a clock stands among the live clocks of a place.
    pub fn position(&self, place: PlaceId, clock: u32) -> usize {
        let found = self.clocks[self[place].clocks].binary_search_by_key(&clock, |live| live.clock);
        found.expect("a clock that is read is live")
    }
}

impl Index<PlaceId> for Places<'_> {
    type Output = Place;

    fn index(&self, id: PlaceId) -> &Place {
        &self.places[id.index()]
    }
}

fn see(model: &Model, feature: Feature, configuration: &Configuration, event: Option<EdgeId>) -> i32 {
    match feature {
        Feature::Atom(Atom::Alive) => 1,
        Feature::Atom(Atom::Event) => event.is_some().into(),
        Feature::Atom(Atom::Label(label)) if model.semantics == Semantics::Point => {
            event.map_or(UNSEEN, |edge| model.edges[edge.index()].event.contains(&label).into())
        }
        Feature::Atom(Atom::Label(label)) => model.has_label(configuration, label).into(),
        Feature::Atom(Atom::Location(location)) => {
            (model.location_of(configuration, model.locations[location.index()].process) == location).into()
        }
        Feature::Variable(variable) => configuration.0[model.processes.len() + variable.index()],
    }
}
