//! The future of an agent that depends on no one, and a backward search over it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::check::Stop;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::{Arrangement, Dbm, Source, checked_columns};
use crate::check::zones::formula::Slots;
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::{Entrance, Role, Rules, ShapeId, Situation, Transition};

/// The columns of a zone are zero, the time, and those of a shape.
pub type Zone = Dbm<i64>;
pub const TIME: usize = 1;
pub const PREFIX: usize = 2;

const MOST_SHAPES: usize = 2048;
const MOST_ZONES_IN_A_REGION: usize = 48;
const MOST_STEPS: usize = 50_000;

pub struct Graph {
    /// Each shape, with the transitions that enter it and the positions of their sources.
    incoming: IndexMap<ShapeId, Vec<(usize, Transition)>, FxBuildHasher>,
    /// Whether it holds every transition of the shapes that were to be followed.
    pub is_whole: bool,
    steps_left: usize,
}

impl Graph {
    pub fn explore(
        rules: &mut Rules<'_>,
        first: ShapeId,
        role: Role,
        is_followed: impl Fn(&Rules<'_>, ShapeId) -> bool,
    ) -> Result<Self, Stop> {
        let incoming = IndexMap::from_iter([(first, Vec::new())]);
        let (mut graph, mut next) = (Self { incoming, is_whole: true, steps_left: MOST_STEPS }, 0);
        while let Some((&shape, _)) = graph.incoming.get_index(next).filter(|_| graph.is_whole) {
            if is_followed(rules, shape) {
                let entrance = Entrance::Existing(shape);
                let situation =
                    Situation { entrance, role, prefix: PREFIX, scene: ListId::EMPTY, pool_reads: Slots::NONE };
                let moves = rules.is_network().then(|| rules.moves(shape, PREFIX)).transpose()?;
                for &transition in rules.instants(situation)?.iter().chain(moves.iter().flat_map(|moves| moves.iter()))
                {
                    checked_columns(rules.shapes[transition.target].columns)?;
                    // What it finds must be true whatever the data is.
                    if rules.depends_on_data(&transition) {
                        graph.is_whole = false;
                        continue;
                    }
                    graph.incoming.entry(transition.target).or_default().push((next, transition));
                    graph.is_whole &= transition.spawned == ListId::EMPTY && graph.incoming.len() <= MOST_SHAPES;
                }
            }
            next += 1;
        }
        Ok(graph)
    }

    pub fn shapes(&self) -> impl Iterator<Item = ShapeId> {
        self.incoming.keys().copied()
    }

    /// For each shape, the valuations that lead to the `aims`, with every instant at a time within `limit`.
    ///
    /// `None` if that takes too long to work out.
    pub fn leading_to(
        &mut self,
        rules: &Rules<'_>,
        aims: Vec<Vec<Zone>>,
        limit: Bound,
    ) -> Result<Option<Vec<Vec<Zone>>>, Stop> {
        let mut regions = vec![Vec::new(); aims.len()];
        let numbered =
            aims.into_iter().enumerate().flat_map(|(index, zones)| zones.into_iter().map(move |it| (index, it)));
        let mut pending: std::collections::VecDeque<_> = numbered.collect();
        while let Some((index, zone)) = pending.pop_front() {
            let Some(zone) = add(&mut regions[index], zone) else { continue };
            for (source, transition) in &self.incoming[index] {
                rules.budget.poll()?;
                self.steps_left = self.steps_left.saturating_sub(1);
                let shape = *self.incoming.get_index(*source).expect("it was explored").0;
                let earlier = before(rules, shape, transition, &zone);
                pending.extend(earlier.and_then(|mut zone| zone.constrain(TIME, 0, limit).then_some((*source, zone))));
            }
            if self.steps_left == 0 || regions[index].len() > MOST_ZONES_IN_A_REGION {
                return Ok(None);
            }
        }
        Ok(Some(regions))
    }
}

/// Adds a zone to a region. Returns the zone that now holds it, unless one did before.
pub fn add(region: &mut Vec<Zone>, mut zone: Zone) -> Option<Zone> {
    if region.iter().any(|known| known.includes(&zone)) {
        return None;
    }
    while let Some((index, union)) = region.iter().enumerate().find_map(|(at, it)| Some((at, it.exact_union(&zone)?))) {
        region.swap_remove(index);
        zone = union;
    }
    region.push(zone.clone());
    Some(zone)
}

pub fn universe(rules: &Rules<'_>, shape: ShapeId) -> Zone {
    Zone::universe(PREFIX + rules.shapes[shape].columns)
}

/// The valuations from which a gap under these ceilings can end in `aim`.
pub fn before_gap(ceilings: &[(usize, Bound)], aim: &Zone) -> Option<Zone> {
    let (mut start, mut end) = (Zone::universe(aim.columns()), aim.clone());
    let fits = ceilings.iter().all(|&(column, ceiling)| end.constrain(PREFIX + column, 0, ceiling));
    (fits && start.wait_for(&end, true)).then_some(start)
}

fn before(rules: &Rules<'_>, source: ShapeId, transition: &Transition, aim: &Zone) -> Option<Zone> {
    let after = match rules.shapes.shape(transition.target).is_moving {
        true => aim.clone(),
        false => before_gap(&rules.ceilings[transition.ceilings], aim)?,
    };
    let own = rules.sources[transition.sources].iter().copied();
    let (mut zone, sources) =
        (universe(rules, source), (0..PREFIX).map(Source::column).chain(own).collect::<Arrangement>());
    let is_possible = zone.lead_to(&after, &sources) && rules.guards[transition.guard].iter().all(|&it| zone.limit(it));
    is_possible.then_some(zone)
}
