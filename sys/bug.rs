// SPDX-License-Identifier: GPL-2.0

//! Reporting a broken invariant.

use kernel::prelude::*;

use super::bindings;

/// Warns, the first time, that what cannot happen has happened. Returns the error to fail with.
#[cold]
pub(crate) fn broken_invariant() -> Error {
    // SAFETY: Only prints.
    unsafe { bindings::warn_broken_invariant() };
    EIO
}

/// For an `Option` that an invariant keeps from being `None`.
pub(crate) trait OrWarn<T> {
    fn or_warn(self) -> Result<T>;
}

impl<T> OrWarn<T> for Option<T> {
    #[inline]
    fn or_warn(self) -> Result<T> {
        self.ok_or_else(broken_invariant)
    }
}
