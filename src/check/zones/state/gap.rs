//! Lets time pass. Inside its owner's gap, a member has any number of instants of its own.
//!
//! After a gap, a zone holds the valuations at the gap's open right end, which is the owner's next instant.

use std::collections::{BTreeMap, VecDeque};

use smallvec::SmallVec;

use super::cover::{range_of_kind, rivals};
use super::instant::Instant;
use super::{Agent, Machine, Mark};
use crate::check::Stop;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::{Arrangement, Dbm, Source, Word};
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::{Role, Seen};

/// The gap that an agent's ancestors are in.
#[derive(Clone, Copy)]
pub struct Gap<'a, W> {
    pub zone: &'a Dbm<W>,
    pub scene: &'a [Seen],
}

/// A pool on its way through a gap.
pub struct PoolRun<W> {
    pub pool: Vec<Agent<W>>,
    /// The members still to be followed, by their progress.
    waiting: BTreeMap<i64, VecDeque<Agent<W>>>,
}

impl<W: Word> Agent<W> {
    /// A column that has one value now, and so will tell how long the gap has lasted. The pool depends on that.
    pub fn stopwatch(&mut self) -> usize {
        let columns = self.region.zone.columns();
        let is_fixed =
            |&column: &usize| self.region.zone.get(column, 0).plus(self.region.zone.get(0, column)) == Bound::ZERO;
        (1..columns).find(is_fixed).unwrap_or_else(|| {
            self.rearrange(columns, &(0..columns).chain([0]).map(Source::column).collect::<Arrangement>());
            columns
        })
    }
}

impl Machine<'_> {
    /// Lets time pass in the agent's own zone alone. False if none can.
    #[must_use]
    pub fn elapse<W: Word>(&mut self, agent: &mut Agent<W>, strictly: bool, outer: &Dbm<W>) -> bool {
        self.work += 1;
        let ceilings = &self.rules.ceilings[std::mem::replace(&mut agent.ceilings, ListId::EMPTY)];
        let inherited = (1..outer.columns()).map(|column| (column, outer.get(column, 0)));
        let own = ceilings.iter().map(|&(column, bound)| (outer.columns() + column, bound));
        let ceilings: SmallVec<[_; 16]> = inherited.filter(|&(_, bound)| bound != Bound::NONE).chain(own).collect();
        agent.trail.push(|| Mark::Elapsed { zone: agent.region.zone.clone(), strictly });
        agent.region.zone.elapse(strictly, &ceilings) && agent.region.zone.intersect(outer)
    }

    /// Adds to `out` what becomes of the agent in the gap after its instant.
    pub fn wait<W: Word>(&mut self, mut agent: Agent<W>, gap: Gap<'_, W>, out: &mut Vec<Agent<W>>) -> Result<(), Stop> {
        if !agent.pool.is_empty() {
            agent.stopwatch();
        }
        if self.elapse(&mut agent, true, gap.zone) {
            self.run_pool(&mut agent, gap)?;
            let first = out.len();
            self.tidy_after_gap(agent, gap.zone.columns(), out)?;
            out[first..].iter_mut().for_each(|member| self.add_weaker_copies(member, gap.zone.columns()));
        }
        Ok(())
    }

    /// Brings the pool up to an owner whose own zone has already elapsed.
    pub fn run_pool<W: Word>(&mut self, owner: &mut Agent<W>, outer: Gap<'_, W>) -> Result<(), Stop> {
        if owner.pool.is_empty() {
            return Ok(());
        }
        let scene = self.rules.scene_at_rest(owner.shape, outer.zone.columns(), outer.scene);
        let gap = Gap { zone: &owner.region.zone, scene: &scene };
        let mut run = self.start_run(std::mem::take(&mut owner.pool), gap)?;
        while self.members_left != Some(0) && self.continue_run(&mut run, gap)? {}
        owner.pool = run.pool;
        Ok(())
    }

    pub fn start_run<W: Word>(&mut self, members: Vec<Agent<W>>, gap: Gap<'_, W>) -> Result<PoolRun<W>, Stop> {
        let (mut run, mut reached) = (PoolRun { pool: Vec::new(), waiting: BTreeMap::new() }, Vec::new());
        members.into_iter().try_for_each(|member| self.wait(member, gap, &mut reached))?;
        self.admit_all(&mut run, reached)?;
        Ok(run)
    }

    /// Follows one member to its next gaps. False if there is none left to follow.
    pub fn continue_run<W: Word>(&mut self, run: &mut PoolRun<W>, gap: Gap<'_, W>) -> Result<bool, Stop> {
        let Some(mut first) = run.waiting.first_entry() else { return Ok(false) };
        let Some(member) = first.get_mut().pop_front() else {
            first.remove();
            return Ok(true);
        };
        let (data, mut reached) = (self.rules.data, Vec::new());
        // Where a member has won, its owner is lost for the rest of the gap.
        let is_beaten = run.pool.iter().take_while(|other| other.has_won()).any(|winner| {
            member.region.zone.is_within(&winner.region.zone)
                && data.sets.includes(winner.region.data, member.region.data)
        });
        // It may have been united with another since, and the union waits too.
        let is_superseded = data.is_symbolic() && {
            let alike = &run.pool[range_of_kind(&run.pool, &member)];
            alike.iter().all(|other| other.region != member.region)
                && self.is_covered(&member, rivals(alike, &member))?
        };
        if !is_beaten && !is_superseded {
            self.hidden_steps(&member, gap, &mut reached)?;
        }
        self.admit_all(run, reached)?;
        Ok(true)
    }

    fn admit_all<W: Word>(&mut self, run: &mut PoolRun<W>, members: Vec<Agent<W>>) -> Result<(), Stop> {
        for member in members {
            if let Some(place) = self.admit(&mut run.pool, &member)? {
                self.members_left = self.members_left.map(|left| left.saturating_sub(1));
                // Sets of data must go on united, or each branch of the model would double their number.
                let member = if self.rules.data.is_symbolic() { run.pool[place].clone() } else { member };
                run.waiting.entry(self.rules.shapes[member.shape].progress).or_default().push_back(member);
            }
        }
        Ok(())
    }

    fn hidden_steps<W: Word>(
        &mut self,
        member: &Agent<W>,
        gap: Gap<'_, W>,
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        let prefix = gap.zone.columns();
        let sources: Arrangement = (0..prefix).map(Source::column).collect();
        let instant = Instant { prefix, sources: &sources, scene: gap.scene, at_zero: false };
        if self.rules.is_network() {
            for transition in self.rules.moves(member.shape, prefix)?.iter() {
                self.take((member, &member.region), transition, instant, out)?;
            }
        }
        let (situation, mut stepped) = (self.situation(member, Role::Member, prefix, gap.scene), Vec::new());
        let is_moving = self.rules.shapes.shape(member.shape).is_moving;
        for transition in self.rules.instants(situation)?.iter().filter(|it| is_moving || !it.is_idle) {
            self.take((member, &member.region), transition, instant, &mut stepped)?;
        }
        self.foreseen(stepped, prefix)?.into_iter().try_for_each(|next| self.wait(next, gap, out))
    }
}
