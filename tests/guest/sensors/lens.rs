// SPDX-License-Identifier: GPL-2.0

//! The manual's lens driver.

use guest_tests::{
    cid::FOCUS_ABSOLUTE, spawn_until_asleep, subdevice_named, CameraBoard, Module, Victim,
};
use std::thread;
use v4l2_sys::*;

#[test]
fn the_bridge_waits_for_the_lens_that_the_firmware_names() {
    let _driver;
    let board = CameraBoard::new(&["lens=1"]);
    assert_eq!(board.sensor_node(), None);
    _driver = Module::load("lens_motor", &[]);
    assert!(Device::open(board.wait_for_lens("lens_motor ")).is_ok());
}

#[test]
fn the_lens_holds_its_position_while_a_file_is_open() {
    let board = CameraBoard::with_drivers(&["lens=1"], &["lens_motor", "rust_vsensor"]);
    let open = || Device::open(subdevice_named("lens_motor ").unwrap());
    let position = || board.peek("lens", 0, 2) >> 4;
    let (one, other) = (open().unwrap(), open().unwrap());
    one.set(FOCUS_ABSOLUTE, 700).unwrap();
    assert_eq!(one.pad(SUBDEV_FORMAT_ACTIVE, 0).format(), Err(ENOTTY));
    drop(one);
    assert_eq!(position(), 700);
    drop(other);
    assert_eq!(position(), 0);

    board.fail_transfer(1);
    assert_eq!(open().err(), Some(ETIMEDOUT));
    let again = open().unwrap();
    assert_eq!(position(), 700);
    drop(again);
    assert_eq!(position(), 0);
}

#[test]
fn an_open_that_waits_for_a_slow_callback_can_be_killed() {
    let board = CameraBoard::with_drivers(&["lens=1"], &["lens_motor", "rust_vsensor"]);
    let node = subdevice_named("lens_motor ").unwrap();
    let lens = Device::open(&node).unwrap();
    board.stall(true);
    thread::scope(|scope| {
        let writing = spawn_until_asleep(scope, || lens.set(FOCUS_ABSOLUTE, 700));
        // The first waits for the handler, and the second for the first.
        let [first, second] = [(); 2].map(|()| Victim::new(|| (), |()| drop(Device::open(&node))));
        second.kill();
        first.kill();
        board.stall(false);
        assert_eq!(writing.join().unwrap(), Ok(700));
    });
}
