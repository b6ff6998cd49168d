// SPDX-License-Identifier: GPL-2.0

//! Waiting without assuming that the machine is fast.

use std::{
    fs,
    sync::mpsc,
    thread::{self, Scope, ScopedJoinHandle},
    time::{Duration, Instant},
};

/// How long to wait for what must happen. Only a failing test waits that long.
pub const PATIENCE: Duration = Duration::from_secs(60);

/// Parts of the names of the kernel's functions that sleep for a given time.
const TIMED_SLEEPS: [&str; 2] = ["msleep", "sleep_range"];

/// Waits until `condition` holds. `what` completes the words "waiting until".
#[track_caller]
pub fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(5));
    }
}

/// Starts a thread that makes one blocking `call`, and returns once it sleeps in the kernel.
#[track_caller]
pub fn spawn_until_asleep<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    call: impl FnOnce() -> T + Send + 'scope,
) -> ScopedJoinHandle<'scope, T> {
    let (sender, receiver) = mpsc::channel();
    let thread = scope.spawn(move || {
        let _ = sender.send(fs::canonicalize("/proc/thread-self"));
        call()
    });
    let directory = receiver.recv().expect("the thread died");
    let directory = directory.expect("cannot find the thread in /proc");
    wait_until("the thread sleeps", || {
        assert!(!thread.is_finished(), "the call did not block");
        // A page fault sleeps too, but not within a system call of these kinds.
        let channel = fs::read_to_string(directory.join("wchan")).unwrap_or_default();
        let waits = ["poll", "v4l2_event", "vb2_", "mutex", "Mutex"];
        waits
            .iter()
            .chain(&TIMED_SLEEPS)
            .any(|name| channel.contains(name))
    });
    thread
}

/// Repeats `call` on another thread until that is seen in a timed sleep of the kernel.
///
/// How long a call took proves little: the kernel counts such sleeps in ticks, which lag behind the
/// clock on a busy host.
#[track_caller]
pub fn assert_sleeps(mut call: impl FnMut() + Send) {
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        // Dropping this ends the thread, also when the wait fails.
        let (_watching, watcher) = mpsc::channel::<()>();
        let thread = scope.spawn(move || {
            let _ = sender.send(fs::canonicalize("/proc/thread-self"));
            while watcher.try_recv() == Err(mpsc::TryRecvError::Empty) {
                call();
            }
        });
        let directory = receiver.recv().expect("the thread died");
        let directory = directory.expect("cannot find the thread in /proc");
        wait_until("the call sleeps", || {
            assert!(!thread.is_finished(), "the call failed");
            let channel = fs::read_to_string(directory.join("wchan")).unwrap_or_default();
            TIMED_SLEEPS.iter().any(|name| channel.contains(name))
        });
    });
}
