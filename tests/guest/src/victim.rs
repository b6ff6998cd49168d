// SPDX-License-Identifier: GPL-2.0

//! A process that is killed while it waits in the kernel.

use crate::wait_until;
use std::{
    fs,
    io::{Read, Write},
    os::unix::net::UnixStream,
    panic::{self, AssertUnwindSafe},
};

/// A child process that sleeps.
#[must_use = "the process runs on until it is killed"]
pub struct Victim(libc::pid_t);

impl Victim {
    /// Forks a process that runs `prepare` and then `block`, and returns once it sleeps in `block`.
    #[track_caller]
    pub fn new<T>(prepare: impl FnOnce() -> T, block: impl FnOnce(&T)) -> Self {
        let (mut parent, mut child) = UnixStream::pair().expect("cannot make a socket pair");
        // SAFETY: The child makes only system calls and allocations, which the C library keeps
        // working across a fork, and leaves by `_exit`.
        let process = unsafe { libc::fork() };
        assert!(process >= 0, "cannot fork");
        if process == 0 {
            let _ = panic::catch_unwind(AssertUnwindSafe(|| {
                let prepared = prepare();
                child.write_all(&[0]).expect("the parent is gone");
                block(&prepared);
            }));
            // SAFETY: Always safe to call.
            unsafe { libc::_exit(0) };
        }
        drop(child);
        parent.read_exact(&mut [0]).expect("`prepare` failed");
        let victim = Self(process);
        wait_until("the process sleeps", || match victim.state() {
            'Z' => panic!("the call did not block"),
            state => state != 'R',
        });
        victim
    }

    fn state(&self) -> char {
        let status = fs::read_to_string(format!("/proc/{}/stat", self.0)).unwrap_or_default();
        let state = status.rsplit(") ").next().and_then(|s| s.chars().next());
        state.expect("the process has no state")
    }

    /// Sends `SIGKILL`, and waits until the process has closed its files and ended.
    #[track_caller]
    pub fn kill(self) {
        // SAFETY: The process is our child, and has not been reaped.
        unsafe { libc::kill(self.0, libc::SIGKILL) };
        wait_until("the killed process has ended", || self.state() == 'Z');
        // SAFETY: The call may be given no place for the status.
        unsafe { libc::waitpid(self.0, std::ptr::null_mut(), 0) };
    }
}
