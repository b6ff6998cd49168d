// SPDX-License-Identifier: GPL-2.0

//! What a listing leaves out is filled in, with a warning.

use crate::{assert_warns, control, parse};
use v4l2_clone::{MenuItem, Type};

fn texts(listing: &str) -> Vec<String> {
    let describe = |(index, item)| match item {
        MenuItem::Text(text) => format!("{index} {text}"),
        MenuItem::Integer(number) => format!("{index} {number}"),
    };
    control(listing).menu.into_iter().map(describe).collect()
}

#[test]
fn ids_and_names_come_from_the_catalogue() {
    for (listed, id, name) in [
        ("3a_lock", 0x009a_091b, "3A Lock"),
        (
            "white_balance_auto_preset",
            0x009a_0914,
            "White Balance, Auto & Preset",
        ),
        ("h264_i_frame_period", 0x0099_0a66, "H264 I-Frame Period"),
        ("exposure_absolute", 0x009a_0902, "Exposure (Absolute)"),
        (
            "white_balance_temperature_auto",
            0x0098_090c,
            "White Balance Temperature, Auto",
        ),
    ] {
        let camera = parse(format!(
            "{listed} (int) : min=0 max=1 step=1 default=0 value=0"
        ));
        assert_eq!(
            (camera.controls[1].id, &camera.controls[1].name[..]),
            (id, name)
        );
        assert_warns(
            &camera,
            &format!("{listed}: no ID is listed; using {id:#010x}"),
        );
    }
}

#[test]
fn other_ids_are_made_up_in_the_class_of_the_neighbours() {
    let camera = parse(
        "fan (bool) : default=0 value=0\nprivacy (bool) : default=0 value=0\n\
         lens_cap (bool) : default=0 value=0\nwiper 0x009ae000 (bool) : default=0 value=0",
    );
    let controls = camera
        .controls
        .iter()
        .filter(|control| control.type_ != Type::CLASS);
    let ids: Vec<_> = controls
        .map(|control| (control.id, &control.name[..]))
        .collect();
    assert_eq!(
        ids,
        [
            (0x0098_e000, "Fan"),
            (0x009a_0910, "Privacy"),
            (0x009a_e000, "Wiper"),
            (0x009a_e001, "Lens Cap")
        ]
    );
    assert_warns(
        &camera,
        "lens_cap: no ID is listed; using 0x009ae001, which is made up",
    );
}

#[test]
fn a_standard_name_in_another_class_with_another_type_is_the_drivers_own() {
    assert_eq!(
        control("Camera Controls\ngain (int64) : value=3").id,
        0x009a_e000
    );
}

#[test]
fn two_names_of_one_id_are_two_controls() {
    let camera = parse("mirror (bool) : default=0 value=0\nhflip (bool) : default=1 value=1");
    assert_eq!(
        (camera.controls[1].id, camera.controls[2].id),
        (0x0098_0914, 0x0098_e000)
    );
}

#[test]
fn menu_items() {
    let line = "power_line_frequency (menu) : min=1 max=4 default=1 value=2 (60Hz)";
    assert_eq!(texts(line), ["1 50 Hz", "2 60Hz", "3 Auto", "4 Item 4"]);
    assert_warns(&parse(line), "using 2 standard and 1 made-up ones, but the real menu may have holes, which `v4l2-ctl -L` shows");
    let only = "Image Processing Controls\nlink_frequency 0x009f0901 (intmenu): min=0 max=0 default=0 value=0 (1000 0x3e8)";
    assert_eq!(
        (texts(only), parse(only).warnings),
        (vec!["0 1000".into()], vec![])
    );
    assert_eq!(
        texts("rate (intmenu): min=0 max=1 default=0 value=1 (800 0x320)"),
        ["0 0", "1 800"]
    );
    assert_eq!(
        texts("vpx_number_of_partitions (intmenu): min=2 max=3 default=2 value=2"),
        ["2 4", "3 8"]
    );
    assert_eq!(
        texts("wild (menu) : min=0 max=2147483647 default=0 value=0").len(),
        1024
    );
}

#[test]
fn fields() {
    for (line, expected, warning) in [
        (
            "a (int) : min=2 max=8 step=2 default=4",
            (2, 8, 2, 4, 4),
            "no value is listed; using 4",
        ),
        (
            "a (int) : min=2 max=8 step=2 value=6",
            (2, 8, 2, 6, 6),
            "no default is listed; using 6",
        ),
        (
            "a (int) : min=2 max=8",
            (2, 8, 1, 2, 2),
            "no step is listed; using 1",
        ),
        (
            "a (int64): value=-7",
            (i64::MIN, i64::MAX, 1, -7, -7),
            "no minimum is listed",
        ),
        (
            "a (menu) : value=1\n1: x\n3: y",
            (0, 3, 1, 1, 1),
            "no maximum is listed; using 3",
        ),
        (
            "a (bitmask): value=6",
            (0, 0xffff_ffff, 0, 6, 6),
            "no maximum is listed",
        ),
        (
            "a (str) : value='x'",
            (0, 255, 1, 0, 0),
            "no maximum is listed; using 255",
        ),
    ] {
        let found = control(line);
        assert_eq!(
            (
                found.minimum,
                found.maximum,
                found.step,
                found.default,
                found.value
            ),
            expected,
            "{line}"
        );
        assert_warns(&parse(line), warning);
    }
}

#[test]
fn dimensions_and_payloads() {
    let line = "table (u32) : min=0 max=9 step=1 default=7 flags=has-payload";
    assert_eq!(control(line).payloads.current, 7u32.to_ne_bytes());
    assert_warns(&parse(line), "no value and no dimensions are listed");
    assert_eq!(
        control("table (int) : min=0 max=9 step=1 default=7 flags=has-payload").dims,
        [1]
    );
    assert_warns(
        &parse("h264_picture_parameter_set (h264-pps): flags=has-payload"),
        "the payload is not listed",
    );
}

#[test]
fn headings() {
    let camera = parse("privacy 0x009a0910 (bool) : default=0 value=0");
    assert_eq!(
        (camera.controls[0].id, camera.controls[0].type_),
        (0x009a_0001, Type::CLASS)
    );
    assert_warns(&camera, "the heading \"Camera Controls\" is not listed");
    assert_eq!(parse("unit_cell_size (area) : value=1x1").controls.len(), 1);
}
