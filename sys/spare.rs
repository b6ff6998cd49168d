// SPDX-License-Identifier: GPL-2.0

//! A place for one unused buffer, which any task can take or fill without waiting.

use core::{cell::UnsafeCell, mem::replace};

use kernel::sync::atomic::{Acquire, Atomic, Release};

/// # Invariants
///
/// Only the task that has changed `busy` from 0 to 1 uses `content`, until it stores 0 again.
pub(crate) struct Spare<T> {
    busy: Atomic<u32>,
    content: UnsafeCell<Option<T>>,
}

// SAFETY: By the invariant one task at a time uses the content, which only moves between tasks.
unsafe impl<T: Send> Sync for Spare<T> {}

impl<T> Spare<T> {
    /// Puts `new` in, and returns what was there. While another task does so, returns `new`.
    #[inline]
    pub(crate) fn replace(&self, new: Option<T>) -> Option<T> {
        // Pairs with the store below: the last task's use of the content precedes this one's.
        if self.busy.xchg(1, Acquire) != 0 {
            return new;
        }
        // SAFETY: This task has changed `busy` from 0 to 1, and the reference ends here.
        let old = replace(unsafe { &mut *self.content.get() }, new);
        self.busy.store(0, Release);
        old
    }
}

impl<T> Default for Spare<T> {
    fn default() -> Self {
        Self {
            busy: Atomic::new(0),
            content: UnsafeCell::new(None),
        }
    }
}
