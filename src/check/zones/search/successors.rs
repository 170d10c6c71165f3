//! The steps of the outermost agent, which alone knows the bound.

use std::rc::Rc;

use crate::check::Stop;
use crate::check::data::Set;
use crate::check::tuning::TUNING;
use crate::check::zones::bound::{Bound, Side};
use crate::check::zones::dbm::{Arrangement, Dbm, Source, Word};
use crate::check::zones::formula::Slots;
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::{Entrance, Role, Seen, ShapeId, Situation, Transition};
use crate::check::zones::state::{Agent, Gap, Instant, Machine, Region, Trail};

#[derive(Clone, Debug)]
pub struct State<W> {
    pub agent: Agent<W>,
    /// Whether it needs the transitions in which nothing happens. Mostly they would find nothing new.
    pub may_idle: bool,
}

pub type Transitions = [Option<Rc<[Transition]>>; 2];

impl<W> State<W> {
    pub fn needed<'t>(&self, lists: &'t Transitions) -> impl Iterator<Item = &'t Transition> {
        lists.iter().flatten().flat_map(|list| list.iter()).filter(|transition| self.may_idle || !transition.is_idle)
    }
}

/// The columns before the outermost agent's own: zero, and the time if the search is exact.
#[derive(Clone)]
pub struct Horizon<W> {
    pub role: Role,
    /// The bound, in ticks.
    pub ticks: i64,
    /// Every time up to the bound.
    pub span: Dbm<W>,
    unchanged: Arrangement,
    /// The paths that are read by a pool which the agent does not hold, and how it last saw them.
    watched: Slots,
    pub still: ListId<Seen>,
    /// The length to which gaps are cut.
    pub pace: i64,
}

impl<W: Word> Horizon<W> {
    pub fn new(machine: &Machine<'_>, role: Role) -> Self {
        let (ticks, prefix) = (machine.rules.places.scale.horizon, if role == Role::Scout { 1 } else { 2 });
        let mut span = Dbm::origin(prefix);
        assert!(span.elapse(false, &[(1, Bound::at_most(ticks))][..prefix - 1]), "the bound is positive");
        let pace = ticks.min(TUNING.pace * machine.rules.places.outer.reaches.typical_constant);
        Self {
            role,
            ticks,
            span,
            unchanged: (0..prefix).map(Source::column).collect(),
            watched: Slots::NONE,
            still: ListId::EMPTY,
            pace,
        }
    }

    /// For an agent that has left its pool behind, and keeps the `columns` that it had then.
    pub fn with_past(&self, columns: usize, watched: Slots, still: ListId<Seen>) -> Self {
        let mut span = Dbm::universe(columns);
        assert!(span.intersect(&self.span), "the bound is positive");
        Self { span, unchanged: (0..columns).map(Source::column).collect(), watched, still, ..*self }
    }

    pub fn prefix(&self) -> usize {
        self.span.columns()
    }

    /// A number that grows with the latest time in a zone. A scout's is always the same.
    pub fn lateness(&self, zone: &Dbm<W>) -> Bound {
        zone.get(usize::from(self.role != Role::Scout), 0)
    }

    /// One of the `regions`, narrowed to the bound.
    pub fn at_the_bound(&self, regions: Vec<Region<W>>) -> Option<Region<W>> {
        let narrow = |mut region: Region<W>| {
            (self.role == Role::Scout || region.zone.constrain(0, 1, Bound::at_most(-self.ticks))).then_some(region)
        };
        regions.into_iter().find_map(narrow)
    }

    pub fn first_states(&self, machine: &mut Machine<'_>, trail: Trail<W>) -> Result<Vec<State<W>>, Stop> {
        let (transitions, unborn) = (self.first_transitions(machine)?, self.unborn(Set::ALL, trail));
        self.take_each(machine, (&unborn, &unborn.region), transitions.iter(), true)
    }

    pub fn first_transitions(&self, machine: &mut Machine<'_>) -> Result<Rc<[Transition]>, Stop> {
        match machine.rules.goals.opening.clone() {
            Some(opening) => machine.rules.openings(&opening),
            None => self.entering(machine, Entrance::Spawned { goal: machine.rules.goals.root, at_zero: true }),
        }
    }

    pub fn entering(&self, machine: &mut Machine<'_>, entrance: Entrance) -> Result<Rc<[Transition]>, Stop> {
        let (role, prefix) = (self.role, self.prefix());
        machine.rules.instants(Situation { entrance, role, prefix, scene: ListId::EMPTY, pool_reads: Slots::NONE })
    }

    pub fn unborn(&self, data: Set, trail: Trail<W>) -> Agent<W> {
        Agent { trail, ..Agent::new(ShapeId::EMPTY, Region { zone: Dbm::origin(self.prefix()), data }, 0) }
    }

    pub fn successors(&self, machine: &mut Machine<'_>, state: &State<W>) -> Result<Vec<State<W>>, Stop> {
        let Some(region) = self.before_the_bound(&state.agent) else { return Ok(Vec::new()) };
        let lists = self.transitions(machine, &state.agent)?;
        self.take_each(machine, (&state.agent, &region), state.needed(&lists), false)
    }

    pub fn before_the_bound(&self, agent: &Agent<W>) -> Option<Region<W>> {
        let mut region = agent.region.clone();
        (self.role == Role::Scout || region.zone.constrain(1, 0, Bound::below(self.ticks))).then_some(region)
    }

    fn instants(&self, machine: &mut Machine<'_>, agent: &Agent<W>) -> Result<Rc<[Transition]>, Stop> {
        let situation = machine.situation(agent, self.role, self.prefix(), &[]);
        machine.rules.instants(Situation { pool_reads: situation.pool_reads | self.watched, ..situation })
    }

    /// The instants, and the moves of a network.
    pub fn transitions(&self, machine: &mut Machine<'_>, agent: &Agent<W>) -> Result<Transitions, Stop> {
        let instants = self.instants(machine, agent)?;
        let moves = machine.rules.is_network().then(|| machine.rules.moves(agent.shape, self.prefix())).transpose()?;
        Ok([Some(instants), moves])
    }

    fn take_each<'t>(
        &self,
        machine: &mut Machine<'_>,
        from: (&Agent<W>, &Region<W>),
        transitions: impl Iterator<Item = &'t Transition>,
        at_zero: bool,
    ) -> Result<Vec<State<W>>, Stop> {
        let (mut stepped, mut out) = (Vec::new(), Vec::new());
        for transition in transitions {
            self.take(machine, from, (transition, at_zero), &mut stepped)?;
            stepped.drain(..).try_for_each(|agent| self.wait(machine, agent, &mut out))?;
        }
        Ok(out)
    }

    #[inline]
    pub fn take(
        &self,
        machine: &mut Machine<'_>,
        from: (&Agent<W>, &Region<W>),
        (transition, at_zero): (&Transition, bool),
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        machine.knows_the_time = self.role != Role::Scout;
        let instant = Instant { prefix: self.prefix(), sources: &self.unchanged, scene: &[], at_zero };
        machine.take(from, transition, instant, out)
    }

    /// Lets time pass after a transition.
    #[inline]
    pub fn wait(&self, machine: &mut Machine<'_>, mut agent: Agent<W>, out: &mut Vec<State<W>>) -> Result<(), Stop> {
        if machine.rules.shapes.shape(agent.shape).is_moving {
            out.push(self.drift(machine, agent)?);
        } else if !agent.pool.is_empty() {
            self.wait_with_pool(machine, agent, out)?;
        } else if machine.elapse(&mut agent, true, &self.span) {
            out.push(State { agent, may_idle: false });
        }
        Ok(())
    }

    /// Where a gap changes nothing, makes one state of "another move now" and "another move later".
    fn drift(&self, machine: &mut Machine<'_>, mut agent: Agent<W>) -> Result<State<W>, Stop> {
        let mut may_idle = true;
        if agent.pool.is_empty() {
            let transitions = self.instants(machine, &agent)?;
            let is_quiet = |it: &&Transition| it.is_idle && machine.rules.shows_only(it, self.still);
            if let Some(idle) = transitions.iter().filter(is_quiet).find(|it| self.can_wait(machine, &agent.region, it))
            {
                agent.ceilings = idle.ceilings;
                assert!(machine.elapse(&mut agent, false, &self.span), "the zone is under the ceilings");
                // A real gap is still needed before the bound, and before an open end.
                may_idle = machine.rules.shapes[idle.target].accepts || machine.rules.may_end_a_path(idle.target)?;
            }
        }
        Ok(State { agent, may_idle })
    }

    /// Whether the whole zone is under the transition's ceilings, and meets its guard wherever time can pass.
    fn can_wait(&self, machine: &Machine<'_>, Region { zone, data }: &Region<W>, idle: &Transition) -> bool {
        let ceilings = machine.rules.ceilings[idle.ceilings].iter().map(|&(own, bound)| (self.prefix() + own, bound));
        ceilings.clone().all(|(column, ceiling)| zone.get(column, 0) <= ceiling)
            && machine.rules.data.sets.includes(idle.requires, *data)
            && machine.rules.guards[idle.guard].iter().all(|limit| match limit.side {
                Side::Lower(bound) => zone.get(0, limit.clock as usize) <= bound,
                Side::Upper(bound) => ceilings.clone().any(|it| it.0 == limit.clock as usize && it.1 <= bound.closed()),
            })
    }

    /// A member that repeats itself would make an endless gap's pool endless too, so such a gap is cut short.
    fn wait_with_pool(
        &self,
        machine: &mut Machine<'_>,
        mut agent: Agent<W>,
        out: &mut Vec<State<W>>,
    ) -> Result<(), Stop> {
        let stopwatch = agent.stopwatch();
        let cut = agent.region.zone.get(stopwatch, 0).value() + self.pace;
        if !machine.elapse(&mut agent, true, &self.span) {
            return Ok(());
        }
        let gap = Gap { zone: &self.span, scene: &[] };
        let mut parts = Vec::new();
        let uncut = (agent.region.zone.get(stopwatch, 0) > Bound::at_most(cut)).then(|| agent.clone());
        machine.members_left =
            uncut.as_ref().map(|_| TUNING.members_per_gap.0 + TUNING.members_per_gap.1 * agent.population());
        machine.run_pool(&mut agent, gap)?;
        if let (Some(0), Some(uncut)) = (machine.members_left.take(), uncut) {
            agent = uncut;
            assert!(agent.region.zone.constrain(stopwatch, 0, Bound::at_most(cut)), "the gap can be short");
            machine.run_pool(&mut agent, gap)?;
            let mut at_the_cut = agent.region.zone.clone();
            assert!(at_the_cut.constrain(0, stopwatch, Bound::at_most(-cut)), "the gap can be long");
            machine.tidy_after_gap(agent.on(at_the_cut), self.prefix(), &mut parts)?;
            out.extend(parts.drain(..).map(|agent| State { agent, may_idle: true }));
        }
        machine.tidy_after_gap(agent, self.prefix(), &mut parts)?;
        out.extend(parts.into_iter().map(|agent| State { agent, may_idle: false }));
        Ok(())
    }
}
