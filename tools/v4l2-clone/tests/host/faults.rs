// SPDX-License-Identifier: GPL-2.0

//! Where a device breaks the specification, the clone does too, with a warning.

use crate::{assert_warns, parse, warnings, words};

/// Checks that a user control's `lines` are kept, with exactly the `expected` warnings.
#[track_caller]
fn assert_kept(lines: &str, expected: &[&str]) {
    let text = format!("User Controls\n{lines}");
    let camera = parse(&text);
    assert_eq!(words(&camera.to_string()), words(&text));
    assert_eq!(
        camera.warnings.len(),
        expected.len(),
        "{:#?}",
        warnings(&camera)
    );
    for warning in expected {
        assert_warns(&camera, warning);
    }
}

#[test]
fn step_zero() {
    assert_kept(
        "gain 0x00980913 (int) : min=0 max=9 step=0 default=3 value=4",
        &["line 2: gain: step is 0"],
    );
}

#[test]
fn minimum_above_maximum() {
    assert_kept(
        "gain 0x00980913 (int) : min=9 max=1 step=1 default=3 value=4",
        &[
            "minimum 9 is above maximum 1",
            "default 3 is outside",
            "value 4 is outside",
        ],
    );
}

#[test]
fn outside_the_range() {
    assert_kept(
        "gain 0x00980913 (int) : min=0 max=9 step=1 default=-1 value=10",
        &[
            "default -1 is outside the range 0 to 9",
            "value 10 is outside the range 0 to 9",
        ],
    );
    assert_kept(
        "fan 0x00981f00 (bool) : default=7 value=1",
        &["default 7 is outside"],
    );
    assert_kept(
        "zones 0x00981f00 (bitmask): max=0x00000005 default=0x00000001 value=2",
        &["value 2 has bits outside the mask"],
    );
    assert_kept(
        "note 0x00981f00 (str) : min=0 max=2 step=1 value='long' flags=has-payload",
        &["length 4 is outside"],
    );
}

#[test]
fn between_steps() {
    assert_kept(
        "gain 0x00980913 (int) : min=1 max=10 step=4 default=5 value=6",
        &[
            "maximum 10 is not on a step of 4",
            "value 6 is not on a step of 4",
        ],
    );
}

#[test]
fn menu_without_items() {
    assert_kept(
        "fan 0x00981f00 (menu) : min=0 max=1 default=0 value=0\n\
         lamp 0x00981f01 (menu) : min=0 max=1 default=0 value=1 (On)\n1: On",
        &[
            "fan: the menu has no item",
            "lamp: default 0 is not a menu item",
        ],
    );
    let camera = parse("$ v4l2-ctl -L\nfan 0x00981f00 (menu) : min=0 max=1 default=0 value=0");
    assert!(camera.controls[1].menu.is_empty());
}

#[test]
fn standard_id_with_another_name_or_type() {
    assert_kept(
        "glow 0x00980900 (bool) : default=0 value=0",
        &[
            "the standard name of 0x00980900 is \"Brightness\"",
            "type of 0x00980900 is int, not bool",
        ],
    );
}

#[test]
fn a_write_only_control_has_no_value_to_find_fault_with() {
    assert_kept(
        "nudge 0x00981f00 (int) : min=1 max=2 step=1 default=1 value=0 flags=write-only",
        &[],
    );
}

#[test]
fn control_characters_are_not_passed_on() {
    let camera = parse(
        "Card type : a\x07b\nerror 5 getting ctrl c\x08d\n\
         lamp (menu) : min=0 max=0 default=0 value=0 e\u{9b}f\n0: g\x1bc\u{202e}h\n\
         note (str) : min=0 max=9 step=1 value='\\x1b[2J\x7f'\n",
    );
    assert_eq!(camera.card.as_deref(), Some("a?b"));
    let printed = camera.to_string() + &warnings(&camera).concat();
    assert!(
        printed.contains("getting ctrl c?d") && printed.contains("0: g?ch"),
        "{printed}"
    );
    assert!(
        !printed.contains(|c: char| c.is_control() && c != '\n' && c != '\t'),
        "{printed:?}"
    );
}
