//! The states that a search has seen, indexed by their discrete part.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::successors::{Horizon, State};
use super::timeline::{Periods, Timeline};
use super::waiting::Insertion;
use crate::check::Stop;
use crate::check::tuning::TUNING;
use crate::check::zones::bound::Reach;
use crate::check::zones::dbm::{Block, Signatures, Word};
use crate::check::zones::rules::ShapeId;
use crate::check::zones::state::{Agent, Machine};
use crate::logic::Runs;

/// How many states may cover a new one between them.
const MOST_HELPERS: usize = 12;

type Pooled<W> = Vec<(Agent<W>, u32)>;

pub struct Passed<W> {
    /// States without a pool need only their signatures, which allow a coarser test than inclusion.
    plain: FxHashMap<(ShapeId, bool), Timeline<Signatures<W>>>,
    pooled: FxHashMap<(ShapeId, bool, usize), Timeline<Pooled<W>>>,
    signature: Vec<Block<W>>,
    covered: Vec<u32>,
}

impl<W> Default for Passed<W> {
    fn default() -> Self {
        Self { plain: FxHashMap::default(), pooled: FxHashMap::default(), signature: Vec::new(), covered: Vec::new() }
    }
}

impl<W: Word> Passed<W> {
    /// `None` if the state is covered. Else it is kept under `id`, in place of those that it covers.
    pub fn insert(
        &mut self,
        machine: &mut Machine<'_>,
        horizon: &Horizon<W>,
        state: &State<W>,
        id: u32,
    ) -> Result<Option<Insertion<'_>>, Stop> {
        self.covered.clear();
        let agent = &state.agent;
        let reaches = reaches(machine, horizon, agent);
        let periods = Periods::of(&agent.region.zone, &reaches, TUNING.period * horizon.pace);
        if agent.pool.is_empty() {
            return Ok(self.insert_plain(state, &reaches, periods, id));
        }
        let known = self.pooled.entry((agent.shape, state.may_idle, agent.region.zone.columns())).or_default();
        let mut helpers = SmallVec::<[_; MOST_HELPERS]>::new();
        for (other, _) in known.around(periods).flat_map(|drawer| drawer.iter().rev()) {
            if machine.covers(other, agent)? {
                return Ok(None);
            }
            helpers.extend(
                (helpers.len() < MOST_HELPERS && !agent.region.zone.is_apart_from(&other.region.zone)).then_some(other),
            );
        }
        if helpers.len() > 1 && machine.is_covered(agent, helpers.iter().copied())? {
            return Ok(None);
        }
        drop(helpers);
        for drawer in known.just_inside(periods) {
            for place in (0..drawer.len()).rev() {
                if machine.covers(agent, &drawer[place].0)? {
                    self.covered.push(drawer.remove(place).1);
                }
            }
        }
        known.drawer_for(periods).push((agent.clone(), id));
        Ok(Some(Insertion { covered: &self.covered, is_greatest: false }))
    }

    fn insert_plain(
        &mut self,
        state: &State<W>,
        reaches: &[Reach],
        periods: Periods,
        id: u32,
    ) -> Option<Insertion<'_>> {
        let is_greatest = state.agent.region.zone.write_signature(reaches, &mut self.signature);
        let known = self.plain.entry((state.agent.shape, state.may_idle)).or_default();
        if known.around(periods).any(|drawer| drawer.cover(&self.signature)) {
            return None;
        }
        known.just_inside(periods).for_each(|drawer| drawer.remove_below(&self.signature, &mut self.covered));
        known.drawer_for(periods).push(&self.signature, id);
        Some(Insertion { covered: &self.covered, is_greatest })
    }
}

/// For each column that has a name.
pub fn reaches<W: Word>(machine: &Machine<'_>, horizon: &Horizon<W>, agent: &Agent<W>) -> SmallVec<[Reach; 24]> {
    let facts = &machine.rules.shapes[agent.shape];
    // If all can be over before the bound, it never hurts to be early, until only the bound is left to wait for.
    let may_finish = machine.rules.runs == Runs::Any && facts.is_finite && !facts.accepts && agent.pool.is_empty();
    let (may_finish, past) =
        (may_finish && horizon.prefix() <= 2, std::iter::repeat(Reach::both(machine.rules.places.scale.beyond)));
    let time = Reach { lower: if may_finish { Reach::NEVER } else { horizon.ticks }, upper: horizon.ticks };
    let prefix = [Reach::both(0), time].into_iter().chain(past).take(horizon.prefix());
    prefix.chain(machine.rules.shapes.reaches[facts.reaches].iter().copied()).collect()
}
