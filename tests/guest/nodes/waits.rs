// SPDX-License-Identifier: GPL-2.0

//! A process that waits for a driver can be killed.

use super::{ids::*, load, stream};
use guest_tests::{map_buffers, wait_until, Loaded, Victim};
use std::{
    fs,
    sync::mpsc,
    thread::{self, Scope},
    time::Duration,
};
use v4l2_sys::*;

/// A control callback of the first node, which does not return until this is dropped.
pub(super) struct Held(Device);

impl Held {
    pub(super) fn new<'scope>(scope: &'scope Scope<'scope, '_>, driver: &Loaded) -> Self {
        let (device, (sender, receiver)) = (driver.open(), mpsc::channel());
        scope.spawn(move || {
            sender.send(fs::canonicalize("/proc/thread-self")).unwrap();
            device.set(HOLD, 1).unwrap();
        });
        let channel = receiver.recv().unwrap().unwrap().join("wchan");
        wait_until("the callback waits", || {
            fs::read_to_string(&channel).unwrap().contains("test_nodes")
        });
        Self(Device::open(&driver.nodes[1]).unwrap())
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.0.set(RELEASE, 1).unwrap();
    }
}

const SLOWER: Fract = Fract {
    numerator: 1,
    denominator: 15,
};

/// Calls that take the queue's lock return, or at least die, and so does the `close` after them.
fn assert_others_are_not_stuck(driver: &Loaded) {
    let calls: [fn(&Device); 3] = [
        |device| _ = device.set_format(PIX_FMT_YUYV, 64, 48),
        |device| _ = device.set_frame_interval(SLOWER),
        |device| _ = device.queue(2),
    ];
    for call in calls {
        let block = |device: &Device| {
            call(device);
            thread::sleep(Duration::MAX);
        };
        Victim::new(|| driver.open(), block).kill();
    }
}

#[test]
fn calls_that_need_the_driver_can_be_killed() {
    let driver = load(SIBLINGS);
    let calls: [fn(&Device); 3] = [
        |device| _ = device.set_frame_interval(SLOWER),
        |device| _ = device.read(&mut [0; 16]),
        |device| _ = map_buffers(device, 2).and_then(|_| device.stream_on()),
    ];
    thread::scope(|scope| {
        let _held = Held::new(scope, &driver);
        for call in calls {
            let victim = Victim::new(|| driver.open(), call);
            assert_others_are_not_stuck(&driver);
            victim.kill();
        }
    });
}

#[test]
fn calls_that_wait_for_a_stuck_frame_can_be_killed() {
    let driver = load(SIBLINGS);
    let _buffers = stream(&driver);
    thread::scope(|scope| {
        let _held = Held::new(scope, &driver);
        driver.queue(2).unwrap();
        let drain = |(): &()| while driver.dequeue(MEMORY_MMAP).is_ok() {};
        let dequeueing = Victim::new(|| (), drain);
        let stopping = Victim::new(|| (), |()| _ = driver.stream_off());
        assert_others_are_not_stuck(&driver);
        dequeueing.kill();
        stopping.kill();
    });
    // The interrupted call changed nothing.
    assert!(driver.dequeue(MEMORY_MMAP).is_ok());
}

#[test]
fn a_process_that_owns_a_stuck_stream_can_be_killed() {
    let driver = load(SIBLINGS);
    let start = || {
        let device = driver.open();
        (stream(&device), device)
    };
    let owner = Victim::new(start, |(_, device)| {
        while let Ok(buffer) = device.dequeue(MEMORY_MMAP) {
            device.queue(buffer.index).unwrap();
        }
    });
    thread::scope(|scope| {
        let _held = Held::new(scope, &driver);
        owner.kill();
    });
    wait_until("the queue is free", || map_buffers(&driver, 2).is_ok());
}
