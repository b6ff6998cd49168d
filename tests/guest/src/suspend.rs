// SPDX-License-Identifier: GPL-2.0

//! Trial runs of system suspend.

use std::fs;
use v4l2_sys::Result;

/// How far a suspend goes before the kernel turns back.
#[derive(Clone, Copy)]
pub enum Suspend {
    /// Processes, kernel threads and workqueues are frozen.
    Freezer,
    /// Devices are suspended too. The guest's file system does not survive that, so a device must
    /// abort the suspend.
    Devices,
}

impl Suspend {
    /// Suspends, waits a second, and resumes.
    pub fn run(self) -> Result {
        let level = match self {
            Self::Freezer => "freezer",
            Self::Devices => "devices",
        };
        fs::write("/sys/module/suspend/parameters/pm_test_delay", "1")?;
        // One device after the other, so that an abort comes before the older ones.
        fs::write("/sys/power/pm_async", "0")?;
        fs::write("/sys/power/pm_test", level)?;
        let outcome = fs::write("/sys/power/state", "freeze");
        fs::write("/sys/power/pm_test", "none")?;
        Ok(outcome?)
    }
}
