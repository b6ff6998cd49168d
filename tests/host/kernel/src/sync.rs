// SPDX-License-Identifier: GPL-2.0

//! Locks.

use core::{ffi::CStr, pin::Pin};
use std::sync::PoisonError;
pub use std::sync::{Arc, MutexGuard};

pub use crate::{alloc::UniqueArc, new_lock as new_mutex, new_lock as new_spinlock};

pub struct LockClassKey;

pub struct Mutex<T: ?Sized>(std::sync::Mutex<T>);

pub type SpinLock<T> = Mutex<T>;

impl<T> Mutex<T> {
    pub fn new(value: T, _: &CStr, _: Pin<&'static LockClassKey>) -> Self {
        Self(std::sync::Mutex::new(value))
    }
}

impl<T: ?Sized> Mutex<T> {
    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[macro_export]
macro_rules! static_lock_class {
    () => {
        core::pin::Pin::new(&$crate::sync::LockClassKey)
    };
}

#[macro_export]
macro_rules! new_lock {
    ($value:expr, $name:literal) => {
        $crate::sync::Mutex::new($value, c"", $crate::static_lock_class!())
    };
}

pub mod lock {
    pub mod spinlock {
        pub use std::sync::MutexGuard as SpinLockGuard;
    }
}
