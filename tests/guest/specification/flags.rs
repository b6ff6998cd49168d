// SPDX-License-Identifier: GPL-2.0

//! The table of control flags.

use super::for_each_control;
use crate::table::{self, *};
use guest_tests::{cid, Values};
use v4l2_sys::*;

/// Both ways of writing to `id` fail with `errno`.
#[track_caller]
fn assert_unwritable(device: &Device, id: u32, errno: Errno) {
    assert_eq!(device.set(id, 1), Err(errno));
    assert_eq!(device.set_in(Which::Current, id, 1), Err(errno));
    assert_eq!(device.get(CALLS), Ok(0));
}

#[test]
fn a_disabled_control_cannot_be_changed() {
    let table = table::load();
    assert!(table.has_flags(DISABLED, CTRL_FLAG_DISABLED));
    assert_unwritable(&table, DISABLED, EINVAL);
}

#[test]
fn a_grabbed_control_is_busy() {
    let table = table::load();
    assert!(table.has_flags(GRABBED, CTRL_FLAG_GRABBED));
    assert_unwritable(&table, GRABBED, EBUSY);
    assert_eq!(table.get(GRABBED), Ok(0));
    let mut batch = [Entry::scalar(GRABBED, 1)];
    assert_eq!(table.try_ext(Which::Current, &mut batch), Ok(()));
}

#[test]
fn a_read_only_control_cannot_be_changed() {
    let table = table::load();
    assert!(table.has_flags(CALLS, CTRL_FLAG_READ_ONLY));
    assert_unwritable(&table, CALLS, EACCES);
}

#[test]
fn a_control_that_affects_others_says_update() {
    let camera = crate::camera::open();
    assert!(camera.has_flags(cid::AUTOGAIN, CTRL_FLAG_UPDATE));
    assert!(!camera.has_flags(cid::BRIGHTNESS, CTRL_FLAG_UPDATE));
}

#[test]
fn an_inactive_control_can_still_be_set() {
    let table = table::load();
    assert_eq!(table.set(INACTIVE, 5), Ok(5));
    assert_eq!(table.get(INACTIVE), Ok(5));
    assert!(table.has_flags(INACTIVE, CTRL_FLAG_INACTIVE));
}

#[test]
fn standard_controls_bring_their_hints() {
    let table = table::load();
    assert!(table.has_flags(cid::BRIGHTNESS, CTRL_FLAG_SLIDER));
    assert!(table.has_flags(cid::ROTATE, CTRL_FLAG_MODIFY_LAYOUT));
    assert!(!table.has_flags(cid::POWER_LINE_FREQUENCY, CTRL_FLAG_SLIDER));
    assert!(!table.has_flags(cid::BRIGHTNESS, CTRL_FLAG_MODIFY_LAYOUT));
}

#[test]
fn a_write_only_control_cannot_be_read() {
    for_each_control(
        |control| control.flags & CTRL_FLAG_WRITE_ONLY != 0,
        |device, control| assert_eq!(device.get_any(Which::Current, control), Err(EACCES)),
    );
    let table = table::load();
    assert_eq!(table.set(WRITE_ONLY, 5), Ok(5));
    assert_eq!(table.get(WRITE_ONLY), Err(EACCES));
}

#[test]
fn a_volatile_control_is_read_from_the_driver() {
    let table = table::load();
    assert!(table.has_flags(TICKS, CTRL_FLAG_VOLATILE));
    assert_eq!([table.get(TICKS), table.get(TICKS)], [Ok(1), Ok(2)]);
    assert_eq!(table.get_in(Which::Current, TICKS), Ok(3));
}

#[test]
fn writing_a_volatile_control_needs_execute_on_write() {
    let table = table::load();
    table.set(TICKS, 50).unwrap();
    assert_eq!((table.get(CALLS), table.get(TICKS)), (Ok(0), Ok(1)));
    table.set(VOLATILE_ACTION, 50).unwrap();
    assert_eq!(table.get(CALLS), Ok(1));
}

#[test]
fn writing_a_volatile_control_sends_no_event() {
    let table = table::load();
    let watcher = table.open();
    for id in [TICKS, VOLATILE_ACTION, ACTION] {
        watcher.subscribe(id, 0).unwrap();
        table.set(id, 50).unwrap();
    }
    assert_eq!(watcher.changes(), [(ACTION, EVENT_CTRL_CH_VALUE, 50)]);
}

#[test]
fn arrays_strings_and_structures_have_a_payload() {
    for_each_control(
        |_| true,
        |device, control| {
            let by_type = control.type_ == CTRL_TYPE_STRING || control.type_ >= CTRL_COMPOUND_TYPES;
            assert_eq!(control.has_payload(), by_type || control.nr_of_dims != 0);
            if control.has_payload() {
                assert_eq!(device.get(control.id), Err(EINVAL));
                assert_eq!(device.set(control.id, 0), Err(EINVAL));
            }
        },
    );
}

#[test]
fn execute_on_write_passes_an_unchanged_value_on() {
    let table = table::load();
    for (id, calls) in [(INACTIVE, 1), (INACTIVE, 1), (ACTION, 2), (ACTION, 3)] {
        table.set(id, 5).unwrap();
        assert_eq!(table.get(CALLS), Ok(calls));
    }
}

#[test]
fn every_button_executes_on_write() {
    for_each_control(
        |control| control.type_ == CTRL_TYPE_BUTTON,
        |_, control| assert_ne!(control.flags & CTRL_FLAG_EXECUTE_ON_WRITE, 0),
    );
}

#[test]
fn a_dynamic_array_has_the_length_last_written() {
    let table = table::load();
    assert!(table.has_flags(DYNAMIC, CTRL_FLAG_DYNAMIC_ARRAY));
    for length in [8, 1, 5] {
        let values: Vec<u32> = (0..length).collect();
        table.set_array(Which::Current, DYNAMIC, &values).unwrap();
        let control = table.query_ext(DYNAMIC).unwrap();
        assert_eq!((control.elems, control.dims[0]), (length, 8));
        assert_eq!(table.get_array(Which::Current, DYNAMIC), Ok(values));
    }
    assert_eq!(
        table.set_array(Which::Current, DYNAMIC, &[0u32; 9]),
        Err(ENOSPC)
    );
    assert_eq!(
        table.set_array(Which::Current, DYNAMIC, &[0u8; 3]),
        Err(EFAULT)
    );
    assert_eq!(table.query_ext(DYNAMIC).unwrap().elems, 5);
}

#[test]
fn the_flag_tells_whether_limits_can_be_read() {
    for_each_control(
        |control| control.flags & (CTRL_FLAG_WRITE_ONLY | CTRL_FLAG_DISABLED) == 0,
        |device, control| {
            let refusal = (control.flags & CTRL_FLAG_HAS_WHICH_MIN_MAX == 0).then_some(EINVAL);
            assert_eq!(device.get_any(Which::Minimum, control).err(), refusal);
            assert_eq!(device.get_any(Which::Maximum, control).err(), refusal);
        },
    );
}
