// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_S_PRIORITY`.

use crate::table::{self, *};
use guest_tests::Values;
use v4l2_sys::*;

#[test]
fn a_higher_priority_blocks_writes_alone() {
    let table = table::load();
    let recorder = table.open();
    recorder.set_priority(PRIORITY_RECORD).unwrap();
    assert_eq!(recorder.set(STEPPED, 10), Ok(10));

    assert_eq!(table.set(STEPPED, 6), Err(EBUSY));
    assert_eq!(table.set_in(Which::Current, STEPPED, 6), Err(EBUSY));
    assert_eq!(
        table.try_ext(Which::Current, &mut [Entry::scalar(STEPPED, 6)]),
        Ok(())
    );
    assert_eq!(table.get(STEPPED), Ok(10));
    assert_eq!(table.get_in(Which::Current, STEPPED), Ok(10));

    drop(recorder);
    assert_eq!(table.set(STEPPED, 6), Ok(6));
}

#[test]
fn a_background_file_writes_only_when_alone() {
    let table = table::load();
    table.set_priority(PRIORITY_BACKGROUND).unwrap();
    assert_eq!(table.set(STEPPED, 6), Ok(6));
    let _interactive = table.open();
    assert_eq!(table.set(STEPPED, 10), Err(EBUSY));
}
