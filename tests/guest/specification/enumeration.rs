// SPDX-License-Identifier: GPL-2.0

//! Finding controls.

use super::{for_each_control, for_each_device};
use crate::table::{self, *};
use guest_tests::{cid, Values};
use std::iter;
use v4l2_sys::*;

const BOTH: u32 = CTRL_FLAG_NEXT_CTRL | CTRL_FLAG_NEXT_COMPOUND;

fn is_compound(control: &QueryExtCtrl) -> bool {
    control.type_ >= CTRL_COMPOUND_TYPES || control.nr_of_dims != 0
}

/// The IDs that repeated queries with the flags `next` give.
fn walk(device: &Device, next: u32) -> Vec<u32> {
    let after = |id: u32| match device.query_ext(id | next) {
        Err(EINVAL) => None,
        found => Some(found.unwrap().id),
    };
    iter::successors(after(0), |&id| after(id))
        .take(1000)
        .collect()
}

/// From every used ID, its neighbours and the ends of each class, `next` finds the first `wanted`.
fn assert_finds_next(next: u32, wanted: impl Fn(&QueryExtCtrl) -> bool) {
    for_each_device(|device| {
        let controls = device.controls().unwrap();
        let around = |id| [id - 1, id, id + 1, class_of(id), class_of(id) | 0xffff];
        let starts = controls.iter().flat_map(|control| around(control.id));
        for start in starts.chain([0, 1, CID_PRIVATE_BASE - 1, CTRL_ID_MASK]) {
            let first = controls.iter().find(|c| c.id > start && wanted(c));
            let expected = first.copied().ok_or(EINVAL);
            assert_eq!(device.query_ext(start | next), expected, "after {start:#x}");
            let id = device.query(start | next).map(|control| control.id);
            assert_eq!(id, expected.map(|control| control.id), "after {start:#x}");
        }
    });
}

#[test]
fn a_query_fills_the_structure() {
    let control = table::load().query(STEPPED).unwrap();
    assert_eq!((control.id, control.type_), (STEPPED, CTRL_TYPE_INTEGER));
    assert_eq!(control.name(), "Stepped");
    assert_eq!((control.minimum, control.maximum), (-10, 30));
    assert_eq!((control.step, control.default_value), (4, 2));
    assert_eq!(control.flags, CTRL_FLAG_HAS_WHICH_MIN_MAX);
}

#[test]
fn an_invalid_id_is_refused() {
    let table = table::load();
    for id in [0, 1, cid::CONTRAST, UNUSED, LENS + 1, CTRL_ID_MASK] {
        assert_eq!(table.query(id), Err(EINVAL), "{id:#x}");
        assert_eq!(table.query_ext(id), Err(EINVAL), "{id:#x}");
    }
}

#[test]
fn counting_from_the_base_finds_the_user_controls() {
    let table = table::load();
    let found: Vec<_> = (CID_BASE..cid::LASTP1)
        .map(|id| table.query(id).map(|control| control.id))
        .filter(|found| *found != Err(EINVAL))
        .collect();
    let expected = [cid::BRIGHTNESS, cid::POWER_LINE_FREQUENCY, cid::ROTATE];
    assert_eq!(found, expected.map(Ok));
}

#[test]
fn counting_from_the_private_base_finds_the_private_controls() {
    for_each_device(|device| {
        // The old calls can carry nothing but 32-bit values.
        let mut private = device.controls().unwrap();
        private.retain(|c| class_of(c.id) == CTRL_CLASS_USER && c.id & 0xffff >= 0x1000);
        private.retain(|c| !c.has_payload() && c.type_ != CTRL_TYPE_INTEGER64);

        for (id, control) in (CID_PRIVATE_BASE..).zip(&private) {
            let real = device.query(control.id).unwrap();
            assert_eq!(device.query(id), Ok(QueryCtrl { id, ..real }));
        }
        let end = CID_PRIVATE_BASE + private.len() as u32;
        assert_eq!(device.query(end), Err(EINVAL));
    });
}

#[test]
fn a_private_alias_reaches_the_same_control() {
    let table = table::load();
    let (stepped, menu) = (CID_PRIVATE_BASE, CID_PRIVATE_BASE + 3);
    assert_eq!(table.set(stepped, 22), Ok(22));
    assert_eq!((table.get(STEPPED), table.get(stepped)), (Ok(22), Ok(22)));
    assert_eq!(table.query_menu(menu, 3).unwrap().name(), "Three");
    assert_eq!(table.get_in(Which::Current, stepped), Err(EINVAL));
}

#[test]
fn a_disabled_control_does_not_end_the_enumeration() {
    let table = table::load();
    let by_alias: Vec<_> = (CID_PRIVATE_BASE..)
        .map_while(|id| table.query(id).ok())
        .skip_while(|control| control.flags & CTRL_FLAG_DISABLED == 0)
        .map(|control| control.name())
        .collect();
    assert_eq!(by_alias[..2], ["Disabled", "Grabbed"]);
    assert!(walk(&table, CTRL_FLAG_NEXT_CTRL).contains(&DISABLED));
}

#[test]
fn next_finds_the_following_plain_control() {
    assert_finds_next(CTRL_FLAG_NEXT_CTRL, |control| !is_compound(control));
}

#[test]
fn next_compound_finds_the_following_compound_control() {
    assert_finds_next(CTRL_FLAG_NEXT_COMPOUND, is_compound);
    assert_eq!(
        walk(&table::load(), CTRL_FLAG_NEXT_COMPOUND),
        [CUBE, AREA, DYNAMIC, BYTE, WORD, DWORD, RECT, INTEGERS]
    );
}

#[test]
fn both_flags_find_every_control() {
    assert_finds_next(BOTH, |_| true);

    let mut all = vec![cid::USER_CLASS, cid::BRIGHTNESS];
    all.extend([cid::POWER_LINE_FREQUENCY, cid::ROTATE]);
    all.extend((STEPPED..=ACTION).chain(DISABLED..=LONG_NAME));
    all.extend([cid::CAMERA_CLASS, cid::ZOOM_ABSOLUTE, LENS]);
    assert_eq!(walk(&table::load(), BOTH), all);
}

#[test]
fn the_two_queries_agree() {
    for_each_control(
        |_| true,
        |device, new| {
            let old = device.query(new.id).unwrap();
            assert_eq!((old.id, old.type_), (new.id, new.type_));
            assert_eq!((old.name, old.flags), (new.name, new.flags));
            if new.type_ != CTRL_TYPE_INTEGER64 && new.type_ < CTRL_COMPOUND_TYPES {
                let range = [new.minimum, new.maximum, new.step as i64, new.default_value];
                assert_eq!(
                    [old.minimum, old.maximum, old.step, old.default_value],
                    range.map(|number| number as i32)
                );
            }
        },
    );
}
