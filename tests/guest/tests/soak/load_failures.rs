// SPDX-License-Identifier: GPL-2.0

//! Every allocation of loading a module and of probing a device fails in turn.

use crate::{
    by_length,
    faults::{Fault, Injector},
};
use guest_tests::{all_nodes, Board, Image, Module, Unloaded};
use std::collections::BTreeMap;
use v4l2_sys::*;

/// Fails the points that `start` reaches in turn, and calls `stop` if it succeeds regardless.
fn fail_in_turn(name: &str, start: impl Fn() -> Result, stop: impl Fn() -> Result) {
    // Most points are the module loader's and sysfs's, and each takes a whole load.
    let stride = by_length(23, 1);
    let mut injector = Injector::new();
    let mut outcomes = BTreeMap::<Result, u32>::new();
    let nodes = all_nodes();
    for nth in (1..).step_by(stride) {
        let (result, fault) = injector.fail(nth, &start);
        match (fault, result) {
            (_, Ok(())) => stop().unwrap(),
            (Some(Fault::Copy), Err(EFAULT)) | (Some(Fault::Allocation), Err(ENOMEM)) => {}
            outcome => panic!("{name}: point {nth}: {outcome:?}"),
        }
        assert_eq!(all_nodes(), nodes, "{name}: point {nth}");
        if fault.is_none() {
            break;
        }
        *outcomes.entry(result).or_default() += 1;
    }
    println!("{name}, one point in {stride}: {outcomes:?}");
    assert!(outcomes.contains_key(&Err(ENOMEM)));
}

fn fail_loading(name: &str) {
    let image = Image::read(name);
    let start = || {
        let result = image.load();
        assert_eq!(Module::is_loaded(name), result.is_ok());
        result
    };
    fail_in_turn(name, start, || image.unload());
}

#[test]
fn in_loading_the_modules() {
    let _camera = Unloaded::new("rust_vcam");
    fail_loading("rust_vcam");
    fail_loading("rust_vctrls");
    let _framework = Unloaded::new("rust_v4l2_ctrls");
    fail_loading("rust_v4l2_ctrls");
}

#[test]
fn in_probing_a_sensor() {
    let board = Board::new("test_sensor", &["orientation=1", "rotation=180"]);
    board.unbind().unwrap();
    fail_in_turn("test_sensor", || board.bind(), || board.unbind());
}
