// SPDX-License-Identifier: GPL-2.0

//! The forms that `v4l2-ctl` has printed over the years.

use crate::{assert_warns, control, parse, LISTING};
use v4l2_clone::{MenuItem, Type};
use v4l2_sys::*;

#[test]
fn flags_as_words_and_numbers() {
    for (words, flags) in [
        ("readonly", CTRL_FLAG_READ_ONLY),
        ("inactive slider", CTRL_FLAG_INACTIVE | CTRL_FLAG_SLIDER),
        (
            "grabbed, has-min-max",
            CTRL_FLAG_GRABBED | CTRL_FLAG_HAS_WHICH_MIN_MAX,
        ),
        (
            "volatile, 0x00001000",
            CTRL_FLAG_VOLATILE | CTRL_FLAG_HAS_WHICH_MIN_MAX,
        ),
        ("0x00080000", 0x8_0000),
    ] {
        assert_eq!(
            control(&format!("fan (bool) : default=0 value=0 flags={words}")).flags,
            flags
        );
    }
}

#[test]
fn names_that_are_not_mangled() {
    let found = control("[1] log:  White Balance, Automatic (bool) : default=0 value=0");
    assert_eq!(
        (found.id, &found.name[..]),
        (0x0098_090c, "White Balance, Automatic")
    );
}

#[test]
fn buttons() {
    for line in [
        "wipe (button)",
        "wipe (btn)  :",
        "wipe 0x00981f00 (button) : value=0",
    ] {
        assert_eq!(control(line).type_, Type::BUTTON);
    }
}

#[test]
fn bitmask_values() {
    for (printed, value) in [
        ("0x80000001", -0x7fff_ffff),
        ("-2147483647", -0x7fff_ffff),
        ("0x00000000", 0),
    ] {
        let mask = control(&format!(
            "zones (bitmask): max=0x80000001 default=0x80000000 value={printed}"
        ));
        assert_eq!(
            (mask.maximum, mask.default, mask.value),
            (0x8000_0001, 0x8000_0000, value)
        );
    }
}

#[test]
fn dimensions() {
    for dims in ["[3][5]", "dims=[3][5]"] {
        let grid = control(&format!(
            "grid (u16) : min=0 max=9 step=1 default=2 {dims} flags=has-payload"
        ));
        assert_eq!((grid.dims, grid.elem_size), (vec![3, 5], 2));
    }
}

#[test]
fn dynamic_array() {
    let list = control("list (u8) : min=0 max=9 step=1 default=2 elems=3 dims=[8] flags=has-payload, dynamic-array");
    assert_eq!((list.dims, list.payloads.current), (vec![8], vec![2, 2, 2]));
}

#[test]
fn areas_and_rectangles() {
    assert_eq!(
        control("cell (area) : value=11x12").payloads.current,
        [11u32, 12].as_bytes()
    );
    for value in ["(-1,2)/3x4", "3x4@-1x2"] {
        let window = control(&format!("window (rect) : value={value} flags=has-payload"));
        assert_eq!(window.payloads.current, [-1i32, 2, 3, 4].as_bytes());
    }
}

#[test]
fn string_escapes() {
    let text = control(r"note (str) : min=0 max=9 step=1 value='a\n\\n\x1b ' flags=has-payload");
    assert_eq!(text.payloads.current, b"a\n\\n\x1b \0");
}

#[test]
fn unknown_types() {
    let line = |code| {
        format!("blob 0x00981f00 (unknown): type={code} value=unsupported payload type flags=has-payload")
    };
    assert_eq!(control(&line("107")).type_, Type::RECT);
    assert_eq!(control(&line("260")).elem_size, 2040);
    let camera = parse(line("7ab"));
    assert_eq!(
        (camera.controls[0].type_, camera.controls[0].elem_size),
        (Type(0x7ab), 1024)
    );
    assert_warns(&camera, "no size in bytes is listed; using 1024");
}

#[test]
fn type_words_of_a_later_version() {
    let camera =
        parse("blob 0x00981f00 (h266-sps): value=unsupported payload type flags=has-payload");
    assert_eq!(camera.controls.last().unwrap().type_, Type(0xffff));
    assert_warns(&camera, "the type \"h266-sps\" is unknown");
}

#[test]
fn hevc_picture_parameters_are_printed_as_sequence_parameters() {
    let line = "hevc_picture_parameter_set 0x00a40a91 (hevc-sps): flags=has-payload";
    assert_eq!(control(line).type_, Type(CTRL_TYPE_HEVC_PPS));
}

#[test]
fn error_lines() {
    let text = "\nUser Controls\n\nerror 32 getting ctrl Gain\n\nCamera Controls\n\nerror 5 getting ext_ctrl Pan (Absolute)\n";
    let camera = parse(text);
    assert_eq!(camera.to_string(), text);
    assert_eq!(
        (camera.controls[1].id, camera.controls[1].read_error),
        (0x0098_0913, Some(32))
    );
    assert_eq!(
        (camera.controls[3].id, camera.controls[3].read_error),
        (0x009a_0908, Some(5))
    );
    assert_warns(&camera, "line 8: pan_absolute: only an error is listed");
}

#[test]
fn an_error_gives_way_to_a_value() {
    let error = "error 5 getting ctrl Brightness\n";
    for text in [format!("{error}{LISTING}"), format!("{LISTING}{error}")] {
        let camera = parse(text);
        assert_eq!(camera.to_string(), LISTING);
        assert_warns(&camera, "the error is skipped");
    }
}

#[test]
fn a_whole_report() {
    let report = "Driver Info:\n\tDriver name : madeup\n\tCard type   : Attic Cam: Left\n\
                  Priority: 2\nVideo input : 0 (Camera 1: ok)\n\tFlags : \n\tPad 0x01000002 : 0: Sink\n";
    let camera = parse(format!("{report}{LISTING}"));
    assert_eq!(
        (camera.card.as_deref(), &camera.warnings[..]),
        (Some("Attic Cam: Left"), &[][..])
    );
    assert_eq!(camera.to_string(), LISTING);

    let camera = parse(format!(
        "{report}gain 0x00980913 (int) : min=0 max=9 step=1 default=0 value=0"
    ));
    assert_eq!(camera.controls.len(), 1);
    assert_warns(
        &camera,
        "the device lacks the class control \"User Controls\"",
    );
}

#[test]
fn the_card_of_an_earlier_command() {
    for (node, card) in [(1, Some("Attic")), (2, None)] {
        let text = format!("$ v4l2-ctl -d1 -D\nCard type : Attic\n$ v4l2-ctl -d{node} -L{LISTING}");
        assert_eq!(parse(text).card.as_deref(), card);
    }
}

#[test]
fn a_class_of_the_drivers_own() {
    for id in ["0x00f00900", ""] {
        let camera = parse(format!(
            "Attic Controls\n\nhatch {id} (bool) : default=0 value=0"
        ));
        assert_eq!(
            (camera.controls[0].id, &camera.controls[0].name[..]),
            (0x00f0_0001, "Attic Controls")
        );
        assert_eq!(camera.controls[1].id >> 16, 0xf0);
    }
}

#[test]
fn an_item_without_text() {
    let menu = control("lamp (menu) : min=4 max=4 default=4 value=4\n\t4: \n").menu;
    assert_eq!(Vec::from_iter(menu), [(4, MenuItem::Text(String::new()))]);
}
