// SPDX-License-Identifier: GPL-2.0

//! Calls whose cost is mostly outside the framework: a large array, events, and a request.

use crate::{
    kinds::{get_array, request_cycle, set_array, set_with_subscribers},
    run::Run,
    tables::{self, Node},
    work::numbers,
};

const ARRAY_SIZE: u32 = 64 << 10;

pub fn measure(run: &mut Run<'_>) {
    run.compare("setting a 64 KiB array", 1.0, |clock, framework| {
        set_array(clock, framework, ARRAY_SIZE)
    });
    run.compare("getting a 64 KiB array", 1.0, |clock, framework| {
        get_array(clock, framework, ARRAY_SIZE)
    });
    run.compare("S_CTRL with 16 subscribers", 1.0, |clock, framework| {
        set_with_subscribers(clock, framework, 16)
    });
    run.compare("a request among 100 controls", 1.0, |clock, framework| {
        let table = tables::standard(100);
        let ids = [table.controls[0].id];
        let batches = [0, 1].map(|value| numbers(&ids, value));
        request_cycle(clock, &Node::new(framework, &table), batches, &ids)
    });
}
