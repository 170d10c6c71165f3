//! Counts each thread's allocations, so that the memory budget holds without the engines keeping accounts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const HEADER: usize = 24;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

/// Bytes allocated less bytes freed by this thread. Only differences between two readings mean anything.
pub fn held_by_this_thread() -> isize {
    HELD.get()
}

/// Like [`held_by_this_thread`], but it never goes down, except that it wraps.
pub fn allocated_by_this_thread() -> usize {
    ALLOCATED.get()
}

/// glibc would otherwise keep a large search's memory until the process ends, where no other thread can reuse it.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// The lower of `ulimit -v` and `ulimit -d`.
#[cfg(unix)]
pub fn memory_cap() -> Option<usize> {
    let cap = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: `limit` is valid for the write.
        let known = unsafe { libc::getrlimit(resource, &raw mut limit) } == 0;
        usize::try_from(limit.rlim_cur).ok().filter(|_| known && limit.rlim_cur != libc::RLIM_INFINITY)
    };
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(cap).min()
}

#[cfg(not(unix))]
pub fn memory_cap() -> Option<usize> {
    None
}

fn count(gained: usize, lost: usize) {
    // The system allocator keeps a header beside each block, which counts when there are millions of small ones.
    let with_header = |size: usize| if size == 0 { 0 } else { size.wrapping_add(HEADER) };
    ALLOCATED.set(ALLOCATED.get().wrapping_add(gained));
    HELD.set(HELD.get().wrapping_add_unsigned(with_header(gained)).wrapping_sub_unsigned(with_header(lost)));
}

struct Counting;

// SAFETY: every call is passed unchanged to the system allocator, and counting never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size(), 0);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(0, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size, layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.realloc(pointer, layout, size) }
    }
}
