// SPDX-License-Identifier: GPL-2.0

//! No cost grows faster than the count of what a user holds.
//!
//! The emulator counts instructions here, so a busy host cannot move the figures.

use guest_tests::{hoards::*, node_of, nodes_of, Module};

/// Room for a logarithm, and for a table that doubles.
const MOST_GROWTH: f64 = 13.0;

/// A nanosecond is an instruction, and this clock stands while the thread does not run.
fn instructions() -> f64 {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: The call writes one `timespec`.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0);
    time.tv_sec as f64 * 1e9 + time.tv_nsec as f64
}

/// Returns the instructions of gathering, and those of letting go.
fn cost(hoard: &Hoard, node: &str, count: u32) -> [f64; 2] {
    let start = instructions();
    let held = (hoard.gather)(node, count);
    let gathered = instructions();
    drop(held);
    [gathered - start, instructions() - gathered]
}

#[test]
fn ten_times_as_many_cost_ten_times_as_much() {
    let _vctrls = Module::load("rust_vctrls", &[]);
    let node = node_of("rust_vctrls");
    let mut too_fast = Vec::new();
    println!("\n| what | usual count | at ten times: gathering | letting go |");
    for hoard in [
        FILES,
        SUBSCRIPTIONS,
        EVENTS,
        REQUESTS,
        REQUEST_ARRAYS,
        BUFFERS,
        ELEMENTS,
        BATCH,
    ] {
        let Hoard { name, usual, .. } = hoard;
        let [small, large] = [usual, 10 * usual].map(|count| cost(&hoard, &node, count));
        let [gathering, letting_go] = [0, 1].map(|part| large[part] / small[part]);
        println!("| {name} | {usual} | {gathering:.1} | {letting_go:.1} |");
        if gathering.max(letting_go) > MOST_GROWTH {
            too_fast.push(name);
        }
    }
    assert_eq!(too_fast, [""; 0]);
}

#[test]
fn closing_80000_subscriptions_costs_at_most_twice_what_it_does_with_vivid() {
    let _vivid = Module::load("vivid", &["n_devs=1", "node_types=0x1"]);
    let [ours, vivids] = ["rust_vcam", "vivid"].map(|driver| {
        let [_, closing] = cost(&SUBSCRIPTIONS, &nodes_of(driver)[0], 5000);
        closing
    });
    println!("closing: {ours:.0} instructions, and {vivids:.0} with vivid");
    assert!(ours <= 2.0 * vivids);
}
