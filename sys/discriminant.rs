// SPDX-License-Identifier: GPL-2.0

//! The number behind an enum value, in generic constant expressions.

use zerocopy::{Immutable, IntoBytes};

/// Returns the byte that represents `value`.
///
/// A `const fn` can call no trait method, and `as` needs a concrete enum.
pub(crate) const fn discriminant<T: IntoBytes + Immutable + Copy>(value: T) -> u8 {
    const { assert!(core::mem::size_of::<T>() == 1) };
    // SAFETY: `value` is one byte long, and `IntoBytes` guarantees that this byte is initialised.
    unsafe { core::mem::transmute_copy(&value) }
}
