// SPDX-License-Identifier: GPL-2.0

//! Waiting without assuming that the machine is fast.

use std::{
    thread,
    time::{Duration, Instant},
};

/// How long to wait for what must happen. Only a failing test waits that long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Waits until `condition` holds. `what` completes the words "waiting until".
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(5));
    }
}
