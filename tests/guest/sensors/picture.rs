// SPDX-License-Identifier: GPL-2.0

//! The frames that the bridge receives follow the sensor's controls.

use super::*;
use guest_tests::{cid::*, CameraBoard};
use v4l2_sys::*;

#[test]
fn exposure_and_gains_show_in_the_third_frame_after_the_write() {
    let board = CameraBoard::new(&[]);
    let (sensor, stream) = (board.sensor(), board.stream().unwrap());
    let brightness = || {
        let frame = stream.frame().unwrap();
        u16::from_le_bytes([frame[400], frame[401]])
    };
    let mut before = brightness();
    assert!(before > 100);
    for (id, doubled) in [(EXPOSURE, 400), (ANALOGUE_GAIN, 32), (DIGITAL_GAIN, 512)] {
        sensor.set(id, doubled).unwrap();
        let [first, second, third] = [(); 3].map(|()| brightness());
        assert_eq!([first, second, third / 2], [before; 3], "{id:#x}");
        before = third;
    }
}

#[test]
fn the_colours_come_in_the_order_that_the_sensor_reports() {
    const WIDTH: usize = 320;
    let board = CameraBoard::new(&[]);
    let sensor = board.sensor();
    sensor
        .pad(SUBDEV_FORMAT_ACTIVE, 0)
        .set_format([SRGGB8, 320, 240])
        .unwrap();
    sensor.set(TEST_PATTERN, 1).unwrap();
    for (hflip, vflip, fourcc, red) in [
        (0, 0, b"RGGB", [255, 0, 0, 0]),
        (1, 0, b"GRBG", [0, 255, 0, 0]),
        (0, 1, b"GBRG", [0, 0, 255, 0]),
        (1, 1, b"BA81", [0, 0, 0, 255]),
    ] {
        sensor
            .set(HFLIP, hflip)
            .and(sensor.set(VFLIP, vflip))
            .unwrap();
        // The bridge starts only if its format matches the sensor's code.
        let receiver = board.receiver(fourcc, 320, 240).unwrap();
        receiver.device.stream_on().unwrap();
        let frame = receiver.frame().unwrap();
        let red_bar = if hflip == 1 { WIDTH - 60 } else { 60 };
        assert_eq!([0, 1, WIDTH, WIDTH + 1].map(|at| frame[red_bar + at]), red);
    }
}
