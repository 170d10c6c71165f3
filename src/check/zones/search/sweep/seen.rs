//! The states that an explorer has seen. Those that still wait are united where they can be.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::backlog::BacklogId;
use crate::check::Stop;
use crate::check::tuning::TUNING;
use crate::check::zones::dbm::{Block, Word, is_below};
use crate::check::zones::rules::ShapeId;
use crate::check::zones::search::passed::reaches;
use crate::check::zones::search::successors::{Horizon, State};
use crate::check::zones::search::timeline::{Periods, Timeline};
use crate::check::zones::state::{Agent, Machine, Region, Trail};

/// How many states may cover a new one between them.
const MOST_HELPERS: usize = 12;

#[derive(Clone)]
pub struct Visit<W> {
    pub state: State<W>,
    pub backlog: Option<BacklogId>,
    /// It would be accepted if the bound came now, or descends from such a state.
    pub is_promising: bool,
}

struct Entry<W> {
    visit: Visit<W>,
    /// Only if it has no pool.
    signature: Vec<Block<W>>,
    is_waiting: bool,
}

type Kind = (ShapeId, bool, Option<BacklogId>, usize, bool);

pub struct Seen<W> {
    /// `None` once another has taken its place.
    entries: Vec<Option<Box<Entry<W>>>>,
    by_kind: FxHashMap<Kind, Timeline<Vec<u32>>>,
    hulls: FxHashMap<Kind, u32>,
}

impl<W> Default for Seen<W> {
    fn default() -> Self {
        Self { entries: Vec::new(), by_kind: FxHashMap::default(), hulls: FxHashMap::default() }
    }
}

impl<W: Word> Visit<W> {
    fn kind(&self) -> Kind {
        let State { agent, may_idle } = &self.state;
        (agent.shape, *may_idle, self.backlog, agent.region.zone.columns(), agent.pool.is_empty())
    }
}

impl<W: Word> Seen<W> {
    pub fn get(&self, id: u32) -> &Visit<W> {
        &self.entry(id).visit
    }

    fn entry(&self, id: u32) -> &Entry<W> {
        self.entries[id as usize].as_ref().expect("it has not been replaced")
    }

    /// Hands over a state, if it is still waiting.
    pub fn take(&mut self, id: u32) -> Option<Visit<W>> {
        let entry = self.entries[id as usize].as_mut().filter(|entry| entry.is_waiting)?;
        let visit = entry.visit.clone();
        (entry.is_waiting, entry.visit.state.agent.trail) = (false, Trail::NONE);
        Some(visit)
    }

    fn push(&mut self, visit: Visit<W>, signature: Vec<Block<W>>) -> u32 {
        self.entries.push(Some(Box::new(Entry { visit, signature, is_waiting: true })));
        u32::try_from(self.entries.len() - 1).expect("the memory budget ends first")
    }

    /// Keeps one state of each kind, which may hold more than all that were put in. `None` if it has not grown.
    pub fn widen(&mut self, machine: &Machine<'_>, mut visit: Visit<W>) -> Option<u32> {
        let (kind, sets) = (visit.kind(), &machine.rules.data.sets);
        if let Some(&id) = self.hulls.get(&kind) {
            let (known, new) = (&self.get(id).state.agent.region, &mut visit.state.agent.region);
            if known.includes(new, sets) {
                return None;
            }
            *new = Region { zone: known.zone.hull(&new.zone), data: sets.or(known.data, new.data) };
            self.entries[id as usize] = None;
        }
        let id = self.push(visit, Vec::new());
        self.hulls.insert(kind, id);
        Some(id)
    }

    /// `None` if the state is covered. Else its number, under which it may be `united` with others that wait.
    pub fn insert(
        &mut self,
        machine: &mut Machine<'_>,
        horizon: &Horizon<W>,
        (mut visit, unites): (Visit<W>, bool),
    ) -> Result<Option<u32>, Stop> {
        let (kind, reaches) = (visit.kind(), reaches(machine, horizon, &visit.state.agent));
        let describe = |agent: &Agent<W>| {
            let mut signature = Vec::new();
            if agent.pool.is_empty() {
                agent.region.zone.write_signature(&reaches, &mut signature);
            }
            (Periods::of(&agent.region.zone, &reaches, TUNING.period * horizon.pace), signature)
        };
        let (mut periods, mut signature) = describe(&visit.state.agent);
        let drawers = self.by_kind.get(&kind).into_iter().flat_map(|timeline| timeline.around(periods));
        let near = drawers.flatten().copied().filter(|&id| self.entries[id as usize].is_some());
        let near: SmallVec<[u32; 16]> = near.collect();
        machine.work += near.len() as u64 / 16;
        if self.is_covered(machine, (&visit.state.agent, &signature), &near)? {
            return Ok(None);
        }
        for &id in near.iter().rev() {
            let (Entry { visit: other, signature: own, is_waiting }, agent) = (self.entry(id), &visit.state.agent);
            let is_needless = match agent.pool.is_empty() {
                true => {
                    is_below(own, &signature)
                        && machine.rules.data.sets.includes(agent.region.data, other.state.agent.region.data)
                }
                false => machine.covers(agent, &other.state.agent)?,
            };
            if !is_needless {
                let united = (unites && *is_waiting).then(|| machine.unite(agent, &other.state.agent)).transpose()?;
                let Some(united) = united.flatten() else { continue };
                (periods, signature) = describe(&united);
                (visit.state.agent, visit.is_promising) = (united, visit.is_promising || other.is_promising);
            }
            self.entries[id as usize] = None;
        }
        let id = self.push(visit, signature);
        let drawer = self.by_kind.entry(kind).or_default().drawer_for(periods);
        drawer.retain(|&id| self.entries[id as usize].is_some());
        drawer.push(id);
        Ok(Some(id))
    }

    fn is_covered(
        &self,
        machine: &mut Machine<'_>,
        (agent, signature): (&Agent<W>, &[Block<W>]),
        near: &[u32],
    ) -> Result<bool, Stop> {
        let (sets, mut helpers) = (&machine.rules.data.sets, SmallVec::<[_; MOST_HELPERS]>::new());
        for Entry { visit: Visit { state: State { agent: other, .. }, .. }, signature: above, .. } in
            near.iter().rev().map(|&id| self.entry(id))
        {
            let is_near = match agent.pool.is_empty() {
                true => is_below(signature, above),
                false => !agent.region.zone.is_apart_from(&other.region.zone),
            };
            if is_near && agent.pool.is_empty() && sets.includes(other.region.data, agent.region.data) {
                return Ok(true);
            }
            if is_near && !agent.pool.is_empty() && machine.covers(other, agent)? {
                return Ok(true);
            }
            helpers.extend((is_near && helpers.len() < MOST_HELPERS).then_some(other));
        }
        Ok(match agent.pool.is_empty() {
            _ if helpers.len() < 2 => false,
            true => {
                helpers.iter().fold(agent.region.data, |rest, other| sets.minus(rest, other.region.data)).is_empty()
            }
            false => machine.is_covered(agent, helpers.iter().copied())?,
        })
    }
}
