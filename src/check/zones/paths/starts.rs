//! Everywhere that a path can be seen at time 0.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Origin, PlaceId, Places};
use crate::check::data::{Bits, Data, EffectId, Point, Set};
use crate::check::zones::bound::Limit;
use crate::check::zones::formula::Binder;
use crate::check::zones::interner::{Interner, ListId};
use crate::check::{Budget, Stop};
use crate::model::{Configuration, EdgeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Start {
    pub place: PlaceId,
    /// Of the live clocks.
    pub values: ListId<i64>,
}

/// The edges of a move, and the place that it leads to.
pub type Taken = (Vec<EdgeId>, PlaceId);

/// One way to a start.
#[derive(Clone, Copy)]
struct Arrival {
    start: usize,
    data: Set,
    from: Option<Step>,
}

#[derive(Clone, Copy)]
struct Step {
    start: usize,
    /// All that was known to get to that start.
    data: Set,
    origin: Origin,
    effect: Option<EffectId>,
}

#[derive(Default)]
pub struct Starts {
    /// Each start, with the data that a path can have there.
    reached: IndexMap<Start, Set, FxBuildHasher>,
    arrivals: Vec<Arrival>,
    pub values: Interner<i64>,
    /// The starts that a search needs, sorted by side and view. Those with the same number have the same future.
    pub distinct: Vec<(Start, usize)>,
    /// Where those of the inner side begin, if there is one.
    first_inner: Option<usize>,
}

impl Starts {
    pub fn initial(places: &mut Places<'_>, budget: &Budget) -> Result<Self, Stop> {
        let (mut starts, data) = (Self::default(), places.data);
        let mut add = |places: &Places<'_>, place: PlaceId, set: Set| {
            let zeros = SmallVec::<[i64; 16]>::from_elem(0, places.clocks[places[place].clocks].len());
            starts.add(places, (place, &zeros), set, None);
        };
        for configuration in places.outer.stepper.initial_except(data.wide_variables()) {
            budget.poll()?;
            for (place, set) in places.variants(&configuration, None)? {
                add(places, place, data.sets.and(data.initial(&configuration), set));
            }
        }
        for configuration in places.inner.as_ref().map(|side| side.stepper.initial()).into_iter().flatten() {
            budget.poll()?;
            let place = places.place_of((&configuration, true), None)?;
            add(places, place, Set::ALL);
        }
        Ok(starts)
    }

    /// Adds all that events and moves at time 0 lead to, unless that makes more than `most`. Says whether it did.
    pub fn add_steps(&mut self, places: &mut Places<'_>, most: usize, budget: &Budget) -> Result<bool, Stop> {
        let (initial, data) = (self.count(), places.data);
        // Sets go on united, so the starts that can lead to others come first.
        let turn = |places: &Places<'_>, start: &Start, index: usize| (Reverse(places[start.place].ahead), index);
        let mut pending: BTreeSet<_> =
            self.reached.keys().enumerate().map(|(index, it)| turn(places, it, index)).collect();
        let mut expanded = 0;
        while let Some((_, index)) = pending.pop_first() {
            expanded += 1;
            let (&start, &before) = self.reached.get_index(index).expect("it has been reached");
            for number in places.edges(start.place, budget)? {
                let ((edge, origin), values) = (places.edge(number), &self.values[start.values]);
                if admits(places, start.place, values, edge.guard) {
                    let after: SmallVec<[_; 16]> = places.clocks_after((start.place, edge), values, |to| to).collect();
                    let step = Step { start: index, data: before, origin, effect: edge.effect };
                    let gained = self.add(places, (edge.target, &after), step.outcome(data, |_, _| {}), Some(step));
                    pending.extend(gained.map(|(start, index)| turn(places, &start, index)));
                }
            }
            if self.count().max(expanded) > most {
                self.reached.truncate(initial);
                self.arrivals.truncate(initial);
                self.reached.values_mut().zip(&self.arrivals).for_each(|(set, arrival)| *set = arrival.data);
                return Ok(false);
            }
            budget.poll()?;
            data.check()?;
        }
        Ok(true)
    }

    /// Returns the start and its number, if this is news.
    fn add(
        &mut self,
        places: &Places<'_>,
        (place, values): (PlaceId, &[i64]),
        data: Set,
        from: Option<Step>,
    ) -> Option<(Start, usize)> {
        if data.is_empty()
            || !places.pieces[places[place].invariant].iter().any(|&it| admits(places, place, values, it))
        {
            return None;
        }
        let start = Start { place, values: self.values.intern(values) };
        let entry = self.reached.entry(start);
        let (index, known) = (entry.index(), entry.or_insert(Set::NONE));
        (!places.data.sets.includes(*known, data)).then(|| {
            *known = places.data.sets.or(*known, data);
            self.arrivals.push(Arrival { start: index, data, from });
            (start, index)
        })
    }

    pub fn data(&self, start: Start) -> Set {
        self.reached[&start]
    }

    pub fn count(&self) -> usize {
        self.reached.len()
    }

    /// Keeps one of all the starts that look the same and go on in the same way.
    pub fn choose_distinct(&mut self, places: &Places<'_>) {
        let (mut futures, mut seen) = (FxHashMap::default(), FxHashSet::default());
        for &start in self.reached.keys() {
            let (place, count) = (&places[start.place], futures.len());
            let future = *futures.entry((place.after, place.is_final, start.values)).or_insert(count);
            if seen.insert((place.is_inner, place.view, future)) {
                self.distinct.push((start, future));
            }
        }
        self.distinct.sort_by_key(|(start, _)| (places[start.place].is_inner, places.view(start.place)));
        let outer = self.distinct.partition_point(|(start, _)| !places[start.place].is_inner);
        self.first_inner = places.inner.is_some().then_some(outer);
    }

    /// The part of [`distinct`](Self::distinct) that a path can start from.
    pub fn open_to(&self, binder: Binder) -> Range<usize> {
        match self.first_inner {
            Some(first) if !binder.is_inner => 0..first,
            first => first.unwrap_or(0)..self.distinct.len(),
        }
    }

    /// An initial configuration from which a start is reached with the data of a `point`, and the steps on the way.
    pub fn way_to(
        &self,
        start: Start,
        mut point: Point,
        places: &Places<'_>,
    ) -> Result<(Configuration, Vec<Taken>), Stop> {
        let (data, mut steps) = (places.data, Vec::new());
        let mut index = self.reached.get_index_of(&start).expect("it has been reached");
        loop {
            let arrival = self.arrivals.iter().find(|it| it.start == index && data.contains(it.data, &point));
            let arrival = arrival.ok_or_else(|| Stop::Internal("no way leads to the start of a witness".into()))?;
            let Some(step) = arrival.from else { break };
            let mut forgotten = Vec::new();
            step.outcome(data, |before, bits| forgotten.push((before, bits)));
            forgotten.into_iter().rev().try_for_each(|(before, bits)| data.recall(before, bits, &mut point))?;
            let of_lists = || places.moved[step.origin.edges].to_vec();
            steps.push((
                step.effect.map_or_else(|| Ok(of_lists()), |it| data.edges_taken(it, None, &point))?,
                step.origin.target,
            ));
            index = step.start;
        }
        steps.reverse();
        let mut initial = places.configuration(self.reached.get_index(index).expect("it has been reached").0.place);
        data.fill_in(&mut initial, &point);
        Ok((initial, steps))
    }
}

impl Step {
    fn outcome(&self, data: &Data<'_>, forgets: impl FnMut(Set, Bits)) -> Set {
        let Some((requires, changes)) = self.effect.map(|effect| data.effect_on(effect, None)) else {
            return self.data;
        };
        data.changed(data.sets.and(self.data, requires), &changes, forgets)
    }
}

fn admits(places: &Places<'_>, place: PlaceId, values: &[i64], limits: ListId<Limit>) -> bool {
    places.limits[limits].iter().all(|limit| limit.side.admits(values[places.position(place, limit.clock)]))
}
