// SPDX-License-Identifier: GPL-2.0

//! Seeded sequences of calls on generated tables.

use fastrand::Rng;
use guest_tests::{run, KernelLog};
use twin::{differential::generate_table, load_modules, standards, Framework, NodeKind, Twin};
use v4l2_sys::Device;

#[test]
fn a_64_bit_program_sees_no_difference() {
    print!(
        "{}",
        run("twin-diff", &["--seed", "1", "--calls", "120000"])
    );
}

#[test]
fn a_32_bit_program_sees_no_difference() {
    print!(
        "{}",
        run("twin-diff-32", &["--seed", "1001", "--calls", "100000"])
    );
}

#[test]
fn log_status_prints_the_same_lines() {
    let _modules = load_modules();
    let standards = standards(Framework::C).unwrap();
    let mut compared = 0;
    for seed in 0..20 {
        let mut table = generate_table(&mut Rng::with_seed(seed), &standards);
        if seed % 4 == 3 {
            table.node = NodeKind::Subdevice;
        }
        let [c, rust] = [Framework::C, Framework::Rust].map(|framework| {
            let twin = Twin::build(framework, &table).unwrap();
            let mut log = KernelLog::from_now();
            Device::open(twin.node().unwrap())
                .unwrap()
                .log_status()
                .unwrap();
            let after_name = |line: &str| Some(line.split_once(twin.name())?.1.to_owned());
            log.take()
                .lines()
                .filter_map(after_name)
                .collect::<Vec<_>>()
        });
        assert_eq!(c, rust, "seed {seed}");
        compared += c.len();
    }
    assert!(compared > 300, "only {compared} lines");
}
