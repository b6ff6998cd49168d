// SPDX-License-Identifier: GPL-2.0

//! Creating, removing and unplugging clones under load.

use guest_tests::{by_length, cid::*, map_buffers, use_small_frames, wait_until, Module};
use std::{
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
    time::Duration,
};
use v4l2_clone::{configfs::Driver, fault::Fault, listing};
use v4l2_sys::*;

/// Controls with memory of their own, after those of the example.
const PAYLOADS: &str = "\
note 0x00981f80 (str) : min=0 max=9 step=1 value='abc' flags=has-payload
list 0x00981f81 (u16) : min=0 max=9 step=0 default=2 elems=3 dims=[800] flags=has-payload, dynamic-array
window 0x00981f82 (rect) : value=(1,2)/3x4 flags=has-payload, has-min-max
error 5 getting ext_ctrl Focus, Absolute
";

const FORMATS: &str = "\
[0]: 'YUYV' (YUYV 4:2:2)
Size: Discrete 64x48
Interval: Continuous 0.001s - 0.100s
[1]: 'MJPG' (Motion-JPEG, compressed)
Size: Stepwise 16x16 - 640x480 with step 2/2
";

const MJPEG: u32 = u32::from_le_bytes(*b"MJPG");

/// Repeats `step` until it fails, and counts the first success in `started`.
fn repeat(started: &AtomicUsize, mut step: impl FnMut(i32) -> Result) -> Option<Errno> {
    step(0).unwrap();
    started.fetch_add(1, Relaxed);
    (1..).find_map(|round| step(round).err())
}

#[test]
fn clones_come_and_go_while_in_use() {
    let rounds = by_length(6, 60);
    let text = [include_str!("../../example-listing.txt"), PAYLOADS].concat();
    let camera = listing::parse(text.as_bytes()).unwrap();
    let mut faulty = listing::parse((text + FORMATS).as_bytes()).unwrap();
    for (option, argument) in [
        ("busy", "hue"),
        ("follow", "contrast=interval"),
        ("follow", "saturation=gain_automatic"),
        ("slow", "gain_automatic=1"),
        ("absent", "G_INPUT"),
    ] {
        Fault::parse(option, argument)
            .unwrap()
            .add_to(&mut faulty)
            .unwrap();
    }
    let mut invalid = faulty.clone();
    invalid.controls.last_mut().unwrap().id = 0;

    for round in 0..rounds {
        let _module = Module::load("rust_vclone", &[]);
        let driver = Driver::load().unwrap();
        assert!(driver.create(&invalid, false).is_err());
        let camera = [&camera, &faulty, &faulty][round % 3];
        let clone = driver.create(camera, round % 2 == 0).unwrap();
        let device = Device::open(&clone.node).unwrap();
        device.subscribe(GAIN, 0).unwrap();
        use_small_frames(&device, [PIX_FMT_YUYV, MJPEG][round % 2]).unwrap();
        let _buffers = map_buffers(&device, 2).unwrap();
        device.stream_on().unwrap();

        let started = AtomicUsize::new(0);
        let stream = |_| {
            device
                .queue(0)
                .and_then(|_| device.dequeue(MEMORY_MMAP))
                .map(drop)
        };
        let write = |step: i32| {
            device.set(AUTOGAIN, step % 2)?;
            Ok(device.set_ext(
                Which::Current,
                &mut [Entry::payload(0x0098_1f81, &[step as u16; 50])],
            )?)
        };
        thread::scope(|scope| {
            let users = [
                scope.spawn(|| repeat(&started, stream)),
                scope.spawn(|| repeat(&started, write)),
            ];
            wait_until("both threads use the clone", || {
                started.load(Relaxed) == users.len()
            });
            driver.remove(&clone).unwrap();
            assert_eq!(users.map(|user| user.join().unwrap()), [Some(ENODEV); 2]);
        });
    }
    println!("{rounds} clones were removed while streaming");
}

#[test]
fn clones_unplug_themselves_while_they_are_removed() {
    let _module = Module::load("rust_vclone", &[]);
    let mut camera = listing::parse(FORMATS.as_bytes()).unwrap();
    for (option, argument) in [("unplug-after", "1"), ("absent", "G_INPUT")] {
        Fault::parse(option, argument)
            .unwrap()
            .add_to(&mut camera)
            .unwrap();
    }
    let driver = Driver::load().unwrap();
    for round in 0..by_length(6, 200) {
        let clone = driver.create(&camera, false).unwrap();
        let device = Device::open(&clone.node).unwrap();
        let _buffers = map_buffers(&device, 2).unwrap();
        device.stream_on().unwrap();
        device
            .queue(0)
            .and_then(|_| device.dequeue(MEMORY_MMAP))
            .unwrap();
        // The next frame is due within a millisecond.
        device.queue(0).unwrap();
        thread::sleep(Duration::from_micros(round % 6 * 400));
        driver.remove(&clone).unwrap();
        assert_eq!(
            (device.format().err(), clone.node.exists()),
            (Some(ENODEV), false)
        );
    }
}
