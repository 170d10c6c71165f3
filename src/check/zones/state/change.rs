//! Changes an agent's data, and keeps what its pool needs of the old values.

use super::{Agent, Machine, Mark};
use crate::check::Stop;
use crate::check::data::{Bits, Change, Data, Overwrite, Renaming, Set};
use crate::check::zones::dbm::Word;

impl<W: Word> Agent<W> {
    /// The same agent where its data lies in `set`, if it can.
    pub fn with_data_in(mut self, set: Set, data: &Data<'_>) -> Option<Self> {
        let narrower = data.sets.and(self.region.data, set);
        if narrower != self.region.data && !self.pool.is_empty() {
            let [before, after] = [self.region.data, narrower].map(|set| data.visible(set, self.depth));
            if before != after {
                self.narrow_pool(after, data);
            }
        }
        self.region.data = narrower;
        (!narrower.is_empty()).then_some(self)
    }

    /// The set must be one that the members can see.
    fn narrow_pool(&mut self, set: Set, data: &Data<'_>) {
        self.pool.retain_mut(|member| {
            member.region.data = data.sets.and(member.region.data, set);
            member.narrow_pool(set, data);
            !member.region.data.is_empty()
        });
    }

    fn forget_bits(&mut self, bits: Bits, data: &Data<'_>) {
        let before = self.region.data;
        self.trail.push(|| Mark::Forgot { before, bits });
        self.region.data = data.sets.forget(before, bits);
    }

    /// Here and in all its members.
    fn rename_everywhere(&mut self, renaming: Renaming, data: &Data<'_>) {
        self.region.data = data.sets.and(self.region.data, renaming.equal);
        self.forget_bits(renaming.from, data);
        self.pool.iter_mut().for_each(|member| member.rename_everywhere(renaming, data));
    }

    fn forget_everywhere(&mut self, bits: Bits, data: &Data<'_>) {
        self.forget_bits(bits, data);
        self.pool.iter_mut().for_each(|member| member.forget_everywhere(bits, data));
    }

    /// Whether the pool is the same for all values of `bits` that `visible` allows beside the other ones.
    fn pool_is_blind_to(&self, bits: Bits, visible: Set, data: &Data<'_>) -> bool {
        self.pool.iter().all(|member| {
            let (own, sets) = (member.region.data, &data.sets);
            sets.includes(own, sets.and(sets.forget(own, bits), visible))
                && (member.pool.is_empty()
                    || member.pool_is_blind_to(bits, sets.and(data.visible(own, member.depth), visible), data))
        })
    }
}

impl Machine<'_> {
    /// Adds to `out` what the changes make of the agent.
    pub(super) fn change<W: Word>(
        &mut self,
        mut agent: Agent<W>,
        changes: &[Change],
        out: &mut Vec<Agent<W>>,
    ) -> Result<(), Stop> {
        let data = self.rules.data;
        for (index, &change) in changes.iter().enumerate() {
            match change {
                Change::Require(set) => match agent.with_data_in(set, data) {
                    Some(narrower) => agent = narrower,
                    None => return Ok(()),
                },
                Change::Forget(bits) => agent.forget_bits(bits, data),
                Change::Overwrite(slot, variable) => {
                    let parts = self.overwrite(agent, &data.overwrite(slot, variable))?;
                    return parts.into_iter().try_for_each(|part| self.change(part, &changes[index + 1..], out));
                }
            }
        }
        out.push(agent);
        Ok(())
    }

    /// Gives its next value to a variable that members may depend on.
    ///
    /// If the pool tells the old values apart, they are kept in a spare copy of the variable. If that is taken too,
    /// the agent is split, one bit of the old value at a time, until it no longer does.
    fn overwrite<W: Word>(&mut self, agent: Agent<W>, variable: &Overwrite) -> Result<Vec<Agent<W>>, Stop> {
        let (data, mut pending, mut parts) = (self.rules.data, vec![(agent, 0)], Vec::new());
        while let Some((mut agent, bits_known)) = pending.pop() {
            self.work += 1;
            self.rules.budget.poll()?;
            data.check()?;
            let visible = data.sets.forget(agent.region.data, variable.hidden);
            agent.narrow_pool(visible, data);
            if agent.pool_is_blind_to(variable.retire.from, visible, data) {
                agent.forget_everywhere(variable.retire.from, data);
            } else if agent.pool_is_blind_to(variable.spare, visible, data) {
                agent.forget_everywhere(variable.spare, data);
                agent.rename_everywhere(variable.retire, data);
            } else {
                let set = variable.ones[bits_known];
                let halves = [set, data.sets.minus(Set::ALL, set)].map(|half| agent.clone().with_data_in(half, data));
                pending.extend(halves.into_iter().flatten().map(|half| (half, bits_known + 1)));
                continue;
            }
            agent.rename_everywhere(variable.commit, data);
            parts.push(agent);
        }
        Ok(parts)
    }
}
