// SPDX-License-Identifier: GPL-2.0

//! The camera's clusters, and the controls that depend on its stream.

use guest_tests::{cid, control_named, KernelLog, Values};
use v4l2_sys::*;

const AUTOMATIC: u32 = CTRL_FLAG_INACTIVE | CTRL_FLAG_VOLATILE;
const VALUE: u32 = EVENT_CTRL_CH_VALUE;
const FLAGS: u32 = EVENT_CTRL_CH_FLAGS;

/// Each auto control, its values for automatic and manual, its partner, and a value for that.
const CLUSTERS: [(u32, [i32; 2], u32, i32); 3] = [
    (cid::EXPOSURE_AUTO, [0, 1], cid::EXPOSURE_ABSOLUTE, 50),
    (cid::AUTOGAIN, [1, 0], cid::GAIN, 99),
    (
        cid::AUTO_WHITE_BALANCE,
        [1, 0],
        cid::WHITE_BALANCE_TEMPERATURE,
        3000,
    ),
];

fn set_rate(camera: &Device, denominator: u32) {
    let interval = Fract {
        numerator: 1,
        denominator,
    };
    assert_eq!(camera.set_frame_interval(interval), Ok(interval));
}

#[test]
fn it_has_three_classes_and_a_private_control() {
    let camera = super::open();
    let mut classes: Vec<_> = camera
        .controls()
        .unwrap()
        .iter()
        .map(|c| class_of(c.id))
        .collect();
    classes.dedup();
    assert_eq!(
        classes,
        [CTRL_CLASS_USER, CTRL_CLASS_CAMERA, CTRL_CLASS_IMAGE_PROC]
    );
    assert_eq!(
        camera.query(CID_PRIVATE_BASE).unwrap().name(),
        "Motion Speed"
    );
}

#[test]
fn an_automatic_partner_reads_as_the_sensor_chooses() {
    let camera = super::open();
    for (_, _, partner, value) in CLUSTERS {
        assert!(camera.has_flags(partner, AUTOMATIC));
        let chosen = camera.get(partner).unwrap();
        assert_ne!(Ok(chosen), camera.get_in(Which::Default, partner));
        camera.set(partner, value).unwrap();
        assert_eq!(camera.get(partner), Ok(chosen));
    }
}

#[test]
fn going_manual_keeps_the_last_automatic_value() {
    let camera = super::open();
    for (auto, [automatic, manual], partner, value) in CLUSTERS {
        let chosen = camera.get(partner).unwrap();
        camera.subscribe(partner, 0).unwrap();

        camera.set(auto, manual).unwrap();
        assert_eq!(camera.query(partner).unwrap().flags & AUTOMATIC, 0);
        assert_eq!(camera.changes(), [(partner, VALUE | FLAGS, chosen)]);
        assert_eq!(camera.set(partner, value), Ok(value));
        assert_eq!(camera.get(partner), Ok(value));

        camera.set(auto, automatic).unwrap();
        assert!(camera.has_flags(partner, AUTOMATIC));
        assert_eq!(camera.changes(), [(partner, FLAGS, value)]);
        assert_eq!(camera.get(partner), Ok(chosen));
    }
}

#[test]
fn one_call_can_go_manual_with_a_value() {
    let camera = super::open();
    for (auto, [_, manual], partner, value) in CLUSTERS {
        let mut batch = [Entry::scalar(partner, value), Entry::scalar(auto, manual)];
        camera.set_ext(Which::Current, &mut batch).unwrap();
        assert_eq!(
            (camera.get(auto), camera.get(partner)),
            (Ok(manual), Ok(value))
        );
    }
}

#[test]
fn the_exposure_range_follows_the_frame_rate() {
    let camera = super::open();
    let exposure = cid::EXPOSURE_ABSOLUTE;
    camera.set(cid::EXPOSURE_AUTO, 1).unwrap();
    camera.subscribe(exposure, 0).unwrap();

    set_rate(&camera, 15);
    assert_eq!(camera.events().unwrap()[0].ctrl.maximum, 666);
    assert_eq!(camera.set(exposure, 10_000), Ok(666));
    for (rate, longest) in [(30, 333), (60, 166)] {
        set_rate(&camera, rate);
        assert_eq!(camera.query(exposure).unwrap().maximum, longest);
        assert_eq!(
            camera.changes(),
            [(exposure, VALUE | EVENT_CTRL_CH_RANGE, longest)]
        );
    }
}

#[test]
fn the_mains_frequency_is_grabbed_while_streaming() {
    let camera = super::open();
    let mains = cid::POWER_LINE_FREQUENCY;
    camera.subscribe(mains, 0).unwrap();
    let streamer = Device::open(super::NODE).unwrap();
    streamer.request_buffers(MEMORY_MMAP, 2).unwrap();

    let assert_grabbed = |grabbed: bool| {
        assert_eq!(camera.has_flags(mains, CTRL_FLAG_GRABBED), grabbed);
        assert_eq!(camera.changes(), [(mains, FLAGS, 1)]);
        assert_eq!(camera.set(mains, 1).err(), grabbed.then_some(EBUSY));
    };
    streamer.stream_on().unwrap();
    assert_grabbed(true);
    streamer.stream_off().unwrap();
    assert_grabbed(false);
    streamer.stream_on().unwrap();
    assert_grabbed(true);
    drop(streamer);
    assert_grabbed(false);
}

#[test]
fn the_stream_counts_its_frames_in_a_control() {
    let camera = super::open();
    camera.request_buffers(MEMORY_MMAP, 2).unwrap();
    camera.stream_on().unwrap();
    for _ in 0..3 {
        camera.queue(0).unwrap();
        camera.dequeue(MEMORY_MMAP).unwrap();
    }
    assert_eq!(
        camera.get64(control_named(&camera, "Frames Captured").id),
        Ok(3)
    );
}

#[test]
fn log_status_shows_the_settings() {
    let camera = super::open();
    camera.set(cid::BRIGHTNESS, 42).unwrap();
    let mut log = KernelLog::from_now();
    camera.log_status().unwrap();
    let status = log.take();
    for text in [
        "START STATUS",
        "Brightness: 42\n",
        "Test Pattern: Colour Bars\n",
        " inactive volatile\n",
    ] {
        assert!(status.contains(text), "no {text:?} in\n{status}");
    }
}
