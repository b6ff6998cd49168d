// SPDX-License-Identifier: GPL-2.0

mod building;
mod callbacks;
mod declaring;
mod division;
mod documentation;
mod imports;
mod lookup;
mod rounding;

use fastrand::Rng;

use crate::ctrl::Controls;

/// A driver without state or declared controls.
struct Bare;

impl Controls for Bare {}

/// Runs `property` with many generators. `SEED` in the environment picks the first.
fn for_seeds(count: u64, mut property: impl FnMut(&mut Rng)) {
    let first = std::env::var("SEED").map_or(1, |seed| seed.parse().expect("SEED is a number"));
    for seed in first..first + count {
        let run = std::panic::AssertUnwindSafe(|| property(&mut Rng::with_seed(seed)));
        assert!(
            std::panic::catch_unwind(run).is_ok(),
            "failed with SEED={seed}"
        );
    }
}

#[test]
fn random_input_to_the_fuzz_target_finds_nothing() {
    let mut calls = 0;
    for_seeds(2000, |rng| {
        let data: Vec<u8> = (0..1500).map(|_| rng.u8(..)).collect();
        calls += crate::fuzz::run(&data);
    });
    assert!(calls > 20_000, "only {calls} calls were made");
}
