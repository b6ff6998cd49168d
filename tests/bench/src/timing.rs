// SPDX-License-Identifier: GPL-2.0

//! Timing a piece of work.

use std::time::{Duration, Instant};

/// What a nanosecond of the guest's clock stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clock {
    Instructions,
    Wall,
}

impl Clock {
    /// Returns the nanoseconds that one run of `work` takes, in the fastest of several rounds.
    ///
    /// The fastest round is the one that timer ticks, and the host, disturbed least.
    pub fn cost(self, mut work: impl FnMut()) -> f64 {
        let (rounds, length) = match self {
            Self::Instructions => (5, Duration::from_micros(500)),
            Self::Wall => (15, Duration::from_millis(10)),
        };
        let mut time = |runs: u32| {
            let start = Instant::now();
            (0..runs).for_each(|_| work());
            start.elapsed()
        };
        time(2);
        // An even number, for work that alternates between two values.
        let mut runs = 2;
        while time(runs) < length {
            runs *= 2;
        }
        let fastest = (0..rounds).map(|_| time(runs)).min().unwrap_or_default();
        fastest.as_nanos() as f64 / f64::from(runs)
    }
}
