// SPDX-License-Identifier: GPL-2.0

//! How this framework's costs grow with the table and with the batch.

use twin::{Framework, Table};
use v4l2_sys::*;

use crate::{
    calls::{batch, get, query_ext},
    figure::Figure,
    tables::{self, private_id, Node},
    timing::Clock,
};

/// Returns the dearest of each kind of lookup, among ten places in a table of `size` controls.
fn lookup_costs(clock: Clock, size: u32) -> [(&'static str, f64); 5] {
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
        (
            "G_CTRL",
            dearest(&|at| clock.cost(get(&integers.device, private_id(at)))),
        ),
        (
            "G_CTRL of a private alias",
            dearest(&|at| clock.cost(get(&integers.device, CID_PRIVATE_BASE + at))),
        ),
        (
            "NEXT from an unused ID",
            dearest(&|at| query(&integers, (private_id(at) + 1) | CTRL_FLAG_NEXT_CTRL)),
        ),
        (
            "NEXT_COMPOUND across integers",
            dearest(&|at| query(&integers, private_id(at) | CTRL_FLAG_NEXT_COMPOUND)),
        ),
        (
            "NEXT across arrays",
            dearest(&|at| query(&arrays, private_id(at) | CTRL_FLAG_NEXT_CTRL)),
        ),
    ]
}

pub fn lookups(clock: Clock) -> Vec<Figure> {
    let [large, small] = [10_000, 100].map(|size| lookup_costs(clock, size));
    let rows = large.into_iter().zip(small);
    rows.map(|((name, large), (_, small))| Figure::new(name, [large, small], 1.25))
        .collect()
}

/// Compares the cost of one control in a batch of 1,024 with that in a batch of 64.
pub fn batches(clock: Clock) -> Vec<Figure> {
    let mut clustered = Table::default();
    for pair in tables::private(1024).controls.chunks(2) {
        clustered.push_cluster(pair);
    }
    let ids: Vec<_> = (0..1024).map(private_id).collect();
    let mut figures = Vec::new();
    for (shape, table) in [
        ("", tables::private(1024)),
        (", clusters of two", clustered),
    ] {
        let node = Node::new(Framework::Rust, &table);
        for (name, command) in [
            ("G_EXT_CTRLS", VIDIOC_G_EXT_CTRLS),
            ("S_EXT_CTRLS", VIDIOC_S_EXT_CTRLS),
        ] {
            let each =
                |size: usize| clock.cost(batch(&node.device, command, &ids[..size])) / size as f64;
            figures.push(Figure::new(
                &format!("{name}{shape}"),
                [1024, 64].map(each),
                f64::NAN,
            ));
        }
    }
    figures
}
