// SPDX-License-Identifier: GPL-2.0

//! The statements of `vidioc-queryctrl.rst`, as mapped in `Documentation/specification.md`.

mod enumeration;
mod fields;
mod flags;
mod menus;
mod types;

use crate::table;
use guest_tests::{run, Loaded};
use std::{collections::BTreeSet, env};
use v4l2_sys::{Device, QueryExtCtrl};

/// Calls `check` for the camera, `rust_vctrls` and `test_table`.
fn for_each_device(mut check: impl FnMut(&Device)) {
    check(&Device::open("/dev/video0").unwrap());
    check(&Loaded::new("rust_vctrls", &[]));
    check(&table::load());
}

/// Calls `check` for each control of those devices that is `wanted`. There must be some.
fn for_each_control(
    wanted: impl Fn(&QueryExtCtrl) -> bool,
    mut check: impl FnMut(&Device, &QueryExtCtrl),
) {
    let mut checked = 0;
    for_each_device(|device| {
        for control in device.controls().unwrap().iter().filter(|c| wanted(c)) {
            // Shown only if the test fails, where the last line names the culprit.
            println!("checking {:?}", control.name());
            check(device, control);
            checked += 1;
        }
    });
    assert_ne!(checked, 0, "no device has such a control");
}

#[test]
fn the_page_names_these_tests() {
    let page = include_str!("../../Documentation/specification.md");
    let quoted = page.split('`').skip(1).step_by(2);
    let named: BTreeSet<_> = quoted.filter(|text| text.contains("::")).collect();

    let listing = run(env::current_exe().unwrap().to_str().unwrap(), &["--list"]);
    let existing: BTreeSet<_> = listing
        .lines()
        .filter_map(|line| line.strip_prefix("specification::")?.strip_suffix(": test"))
        .filter(|name| name.contains("::"))
        .collect();

    assert!(!existing.is_empty(), "{listing}");
    let unmatched: Vec<_> = named.symmetric_difference(&existing).collect();
    assert!(unmatched.is_empty(), "on one side only: {unmatched:?}");
}
