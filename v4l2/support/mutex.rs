// SPDX-License-Identifier: GPL-2.0

//! Waits for a mutex that a driver may hold for as long as it likes.

use crate::sys::{
    bindings,
    lock::{
        as_raw,
        lock_interruptible,
        lock_killable, //
    },
};
use kernel::{
    prelude::*,
    sync::Mutex,
    time::{
        delay::fsleep,
        Delta,
        Instant,
        Monotonic, //
    },
};

/// What ends a wait early.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// Any signal. The call is then restarted.
    Interruptible,
    /// A fatal signal.
    Killable,
    /// The clock, for a task that is exiting and so gets no more signals.
    Until(Instant<Monotonic>),
}

impl Patience {
    const GRACE: Delta = Delta::from_secs(1);

    /// For `close()`, which cannot be restarted.
    pub(crate) fn for_closing() -> Self {
        // SAFETY: Only the current task writes its flags.
        if unsafe { (*bindings::get_current()).flags } & bindings::PF_EXITING != 0 {
            Self::Until(Instant::now() + Self::GRACE)
        } else {
            Self::Killable
        }
    }
}

pub(crate) trait MutexExt {
    /// Waits for the present holder, if there is one.
    fn wait_until_free(&self, patience: Patience) -> Result;

    fn is_held_by_current(&self) -> bool;
}

impl<T: ?Sized> MutexExt for Mutex<T> {
    fn wait_until_free(&self, patience: Patience) -> Result {
        // SAFETY: The mutex is initialised.
        while unsafe { bindings::mutex_is_locked(as_raw(self)) } {
            match patience {
                Patience::Interruptible => return lock_interruptible(self).map(drop),
                Patience::Killable => return lock_killable(self).map(drop),
                Patience::Until(end) if (end - Instant::now()).is_negative() => return Err(EINTR),
                Patience::Until(_) => fsleep(Delta::from_millis(1)),
            }
        }
        Ok(())
    }

    fn is_held_by_current(&self) -> bool {
        // SAFETY: The mutex is initialised.
        unsafe { bindings::mutex_is_held_by_current(as_raw(self)) }
    }
}
