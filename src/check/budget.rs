//! The time and memory that a check may use, and the flag that cancels it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicIsize, Ordering};
use std::time::{Duration, Instant};

use super::cores::{Rota, Turn};
use super::{Phase, Stop, memory};
use crate::model::{Configuration, DroppedMove, Move, Stepper};

/// A flag that any thread may raise. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancellation {
    raised: Arc<AtomicBool>,
    parent: Option<Arc<Cancellation>>,
}

impl Cancellation {
    pub fn cancel(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.raised.load(Ordering::Relaxed) || self.parent.as_ref().is_some_and(|parent| parent.is_cancelled())
    }

    /// A flag of its own, which is also raised when this one is.
    pub fn child(&self) -> Self {
        Self { raised: Arc::default(), parent: Some(Arc::new(self.clone())) }
    }
}

/// Tells whether a check is cancelled or out of time, to code that cannot hold its budget.
pub struct Watch {
    cancellation: Cancellation,
    deadline: Option<Instant>,
    is_lifted: Arc<AtomicBool>,
}

impl Watch {
    pub fn is_over(&self) -> bool {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        self.cancellation.is_cancelled() || is_late && !self.is_lifted.load(Ordering::Relaxed)
    }
}

/// Called now and then by a search that is under way. It stops the search by failing.
pub type Errand<'a> = &'a dyn Fn(&Budget<'_>) -> Result<(), Stop>;

/// One thread's allowance. Its memory is what the thread and its companions have allocated since it was made.
pub struct Budget<'a> {
    terms: Terms,
    turn: Option<Rc<Turn>>,
    errand: Option<Errand<'a>>,
    most_polls: u64,
    is_lifted: Arc<AtomicBool>,
    held_at_start: Cell<isize>,
    /// This thread's part of the account.
    booked: Cell<isize>,
    polls: Cell<u64>,
    allocated_at_last_reading: Cell<usize>,
    peak: Cell<usize>,
    /// With how long it had waited for a core by then.
    phase_started: Cell<(Instant, Duration)>,
    phases: RefCell<Vec<Phase>>,
}

#[derive(Clone)]
struct Terms {
    cancellation: Cancellation,
    deadline: Option<Instant>,
    memory: usize,
    /// The bytes held.
    account: Arc<AtomicIsize>,
}

/// Becomes a budget on another thread, with the same deadline, memory and cores.
#[derive(Clone)]
pub struct Companion {
    terms: Terms,
    rota: Option<(Arc<Rota>, u32)>,
}

/// Reading the clock costs more than the work between two polls.
const POLLS_PER_CLOCK_READING: u64 = 64;
/// That is, unless the work was large enough to allocate this much.
const BYTES_PER_CLOCK_READING: usize = 1 << 20;
const POLLS_PER_ERRAND: u64 = 1024;

impl Companion {
    /// With another share of the time. It runs out of memory a little before the budget that it was made from.
    pub fn in_second_place(mut self, share: u32) -> Self {
        self.terms.memory -= self.terms.memory / 8;
        Self { rota: self.rota.map(|(rota, _)| (rota, share)), ..self }
    }

    /// With memory of its own.
    pub fn with_memory(self, memory: usize) -> Self {
        Self { terms: Terms { memory, account: Arc::default(), ..self.terms }, ..self }
    }

    /// Waits for a core.
    pub fn begin(self) -> Budget<'static> {
        let turn = self.rota.map(|(rota, share)| Rc::new(Turn::take(&rota, share, &self.terms.cancellation)));
        Budget::on(self.terms, turn)
    }
}

impl Drop for Budget<'_> {
    fn drop(&mut self) {
        self.terms.account.fetch_sub(self.booked.get(), Ordering::Relaxed);
    }
}

impl<'a> Budget<'a> {
    pub fn new(cancellation: Cancellation, deadline: Option<Instant>, memory: usize) -> Self {
        Self::on(Terms { cancellation, deadline, memory, account: Arc::default() }, None)
    }

    fn on(terms: Terms, turn: Option<Rc<Turn>>) -> Self {
        let waited = turn.as_ref().map_or(Duration::ZERO, |turn| turn.waited.get());
        Self {
            terms,
            turn,
            errand: None,
            most_polls: u64::MAX,
            is_lifted: Arc::default(),
            held_at_start: Cell::new(memory::held_by_this_thread()),
            booked: Cell::new(0),
            polls: Cell::new(0),
            allocated_at_last_reading: Cell::new(0),
            peak: Cell::new(0),
            phase_started: Cell::new((Instant::now(), waited)),
            phases: RefCell::default(),
        }
    }

    /// Holds a core, which it will share with its companions.
    pub fn on_a_core(mut self, share: u32) -> Self {
        self.turn = Some(Rc::new(Turn::take(&Arc::default(), share, &self.terms.cancellation)));
        self
    }

    /// The errand is run after the same numbers of polls on every run.
    pub fn with_errand(mut self, errand: Errand<'a>) -> Self {
        self.errand = Some(errand);
        self
    }

    pub fn companion(&self) -> Companion {
        Companion { terms: self.terms.clone(), rota: self.turn.as_ref().map(|turn| (turn.rota.clone(), turn.share)) }
    }

    /// Asks for only this part of its share of the cores.
    pub fn set_keenness(&self, part: f32) {
        self.turn.iter().for_each(|turn| turn.keenness.set(part));
    }

    /// For a try on the same thread, which is out of time after so many polls.
    pub fn for_a_try(&self, polls: u64) -> Budget<'static> {
        let mut part = Budget::on(self.terms.clone(), self.turn.clone());
        part.most_polls = polls.min(self.most_polls.saturating_sub(self.polls()));
        part
    }

    /// For writing out a witness that has been found, which must not be lost now. Only cancellation stops the work.
    pub fn without_limits<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.is_lifted.swap(true, Ordering::Relaxed);
        let result = work();
        self.is_lifted.store(before, Ordering::Relaxed);
        result
    }

    /// Counts a try as this budget's own work.
    pub fn take_over(&self, finished: Budget<'_>) {
        self.polls.set(self.polls() + finished.polls());
        self.phases.borrow_mut().extend(finished.into_phases());
    }

    /// A measure of the work so far that is the same on every run.
    pub fn polls(&self) -> u64 {
        self.polls.get()
    }

    pub fn watch(&self) -> Watch {
        Watch {
            cancellation: self.terms.cancellation.clone(),
            deadline: self.terms.deadline,
            is_lifted: self.is_lifted.clone(),
        }
    }

    pub fn memory(&self) -> usize {
        self.terms.memory
    }

    /// Leaves out of the count an allocation that the system backs only as it is used.
    pub fn overlook(&self, bytes: usize) {
        self.held_at_start.set(self.held_at_start.get().saturating_add_unsigned(bytes));
    }

    /// Counts memory from now on. For when all has been freed, perhaps by other threads.
    pub fn count_afresh(&self) {
        self.held_at_start.set(memory::held_by_this_thread());
    }

    /// Cheap enough for inner loops. Call it at least every half millisecond.
    #[inline]
    pub fn poll(&self) -> Result<(), Stop> {
        let polls = self.polls.replace(self.polls.get() + 1);
        let allocated = memory::allocated_by_this_thread().wrapping_sub(self.allocated_at_last_reading.get());
        let is_due = polls.is_multiple_of(POLLS_PER_CLOCK_READING) || allocated > BYTES_PER_CLOCK_READING;
        if is_due { self.take_stock(polls) } else { Ok(()) }
    }

    fn take_stock(&self, polls: u64) -> Result<(), Stop> {
        self.reserve(0)?;
        let is_due = polls > 0 && polls.is_multiple_of(POLLS_PER_ERRAND) && !self.is_lifted.load(Ordering::Relaxed);
        self.errand.filter(|_| is_due).map_or(Ok(()), |it| it(self))
    }

    /// Fails if the budget is spent, or would be after allocating `bytes` more. Call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        let Terms { cancellation, deadline, memory, account } = &self.terms;
        let own = memory::held_by_this_thread() - self.held_at_start.get();
        let gained = own - self.booked.replace(own);
        let held = usize::try_from(account.fetch_add(gained, Ordering::Relaxed) + gained).unwrap_or(0);
        self.allocated_at_last_reading.set(memory::allocated_by_this_thread());
        self.peak.set(self.peak.get().max(held));
        let now = Instant::now();
        self.turn.iter().for_each(|turn| turn.give_way(now, cancellation));
        // A table that grows between two polls is held twice for a moment, so room is kept for that.
        let needed = held + held / 2;
        if cancellation.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.is_lifted.load(Ordering::Relaxed) {
            Ok(())
        } else if needed.saturating_add(bytes) > *memory {
            Err(Stop::OutOfMemory)
        } else if deadline.is_some_and(|deadline| now >= deadline) || self.polls.get() > self.most_polls {
            Err(Stop::OutOfTime)
        } else {
            Ok(())
        }
    }

    /// Calls `visit` with each move of a configuration, until the budget is spent. There can be very many.
    pub fn each_move(
        &self,
        stepper: &Stepper<'_>,
        source: &Configuration,
        mut visit: impl FnMut(Result<Move, DroppedMove>),
    ) -> Result<(), Stop> {
        let mut going = Ok(());
        stepper.moves(source, &mut |offered| {
            if going.is_ok() {
                visit(offered);
                going = self.poll();
            }
        })?;
        going
    }

    /// Records the work since the last call as a phase, whether it finished or was stopped.
    pub fn end_phase(&self, name: &'static str, states: u64, largest: String) {
        let waited = self.turn.as_ref().map_or(Duration::ZERO, |turn| turn.waited.get());
        let (started, waited_before) = self.phase_started.replace((Instant::now(), waited));
        let elapsed = started.elapsed().saturating_sub(waited - waited_before);
        self.phases.borrow_mut().push(Phase {
            name,
            elapsed,
            states,
            peak_bytes: self.peak.take(),
            largest,
            has_answered: false,
        });
    }

    /// Credits the answer to the latest phase that was not just writing it out, unless one has the credit.
    pub fn credit_the_answer(&self) {
        let mut phases = self.phases.borrow_mut();
        if !phases.iter().any(|phase| phase.has_answered) {
            phases.iter_mut().rfind(|phase| phase.name != "evidence").into_iter().for_each(|it| it.has_answered = true);
        }
    }

    pub fn into_phases(self) -> Vec<Phase> {
        self.phases.take()
    }
}
