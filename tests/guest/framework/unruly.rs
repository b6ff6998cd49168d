// SPDX-License-Identifier: GPL-2.0

//! A driver that misbehaves, shown on `test_unruly`.

use guest_tests::{control_named, KernelLog, Loaded, Values};
use v4l2_sys::*;

#[test]
fn a_formatter_may_sleep_and_say_too_much() {
    let unruly = Loaded::new("test_unruly", &[]);
    let mut log = KernelLog::from_now();
    unruly.log_status().unwrap();
    let status = log.take();
    assert!(status.contains(": Sleeper: slept..."), "{status}");
    assert!(status.contains(": Gain: 0 volatile\n"), "{status}");
    assert!(!status.contains("BUG"), "{status}");
}

#[test]
fn readings_are_not_fitted_to_the_range() {
    let unruly = Loaded::new("test_unruly", &[]);
    for (name, reading) in [
        ("Gain", 2000),
        ("Exposure", 77),
        ("Auto Focus, Status", 0x2),
    ] {
        let id = control_named(&unruly, name).id;
        assert_eq!(unruly.get(id), Ok(reading), "{name}");
        assert_eq!(unruly.get_in(Which::Current, id), Ok(reading), "{name}");
    }
}
