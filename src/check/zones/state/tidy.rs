//! Forgets all that no longer matters, exactly. This is what makes states repeat, and searches end.

use std::cmp::Reverse;

use super::{Agent, Machine, Region, without};
use crate::check::Stop;
use crate::check::zones::bound::Bound;
use crate::check::zones::dbm::{Arrangement, Dbm, Source, Word};
use crate::check::zones::rules::Rules;

impl<W: Word> Agent<W> {
    fn drop_column(&mut self, column: usize) {
        self.rearrange(column + 1, &(0..column).map(Source::column).collect::<Arrangement>());
    }

    /// What this member would be, if it could not see one of its owner's columns.
    fn blind_to(&self, column: usize, owner: &Dbm<W>) -> Self {
        let mut zone = self.region.zone.clone();
        zone.free(column);
        assert!(zone.intersect(owner), "a member lies within its owner");
        let pool = self.pool.iter().map(|member| member.blind_to(column, &zone)).collect();
        Self { pool, ceilings: self.ceilings, ..Self::new(self.shape, Region { zone, ..self.region }, self.depth) }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        self.region.zone == other.region.zone
            && self.pool.iter().zip(&other.pool).all(|(own, theirs)| own.is_same_as(theirs))
    }

    /// A member at any depth that is there for only a part of `zone`, and depends on one of these columns.
    fn partial_member(&self, zone: &Dbm<W>, nameless: &std::ops::Range<usize>) -> Option<Dbm<W>> {
        self.pool.iter().find_map(|member| {
            let presence = member.region.zone.prefix(zone.columns());
            let depends_on = |column| {
                let mut blind = presence.clone();
                blind.free(column);
                blind.intersect(zone) && blind != presence
            };
            let is_partial = presence != *zone && nameless.clone().any(depends_on);
            if is_partial { Some(presence) } else { member.partial_member(zone, nameless) }
        })
    }

    /// The agent, where none of its members has won.
    fn survivors(mut self, rules: &Rules<'_>) -> Result<Vec<Self>, Stop> {
        if !self.pool.iter().any(Self::has_won) {
            return Ok(vec![self]);
        }
        let winners: Vec<_> = self.pool.extract_if(.., |member| member.has_won()).collect();
        let holes = winners.iter().map(|winner| winner.presence(&winner.region, rules.data));
        let mut survivors = Vec::new();
        for part in without(vec![self.region.clone()], holes, &rules.data.sets, rules.budget)? {
            rules.budget.poll()?;
            survivors.extend(self.on(part.zone).with_data_in(part.data, rules.data));
        }
        Ok(survivors)
    }

    /// Sorts nameless columns by age, so that equal states look the same.
    fn sort_nameless(&mut self, first: usize) {
        let columns = self.region.zone.columns();
        let younger =
            |column| (first..columns).filter(|&other| self.region.zone.get(other, column) <= Bound::ZERO).count();
        let mut sources: Arrangement = (0..columns).map(Source::column).collect();
        sources[first..].sort_by_cached_key(|source| Reverse(younger(source.column)));
        if !sources.is_sorted_by_key(|source| source.column) {
            self.rearrange(columns, &sources);
        }
    }
}

impl Machine<'_> {
    pub(super) fn tidy_at_instant<W: Word>(
        &mut self,
        agent: Agent<W>,
        prefix: usize,
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        let first_nameless = prefix + self.rules.shapes[agent.shape].columns;
        if agent.pool.is_empty() && agent.region.zone.columns() == first_nameless {
            out.push(agent);
            return Ok(());
        }
        let mut pending = agent.survivors(&self.rules)?;
        while let Some(mut agent) = pending.pop() {
            self.forget(&mut agent, first_nameless)?;
            // A past moment often decides only whether a member is there. Once we know, it can be forgotten.
            let nameless = first_nameless..agent.region.zone.columns();
            match (!nameless.is_empty()).then(|| agent.partial_member(&agent.region.zone, &nameless)).flatten() {
                Some(presence) => {
                    let mut parts = Vec::new();
                    agent.region.zone.clone().subtract(&presence, |part| parts.push(part));
                    pending.extend(parts.into_iter().chain([presence]).map(|part| agent.on(part)));
                }
                None => {
                    agent.sort_nameless(first_nameless);
                    out.push(agent);
                }
            }
        }
        Ok(())
    }

    pub fn tidy_after_gap<W: Word>(
        &mut self,
        agent: Agent<W>,
        prefix: usize,
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        let mut pending = agent.survivors(&self.rules)?;
        while let Some(mut agent) = pending.pop() {
            let facts = self.rules.shapes[agent.shape];
            let reaches = (prefix..).zip(&self.rules.shapes.reaches[facts.reaches]);
            let mut ceilings = reaches.map(|(column, reach)| (column, Bound::at_most(reach.largest())));
            let Some((column, ceiling)) =
                ceilings.find(|&(column, ceiling)| agent.region.zone.get(column, 0) > ceiling)
            else {
                self.forget(&mut agent, prefix + facts.columns)?;
                agent.sort_nameless(prefix + facts.columns);
                out.push(agent);
                continue;
            };
            // A clock that is past every constant loses its name.
            let (mut small, mut large) = (agent.region.zone.clone(), agent.region.zone.clone());
            assert!(large.constrain(0, column, ceiling.complement()), "its upper bound is above the ceiling");
            let (mut large, columns) = (agent.on(large), agent.region.zone.columns());
            let order = (0..columns).filter(|&other| other != column).chain([column]);
            large.rearrange(columns, &order.map(Source::column).collect::<Arrangement>());
            let rules = &mut self.rules;
            large.shape = rules.shapes.with_large(agent.shape, column - prefix, &rules.goals, &rules.places);
            pending.push(large);
            pending.extend(small.constrain(column, 0, ceiling).then(|| agent.on(small)));
        }
        Ok(())
    }

    /// Lets a member without a pool stand also for copies of itself with worse clocks, which change nothing.
    ///
    /// Of many obligations with one deadline each, only the most urgent is then left for its owner to remember.
    pub(super) fn add_weaker_copies<W: Word>(&self, member: &mut Agent<W>, prefix: usize) {
        let reaches = &self.rules.shapes.reaches[self.rules.shapes[member.shape].reaches];
        for (column, &reach) in (prefix..).zip(reaches).filter(|_| member.pool.is_empty()) {
            member.region.zone.add_simulated(column, reach);
        }
    }

    /// Drops each nameless column that makes no difference to the pool.
    fn forget<W: Word>(&mut self, agent: &mut Agent<W>, first_nameless: usize) -> Result<(), Stop> {
        for column in (first_nameless..agent.region.zone.columns()).rev() {
            self.rules.budget.poll()?;
            if self.is_independent(agent, column)? {
                agent.drop_column(column);
            }
        }
        Ok(())
    }

    fn is_independent<W: Word>(&mut self, agent: &Agent<W>, column: usize) -> Result<bool, Stop> {
        for member in &agent.pool {
            self.work += 1;
            let blind = [member.blind_to(column, &agent.region.zone)];
            if blind[0].is_same_as(member) {
                continue;
            }
            // The member alone may depend on the column, and yet the pool as a whole not.
            let neither_gains_nor_loses = self.is_pool_covered(&blind, &agent.pool)?
                && (member.pool.is_empty() || self.is_pool_covered(std::slice::from_ref(member), &blind)?);
            if !neither_gains_nor_loses {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
