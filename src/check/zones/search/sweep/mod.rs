//! The search where some variables are wide.
//!
//! No one order suits every question about a long secret, so several explorers share the work equally.

mod backlog;
mod explorer;
mod seen;

pub use backlog::Backlogs;
pub use explorer::{Explorer, Manner};

use super::evidence::{self, Accepted, Evidence};
use super::explore::Largest;
use super::{EXACT_SHARE, Progress};
use crate::check::Stop;
use crate::check::evidence::Witness;
use crate::check::tuning::TUNING;
use crate::check::zones::Crew;
use crate::check::zones::dbm::Word;
use crate::check::zones::rules::{Entrance, Role};
use crate::check::zones::state::Machine;

struct Expedition<'m, 'a, W> {
    machine: &'m mut Machine<'a>,
    backlogs: Backlogs<W>,
    states: i64,
    largest: Largest,
    crew: Crew<'m>,
}

/// Evidence for the root goal, or `None` if it cannot be met.
pub fn find<W: Word>(machine: &mut Machine<'_>, crew: Crew<'_>) -> Result<Option<Vec<Witness>>, Stop> {
    let mut expedition =
        Expedition::<W> { machine, backlogs: Backlogs::default(), states: 0, largest: Largest::default(), crew };
    for role in [Role::Optimist, Role::Witness] {
        let manners = [(Role::Scout, Manner::Sweep), (role, Manner::Hull), (role, Manner::Sweep), (role, Manner::Dive)];
        let explorers = manners.map(|(role, manner)| Explorer::new(expedition.machine, role, manner, None));
        let Some(evidence) = expedition.run(explorers.into())? else { return Ok(None) };
        if let Some(witnesses) = expedition.complete(evidence)? {
            return Ok(Some(witnesses));
        }
    }
    unreachable!("only an optimist leaves paths")
}

impl<W: Word> Expedition<'_, '_, W> {
    fn run(&mut self, mut explorers: Vec<Explorer<W>>) -> Result<Option<Evidence>, Stop> {
        let (found, budget) = (self.take_turns(&mut explorers), self.machine.rules.budget);
        let largest = self.largest.describe(self.machine.rules.data);
        budget.end_phase("search", std::mem::take(&mut self.states) as u64, largest);
        let Some(accepted) = found? else { return Ok(None) };
        let evidence = budget.without_limits(|| evidence::collect(&mut self.machine.rules, accepted));
        budget.end_phase("evidence", 0, String::new());
        evidence.map(Some)
    }

    fn take_turns(&mut self, explorers: &mut Vec<Explorer<W>>) -> Result<Option<Accepted<W>>, Stop> {
        loop {
            match self.crew {
                Crew::Scouts => {
                    explorers.retain(|explorer| !explorer.is_exact());
                    let keenness: f32 = explorers.iter().map(|explorer| 1. / explorer.price_of_work() as f32).sum();
                    self.machine.rules.budget.set_keenness(keenness.max(0.1) / 2.);
                }
                Crew::HandingOver(take_over) if self.machine.effort() > TUNING.scouting_alone => {
                    if explorers.extract_if(.., |explorer| !explorer.is_exact()).count() > 0 {
                        take_over(EXACT_SHARE as u32);
                    }
                    self.crew = Crew::Both;
                }
                _ => {}
            }
            let turn = (0..explorers.len()).min_by_key(|&it| explorers[it].effort).ok_or_else(Stop::inconclusive)?;
            let explorer = &mut explorers[turn];
            let before = explorer.steps;
            let progress = explorer.step(self.machine, &mut self.backlogs)?;
            (self.states, self.largest) = (self.states + explorer.steps - before, self.largest.max(explorer.largest));
            match progress {
                Progress::Going => {}
                Progress::Exhausted => return Ok(None),
                Progress::Found(accepted) if explorer.is_exact() => return Ok(Some(accepted)),
                Progress::Inconclusive if explorer.is_exact() => {
                    return Err(Stop::Internal("a clock ran past the bound".into()));
                }
                Progress::Found(_) | Progress::Inconclusive => _ = explorers.remove(turn),
            }
        }
    }

    /// Follows each path that was left at its start. `None` if one of them cannot be accepted.
    fn complete(&mut self, Evidence { mut witnesses, left, point }: Evidence) -> Result<Option<Vec<Witness>>, Stop> {
        for (index, binder, start) in left {
            let entrance =
                (Entrance::Resumed(binder, start), self.machine.rules.data.looking_like(&point, binder.slot));
            let explorer = |manner| Explorer::new(self.machine, Role::Witness, manner, Some(entrance));
            let explorers = [Manner::Dive, Manner::Sweep].map(explorer);
            let Some(mut evidence) = self.run(explorers.into())? else { return Ok(None) };
            witnesses[index].execution = evidence.witnesses.swap_remove(0).execution;
        }
        Ok(Some(witnesses))
    }
}
