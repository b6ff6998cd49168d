// SPDX-License-Identifier: GPL-2.0

//! Types, ranges and arrays.

use super::Vctrls;
use std::{collections::BTreeSet, ops::RangeInclusive};
use v4l2_sys::*;

const COLOUR_GAINS: u32 = 0x8000;

/// The types that are not a codec's.
const GENERAL_TYPES: [RangeInclusive<u32>; 3] = [
    CTRL_TYPE_INTEGER..=CTRL_TYPE_INTEGER_MENU,
    CTRL_TYPE_U8..=CTRL_TYPE_U32,
    CTRL_TYPE_AREA..=CTRL_TYPE_RECT,
];

const CODEC_TYPES: [RangeInclusive<u32>; 8] = [
    CTRL_TYPE_HDR10_CLL_INFO..=CTRL_TYPE_HDR10_MASTERING_DISPLAY,
    CTRL_TYPE_H264_SPS..=CTRL_TYPE_H264_PRED_WEIGHTS,
    CTRL_TYPE_FWHT_PARAMS..=CTRL_TYPE_FWHT_PARAMS,
    CTRL_TYPE_VP8_FRAME..=CTRL_TYPE_VP8_FRAME,
    CTRL_TYPE_MPEG2_QUANTISATION..=CTRL_TYPE_MPEG2_PICTURE,
    CTRL_TYPE_VP9_COMPRESSED_HDR..=CTRL_TYPE_VP9_FRAME,
    CTRL_TYPE_HEVC_SPS..=CTRL_TYPE_HEVC_EXT_SPS_LT_RPS,
    CTRL_TYPE_AV1_SEQUENCE..=CTRL_TYPE_AV1_FILM_GRAIN,
];

#[test]
fn all_forty_types_are_present() {
    let mut expected: BTreeSet<u32> = GENERAL_TYPES
        .into_iter()
        .chain(CODEC_TYPES)
        .flatten()
        .collect();
    assert_eq!(expected.len(), 40);
    expected.insert(COLOUR_GAINS);

    let controls = Vctrls::load(&[]).device.controls().unwrap();
    assert_eq!(
        BTreeSet::from_iter(controls.iter().map(|control| control.type_)),
        expected
    );
}

#[test]
fn there_are_arrays_of_every_element_type_and_rank() {
    let mut expected: BTreeSet<u32> = GENERAL_TYPES.into_iter().flatten().collect();
    expected.retain(|&type_| type_ != CTRL_TYPE_BUTTON && type_ != CTRL_TYPE_CTRL_CLASS);
    expected.insert(COLOUR_GAINS);

    let mut arrays = Vctrls::load(&["misbehave=1"]).device.controls().unwrap();
    arrays
        .retain(|control| control.nr_of_dims != 0 && control.flags & CTRL_FLAG_DYNAMIC_ARRAY == 0);
    assert_eq!(
        BTreeSet::from_iter(arrays.iter().map(|array| array.type_)),
        expected
    );
    assert_eq!(
        BTreeSet::from_iter(arrays.iter().map(|array| array.nr_of_dims)),
        [1, 2, 3, 4].into()
    );
}

#[test]
fn every_payload_starts_as_its_default() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    let mut controls = vctrls.device.controls().unwrap();
    controls.retain(QueryExtCtrl::has_payload);
    assert_eq!(controls.len(), 55);
    for control in controls {
        let read = |which| vctrls.device.get_any(which, &control).unwrap();
        assert!(
            read(Which::Current) == read(Which::Default),
            "{}",
            control.name()
        );
    }
}

#[test]
fn extreme_ranges_round_without_overflow() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    for (name, written, stored) in [
        ("Integer", i32::MIN, i32::MIN),
        ("Integer", i32::MAX, i32::MAX),
        ("Integer With Huge Step", i32::MAX - 1, i32::MAX),
        ("Integer With Huge Step", 0, 715_827_882),
        ("Integer With Huge Step", -1, -715_827_883),
        ("Integer With One Value", i32::MIN, 7),
        ("Maximum off the Grid", 11, 8),
    ] {
        assert_eq!(vctrls.set(name, written), Ok(stored), "{name}");
        assert_eq!(vctrls.get(name), Ok(stored), "{name}");
    }
    for (name, written, stored) in [
        ("Integer 64", i64::MIN, i64::MIN),
        ("Integer 64", i64::MAX, i64::MAX),
        ("Integer 64 With Huge Step", i64::MIN, -(1 << 62)),
        ("Integer 64 With Huge Step", i64::MAX, 1 << 61),
        ("Integer 64 With Huge Step", 1 << 39, 1 << 40),
        ("Integer 64 Above 32 Bits", 0, 1 << 32),
    ] {
        let control = vctrls.query(name);
        vctrls
            .device
            .set_ext(Which::Current, &mut [Entry::scalar(control.id, written)])
            .unwrap();
        let read = vctrls.device.get_any(Which::Current, &control).unwrap();
        assert_eq!(read.value64, stored, "{name}");
    }
}

#[test]
fn each_element_of_an_array_is_made_valid() {
    let vctrls = Vctrls::load(&[]);
    assert_eq!(
        vctrls.write("Integer Array", &[-999, 13, 999]),
        Ok(vec![-100, 15, 100])
    );
    assert_eq!(
        vctrls.read(Which::Current, "Integer Array"),
        Ok(vec![-100, 15, 100])
    );
    assert_eq!(vctrls.write("Boolean Array", &[-7; 8]), Ok(vec![1; 8]));
    assert_eq!(vctrls.write("Bitmask Array", &[0x12345]), Ok(vec![0x2300]));
    assert_eq!(
        vctrls.write("U8 Array", &[0xffu8; 120]),
        Ok(vec![0x20; 120])
    );
    assert_eq!(
        vctrls.write("U16 Array", &[0x1234u16; 128]),
        Ok(vec![0x1200; 128])
    );
    assert_eq!(
        vctrls.write("U32 Array", &[0, 2, 3, u32::MAX]),
        Ok(vec![1, 3, 3, u32::MAX])
    );
}

#[test]
fn one_bad_element_leaves_the_whole_array() {
    let vctrls = Vctrls::load(&[]);
    for (last, errno) in [(0, ERANGE), (2, EINVAL), (4, EINVAL), (6, ERANGE)] {
        assert_eq!(
            vctrls.write("Menu Array", &[1, 1, 1, last]),
            Err(errno),
            "item {last}"
        );
    }
    assert_eq!(vctrls.read(Which::Current, "Menu Array"), Ok(vec![3; 4]));

    assert_eq!(vctrls.write("Area Array", &[[1, 1], [1, 0]]), Err(EINVAL));
    assert_eq!(
        vctrls.read(Which::Current, "Area Array"),
        Ok(vec![[1000, 2000]; 2])
    );
}

#[test]
fn a_string_array_checks_each_length() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    let mut strings = [*b"1234567\0"; 6];
    strings[1] = *b"a\0\0\0\0\0\0\0";
    assert_eq!(vctrls.write("String Array", &strings), Ok(strings.to_vec()));

    let mut with_empty = [*b"other\0\0\0"; 6];
    with_empty[5] = [0; 8];
    assert_eq!(vctrls.write("String Array", &with_empty), Err(ERANGE));
    assert_eq!(
        vctrls.read(Which::Current, "String Array"),
        Ok(strings.to_vec())
    );
}

#[test]
fn the_drivers_own_type_has_its_default_and_validation() {
    let vctrls = Vctrls::load(&[]);
    let name = "Colour Gains";
    assert_eq!(
        vctrls.read(Which::Current, name),
        Ok(vec![256u16, 256, 256, 0])
    );
    assert_eq!(
        vctrls.write(name, &[0u16, 1, 4096, 0xffff]),
        Ok(vec![0, 1, 4096, 0])
    );
    assert_eq!(vctrls.write(name, &[5u16, 5, 4097, 0]), Err(ERANGE));
    assert_eq!(
        vctrls.read(Which::Current, name),
        Ok(vec![0u16, 1, 4096, 0])
    );
}
