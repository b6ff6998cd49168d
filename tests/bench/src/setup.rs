// SPDX-License-Identifier: GPL-2.0

//! What a handler costs in memory, and to build.

use std::fs;

use twin::{Framework, Table, Twin};

use crate::{
    run::Run,
    tables::{self, FRAMEWORKS},
    timing::Clock,
};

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
fn memory() -> [f64; 3] {
    let mut table = tables::standard(100);
    (table.without_node, table.copies) = (true, 2999);
    let [(ours, _our_handlers), (c, _c_handlers)] = FRAMEWORKS.map(|framework| {
        let before = free_bytes();
        let twin = Twin::build(framework, &table).unwrap();
        ((before - free_bytes()) / f64::from(table.copies + 1), twin)
    });
    [ours, c, f64::NAN]
}

fn building(framework: Framework, table: &Table) -> f64 {
    let twin = Twin::build(framework, table).unwrap();
    twin.build_time().as_nanos() as f64
}

pub fn measure(run: &mut Run<'_>) {
    if run.clock == Clock::Instructions {
        run.row("bytes for 100 standard controls", 0.5, |_| memory());
    }
    let mut table = tables::private(10_000);
    table.without_node = true;
    // C appends to a sorted list, so this is its good case.
    run.compare("building 10,000 controls, ascending", f64::NAN, |_, it| {
        building(it, &table)
    });
    fastrand::Rng::with_seed(1).shuffle(&mut table.controls);
    run.compare("building 10,000 controls, shuffled", 0.1, |_, it| {
        building(it, &table)
    });
}
