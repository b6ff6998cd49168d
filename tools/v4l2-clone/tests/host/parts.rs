// SPDX-License-Identifier: GPL-2.0

//! Pastes with several cameras or several states, and cameras without controls.

use crate::{assert_warns, parse, refusal, warnings};
use v4l2_clone::{listing, Camera};

const HUE: &str = "hue 0x00980903 (int) : min=0 max=9 step=1 default=0 value=0\n";
const GAIN: &str = "gain 0x00980913 (int) : min=0 max=15 step=1 default=2 value=2\n";
const FAN: &str = "fan 0x00981f00 (bool) : default=0 value=0\n";

fn part(text: &str, number: usize) -> Camera {
    listing::parse_part(text.as_bytes(), number.try_into().ok()).unwrap()
}

fn names(camera: &Camera) -> Vec<&str> {
    camera
        .controls
        .iter()
        .skip(1)
        .map(|control| &control.name[..])
        .collect()
}

#[test]
fn before_and_after_are_named_and_can_be_chosen() {
    let text = format!(
        "Old kernel:\n{GAIN}{FAN}New kernel:\n{HUE}{}",
        GAIN.replace("min=0", "min=1")
    );
    let message = refusal(&text);
    let parts = "--part 1 (line 2, \"Old kernel:\", 2 controls); \
                 --part 2 (line 5, \"New kernel:\", 2 controls)";
    assert!(message.ends_with(parts), "{message}");
    assert_eq!(names(&part(&text, 1)), ["Gain", "Fan"]);
    assert_eq!(names(&part(&text, 2)), ["Hue", "Gain"]);
    assert_eq!(part(&text, 2).controls[2].minimum, 1);
    let missing = listing::parse_part(text.as_bytes(), 3.try_into().ok()).unwrap_err();
    assert!(missing
        .to_string()
        .starts_with("there is no part 3, only --part 1"));
}

#[test]
fn a_later_state_keeps_what_it_does_not_repeat() {
    let text = format!(
        "{GAIN}{FAN}$ v4l2-ctl -l | grep gain\n{}",
        GAIN.replace("value=2", "value=9")
    );
    assert_warns(
        &parse(&text),
        "using part 1 and 2; choose with --part 1 (line 1",
    );
    assert_eq!(parse(&text).controls[1].value, 2);
    let later = part(&text, 2);
    assert_eq!(
        (later.controls[1].value, names(&later)),
        (9, vec!["Gain", "Fan"])
    );
}

#[test]
fn controls_before_their_heading_may_be_another_nodes() {
    let text = format!("{GAIN}\nUser Controls\n\n{HUE}");
    assert_eq!(names(&parse(&text)), ["Hue", "Gain"]);
    assert_warns(
        &parse(&text),
        "line 3: the control on line 1 stands before its own heading",
    );
    assert_eq!(names(&part(&text, 2)), ["Hue"]);
}

#[test]
fn runs_go_with_their_node() {
    let formats = |code| format!("[0]: '{code}' (x)\nSize: Discrete 64x48\n");
    let text = format!(
        "$ v4l2-ctl -d0 -L\n{GAIN}$ v4l2-ctl -d2 -L\n{FAN}\
         $ v4l2-ctl -d0 --list-formats-ext\n{}$ v4l2-ctl -d2 --list-formats-ext\n{}",
        formats("YUYV"),
        formats("GREY")
    );
    for (number, name, code) in [(1, "Gain", "'YUYV'"), (2, "Fan", "'GREY'")] {
        let camera = part(&text, number);
        assert_eq!(names(&camera), [name]);
        assert_eq!(camera.formats[0].fourcc.to_string(), code);
    }
    let sensor = format!(
        "$ v4l2-ctl -d /dev/v4l-subdev1 -L\n{GAIN}$ v4l2-ctl --list-formats-ext\n{}",
        formats("RG10")
    );
    assert_eq!(
        (names(&parse(&sensor)), parse(&sensor).formats.len()),
        (vec!["Gain"], 1)
    );
    assert_warns(&parse(&sensor), "line 3: the node is \"/dev/video0\", but");
}

#[test]
fn the_only_part_with_controls_is_the_obvious_one() {
    let text = format!("Card type : Metadata\nCard type : Desk Cam\n{GAIN}");
    assert_eq!(parse(&text).card.as_deref(), Some("Desk Cam"));
    assert_warns(
        &parse(&text),
        "using part 2; choose with --part 1 (line 1, \"Metadata\")",
    );
    assert!(part(&text, 1).controls.is_empty());
}

#[test]
fn a_camera_without_controls_is_a_camera() {
    let camera =
        parse("Driver Info:\n\tDriver name : plain\n\tCard type : Plain Grabber\nPriority: 2\n");
    assert_eq!(
        camera.report(),
        "Driver name: plain\nCard type: Plain Grabber\n"
    );
    assert_eq!(
        warnings(&camera),
        ["no control is listed, so the clone has none"]
    );
}
