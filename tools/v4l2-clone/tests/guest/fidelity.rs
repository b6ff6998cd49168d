// SPDX-License-Identifier: GPL-2.0

//! A clone reports what its original did.

use crate::support::{list, Driver, EXAMPLE};
use guest_tests::{assert_compliant, node_of, run, Module};
use v4l2_sys::*;

/// One control for each way of breaking the specification.
pub(crate) const BROKEN: &str = "
User Controls

                           glow 0x00980900 (bool)   : default=7 value=-3
                       contrast 0x00980901 (int)    : min=0 max=100 step=0 default=-1 value=500
                     saturation 0x00980902 (int)    : min=90 max=10 step=7 default=50 value=0 flags=slider, 0x00100000
                            hue 0x00980903 (int)    : min=-4294967296 max=4294967296 step=-1 default=0 value=1
error 32 getting ctrl Gain
           power_line_frequency 0x00980918 (menu)   : min=0 max=2 default=3 value=1
                        shutter 0x00981f00 (int64)  : min=9223372036854775807 max=-9223372036854775808 step=0 default=0 value=5
                          zones 0x00981f01 (bitmask): max=0x00000000 default=0x80000000 value=-1
                           note 0x00981f02 (str)    : min=9 max=2 step=0 value='too\\x1b[7m long' flags=has-payload
                          table 0x00981f03 (u8)     : min=300 max=-1 step=0 default=999 dims=[2][3] flags=has-payload
                           blob 0x00981f04 (unknown): type=7ab value=unsupported payload type flags=has-payload
                           wipe 0x00981f05 (button) : value=0

Camera Controls

error 5 getting ext_ctrl Focus, Absolute
                       old_lamp 0x08000000 (int)    : min=0 max=1 step=1 default=0 value=1
                     other_lamp 0x0a123456 (menu)   : min=4 max=6 default=0 value=0
\t\t\t\t4: 
\t\t\t\t6: On
";

#[test]
fn broken_controls_are_listed_as_they_were() {
    let driver = Driver::load();
    assert_eq!(list(&driver.clone_of(BROKEN, &[])), BROKEN);
}

#[test]
fn the_example_is_the_cameras_listing() {
    let (_command, listing) = EXAMPLE.split_once('\n').unwrap();
    let driver = Driver::load();
    let output = driver.try_clone(EXAMPLE, &[]);
    assert_eq!(output.stderr, "");
    assert_eq!(list(output.stdout.trim()), listing);

    let ids = |node: &str| {
        let controls = Device::open(node).unwrap().controls().unwrap();
        controls
            .iter()
            .map(|control| (control.id, control.name()))
            .collect::<Vec<_>>()
    };
    assert_eq!(ids(output.stdout.trim()), ids(&node_of("rust_vcam")));
}

#[test]
fn a_clone_of_a_valid_listing_is_compliant() {
    let driver = Driver::load();
    assert_compliant(&["-d", &driver.clone_of(EXAMPLE, &[]), "-s5"]);
    // As an older kernel lists it
    let plain = EXAMPLE
        .replace(", has-min-max", "")
        .replace(" flags=has-min-max", "");
    assert_compliant(&["-d", &driver.clone_of(&plain, &[])]);
}

const ORIGINALS: [(&str, &[&str]); 3] = [
    ("vivid", &["node_types=0x1"]),
    ("visl", &[]),
    ("rust_vctrls", &[]),
];

#[test]
fn round_trip_through_a_listing() {
    let driver = Driver::load();
    for (name, parameters) in ORIGINALS {
        let _original = Module::load(name, parameters);
        let node = node_of(name);
        // One run, because the values of volatile controls move.
        let report = run("v4l2-ctl", &["-d", &node, "--info", "-L"]);
        let listing = &report[report.find("\n\n").unwrap() + 1..];
        assert!(listing.lines().count() > 30, "{report}");

        let clone = driver.clone_of(&report, &[]);
        assert_same_lines(&list(&clone), listing);
        let (original, clone) = (Device::open(node).unwrap(), Device::open(clone).unwrap());
        assert_eq!(
            clone.capability().unwrap().card,
            original.capability().unwrap().card
        );
        // A listing has no sizes: these come from the program's own table.
        for control in clone.controls().unwrap() {
            let theirs = original.query_ext(control.id).unwrap();
            let is_standard = theirs.type_ <= CTRL_TYPE_AV1_FILM_GRAIN;
            assert_eq!(control.type_, theirs.type_, "{}", control.name());
            assert!(
                control.elem_size == theirs.elem_size || !is_standard,
                "{}",
                control.name()
            );
        }
    }
}

#[track_caller]
fn assert_same_lines(found: &str, expected: &str) {
    for (found, expected) in found.lines().zip(expected.lines()) {
        assert_eq!(found, expected);
    }
    assert_eq!(found.lines().count(), expected.lines().count());
}

#[test]
fn a_live_device_is_cloned_exactly() {
    let _driver = Driver::load();
    for (name, parameters) in ORIGINALS {
        let _original = Module::load(name, parameters);
        let node = node_of(name);
        let original = Device::open(&node).unwrap();
        let changed = change_payloads(&original);
        assert!(changed > 0 || name == "visl");

        let clone = Device::open(run("v4l2-clone", &["--from", &node]).trim()).unwrap();
        let controls = original.controls().unwrap();
        assert_eq!(clone.controls().unwrap().len(), controls.len());
        for control in controls {
            assert_eq!(clone.query_ext(control.id), Ok(control));
            assert_same_values(&clone, &original, &control);
        }
    }
}

/// Gives the last element of each array of bytes a value that is not the default.
fn change_payloads(device: &Device) -> usize {
    let controls = device.controls().unwrap();
    let arrays = controls
        .iter()
        .filter(|control| control.type_ == CTRL_TYPE_U8);
    let change = |control: &&QueryExtCtrl| {
        let mut bytes = vec![control.default_value as u8; control.capacity()];
        *bytes.last_mut().unwrap() = control.minimum as u8;
        let is_set = device
            .set_ext(
                Which::Current,
                &mut [Entry::payload(control.id, &bytes[..])],
            )
            .is_ok();
        is_set && control.minimum != control.default_value
    };
    arrays.filter(change).count()
}

fn assert_same_values(clone: &Device, original: &Device, control: &QueryExtCtrl) {
    for which in [
        Which::Current,
        Which::Default,
        Which::Minimum,
        Which::Maximum,
    ] {
        let read = |device: &Device| {
            let entry = device.get_any(which, control)?;
            Ok::<_, Errno>((entry.value64, entry.returned().to_vec()))
        };
        let moves = which == Which::Current && control.flags & CTRL_FLAG_VOLATILE != 0;
        assert!(
            moves || read(clone) == read(original),
            "{which:?} of {}",
            control.name()
        );
    }
    if matches!(control.type_, CTRL_TYPE_MENU | CTRL_TYPE_INTEGER_MENU) {
        for index in 0..=control.maximum as u32 + 1 {
            assert_eq!(
                clone.query_menu(control.id, index),
                original.query_menu(control.id, index)
            );
        }
    }
}

#[test]
fn a_clone_of_a_broken_device_is_as_broken() {
    let driver = Driver::load();
    let first = driver.clone_of(BROKEN, &[]);
    assert_eq!(list(run("v4l2-clone", &["--from", &first]).trim()), BROKEN);
    assert_eq!(
        run("v4l2-clone", &["-n", "--from", &first]),
        format!("Card type: Rust Camera Clone\n{BROKEN}")
    );
}
