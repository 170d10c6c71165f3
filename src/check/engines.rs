//! The choice of engine, and what becomes of a question that one of them gives up on.

use std::time::Instant;

use super::data::without_unread_choices;
use super::race::{self, Attempt, Course, Entrant};
use super::{Answer, Budget, Cancellation, Engine, Options, Phase, Question, Stop, mso, shortcuts, zones};

/// While both engines work, `mso` gets one part in this many of the memory.
const MEMORY_PARTS: usize = 4;

pub struct Engines<'a> {
    options: &'a Options,
    cancellation: &'a Cancellation,
    deadline: Option<Instant>,
    pub phases: Vec<Phase>,
    pub mso_has_answered: bool,
}

impl<'a> Engines<'a> {
    pub fn new(options: &'a Options, cancellation: &'a Cancellation, deadline: Option<Instant>) -> Self {
        Self { options, cancellation, deadline, phases: Vec::new(), mso_has_answered: false }
    }

    pub fn ask(&mut self, question: Question<'_>) -> Result<Answer, Stop> {
        let question = Question { model: &without_unread_choices(question.model, question.formula), ..question };
        if self.options.engine == Some(Engine::Mso) { self.mso_alone(question) } else { self.race(question) }
    }

    fn mso_alone(&mut self, question: Question<'_>) -> Result<Answer, Stop> {
        let budget = Budget::new(self.cancellation.clone(), self.deadline, self.options.memory);
        self.record(true, race::attempt(budget.on_a_core(1), |budget| mso::decide(question, budget)))
    }

    fn race(&mut self, question: Question<'_>) -> Result<Answer, Stop> {
        // `mso` lists every value.
        let has_mso = self.options.engine.is_none() && zones::can_be_listed(question.model);
        let mso_memory = has_mso.then_some(self.options.memory / MEMORY_PARTS);
        let (finish, inner) = (self.cancellation.child(), shortcuts::confined(question));
        let budget = Budget::new(finish.clone(), self.deadline, self.options.memory - mso_memory.unwrap_or(0));
        let course = Course { question, inner: inner.as_ref(), finish: &finish, mso_memory };
        let (exact, others) = race::run(course, budget);

        let (mut outcome, mut by_mso) = (self.record(false, exact), None);
        for (entrant, mut attempt) in others {
            // Two may have finished at once.
            attempt.1.iter_mut().for_each(|phase| phase.has_answered &= outcome.is_err());
            match self.record(entrant == Entrant::Mso && outcome.is_err(), attempt) {
                Ok(answer) if outcome.is_err() => outcome = Ok(answer),
                Err(stop) if entrant == Entrant::Mso => by_mso = Some(stop),
                _ => {}
            }
        }
        let stop = match outcome {
            Err(stop) if has_mso && !matches!(stop, Stop::Cancelled | Stop::OutOfTime) => stop,
            outcome => return outcome,
        };
        let by_mso = match by_mso {
            None | Some(Stop::OutOfMemory) => self.mso_alone(question),
            Some(other) => Err(other),
        };
        by_mso.map_err(|second| match (second, stop) {
            // The user cannot help it if an engine declines, but can raise a budget.
            (second @ (Stop::OutOfTime | Stop::OutOfMemory), Stop::Declined(_)) | (second @ Stop::Cancelled, _) => {
                second
            }
            (_, first) => first,
        })
    }

    fn record(&mut self, is_mso: bool, (answer, phases): Attempt) -> Result<Answer, Stop> {
        self.phases.extend(phases);
        self.mso_has_answered |= is_mso && answer.is_ok();
        answer
    }
}
