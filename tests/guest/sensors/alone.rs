// SPDX-License-Identifier: GPL-2.0

//! A sub-device without a bridge, and the parts of the API that the sensor does not use.

use super::subdev_ids::*;
use guest_tests::{subdevice_named, try_run, wait_until, CameraBoard, KernelLog, Module, Part};
use std::{
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};
use v4l2_sys::*;

fn node() -> Option<String> {
    subdevice_named("Test Sub-device")
}

fn load(scenario: u8) -> (Module, CameraBoard) {
    let board = CameraBoard::with_drivers(&[], &[]);
    (
        Module::load("test_subdev", &[&format!("scenario={scenario}")]),
        board,
    )
}

fn open() -> Device {
    Device::open(node().unwrap()).unwrap()
}

#[test]
fn registers_of_each_width_are_written_and_read_with_the_high_byte_first() {
    let (_driver, board) = load(PLAIN);
    let chip = open();
    for (id, address, size, value) in [
        (BYTE, 0x10, 1, 0xa1),
        (WORD, 0x20, 2, 0xa1b2),
        (TRIPLE, 0x30, 3, 0xa1_b2c3),
    ] {
        chip.set(id, value).unwrap();
        assert_eq!(board.peek("eeprom", address, size + 1), (value as u32) << 8);
        assert_eq!(chip.get(id), Ok(value));
        board.fail_transfer(1);
        assert_eq!(chip.get(id), Err(ETIMEDOUT));

        let before = board.number("transfers");
        assert_eq!(
            [-1, 1 << (8 * size)].map(|it| chip.set(id, it)),
            [Err(ERANGE); 2]
        );
        assert_eq!([chip.get(TOO_FAR), chip.set(TOO_FAR, 0)], [Err(EINVAL); 2]);
        assert_eq!(board.number("transfers"), before);
    }
}

#[test]
fn each_pad_has_its_own_crop_and_interval() {
    let _loaded = load(PLAIN);
    let chip = open();
    let [first, second] = [0, 1].map(|pad| chip.pad(SUBDEV_FORMAT_ACTIVE, pad));
    let trial = chip.pad(SUBDEV_FORMAT_TRY, 0);
    assert_eq!(chip.get(ACTIVATIONS), Ok(2));
    assert_eq!(
        [first, second].map(Pad::interval),
        [Ok([1, 30]), Ok([1, 15])]
    );

    assert_eq!(
        second.set_selection(SEL_TGT_CROP, [5, 5, 100, 9999]),
        Ok([0, 0, 100, 240])
    );
    assert_eq!(second.set_interval([1, 100]), Ok([1, 30]));
    assert_eq!(trial.set_interval([0, 0]), Ok([1, 15]));
    assert_eq!(chip.get(ACTIVATIONS), Ok(4));
    assert_eq!(
        trial.set_selection(SEL_TGT_COMPOSE, [0, 0, 9, 9]),
        Ok([0, 0, 16, 16])
    );
    // Without `set_format`, setting the format reads it.
    assert_eq!(second.set_format([0; 3]), Ok([CODE, 100, 240]));
    assert_eq!(
        (first.format(), first.interval()),
        (Ok([CODE, 320, 240]), Ok([1, 30]))
    );
    assert_eq!(
        first.set_selection(SEL_TGT_CROP_BOUNDS, [0; 4]),
        Err(EINVAL)
    );
}

#[test]
fn the_lists_of_codes_sizes_and_intervals_reach_an_application() {
    let _loaded = load(PLAIN);
    let code = format!("code={CODE:#x}");
    let listing = try_run(
        "v4l2-ctl",
        &[
            "-d",
            &node().unwrap(),
            "--list-subdev-mbus-codes=pad=1",
            &format!("--list-subdev-framesizes=pad=1,{code}"),
            &format!("--list-subdev-frameintervals=pad=1,{code},width=320,height=240"),
        ],
    );
    for text in ["UYVY8_1X16", "16x16 - 320x240", "30.000 fps", "15.000 fps"] {
        assert!(listing.stdout.contains(text), "{text}: {listing:?}");
    }
}

#[test]
fn a_pad_keeps_its_settings_if_the_driver_cannot_activate_new_ones() {
    let _loaded = load(PLAIN);
    let chip = open();
    let pad = chip.pad(SUBDEV_FORMAT_ACTIVE, 0);
    chip.set(BROKEN, 1).unwrap();
    assert_eq!(pad.set_selection(SEL_TGT_CROP, [0, 0, 16, 16]), Err(EIO));
    assert_eq!(pad.selection(SEL_TGT_CROP), Ok([0, 0, 320, 240]));
    assert_eq!(Device::open(node().unwrap()).err(), Some(EIO));
}

#[test]
fn the_registration_knows_its_node() {
    let mut log = KernelLog::from_now();
    let _loaded = load(PLAIN);
    let number = node().unwrap().replace("/dev/v4l-subdev", "");
    assert!(log.take().contains(&format!("node Some({number})")));
}

#[test]
fn a_device_without_firmware_is_not_offered_to_bridges() {
    let mut log = KernelLog::from_now();
    let _loaded = load(UNDESCRIBED);
    assert!(log.take().contains("firmware does not describe the device"));
}

#[test]
fn a_registration_that_is_never_dropped_ends_with_its_parent() {
    for scenario in [IN_STATE, FORGOTTEN] {
        let _loaded = load(scenario);
        let chip = open();
        Part::Memory.unbind().unwrap();
        assert_eq!((node(), chip.get(BYTE)), (None, Err(ENODEV)));
        assert!(try_run("rmmod", &["test_subdev"]).stderr.contains("in use"));
    }
}

#[test]
fn a_control_callback_can_drop_the_registration() {
    let _loaded = load(IN_STATE);
    let chip = open();
    assert_eq!(chip.set(DROP, 1), Ok(1));
    wait_until("the node is gone", || node().is_none());
    assert_eq!(chip.get(BYTE), Err(ENODEV));
}

#[test]
fn no_file_outlives_a_module_whose_init_fails() {
    let _board = CameraBoard::with_drivers(&[], &[]);
    let (failed, mut files) = (AtomicBool::new(false), Vec::new());
    thread::scope(|scope| {
        scope.spawn(|| {
            wait_until("the module has failed", || {
                files.extend(node().and_then(|node| Device::open(node).ok()));
                failed.load(Relaxed)
            })
        });
        let output = try_run(
            "modprobe",
            &["test_subdev", &format!("scenario={FAILING_INIT}")],
        );
        failed.store(true, Relaxed);
        assert!(output.stderr.contains("Input/output error"), "{output:?}");
    });
    assert_eq!((node(), files.len()), (None, 0));
}
