// SPDX-License-Identifier: GPL-2.0

//! Clamping and rounding.

use crate::table::{self, *};
use guest_tests::Values;
use v4l2_sys::*;

/// The nearest of `grid`, and of two that are as near the greater.
fn nearest(grid: &[i64], value: i64) -> i64 {
    let nearest = grid.iter().rev().min_by_key(|point| point.abs_diff(value));
    *nearest.unwrap()
}

/// The values around each point of `grid` and around each point halfway between two.
fn edges(grid: &[i64]) -> Vec<i64> {
    let halfway = grid.windows(2).map(|pair| pair[0] / 2 + pair[1] / 2);
    let around = |point: i64| (-2..=2).map(move |offset| point.saturating_add(offset));
    grid.iter()
        .copied()
        .chain(halfway)
        .flat_map(around)
        .collect()
}

#[test]
fn every_call_clamps_and_rounds_alike() {
    let table = table::load();
    let cases = [
        (i32::MIN, -10),
        (-9, -10),
        (-8, -6),
        (3, 2),
        (4, 6),
        (31, 30),
        (i32::MAX, 30),
    ];
    for (value, rounded) in cases {
        let mut batch = [Entry::scalar(STEPPED, value)];
        table.try_ext(Which::Current, &mut batch).unwrap();
        assert_eq!(batch[0].value(), rounded);
        assert_eq!(table.set_in(Which::Current, STEPPED, value), Ok(rounded));
        assert_eq!(table.get(STEPPED), Ok(rounded));
        assert_eq!(table.set(STEPPED, value), Ok(rounded));
    }
}

#[test]
fn a_full_32_bit_range_does_not_overflow() {
    let table = table::load();
    let grid = [-0x8000_0000, -0x2aaa_aaab, 0x2aaa_aaaa, 0x7fff_ffff];
    for value in edges(&grid) {
        if let Ok(narrow) = i32::try_from(value) {
            let rounded = table.set(COARSE, narrow).map(i64::from);
            assert_eq!(rounded, Ok(nearest(&grid, value)), "{value:#x}");
        }
    }
}

#[test]
fn a_full_64_bit_range_does_not_overflow() {
    let table = table::load();
    let grid = [
        i64::MIN,
        -0x2aaa_aaaa_aaaa_aaab,
        0x2aaa_aaaa_aaaa_aaaa,
        i64::MAX,
    ];
    for value in edges(&grid) {
        let rounded = nearest(&grid, value);
        assert_eq!(table.set64(COARSE64, value), Ok(rounded), "{value:#x}");
        assert_eq!(table.get64(COARSE64), Ok(rounded));
    }
}

#[test]
fn each_element_of_an_array_is_rounded() {
    let table = table::load();
    let stored = table.set_array(Which::Current, INTEGERS, &[i32::MIN, 14, 96]);
    assert_eq!(stored, Ok(vec![-100, 10, 100]));
    assert_eq!(table.get_array(Which::Current, INTEGERS), stored);
}

#[test]
fn the_old_calls_refuse_a_64_bit_control() {
    let table = table::load();
    assert_eq!(table.get(COARSE64), Err(EINVAL));
    assert_eq!(table.set(COARSE64, 0), Err(EINVAL));
}
