// SPDX-License-Identifier: GPL-2.0

//! The division of 32-bit kernels, against the processor's.

use std::num::NonZero;

use crate::sys::division::{divide_by_subtraction, quotient, remainder};

#[test]
fn subtraction_gives_the_quotient_and_the_remainder() {
    let mut rng = fastrand::Rng::with_seed(1);
    let numbers: Vec<u64> = (0..64)
        .flat_map(|bit| [1 << bit, u64::MAX >> bit, rng.u64(..) >> bit])
        .chain([0])
        .collect();
    for &dividend in &numbers {
        for divisor in numbers.iter().copied().filter_map(NonZero::new) {
            let result = divide_by_subtraction(dividend, divisor);
            let expected = (dividend / divisor, dividend % divisor);
            assert_eq!(result, expected, "{dividend} / {divisor}");
        }
    }
}

#[test]
fn dividing_by_zero_gives_zero() {
    assert_eq!((quotient(7, 2), remainder(7, 2)), (3, 1));
    assert_eq!((quotient(7, 0), remainder(7, 0)), (0, 0));
}
