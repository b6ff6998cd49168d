// SPDX-License-Identifier: GPL-2.0

//! Kernel modules that are loaded for the length of a test.

use crate::{run, try_run};
use std::{path::Path, thread};

/// A loaded module. Dropping it unloads the module, so close its nodes first.
#[must_use = "dropping it unloads the module"]
pub struct Module(String);

impl Module {
    /// Loads a module that is not loaded yet, with parameters such as `"n_devs=1"`.
    #[track_caller]
    pub fn load(name: &str, parameters: &[&str]) -> Self {
        run("modprobe", &[&["--first-time", name], parameters].concat());
        Self(name.to_owned())
    }

    /// Whether the module `name` is loaded.
    pub fn is_loaded(name: &str) -> bool {
        Path::new("/sys/module").join(name).exists()
    }
}

impl Drop for Module {
    fn drop(&mut self) {
        let output = try_run("rmmod", &[&self.0]);
        assert!(output.success || thread::panicking(), "{}", output.stderr);
    }
}
