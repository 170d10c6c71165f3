//! The search for an outermost agent that is accepted at the bound.
//!
//! Two searches take turns. The scout leaves out the clock that counts to the bound, and lets the bound come at any
//! time. If it finds nothing then there is nothing, whatever the bound. The other is exact, and gives the evidence.

mod evidence;
mod explore;
mod passed;
mod successors;
mod survey;
mod sweep;
mod timeline;
mod times;
mod waiting;

use evidence::Accepted;
use explore::{Largest, Search};
use survey::Survey;
use sweep::{Backlogs, Explorer, Manner};

use super::dbm::Word;
use super::rules::Role;
use super::state::Machine;
use super::tuning::TUNING;
use crate::check::Stop;
use crate::check::evidence::Witness;

/// A search that is sure to end gets this many times as much of the work as the exact one.
const SURVEY_SHARE: u64 = 64;
const SCOUT_SHARE_WITHOUT_POOLS: u64 = 8;
/// With pools, the two get as much when the bound is this many paces. The nearer it is, the less the scout can save.
const PACES_FOR_EQUAL_SHARES: u64 = 16;
const MOST_UNEQUAL: u64 = 4;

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
    survey: Option<Survey<W>>,
    scout: Option<Search<W>>,
    exact: Search<W>,
    /// Also exact. It puts off the work on pools, which pays where paths take many steps unobserved.
    patient: Option<(Explorer<W>, Backlogs<W>)>,
    /// Of those that have been given up.
    states: usize,
    largest: Largest,
}

/// Evidence for the root goal, or `None` if it cannot be met.
pub fn find<W: Word>(machine: &mut Machine<'_>) -> Result<Option<Vec<Witness>>, Stop> {
    if machine.rules.data.is_symbolic() {
        return sweep::find::<W>(machine);
    }
    let mut searches = Searches::<W> {
        survey: Survey::new(&machine.rules)?,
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
    let found = searches.take_turns(machine);
    searches.end_survey();
    searches.end_scout();
    let Searches { exact, states, largest, .. } = searches;
    let largest = largest.max(exact.largest).describe(machine.rules.data);
    machine.rules.budget.end_phase("search", (states + exact.states()) as u64, largest);
    let accepted = match found? {
        None => return Ok(None),
        Some(Finding::Node(node)) => exact.retrace(machine, node),
        Some(Finding::Traced(accepted)) => Ok(accepted),
    };
    let witnesses = accepted.and_then(|accepted| evidence::collect(&mut machine.rules, accepted));
    machine.rules.budget.end_phase("evidence", 0, String::new());
    Ok(Some(witnesses?.witnesses))
}

impl<W: Word> Searches<W> {
    fn take_turns(&mut self, machine: &mut Machine<'_>) -> Result<Option<Finding<W>>, Stop> {
        // After a survey has reached the target, the scout seldom finds it out of reach.
        let plain_share = if self.survey.is_some() { 1 } else { SCOUT_SHARE_WITHOUT_POOLS };
        let paces = (self.exact.horizon.ticks / self.exact.horizon.pace) as u64;
        let paces = paces.clamp(PACES_FOR_EQUAL_SHARES / MOST_UNEQUAL, PACES_FOR_EQUAL_SHARES * MOST_UNEQUAL);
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
            let is_due = |scout: &Search<W>| match scout.largest.members {
                0 => scout.work <= plain_share * self.exact.work,
                _ => scout.work * PACES_FOR_EQUAL_SHARES <= paces * self.exact.work,
            };
            match (&mut self.survey, &mut self.scout) {
                (Some(survey), _) if survey.work <= SURVEY_SHARE * self.exact.work => {
                    match survey.step(&mut machine.rules)? {
                        Progress::Going => {}
                        Progress::Exhausted => return Ok(None),
                        Progress::Found(_) | Progress::Inconclusive => self.end_survey(),
                    }
                }
                (None, Some(scout)) if is_due(scout) => match scout.step(machine)? {
                    Progress::Going => {}
                    Progress::Exhausted => return Ok(None),
                    Progress::Found(_) | Progress::Inconclusive => self.end_scout(),
                },
                _ => match self.exact.step(machine)? {
                    Progress::Going => {}
                    Progress::Exhausted => return Ok(None),
                    Progress::Found(node) => return Ok(Some(Finding::Node(node))),
                    Progress::Inconclusive => return Err(Stop::Internal("a clock ran past the bound".into())),
                },
            }
        }
    }

    fn end_survey(&mut self) {
        self.states += self.survey.take().map_or(0, |survey| survey.states());
    }

    fn end_scout(&mut self) {
        if let Some(scout) = self.scout.take() {
            self.states += scout.states();
            self.largest = self.largest.max(scout.largest);
        }
    }
}
