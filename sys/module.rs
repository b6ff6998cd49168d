// SPDX-License-Identifier: GPL-2.0

//! The module that this crate is.

use kernel::prelude::*;

/// A static, because a constant could be copied into a driver and name that driver's module.
// SAFETY: The loader makes `__this_module` before any of this module's code runs.
pub(crate) static FRAMEWORK: ThisModule =
    unsafe { ThisModule::from_ptr((&raw const kernel::bindings::__this_module).cast_mut()) };
