// SPDX-License-Identifier: GPL-2.0

//! Division of 64-bit numbers.
//!
//! On a 32-bit processor, `/` and `%` call a routine that the kernel does not have. Its own
//! `div64_u64_rem` cannot serve here, because definitions are also checked at compile time.

use core::num::NonZero;

/// Returns `dividend % divisor`, or zero if `divisor` is zero.
#[inline]
pub(crate) const fn remainder(dividend: u64, divisor: u64) -> u64 {
    let Some(divisor) = NonZero::new(divisor) else {
        return 0;
    };
    if cfg!(target_pointer_width = "64") {
        dividend % divisor.get()
    } else {
        divide_by_subtraction(dividend, divisor).1
    }
}

/// Returns `dividend / divisor`, or zero if `divisor` is zero.
#[inline]
pub(crate) const fn quotient(dividend: u64, divisor: u64) -> u64 {
    let Some(divisor) = NonZero::new(divisor) else {
        return 0;
    };
    if cfg!(target_pointer_width = "64") {
        dividend / divisor.get()
    } else {
        divide_by_subtraction(dividend, divisor).0
    }
}

/// Returns the quotient and the remainder, in one step for each bit of the quotient.
pub(crate) const fn divide_by_subtraction(mut rest: u64, divisor: NonZero<u64>) -> (u64, u64) {
    let mut quotient = 0;
    let mut shift = divisor.leading_zeros().saturating_sub(rest.leading_zeros());
    loop {
        if let Some(less) = rest.checked_sub(divisor.get() << shift) {
            rest = less;
            quotient |= 1 << shift;
        }
        if shift == 0 {
            return (quotient, rest);
        }
        shift -= 1;
    }
}
