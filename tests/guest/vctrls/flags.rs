// SPDX-License-Identifier: GPL-2.0

//! Each flag, and its effect.

use super::Vctrls;
use v4l2_sys::*;

#[test]
fn hints_are_reported() {
    let vctrls = Vctrls::load(&[]);
    for (name, hints) in [
        ("Integer", 0),
        ("Integer Slider", CTRL_FLAG_SLIDER),
        ("Activate Target", CTRL_FLAG_UPDATE),
        ("Grid Size", CTRL_FLAG_UPDATE | CTRL_FLAG_MODIFY_LAYOUT),
    ] {
        assert_eq!(
            vctrls.query(name).flags,
            hints | CTRL_FLAG_HAS_WHICH_MIN_MAX,
            "{name}"
        );
    }
}

#[test]
fn three_flags_refuse_writes() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    for (name, flag, errno) in [
        ("Disabled", CTRL_FLAG_DISABLED, EINVAL),
        ("Grabbed", CTRL_FLAG_GRABBED, EBUSY),
        ("Read Only", CTRL_FLAG_READ_ONLY, EACCES),
    ] {
        let control = vctrls.query(name);
        assert_eq!(control.flags & flag, flag);
        assert_eq!(vctrls.set(name, 1), Err(errno), "{name}");
        let refusal = vctrls
            .device
            .set_ext(Which::Current, &mut [Entry::scalar(control.id, 1)]);
        assert_eq!(refusal, Err(BatchError { errno, index: 1 }), "{name}");
        assert_eq!(
            vctrls.get(name).map(i64::from),
            Ok(control.default_value),
            "{name}"
        );
    }
}

#[test]
fn write_only_refuses_reads() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    for name in ["Write Only", "Button"] {
        assert!(vctrls.has_flag(name, CTRL_FLAG_WRITE_ONLY));
        assert!(vctrls.set(name, 1).is_ok());
        assert_eq!(vctrls.get(name), Err(EACCES));
    }
}

#[test]
fn grabbing_lasts_until_the_driver_lets_go() {
    let vctrls = Vctrls::load(&[]);
    vctrls.device.subscribe(vctrls.id("Target"), 0).unwrap();
    for (grab, flag, outcome) in [(1, CTRL_FLAG_GRABBED, Err(EBUSY)), (0, 0, Ok(5))] {
        vctrls.set("Grab Target", grab).unwrap();
        let event = vctrls.device.events().unwrap()[0].ctrl;
        assert_eq!(
            (event.changes, event.flags & CTRL_FLAG_GRABBED),
            (EVENT_CTRL_CH_FLAGS, flag)
        );
        assert_eq!(vctrls.set("Target", 5), outcome);
    }
}

#[test]
fn an_inactive_control_can_be_set() {
    let vctrls = Vctrls::load(&[]);
    assert!(vctrls.has_flag("Target", CTRL_FLAG_INACTIVE));
    assert_eq!(vctrls.set("Target", 5), Ok(5));

    vctrls.device.subscribe(vctrls.id("Target"), 0).unwrap();
    vctrls.set("Activate Target", 1).unwrap();
    assert!(!vctrls.has_flag("Target", CTRL_FLAG_INACTIVE));
    let event = vctrls.device.events().unwrap()[0].ctrl;
    assert_eq!((event.changes, event.value()), (EVENT_CTRL_CH_FLAGS, 5));
}

#[test]
fn a_volatile_control_asks_the_driver_on_each_read() {
    let vctrls = Vctrls::load(&[]);
    let counter = vctrls.query("Read Counter");
    assert_ne!(counter.flags & CTRL_FLAG_VOLATILE, 0);
    assert_eq!(vctrls.device.get(counter.id), Ok(1));
    assert_eq!(
        vctrls
            .device
            .get_any(Which::Current, &counter)
            .unwrap()
            .value(),
        2
    );
    assert_eq!(
        vctrls
            .device
            .get_any(Which::Default, &counter)
            .unwrap()
            .value(),
        0
    );
    assert_eq!(vctrls.device.get(counter.id), Ok(3));
}

#[test]
fn execute_on_write_calls_the_driver_for_an_unchanged_value() {
    let vctrls = Vctrls::load(&[]);
    for (name, executes, total) in [
        ("Exposure", false, 1),
        ("Execute on Write", true, 3),
        ("Button", true, 5),
    ] {
        assert_eq!(vctrls.has_flag(name, CTRL_FLAG_EXECUTE_ON_WRITE), executes);
        vctrls.set(name, 7).unwrap();
        vctrls.set(name, 7).unwrap();
        assert_eq!(vctrls.get("Set Counter"), Ok(total), "{name}");
    }
}

#[test]
fn execute_on_write_makes_a_volatile_control_writable() {
    let vctrls = Vctrls::load(&[]);
    for value in [9, 0] {
        vctrls.set("Volatile Register", value).unwrap();
        assert_eq!(vctrls.get("Volatile Register"), Ok(value));
    }
}

#[test]
fn a_payload_needs_room() {
    let vctrls = Vctrls::load(&[]);
    assert!(vctrls.has_flag("U16", CTRL_FLAG_HAS_PAYLOAD));
    assert_eq!(vctrls.get("U16"), Err(EINVAL));

    let mut batch = [Entry::payload(vctrls.id("U16"), &0u8)];
    let refusal = vctrls.device.get_ext(Which::Current, &mut batch);
    assert_eq!(
        (refusal.map_err(Errno::from), batch[0].size),
        (Err(ENOSPC), 2)
    );
    assert_eq!(vctrls.read(Which::Current, "U16"), Ok(vec![u16::MAX]));
}

#[test]
fn a_dynamic_array_is_as_long_as_the_last_write() {
    let vctrls = Vctrls::load(&[]);
    let name = "U32 Dynamic Array";
    assert!(vctrls.has_flag(name, CTRL_FLAG_DYNAMIC_ARRAY));
    assert_eq!(vctrls.read(Which::Current, name), Ok(vec![50u32]));
    for length in [100, 3] {
        vctrls.write(name, &vec![99u32; length]).unwrap();
        assert_eq!(vctrls.read(Which::Current, name), Ok(vec![90u32; length]));
        assert_eq!(vctrls.query(name).elems as usize, length);
    }
    assert_eq!(vctrls.write(name, &[20u32; 101]), Err(ENOSPC));
    assert_eq!(vctrls.query(name).elems, 3);
}

#[test]
fn limits_can_be_read_where_the_flag_says_so() {
    let vctrls = Vctrls::load(&[]);
    assert!(vctrls.has_flag("Rect", CTRL_FLAG_HAS_WHICH_MIN_MAX));
    assert_eq!(
        vctrls.read(Which::Minimum, "Rect"),
        Ok(vec![i32::MIN, i32::MIN, 1, 1])
    );
    assert_eq!(
        vctrls.read(Which::Maximum, "Integer Array"),
        Ok(vec![100; 3])
    );

    assert!(!vctrls.has_flag("Area", CTRL_FLAG_HAS_WHICH_MIN_MAX));
    assert_eq!(vctrls.read::<u32>(Which::Minimum, "Area"), Err(EINVAL));
}
