// SPDX-License-Identifier: GPL-2.0

//! What a request applies, and what it gives back.

use super::{ids::*, Rig};
use guest_tests::Values;
use v4l2_sys::*;

#[test]
fn values_wait_for_their_buffer() {
    let rig = Rig::new();
    rig.device.subscribe(LEVEL, 0).unwrap();
    let request = rig.prepare(0, 40);
    request.queue().unwrap();
    assert_eq!(
        (rig.device.get(LEVEL), rig.device.get(ECHO)),
        (Ok(0), Ok(0))
    );
    assert_eq!(rig.device.changes(), []);

    rig.device.stream_on().unwrap();
    assert_eq!(rig.next_level(), 40);
    assert_eq!(rig.device.get(LEVEL), Ok(40));
    assert_eq!(rig.device.changes(), [(LEVEL, EVENT_CTRL_CH_VALUE, 40)]);
}

#[test]
fn values_are_checked_when_set_and_the_last_one_counts() {
    let rig = Rig::new();
    let request = rig.prepare(0, 1);
    assert_eq!(rig.device.set_in(request.values(), LEVEL, 999), Ok(255));
    assert_eq!(rig.device.set_in(request.values(), ECHO, 1), Err(EACCES));
    rig.device
        .try_ext(request.values(), &mut [Entry::scalar(LEVEL, 3)])
        .unwrap();
    assert_eq!(rig.run([&request]), [255]);
}

#[test]
fn a_completed_request_keeps_the_values_that_were_in_force() {
    let rig = Rig::new();
    rig.device.set64(WIDE, -UNIT).unwrap();
    let without_values = rig.media.request().unwrap();
    rig.device.queue_in(1, &without_values).unwrap();
    let requests = [&rig.prepare(0, 10), &without_values, &rig.prepare(2, 30)];
    assert_eq!(rig.run(requests), [10, 10, 30]);

    rig.device.set(LEVEL, 99).unwrap();
    rig.device.set64(WIDE, 1).unwrap();
    for (request, level) in requests.iter().zip([10, 10, 30]) {
        let mut batch = [LEVEL, ECHO, WIDE].map(|id| Entry::scalar(id, 0));
        rig.device.get_ext(request.values(), &mut batch).unwrap();
        assert_eq!(batch.map(|entry| entry.value64), [level, 2 * level, -UNIT]);
    }
}

#[test]
fn a_dynamic_array_has_its_own_length_in_each_request() {
    let rig = Rig::new();
    let arrays = [vec![1u32, 2, 3], vec![4; MOST as usize], vec![5]];
    let requests = [0, 1, 2].map(|buffer| rig.prepare(buffer, 0));
    for (request, array) in requests.iter().zip(&arrays) {
        rig.device
            .set_array(request.values(), DYNAMIC, array)
            .unwrap();
    }
    let too_long = [0u32; MOST as usize + 1];
    assert_eq!(
        rig.device
            .set_array(requests[0].values(), DYNAMIC, &too_long),
        Err(ENOSPC)
    );
    assert_eq!(rig.device.query_ext(DYNAMIC).unwrap().elems, 1);

    rig.run(requests.each_ref());
    for (request, array) in requests.iter().zip(&arrays) {
        assert_eq!(
            &rig.device
                .get_array::<u32>(request.values(), DYNAMIC)
                .unwrap(),
            array
        );
    }
    assert_eq!(
        rig.device.get_array(Which::Current, DYNAMIC),
        Ok(vec![5u32])
    );

    let mut short = [Entry::payload(DYNAMIC, &[0u32; 2])];
    let error = rig
        .device
        .get_ext(requests[0].values(), &mut short)
        .unwrap_err();
    assert_eq!((error.errno, short[0].size), (ENOSPC, 12));
}

#[test]
fn a_value_is_fitted_to_a_range_that_changed_meanwhile() {
    let rig = Rig::new();
    rig.device.set(SCALE, 5).unwrap();
    let request = rig.prepare(0, 0);
    let mut batch = [Entry::scalar(SCALED, 5 * UNIT)];
    rig.device.set_ext(request.values(), &mut batch).unwrap();
    rig.device.set(SCALE, 2).unwrap();
    rig.run([&request]);
    assert_eq!(rig.device.get64(SCALED), Ok(2 * UNIT));
}
