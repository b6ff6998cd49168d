// SPDX-License-Identifier: GPL-2.0

//! Sequence numbers let an application count the frames that it lost.

use super::{ids::*, load, stream};
use guest_tests::{map_buffers, wait_until};
use std::{thread, time::Duration};
use v4l2_sys::*;

#[test]
fn frames_for_which_no_buffer_was_queued_leave_a_gap() {
    let driver = load(FORGOTTEN);
    let _buffers = stream(&driver);
    assert_eq!(driver.dequeue(MEMORY_MMAP).unwrap().sequence, 0);
    let mut last = driver.dequeue(MEMORY_MMAP).unwrap();

    wait_until("a pause of three frames shows", || {
        thread::sleep(Duration::from_millis(120));
        driver.queue(0).unwrap();
        let next = driver.dequeue(MEMORY_MMAP).unwrap();
        let step = next.sequence - last.sequence;
        last = next;
        step >= 3
    });
}

#[test]
fn frames_that_a_stalled_driver_missed_leave_a_gap() {
    let driver = load(SIBLINGS);
    let _buffers = stream(&driver);
    driver.dequeue(MEMORY_MMAP).unwrap();
    let before = driver.dequeue(MEMORY_MMAP).unwrap().sequence;

    thread::scope(|scope| {
        let _held = super::waits::Held::new(scope, &driver);
        for index in 0..3 {
            driver.queue(index).unwrap();
        }
        thread::sleep(Duration::from_secs(1));
    });
    let after = [(); 3].map(|()| driver.dequeue(MEMORY_MMAP).unwrap().sequence);
    // A second has 30 frames.
    assert!(after[2] - before >= 25, "{before} {after:?}");
}

#[test]
fn so_do_those_that_a_slow_driver_keeps_missing() {
    const FRAMES: u32 = 10;
    let driver = load(SLOW);
    let _buffers = map_buffers(&driver, FRAMES).unwrap();
    for index in 0..FRAMES {
        driver.queue(index).unwrap();
    }
    driver.stream_on().unwrap();
    let frames = (0..FRAMES).map(|_| driver.dequeue(MEMORY_MMAP).unwrap().sequence);
    let sequences: Vec<_> = frames.collect();
    // 18 frames or more were missed, which is more than the half second that may stay uncounted.
    assert!(sequences[9] >= 9 + 15, "{sequences:?}");
}
