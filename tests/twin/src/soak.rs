// SPDX-License-Identifier: GPL-2.0

//! Long runs of the differential test.

use std::{env, process::Command};

/// Has the 64-bit and the 32-bit program make `calls` calls each, and panics at a difference.
///
/// The two play different rounds, and `SEED` chooses others.
pub fn soak(calls: u32) {
    let seed = env::var("SEED").map_or(1, |seed| seed.parse::<u64>().expect("SEED is no number"));
    for (program, first_round) in [("twin-diff", 0), ("twin-diff-32", 500_000)] {
        let seed = seed.wrapping_mul(1_000_000).wrapping_add(first_round);
        let status = Command::new(program)
            .args(["--seed", &seed.to_string(), "--calls", &calls.to_string()])
            .status();
        assert!(status.expect("cannot start the program").success());
    }
}
