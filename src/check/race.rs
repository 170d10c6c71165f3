//! The choice of engine. Left to itself, `zones` starts alone, and `mso` joins on another thread if that takes long.

use std::cell::Cell;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

use super::data::without_unread_choices;
use super::{Answer, Budget, Cancellation, Engine, Options, Phase, Question, STACK_SIZE, Stop, memory, mso, zones};
use crate::panics;

/// How long `zones` works alone.
const HEAD_START: Duration = Duration::from_millis(30);
/// How much longer, while `mso` would take a core from another check.
const HEAD_START_ON_BUSY_CORES: Duration = Duration::from_millis(500);
/// How much longer, where the bound has more ticks than `mso` can usually take.
const LONGER_HEAD_START: Duration = Duration::from_secs(3);
const FEW_TICKS: i64 = 64;
/// While both work, `mso` gets one part in this many of the memory.
const MEMORY_PARTS: usize = 4;

const WORTH_GIVING_BACK: usize = 16 << 20;

/// How many engines are running in this process.
static AT_WORK: AtomicUsize = AtomicUsize::new(0);
static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));

type Attempt = (Result<Answer, Stop>, Vec<Phase>);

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
        match self.options.engine {
            Some(engine) => self.alone(engine, question),
            // `mso` lists every value.
            None if !zones::can_be_listed(question.model) => self.alone(Engine::Zones, question),
            None => self.race(question),
        }
    }

    fn alone(&mut self, engine: Engine, question: Question<'_>) -> Result<Answer, Stop> {
        let budget = Budget::new(self.cancellation.clone(), self.deadline, self.options.memory);
        self.record(engine, attempt(engine, question, budget))
    }

    fn race(&mut self, question: Question<'_>) -> Result<Answer, Stop> {
        let (finish, deadline, share) = (&self.cancellation.child(), self.deadline, self.options.memory / MEMORY_PARTS);
        let to_finish = |engine, budget: Budget<'_>| {
            let attempt = attempt(engine, question, budget);
            attempt.0.iter().for_each(|_| finish.cancel());
            attempt
        };
        let (by_zones, by_mso) = thread::scope(|scope| {
            let second = Cell::new(None);
            let start_second = || {
                let (zones_is_working, signal) = mpsc::channel();
                let thread = Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                    let budget = || Budget::new(finish.clone(), deadline, share);
                    is_worth_starting(question, &signal, &budget()).then(|| to_finish(Engine::Mso, budget()))
                });
                second.set(thread.ok().map(|thread| (thread, zones_is_working)));
            };
            let budget = Budget::new(finish.clone(), deadline, self.options.memory - share);
            let by_zones = to_finish(Engine::Zones, budget.with_alarm(Instant::now() + HEAD_START, &start_second));
            let thread = second.take().map(|(thread, _)| thread);
            (by_zones, thread.and_then(|thread| thread.join().ok()?))
        });
        let zones_stop = match self.record(Engine::Zones, by_zones) {
            Ok(answer) => return Ok(answer),
            Err(stop) => stop,
        };
        let by_mso = match by_mso.map(|attempt| self.record(Engine::Mso, attempt)) {
            None | Some(Err(Stop::OutOfMemory)) if !matches!(zones_stop, Stop::Cancelled | Stop::OutOfTime) => {
                Some(self.alone(Engine::Mso, question))
            }
            other => other,
        };
        match (by_mso, zones_stop) {
            (Some(Ok(answer)), _) => Ok(answer),
            // The user cannot help it if an engine declines, but can raise a budget.
            (Some(Err(stop @ (Stop::OutOfTime | Stop::OutOfMemory))), Stop::Declined(_)) => Err(stop),
            (Some(Err(Stop::Cancelled)), _) => Err(Stop::Cancelled),
            (_, stop) => Err(stop),
        }
    }

    fn record(&mut self, engine: Engine, (answer, phases): Attempt) -> Result<Answer, Stop> {
        self.phases.extend(phases);
        self.mso_has_answered |= engine == Engine::Mso && answer.is_ok();
        answer
    }
}

fn attempt(engine: Engine, question: Question<'_>, budget: Budget<'_>) -> Attempt {
    AT_WORK.fetch_add(1, Ordering::Relaxed);
    let answer = guarded(|| match engine {
        Engine::Zones => zones::decide(question, &budget),
        Engine::Mso => mso::decide(question, &budget),
    });
    AT_WORK.fetch_sub(1, Ordering::Relaxed);
    let phases = budget.into_phases();
    if phases.iter().any(|phase| phase.peak_bytes > WORTH_GIVING_BACK) {
        memory::return_freed_memory();
    }
    (answer, phases)
}

/// May wait out the longer head start. The signal's sender is dropped when `zones` is done.
fn is_worth_starting(question: Question<'_>, signal: &Receiver<()>, budget: &Budget<'_>) -> bool {
    let outlook = zones::outlook(question, budget).ok();
    // Such a search is slow only on a large model, where `mso` would just take memory.
    if outlook.as_ref().is_some_and(|outlook| outlook.is_sure_to_end) {
        return false;
    }
    let has_few_ticks = outlook.is_some_and(|outlook| outlook.ticks <= FEW_TICKS);
    let is_a_core_free = || AT_WORK.load(Ordering::Relaxed) < *CORES;
    let latest = Instant::now() + if has_few_ticks { HEAD_START_ON_BUSY_CORES } else { LONGER_HEAD_START };
    while Instant::now() < latest && !(has_few_ticks && is_a_core_free()) {
        if signal.recv_timeout(HEAD_START) != Err(RecvTimeoutError::Timeout) {
            return false;
        }
    }
    true
}

pub fn guarded<T>(work: impl FnOnce() -> Result<T, Stop>) -> Result<T, Stop> {
    panics::catch(work).unwrap_or_else(|message| Err(Stop::Internal(message)))
}
