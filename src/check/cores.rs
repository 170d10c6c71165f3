//! Shares the cores among the searches of a check, each of which has a thread.
//!
//! A check always has one core. Its searches take turns on that, and on any that no other check is using.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::Cancellation;

const SLICE: Duration = Duration::from_millis(2);
/// Nobody tells a waiting search that it is cancelled, or that another check has freed a core.
const LOOK_AROUND: Duration = Duration::from_millis(5);

static CORES: OnceLock<usize> = OnceLock::new();
/// In the whole process.
static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Sets how many cores all checks together may use. It counts only before the first check.
pub fn use_cores(count: NonZeroUsize) {
    _ = CORES.set(count.get());
}

pub fn count() -> usize {
    *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// The searches of one check.
#[derive(Default)]
pub struct Rota {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The time that each has had, divided by its share, and its number. The least goes next.
    waiting: Vec<(Duration, usize)>,
    running: usize,
    joined: usize,
    /// Where a newcomer starts, so that it does not make up for the time before it came.
    present: Duration,
}

/// A search's hold on a core.
pub struct Turn {
    pub rota: Arc<Rota>,
    pub share: u32,
    /// The part of its share that it asks for at present.
    pub keenness: Cell<f32>,
    /// In all.
    pub waited: Cell<Duration>,
    number: usize,
    used: Cell<Duration>,
    since: Cell<Instant>,
}

impl Rota {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn release(&mut self) {
        self.running -= 1;
        RUNNING.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Turn {
    /// Waits for a core. Where there are too few, each search gets time in proportion to its `share`.
    pub fn take(rota: &Arc<Rota>, share: u32, cancellation: &Cancellation) -> Self {
        let mut state = rota.lock();
        state.joined += 1;
        let (used, since) = (state.present.into(), Instant::now().into());
        let turn = Self {
            rota: rota.clone(),
            share,
            keenness: Cell::new(1.),
            waited: Cell::default(),
            number: state.joined,
            used,
            since,
        };
        turn.queue(state, cancellation);
        turn
    }

    /// Lets another search go first, if this one has had its slice.
    pub fn give_way(&self, now: Instant, cancellation: &Cancellation) {
        let held = now.saturating_duration_since(self.since.get());
        if held >= SLICE {
            self.used.set(self.used.get() + held.div_f32(self.share as f32 * self.keenness.get()));
            let mut state = self.rota.lock();
            state.release();
            self.queue(state, cancellation);
            self.waited.set(self.waited.get() + (self.since.get() - now));
        }
    }

    fn queue(&self, mut state: MutexGuard<'_, State>, cancellation: &Cancellation) {
        let own = (self.used.get(), self.number);
        let is_a_core_free = |state: &State| state.running == 0 || RUNNING.load(Ordering::Relaxed) < count();
        state.waiting.push(own);
        let is_next = |state: &State| is_a_core_free(state) && state.waiting.iter().min() == Some(&own);
        while !is_next(&state) && !cancellation.is_cancelled() {
            if is_a_core_free(&state) {
                self.rota.changed.notify_all();
            }
            state = self.rota.changed.wait_timeout(state, LOOK_AROUND).unwrap_or_else(PoisonError::into_inner).0;
        }
        state.waiting.retain(|other| *other != own);
        (state.running, state.present) = (state.running + 1, state.present.max(own.0));
        RUNNING.fetch_add(1, Ordering::Relaxed);
        if !state.waiting.is_empty() && is_a_core_free(&state) {
            self.rota.changed.notify_all();
        }
        self.since.set(Instant::now());
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        self.rota.lock().release();
        self.rota.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_more_searches_run_at_once_than_there_are_cores_and_none_starves() {
        let (rota, never, running) = (Arc::default(), Cancellation::default(), AtomicUsize::new(0));
        let search = |share| {
            let turn = Turn::take(&rota, share, &never);
            for _ in 0..5 {
                assert!(running.fetch_add(1, Ordering::SeqCst) < count());
                std::thread::sleep(SLICE);
                running.fetch_sub(1, Ordering::SeqCst);
                turn.give_way(Instant::now(), &never);
            }
        };
        std::thread::scope(|scope| (1..count() as u32 + 4).for_each(|share| _ = scope.spawn(move || search(share))));
        assert_eq!(rota.lock().running, 0);
    }
}
