// SPDX-License-Identifier: GPL-2.0

//! The sensor's formats and rectangles.

use super::*;
use guest_tests::{cid::*, CameraBoard};
use v4l2_sys::*;

const DEFAULT: [u32; 3] = [SRGGB10, 640, 480];
const SMALL: [u32; 3] = [SRGGB8, 320, 240];

fn active(sensor: &Device) -> Pad<'_> {
    sensor.pad(SUBDEV_FORMAT_ACTIVE, 0)
}

fn trial(sensor: &Device) -> Pad<'_> {
    sensor.pad(SUBDEV_FORMAT_TRY, 0)
}

#[test]
fn a_trial_belongs_to_its_file_and_moves_no_control() {
    let board = CameraBoard::new(&[]);
    let (one, other) = (board.sensor(), board.sensor());
    let controls = one.controls().unwrap();
    assert_eq!(
        trial(&one).set_format([SRGGB8, 500, 350]),
        Ok([SRGGB8, 480, 360])
    );
    assert_eq!(trial(&one).format(), Ok([SRGGB8, 480, 360]));
    assert_eq!(trial(&one).selection(SEL_TGT_CROP), Ok([88, 68, 480, 360]));
    for pad in [trial(&other), active(&one)] {
        assert_eq!(pad.format(), Ok(DEFAULT));
        assert_eq!(pad.selection(SEL_TGT_CROP), Ok([8, 8, 640, 480]));
    }
    assert_eq!(one.controls().unwrap(), controls);
}

#[test]
fn any_wish_gets_a_format_and_what_the_sensor_lacks_gets_an_error() {
    let board = CameraBoard::new(&[]);
    let sensor = board.sensor();
    let pad = active(&sensor);
    assert_eq!(pad.set_format([0; 3]), Ok([SRGGB10, 320, 240]));
    assert_eq!(pad.set_format([u32::MAX; 3]), Ok(DEFAULT));
    assert_eq!(pad.selection(SEL_TGT_NATIVE_SIZE), Ok([0, 0, 656, 496]));
    for target in [SEL_TGT_COMPOSE, u32::MAX] {
        assert_eq!(pad.selection(target), Err(EINVAL));
    }
    assert_eq!(
        pad.set_selection(SEL_TGT_COMPOSE, [0, 0, 16, 16]),
        Err(EINVAL)
    );
    assert_eq!(pad.interval(), Err(ENOTTY));
    assert_eq!(sensor.pad(SUBDEV_FORMAT_ACTIVE, 1).format(), Err(EINVAL));
    assert_eq!(sensor.pad(2, 0).format(), Err(EINVAL));
}

#[test]
fn a_format_moves_the_ranges_of_the_controls() {
    let board = CameraBoard::new(&[]);
    let (sensor, watcher) = (board.sensor(), board.sensor());
    sensor.set(VBLANK, 16).unwrap();
    watcher.subscribe(VBLANK, 0).unwrap();
    active(&sensor).set_format(SMALL).unwrap();
    let event = watcher.dequeue_event().unwrap().ctrl;
    assert_eq!(
        (event.value(), event.maximum, event.default_value),
        (560, 7760, 560)
    );
    assert_eq!(sensor.get(HBLANK), Ok(480));
    assert_eq!(sensor.query(EXPOSURE).unwrap().maximum, 796);
}

#[test]
fn the_crop_moves_within_the_array_and_reaches_the_sensor() {
    let board = CameraBoard::new(&[]);
    let sensor = board.sensor();
    active(&sensor).set_format([SRGGB10, 480, 360]).unwrap();
    sensor.set(VBLANK, 50).unwrap();
    for (wish, [left, top]) in [(i32::MIN, [8, 8]), (i32::MAX, [168, 128]), (41, [40, 40])] {
        assert_eq!(
            active(&sensor).set_selection(SEL_TGT_CROP, [wish; 4]),
            Ok([left, top, 480, 360])
        );
    }
    assert_eq!(sensor.get(VBLANK), Ok(50));
    let receiver = board.receiver(b"RG10", 480, 360).unwrap();
    receiver.device.stream_on().unwrap();
    assert_eq!(board.peek("sensor", 0x344, 4), 0x0028_0028);
}

#[test]
fn the_flips_change_the_code() {
    let board = CameraBoard::new(&[]);
    let sensor = board.sensor();
    for (hflip, vflip, code) in [
        (1, 0, SGRBG10),
        (0, 1, SGBRG10),
        (1, 1, SBGGR10),
        (0, 0, SRGGB10),
    ] {
        sensor
            .set(HFLIP, hflip)
            .and(sensor.set(VFLIP, vflip))
            .unwrap();
        assert_eq!(active(&sensor).format(), Ok([code, 640, 480]));
        assert_eq!(trial(&sensor).set_format(DEFAULT), Ok([code, 640, 480]));
    }
}

#[test]
fn the_format_and_the_flips_are_busy_while_streaming() {
    let board = CameraBoard::new(&[]);
    let (sensor, stream) = (board.sensor(), board.stream().unwrap());
    assert_eq!(active(&sensor).set_format(SMALL), Err(EBUSY));
    assert_eq!([HFLIP, VFLIP].map(|id| sensor.set(id, 1)), [Err(EBUSY); 2]);
    assert_eq!(trial(&sensor).set_format(SMALL), Ok(SMALL));
    drop(stream);
    assert_eq!(active(&sensor).set_format(SMALL), Ok(SMALL));
    assert_eq!([HFLIP, VFLIP].map(|id| sensor.set(id, 1)), [Ok(1); 2]);
    assert_eq!(board.stream().err(), Some(EPIPE));
}

#[test]
fn a_read_only_node_takes_trials_and_controls_but_no_active_format() {
    let board = CameraBoard::new(&["read_only=1"]);
    let sensor = board.sensor();
    assert_eq!(active(&sensor).set_format(SMALL), Err(EPERM));
    assert_eq!(trial(&sensor).set_format(SMALL), Ok(SMALL));
    assert_eq!(sensor.set(EXPOSURE, 10), Ok(10));
}
