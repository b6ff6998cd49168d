// SPDX-License-Identifier: GPL-2.0

//! The camera, `rust_vcam`.

mod applications;
mod compliance;
mod controls;
mod loading;
mod picture;
mod streaming;

use guest_tests::{try_run, use_small_frames};
use std::{ops::Deref, thread};
use v4l2_sys::{Device, PIX_FMT_YUYV};

pub(crate) const NODE: &str = "/dev/video0";

/// Reloads the camera when dropped, so that the next test finds its defaults.
struct Reset;

impl Drop for Reset {
    fn drop(&mut self) {
        for program in ["rmmod", "modprobe"] {
            let output = try_run(program, &["rust_vcam"]);
            assert!(output.success || thread::panicking(), "{}", output.stderr);
        }
    }
}

/// An open file of the camera, which is reset after use.
pub(crate) struct Camera(Device, Reset);

impl Deref for Camera {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.0
    }
}

/// Opens the camera, and selects its smallest and fastest YUYV frames.
pub(crate) fn open() -> Camera {
    let camera = Camera(Device::open(NODE).unwrap(), Reset);
    use_small_frames(&camera, PIX_FMT_YUYV).unwrap();
    camera
}
