// SPDX-License-Identifier: GPL-2.0

//! What the twins offer the benchmark.

use std::{fs, time::Duration};

use guest_tests::assert_sleeps;
use twin::{
    load_modules,
    protocol::{code, option, Control, Op},
    Framework, Table, Twin,
};
use v4l2_sys::*;

const FIRST_ID: u32 = CTRL_CLASS_USER | 0x1000;

fn integers(count: u32) -> Table {
    let control = |id| Control::private(id, "Number", CTRL_TYPE_INTEGER, [0, 255, 1, 0]);
    Table::of((FIRST_ID..FIRST_ID + count).map(|id| control(id).with(option::SET)))
}

fn slab_kibibytes() -> u64 {
    let meminfo = fs::read_to_string("/proc/meminfo").unwrap();
    let line = meminfo
        .lines()
        .find(|line| line.starts_with("Slab:"))
        .unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
fn ten_thousand_controls_are_built_and_timed() {
    let _modules = load_modules();
    for framework in [Framework::C, Framework::Rust] {
        let twin = Twin::build(framework, &integers(10_000)).unwrap();
        let device = Device::open(twin.node().unwrap()).unwrap();
        assert_eq!(device.set(FIRST_ID + 9_999, 300), Ok(255));
        assert_ne!(twin.build_time(), Duration::ZERO);
    }
}

#[test]
fn a_callback_can_sleep() {
    let _modules = load_modules();
    for framework in [Framework::C, Framework::Rust] {
        let twin = Twin::build(framework, &integers(1)).unwrap();
        twin.set_rules(&[Op::new(code::SLEEP, 0, &[50]).during(option::SET, FIRST_ID)])
            .unwrap();
        let device = Device::open(twin.node().unwrap()).unwrap();
        let mut value = 0;
        assert_sleeps(|| {
            value ^= 1;
            assert_eq!(device.set(FIRST_ID, value), Ok(value));
        });
    }
}

#[test]
fn copies_of_a_handler_take_memory() {
    let _modules = load_modules();
    let mut table = integers(100);
    (table.without_node, table.copies) = (true, 200);
    let _held = [Framework::C, Framework::Rust].map(|framework| {
        let before = slab_kibibytes();
        let twin = Twin::build(framework, &table).unwrap();
        assert!(slab_kibibytes() > before + 200, "{framework:?}");
        assert_eq!(twin.node(), Err(ENOENT));
        twin
    });
}
