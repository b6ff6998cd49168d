// SPDX-License-Identifier: GPL-2.0

//! The tables that both frameworks build.

use std::sync::OnceLock;

use twin::{
    protocol::{option, Control, Standard},
    Framework, Table, Twin,
};
use v4l2_sys::*;

/// In the order of a figure's columns.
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

    /// Builds `table`, followed by the 20 controls of a small camera.
    pub fn among_others(framework: Framework, mut table: Table) -> Self {
        add_standard(&mut table, 20);
        Self::new(framework, &table)
    }
}

/// The standard controls that C knows.
pub fn standards() -> &'static [Standard] {
    static ALL: OnceLock<Vec<Standard>> = OnceLock::new();
    ALL.get_or_init(|| twin::standards(Framework::C).unwrap())
}

fn add_standard(table: &mut Table, count: usize) {
    let wanted = standards().iter().filter(|standard| {
        standard.type_ != CTRL_TYPE_CTRL_CLASS && !matches!(standard.id >> 16, 0x99 | 0x9b)
    });
    for standard in wanted.take(count) {
        let control = standard.control(table).with(option::SET);
        table.controls.push(control);
    }
}

/// The first `count` standard controls outside the codec and FM transmitter classes: those of a
/// camera. Each has a `set` callback.
pub fn standard(count: usize) -> Table {
    let mut table = Table::default();
    add_standard(&mut table, count);
    assert_eq!(table.controls.len(), count);
    table
}

/// The ID of an integer of [`private`]. The next ID is unused.
pub fn private_id(position: u32) -> u32 {
    FIRST_PRIVATE + 2 * position
}

/// The IDs of the first `count` integers of [`private`].
pub fn private_ids(count: u32) -> Vec<u32> {
    (0..count).map(private_id).collect()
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
