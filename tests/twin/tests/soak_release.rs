// SPDX-License-Identifier: GPL-2.0

//! The differential test at length, which the debug kernel is too slow for.

#[test]
fn no_program_sees_a_difference() {
    twin::soak(guest_tests::by_length(100_000, 5_000_000));
}
