//! One way through the states of the outermost agent, a step at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::backlog::Backlogs;
use super::seen::{Seen, Visit};
use crate::check::Stop;
use crate::check::data::Set;
use crate::check::tuning::TUNING;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::Word;
use crate::check::zones::rules::{Entrance, Role};
use crate::check::zones::search::Progress;
use crate::check::zones::search::evidence::Accepted;
use crate::check::zones::search::explore::Largest;
use crate::check::zones::search::successors::{Horizon, State};
use crate::check::zones::state::{Agent, Machine, Trail};

/// A way of searching that has not paid off as it usually does gets one turn for so many of each other.
const FUTILE_SHARES: u64 = 6;
/// A dive that succeeds seldom takes more steps than this, and so many more for each step through the data.
const DIVE_STEPS: (i64, i64) = (256, 8);
const LARGE_POOL: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// All states that have got equally far before any that has got further, so that they meet and are united.
    Sweep,
    /// The same with one zone for each kind of state, which may hold too much. It can only show that there is nothing.
    Hull,
    /// Depth first, zeros first. It finds a witness that must go through all of the data.
    Dive,
}

pub struct Explorer<W> {
    horizon: Horizon<W>,
    manner: Manner,
    /// How it starts and with what data, unless with the root goal.
    entrance: Option<(Entrance, Set)>,
    is_long: bool,
    longest_dive: i64,
    /// How many promising states have been taken out of their turn.
    hurried: i64,
    seen: Seen<W>,
    waiting: BinaryHeap<Reverse<(i64, u32)>>,
    /// By how late they can be.
    promising: BinaryHeap<(Bound, u32)>,
    /// A state that waits for its pool to be worked out.
    stalled: Option<Visit<W>>,
    /// How many states it has expanded.
    pub steps: i64,
    pub effort: u64,
    pub largest: Largest,
}

impl<W: Word> Explorer<W> {
    pub fn new(machine: &Machine<'_>, role: Role, manner: Manner, entrance: Option<(Entrance, Set)>) -> Self {
        let (rules, horizon) = (&machine.rules, Horizon::new(machine, role));
        let is_long = rules.data.length().is_none_or(|length| length >= TUNING.long);
        let longest_dive = DIVE_STEPS.0 + DIVE_STEPS.1 * rules.data.length().map_or(0, i64::from);
        let (seen, waiting, promising, stalled, steps, hurried, effort, largest) = Default::default();
        Self {
            horizon,
            manner,
            entrance,
            is_long,
            longest_dive,
            hurried,
            seen,
            waiting,
            promising,
            stalled,
            steps,
            effort,
            largest,
        }
    }

    /// Whether all that it finds is real.
    pub fn is_exact(&self) -> bool {
        self.horizon.role != Role::Scout && self.manner != Manner::Hull
    }

    pub fn step(
        &mut self,
        machine: &mut Machine<'_>,
        backlogs: &mut Backlogs<W>,
    ) -> Result<Progress<Accepted<W>>, Stop> {
        let before = machine.effort();
        let progress = self.advance(machine, backlogs)?;
        self.effort += (1 + machine.effort() - before) * self.price_of_work();
        machine.rules.data.check().map(|()| progress)
    }

    pub fn price_of_work(&self) -> u64 {
        if self.seems_futile() { FUTILE_SHARES } else { 1 }
    }

    fn seems_futile(&self) -> bool {
        match self.manner {
            Manner::Dive => self.steps > self.longest_dive,
            _ => self.horizon.role == Role::Scout && self.is_long && self.largest.members > LARGE_POOL,
        }
    }

    fn advance(
        &mut self,
        machine: &mut Machine<'_>,
        backlogs: &mut Backlogs<W>,
    ) -> Result<Progress<Accepted<W>>, Stop> {
        if self.steps == 0 {
            let first = self.first(machine, backlogs)?;
            return self.visit_all(machine, backlogs, first, false);
        }
        let Some(visit) = self.stalled.take().or_else(|| self.next()) else { return Ok(Progress::Exhausted) };
        if let Some(id) = visit.backlog {
            if self.needs_its_pool(machine, backlogs.horizon(id), &visit.state)?
                && !backlogs.is_ready(machine, id, &visit.state.agent.region.zone)?
            {
                self.stalled = Some(visit);
                return Ok(Progress::Going);
            }
            if let Some(agent) = self.at_the_bound(machine, &visit.state.agent)
                && let Some(accepted) = Accepted::of(backlogs.catch_up(machine, id, agent)?, &machine.rules)?
            {
                return Ok(Progress::Found(accepted));
            }
        }
        let successors = self.successors(machine, backlogs, &visit)?;
        self.visit_all(machine, backlogs, successors, visit.is_promising)
    }

    /// The agent at the bound, if only its pool could keep it from being accepted there.
    fn at_the_bound(&self, machine: &Machine<'_>, agent: &Agent<W>) -> Option<Agent<W>> {
        let region = machine.rules.shapes[agent.shape].accepts.then(|| agent.region.clone())?;
        Some(agent.on(self.horizon.at_the_bound(vec![region])?.zone))
    }

    fn needs_its_pool(&self, machine: &mut Machine<'_>, horizon: &Horizon<W>, state: &State<W>) -> Result<bool, Stop> {
        let lists = horizon.transitions(machine, &state.agent)?;
        let is_noticed = |it| !machine.rules.shows_only(it, horizon.still) && machine.allows(&state.agent.region, it);
        Ok(state.needed(&lists).any(is_noticed) || self.at_the_bound(machine, &state.agent).is_some())
    }

    fn visit_all(
        &mut self,
        machine: &mut Machine<'_>,
        backlogs: &Backlogs<W>,
        successors: Vec<Visit<W>>,
        is_promising: bool,
    ) -> Result<Progress<Accepted<W>>, Stop> {
        self.steps += 1;
        for mut visit in successors {
            let agent = &visit.state.agent;
            let has_pool = !agent.pool.is_empty() || visit.backlog.is_some();
            if !agent.is_in_range() || has_pool && self.manner == Manner::Hull {
                return Ok(Progress::Inconclusive);
            }
            visit.is_promising = is_promising;
            if let Some(accepted) = self.visit(machine, backlogs, visit)? {
                return Ok(Progress::Found(accepted));
            }
        }
        Ok(Progress::Going)
    }

    fn next(&mut self) -> Option<Visit<W>> {
        let shares = if self.hurried > self.longest_dive { FUTILE_SHARES } else { 1 };
        while self.steps % (shares as i64 + 1) == 0
            && let Some((_, id)) = self.promising.pop()
        {
            if let Some(visit) = self.seen.take(id) {
                self.hurried += 1;
                return Some(visit);
            }
        }
        std::iter::from_fn(|| self.waiting.pop()).find_map(|Reverse((_, id))| self.seen.take(id))
    }

    /// Adds a state unless it is covered, and sees whether it is accepted unless it has left its pool.
    fn visit(
        &mut self,
        machine: &mut Machine<'_>,
        backlogs: &Backlogs<W>,
        mut visit: Visit<W>,
    ) -> Result<Option<Accepted<W>>, Stop> {
        let (facts, horizon) =
            (machine.rules.shapes[visit.state.agent.shape], visit.backlog.map(|it| backlogs.horizon(it)));
        visit.is_promising |= facts.accepts;
        let id = match self.manner {
            Manner::Hull => self.seen.widen(machine, visit),
            manner => self.seen.insert(machine, horizon.unwrap_or(&self.horizon), (visit, manner == Manner::Sweep))?,
        };
        let Some(id) = id else { return Ok(None) };
        let Visit { state, backlog, is_promising } = self.seen.get(id);
        let (agent, is_hurried) = (&state.agent, *is_promising && self.is_exact() && self.manner == Manner::Sweep);
        self.waiting.push(Reverse((if self.manner == Manner::Dive { -self.steps } else { facts.progress }, id)));
        self.promising.extend(is_hurried.then(|| (self.horizon.lateness(&agent.region.zone), id)));
        self.largest = self.largest.max(Largest::of(agent));
        let at_the_bound = backlog.is_none().then(|| self.at_the_bound(machine, agent)).flatten();
        at_the_bound.map_or(Ok(None), |agent| Accepted::of(agent, &machine.rules))
    }

    fn first(&self, machine: &mut Machine<'_>, backlogs: &mut Backlogs<W>) -> Result<Vec<Visit<W>>, Stop> {
        let (transitions, data) = match self.entrance {
            Some((entrance, data)) => (self.horizon.entering(machine, entrance)?, data),
            None => (self.horizon.first_transitions(machine)?, Set::ALL),
        };
        let unborn = self.horizon.unborn(data, if self.is_exact() { Trail::recording() } else { Trail::NONE });
        let (mut stepped, mut out) = (Vec::new(), Vec::new());
        for transition in transitions.iter() {
            self.horizon.take(machine, (&unborn, &unborn.region), (transition, true), &mut stepped)?;
        }
        stepped.into_iter().try_for_each(|agent| self.wait(machine, backlogs, agent, &mut out))?;
        Ok(out)
    }

    fn successors(
        &self,
        machine: &mut Machine<'_>,
        backlogs: &mut Backlogs<W>,
        Visit { state, backlog, .. }: &Visit<W>,
    ) -> Result<Vec<Visit<W>>, Stop> {
        let (mut stepped, mut out, mut caught_up) = (Vec::new(), Vec::new(), None);
        let Some(region) = self.horizon.before_the_bound(&state.agent) else { return Ok(out) };
        let lists = backlog.map_or(&self.horizon, |it| backlogs.horizon(it)).transitions(machine, &state.agent)?;
        for transition in state.needed(&lists) {
            match *backlog {
                Some(id) if machine.rules.shows_only(transition, backlogs.horizon(id).still) => {
                    let (horizon, mut states) = (backlogs.horizon(id), Vec::new());
                    horizon.take(machine, (&state.agent, &region), (transition, false), &mut stepped)?;
                    stepped.drain(..).try_for_each(|agent| horizon.wait(machine, agent, &mut states))?;
                    out.extend(states.into_iter().map(|state| Visit { state, backlog: Some(id), is_promising: false }));
                }
                Some(id) if machine.allows(&region, transition) => {
                    let agent = match &mut caught_up {
                        Some(agent) => agent,
                        none => none.insert(backlogs.catch_up(machine, id, state.agent.on(region.zone.clone()))?),
                    };
                    self.horizon.take(machine, (agent, &region), (transition, false), &mut stepped)?;
                }
                Some(_) => {}
                None => self.horizon.take(machine, (&state.agent, &region), (transition, false), &mut stepped)?,
            }
            stepped.drain(..).try_for_each(|agent| self.wait(machine, backlogs, agent, &mut out))?;
        }
        Ok(out)
    }

    fn wait(
        &self,
        machine: &mut Machine<'_>,
        backlogs: &mut Backlogs<W>,
        mut agent: Agent<W>,
        out: &mut Vec<Visit<W>>,
    ) -> Result<(), Stop> {
        // A member that branches from its owner must see its clocks, and so notices every step.
        let puts_off_pools = self.is_long && self.horizon.role != Role::Scout && machine.rules.goals.copied.is_empty();
        let leaves_pool =
            puts_off_pools && !agent.pool.is_empty() && !machine.rules.shapes.shape(agent.shape).is_moving;
        let (backlog, mut states) =
            (leaves_pool.then(|| backlogs.leave_pool(machine, &self.horizon, &mut agent)), Vec::new());
        backlog.map_or(&self.horizon, |it| backlogs.horizon(it)).wait(machine, agent, &mut states)?;
        out.extend(states.into_iter().map(|state| Visit { state, backlog, is_promising: false }));
        Ok(())
    }
}
