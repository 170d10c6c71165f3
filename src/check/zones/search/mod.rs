//! The search for an outermost agent that is accepted at the bound.
//!
//! Two searches take turns. The scout leaves out the clock that counts to the bound, and lets the bound come at any
//! time. If it finds nothing then there is nothing, whatever the bound. The other is exact, and gives the evidence.

mod evidence;
mod explore;
mod passed;
mod successors;
mod sweep;
mod timeline;
mod times;
mod waiting;

use evidence::Accepted;
use explore::{Largest, Search};
use sweep::{Backlogs, Explorer, Manner};

use super::Crew;
use super::dbm::Word;
use super::rules::Role;
use super::state::Machine;
use crate::check::Stop;
use crate::check::evidence::Witness;
use crate::check::tuning::TUNING;

/// The exact search's share of the work.
const EXACT_SHARE: u64 = 4;
/// A scout without pools is sure to end.
const SCOUT_SHARE_WITHOUT_POOLS: u64 = 32;
/// With pools, it gets a share for so many paces in the bound. The nearer that is, the less the scout can save.
const PACES_PER_SHARE: u64 = 4;
const MOST_SHARES_WITH_POOLS: u64 = 16;

enum Progress<T> {
    Going,
    Exhausted,
    /// An accepted state.
    Found(T),
    /// It will not show that there is no witness.
    Inconclusive,
}

enum Finding<W> {
    Node(u32),
    Traced(Accepted<W>),
}

struct Searches<W> {
    scout: Option<Search<W>>,
    exact: Search<W>,
    /// Also exact. It puts off the work on pools, which pays where paths take many steps unobserved.
    patient: Option<(Explorer<W>, Backlogs<W>)>,
    /// Of those that have been given up.
    states: usize,
    largest: Largest,
}

/// Evidence for the root goal, or `None` if it cannot be met.
pub fn find<W: Word>(machine: &mut Machine<'_>, crew: Crew<'_>) -> Result<Option<Vec<Witness>>, Stop> {
    if machine.rules.data.is_symbolic() {
        return sweep::find::<W>(machine, crew);
    }
    if let Crew::Scouts = crew {
        return scout::<W>(machine);
    }
    let mut searches = Searches::<W> {
        scout: Some(Search::new(machine, Role::Scout)),
        exact: Search::new(machine, Role::Witness),
        patient: machine
            .rules
            .goals
            .copied
            .is_empty()
            .then(|| (Explorer::new(machine, Role::Witness, Manner::Sweep, None), Backlogs::default())),
        states: 0,
        largest: Largest::default(),
    };
    let found = searches.take_turns(machine, crew);
    searches.end_scout();
    let Searches { exact, states, largest, .. } = searches;
    let largest = largest.max(exact.largest).describe(machine.rules.data);
    machine.rules.budget.end_phase("search", (states + exact.states()) as u64, largest);
    let (Some(finding), budget) = (found?, machine.rules.budget) else { return Ok(None) };
    let witnesses = budget.without_limits(|| {
        let accepted = match finding {
            Finding::Node(node) => exact.retrace(machine, node)?,
            Finding::Traced(accepted) => accepted,
        };
        evidence::collect(&mut machine.rules, accepted)
    });
    budget.end_phase("evidence", 0, String::new());
    Ok(Some(witnesses?.witnesses))
}

fn scout<W: Word>(machine: &mut Machine<'_>) -> Result<Option<Vec<Witness>>, Stop> {
    let mut scout = Search::<W>::new(machine, Role::Scout);
    let last = std::iter::repeat_with(|| scout.step(machine)).find(|it| !matches!(it, Ok(Progress::Going)));
    machine.rules.budget.end_phase("scout", scout.states() as u64, scout.largest.describe(machine.rules.data));
    if let Some(Progress::Exhausted) = last.transpose()? { Ok(None) } else { Err(Stop::inconclusive()) }
}

impl<W: Word> Searches<W> {
    fn take_turns(&mut self, machine: &mut Machine<'_>, crew: Crew<'_>) -> Result<Option<Finding<W>>, Stop> {
        let paces = (self.exact.horizon.ticks / self.exact.horizon.pace) as u64;
        let share_of = |scout: &Search<W>| match scout.largest.members {
            0 => SCOUT_SHARE_WITHOUT_POOLS,
            _ if matches!(crew, Crew::MostlyScouts) => MOST_SHARES_WITH_POOLS,
            _ => (paces / PACES_PER_SHARE).clamp(1, MOST_SHARES_WITH_POOLS),
        };
        loop {
            let (head_start, share) = TUNING.patience;
            if let Some((patient, backlogs)) = &mut self.patient
                && self.exact.largest.members > 0
                && head_start + share * patient.effort < self.exact.work
            {
                match patient.step(machine, backlogs)? {
                    Progress::Going => continue,
                    Progress::Exhausted => return Ok(None),
                    Progress::Found(accepted) => return Ok(Some(Finding::Traced(accepted))),
                    Progress::Inconclusive => self.patient = None,
                }
            }
            match (&mut self.scout, crew) {
                (Some(scout), Crew::HandingOver(take_over)) if machine.work > TUNING.scouting_alone => {
                    take_over(share_of(scout) as u32);
                    self.end_scout();
                }
                (Some(scout), _) if EXACT_SHARE * scout.work <= share_of(scout) * self.exact.work => {
                    match scout.step(machine)? {
                        Progress::Going => {}
                        Progress::Exhausted => return Ok(None),
                        Progress::Found(_) | Progress::Inconclusive => self.end_scout(),
                    }
                }
                _ => match self.exact.step(machine)? {
                    Progress::Going => {}
                    Progress::Exhausted => return Ok(None),
                    Progress::Found(node) => return Ok(Some(Finding::Node(node))),
                    Progress::Inconclusive => return Err(Stop::Internal("a clock ran past the bound".into())),
                },
            }
        }
    }

    fn end_scout(&mut self) {
        if let Some(scout) = self.scout.take() {
            self.states += scout.states();
            self.largest = self.largest.max(scout.largest);
        }
    }
}
