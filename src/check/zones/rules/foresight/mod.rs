//! Tells in advance how a member will fare, where that depends on no other path, so that it need not be followed.
//!
//! Both analyses go backward, as checkers of TCTL do. If one takes long it tells nothing, which is safe.

mod graph;

use std::rc::Rc;

use graph::{Graph, PREFIX, TIME, Zone, universe};
use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::{Role, Rules, ShapeId};
use crate::check::Stop;
use crate::check::zones::bound::{Bound, Limit};
use crate::check::zones::dbm::{Arrangement, Source};
use crate::check::zones::formula::Slots;
use crate::check::zones::interner::ListId;
use crate::check::zones::paths::PlaceId;

/// Past this many pieces, we take it that a region does not cover a zone.
const MOST_PIECES: usize = 256;

type Region = Option<Rc<[Zone]>>;

#[derive(Default)]
pub struct Foresight {
    /// The valuations at the end of a gap from which an agent can be accepted.
    winning: FxHashMap<ShapeId, Region>,
    winning_before_gap: FxHashMap<(ShapeId, ListId<(usize, Bound)>), Region>,
    is_endless: FxHashMap<ShapeId, bool>,
}

impl Rules<'_> {
    /// For a member with no pool that is about to wait: the valuations of zero, the time and its own columns from
    /// which it can be accepted. `None` if that is not known.
    pub fn winning_region(&mut self, shape: ShapeId, ceilings: ListId<(usize, Bound)>) -> Result<Region, Stop> {
        // A watch depends on its owner even if it reads no path, since the owner decides when to call it off.
        let is_watch = self.shapes.goals[self.shapes.shape(shape).owed].iter().any(|&it| self.goals.entry(it).is_watch);
        if is_watch || self.shapes[shape].reads.without(self.shapes[shape].own) != Slots::NONE {
            return Ok(None);
        }
        if let Some(known) = self.foresight.winning_before_gap.get(&(shape, ceilings)) {
            return Ok(known.clone());
        }
        if !self.foresight.winning.contains_key(&shape) {
            self.find_winning_regions(shape)?;
        }
        let region = self.foresight.winning[&shape].as_ref().map(|zones| {
            let mut region = Vec::new();
            for zone in zones.iter().filter_map(|zone| graph::before_gap(&self.ceilings[ceilings], zone)) {
                graph::add(&mut region, zone);
            }
            region.into()
        });
        self.foresight.winning_before_gap.insert((shape, ceilings), region.clone());
        Ok(region)
    }

    fn find_winning_regions(&mut self, first: ShapeId) -> Result<(), Stop> {
        let mut graph =
            Graph::explore(self, first, Role::Member, |rules, it| !rules.foresight.winning.contains_key(&it))?;
        let horizon = self.places.scale.horizon;
        let aim = |shape| match self.foresight.winning.get(&shape) {
            Some(known) => known.as_deref().map(<[_]>::to_vec),
            None => {
                let mut zone = universe(self, shape);
                let is_at_bound = zone.constrain(TIME, 0, Bound::at_most(horizon))
                    && zone.constrain(0, TIME, Bound::at_most(-horizon));
                Some(Vec::from_iter((is_at_bound && self.shapes[shape].accepts).then_some(zone)))
            }
        };
        let aims = graph.shapes().map(aim).collect::<Option<_>>().filter(|_| graph.is_whole);
        let regions = aims.map(|aims| graph.leading_to(self, aims, Bound::below(horizon))).transpose()?.flatten();
        let mut regions = regions.into_iter().flatten();
        for shape in graph.shapes() {
            self.foresight.winning.entry(shape).or_insert(regions.next().map(Rc::from));
        }
        Ok(())
    }

    /// Whether a path can always go on for ever from a gap in this place, and be in a final one at any bound.
    pub(super) fn is_endless(&mut self, place: PlaceId) -> Result<bool, Stop> {
        let paths = self.shapes.paths.intern(&[(0, place)]);
        let first = self.shapes.intern(Shape { paths, ..Shape::default() }, &self.goals, &self.places);
        if self.shapes[first].accepts && !self.foresight.is_endless.contains_key(&first) {
            let is_followed = |rules: &Rules<'_>, it| rules.shapes[it].accepts || rules.shapes.shape(it).is_moving;
            let mut graph = Graph::explore(self, first, Role::Witness, is_followed)?;
            let mut regions = self.endless_regions(&mut graph)?.into_iter().flatten();
            for shape in graph.shapes() {
                let is_endless =
                    regions.next().is_some_and(|it| self.gap_ends(shape).all(|zone| is_covered(zone, &it)));
                self.foresight.is_endless.entry(shape).or_insert(is_endless);
            }
        }
        Ok(self.foresight.is_endless.get(&first) == Some(&true))
    }

    /// Keeps the valuations from which a stretch of time can pass and end among the kept ones, until no more are
    /// lost. This is Tripakis's test for timelocks (1999).
    fn endless_regions(&self, graph: &mut Graph) -> Result<Option<Vec<Vec<Zone>>>, Stop> {
        let stretch = Bound::at_most(-self.places.outer.reaches.typical_constant);
        let everything = |shape| Vec::from_iter(self.shapes[shape].accepts.then(|| universe(self, shape)));
        let mut kept: Vec<_> = graph.shapes().map(everything).collect();
        loop {
            let later =
                |zone: &Zone| Some(zone.clone()).and_then(|mut it| it.constrain(0, TIME, stretch).then_some(it));
            let aims = kept.iter().map(|zones| zones.iter().filter_map(later).collect()).collect();
            let Some(regions) = graph.leading_to(self, aims, Bound::NONE)? else { return Ok(None) };
            let still_kept = |(shape, zones): (ShapeId, Vec<Zone>)| -> Vec<Zone> {
                zones.iter().filter(|_| self.shapes[shape].accepts).filter_map(at_any_time_as_at_zero).collect()
            };
            let earlier = std::mem::replace(&mut kept, graph.shapes().zip(regions).map(still_kept).collect());
            if earlier.into_iter().zip(&kept).all(|(old, new)| old.into_iter().all(|zone| is_covered(zone, new))) {
                return Ok(Some(kept));
            }
        }
    }

    /// Where a gap can end, for a shape of one path.
    fn gap_ends(&self, shape: ShapeId) -> impl Iterator<Item = Zone> {
        let (places, paths) = (&self.places, &self.shapes.paths[self.shapes.shape(shape).paths]);
        let pieces =
            paths.iter().flat_map(|&(_, at)| places.pieces[places[at].invariant].iter().map(move |it| (at, it)));
        pieces.filter_map(move |(place, &piece)| {
            let mut zone = universe(self, shape);
            let closed = |limit: &Limit| Limit {
                clock: (PREFIX + places.position(place, limit.clock)) as u32,
                side: limit.side.closed(),
            };
            places.limits[piece].iter().all(|limit| zone.limit(closed(limit))).then_some(zone)
        })
    }
}

fn at_any_time_as_at_zero(zone: &Zone) -> Option<Zone> {
    let mut sources: Arrangement = (0..zone.columns()).map(Source::column).collect();
    sources[TIME] = Source::column(0);
    let mut timeless = Zone::universe(zone.columns());
    timeless.lead_to(zone, &sources).then_some(timeless)
}

fn is_covered(zone: Zone, region: &[Zone]) -> bool {
    let mut rest = vec![zone];
    for hole in region {
        if rest.len() < MOST_PIECES {
            std::mem::take(&mut rest).into_iter().for_each(|piece| piece.subtract(hole, |it| rest.push(it)));
        }
    }
    rest.is_empty()
}
