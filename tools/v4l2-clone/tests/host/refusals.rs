// SPDX-License-Identifier: GPL-2.0

//! Text that cannot be cloned gets a message with the cause and the line.

use crate::{parse, refusal, LISTING};
use std::io;
use v4l2_clone::{limits::*, listing};

const GAIN: &str = "gain 0x00980913 (int) : min=0 max=9 step=1 default=0 value=0\n";
const FAN: &str = "fan 0x00981f00 (bool) : default=0 value=0\n";

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, start: &str, cause: &str) {
    let message = refusal(text);
    assert!(
        message.starts_with(start) && message.contains(cause),
        "{message}"
    );
}

#[test]
fn no_control() {
    assert_refused(" \n", "no control", "empty");
    assert_refused(
        "\nCannot open device /dev/video9\n",
        "line 2: no control",
        "Cannot open device",
    );
    assert_refused(
        "User Controls\n\ngain min=0 max=3\n",
        "line 3: no control",
        "gain min=0",
    );
    assert_refused(
        "width (int): the size of the picture\n",
        "line 1: no control",
        "v4l2-ctl -L",
    );
    assert_refused(
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        "line 1: no control",
        "PNG",
    );
}

#[test]
fn two_devices_by_their_definitions() {
    for (from, to, what) in [
        ("max=9", "max=8", "another maximum than on line 1"),
        ("default=0", "default=1", "another default"),
        ("(int)", "(int64)", "another type"),
        ("gain", "boost", "another name"),
    ] {
        assert_refused(GAIN.to_owned() + &GAIN.replace(from, to), "line 2: ", what);
    }
    assert_refused(
        LISTING.to_owned() + &LISTING.replace("1: Off", "1: Idle"),
        "line 23: ",
        "two different devices",
    );
}

#[test]
fn two_devices_by_what_surrounds_them() {
    for (first, second, cause) in [
        (
            "Card type : A",
            "Card type : B",
            "the card is \"B\", but \"A\" on line 1",
        ),
        (
            "$ v4l2-ctl -l",
            "$ v4l2-ctl -d2 -l",
            "the node is \"/dev/video2\", but \"/dev/video0\"",
        ),
        (
            "User Controls",
            "User Controls",
            "starts again, with other controls than on line 1",
        ),
    ] {
        assert_refused(format!("{first}\n{GAIN}{second}\n{FAN}"), "line 3: ", cause);
    }
}

#[test]
fn one_device_is_not_taken_for_two() {
    for text in [
        format!("$ v4l2-ctl -l -d 1 | grep gain\n{GAIN}$ v4l2-ctl -l --device=/dev/video1 | grep fan\n{FAN}"),
        format!("$ v4l2-ctl -l -d 1\n{GAIN}{FAN}$ v4l2-ctl -l -d /dev/v4l/by-id/attic\n{GAIN}{FAN}"),
        format!("Card type : Metadata\nCard type : A\n{GAIN}{FAN}Card type : No Controls\n"),
        format!("User Controls\n{GAIN}{FAN}\nUser Controls\n{FAN}"),
    ] {
        assert_eq!(parse(&text).controls.last().unwrap().name, "Fan");
    }
}

#[test]
fn what_no_device_can_report() {
    assert_refused(
        "a 0x10000000 (bool) : default=0",
        "line 1: a: ",
        "not a control ID",
    );
    assert_refused(
        "a (int) : value=2147483648",
        "line 1: a: ",
        "cannot hold the value",
    );
    assert_refused("a (u8) : value=256", "line 1: a: ", "cannot hold the value");
    assert_refused("a (u8) : dims=[0]", "line 1: a: ", "none of them 0");
    assert_refused(
        "a (u8) : dims=[1][1][1][1][1]",
        "line 1: a: ",
        "at most 4 dimensions",
    );
}

#[test]
fn an_endless_input_is_cut_off() {
    let message = listing::read(io::repeat(b'x')).unwrap_err().to_string();
    assert!(message.contains("limit of 4194304 bytes"), "{message}");
}

#[test]
fn too_many_controls() {
    let controls = |count| {
        (0..count)
            .map(|n| format!("c{n} (bool) : default=0 value=0\n"))
            .collect::<Vec<_>>()
            .concat()
    };
    // One more is the class control.
    assert_eq!(
        parse(controls(MAX_CONTROLS - 1)).controls.len(),
        MAX_CONTROLS
    );
    assert_refused(controls(MAX_CONTROLS), "line ", "limit of 4096 controls");
    assert_refused(
        controls(3 * MAX_CONTROLS),
        "line 4097: ",
        "limit of 4096 controls",
    );
}

#[test]
fn too_many_menu_items() {
    let menus = |count| {
        (0..count)
            .map(|n| format!("m{n} (menu) : min=1 max=1024\n"))
            .collect::<Vec<_>>()
            .concat()
    };
    assert_eq!(parse(menus(MAX_MENU_ITEMS / 1024)).controls.len(), 65);
    assert_refused(
        menus(MAX_MENU_ITEMS / 1024 + 1),
        "line 65: ",
        "limit of 65536 menu items",
    );
}

#[test]
fn too_much_payload() {
    let full = format!("a (u8) : dims=[{MAX_PAYLOAD_BYTES}]\n");
    assert_eq!(parse(&full).controls[0].dims, [1 << 24]);
    assert_refused(
        full + "b (u8) : value=1",
        "line 2: b: ",
        "limit of 16777216 bytes of payload",
    );
    assert_refused(
        "a (u32) : dims=[4294967295][4294967295][4294967295]",
        "line 1: ",
        "bytes of payload",
    );
    assert_refused(
        "a (str) : min=0 max=9223372036854775807",
        "line 1: ",
        "bytes of payload",
    );
}
