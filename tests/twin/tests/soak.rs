// SPDX-License-Identifier: GPL-2.0

//! The differential test at length. `SOAK=short` shortens it, and `SEED` chooses other rounds.

use std::{env, process::Command};

/// Has `program` make its half of the calls. The two programs play different rounds.
fn soak(program: &str, first_round: u64) {
    let is_short = env::var("SOAK").is_ok_and(|length| length == "short");
    let calls = if is_short { "100000" } else { "5000000" };
    let seed = env::var("SEED").map_or(1, |seed| seed.parse::<u64>().expect("SEED is no number"));
    let seed = seed
        .wrapping_mul(1_000_000)
        .wrapping_add(first_round)
        .to_string();
    let status = Command::new(program)
        .args(["--seed", &seed, "--calls", calls])
        .status();
    assert!(status.expect("cannot start the program").success());
}

#[test]
fn a_64_bit_program_sees_no_difference() {
    soak("twin-diff", 0);
}

#[test]
fn a_32_bit_program_sees_no_difference() {
    soak("twin-diff-32", 500_000);
}
