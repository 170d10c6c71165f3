//! Threads with the large stack that analysis and checking need.

use std::thread::{Builder, Scope, ScopedJoinHandle};

use super::Failure;
use crate::check::{STACK_SIZE, memory_cap};
use crate::panics;

pub fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Result<ScopedJoinHandle<'scope, T>, Failure> {
    Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).map_err(|error| {
        Failure::new(format!(
            "cannot start a thread with {} MiB of address space for its stack: {error}",
            STACK_SIZE >> 20
        ))
    })
}

pub fn on_large_stack<T: Send>(work: impl FnOnce() -> Result<T, Failure> + Send) -> Result<T, Failure> {
    std::thread::scope(|scope| spawn(scope, work)?.join().unwrap_or_else(|_| Err(Failure::internal())))
}

pub fn without_panic<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panics::catch(work).unwrap_or_else(|_| Err(Failure::internal()))
}

/// Lowers a number of threads, and the memory budget of each, until they fit under the process's own cap on memory.
/// Passing that cap would abort the process, where passing a budget only makes one verdict unknown.
pub fn fit_under_cap(threads: usize, memory: usize) -> (usize, usize) {
    let Some(cap) = memory_cap() else { return (threads, memory) };
    // A check needs a second thread for its other searches, and a growing table is briefly held twice.
    let threads = threads.min(cap / (4 * STACK_SIZE)).max(1);
    let share = cap / threads;
    (threads, memory.min((share.saturating_sub(2 * STACK_SIZE) / 3).max(share / 16)))
}
