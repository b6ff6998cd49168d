// SPDX-License-Identifier: GPL-2.0

//! The fields of `struct v4l2_queryctrl` and `struct v4l2_query_ext_ctrl`.

use super::for_each_control;
use crate::table::{self, *};
use guest_tests::Values;
use v4l2_sys::*;

/// A structure with every bit set.
pub(super) fn dirty<T: FromBytes>() -> T {
    T::read_from_bytes(&vec![0xff; size_of::<T>()]).unwrap()
}

pub(super) fn assert_terminated_ascii(name: &[u8; 32]) {
    let length = name.iter().position(|&byte| byte == 0).expect("no NUL");
    let (text, tail) = name.split_at(length);
    assert!(!text.is_empty() && text.is_ascii(), "{name:?}");
    assert!(tail.iter().all(|&byte| byte == 0), "{name:?}");
}

#[test]
fn names_are_terminated_ascii() {
    for_each_control(
        |_| true,
        |_, control| assert_terminated_ascii(&control.name),
    );
    let longest = table::load().query(LONG_NAME).unwrap().name();
    assert_eq!(longest, "A Name of Exactly 31 Characters");
}

#[test]
fn reserved_fields_come_back_zero() {
    for_each_control(
        |_| true,
        |device, &QueryExtCtrl { id, .. }| {
            let old = device.exchange(VIDIOC_QUERYCTRL, QueryCtrl { id, ..dirty() });
            assert_eq!(old, device.query(id));
            assert_eq!(old.unwrap().reserved, [0; 2]);

            let new = device.exchange(VIDIOC_QUERY_EXT_CTRL, QueryExtCtrl { id, ..dirty() });
            assert_eq!(new, device.query_ext(id));
            assert_eq!(new.unwrap().reserved, [0; 32]);
        },
    );
}

#[test]
fn the_bounds_are_inclusive_and_signed() {
    let table = table::load();
    for (id, minimum, maximum) in [(STEPPED, -10, 30), (COARSE, i32::MIN, i32::MAX)] {
        let control = table.query(id).unwrap();
        assert_eq!((control.minimum, control.maximum), (minimum, maximum));
        assert_eq!(table.set(id, maximum), Ok(maximum));
        assert_eq!(table.set(id, minimum), Ok(minimum));
    }
}

#[test]
fn steps_are_positive() {
    let stepless = [CTRL_TYPE_BITMASK, CTRL_TYPE_BUTTON, CTRL_TYPE_CTRL_CLASS];
    for_each_control(
        |control| control.type_ <= CTRL_TYPE_U32 && !stepless.contains(&control.type_),
        |_, control| assert_ne!(control.step, 0),
    );
}

#[test]
fn writing_back_what_was_read_does_not_drift() {
    let table = table::load();
    for value in -12..=32 {
        let chosen = table.set(STEPPED, value).unwrap();
        assert_eq!(table.get(STEPPED), Ok(chosen));
        assert_eq!(table.set(STEPPED, chosen), Ok(chosen));
    }
}

#[test]
fn controls_start_at_their_default() {
    let table = table::load();
    let defaults = [
        (STEPPED, 2),
        (TOGGLE, 1),
        (BITS, 0x10),
        (SPARSE_MENU, 3),
        (NUMBERS, 2),
    ];
    for (id, default) in defaults {
        assert_eq!(table.query(id).unwrap().default_value, default);
        assert_eq!(table.get(id), Ok(default));
    }
    for (id, default) in [(COARSE64, i64::MAX), (BYTE, 20), (WORD, 3000)] {
        assert_eq!(table.query_ext(id).unwrap().default_value, default);
    }
    assert_eq!(table.get64(COARSE64), Ok(i64::MAX));
    assert_eq!(table.get_array(Which::Current, BYTE), Ok(vec![20u8]));
    assert_eq!(table.get_array(Which::Current, WORD), Ok(vec![3000u16]));
}

#[test]
fn only_loading_resets_a_control() {
    let module = guest_tests::Module::load("test_table", &[]);
    let open = || Device::open(guest_tests::node_of("test_table")).unwrap();
    open().set(STEPPED, 18).unwrap();
    assert_eq!(open().get(STEPPED), Ok(18));
    assert_eq!(open().query(STEPPED).unwrap().default_value, 2);
    drop(module);
    assert_eq!(table::load().get(STEPPED), Ok(2));
}

#[test]
fn the_element_size_is_always_valid() {
    for_each_control(
        |control| control.type_ <= CTRL_TYPE_U32,
        |_, control| {
            let expected = match control.type_ {
                CTRL_TYPE_U8 => 1,
                CTRL_TYPE_U16 => 2,
                CTRL_TYPE_INTEGER64 => 8,
                CTRL_TYPE_STRING => control.maximum + 1,
                _ => 4,
            };
            assert_eq!(i64::from(control.elem_size), expected);
        },
    );
}

#[test]
fn cells_keep_their_position() {
    let table = table::load();
    let cube = table.query_ext(CUBE).unwrap();
    assert_eq!((cube.dims, cube.elem_size), ([2, 3, 4, 0], 2));

    let cell = |z, y, x| (100 * z + 10 * y + x) as u16;
    let cells: [[[u16; 2]; 3]; 4] =
        std::array::from_fn(|z| std::array::from_fn(|y| std::array::from_fn(|x| cell(z, y, x))));
    table.set_array(Which::Current, CUBE, &cells).unwrap();

    let bytes: Vec<u8> = table.get_array(Which::Current, CUBE).unwrap();
    for (z, y, x) in [(0, 0, 1), (0, 2, 0), (1, 0, 0), (3, 2, 1)] {
        let offset = ((z * 3 + y) * 2 + x) * 2;
        assert_eq!(bytes[offset..][..2], cell(z, y, x).to_ne_bytes());
    }
}

#[test]
fn the_dimensions_give_the_number_of_elements() {
    for_each_control(
        |_| true,
        |_, control| {
            let (used, unused) = control.dims.split_at(control.nr_of_dims as usize);
            assert!(!used.contains(&0) && unused.iter().all(|&dim| dim == 0));
            let cells = used.iter().product();
            match control.flags & CTRL_FLAG_DYNAMIC_ARRAY {
                0 => assert_eq!(control.elems, cells),
                _ => assert!((1..=cells).contains(&control.elems) && used.len() == 1),
            }
        },
    );
    let table = table::load();
    let dimensions =
        [STEPPED, AREA, INTEGERS, CUBE].map(|id| table.query_ext(id).unwrap().nr_of_dims);
    assert_eq!(dimensions, [0, 0, 1, 3]);
}
