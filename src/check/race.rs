//! Puts a question to all that could answer it. The exact search of `zones` starts alone, and the others join on
//! threads of their own if that takes long. The first answer counts.
//!
//! Of those that can find evidence, only `mso` has a thread, and its evidence yields to that of `zones`. So the same
//! executions are shown on every run, however the threads are scheduled.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Builder, Scope};
use std::time::{Duration, Instant};

use super::budget::Companion;
use super::shortcuts::{self, Finding, Ladder};
use super::zones::survey::{Party, Safety};
use super::zones::{Crew, Plan, Sorting};
use super::{Answer, Budget, Cancellation, Phase, Question, STACK_SIZE, Stop, memory, memory_cap, mso, zones};
use crate::model::Model;
use crate::panics;

/// Shares of the time, where there are too few cores.
const EXACT_SHARE: u32 = 4;
/// A survey is sure to end, and is mostly the first to.
const SURVEY_SHARE: u32 = 128;
const MSO_SHARE: u32 = 2;

/// How long `mso` waits, and how long where the bound has more ticks than it can usually take.
const MSO_DELAYS: [Duration; 2] = [Duration::from_millis(30), Duration::from_secs(3)];
const FEW_TICKS: i64 = 64;
/// Once `mso` has evidence, `zones` may look for its own for so many polls in all, if they take no longer than this.
const FOR_OWN_EVIDENCE: (u64, Duration) = (1 << 19, Duration::from_secs(1));
/// By this many polls, the hunt for a witness among few processes may be ahead of the exact search.
const HUNT_HEAD_START: u64 = 1 << 12;
/// If the exact search gives up, the others have as long again as it took, or this long.
const LEAST_GRACE: Duration = Duration::from_millis(500);

const WORTH_GIVING_BACK: usize = 16 << 20;

pub type Attempt = (Result<Answer, Stop>, Vec<Phase>);
type Entry = (Entrant, Attempt);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entrant {
    Survey,
    Proofs,
    Scouts,
    Mso,
}

/// What all entrants share.
#[derive(Clone, Copy)]
pub struct Course<'a> {
    pub question: Question<'a>,
    /// What inner paths follow, if not the question's model.
    pub inner: Option<&'a Model>,
    pub finish: &'a Cancellation,
    /// If `mso` may take part.
    pub mso_memory: Option<usize>,
}

impl Course<'_> {
    fn run(self, entrant: Entrant, budget: &Budget) -> Result<Answer, Stop> {
        let Self { question, inner, .. } = self;
        Ok(question.answer(match entrant {
            Entrant::Survey => shortcuts::by_survey(question, Party::WithHelpers, budget)?,
            Entrant::Proofs => shortcuts::with_proofs(question, |ladder| ladder.climb(budget))?,
            Entrant::Scouts => zones::find(
                question,
                Plan { inner, crew: Crew::Scouts, sorting: Sorting::Always, ..Plan::default() },
                budget,
            )?,
            Entrant::Mso => return mso::decide(question, budget),
        }))
    }
}

/// What came of the exact search, and of each other entrant that was started.
pub fn run(course: Course<'_>, budget: Budget<'_>) -> (Attempt, Vec<Entry>) {
    thread::scope(|scope| Race::run(scope, course, budget.on_a_core(EXACT_SHARE)))
}

/// Kept by the thread of the exact search.
struct Race<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    course: Course<'a>,
    companion: Companion,
    started: Instant,
    has_a_survey: OnceCell<bool>,
    /// When `mso` is to start, once that is known and until it has.
    mso_start: OnceCell<Cell<Option<Instant>>>,
    /// With their shares.
    waiting: RefCell<VecDeque<(Entrant, u32)>>,
    running: RefCell<Vec<Entrant>>,
    results: (Sender<Entry>, Receiver<Entry>),
    finished: RefCell<Vec<Entry>>,
    hunts: RefCell<Ladder<'a>>,
    prey: Cell<Option<Finding>>,
}

impl<'scope, 'a> Race<'scope, 'a> {
    fn run(scope: &'scope Scope<'scope, 'a>, course: Course<'a>, budget: Budget<'_>) -> (Attempt, Vec<Entry>) {
        let (Course { question, inner, .. }, companion) = (course, budget.companion());
        let (has_a_survey, mso_start, waiting, running, finished, prey) = Default::default();
        let (started, results, hunts) = (Instant::now(), mpsc::channel(), shortcuts::hunts(question).into());
        let race = Self {
            scope,
            course,
            companion,
            started,
            has_a_survey,
            mso_start,
            waiting,
            running,
            results,
            finished,
            hunts,
            prey,
        };
        let (errand, hand_over) = (|budget: &Budget<'_>| race.look_up(budget), |share| race.hand_over(share));
        let exact = attempt(budget.with_errand(&errand), |budget| {
            let found =
                zones::find(question, Plan { inner, crew: Crew::HandingOver(&hand_over), ..Plan::default() }, budget);
            Ok(question.answer(race.prey.take().map_or(found, Ok)?))
        });
        if exact.0.as_ref().is_err_and(|stop| !matches!(stop, Stop::Cancelled | Stop::OutOfTime)) {
            race.wait_for_the_others();
        }
        course.finish.cancel();
        while !race.running.borrow().is_empty() {
            race.collect(Duration::MAX);
        }
        (exact, race.finished.take())
    }

    /// What the exact search does now and then.
    fn look_up(&self, budget: &Budget) -> Result<(), Stop> {
        self.call_the_first();
        self.call_mso(budget);
        self.collect(Duration::ZERO);
        self.start_the_waiting();
        let has_had_its_chance = budget.polls() >= FOR_OWN_EVIDENCE.0 || self.started.elapsed() > FOR_OWN_EVIDENCE.1;
        if has_had_its_chance && self.has_an_answer() {
            return Err(Stop::Cancelled);
        }
        let mut hunts = self.hunts.borrow_mut();
        if hunts.polls_after_a_round().is_some_and(|polls| polls <= budget.polls() + HUNT_HEAD_START)
            && let Some(finding) = hunts.round(budget)?
        {
            self.prey.set(Some(finding));
            self.course.finish.cancel();
            return Err(Stop::Cancelled);
        }
        Ok(())
    }

    /// Says whether a survey is among them.
    fn call_the_first(&self) -> bool {
        *self.has_a_survey.get_or_init(|| {
            let (question, mut waiting) = (self.course.question, self.waiting.borrow_mut());
            let has_a_survey = Safety::of_one_path(question).is_some() && zones::lists_values(question);
            waiting.extend(has_a_survey.then_some((Entrant::Survey, SURVEY_SHARE)));
            waiting.extend(shortcuts::may_apply(question).then_some((Entrant::Proofs, EXACT_SHARE)));
            has_a_survey
        })
    }

    fn call_mso(&self, budget: &Budget) {
        if self.course.mso_memory.is_none() || self.started.elapsed() < MSO_DELAYS[0] {
            return;
        }
        let start = self.mso_start.get_or_init(|| {
            Cell::new(match zones::outlook(self.course.question, &budget.for_a_try(u64::MAX)) {
                // Such a search is slow only on a large model, where `mso` would just take memory.
                Ok(outlook) if outlook.is_sure_to_end => None,
                outlook => Some(self.started + MSO_DELAYS[usize::from(!outlook.is_ok_and(|it| it.ticks <= FEW_TICKS))]),
            })
        });
        if start.get().is_some_and(|time| Instant::now() >= time) {
            start.set(None);
            self.waiting.borrow_mut().push_back((Entrant::Mso, MSO_SHARE));
        }
    }

    fn hand_over(&self, share: u32) {
        // Where a survey fails, the scouts seldom do better.
        let share = if self.call_the_first() { share.min(EXACT_SHARE) } else { share };
        self.waiting.borrow_mut().push_back((Entrant::Scouts, share));
        self.start_the_waiting();
    }

    fn start_the_waiting(&self) {
        let (mut waiting, mut running, course) = (self.waiting.borrow_mut(), self.running.borrow_mut(), self.course);
        // Under a cap on memory there is room for only one more stack.
        while !waiting.is_empty() && (running.is_empty() || memory_cap().is_none()) {
            let Some((entrant, share)) = waiting.pop_front() else { break };
            let (mut companion, sender) = (self.companion.clone().in_second_place(share), self.results.0.clone());
            if let (Entrant::Mso, Some(memory)) = (entrant, course.mso_memory) {
                companion = companion.with_memory(memory);
            }
            let work = move || {
                let attempt = attempt(companion.begin(), |budget| course.run(entrant, budget));
                if attempt.0.as_ref().is_ok_and(|answer| answer.witnesses.is_empty()) {
                    course.finish.cancel();
                }
                _ = sender.send((entrant, attempt));
            };
            running.extend(Builder::new().stack_size(STACK_SIZE).spawn_scoped(self.scope, work).ok().map(|_| entrant));
        }
    }

    /// Takes in a result, if one comes in time.
    fn collect(&self, patience: Duration) {
        if let Ok(result) = self.results.1.recv_timeout(patience) {
            self.running.borrow_mut().retain(|entrant| *entrant != result.0);
            self.finished.borrow_mut().push(result);
        }
    }

    fn has_an_answer(&self) -> bool {
        self.finished.borrow().iter().any(|(_, (answer, _))| answer.is_ok())
    }

    fn wait_for_the_others(&self) {
        let end = Instant::now() + self.started.elapsed().max(LEAST_GRACE);
        while !self.has_an_answer() && !self.running.borrow().is_empty() {
            match end.checked_duration_since(Instant::now()) {
                _ if self.running.borrow().contains(&Entrant::Mso) => self.collect(Duration::MAX),
                Some(left) => self.collect(left),
                None => break,
            }
        }
    }
}

pub fn attempt(budget: Budget<'_>, work: impl FnOnce(&Budget) -> Result<Answer, Stop>) -> Attempt {
    let answer = guarded(|| work(&budget)).inspect(|_| budget.credit_the_answer());
    let phases = budget.into_phases();
    if phases.iter().any(|phase| phase.peak_bytes > WORTH_GIVING_BACK) {
        memory::return_freed_memory();
    }
    (answer, phases)
}

pub fn guarded<T>(work: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    panics::catch(work).unwrap_or_else(|message| Err(Stop::Internal(message)))
}
