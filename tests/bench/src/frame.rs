// SPDX-License-Identifier: GPL-2.0

//! What a frame costs the camera, and vivid.

use std::fs;

use v4l2_sys::*;

use crate::{figure::Figure, timing::Clock};

const FRAMES_A_ROUND: u32 = 5;

/// Returns the nanoseconds that all other tasks have run, since frames are drawn by kernel threads.
fn busy_time() -> f64 {
    let processes = fs::read_dir("/proc").unwrap().flatten();
    let others = processes
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .filter(|pid| *pid != std::process::id());
    others.filter_map(run_time).sum()
}

fn run_time(pid: u32) -> Option<f64> {
    let (mut clock, mut time) = (
        0,
        libc::timespec {
            tv_sec: 0,
            tv_nsec: 0,
        },
    );
    // SAFETY: Each call writes only to the variable that it is given.
    let found = unsafe {
        libc::clock_getcpuclockid(pid as libc::pid_t, &mut clock) == 0
            && libc::clock_gettime(clock, &mut time) == 0
    };
    found.then_some(time.tv_sec as f64 * 1e9 + time.tv_nsec as f64)
}

fn cost(driver: &str) -> f64 {
    let device = Device::open(guest_tests::node_of(driver)).unwrap();
    let format = device.set_format(PIX_FMT_YUYV, 1280, 720).unwrap();
    assert_eq!(
        (format.width, format.height, format.pixelformat),
        (1280, 720, PIX_FMT_YUYV)
    );
    device.request_buffers(MEMORY_MMAP, 1).unwrap();
    device.stream_on().unwrap();
    let capture = |frames| {
        for _ in 0..frames {
            device.queue(0).unwrap();
            device.dequeue(MEMORY_MMAP).unwrap();
        }
    };
    capture(2);
    // The guest's heartbeat falls into some rounds.
    let round = |_| {
        let before = busy_time();
        capture(FRAMES_A_ROUND);
        (busy_time() - before) / f64::from(FRAMES_A_ROUND)
    };
    (0..4).map(round).fold(f64::INFINITY, f64::min)
}

pub fn measure(_: Clock) -> Vec<Figure> {
    vec![Figure::new(
        "a 1280x720 YUYV frame, against vivid",
        ["rust_vcam", "vivid"].map(cost),
        1.0,
    )]
}
