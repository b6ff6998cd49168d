// SPDX-License-Identifier: GPL-2.0

//! How this framework's costs grow with the table and with the batch.

use std::cell::LazyCell;

use twin::{Framework, Table};
use v4l2_sys::*;

use crate::{
    run::Run,
    tables::{self, private_id, Node},
    timing::Clock,
    work::{get, query_ext, unchanged},
};

const LOOKUPS: [&str; 5] = [
    "G_CTRL by ID",
    "G_CTRL of a private alias",
    "NEXT from an unused ID",
    "NEXT_COMPOUND across integers",
    "NEXT across arrays",
];

/// Returns the dearest of each of [`LOOKUPS`], among ten places in a table of `size` controls.
fn lookup_costs(clock: Clock, size: u32) -> [f64; 5] {
    let last = size - 1;
    let mut integers = tables::private(last);
    integers.controls.push(tables::bytes(last, 1));
    let arrays = Table::of(
        (0..last)
            .map(|position| tables::bytes(position, 1))
            .chain([tables::integer(last)]),
    );
    let [integers, arrays] = [integers, arrays].map(|table| Node::new(Framework::Rust, &table));

    let dearest = |cost: &dyn Fn(u32) -> f64| {
        (0..10)
            .map(|tenth| cost(last * tenth / 10))
            .fold(0.0, f64::max)
    };
    let query = |node: &Node, id| clock.cost(query_ext(&node.device, id));
    [
        dearest(&|at| clock.cost(get(&integers.device, private_id(at)))),
        dearest(&|at| clock.cost(get(&integers.device, CID_PRIVATE_BASE + at))),
        dearest(&|at| query(&integers, (private_id(at) + 1) | CTRL_FLAG_NEXT_CTRL)),
        dearest(&|at| query(&integers, private_id(at) | CTRL_FLAG_NEXT_COMPOUND)),
        dearest(&|at| query(&arrays, private_id(at) | CTRL_FLAG_NEXT_CTRL)),
    ]
}

pub fn lookups(run: &mut Run<'_>) {
    let clock = run.clock;
    let costs = LazyCell::new(|| [10_000, 100].map(|size| lookup_costs(clock, size)));
    for (row, name) in LOOKUPS.into_iter().enumerate() {
        run.row(name, 1.25, |_| [costs[0][row], costs[1][row], f64::NAN]);
    }
}

/// Compares the cost of one control in a batch of 1,024 with that in a batch of 64.
pub fn batches(run: &mut Run<'_>) {
    let mut clustered = Table::default();
    for pair in tables::private(1024).controls.chunks(2) {
        clustered.push_cluster(pair);
    }
    let ids = tables::private_ids(1024);
    for (shape, table) in [
        ("no clusters", tables::private(1024)),
        ("clusters of two", clustered),
    ] {
        for (name, command) in [
            ("G_EXT_CTRLS", VIDIOC_G_EXT_CTRLS),
            ("S_EXT_CTRLS", VIDIOC_S_EXT_CTRLS),
        ] {
            run.row(&format!("{name}, {shape}"), f64::NAN, |clock| {
                let node = Node::new(Framework::Rust, &table);
                let each = |size: usize| {
                    clock.cost(unchanged(&node.device, command, &ids[..size])) / size as f64
                };
                [each(1024), each(64), f64::NAN]
            });
        }
    }
}
