//! Tries short cuts in rounds, with more work allowed in each, since any of them may be harder than the question.

use super::Finding;
use crate::check::race::guarded;
use crate::check::{Budget, Stop};

const FIRST_ALLOWANCE: u64 = 1 << 11;
const GROWTH: u64 = 4;
/// After a rung that is too hard for a round, the next of its kind gets this many times less.
const DISCOUNT: u64 = 4;

type Attempt<'a> = Box<dyn Fn(&Budget) -> Result<Finding, Stop> + 'a>;

pub enum Rung<'a> {
    /// With the name of its method.
    Try(&'static str, Attempt<'a>),
    Any(Vec<Rung<'a>>),
    /// Proofs that are needed together. There is at least one.
    All(Vec<Rung<'a>>),
}

enum Progress {
    Settled(&'static str, Finding),
    /// Worth another round.
    Open,
    Failed,
}

pub struct Ladder<'a> {
    /// Most ladders are never climbed, so the rungs are made for the first round.
    make: Box<dyn Fn() -> Rung<'a> + 'a>,
    rungs: Option<Rung<'a>>,
    /// In polls, for one try in the next round.
    allowance: u64,
    climb: Climb,
    /// If set, all other methods are passed over.
    pub method: Option<&'a str>,
    has_failed: bool,
}

struct Climb {
    polls: u64,
    states: u64,
}

impl<'a> Rung<'a> {
    pub fn new(method: &'static str, attempt: impl Fn(&Budget) -> Result<Finding, Stop> + 'a) -> Self {
        Rung::Try(method, Box::new(attempt))
    }
}

impl<'a> Ladder<'a> {
    pub(super) fn new(make: impl Fn() -> Rung<'a> + 'a) -> Self {
        let climb = Climb { polls: 0, states: 0 };
        Self { make: Box::new(make), rungs: None, allowance: FIRST_ALLOWANCE, climb, method: None, has_failed: false }
    }

    /// About how many polls it will have made after another round. `None` if there is nothing left to try.
    pub fn polls_after_a_round(&self) -> Option<u64> {
        (!self.has_failed).then_some(self.climb.polls + 2 * self.allowance)
    }

    /// `None` if the question is still open.
    pub fn round(&mut self, budget: &Budget) -> Result<Option<Finding>, Stop> {
        let progress =
            self.climb.advance(self.rungs.get_or_insert_with(&self.make), (self.method, self.allowance), budget)?;
        self.allowance *= GROWTH;
        self.has_failed = matches!(progress, Progress::Failed);
        let Progress::Settled(method, finding) = progress else { return Ok(None) };
        budget.end_phase(method, self.climb.states, String::new());
        budget.credit_the_answer();
        Ok(Some(finding))
    }

    pub fn climb(mut self, budget: &Budget) -> Result<Finding, Stop> {
        while !self.has_failed {
            if let Some(finding) = self.round(budget)? {
                return Ok(finding);
            }
        }
        Err(Stop::inconclusive())
    }
}

impl Climb {
    /// Takes out the rungs that need not be tried again.
    fn advance(
        &mut self,
        rung: &mut Rung<'_>,
        (only, mut allowance): (Option<&str>, u64),
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        match rung {
            Rung::Try(method, _) if only.is_some_and(|only| only != *method) => Ok(Progress::Failed),
            Rung::Try(method, attempt) => self.attempt((method, attempt), allowance, budget),
            Rung::Any(rungs) => {
                let mut next = 0;
                while next < rungs.len() && allowance >= FIRST_ALLOWANCE {
                    match self.advance(&mut rungs[next], (only, allowance), budget)? {
                        Progress::Failed => _ = rungs.remove(next),
                        Progress::Open => {
                            allowance /= if let Rung::Try(..) = rungs[next] { DISCOUNT } else { 1 };
                            next += 1;
                        }
                        settled => return Ok(settled),
                    }
                }
                Ok(if rungs.is_empty() { Progress::Failed } else { Progress::Open })
            }
            Rung::All(rungs) => loop {
                match self.advance(&mut rungs[0], (only, allowance), budget)? {
                    Progress::Settled(..) if rungs.len() > 1 => _ = rungs.remove(0),
                    other => return Ok(other),
                }
            },
        }
    }

    fn attempt(
        &mut self,
        (method, attempt): (&'static str, &Attempt<'_>),
        allowance: u64,
        budget: &Budget,
    ) -> Result<Progress, Stop> {
        let part = budget.for_a_try(allowance);
        let outcome = guarded(|| attempt(&part));
        self.polls += part.polls();
        self.states += part.into_phases().iter().map(|phase| phase.states).sum::<u64>();
        match outcome {
            Ok(finding) => Ok(Progress::Settled(method, finding)),
            // To a user, a fault in a short cut only costs time.
            Err(fault @ Stop::Internal(_)) if cfg!(test) => Err(fault),
            Err(Stop::OutOfTime) => budget.reserve(0).map(|()| Progress::Open),
            Err(_) => budget.reserve(0).map(|()| Progress::Failed),
        }
    }
}
