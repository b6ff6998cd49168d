// SPDX-License-Identifier: GPL-2.0

//! The few parts of the `kernel` crate that `ctrl_handler/` uses, on top of `std`.

#![forbid(unsafe_code)]

pub mod alloc;
pub mod error;
pub mod rbtree;
pub mod sync;

pub use core::fmt;

pub mod macros {
    pub use pastey::paste;
}

pub mod task {
    pub fn might_sleep() {}
}

pub mod prelude {
    pub use core::{ffi::CStr, pin::Pin};

    pub use zerocopy::{FromBytes, IntoBytes};

    pub use crate::{
        alloc::{InPlaceInit, IntoUnique, KBox, KVVec, KVec, GFP_KERNEL, GFP_KERNEL_ACCOUNT},
        error::{code::*, Error, Result},
        log as pr_err, log as pr_info,
    };
}

std::thread_local! {
    /// What this thread has printed.
    pub static LOG: core::cell::RefCell<String> = const { core::cell::RefCell::new(String::new()) };
}

#[macro_export]
macro_rules! log {
    ($($argument:tt)*) => {
        $crate::LOG.with_borrow_mut(|log| log.push_str(&format!($($argument)*)))
    };
}
