//! Symbolic states, and their successors.
//!
//! An [`Agent`] stands for one concrete agent at each valuation of its region. Its pool holds every other agent that it
//! has sworn will fail. A member's zone starts with all the columns of its owner's, and lies within it, so the pool at
//! a valuation is the members that extend this valuation. In the same way a member's data relates its own variables to
//! those that it can see of its owner's. No zone is extrapolated: a larger member could hide a witness, and a larger
//! owner could invent one.

mod change;
mod cover;
mod gap;
mod instant;
mod region;
mod tidy;
mod trail;

pub use gap::{Gap, PoolRun};
pub use instant::Instant;
pub use region::Region;
use region::without;
pub use trail::{Mark, Trail};

use super::bound::Bound;
use super::dbm::{Arrangement, Dbm, Source, Word};
use super::formula::Slots;
use super::interner::ListId;
use super::rules::{Rules, ShapeId, Shapes};
use crate::check::Stop;
use crate::check::data::{Data, Depth, Set};

#[derive(Clone, Debug)]
pub struct Agent<W> {
    pub shape: ShapeId,
    /// The zone has its owner's columns, then its shape's, then nameless ones: past moments that its members still
    /// depend on.
    pub region: Region<W>,
    /// How many agents it is a member of.
    pub depth: Depth,
    /// Between an instant and the gap after it, what the shape's columns must stay within.
    pub ceilings: ListId<(usize, Bound)>,
    /// Sorted by [`Agent::kind`].
    pub pool: Vec<Agent<W>>,
    /// Only while evidence is being collected, and only on the outermost agent.
    pub trail: Trail<W>,
}

/// Works out successors. Its methods are spread over this module's files.
pub struct Machine<'a> {
    pub rules: Rules<'a>,
    /// Whether column 1 of every zone is the time.
    pub knows_the_time: bool,
    /// Counts operations on zones, as a measure of time that is the same on every run.
    pub work: u64,
    /// How many more members a gap may gain, if there is a limit.
    pub members_left: Option<usize>,
}

/// This many steps in the diagrams take about as long as an operation on a zone.
const STEPS_PER_OPERATION: u64 = 4;

impl Machine<'_> {
    /// The work so far, with that on diagrams.
    pub fn effort(&self) -> u64 {
        self.work + self.rules.data.steps() / STEPS_PER_OPERATION
    }
}

impl<W: Word> Agent<W> {
    pub fn new(shape: ShapeId, region: Region<W>, depth: Depth) -> Self {
        Self { shape, region, depth, ceilings: ListId::EMPTY, pool: Vec::new(), trail: Trail::NONE }
    }

    /// Only agents of one kind can be compared.
    pub fn kind(&self) -> (ShapeId, usize, usize) {
        (self.shape, self.ceilings.index(), self.region.zone.columns())
    }

    pub fn is_identical_to(&self, other: &Self) -> bool {
        (self.kind(), &self.region, self.pool.len()) == (other.kind(), &other.region, other.pool.len())
            && self.pool.iter().zip(&other.pool).all(|(own, theirs)| own.is_identical_to(theirs))
    }

    /// Nothing can stop it from being accepted.
    fn has_won(&self) -> bool {
        self.shape == ShapeId::EMPTY && self.pool.is_empty()
    }

    /// The paths that its members read, of its own or of its ancestors'.
    pub fn pool_reads(&self, shapes: &Shapes) -> Slots {
        self.pool.iter().fold(Slots::NONE, |reads, member| {
            let facts = &shapes[member.shape];
            reads | (facts.reads | member.pool_reads(shapes)).without(facts.own)
        })
    }

    /// The number of members at all depths.
    pub fn population(&self) -> usize {
        self.pool.iter().map(|member| 1 + member.population()).sum()
    }

    pub fn is_in_range(&self) -> bool {
        self.region.zone.is_in_range() && self.pool.iter().all(Self::is_in_range)
    }

    /// The same agent on a part of its zone.
    pub fn on(&self, part: Dbm<W>) -> Self {
        let pool = self.pool.iter().filter_map(|member| member.within(&part)).collect();
        Self { region: Region { zone: part, data: self.region.data }, pool, trail: self.trail.clone(), ..*self }
    }

    /// The same agent where its first columns lie in `outer`, if they can.
    pub fn within(&self, outer: &Dbm<W>) -> Option<Self> {
        Some(self.on(self.region.zone.intersection(outer)?))
    }

    /// Replaces its first `columns` columns by `sources`, here and in all its members.
    pub fn rearrange(&mut self, columns: usize, sources: &[Source]) {
        let all: Arrangement =
            sources.iter().copied().chain((columns..self.region.zone.columns()).map(Source::column)).collect();
        self.trail.push(|| Mark::Arranged(self.region.zone.clone(), all.to_vec()));
        self.region.zone = self.region.zone.arranged(&all);
        self.pool.iter_mut().for_each(|member| member.rearrange(columns, sources));
    }

    /// Forgets all about a column, here and in all its members.
    pub fn free(&mut self, column: usize) {
        self.region.zone.free(column);
        self.pool.iter_mut().for_each(|member| member.free(column));
    }

    /// Where a part of this member is there, in terms of its owner. The zone may have more columns.
    fn presence<'p>(&self, part: &'p Region<W>, data: &Data<'_>) -> (&'p Dbm<W>, Set) {
        (&part.zone, data.projected(part.data, self.depth))
    }

    /// The valuations at which it is accepted if the bound comes now.
    pub fn accepted(&self, rules: &Rules<'_>) -> Result<Vec<Region<W>>, Stop> {
        let mut regions = Vec::from_iter(rules.shapes[self.shape].accepts.then(|| self.region.clone()));
        for member in &self.pool {
            if regions.is_empty() {
                break;
            }
            let accepted = member.accepted(rules)?;
            let holes = accepted.iter().map(|part| member.presence(part, rules.data));
            regions = without(regions, holes, &rules.data.sets, rules.budget)?;
        }
        Ok(regions)
    }
}
