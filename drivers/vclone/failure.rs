// SPDX-License-Identifier: GPL-2.0

//! An error that a clone answers with on request, and the calls that get it.

use crate::{
    limits::MAX_READ_ERROR,
    text::number, //
};
use core::fmt;
use kernel::{
    prelude::*,
    sync::atomic::{
        Atomic,
        Relaxed, //
    },
};

/// The default fails no call.
#[derive(Clone, Copy, Default)]
pub(crate) struct Failure {
    errno: u8,
    when: When,
}

#[derive(Clone, Copy, Default)]
enum When {
    #[default]
    Always,
    /// Only this call, counted from 1.
    Call(u32),
    /// While the control is inactive.
    Inactive,
}

impl Failure {
    /// Reads `ERRNO`, `ERRNO CALL` or, if the calls can tell, `ERRNO inactive`.
    pub(crate) fn parse(text: &str, may_be_inactive: bool) -> Result<Self> {
        let (errno, when) = match text.split_once(' ') {
            None => (text, When::Always),
            Some((errno, "inactive")) if may_be_inactive => (errno, When::Inactive),
            Some((errno, call)) => (errno, When::Call(number(call)?)),
        };
        match (number::<u32>(errno)?, when) {
            (_, When::Call(0)) => Err(EINVAL),
            (errno @ 0..=MAX_READ_ERROR, _) => Ok(Self {
                errno: errno.try_into()?,
                when,
            }),
            _ => Err(EINVAL),
        }
    }

    pub(crate) fn is_set(&self) -> bool {
        self.errno != 0
    }
}

/// Writes what [`Failure::parse`] reads.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.when {
            When::Always => write!(f, "{}", self.errno),
            When::Call(call) => write!(f, "{} {call}", self.errno),
            When::Inactive => write!(f, "{} inactive", self.errno),
        }
    }
}

/// A failure of a live clone, which counts the calls.
pub(crate) struct Trap {
    failure: Failure,
    calls: Atomic<u64>,
}

impl Trap {
    pub(crate) fn new(failure: Failure) -> Self {
        Self {
            failure,
            calls: Atomic::new(0),
        }
    }

    /// Counts a call, and returns the error if this is one that fails.
    pub(crate) fn pass(&self, is_inactive: bool) -> Result {
        let fails = match self.failure.when {
            When::Always => true,
            When::Call(call) => self.calls.fetch_add(1, Relaxed).wrapping_add(1) == call.into(),
            When::Inactive => is_inactive,
        };
        match fails && self.failure.is_set() {
            true => Err(Error::from_errno(-i32::from(self.failure.errno))),
            false => Ok(()),
        }
    }
}
