// SPDX-License-Identifier: GPL-2.0

//! The sensor's controls, and the registers behind them.

use guest_tests::{cid::*, try_run, CameraBoard, KernelLog, Module, Part};
use v4l2_sys::*;

/// A control, a value, and the address, size and content of its register in the default format.
const WRITES: [(u32, i32, usize, usize, u32); 6] = [
    (EXPOSURE, 300, 0x200, 3, 300),
    (ANALOGUE_GAIN, 48, 0x204, 2, 48),
    (DIGITAL_GAIN, 700, 0x20e, 2, 700),
    (VBLANK, 100, 0x340, 2, 580),
    (HBLANK, 60, 0x342, 2, 700),
    (TEST_PATTERN, 2, 0x600, 1, 2),
];

/// The value and the range of each control.
fn snapshot(sensor: &Device) -> Vec<(Result<i32>, QueryExtCtrl)> {
    let controls = sensor.controls().unwrap().into_iter();
    controls.map(|it| (sensor.get(it.id), it)).collect()
}

#[test]
fn a_write_is_only_stored_while_the_power_is_off_and_is_sent_at_each_start() {
    let board = CameraBoard::new(&[]);
    let (sensor, before) = (board.sensor(), board.number("transfers"));
    for (id, value, ..) in WRITES {
        assert_eq!(sensor.set(id, value), Ok(value));
    }
    assert_eq!(board.number("transfers"), before);

    for _ in 0..2 {
        let stream = board.stream().unwrap();
        for (id, _, address, size, content) in WRITES {
            assert_eq!(board.peek("sensor", address, size), content, "{id:#x}");
        }
        drop(stream);
        assert!(!board.is_awake());
    }
}

#[test]
fn a_write_while_streaming_goes_to_its_register() {
    let board = CameraBoard::new(&[]);
    let (sensor, _stream) = (board.sensor(), board.stream().unwrap());
    for (id, value, address, size, content) in WRITES {
        assert_ne!(board.peek("sensor", address, size), content, "{id:#x}");
        assert_eq!(sensor.set(id, value), Ok(value));
        assert_eq!(board.peek("sensor", address, size), content, "{id:#x}");
    }
}

#[test]
fn the_blanking_moves_the_range_of_the_exposure() {
    let board = CameraBoard::new(&[]);
    let (sensor, stream) = (board.sensor(), board.stream().unwrap());
    assert_eq!(sensor.set(EXPOSURE, 9999), Ok(796));
    sensor.subscribe(EXPOSURE, 0).unwrap();

    sensor.set(VBLANK, 20).unwrap();
    let EventCtrl {
        changes,
        maximum,
        value64,
        ..
    } = sensor.dequeue_event().unwrap().ctrl;
    assert_eq!(changes, EVENT_CTRL_CH_VALUE | EVENT_CTRL_CH_RANGE);
    assert_eq!((maximum, value64), (496, 496));
    assert_eq!(board.peek("sensor", 0x200, 3), 496);
    stream.frame().unwrap();
}

#[test]
fn an_i2c_error_reaches_the_application_and_changes_no_control() {
    let board = CameraBoard::new(&[]);
    let (sensor, _stream) = (board.sensor(), board.stream().unwrap());
    sensor.set(EXPOSURE, 796).unwrap();
    for control in [EXPOSURE, VBLANK] {
        sensor
            .subscribe(control, EVENT_SUB_FL_ALLOW_FEEDBACK)
            .unwrap();
    }
    let registers = || WRITES.map(|(_, _, address, size, _)| board.peek("sensor", address, size));
    let before = (snapshot(&sensor), registers());
    // This blanking writes the exposure first, and then the length of the frame.
    let first_transfers = WRITES.map(|(id, value, ..)| (id, value, 1));
    for (id, value, nth) in [&first_transfers[..], &[(VBLANK, 100, 2)]].concat() {
        board.fail_transfer(nth);
        assert_eq!(sensor.set(id, value), Err(ETIMEDOUT), "{id:#x}");
        assert_eq!((snapshot(&sensor), registers()), before, "{id:#x}");
        assert_eq!(sensor.events(), Ok(vec![]));
    }
}

#[test]
fn an_i2c_error_at_any_point_of_a_start_leaves_the_sensor_off() {
    let board = CameraBoard::new(&[]);
    let (sensor, before) = (board.sensor(), board.number("transfers"));
    let stream = board.stream().unwrap();
    let transfers = board.number("transfers") - before;
    assert!(transfers > 10);
    stream.device.stream_off().unwrap();
    for nth in 1..=transfers as u32 {
        board.fail_transfer(nth);
        assert_eq!(stream.device.stream_on(), Err(ETIMEDOUT), "transfer {nth}");
        assert!(!board.is_awake());
        assert_eq!(sensor.query(HFLIP).unwrap().flags & CTRL_FLAG_GRABBED, 0);
    }
    stream.device.stream_on().unwrap();
    stream.frame().unwrap();
}

#[test]
fn a_probe_fails_if_the_sensor_does_not_answer_or_is_wired_wrongly() {
    let board = CameraBoard::new(&[]);
    Part::Sensor.unbind().unwrap();
    board.fail_transfer(1);
    assert_eq!(Part::Sensor.bind(), Err(ETIMEDOUT));
    assert_eq!(board.sensor_node(), None);
    drop(board);

    let mut log = KernelLog::from_now();
    assert_eq!(CameraBoard::new(&["lanes=4"]).sensor_node(), None);
    assert!(log.take().contains("needs 1 CSI-2 lane"));
}

#[test]
fn the_bridge_and_applications_learn_the_link_from_the_firmware() {
    for (lanes, hertz) in [("lanes=1", 96_000_000), ("lanes=2", 48_000_000)] {
        let board = CameraBoard::new(&[lanes]);
        let sensor = board.sensor();
        board.stream().unwrap().frame().unwrap();
        assert_eq!(board.number("link_frequency"), hertz as u64);
        assert_eq!(sensor.query_menu(LINK_FREQ, 0).unwrap().value(), hertz);
        assert_eq!(sensor.query_ext(PIXEL_RATE).unwrap().maximum, 19_200_000);
        assert_eq!(sensor.get(CAMERA_ORIENTATION), Ok(1));
        assert_eq!(sensor.get(CAMERA_SENSOR_ROTATION), Ok(0));
    }
}

#[test]
fn the_sensor_may_come_before_the_board_and_stays_loaded_while_the_bridge_has_it() {
    let _driver = Module::load("rust_vsensor", &[]);
    let board = CameraBoard::with_drivers(&[], &[]);
    assert_eq!(board.sensor().get(EXPOSURE), Ok(200));
    assert!(try_run("rmmod", &["rust_vsensor"])
        .stderr
        .contains("in use"));
}

#[test]
fn the_priority_of_a_file_on_the_bridge_does_not_hold_for_the_sensor() {
    let board = CameraBoard::new(&[]);
    let video = Device::open(board.video_node()).unwrap();
    video.set_priority(PRIORITY_RECORD).unwrap();
    let sensor = board.sensor();
    assert_eq!(sensor.set(EXPOSURE, 10), Ok(10));
    assert_eq!(
        sensor.set_ext(Which::Current, &mut [Entry::scalar(EXPOSURE, 11)]),
        Ok(())
    );
}

#[test]
fn a_request_is_refused_as_by_a_bridge_that_has_none() {
    let board = CameraBoard::new(&[]);
    for (fd, errno) in [(0, EBADR), (-1, EINVAL)] {
        let refused = board
            .sensor()
            .set_ext(Which::Request(fd), &mut [Entry::scalar(EXPOSURE, 9)]);
        assert_eq!(refused.unwrap_err().errno, errno);
    }
}
