//! Takes an agent through a transition, and its members through every answer to it.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Agent, Machine, Mark, Region};
use crate::check::Stop;
use crate::check::data::{Change, Depth, Set};
use crate::check::zones::dbm::{Arrangement, Dbm, Source, Word, checked_columns};
use crate::check::zones::formula::Slots;
use crate::check::zones::interner::ListId;
use crate::check::zones::rules::{Entrance, Role, Seen, ShapeId, Situation, Transition, overlay};

/// What an agent's ancestors do at an instant.
#[derive(Clone, Copy)]
pub struct Instant<'a> {
    /// The number of their columns before it.
    pub prefix: usize,
    /// Where their columns after it come from.
    pub sources: &'a [Source],
    pub scene: &'a [Seen],
    pub at_zero: bool,
}

impl Machine<'_> {
    pub fn situation<W: Word>(&mut self, agent: &Agent<W>, role: Role, prefix: usize, scene: &[Seen]) -> Situation {
        let facts = self.rules.shapes[agent.shape];
        Situation {
            entrance: Entrance::Existing(agent.shape),
            role,
            prefix,
            scene: self.rules.part_of(scene, facts.reads.without(facts.own)),
            pool_reads: agent.pool_reads(&self.rules.shapes) & facts.own,
        }
    }

    /// False only if the transition cannot be taken anywhere in the region.
    pub fn allows<W: Word>(&self, region: &Region<W>, transition: &Transition) -> bool {
        self.rules.guards[transition.guard].iter().all(|&limit| region.zone.allows(limit))
            && !self.rules.data.sets.and(region.data, transition.requires).is_empty()
    }

    /// Adds to `out` what becomes of the agent on `part`, a part of its own. No time passes.
    pub fn take<W: Word>(
        &mut self,
        (agent, part): (&Agent<W>, &Region<W>),
        transition: &Transition,
        instant: Instant<'_>,
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        self.work += 1;
        self.rules.budget.poll()?;
        let guard = &self.rules.guards[transition.guard];
        if !guard.iter().all(|&limit| part.zone.allows(limit)) {
            return Ok(());
        }
        let mut zone = Cow::Borrowed(&part.zone);
        if !guard.iter().all(|&limit| zone.implies(limit) || zone.to_mut().limit(limit)) {
            return Ok(());
        }
        let data = self.rules.data.sets.and(part.data, transition.requires);
        if data.is_empty() {
            return Ok(());
        }
        let mut sources = Arrangement::from_slice(instant.sources);
        sources.extend_from_slice(&self.rules.sources[transition.sources]);
        checked_columns(sources.len())?;
        let mut pool = Vec::new();
        if !agent.pool.is_empty() || !self.rules.shapes.goals[transition.spawned].is_empty() {
            // The members may depend on a clock that the agent itself has just reset or forgotten.
            let lost = (instant.prefix..zone.columns()).map(Source::column).filter(|old| !sources.contains(old));
            sources.extend(lost.collect::<Arrangement>());
            let scene = overlay(instant.scene, &self.rules.scenes[transition.shown]);
            let inner = Instant { prefix: zone.columns(), sources: &sources, scene: &scene, ..instant };
            let visible = self.rules.data.visible(data, agent.depth);
            pool = self.answers((&agent.pool, agent.depth + 1), (&zone, visible), transition, inner)?;
        }
        let (arranged, mut trail) = (zone.arranged(&sources), agent.trail.clone());
        trail.push(|| Mark::Arranged(zone.into_owned(), sources.to_vec()));
        trail.push(|| Mark::Happened(transition.events));
        let (region, Transition { target: shape, ceilings, changes, .. }) =
            (Region { zone: arranged, data }, *transition);
        let next = Agent { shape, region, depth: agent.depth, ceilings, pool, trail };
        if changes == ListId::EMPTY {
            return self.tidy_at_instant(next, instant.sources.len(), out);
        }
        let (changes, mut changed) = (SmallVec::<[Change; 8]>::from_slice(&self.rules.changes[changes]), Vec::new());
        self.change(next, &changes, &mut changed)?;
        changed.into_iter().try_for_each(|next| self.tidy_at_instant(next, instant.sources.len(), out))
    }

    /// The pool after its owner, on `zone` and with `visible` data, takes a transition.
    fn answers<W: Word>(
        &mut self,
        (members, depth): (&[Agent<W>], Depth),
        (zone, visible): (&Dbm<W>, Set),
        transition: &Transition,
        instant: Instant<'_>,
    ) -> Result<Vec<Agent<W>>, Stop> {
        let data = self.rules.data;
        if self.rules.shapes.shape(transition.target).is_moving {
            let left = members.iter().filter_map(|member| member.within(zone)?.with_data_in(visible, data));
            let mut pool: Vec<_> = left.collect();
            pool.iter_mut().for_each(|member| member.rearrange(instant.prefix, instant.sources));
            return Ok(pool);
        }
        let mut answers = Vec::new();
        for member in members {
            let goals = &self.rules.shapes.goals;
            let owed = &goals[self.rules.shapes.shape(member.shape).owed];
            if goals[transition.cancelled].iter().any(|watch| owed.contains(watch)) {
                continue;
            }
            let situation = self.situation(member, Role::Member, instant.prefix, instant.scene);
            let transitions = self.rules.instants(situation)?;
            let part = (!transitions.is_empty()).then(|| member.region.intersection(zone, visible, &data.sets));
            let Some(part) = part.flatten() else { continue };
            transitions.iter().try_for_each(|answer| self.take((member, &part), answer, instant, &mut answers))?;
        }
        for index in 0..self.rules.shapes.goals[transition.spawned].len() {
            let goal = self.rules.shapes.goals[transition.spawned][index];
            let situation = Situation {
                entrance: Entrance::Spawned { goal, at_zero: instant.at_zero },
                role: Role::Member,
                prefix: instant.prefix,
                scene: self.rules.part_of(instant.scene, self.rules.goals.entry(goal).reads),
                pool_reads: Slots::NONE,
            };
            let unborn = Agent::new(ShapeId::EMPTY, Region { zone: zone.clone(), data: visible }, depth);
            for answer in self.rules.instants(situation)?.iter() {
                self.take((&unborn, &unborn.region), answer, instant, &mut answers)?;
            }
        }
        let mut pool = Vec::new();
        for answer in &self.foreseen(answers, instant.sources.len())? {
            self.admit(&mut pool, answer)?;
        }
        Ok(pool)
    }

    /// Replaces each member whose fate is known by one that has won, on the valuations where it will.
    pub(super) fn foreseen<W: Word>(&mut self, members: Vec<Agent<W>>, prefix: usize) -> Result<Vec<Agent<W>>, Stop> {
        let mut left = Vec::with_capacity(members.len());
        for member in members {
            let may_be_known = self.knows_the_time && member.pool.is_empty() && !member.has_won();
            let region = may_be_known.then(|| self.rules.winning_region(member.shape, member.ceilings));
            let Some(region) = region.transpose()?.flatten() else {
                left.push(member);
                continue;
            };
            let columns: Arrangement =
                [0, 1].into_iter().chain(prefix..member.region.zone.columns()).map(Source::column).collect();
            for winning in region.iter() {
                self.work += 1;
                let mut zone = member.region.zone.clone();
                if zone.lead_to(winning, &columns) {
                    let data = self.rules.data.projected(member.region.data, member.depth);
                    left.push(Agent::new(ShapeId::EMPTY, Region { zone: zone.prefix(prefix), data }, member.depth));
                }
            }
        }
        Ok(left)
    }
}
