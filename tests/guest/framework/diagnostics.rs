// SPDX-License-Identifier: GPL-2.0

//! What the framework writes to the kernel log.

use crate::table::{self, *};
use guest_tests::{KernelLog, Values};
use std::fs;
use v4l2_sys::*;

/// The lines that one call of each control ioctl logs at this `dev_debug` level.
fn trace(level: u32) -> Vec<String> {
    let table = table::load();
    let node = table.nodes[0].trim_start_matches("/dev/");
    fs::write(
        format!("/sys/class/video4linux/{node}/dev_debug"),
        level.to_string(),
    )
    .unwrap();

    let mut log = KernelLog::from_now();
    table.query(STEPPED).unwrap();
    table.query_ext(STEPPED).unwrap();
    table.query_menu(SPARSE_MENU, 3).unwrap();
    table.set(STEPPED, 14).unwrap();
    table.get(STEPPED).unwrap();
    table.get_in(Which::Current, STEPPED).unwrap();
    table.set_in(Which::Current, STEPPED, 18).unwrap();
    table
        .try_ext(Which::Current, &mut [Entry::scalar(UNUSED, 0)])
        .unwrap_err();

    let prefix = format!("{node}: ");
    let of_node = |line: &str| Some(line.split_once(&prefix)?.1.to_owned());
    log.take().lines().filter_map(of_node).collect()
}

#[test]
fn dev_debug_0_traces_nothing() {
    assert_eq!(trace(0), [""; 0]);
}

#[test]
fn dev_debug_1_traces_names_and_errors() {
    let expected = [
        "VIDIOC_QUERYCTRL",
        "VIDIOC_QUERY_EXT_CTRL",
        "VIDIOC_QUERYMENU",
        "VIDIOC_S_CTRL",
        "VIDIOC_G_CTRL",
        "VIDIOC_G_EXT_CTRLS",
        "VIDIOC_S_EXT_CTRLS",
        "VIDIOC_TRY_EXT_CTRLS: error -22",
    ];
    assert_eq!(trace(1), expected);
}

#[test]
fn dev_debug_2_traces_arguments() {
    let expected = [
        "id=0x981900, type=1, name=Stepped, min/max=-10/30, step=4, default=2",
        "id=0x981900, type=1, name=Stepped, min/max=-10/30, step=4, default=2",
        "id=0x981905, index=3",
        "id=0x981900, value=14",
        "id=0x981900, value=14",
        "id/val=0x981900/0xe",
        "id/val=0x981900/0x12",
        "error -22: which=0x0, count=1, error_idx=0",
    ];
    let lines = trace(2);
    assert_eq!(lines.len(), expected.len(), "{lines:#?}");
    for (line, arguments) in lines.iter().zip(expected) {
        assert!(line.contains(arguments), "{line:?} lacks {arguments:?}");
    }
}

#[test]
fn log_status_prints_each_readable_control() {
    let table = table::load();
    table.set(STEPPED, -6).unwrap();
    table.set_text(TEXT, "status").unwrap();
    table
        .set_array(Which::Current, AREA, &[640u32, 480])
        .unwrap();

    let mut log = KernelLog::from_now();
    table.log_status().unwrap();
    let status = log.take();
    for line in [
        "Stepped: -6",
        "Coarse 64: 9223372036854775807",
        "Toggle: true",
        "Cube: [2][3][4] 0",
        "Sparse Menu: Three",
        "Numbers: -1",
        "Text: status",
        "Bits: 0x00000010",
        "Area: 640x480",
        "Ticks: 0 volatile",
        "Grabbed: 0 grabbed",
        "Inactive: 0 inactive",
    ] {
        assert!(
            status.contains(&format!(": {line}\n")),
            "no {line:?} in\n{status}"
        );
    }
    for name in ["User Controls", "Button", "Write Only", "Disabled"] {
        assert!(
            !status.contains(&format!(": {name}: ")),
            "{name:?} in\n{status}"
        );
    }
}
