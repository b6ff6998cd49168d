// SPDX-License-Identifier: GPL-2.0

//! Relaxed atomics and barriers that compile to no call.
//!
//! The `kernel` crate reaches each through a C helper, unless the kernel was built with
//! `CONFIG_RUST_INLINE_HELPERS`. On x86-64 this file then does what those helpers do, inline.
//! Everywhere else it uses the crate, which also keeps a 64-bit word whole on a 32-bit processor.

use core::sync::atomic::{compiler_fence, Ordering};

use kernel::sync::{
    atomic::{Atomic, AtomicType, Relaxed},
    barrier::{smp_mb, Read, Write},
};

const INLINE: bool = cfg!(CONFIG_X86_64) && !cfg!(CONFIG_RUST_INLINE_HELPERS);

/// The integers that a [`Word`] can hold. None is wider than a register of x86-64.
pub(crate) trait Integer: AtomicType {
    fn load(atomic: &Atomic<Self>) -> Self;
    fn store(self, atomic: &Atomic<Self>);
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Integer for $type {
            #[inline]
            fn load(atomic: &Atomic<Self>) -> Self {
                atomic.load(Relaxed)
            }

            #[inline]
            fn store(self, atomic: &Atomic<Self>) {
                atomic.store(self, Relaxed);
            }
        }
    )*};
}

integers!(u32, i64, u64);

/// An integer that is loaded and stored whole, in no particular order.
pub(crate) struct Word<T: Integer>(Atomic<T>);

impl<T: Integer + Default> Default for Word<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Integer> Word<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Atomic::new(value))
    }

    #[inline]
    pub(crate) fn load(&self) -> T {
        if !INLINE {
            return T::load(&self.0);
        }
        // SAFETY: The pointer is valid and aligned. A volatile read that fits a register is
        // `READ_ONCE`, which the kernel's memory model makes atomic, as is every other access here.
        unsafe { self.0.as_ptr().read_volatile() }
    }

    #[inline]
    pub(crate) fn store(&self, value: T) {
        if !INLINE {
            return value.store(&self.0);
        }
        // SAFETY: As in `load`, with `WRITE_ONCE`; an `Atomic` may be written through `&self`.
        unsafe { self.0.as_ptr().write_volatile(value) }
    }
}

/// Keeps the loads before it ahead of the loads after it: `smp_rmb`.
#[inline]
pub(crate) fn order_loads() {
    if INLINE {
        // The processor does not reorder loads.
        compiler_fence(Ordering::Acquire);
    } else {
        smp_mb(Read);
    }
}

/// Keeps the stores before it ahead of the stores after it: `smp_wmb`.
#[inline]
pub(crate) fn order_stores() {
    if INLINE {
        // The processor does not reorder stores.
        compiler_fence(Ordering::Release);
    } else {
        smp_mb(Write);
    }
}
