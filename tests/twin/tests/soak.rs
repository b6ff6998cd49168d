// SPDX-License-Identifier: GPL-2.0

//! The differential test under KASAN and lockdep.

#[test]
fn no_program_sees_a_difference() {
    twin::soak(guest_tests::by_length(30_000, 100_000));
}
