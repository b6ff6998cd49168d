// SPDX-License-Identifier: GPL-2.0

//! Kernel modules that are loaded for the length of a test.

use crate::{run, try_run};
use std::{ffi::CString, fs, path::Path, thread};
use v4l2_sys::{Errno, Result};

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

    /// How many references keep the module `name` loaded.
    #[track_caller]
    pub fn references(name: &str) -> i32 {
        let count = fs::read_to_string(format!("/sys/module/{name}/refcnt"));
        let count = count.expect("the module is not loaded");
        count.trim().parse().expect("that is no number")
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

/// A module that is unloaded for the length of a test. Dropping it loads the module again.
#[must_use = "dropping it loads the module again"]
pub struct Unloaded(String);

impl Unloaded {
    /// Unloads the module `name`.
    #[track_caller]
    pub fn new(name: &str) -> Self {
        run("rmmod", &[name]);
        Self(name.to_owned())
    }
}

impl Drop for Unloaded {
    fn drop(&mut self) {
        let output = try_run("modprobe", &[&self.0]);
        assert!(output.success || thread::panicking(), "{}", output.stderr);
    }
}

/// A module's file in memory, for loading it from this very thread and getting the errno.
pub struct Image {
    name: CString,
    bytes: Vec<u8>,
}

impl Image {
    /// Reads the module `name`.
    #[track_caller]
    pub fn read(name: &str) -> Self {
        let path = run("modinfo", &["--filename", name]);
        Self {
            name: CString::new(name).expect("the name holds a NUL"),
            bytes: fs::read(path.trim()).expect("cannot read the module"),
        }
    }

    /// Loads the module, but none that it depends on.
    pub fn load(&self) -> Result {
        let (start, length) = (self.bytes.as_ptr(), self.bytes.len());
        // SAFETY: The call reads `length` bytes and a C string, and writes nothing.
        outcome(unsafe { libc::syscall(libc::SYS_init_module, start, length, c"".as_ptr()) })
    }

    /// Unloads the module. `EAGAIN` means that it is in use.
    pub fn unload(&self) -> Result {
        let name = self.name.as_ptr();
        // SAFETY: The call reads a C string, and writes nothing.
        outcome(unsafe { libc::syscall(libc::SYS_delete_module, name, libc::O_NONBLOCK) })
    }
}

fn outcome(status: libc::c_long) -> Result {
    match status {
        0 => Ok(()),
        _ => Err(Errno::last()),
    }
}
