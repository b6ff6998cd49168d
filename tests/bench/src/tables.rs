// SPDX-License-Identifier: GPL-2.0

//! The tables that both frameworks build, and what building them costs.

use std::fs;

use twin::{
    protocol::{option, Control},
    Framework, Table, Twin,
};
use v4l2_sys::*;

use crate::{figure::Figure, timing::Clock};

/// In the order of a [`Figure`]'s columns.
pub const FRAMEWORKS: [Framework; 2] = [Framework::Rust, Framework::C];

const FIRST_PRIVATE: u32 = 0x0098_1000;

/// A table with an open node.
pub struct Node {
    pub device: Device,
    pub twin: Twin,
}

impl Node {
    pub fn new(framework: Framework, table: &Table) -> Self {
        let twin = Twin::build(framework, table).unwrap();
        Self {
            device: Device::open(twin.node().unwrap()).unwrap(),
            twin,
        }
    }
}

/// The first 100 standard controls outside the codec and FM transmitter classes: those of a camera.
/// Each has a `set` callback.
pub fn standard() -> Table {
    let mut table = Table::default();
    let standards = twin::standards(Framework::C).unwrap().into_iter();
    let wanted = standards.filter(|standard| {
        standard.type_ != CTRL_TYPE_CTRL_CLASS && !matches!(standard.id >> 16, 0x99 | 0x9b)
    });
    for standard in wanted.take(100) {
        let control = standard.control(&mut table).with(option::SET);
        table.controls.push(control);
    }
    assert_eq!(table.controls.len(), 100);
    table
}

/// The ID of an integer of [`private`]. The next ID is unused.
pub fn private_id(position: u32) -> u32 {
    FIRST_PRIVATE + 2 * position
}

pub fn integer(position: u32) -> Control {
    Control::private(
        private_id(position),
        "Level",
        CTRL_TYPE_INTEGER,
        [0, 255, 1, 0],
    )
    .with(option::SET)
}

pub fn bytes(position: u32, length: u32) -> Control {
    Control::private(private_id(position), "Bytes", CTRL_TYPE_U8, [0, 255, 1, 0])
        .array(&[length])
        .with(option::SET)
}

/// `count` private integers.
pub fn private(count: u32) -> Table {
    Table::of((0..count).map(integer))
}

fn free_bytes() -> f64 {
    let report = fs::read_to_string("/proc/meminfo").unwrap();
    let line = report
        .lines()
        .find_map(|line| line.strip_prefix("MemFree:"))
        .unwrap();
    1024.0 * line.trim_end_matches("kB").trim().parse::<f64>().unwrap()
}

/// Counts whole pages, so the allocator's rounding is included. Both sets of handlers are held to
/// the end, so that neither is given memory that the other freed.
fn memory() -> Figure {
    let mut table = standard();
    (table.without_node, table.copies) = (true, 2999);
    let held = FRAMEWORKS.map(|framework| {
        let before = free_bytes();
        let twin = Twin::build(framework, &table).unwrap();
        ((before - free_bytes()) / f64::from(table.copies + 1), twin)
    });
    Figure::new(
        "bytes for 100 standard controls",
        held.each_ref().map(|(bytes, _)| *bytes),
        0.5,
    )
}

fn building() -> Figure {
    let mut table = private(10_000);
    table.without_node = true;
    fastrand::Rng::with_seed(1).shuffle(&mut table.controls);
    let time = |framework| {
        Twin::build(framework, &table)
            .unwrap()
            .build_time()
            .as_nanos() as f64
    };
    Figure::new("building 10,000 controls", FRAMEWORKS.map(time), 0.1)
}

pub fn measure(clock: Clock) -> Vec<Figure> {
    let memory = (clock == Clock::Instructions).then(memory);
    memory.into_iter().chain([building()]).collect()
}
