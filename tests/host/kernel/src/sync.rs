// SPDX-License-Identifier: GPL-2.0

//! Locks, atomics and barriers.

use core::{ffi::CStr, pin::Pin};
use std::sync::PoisonError;
pub use std::sync::{Arc, MutexGuard};

pub use crate::{new_lock as new_mutex, new_lock as new_spinlock};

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

pub mod atomic {
    pub use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
    use core::{
        marker::PhantomData,
        sync::atomic::{AtomicU64, Ordering},
    };

    use zerocopy::{FromBytes, Immutable, IntoBytes};

    pub struct Atomic<T>(AtomicU64, PhantomData<T>);

    impl<T: FromBytes + IntoBytes + Immutable> Atomic<T> {
        pub fn new(value: T) -> Self {
            let atomic = Self(AtomicU64::new(0), PhantomData);
            atomic.store(value, Relaxed);
            atomic
        }

        pub fn load(&self, ordering: Ordering) -> T {
            let word = self.0.load(ordering);
            T::read_from_prefix(word.as_bytes())
                .expect("at most 64 bits")
                .0
        }

        pub fn store(&self, value: T, ordering: Ordering) {
            let mut word = 0u64;
            value
                .write_to_prefix(word.as_mut_bytes())
                .expect("at most 64 bits");
            self.0.store(word, ordering);
        }
    }
}

pub mod barrier {
    pub use core::sync::atomic::{
        fence as smp_mb,
        Ordering::{Acquire as Read, Release as Write},
    };
}
