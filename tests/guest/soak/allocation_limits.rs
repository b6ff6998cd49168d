// SPDX-License-Identifier: GPL-2.0

//! How much a caller can make the kernel allocate.

use crate::{faults::Injector, ids::*, test_camera};
use guest_tests::{cid, Values};
use v4l2_sys::*;

/// What the payloads of one write may exceed the table's total capacity by.
const SLACK: usize = 256 << 10;

/// The handful that a call's own bookkeeping may take, kmemleak's and vmalloc's share included.
const FEW: u32 = 32;

/// An extended call on `count` copies of the largest array, which share one buffer.
fn copies(
    device: &Device,
    command: u32,
    which: Which,
    count: usize,
) -> impl FnMut() -> Result + '_ {
    let mut entry = Entry::payload(LARGEST, &vec![1u8; LARGEST_SIZE as usize][..]);
    let mut controls = vec![ExtControl::default(); count];
    move || {
        controls.fill(entry.as_raw());
        let mut header = which.header(&mut controls);
        // SAFETY: The header points to `controls`, and those to the payload of `entry`.
        unsafe { device.call_raw(command, &mut header) }
    }
}

#[test]
fn queries_and_small_scalar_calls_allocate_nothing() {
    let camera = Device::open("/dev/video0").unwrap();
    let watcher = Device::open("/dev/video0").unwrap();
    watcher.subscribe(cid::BRIGHTNESS, 0).unwrap();
    let injector = Injector::new();
    assert_ne!(
        injector.allocations(|| drop(Device::open("/dev/video0"))),
        0
    );

    let queries = || {
        for id in [
            cid::BRIGHTNESS,
            CTRL_FLAG_NEXT_CTRL,
            CID_BASE | 0xff | CTRL_FLAG_NEXT_CTRL,
        ] {
            camera.query(id).unwrap();
            camera.query_ext(id).unwrap();
        }
        camera.query_menu(cid::TEST_PATTERN, 1).unwrap();
    };
    assert_eq!(injector.allocations(queries), 0);

    let ids = [cid::BRIGHTNESS, cid::CONTRAST, cid::AUTOGAIN, cid::GAIN];
    let mut level = 0;
    let scalars = || {
        level ^= 1;
        for id in ids {
            camera.set(id, level).unwrap();
            camera.get(id).unwrap();
        }
        let mut batch: Vec<_> = ids
            .repeat(4)
            .iter()
            .map(|&id| Entry::scalar(id, level ^ 1))
            .collect();
        camera.try_ext(Which::Current, &mut batch).unwrap();
        camera.set_ext(Which::Current, &mut batch).unwrap();
        camera.get_ext(Which::Current, &mut batch).unwrap();
        camera.get_ext(Which::Default, &mut batch).unwrap();
    };
    assert_eq!(injector.allocations(scalars), 0);

    for id in ids {
        camera
            .set(id, camera.get_in(Which::Default, id).unwrap())
            .unwrap();
    }
}

#[test]
fn reading_1024_copies_takes_no_1024_buffers() {
    let board = test_camera();
    let (device, injector) = (board.open(), Injector::new());
    for which in [
        Which::Current,
        Which::Default,
        Which::Minimum,
        Which::Maximum,
    ] {
        let mut read = copies(&device, VIDIOC_G_EXT_CTRLS, which, 1024);
        let allocations = injector.allocations(|| read().unwrap());
        println!("reading {which:?}: {allocations} allocations");
        assert!(allocations < FEW);
    }
}

#[test]
fn writing_1024_copies_is_refused_at_once() {
    let board = test_camera();
    let (device, injector) = (board.open(), Injector::new());
    let request = board.media().request().unwrap();
    device.set_in(request.values(), LEVEL, 1).unwrap();
    for which in [Which::Current, request.values()] {
        for command in [VIDIOC_S_EXT_CTRLS, VIDIOC_TRY_EXT_CTRLS] {
            let mut write = copies(&device, command, which, 1024);
            let allocations = injector.allocations(|| assert_eq!(write(), Err(E2BIG)));
            println!("writing {which:?}: {allocations} allocations");
            assert!(allocations < FEW);
        }
    }
    let stored: Vec<u8> = device.get_array(Which::Current, LARGEST).unwrap();
    assert!(stored.iter().all(|&byte| byte == 0));
}

#[test]
fn the_limit_is_the_capacity_of_the_table_and_some_slack() {
    let board = test_camera();
    let device = board.open();
    let controls = device.controls().unwrap();
    let payloads = controls.iter().filter(|control| control.has_payload());
    let limit = payloads.map(QueryExtCtrl::capacity).sum::<usize>() + SLACK;
    let most = limit / LARGEST_SIZE as usize;

    assert_eq!(
        copies(&device, VIDIOC_S_EXT_CTRLS, Which::Current, most)(),
        Ok(())
    );
    assert_eq!(
        copies(&device, VIDIOC_S_EXT_CTRLS, Which::Current, most + 1)(),
        Err(E2BIG)
    );
}

#[test]
fn a_size_that_is_only_claimed_is_not_allocated() {
    let board = test_camera();
    let device = board.open();
    for (id, expected) in [(LARGEST, Ok(())), (TEXT, Ok(())), (DYNAMIC, Err(ENOSPC))] {
        let mut entry = Entry::room_for(&device.query_ext(id).unwrap());
        let mut controls = [ExtControl {
            size: u32::MAX,
            ..entry.as_raw()
        }];
        let mut header = Which::Current.header(&mut controls);
        // SAFETY: The kernel writes no more than the control holds, for which `entry` has room.
        let result = unsafe { device.call_raw(VIDIOC_S_EXT_CTRLS, &mut header) };
        assert_eq!(result, expected, "{id:#x}");
    }
}
