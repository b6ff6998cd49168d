// SPDX-License-Identifier: GPL-2.0

//! The sensor and its bridge go away while they are in use. This runs on the debug kernel too.

use super::subdev_ids as ids;
use guest_tests::{
    cid::*, spawn_until_asleep, subdevice_named, try_run, CameraBoard, KernelLog, Module, Part,
    PATIENCE,
};
use std::thread;
use v4l2_sys::*;

#[test]
fn either_may_go_first_with_the_node_open_subscribed_and_streaming() {
    let board = CameraBoard::new(&[]);
    let references = Module::references("rust_v4l2_ctrls");
    for [first, second] in [[Part::Sensor, Part::Bridge], [Part::Bridge, Part::Sensor]] {
        let (sensor, stream) = (board.sensor(), board.stream().unwrap());
        sensor.subscribe(EXPOSURE, 0).unwrap();
        stream.frame().unwrap();
        thread::scope(|scope| {
            let polling = spawn_until_asleep(scope, || sensor.poll(POLLPRI, PATIENCE));
            let dequeueing = spawn_until_asleep(scope, || sensor.dequeue_event());
            first.unbind().unwrap();
            assert_eq!(dequeueing.join().unwrap(), Err(ENODEV));
            assert_eq!(polling.join().unwrap(), Ok(POLLERR | POLLHUP | POLLPRI));
        });
        assert!(!board.is_awake(), "{first:?}");
        assert_eq!(
            (board.sensor_node(), sensor.set(EXPOSURE, 9)),
            (None, Err(ENODEV))
        );
        assert!(stream.frame().is_err());
        second.unbind().unwrap();
        drop((sensor, stream));

        first.bind().and(second.bind()).unwrap();
        board.stream().unwrap().frame().unwrap();
        assert_eq!(Module::references("rust_v4l2_ctrls"), references);
    }
}

#[test]
fn a_sensor_that_comes_back_gets_a_new_node_beside_the_open_one() {
    let board = CameraBoard::new(&[]);
    let old = board.sensor();
    Part::Sensor.unbind().and(Part::Sensor.bind()).unwrap();
    assert_eq!(
        (old.get(EXPOSURE), board.sensor().get(EXPOSURE)),
        (Err(ENODEV), Ok(200))
    );
}

#[test]
fn a_bridge_that_comes_back_needs_the_old_node_closed_and_finds_the_controls_as_they_were() {
    let board = CameraBoard::new(&[]);
    let (old, stream) = (board.sensor(), board.stream().unwrap());
    old.set(EXPOSURE, 77).unwrap();
    Part::Bridge.unbind().unwrap();
    let mut log = KernelLog::from_now();
    assert_eq!(Part::Bridge.bind(), Err(EBUSY));
    assert!(log.take().contains("still open"));

    drop((old, stream));
    Part::Bridge.bind().unwrap();
    let _stream = board.stream().unwrap();
    assert_eq!(board.peek("sensor", 0x200, 3), 77);
}

#[test]
fn no_module_can_be_unloaded_while_the_node_is_open() {
    let _driver = Module::load("rust_vsensor", &[]);
    let board = CameraBoard::with_drivers(&[], &[]);
    let _sensor = board.sensor();
    for _ in 0..2 {
        for module in ["rust_vsensor", "camera_board"] {
            assert!(
                try_run("rmmod", &[module]).stderr.contains("in use"),
                "{module}"
            );
        }
        // The second time, only the file holds the modules.
        let _ = Part::Bridge.unbind();
    }
}

#[test]
fn a_driver_cannot_reach_a_chip_that_it_has_lost() {
    let board = CameraBoard::with_drivers(&["lens=1"], &["lens_motor", "rust_vsensor"]);
    let lens = Device::open(subdevice_named("lens_motor ").unwrap()).unwrap();
    lens.set(FOCUS_ABSOLUTE, 700).unwrap();
    Part::Lens.unbind().unwrap();
    let before = board.number("transfers");
    // Its `close` tries to park the lens.
    drop(lens);
    assert_eq!(board.number("transfers"), before);
}

#[test]
fn the_bridge_stays_loaded_while_a_driver_is_closing_a_file() {
    let board = CameraBoard::with_drivers(&["lens=1"], &["lens_motor", "rust_vsensor"]);
    let lens = Device::open(subdevice_named("lens_motor ").unwrap()).unwrap();
    board.stall(true);
    let references = thread::scope(|scope| {
        spawn_until_asleep(scope, || drop(lens));
        let references = Module::references("camera_board");
        board.stall(false);
        references
    });
    assert_eq!((references, Module::references("camera_board")), (1, 0));
}

/// Waiting for that in the callback would reverse an order of locks, which lockdep reports.
#[test]
fn a_callback_can_drop_the_registration_of_another_sub_device() {
    let _driver = Module::load("test_subdev", &[&format!("scenario={}", ids::SIBLING)]);
    let _sensor = Module::load("rust_vsensor", &[]);
    let board = CameraBoard::with_drivers(&["lens=1"], &[]);
    let lens = Device::open(board.wait_for_lens("Test Lens")).unwrap();
    assert_eq!(lens.set(ids::DROP, 1), Ok(1));
    assert_eq!(lens.get(ids::DROP), Ok(1));
}
