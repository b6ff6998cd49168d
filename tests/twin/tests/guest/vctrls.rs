// SPDX-License-Identifier: GPL-2.0

//! The real `rust_vctrls` against a C driver with the same controls and callbacks.

use std::path::Path;

use fastrand::Rng;
use guest_tests::{cid, node_of, Module};
use twin::{
    differential::{Pair, Run},
    load_modules,
    protocol::{code, option, Control, Op, Rule, Standard},
    standards, Framework, Table,
};
use v4l2_sys::*;

use crate::compare_controls;

const ROUNDS: u64 = 8;
const HUE_AUTO: u32 = CID_BASE + 25;
const TYPE_COLOUR_GAINS: u32 = 0x8000;
const BYTE: [i64; 4] = [0, 255, 1, 0];
const SWITCH: [i64; 4] = [0, 1, 1, 0];
const ANY_I64: [i64; 4] = [i64::MIN, i64::MAX, 1, 0];
const GRID_SIZE: u32 = private_id(0x41);
const GRID: u32 = private_id(0x42);

const fn private_id(number: u32) -> u32 {
    0x0098_e000 + number
}

fn own(number: u32, name: &str, type_: u32, range: [i64; 4]) -> Control {
    Control::private(private_id(number), name, type_, range)
}

fn integer(number: u32, name: &str, range: [i64; 4]) -> Control {
    own(number, name, CTRL_TYPE_INTEGER, range)
}

fn standard(id: u32, type_: u32, range: [i64; 4]) -> Control {
    Control {
        id,
        type_,
        range,
        ..Control::default()
    }
}

fn dynamic(control: Control, capacity: u32) -> Control {
    control.array(&[capacity]).flagged(CTRL_FLAG_DYNAMIC_ARRAY)
}

#[rustfmt::skip]
fn add_sensor(table: &mut Table) {
    let status = CTRL_FLAG_READ_ONLY | CTRL_FLAG_VOLATILE;
    let counter = [0, i32::MAX.into(), 1, 0];
    let frequencies = [300_000_000i64, 600_000_000, 2_400_000_000];
    let controls = [
        table.with_items(standard(cid::LINK_FREQ, CTRL_TYPE_INTEGER_MENU, [0, 2, 0, 0]), &frequencies),
        table.with_texts(own(0x40, "Monitored Lane", CTRL_TYPE_MENU, [0, 1, 0, 0]), &["Lane 0", "Lane 1"]),
        standard(cid::EXPOSURE, CTRL_TYPE_INTEGER, [1, 496, 1, 100]),
        standard(cid::VBLANK, CTRL_TYPE_INTEGER, [4, 0xffff - 480, 1, 20]),
        integer(0x41, "Grid Size", [1, 16, 1, 4]).flagged(CTRL_FLAG_UPDATE | CTRL_FLAG_MODIFY_LAYOUT),
        own(0x42, "Grid", CTRL_TYPE_U8, [0, 15, 1, 8]).array(&[4, 4]),
        own(0x43, "Activate Target", CTRL_TYPE_BOOLEAN, SWITCH).flagged(CTRL_FLAG_UPDATE),
        own(0x44, "Grab Target", CTRL_TYPE_BOOLEAN, SWITCH).flagged(CTRL_FLAG_UPDATE),
        integer(0x45, "Target", BYTE).flagged(CTRL_FLAG_INACTIVE),
        own(0x48, "Button", CTRL_TYPE_BUTTON, [0; 4]),
        own(0x49, "Replay All Values", CTRL_TYPE_BUTTON, [0; 4]),
        integer(0x4a, "Execute on Write", BYTE).flagged(CTRL_FLAG_EXECUTE_ON_WRITE),
        integer(0x4b, "Volatile Register", BYTE).flagged(CTRL_FLAG_VOLATILE | CTRL_FLAG_EXECUTE_ON_WRITE),
        integer(0x4c, "Read Counter", counter).flagged(status),
        integer(0x4d, "Set Counter", counter).flagged(status),
    ];
    table.controls.extend(controls);
    table.push_cluster(&[
        integer(0x46, "Window Start", [0, 100, 1, 0]),
        integer(0x47, "Window End", [0, 100, 1, 100]),
    ]);
    table.push_cluster(&[
        standard(HUE_AUTO, CTRL_TYPE_BOOLEAN, SWITCH).with(option::AUTO),
        standard(cid::HUE, CTRL_TYPE_INTEGER, [-180, 180, 1, 0]),
    ]);
    table.push_cluster(&[
        standard(cid::AUTOGAIN, CTRL_TYPE_BOOLEAN, [0, 1, 1, 1]).with(option::AUTO_VOLATILE),
        standard(cid::GAIN, CTRL_TYPE_INTEGER, [0, 255, 1, 16]),
    ]);
    for control in &mut table.controls {
        control.options |= option::VCTRLS | option::SET | option::VOLATILE;
    }
}

#[rustfmt::skip]
fn add_values(table: &mut Table) {
    let (lowest, highest, widest) = (i32::MIN.into(), i32::MAX.into(), u32::MAX.into());
    let texts = ["Item 0", "Item 1", "Item 2", "Item 3", "", "Item 5 Has the Longest Name: 31"];
    let numbers = [i64::MIN, -1, 0, 1, 1 << 32, i64::MAX];
    let rects = [[-100, 200, 300, 400], [i32::MIN, i32::MIN, 1, 1], [i32::MAX, i32::MAX, -1, -1]];
    let menu = table.with_texts(own(0, "", CTRL_TYPE_MENU, [1, 5, 1 << 2, 3]), &texts);
    let integer_menu = table.with_items(own(0, "", CTRL_TYPE_INTEGER_MENU, [0, 5, 1 << 3, 2]), &numbers);
    let area = table.with_items(own(0, "", CTRL_TYPE_AREA, [0; 4]), &[[1000u32, 2000]]);
    let rect = table.with_items(own(0, "", CTRL_TYPE_RECT, [0; 4]), &rects);
    let gains = table.with_items(own(0, "", TYPE_COLOUR_GAINS, [0; 4]), &[[256u16, 256, 256, 0]]);
    let like = |model: Control, number, name: &str| {
        let Control { id, name, .. } = integer(number, name, [0; 4]);
        Control { id, name, ..model }
    };
    table.controls.extend([
        integer(0x00, "Integer", [lowest, highest, 1, 0]),
        integer(0x01, "Integer Slider", [-100, 100, 5, 0]).flagged(CTRL_FLAG_SLIDER),
        integer(0x02, "Integer With Huge Step", [lowest, highest, 0x5555_5555, lowest]),
        integer(0x03, "Integer With One Value", [7, 7, 1, 7]),
        own(0x04, "Integer 64", CTRL_TYPE_INTEGER64, ANY_I64),
        own(0x05, "Integer 64 With Huge Step", CTRL_TYPE_INTEGER64, [-(1 << 62), 1 << 61, 1 << 40, 0]).with(option::VCTRLS),
        own(0x06, "Boolean", CTRL_TYPE_BOOLEAN, [0, 1, 1, 1]),
        like(menu, 0x07, "Menu"),
        like(integer_menu, 0x08, "Integer Menu"),
        own(0x09, "Bitmask", CTRL_TYPE_BITMASK, [0, 0x8000_ff01, 0, 0x8000_0001]),
        own(0x0a, "String", CTRL_TYPE_STRING, BYTE),
        own(0x0b, "String of Even Length", CTRL_TYPE_STRING, [2, 8, 2, 0]),
        own(0x0c, "U8", CTRL_TYPE_U8, [0, 255, 1, 255]),
        own(0x0d, "U16", CTRL_TYPE_U16, [0, 0xffff, 1, 0xffff]),
        own(0x0e, "U32", CTRL_TYPE_U32, [0, widest, 1, widest]),
        like(area, 0x0f, "Area"),
        like(rect, 0x10, "Rect"),
        like(gains, 0x11, "Colour Gains"),
        integer(0x12, "Read Only", [0, 255, 1, 42]).flagged(CTRL_FLAG_READ_ONLY),

        integer(0x20, "Integer Array", [-100, 100, 5, 10]).array(&[3]),
        own(0x21, "Integer 64 Array", CTRL_TYPE_INTEGER64, [i64::MIN, i64::MAX, 1, -1]).array(&[2, 3]),
        own(0x22, "Boolean Array", CTRL_TYPE_BOOLEAN, [0, 1, 1, 1]).array(&[2, 2, 2]),
        like(menu, 0x23, "Menu Array").array(&[4]),
        like(integer_menu, 0x24, "Integer Menu Array").array(&[2, 2]),
        own(0x25, "Bitmask Array", CTRL_TYPE_BITMASK, [0, 0xff00, 0, 0x100]).array(&[1]),
        own(0x27, "U8 Array", CTRL_TYPE_U8, [0x10, 0x20, 2, 0x18]).array(&[2, 3, 4, 5]),
        own(0x28, "U16 Array", CTRL_TYPE_U16, [0x100, 0xff00, 0x100, 0x100]).array(&[8, 16]),
        own(0x29, "U32 Array", CTRL_TYPE_U32, [1, widest, 2, 1]).array(&[2, 1, 2]),
        like(area, 0x2a, "Area Array").array(&[2]),
        like(rect, 0x2b, "Rect Array").array(&[2, 2]),
        like(gains, 0x2c, "Colour Gains Array").array(&[1, 2, 1, 2]),
        own(0x2d, "Large Array", CTRL_TYPE_U8, BYTE).array(&[256, 256]),

        dynamic(own(0x30, "U32 Dynamic Array", CTRL_TYPE_U32, [10, 90, 1, 50]), 100),
        dynamic(own(0x31, "Integer 64 Dynamic Array", CTRL_TYPE_INTEGER64, ANY_I64), 8),
        dynamic(like(rect, 0x33, "Rect Dynamic Array"), 16),
    ]);
}

fn add_codecs(table: &mut Table, standards: &[Standard]) {
    let classes = [CTRL_CLASS_CODEC_STATELESS, CTRL_CLASS_COLORIMETRY];
    let is_wanted = |it: &&Standard| classes.contains(&class_of(it.id));
    for standard in standards.iter().filter(is_wanted) {
        let control = standard.control(table);
        let control = match control.type_ {
            CTRL_TYPE_HEVC_SLICE_PARAMS => control.array(&[16]),
            CTRL_TYPE_U32 => Control {
                range: [0, u32::MAX.into(), 1, 0],
                ..control.array(&[256])
            },
            CTRL_TYPE_HEVC_EXT_SPS_ST_RPS => control.array(&[64]),
            CTRL_TYPE_HEVC_EXT_SPS_LT_RPS => control.array(&[32]),
            CTRL_TYPE_AV1_TILE_GROUP_ENTRY => control.array(&[512]),
            CTRL_TYPE_HDR10_MASTERING_DISPLAY => {
                let colours = [8500u16, 6550, 35400, 39850, 2300, 14600, 15635, 16450];
                let default = [colours.as_bytes(), [10_000_000u32, 50].as_bytes()].concat();
                table.with_items(control, &[<[u8; 24]>::try_from(default).unwrap()])
            }
            _ => control,
        };
        table.controls.push(control);
    }
}

fn dependencies(table: &Table) -> [Rule; 2] {
    let position = |id| {
        table
            .controls
            .iter()
            .position(|control| control.id == id)
            .unwrap()
    };
    [
        Op::new(code::RANGE, position(cid::EXPOSURE), &[]).during(option::SET, cid::VBLANK),
        Op::new(code::DIMENSIONS, position(GRID), &[]).during(option::SET, GRID_SIZE),
    ]
}

#[test]
fn rust_vctrls_answers_as_a_c_driver_would() {
    let _modules = load_modules();
    let mut table = Table::default();
    table.logging = true;
    add_sensor(&mut table);
    add_values(&mut table);
    add_codecs(&mut table, &standards(Framework::C).unwrap());

    let mut run = Run::default();
    for seed in 0..ROUNDS {
        let _driver = Module::load("rust_vctrls", &[]);
        let node = node_of("rust_vctrls");
        let mut pair = Pair::mirror(Path::new(&node), &table, &dependencies(&table)).unwrap();
        if seed == 0 {
            assert!(compare_controls(&mut pair).len() > table.controls.len());
        }
        if let Err(report) = run.play(pair, &table, Rng::with_seed(seed)) {
            panic!("seed {seed}: {report}");
        }
    }
    println!(
        "{}\n{} calls: no difference",
        run.coverage, run.coverage.calls
    );
}
