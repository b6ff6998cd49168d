// SPDX-License-Identifier: GPL-2.0

//! The framework's workqueues. They are its own, so that unloading can wait for what is on them.

use crate::sys::bindings;
use core::ptr;
use kernel::{
    prelude::*,
    sync::atomic::{
        Acquire,
        Atomic,
        Release, //
    },
    workqueue::Queue,
};

type Slot = Atomic<*mut bindings::workqueue_struct>;

static CHORES: Slot = Atomic::new(ptr::null_mut());
static FRAMES: Slot = Atomic::new(ptr::null_mut());

/// Runs what cannot be done where it comes up, also during a system suspend.
pub(crate) fn chores() -> &'static Queue {
    queue(&CHORES)
}

/// Draws frames, but not during a system suspend.
pub(crate) fn frames() -> &'static Queue {
    queue(&FRAMES)
}

fn queue(slot: &Slot) -> &'static Queue {
    // SAFETY: Apart from the module's `init`, which queues nothing, this crate runs only for
    // drivers and open files, which keep the module and so `Workers` alive, or on the queues
    // themselves, whose destruction waits for that. No work on `CHORES` queues any on `FRAMES`.
    unsafe { Queue::from_raw(slot.load(Acquire)) }
}

/// Owns one workqueue. Dropping it waits for all its work.
struct Owned(&'static Slot);

impl Owned {
    fn new(slot: &'static Slot, name: &CStr, flags: u32) -> Result<Self> {
        let flags = flags | bindings::wq_flags_WQ_UNBOUND;
        // SAFETY: The format takes one string.
        let raw = unsafe {
            bindings::alloc_workqueue_noprof(c"%s".as_char_ptr(), flags, 0, name.as_char_ptr())
        };
        if raw.is_null() {
            return Err(ENOMEM);
        }
        slot.store(raw, Release);
        Ok(Self(slot))
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: `new` stored the workqueue, and no driver is left to queue more work.
        unsafe { bindings::destroy_workqueue(self.0.load(Acquire)) };
    }
}

pub(crate) struct Workers {
    _frames: Owned,
    _chores: Owned,
}

impl Workers {
    /// # Safety
    ///
    /// For the module's `init` alone, which must keep the result until the module's exit.
    pub(crate) unsafe fn new() -> Result<Self> {
        Ok(Self {
            _chores: Owned::new(&CHORES, c"v4l2-chores", 0)?,
            _frames: Owned::new(&FRAMES, c"v4l2-capture", bindings::wq_flags_WQ_FREEZABLE)?,
        })
    }
}
