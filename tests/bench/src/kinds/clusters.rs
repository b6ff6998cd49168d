// SPDX-License-Identifier: GPL-2.0

//! Calls on clusters and on volatile controls.

use twin::{
    protocol::{code, option, Control, Op},
    Framework, Table,
};
use v4l2_sys::*;

use crate::{
    tables::{self, private_id, private_ids, Node},
    timing::Clock,
    work::{alternate, numbers, repeat, toggle},
};

/// What the volatile callbacks report.
const READING: i32 = 77;

fn cluster(framework: Framework, members: &[Control]) -> Node {
    let mut table = Table::default();
    table.push_cluster(members);
    Node::among_others(framework, table)
}

/// Makes the volatile callback of the cluster at `leader` report the control at `position`.
fn report(leader: u32, position: u32) -> twin::protocol::Rule {
    Op::new(code::REPORT, position as usize, &[READING.into()])
        .during(option::VOLATILE, private_id(leader))
}

/// An auto cluster in its automatic mode, whose callback reports every member.
fn auto_cluster(framework: Framework, size: u32) -> Node {
    let mut members = tables::private(size).controls;
    members[0] = Control::private(private_id(0), "Auto", CTRL_TYPE_BOOLEAN, [0, 1, 1, 1])
        .with(option::SET | option::VOLATILE | option::AUTO_VOLATILE);
    let node = cluster(framework, &members);
    let rules: Vec<_> = (1..size).map(|member| report(0, member)).collect();
    node.twin.set_rules(&rules).unwrap();
    assert_eq!(node.device.get(private_id(size - 1)), Ok(READING));
    node
}

fn get_all(clock: Clock, node: &Node, count: u32) -> f64 {
    let entries = numbers(&private_ids(count), 0);
    clock.cost(repeat(&node.device, VIDIOC_G_EXT_CTRLS, entries))
}

pub fn set_cluster(clock: Clock, framework: Framework, size: u32) -> f64 {
    let node = cluster(framework, &tables::private(size).controls);
    let batches = [10, 20].map(|value| numbers(&private_ids(size), value));
    clock.cost(alternate(&node.device, batches))
}

pub fn get_cluster(clock: Clock, framework: Framework, size: u32) -> f64 {
    let node = cluster(framework, &tables::private(size).controls);
    get_all(clock, &node, size)
}

pub fn get_auto_cluster(clock: Clock, framework: Framework, size: u32) -> f64 {
    get_all(clock, &auto_cluster(framework, size), size)
}

/// The mean of switching on and switching off.
pub fn switch_auto(clock: Clock, framework: Framework, size: u32) -> f64 {
    let node = auto_cluster(framework, size);
    clock.cost(toggle(&node.device, private_id(0)))
}

/// Each has a callback of its own.
pub fn get_volatile(clock: Clock, framework: Framework, count: u32) -> f64 {
    let volatile = |position| {
        tables::integer(position)
            .flagged(CTRL_FLAG_VOLATILE | CTRL_FLAG_READ_ONLY)
            .with(option::VOLATILE)
    };
    let node = Node::among_others(framework, Table::of((0..count).map(volatile)));
    let rules: Vec<_> = (0..count).map(|it| report(it, it)).collect();
    node.twin.set_rules(&rules).unwrap();
    assert_eq!(node.device.get(private_id(count - 1)), Ok(READING));
    get_all(clock, &node, count)
}
