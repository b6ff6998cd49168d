// SPDX-License-Identifier: GPL-2.0

//! Access that can be ended for good.
//!
//! Unlike with the `kernel` crate's `Revocable`, whoever has access may sleep.

use crate::sys::bug::OrWarn;
use core::{
    cell::UnsafeCell,
    ops::Deref, //
};
use kernel::{
    prelude::*,
    sync::{
        atomic::{
            Acquire,
            Atomic,
            Full,
            Relaxed, //
        },
        Completion, //
    },
};

const CLOSED: i32 = 1;
const VISITOR: i32 = 2;

/// Lets callers in, from any context, until it is closed.
#[pin_data]
pub(crate) struct Gate {
    /// `VISITOR` for each [`Pass`], plus `CLOSED`.
    state: Atomic<i32>,
    #[pin]
    emptied: Completion,
}

/// Keeps [`Gate::close`] from returning.
pub(crate) struct Pass<'a>(&'a Gate);

impl Gate {
    pub(crate) fn new() -> impl PinInit<Self> {
        pin_init!(Self {
            state: Atomic::new(0),
            emptied <- Completion::new(),
        })
    }

    /// Fails with `ENODEV` once the gate is closed.
    pub(crate) fn enter(&self) -> Result<Pass<'_>> {
        let mut state = self.state.load(Relaxed);
        while state & CLOSED == 0 {
            match self.state.cmpxchg(state, state + VISITOR, Acquire) {
                Ok(_) => return Ok(Pass(self)),
                Err(changed) => state = changed,
            }
        }
        Err(ENODEV)
    }

    /// Lets nobody else in, and waits for those who are inside. Only the first call gives `true`.
    pub(crate) fn close(&self) -> bool {
        let mut state = self.state.load(Relaxed);
        while let Err(changed) = self.state.cmpxchg(state, state | CLOSED, Full) {
            state = changed;
        }
        if state >= VISITOR {
            self.emptied.wait_for_completion();
        }
        state & CLOSED == 0
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        if self.0.state.fetch_add(-VISITOR, Full) == CLOSED + VISITOR {
            self.0.emptied.complete_all();
        }
    }
}

/// A shared value that can be taken back.
///
/// # Invariants
///
/// `value` is written only by the caller that closed `gate`.
#[pin_data]
pub(crate) struct Gated<T> {
    #[pin]
    gate: Gate,
    value: UnsafeCell<Option<T>>,
}

// SAFETY: Threads share `&T`, and one of them takes the `T` when the others are done.
unsafe impl<T: Send + Sync> Sync for Gated<T> {}

pub(crate) struct Access<'a, T> {
    value: &'a T,
    _pass: Pass<'a>,
}

impl<T> Gated<T> {
    pub(crate) fn new(value: T) -> impl PinInit<Self> {
        pin_init!(Self {
            gate <- Gate::new(),
            value: UnsafeCell::new(Some(value)),
        })
    }

    /// Fails with `ENODEV` once the value is being taken.
    pub(crate) fn access(&self) -> Result<Access<'_, T>> {
        let _pass = self.gate.enter()?;
        // SAFETY: The only write comes after `close`, which waits for the pass.
        let value = unsafe { &*self.value.get() }.as_ref().or_warn()?;
        Ok(Access { value, _pass })
    }

    /// Waits until every [`Access`] has ended, and gives the first caller the value.
    pub(crate) fn take(&self) -> Option<T> {
        // SAFETY: This caller closed the gate, so there is no access and will be none.
        let take = || unsafe { &mut *self.value.get() }.take();
        self.gate.close().then(take).flatten()
    }
}

impl<T> Deref for Access<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.value
    }
}
