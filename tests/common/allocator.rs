//! A global allocator that counts, and can cap, what the current thread allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Usage {
    pub allocations: usize,
    /// The most bytes held at once, beyond those held at the start.
    pub peak: usize,
    held: isize,
    cap: usize,
}

const fn start(cap: usize) -> Usage {
    Usage { allocations: 0, peak: 0, held: 0, cap }
}

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(start(usize::MAX)) });

/// Runs `work`, aborting the process if it ever holds more than `cap` bytes.
pub fn measure<R>(cap: usize, work: impl FnOnce() -> R) -> (R, Usage) {
    USAGE.set(start(cap));
    let result = work();
    (result, USAGE.replace(start(usize::MAX)))
}

/// Records a block going from `old` to `new` bytes. Gives whether the cap allows it.
fn record(old: usize, new: usize) -> bool {
    let mut usage = USAGE.get();
    usage.allocations += usize::from(new > 0);
    usage.held += new.cast_signed() - old.cast_signed();
    usage.peak = usage.peak.max(usage.held.try_into().unwrap_or(0));
    let allowed = usage.peak <= usage.cap;
    // Reporting the failure allocates too.
    USAGE.set(if allowed { usage } else { start(usize::MAX) });
    allowed
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes to `System` unchanged, or fails with null, as the trait allows.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if record(0, layout.size()) {
            unsafe { System.alloc(layout) }
        } else {
            std::ptr::null_mut()
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if record(layout.size(), size) {
            unsafe { System.realloc(block, layout, size) }
        } else {
            std::ptr::null_mut()
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
