// SPDX-License-Identifier: GPL-2.0

//! What a driver can do inside its callbacks.

use std::sync::Arc;

use kernel::{alloc::FAIL_AFTER, prelude::*};

use crate::{
    caller::{Call, Events, FILE, SET},
    cid, controls,
    ctrl::*,
    ctrl_handler::{ops, AnyHandler, RequestValues},
    sys::uapi::{V4L2_EVENT_CTRL_CH_RANGE, V4L2_EVENT_CTRL_CH_VALUE},
};

const EXPOSURE: u32 = cid::EXPOSURE.id().number();
const VBLANK: u32 = cid::VBLANK.id().number();
const LABEL: u32 = 0x0098_1900;

#[derive(Default)]
struct Sensor {
    height: i32,
    written: Vec<i32>,
    /// Stands for an application that reads while a callback runs.
    node: Option<AnyHandler>,
    seen_from_outside: Vec<(i64, i32)>,
}

controls! {
    impl Sensor {
        const EXPOSURE: i32 = cid::EXPOSURE.range(1, 1000).default(500), set: Self::write_exposure;
        let VBLANK: i32 = |sensor| cid::VBLANK.range(0, 1000 - sensor.height).default(900),
            set: |sensor, lines| {
                let longest = sensor.height + lines;
                sensor.modify_range(Self::EXPOSURE, Range::new(1, longest))
            };
        const GAIN: i32 = cid::GAIN.range(0, 99),
            try: |sensor, gain| sensor.set(Self::GAIN, gain & !1);
        const AUTO: cid::ExposureAuto = cid::EXPOSURE_AUTO.auto_volatile(cid::ExposureAuto::Manual) => cluster {
            const TIME: i32 = cid::EXPOSURE_ABSOLUTE.range(1, 100);
        }, volatile: |sensor| sensor.set(Self::TIME, 42);
        const LABEL: Text = Definition::<Text>::new(LABEL, "Label").range(1, 4);
        const GRID: [u16] = Definition::<u16>::new(LABEL + 1, "Grid").range(1, 9).array([2, 1]);
    }
}

impl Sensor {
    fn write_exposure(sensor: &mut Locked<'_, Self>, lines: i32) -> Result {
        sensor.written.push(lines);
        if let Some(node) = sensor.node.take() {
            let seen = (
                ops::Description::of(&node, EXPOSURE)?.range.maximum,
                ops::get_single(&node, EXPOSURE)?,
            );
            sensor.seen_from_outside.push(seen);
        }
        Ok(())
    }
}

fn sensor() -> (Handler<Sensor>, AnyHandler) {
    let handler = Handler::new(Sensor {
        height: 100,
        ..Sensor::default()
    })
    .unwrap();
    let node = handler.share();
    (handler, node)
}

#[test]
fn a_range_appears_together_with_the_value_it_forces() {
    let (handler, node) = sensor();
    let events = Arc::new(Events::default());
    events.subscribe(&node, EXPOSURE, false).unwrap();
    handler.lock(|sensor| sensor.node = Some(node.clone()));

    assert_eq!(ops::set_single(&node, VBLANK, 50, FILE), Ok(50));
    handler.lock(|sensor| {
        assert_eq!(sensor.seen_from_outside, [(1000, 500)]);
        assert_eq!(sensor.written, [150]);
        assert_eq!(sensor.range(Sensor::EXPOSURE).unwrap().maximum, 150);
    });
    let changes = V4L2_EVENT_CTRL_CH_VALUE | V4L2_EVENT_CTRL_CH_RANGE;
    assert_eq!(*events.0.lock().unwrap(), [(EXPOSURE, changes)]);
}

#[test]
fn a_callback_never_gets_a_value_outside_the_range() {
    let (handler, node) = sensor();
    let request = RequestValues::new(&node).unwrap();
    Call::default()
        .number(EXPOSURE, 700)
        .run(&node, SET, Some(&request))
        .unwrap();
    Call::default()
        .number(VBLANK, 500)
        .number(EXPOSURE, 800)
        .run(&node, SET, None)
        .unwrap();
    ops::set_single(&node, EXPOSURE, 1, FILE).unwrap();
    request.apply().unwrap();
    handler.lock(|sensor| assert_eq!(sensor.written, [600, 1, 600]));
}

#[test]
fn a_try_callback_replaces_the_value() {
    assert_eq!(
        ops::set_single(&sensor().1, cid::GAIN.id().number(), 7, FILE),
        Ok(6)
    );
}

#[test]
fn switching_to_manual_keeps_the_automatic_value() {
    let (handler, _) = sensor();
    handler.lock(|sensor| {
        assert_eq!(
            (sensor.get(Sensor::TIME), sensor.get_volatile(Sensor::TIME)),
            (1, Ok(42))
        );
        sensor.set(Sensor::AUTO, cid::ExposureAuto::Manual).unwrap();
        assert!(!sensor
            .flags(Sensor::TIME)
            .unwrap()
            .contains(Flags::INACTIVE));
    });
    assert_eq!(handler.get(Sensor::TIME), 42);
}

#[test]
fn payloads_read_as_their_types() {
    let (handler, _) = sensor();
    handler.lock(|sensor| {
        sensor.set(Sensor::LABEL, b"abcd").unwrap();
        assert_eq!(sensor.set(Sensor::LABEL, b"abcde"), Err(ERANGE));
        sensor.set(Sensor::GRID, &[0, 20]).unwrap();
        assert_eq!(sensor.set(Sensor::GRID, &[1]), Err(EINVAL));
    });
    assert_eq!(*handler.get(Sensor::LABEL), *b"abcd");
    assert_eq!(*handler.get(Sensor::GRID), [1, 9]);
    assert_eq!(handler.try_get(Id::<i32>::new(LABEL)), Err(EINVAL));
}

#[test]
fn a_batch_changes_nothing_if_a_payload_is_invalid_or_cannot_be_allocated() {
    let (handler, node) = sensor();
    let mut call = Call::default().number(EXPOSURE, 7).payload(LABEL, b"\0");
    assert_eq!(
        (call.run(&node, SET, None), call.error_index),
        (Err(ERANGE), 2)
    );

    for allocation in 0..2 {
        let mut call = Call::default().number(EXPOSURE, 7).payload(LABEL, b"a\0");
        FAIL_AFTER.set(Some(allocation));
        assert_eq!(call.run(&node, SET, None), Err(ENOMEM));
    }
    assert_eq!(handler.get(Sensor::EXPOSURE), 500);
}
