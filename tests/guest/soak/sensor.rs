// SPDX-License-Identifier: GPL-2.0

//! Sub-devices: each allocation fails in turn, and calls race with unbinding.

use crate::{
    by_length,
    faults::{self, Fault, Injector},
};
use guest_tests::{cid::*, subdevice_named, CameraBoard, Module, Part};
use std::{
    sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
    thread,
};
use v4l2_sys::*;

/// Fails each point of probing `part`, and has `is_there` look at each probe that succeeds.
fn fail_probing(part: Part, is_there: impl Fn() -> bool) {
    let (mut injector, mut failures) = (Injector::new(), 0);
    part.unbind().unwrap();
    let _spared = faults::spare_making_a_node();
    let references = Module::references("rust_v4l2_ctrls");
    for nth in (1..).step_by(by_length(3, 1)) {
        let (result, fault) = injector.fail(nth, || part.bind());
        match (result, fault) {
            (Ok(()), _) => {
                assert!(is_there(), "point {nth}");
                part.unbind().unwrap();
            }
            (Err(EFAULT), Some(Fault::Copy)) => {}
            (Err(ENOMEM), Some(Fault::Allocation)) => failures += 1,
            outcome => panic!("point {nth}: {outcome:?}"),
        }
        assert_eq!(
            Module::references("rust_v4l2_ctrls"),
            references,
            "point {nth}"
        );
        if fault.is_none() {
            break;
        }
    }
    println!("{failures} probes of {part:?} failed");
    assert!(failures > 0);
}

#[test]
fn in_probing_the_sensor_with_its_bridge_waiting() {
    let board = CameraBoard::new(&[]);
    fail_probing(Part::Sensor, || board.sensor().get(EXPOSURE) == Ok(200));
}

#[test]
fn in_registering_a_sub_device_alone() {
    let _board = CameraBoard::with_drivers(&[], &["test_subdev"]);
    fail_probing(Part::Memory, || {
        subdevice_named("Test Sub-device").is_some()
    });
}

fn use_sensor(node: &str) -> Result {
    let sensor = Device::open_nonblocking(node)?;
    sensor.subscribe(EXPOSURE, EVENT_SUB_FL_SEND_INITIAL)?;
    sensor.pad(SUBDEV_FORMAT_TRY, 0).set_format([0, 320, 240])?;
    let mut batch = [Entry::scalar(VBLANK, 20), Entry::scalar(ANALOGUE_GAIN, 32)];
    sensor.set_ext(Which::Current, &mut batch)?;
    sensor.set(VBLANK, 320)?;
    sensor.dequeue_event().map(drop)
}

#[test]
fn in_using_the_sensor() {
    let board = CameraBoard::new(&[]);
    let (node, stream) = (board.sensor_node().unwrap(), board.stream().unwrap());
    let (mut injector, mut failures) = (Injector::new(), 0);
    for nth in 1.. {
        match injector.fail(nth, || {
            use_sensor(&node).and_then(|()| Device::open(&node)?.log_status())
        }) {
            (Ok(()), None) => break,
            (Ok(()), Some(_)) | (Err(EFAULT), Some(Fault::Copy)) => {}
            (Err(ENOMEM), Some(Fault::Allocation)) => failures += 1,
            outcome => panic!("point {nth}: {outcome:?}"),
        }
    }
    println!("{failures} uses failed");
    assert!(failures > 0);
    stream.frame().unwrap();
}

#[test]
fn calls_race_with_unbinding() {
    let board = CameraBoard::new(&[]);
    for part in [Part::Sensor, Part::Bridge].repeat(by_length(2, 100)) {
        let node = board.sensor_node().unwrap();
        let stream = board.stream().unwrap();
        // The very first `open()` of a node is the core's alone, and must not meet an unbinding.
        use_sensor(&node).unwrap();
        let (rounds, is_gone) = (AtomicU32::new(0), AtomicBool::new(false));
        thread::scope(|scope| {
            for _ in 0..2 {
                scope.spawn(|| {
                    while !is_gone.load(Relaxed) {
                        let outcome = use_sensor(&node);
                        assert!(
                            matches!(outcome, Ok(()) | Err(ENODEV | ENOENT | ENXIO)),
                            "{outcome:?}"
                        );
                        rounds.fetch_add(1, Relaxed);
                    }
                });
            }
            guest_tests::wait_until("both have begun", || rounds.load(Relaxed) > 4);
            let unbound = part.unbind();
            is_gone.store(true, Relaxed);
            unbound.unwrap();
        });
        assert!(!board.is_awake());
        drop(stream);
        part.bind().unwrap();
    }
}
