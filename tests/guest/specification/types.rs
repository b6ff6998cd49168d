// SPDX-License-Identifier: GPL-2.0

//! The table of control types.

use super::{for_each_control, for_each_device};
use crate::table::{self, *};
use guest_tests::{cid, Loaded, Values};
use v4l2_sys::*;

/// Each type that is a structure, and the structure's size in the UAPI headers.
const STRUCTURES: [(u32, u32); 28] = [
    (CTRL_TYPE_AREA, 8),
    (CTRL_TYPE_RECT, 16),
    (CTRL_TYPE_HDR10_CLL_INFO, 4),
    (CTRL_TYPE_HDR10_MASTERING_DISPLAY, 24),
    (CTRL_TYPE_H264_SPS, 1048),
    (CTRL_TYPE_H264_PPS, 12),
    (CTRL_TYPE_H264_SCALING_MATRIX, 480),
    (CTRL_TYPE_H264_SLICE_PARAMS, 152),
    (CTRL_TYPE_H264_DECODE_PARAMS, 560),
    (CTRL_TYPE_H264_PRED_WEIGHTS, 772),
    (CTRL_TYPE_FWHT_PARAMS, 40),
    (CTRL_TYPE_VP8_FRAME, 1232),
    (CTRL_TYPE_MPEG2_QUANTISATION, 256),
    (CTRL_TYPE_MPEG2_SEQUENCE, 12),
    (CTRL_TYPE_MPEG2_PICTURE, 32),
    (CTRL_TYPE_VP9_COMPRESSED_HDR, 2040),
    (CTRL_TYPE_VP9_FRAME, 168),
    (CTRL_TYPE_HEVC_SPS, 40),
    (CTRL_TYPE_HEVC_PPS, 64),
    (CTRL_TYPE_HEVC_SLICE_PARAMS, 280),
    (CTRL_TYPE_HEVC_SCALING_MATRIX, 1000),
    (CTRL_TYPE_HEVC_DECODE_PARAMS, 328),
    (CTRL_TYPE_HEVC_EXT_SPS_ST_RPS, 80),
    (CTRL_TYPE_HEVC_EXT_SPS_LT_RPS, 4),
    (CTRL_TYPE_AV1_SEQUENCE, 12),
    (CTRL_TYPE_AV1_TILE_GROUP_ENTRY, 16),
    (CTRL_TYPE_AV1_FRAME, 1784),
    (CTRL_TYPE_AV1_FILM_GRAIN, 194),
];

fn old_range(device: &Device, id: u32) -> [i32; 4] {
    let old = device.query(id).unwrap();
    [old.minimum, old.maximum, old.step, old.default_value]
}

#[test]
fn an_integer_moves_in_steps() {
    let table = table::load();
    let mut values: Vec<_> = (-20..40)
        .map(|value| table.set(STEPPED, value).unwrap())
        .collect();
    values.dedup();
    assert_eq!(values, [-10, -6, -2, 2, 6, 10, 14, 18, 22, 26, 30]);
}

#[test]
fn a_boolean_is_zero_or_one() {
    let table = table::load();
    assert_eq!(old_range(&table, TOGGLE), [0, 1, 1, 1]);
    for (value, stored) in [(0, 0), (1, 1), (0, 0), (256, 1), (i32::MIN, 1)] {
        assert_eq!(table.set(TOGGLE, value), Ok(stored));
        assert_eq!(table.get(TOGGLE), Ok(stored));
    }
}

#[test]
fn a_bitmask_keeps_the_bits_of_its_maximum() {
    let table = table::load();
    let mask = 0x8000_00f1_u32;
    assert_eq!(old_range(&table, BITS), [0, mask as i32, 0, 0x10]);
    assert_eq!(table.query_ext(BITS).unwrap().maximum, mask.into());
    assert_eq!(table.set(BITS, -1), Ok(mask as i32));
    assert_eq!(table.set(BITS, 0x0f), Ok(0x01));
}

#[test]
fn a_button_acts_whatever_the_value_and_cannot_be_read() {
    let table = table::load();
    assert_eq!(old_range(&table, BUTTON), [0; 4]);
    for value in [0, 0, 1, i32::MIN] {
        assert_eq!(table.set(BUTTON, value), Ok(0));
    }
    assert_eq!(table.get(CALLS), Ok(4));
    assert_eq!(table.get(BUTTON), Err(EACCES));
}

#[test]
fn a_64_bit_range_needs_the_extended_query() {
    for_each_control(
        |control| control.type_ == CTRL_TYPE_INTEGER64,
        |device, control| assert_eq!(old_range(device, control.id), [0; 4]),
    );
    let control = table::load().query_ext(COARSE64).unwrap();
    assert_eq!((control.minimum, control.maximum), (i64::MIN, i64::MAX));
    assert_eq!(control.step, u64::MAX / 3);
}

#[test]
fn a_string_has_a_length_on_the_grid() {
    let table = table::load();
    assert_eq!(old_range(&table, TEXT)[..3], [2, 10, 4]);
    for length in 0..=12 {
        let expected = [2, 6, 10].contains(&length).then_some(()).ok_or(ERANGE);
        assert_eq!(
            table.set_text(TEXT, &"x".repeat(length)),
            expected,
            "{length}"
        );
    }
}

#[test]
fn the_size_of_a_string_counts_its_terminator() {
    let table = table::load();
    let mut batch = [Entry::payload(TEXT, b"0123456789")];
    assert!(table.set_ext(Which::Current, &mut batch).is_err());
    assert_eq!(table.set_text(TEXT, "0123456789"), Ok(()));

    let error = table.get_ext(Which::Current, &mut batch).unwrap_err();
    assert_eq!((error.errno, batch[0].size), (ENOSPC, 11));
    let mut batch = [Entry::payload(TEXT, &[0xff_u8; 11])];
    assert_eq!(table.get_ext(Which::Current, &mut batch), Ok(()));
    assert_eq!(batch[0].payload, b"0123456789\0");
}

#[test]
fn each_class_in_use_has_a_name_and_no_value() {
    for_each_device(|device| {
        // As in C, controls of compound types bring no class control.
        let mut controls = device.controls().unwrap();
        controls.retain(|control| control.type_ < CTRL_COMPOUND_TYPES);
        for control in controls {
            let class = device.query(class_of(control.id) + 1).unwrap();
            assert_eq!(class.type_, CTRL_TYPE_CTRL_CLASS);
            assert_eq!(device.get(class.id), Err(EACCES));
            assert_eq!(device.set(class.id, 0), Err(EACCES));
        }
    });
    let table = table::load();
    let names = [cid::USER_CLASS, cid::CAMERA_CLASS].map(|id| table.query(id).unwrap().name());
    assert_eq!(names, ["User Controls", "Camera Controls"]);
    assert_eq!(table.query(CTRL_CLASS_FLASH + 1), Err(EINVAL));
}

#[test]
fn unsigned_controls_move_in_steps_within_their_range() {
    let table = table::load();
    for (value, stored) in [(0u8, 10), (22, 20), (23, 25), (255, 250)] {
        assert_eq!(
            table.set_array(Which::Current, BYTE, &[value]),
            Ok(vec![stored])
        );
    }
    for (value, stored) in [(0u16, 1000), (2499, 2000), (2500, 3000), (65535, 65000)] {
        assert_eq!(
            table.set_array(Which::Current, WORD, &[value]),
            Ok(vec![stored])
        );
    }
    let third = u32::MAX / 3;
    for (value, stored) in [(1, 0), (third * 2 + 9, third * 2), (u32::MAX - 1, u32::MAX)] {
        assert_eq!(
            table.set_array(Which::Current, DWORD, &[value]),
            Ok(vec![stored])
        );
    }
}

#[test]
fn an_area_has_a_width_and_a_height() {
    let table = table::load();
    table
        .set_array(Which::Current, AREA, &[640u32, 480])
        .unwrap();
    assert_eq!(
        table.set_array(Which::Current, AREA, &[640u32, 0]),
        Err(EINVAL)
    );
    assert_eq!(table.get_array(Which::Current, AREA), Ok(vec![640u32, 480]));
}

#[test]
fn a_rectangle_has_a_corner_and_a_size() {
    let table = table::load();
    table
        .set_array(Which::Current, RECT, &[-5, 6, 70, 80])
        .unwrap();
    assert_eq!(
        table.get_array(Which::Current, RECT),
        Ok(vec![-5, 6, 70, 80])
    );
    assert_eq!(
        table.get_array(Which::Minimum, RECT),
        Ok(vec![-100, -100, 1, 1])
    );
    assert_eq!(
        table.get_array(Which::Maximum, RECT),
        Ok(vec![100, 100, 640, 480])
    );
}

#[test]
fn each_structure_type_holds_its_structure() {
    let device = Loaded::new("rust_vctrls", &[]);
    let controls = device.controls().unwrap();
    for (type_, size) in STRUCTURES {
        let control = controls.iter().find(|control| control.type_ == type_);
        let control = control.unwrap_or_else(|| panic!("no control of type {type_:#x}"));
        assert_eq!(control.elem_size, size, "{}", control.name());
        let value = device.get_any(Which::Current, control).unwrap();
        assert_eq!(value.size, size * control.elems, "{}", control.name());
    }
}
