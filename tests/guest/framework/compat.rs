// SPDX-License-Identifier: GPL-2.0

//! 32-bit callers.

use crate::{camera, table};
use guest_tests::run;

fn transcript(program: &str) -> String {
    let (table, _camera) = (table::load(), camera::open());
    run(program, &[&table.nodes[0], camera::NODE])
}

#[test]
fn a_32_bit_program_sees_what_a_64_bit_one_sees() {
    let (native, compat) = (transcript("compat-caller"), transcript("compat-caller-32"));
    let (mut native, mut compat) = (native.lines(), compat.lines());
    assert_eq!(
        (native.next(), compat.next()),
        (Some("64 bits"), Some("32 bits"))
    );

    let lines: Vec<_> = native.collect();
    for (native, compat) in lines.iter().zip(compat.clone()) {
        assert_eq!(*native, compat);
    }
    assert_eq!(compat.count(), lines.len());
    for outcome in [
        "Ok(",
        "ENOSPC",
        "EACCES",
        "ERANGE",
        "EventCtrl",
        "request: Ok(77)",
    ] {
        assert!(
            lines.iter().any(|line| line.contains(outcome)),
            "no {outcome}"
        );
    }
}
