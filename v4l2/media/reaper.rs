// SPDX-License-Identifier: GPL-2.0

//! The workqueue on which media devices are freed.
//!
//! The last reference to a media device can be a request's. The core frees a request through us
//! and then still updates the device, so the device must go later, and before this module's code.

use crate::sys::bindings;
use core::ptr;
use kernel::{
    prelude::*,
    sync::atomic::{Acquire, Atomic, Release},
    workqueue,
};

static WORKQUEUE: Atomic<*mut bindings::workqueue_struct> = Atomic::new(ptr::null_mut());

/// Owns the workqueue. Dropping it waits until every media device is freed.
pub(crate) struct Reaper(());

impl Reaper {
    /// Creates the workqueue. For the module's `init` alone, which keeps the result until its exit.
    pub(crate) fn new() -> Result<Self> {
        let name = c"rust_v4l2_ctrls".as_char_ptr();
        // SAFETY: The name has no conversions.
        let raw =
            unsafe { bindings::alloc_workqueue_noprof(name, bindings::wq_flags_WQ_PERCPU, 0) };
        if raw.is_null() {
            return Err(ENOMEM);
        }
        WORKQUEUE.store(raw, Release);
        Ok(Self(()))
    }

    /// # Safety
    ///
    /// A module that depends on this one must be loaded for as long as the result is used.
    pub(super) unsafe fn queue<'a>() -> &'a workqueue::Queue {
        // SAFETY: This module's `init` has then finished, and its exit cannot begin.
        unsafe { workqueue::Queue::from_raw(WORKQUEUE.load(Acquire)) }
    }
}

impl Drop for Reaper {
    fn drop(&mut self) {
        // SAFETY: `new` stored the workqueue, and no driver is left to queue more work.
        unsafe { bindings::destroy_workqueue(WORKQUEUE.load(Acquire)) };
    }
}
