// SPDX-License-Identifier: GPL-2.0

//! Running `v4l2-clone` in the virtual machine.

use guest_tests::{run, try_run, Module, Output};
use std::{fs, thread};
use v4l2_clone::configfs::ROOT;

pub(crate) const EXAMPLE: &str = include_str!("../../example-listing.txt");
pub(crate) const SENSOR: &str = include_str!("../../example-sensor.txt");
pub(crate) const WEBCAM: &str = include_str!("../../example-webcam.txt");

/// Dropping it removes all clones and unloads the driver, which must then be unused.
pub(crate) struct Driver {
    _module: Module,
}

impl Driver {
    pub(crate) fn load() -> Self {
        Self {
            _module: Module::load("rust_vclone", &[]),
        }
    }

    /// Runs `v4l2-clone` on `listing`.
    pub(crate) fn try_clone(&self, listing: &str, options: &[&str]) -> Output {
        fs::write("/tmp/listing.txt", listing).unwrap();
        try_run("v4l2-clone", &[options, &["/tmp/listing.txt"]].concat())
    }

    /// Returns the node of a new clone.
    #[track_caller]
    pub(crate) fn clone_of(&self, listing: &str, options: &[&str]) -> String {
        let output = self.try_clone(listing, options);
        assert!(output.success, "{}", output.stderr);
        output.stdout.strip_suffix('\n').unwrap().to_owned()
    }

    /// How many directories of clones there are, live or not.
    pub(crate) fn directories(&self) -> usize {
        fs::read_dir(ROOT).unwrap().count()
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        let output = try_run("v4l2-clone", &["--remove-all"]);
        assert!(output.success || thread::panicking(), "{}", output.stderr);
    }
}

/// The output of `v4l2-ctl -L`.
pub(crate) fn list(node: &str) -> String {
    run("v4l2-ctl", &["-d", node, "-L"])
}
