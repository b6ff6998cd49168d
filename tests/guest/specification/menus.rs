// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_QUERYMENU`.

use super::{
    fields::{assert_terminated_ascii, dirty},
    for_each_control,
};
use crate::table::{self, *};
use guest_tests::cid;
use v4l2_sys::*;

fn is_menu(control: &QueryExtCtrl) -> bool {
    [CTRL_TYPE_MENU, CTRL_TYPE_INTEGER_MENU].contains(&control.type_)
}

fn items(device: &Device, control: &QueryExtCtrl) -> Vec<QueryMenu> {
    (control.minimum..=control.maximum)
        .map(|index| device.query_menu(control.id, index as u32))
        .filter(|item| *item != Err(EINVAL))
        .map(Result::unwrap)
        .collect()
}

#[test]
fn items_are_found_from_minimum_to_maximum() {
    let table = table::load();
    let control = table.query_ext(cid::POWER_LINE_FREQUENCY).unwrap();
    let names: Vec<_> = items(&table, &control)
        .iter()
        .map(QueryMenu::name)
        .collect();
    assert_eq!(names, ["Disabled", "50 Hz", "60 Hz", "Auto"]);
}

#[test]
fn a_menu_may_have_holes_and_start_above_zero() {
    let table = table::load();
    let control = table.query_ext(SPARSE_MENU).unwrap();
    assert_eq!((control.minimum, control.maximum), (1, 5));
    let indices: Vec<_> = items(&table, &control)
        .iter()
        .map(|item| item.index)
        .collect();
    assert_eq!(indices, [1, 3, 5]);

    let outcomes = [0, 1, 2, 3, 4, 5, 6].map(|index| table.set(SPARSE_MENU, index));
    let (hole, outside) = (Err(EINVAL), Err(ERANGE));
    assert_eq!(
        outcomes,
        [outside, Ok(1), hole, Ok(3), hole, Ok(5), outside]
    );
}

#[test]
fn an_index_out_of_range_is_refused() {
    for_each_control(is_menu, |device, control| {
        let (minimum, maximum) = (control.minimum as u32, control.maximum as u32);
        for index in [minimum.wrapping_sub(1), maximum + 1, 1 << 31, u32::MAX] {
            assert_eq!(device.query_menu(control.id, index), Err(EINVAL));
        }
    });
}

#[test]
fn only_menus_have_items() {
    for_each_control(
        |control| !is_menu(control),
        |device, control| assert_eq!(device.query_menu(control.id, 0), Err(EINVAL)),
    );
    assert_eq!(table::load().query_menu(UNUSED, 0), Err(EINVAL));
}

#[test]
fn item_names_are_terminated_ascii() {
    for_each_control(
        |control| control.type_ == CTRL_TYPE_MENU,
        |device, control| {
            for item in items(device, control) {
                assert_terminated_ascii(&item.name);
            }
        },
    );
    let longest = table::load().query_menu(SPARSE_MENU, 5).unwrap().name();
    assert_eq!(longest, "An Item That Takes All 31 Bytes");
}

#[test]
fn integer_items_are_signed_64_bit_values() {
    let table = table::load();
    let control = table.query_ext(NUMBERS).unwrap();
    let items = items(&table, &control);
    let items: Vec<_> = items
        .iter()
        .map(|item| (item.index, item.value()))
        .collect();
    assert_eq!(items, [(0, i64::MIN), (2, -1), (3, i64::MAX)]);
    assert_eq!(table.set(NUMBERS, 3), Ok(3));
    assert_eq!(table.set(NUMBERS, 1), Err(EINVAL));
}

#[test]
fn the_reserved_field_comes_back_zero() {
    for_each_control(is_menu, |device, control| {
        for item @ QueryMenu { id, index, .. } in items(device, control) {
            let query = QueryMenu {
                id,
                index,
                ..dirty()
            };
            assert_eq!(device.exchange(VIDIOC_QUERYMENU, query), Ok(item));
            assert_eq!((id, item.reserved), (control.id, 0));
        }
    });
}

#[test]
fn menus_count_up_in_steps_of_one() {
    for_each_control(is_menu, |device, control| {
        assert!(control.minimum >= 0 && control.step == 1);
        let default = control.default_value as u32;
        assert_eq!(device.query_menu(control.id, default).err(), None);
    });
}
