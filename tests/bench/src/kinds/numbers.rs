// SPDX-License-Identifier: GPL-2.0

//! Calls on numbers outside clusters.

use twin::{
    protocol::{code, option, Op},
    Framework,
};
use v4l2_sys::*;

use crate::{
    tables::{self, private_id, private_ids, Node},
    timing::Clock,
    work::{alternate, numbers, repeat, toggle},
};

/// Lists every control, up to the call that finds no more.
pub fn enumerate(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::new(framework, &tables::standard(count as usize));
    let mut query = QueryExtCtrl::new_zeroed();
    clock.cost(|| {
        let mut listed = 0;
        query.id = CTRL_FLAG_NEXT_CTRL | CTRL_FLAG_NEXT_COMPOUND;
        while node.device.call(VIDIOC_QUERY_EXT_CTRL, &mut query).is_ok() {
            query.id |= CTRL_FLAG_NEXT_CTRL | CTRL_FLAG_NEXT_COMPOUND;
            listed += 1;
        }
        assert!(listed >= count);
    })
}

/// Every value changes, so every callback runs.
pub fn set_numbers(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::among_others(framework, tables::private(count));
    let batches = [10, 20].map(|value| numbers(&private_ids(count), value));
    clock.cost(alternate(&node.device, batches))
}

pub fn get_numbers(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::among_others(framework, tables::private(count));
    let entries = numbers(&private_ids(count), 0);
    clock.cost(repeat(&node.device, VIDIOC_G_EXT_CTRLS, entries))
}

/// As a sensor's blanking moves the limit of its exposure. Two controls take turns, and each gives
/// the others a range of its own, so that the ranges change on every call.
pub fn move_ranges(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::among_others(framework, tables::private(2 + count));
    let rules = [(0, 100), (1, 200)].map(|(mover, maximum)| {
        (2..2 + count as usize).map(move |moved| {
            Op::new(code::RANGE, moved, &[0, maximum, 1, 0]).during(option::SET, private_id(mover))
        })
    });
    let rules: Vec<_> = rules.into_iter().flatten().collect();
    node.twin.set_rules(&rules).unwrap();

    let mut movers = [0, 1].map(|mover| toggle(&node.device, private_id(mover)));
    for (mover, maximum) in movers.iter_mut().zip([100, 200]) {
        mover();
        let moved = node.device.query(private_id(2)).unwrap();
        assert_eq!(moved.maximum, maximum);
    }
    clock.cost(|| movers.iter_mut().for_each(|mover| mover())) / 2.0
}

/// Nobody reads the events, so each is merged into the last.
pub fn set_with_subscribers(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::among_others(framework, tables::private(1));
    let id = private_id(0);
    let files: Vec<_> = (0..count)
        .map(|_| Device::open_nonblocking(node.twin.node().unwrap()).unwrap())
        .collect();
    files.iter().for_each(|file| file.subscribe(id, 0).unwrap());
    let cost = clock.cost(toggle(&node.device, id));
    assert!(files.iter().all(|file| file.dequeue_event().is_ok()));
    cost
}
