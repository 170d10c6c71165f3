//! The time and memory that a check may use, and the flag that cancels it.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::{Phase, memory};
use crate::logic::NodeId;
use crate::model::{Configuration, DroppedMove, EdgeId, Incomputable, LocationId, Move, Stepper};

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    OutOfTime,
    OutOfMemory,
    /// The engine cannot take this question. Says why, for the user.
    Declined(String),
    /// The values that an expression relates are too many to hold as a decision diagram.
    TooWide {
        site: Option<Site>,
        expression: String,
    },
    /// A fault in hcmtl itself, such as evidence that does not replay.
    Internal(String),
}

/// Where an expression stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Edge(EdgeId),
    Invariant(LocationId),
    /// A comparison of the property's formula.
    Node(NodeId),
}

impl From<Incomputable> for Stop {
    fn from(Incomputable(why): Incomputable) -> Self {
        Stop::Declined(why)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Cancelled => f.write_str("the check was cancelled"),
            Stop::OutOfTime => f.write_str("the time budget ran out"),
            Stop::OutOfMemory => f.write_str("the memory budget ran out"),
            Stop::Declined(why) => write!(f, "the engine declines: {why}"),
            Stop::TooWide { expression, .. } => write!(f, "`{expression}` relates too many values"),
            Stop::Internal(what) => write!(f, "internal error: {what}"),
        }
    }
}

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
}

impl Watch {
    pub fn is_over(&self) -> bool {
        self.cancellation.is_cancelled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// One thread's allowance. Its memory is what the thread has allocated since the budget was made.
pub struct Budget<'a> {
    cancellation: Cancellation,
    deadline: Option<Instant>,
    /// When to call `alarm`, if that has not been done.
    alarm_time: Cell<Option<Instant>>,
    alarm: &'a dyn Fn(),
    memory: usize,
    held_at_start: Cell<isize>,
    polls: Cell<u32>,
    allocated_at_last_reading: Cell<usize>,
    peak: Cell<usize>,
    phase_started: Cell<Instant>,
    phases: RefCell<Vec<Phase>>,
}

/// Reading the clock costs more than the work between two polls.
const POLLS_PER_CLOCK_READING: u32 = 64;
/// That is, unless the work was large enough to allocate this much.
const BYTES_PER_CLOCK_READING: usize = 1 << 20;

impl<'a> Budget<'a> {
    pub fn new(cancellation: Cancellation, deadline: Option<Instant>, memory: usize) -> Self {
        Self {
            cancellation,
            deadline,
            alarm_time: Cell::new(None),
            alarm: &|| {},
            memory,
            held_at_start: Cell::new(memory::held_by_this_thread()),
            polls: Cell::new(0),
            allocated_at_last_reading: Cell::new(0),
            peak: Cell::new(0),
            phase_started: Cell::new(Instant::now()),
            phases: RefCell::default(),
        }
    }

    /// Has `alarm` called once, from the first poll after `time`.
    pub fn with_alarm(self, time: Instant, alarm: &'a dyn Fn()) -> Self {
        Self { alarm_time: Cell::new(Some(time)), alarm, ..self }
    }

    pub fn watch(&self) -> Watch {
        Watch { cancellation: self.cancellation.clone(), deadline: self.deadline }
    }

    pub fn memory(&self) -> usize {
        self.memory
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
        let polls = self.polls.replace(self.polls.get().wrapping_add(1));
        let allocated = memory::allocated_by_this_thread().wrapping_sub(self.allocated_at_last_reading.get());
        let is_due = polls.is_multiple_of(POLLS_PER_CLOCK_READING) || allocated > BYTES_PER_CLOCK_READING;
        if is_due { self.reserve(0) } else { Ok(()) }
    }

    /// Fails if the budget is spent, or would be after allocating `bytes` more. Call it before a large allocation.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        let held = usize::try_from(memory::held_by_this_thread() - self.held_at_start.get()).unwrap_or(0);
        self.allocated_at_last_reading.set(memory::allocated_by_this_thread());
        self.peak.set(self.peak.get().max(held));
        let now = Instant::now();
        if self.alarm_time.get().is_some_and(|time| now >= time) {
            self.alarm_time.set(None);
            (self.alarm)();
        }
        // A table that grows between two polls is held twice for a moment, so room is kept for that.
        let needed = held + held / 2;
        if self.cancellation.is_cancelled() {
            Err(Stop::Cancelled)
        } else if needed.saturating_add(bytes) > self.memory {
            Err(Stop::OutOfMemory)
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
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
        let elapsed = self.phase_started.replace(Instant::now()).elapsed();
        self.phases.borrow_mut().push(Phase { name, elapsed, states, peak_bytes: self.peak.take(), largest });
    }

    pub fn into_phases(self) -> Vec<Phase> {
        self.phases.into_inner()
    }
}
