//! When one agent makes another needless.
//!
//! An agent covers another of its kind at a valuation if it has that valuation too, and if each of its members there
//! is covered by a member of the other. It is then accepted whenever the other is.

use std::ops::Range;

use super::{Agent, Machine, Mark, Region};
use crate::check::Stop;
use crate::check::data::Set;
use crate::check::zones::dbm::{Arrangement, Source, Word};

/// Past this many pieces we stop subtracting. To miss that something is covered only costs time.
const MOST_PIECES: usize = 64;

/// A new member is compared with no more than this many that have both another zone and another set.
const MOST_STRANGERS: usize = 4;

pub(super) fn range_of_kind<W: Word>(pool: &[Agent<W>], agent: &Agent<W>) -> Range<usize> {
    let start = pool.partition_point(|other| other.kind() < agent.kind());
    start..start + pool[start..].partition_point(|other| other.kind() == agent.kind())
}

/// Those of its kind that a new member is worth comparing with.
pub(super) fn rivals<'p, W: Word>(
    alike: &'p [Agent<W>],
    member: &'p Agent<W>,
) -> impl Iterator<Item = &'p Agent<W>> + Clone {
    (0..alike.len()).filter(|&place| is_rival(alike, place, member)).map(|place| &alike[place])
}

fn is_rival<W: Word>(alike: &[Agent<W>], place: usize, member: &Agent<W>) -> bool {
    let (own, other) = (&member.region, &alike[place].region);
    [own.data, Set::ALL].contains(&other.data)
        || own.data == Set::ALL
        || place + MOST_STRANGERS >= alike.len()
        || own.zone == other.zone
}

impl<W: Word> Agent<W> {
    /// The same agent with as many columns as `other`, and no bounds on the new ones. `None` if they cannot meet.
    fn with_columns_of(&self, other: &Self) -> Option<Self> {
        (!self.region.zone.is_apart_from(&other.region.zone)).then(|| {
            let (mut lifted, added) = (self.clone(), self.region.zone.columns()..other.region.zone.columns());
            let sources = (0..added.start).chain(added.clone().map(|_| 0)).map(Source::column);
            lifted.rearrange(added.start, &sources.collect::<Arrangement>());
            added.for_each(|column| lifted.free(column));
            lifted
        })
    }
}

impl Machine<'_> {
    /// Whether the `others`, all of the agent's kind, together cover all of it.
    pub fn is_covered<'o, W: Word>(
        &mut self,
        agent: &Agent<W>,
        others: impl Iterator<Item = &'o Agent<W>> + Clone,
    ) -> Result<bool, Stop> {
        Ok(self.uncovered(&agent.region, agent, others)?.is_empty())
    }

    /// What the `others` leave of `part`, which lies in the agent's region.
    fn uncovered<'o, W: Word>(
        &mut self,
        part: &Region<W>,
        agent: &Agent<W>,
        others: impl Iterator<Item = &'o Agent<W>> + Clone,
    ) -> Result<Vec<Region<W>>, Stop> {
        let sets = &self.rules.data.sets;
        if others.clone().any(|other| other.pool.is_empty() && other.region.includes(part, sets)) {
            return Ok(Vec::new());
        }
        // To cut both the zone and the data costs much, and seldom ends with nothing left.
        let may_help = |Region { zone, data }: &Region<W>| match *data == part.data || *data == Set::ALL {
            true => !part.zone.is_apart_from(zone),
            false => zone.includes(&part.zone),
        };
        let mut rest = vec![part.clone()];
        for other in others.filter(|other| may_help(&other.region)) {
            let hole = (&other.region.zone, other.region.data);
            for piece in std::mem::take(&mut rest) {
                self.work += 1;
                self.rules.budget.poll()?;
                match (!other.pool.is_empty()).then(|| piece.intersection(hole.0, hole.1, sets)) {
                    None => piece.subtract_into(hole, sets, &mut rest),
                    Some(None) => rest.push(piece),
                    Some(Some(common)) => match self.with_extra_members(&common, other, agent)? {
                        Some(worse) => {
                            rest.extend(worse);
                            piece.subtract_into(hole, sets, &mut rest);
                        }
                        None => rest.push(piece),
                    },
                }
            }
            if rest.is_empty() || rest.len() > MOST_PIECES {
                break;
            }
        }
        Ok(rest)
    }

    /// The parts of `common` where `other` has a member that the agent's pool does not cover. `None` if that is all.
    fn with_extra_members<W: Word>(
        &mut self,
        common: &Region<W>,
        other: &Agent<W>,
        agent: &Agent<W>,
    ) -> Result<Option<Vec<Region<W>>>, Stop> {
        let (data, mut parts) = (self.rules.data, Vec::<Region<W>>::new());
        let visible = if other.pool.is_empty() { Set::ALL } else { data.visible(common.data, other.depth) };
        for member in &other.pool {
            self.work += 1;
            let Some(region) = member.region.intersection(&common.zone, visible, &data.sets) else { continue };
            for extra in self.uncovered(&region, member, agent.pool[range_of_kind(&agent.pool, member)].iter())? {
                let (zone, values) = member.presence(&extra, data);
                let part =
                    Region { zone: zone.prefix(common.zone.columns()), data: data.sets.and(common.data, values) };
                if part.includes(common, &data.sets) {
                    return Ok(None);
                }
                if !parts.iter().any(|known| known.includes(&part, &data.sets)) {
                    parts.retain(|known| !part.includes(known, &data.sets));
                    parts.push(part);
                }
            }
        }
        Ok(Some(parts))
    }

    /// Whether every member of `pool` is covered by those of `others`.
    pub(super) fn is_pool_covered<W: Word>(&mut self, pool: &[Agent<W>], others: &[Agent<W>]) -> Result<bool, Stop> {
        for member in pool {
            if !self.is_covered(member, others[range_of_kind(others, member)].iter())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `agent` alone covers `other`, which is of its kind.
    pub fn covers<W: Word>(&mut self, agent: &Agent<W>, other: &Agent<W>) -> Result<bool, Stop> {
        Ok(agent.region.includes(&other.region, &self.rules.data.sets)
            && self.covers_on(&other.region, agent, other)?)
    }

    fn covers_on<W: Word>(&mut self, common: &Region<W>, agent: &Agent<W>, other: &Agent<W>) -> Result<bool, Stop> {
        Ok(self.with_extra_members(common, agent, other)?.is_some_and(|parts| parts.is_empty()))
    }

    /// One agent for two of a kind, if there is one that stands for just those.
    pub fn unite<W: Word>(&mut self, agent: &Agent<W>, other: &Agent<W>) -> Result<Option<Agent<W>>, Stop> {
        let data = self.rules.data;
        if !(agent.pool.is_empty() && other.pool.is_empty()) {
            if agent.region.zone != other.region.zone {
                return Ok(None);
            }
            // Where members cannot tell the two apart, they must have the same members.
            let [own, theirs] = [agent, other].map(|it| data.visible(it.region.data, it.depth));
            if let Some(alike) =
                (Region { data: own, ..agent.region.clone() }).intersection(&other.region.zone, theirs, &data.sets)
                && !(self.covers_on(&alike, agent, other)? && self.covers_on(&alike, other, agent)?)
            {
                return Ok(None);
            }
        }
        let Some(region) = agent.region.exact_union(&other.region, &data.sets) else { return Ok(None) };
        let mut pool = agent.pool.clone();
        for member in &other.pool {
            self.admit(&mut pool, member)?;
        }
        let mut trail = agent.trail.clone();
        trail.push(|| Mark::United(other.region.clone(), other.trail.clone()));
        Ok(Some(Agent { pool, ceilings: agent.ceilings, trail, ..Agent::new(agent.shape, region, agent.depth) }))
    }

    /// Adds a member to a pool unless the pool covers it. Says where it is now, perhaps united with others.
    pub(super) fn admit<W: Word>(
        &mut self,
        pool: &mut Vec<Agent<W>>,
        member: &Agent<W>,
    ) -> Result<Option<usize>, Stop> {
        let Range { start, mut end } = range_of_kind(pool, member);
        if start < end && self.is_covered(member, rivals(&pool[start..end], member))? {
            return Ok(None);
        }
        // Neighbours in the pool differ only in how many nameless columns they have.
        let is_alike = |other: &Agent<W>| (other.shape, other.ceilings) == (member.shape, member.ceilings);
        let simpler = pool[..start].iter().rev().take_while(|other| is_alike(other));
        let simpler: Vec<_> = simpler.filter_map(|other| other.with_columns_of(member)).collect();
        if !simpler.is_empty() && self.is_covered(member, simpler.iter().chain(&pool[start..end]))? {
            return Ok(None);
        }
        for place in (end..end + pool[end..].partition_point(is_alike)).rev() {
            if let Some(lifted) = member.with_columns_of(&pool[place])
                && self.covers(&lifted, &pool[place])?
            {
                pool.remove(place);
            }
        }
        let (mut member, mut next) = (member.clone(), start);
        while next < end {
            if !is_rival(&pool[start..end], next - start, &member) {
                next += 1;
                continue;
            }
            self.work += 1;
            let other = &pool[next];
            if self.covers(&member, other)? {
                pool.remove(next);
                end -= 1;
            } else if member.pool.is_empty()
                && other.pool.is_empty()
                && let Some(union) = member.region.exact_union(&other.region, &self.rules.data.sets)
            {
                member.region = union;
                pool.remove(next);
                (next, end) = (start, end - 1);
            } else {
                next += 1;
            }
        }
        pool.insert(end, member);
        Ok(Some(end))
    }
}
