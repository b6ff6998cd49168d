// SPDX-License-Identifier: GPL-2.0

//! The extended calls: `which`, `error_idx`, sizes and pointers.

use crate::table::{self, *};
use guest_tests::{cid, Values};
use std::ptr;
use v4l2_sys::*;

fn failure(errno: Errno, index: u32) -> Result<(), BatchError> {
    Err(BatchError { errno, index })
}

/// `entry` between two valid changes.
fn amid_valid(entry: Entry) -> [Entry; 3] {
    [
        Entry::scalar(STEPPED, 30),
        entry,
        Entry::scalar(cid::BRIGHTNESS, 1),
    ]
}

#[test]
fn one_call_carries_every_type() {
    let table = table::load();
    let written = [
        Entry::scalar(LENS, 9),
        Entry::payload(TEXT, b"abcdefghij\0"),
        Entry::scalar(TOGGLE, 0),
        Entry::scalar(SPARSE_MENU, 5),
        Entry::scalar(NUMBERS, 0),
        Entry::scalar(BITS, 0x21),
        Entry::scalar(COARSE64, i64::MIN),
        Entry::payload(INTEGERS, &[10, 20, 30]),
    ];
    assert_eq!(table.set_ext(Which::Current, &mut written.clone()), Ok(()));

    let room = |entry: &Entry| Entry::room_for(&table.query_ext(entry.id).unwrap());
    let mut read: Vec<_> = written.iter().map(room).collect();
    assert_eq!(table.get_ext(Which::Current, &mut read), Ok(()));
    for (read, written) in read.iter().zip(&written) {
        assert_eq!(
            (read.value64, &read.payload),
            (written.value64, &written.payload)
        );
    }
}

#[test]
fn trying_changes_nothing() {
    let table = table::load();
    let mut batch = [Entry::scalar(PICKY, 1), Entry::scalar(BUTTON, 0)];
    assert_eq!(table.try_ext(Which::Current, &mut batch), Ok(()));
    assert_eq!((table.get(PICKY), table.get(CALLS)), (Ok(0), Ok(0)));
}

#[test]
fn try_names_the_invalid_control_and_set_changes_nothing() {
    let table = table::load();
    for (entry, errno) in [
        (Entry::scalar(UNUSED, 0), EINVAL),
        (Entry::scalar(DISABLED, 0), EINVAL),
        (Entry::scalar(CALLS, 0), EACCES),
        (Entry::scalar(SPARSE_MENU, 6), ERANGE),
        (Entry::scalar(SPARSE_MENU, 2), EINVAL),
        (Entry::payload(TEXT, b"odd\0"), ERANGE),
        (Entry::payload(AREA, &[0u32, 0]), EINVAL),
        (Entry::payload(INTEGERS, &[0, 0]), EFAULT),
    ] {
        let batch = amid_valid(entry);
        assert_eq!(
            table.try_ext(Which::Current, &mut batch.clone()),
            failure(errno, 1)
        );
        assert_eq!(
            table.set_ext(Which::Current, &mut batch.clone()),
            failure(errno, 3)
        );
        assert_eq!(
            (table.get(STEPPED), table.get(cid::BRIGHTNESS)),
            (Ok(2), Ok(128))
        );
    }
}

#[test]
fn a_refused_read_gives_the_count_as_index() {
    let table = table::load();
    for (id, errno) in [(UNUSED, EINVAL), (WRITE_ONLY, EACCES), (BUTTON, EACCES)] {
        let mut batch = amid_valid(Entry::scalar(id, 0));
        assert_eq!(table.get_ext(Which::Current, &mut batch), failure(errno, 3));
    }
}

#[test]
fn a_failing_callback_gives_its_own_index() {
    let table = table::load();
    for (value, errno) in [(REFUSED, EPERM), (BROKEN, EIO)] {
        table.set(STEPPED, 2).unwrap();
        let mut batch = amid_valid(Entry::scalar(PICKY, value));
        assert_eq!(table.set_ext(Which::Current, &mut batch), failure(errno, 1));
        let values = [STEPPED, PICKY, cid::BRIGHTNESS].map(|id| table.get(id).unwrap());
        assert_eq!(values, [30, 0, 128]);
        assert_eq!(table.set(PICKY, value), Err(errno));
    }
}

#[test]
fn a_short_buffer_is_told_the_size() {
    let table = table::load();
    let mut batch = [Entry::payload(CUBE, &[0u8; 47])];
    assert_eq!(
        table.get_ext(Which::Current, &mut batch),
        failure(ENOSPC, 1)
    );
    assert_eq!(batch[0].size, 48);
}

#[test]
fn which_selects_the_default_and_the_limits() {
    let table = table::load();
    table.set(STEPPED, 14).unwrap();
    table
        .set_array(Which::Current, INTEGERS, &[10, 20, 30])
        .unwrap();
    for (which, scalar, element) in [
        (Which::Default, 2, 50),
        (Which::Minimum, -10, -100),
        (Which::Maximum, 30, 100),
    ] {
        assert_eq!(table.get_in(which, STEPPED), Ok(scalar));
        assert_eq!(table.get_array(which, INTEGERS), Ok(vec![element; 3]));
        let mut batch = [Entry::scalar(STEPPED, 6)];
        assert_eq!(table.set_ext(which, &mut batch), failure(EINVAL, 1));
        assert_eq!(table.try_ext(which, &mut batch), failure(EINVAL, 1));
    }
    assert_eq!(table.get(STEPPED), Ok(14));
}

#[test]
fn which_can_confine_a_call_to_one_class() {
    let table = table::load();
    let camera = Which::Class(CTRL_CLASS_CAMERA);
    assert_eq!(table.set_in(camera, LENS, 4), Ok(4));
    let mut batch = [Entry::scalar(LENS, 5), Entry::scalar(STEPPED, 6)];
    assert_eq!(table.try_ext(camera, &mut batch), failure(EINVAL, 1));
    assert_eq!(table.set_ext(camera, &mut batch), failure(EINVAL, 2));
    assert_eq!(table.get_in(camera, LENS), Ok(4));
}

#[test]
fn an_empty_call_asks_whether_a_class_exists() {
    let table = table::load();
    for call in [Device::get_ext, Device::set_ext, Device::try_ext] {
        assert_eq!(call(&table, Which::Current, &mut []), Ok(()));
        assert_eq!(
            call(&table, Which::Class(CTRL_CLASS_CAMERA), &mut []),
            Ok(())
        );
        assert_eq!(
            call(&table, Which::Class(CTRL_CLASS_FLASH), &mut []),
            failure(EINVAL, 0)
        );
    }
}

#[test]
fn a_call_takes_1024_controls_and_no_more() {
    let table = table::load();
    let mut batch = vec![Entry::scalar(cid::BRIGHTNESS, 7); CID_MAX_CTRLS as usize];
    assert_eq!(table.set_ext(Which::Current, &mut batch), Ok(()));
    batch.push(Entry::scalar(cid::BRIGHTNESS, 8));
    for call in [Device::get_ext, Device::set_ext, Device::try_ext] {
        assert_eq!(
            call(&table, Which::Current, &mut batch).unwrap_err().errno,
            EINVAL
        );
    }
    assert_eq!(table.get(cid::BRIGHTNESS), Ok(7));
}

#[test]
fn a_bad_pointer_is_a_fault_at_every_level() {
    const UNMAPPED: usize = 16;
    let table = table::load();
    // SAFETY: Each pointer below is to a live local of the right size, or into the first page.
    let call = |command, header: *mut ExtControls| unsafe { table.call_raw(command, header) };

    for command in [VIDIOC_G_EXT_CTRLS, VIDIOC_S_EXT_CTRLS, VIDIOC_TRY_EXT_CTRLS] {
        let mut controls =
            amid_valid(Entry::scalar(INTEGERS, UNMAPPED as i64)).map(|mut e| e.as_raw());
        controls[1].size = 12;
        let mut header = Which::Current.header(&mut controls);
        assert_eq!(call(command, &mut header), Err(EFAULT));
        header.controls = UNMAPPED;
        assert_eq!(call(command, &mut header), Err(EFAULT));
        assert_eq!(call(command, ptr::null_mut()), Err(EFAULT));
    }
    for command in [
        VIDIOC_QUERYCTRL.number(),
        VIDIOC_QUERY_EXT_CTRL.number(),
        VIDIOC_QUERYMENU.number(),
        VIDIOC_G_CTRL.number(),
        VIDIOC_S_CTRL.number(),
    ] {
        assert_eq!(call(command, ptr::null_mut()), Err(EFAULT));
    }
    assert_eq!(table.get(STEPPED), Ok(2));
}
