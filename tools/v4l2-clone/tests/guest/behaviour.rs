// SPDX-License-Identifier: GPL-2.0

//! Writing to a clone's controls.

use crate::{
    fidelity::BROKEN,
    support::{Driver, EXAMPLE},
};
use guest_tests::{cid::*, KernelLog};
use v4l2_sys::*;

const IRIS_ABSOLUTE: u32 = 0x009a_0911;

/// Without IDs, and under old names.
const WEBCAM: &str = "\
white_balance_temperature_auto (bool) : default=1 value=1
white_balance_temperature (int) : min=3000 max=6000 step=1 default=4000 value=4000 flags=inactive
exposure_auto (menu) : min=0 max=3 default=3 value=3
exposure_absolute (int) : min=1 max=900 step=1 default=90 value=90 flags=inactive
iris_absolute (int) : min=1 max=9 step=1 default=5 value=5
";

fn is_inactive(device: &Device, id: u32) -> bool {
    device.query(id).unwrap().flags & CTRL_FLAG_INACTIVE != 0
}

#[test]
fn writes_are_rounded_stored_and_announced() {
    let driver = Driver::load();
    let node = driver.clone_of(EXAMPLE, &[]);
    let (writer, listener) = (Device::open(&node).unwrap(), Device::open(&node).unwrap());
    // The second is volatile.
    for (id, written, stored) in [
        (BRIGHTNESS, 999, 255),
        (WHITE_BALANCE_TEMPERATURE, 3049, 3000),
    ] {
        listener.subscribe(id, 0).unwrap();
        assert_eq!(writer.set(id, written), Ok(stored));
        assert_eq!(listener.get(id), Ok(stored));
        let events = listener.events().unwrap();
        let events: Vec<_> = events
            .iter()
            .map(|event| (event.id, event.ctrl.changes, event.ctrl.value()))
            .collect();
        assert_eq!(events, [(id, EVENT_CTRL_CH_VALUE, stored)]);
    }
}

#[test]
fn auto_controls_drive_their_partners() {
    let driver = Driver::load();
    let device = Device::open(driver.clone_of(WEBCAM, &[])).unwrap();
    device.subscribe(WHITE_BALANCE_TEMPERATURE, 0).unwrap();
    for automatic in [false, true] {
        device.set(AUTO_WHITE_BALANCE, automatic.into()).unwrap();
        assert_eq!(is_inactive(&device, WHITE_BALANCE_TEMPERATURE), automatic);
        let events = device.events().unwrap();
        assert_eq!(
            (events.len(), events[0].ctrl.changes),
            (1, EVENT_CTRL_CH_FLAGS)
        );
    }
    // Auto, manual, shutter priority, aperture priority
    for (mode, inactive) in (0..).zip([[true, true], [false, false], [false, true], [true, false]])
    {
        device.set(EXPOSURE_AUTO, mode).unwrap();
        assert_eq!(
            [EXPOSURE_ABSOLUTE, IRIS_ABSOLUTE].map(|id| is_inactive(&device, id)),
            inactive
        );
    }
    assert_eq!(device.set(EXPOSURE_ABSOLUTE, 7), Ok(7));
}

#[test]
fn inactive_controls_can_refuse_writes() {
    let driver = Driver::load();
    let device = Device::open(driver.clone_of(WEBCAM, &["--refuse-inactive"])).unwrap();
    for value in [7, 90] {
        assert_eq!(device.set(EXPOSURE_ABSOLUTE, value), Err(EACCES));
    }
    assert_eq!(device.get(EXPOSURE_ABSOLUTE), Ok(90));

    let mut batch = [
        Entry::scalar(EXPOSURE_AUTO, 1),
        Entry::scalar(EXPOSURE_ABSOLUTE, 7),
    ];
    device.set_ext(Which::Current, &mut batch).unwrap();
    assert_eq!(device.get(EXPOSURE_ABSOLUTE), Ok(7));
    device.set(EXPOSURE_AUTO, 3).unwrap();
    assert_eq!(device.set(EXPOSURE_ABSOLUTE, 8), Err(EACCES));
}

#[test]
fn broken_controls_take_any_write() {
    let driver = Driver::load();
    let device = Device::open(driver.clone_of(BROKEN, &[])).unwrap();
    for control in device.controls().unwrap() {
        device
            .subscribe(
                control.id,
                EVENT_SUB_FL_SEND_INITIAL | EVENT_SUB_FL_ALLOW_FEEDBACK,
            )
            .unwrap();
        for number in [
            i64::MIN,
            i32::MIN.into(),
            -1,
            0,
            1,
            5,
            65,
            i32::MAX.into(),
            i64::MAX,
        ] {
            let mut entry = Entry::room_for(&control);
            entry.value64 = number;
            entry.payload.fill(number as u8);
            let result = device
                .set_ext(Which::Current, &mut [entry])
                .map_err(Errno::from);
            let is_class = control.type_ == CTRL_TYPE_CTRL_CLASS;
            assert!(
                matches!(result, Ok(()) | Err(EINVAL | ERANGE)) || is_class,
                "{result:?}"
            );
        }
    }
    // Step 0, reversed bounds, no item, and a hole between items
    assert_eq!(device.set(CONTRAST, 37), Ok(37));
    assert_eq!(device.set(SATURATION, 0), Ok(10));
    assert_eq!(device.set(POWER_LINE_FREQUENCY, 0), Err(EINVAL));
    assert_eq!(
        [5, 6].map(|index| device.set(0x0a12_3456, index)),
        [Err(EINVAL), Ok(6)]
    );
    assert_eq!((device.set(GAIN, 1), device.get(GAIN)), (Ok(1), Err(EPIPE)));
}

#[test]
fn control_characters_do_not_reach_the_log() {
    let driver = Driver::load();
    let device =
        Device::open(driver.clone_of(&format!("Card type: a\x07b\n{BROKEN}"), &[])).unwrap();
    let mut log = KernelLog::from_now();
    device.log_status().unwrap();
    // /dev/kmsg writes a raw escape as `\x1b`, and a backslash as `\x5c`.
    let log = log.take();
    assert!(log.contains("too\\x5cx1b[7m long"), "{log}");
    assert!(!log.contains("\\x1b") && !log.contains("\\x07"), "{log}");
}
