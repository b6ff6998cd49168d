// SPDX-License-Identifier: GPL-2.0

//! Every allocation of loading a module, of probing a device and of starting a clone fails in turn.

use crate::{
    by_length,
    faults::{self, Fault, Injector},
};
use guest_tests::{all_nodes, Board, Image, Module, Unloaded};
use std::{collections::BTreeMap, fs, path::Path};
use v4l2_sys::*;

/// Fails the points that `start` reaches in turn, and calls `stop` if it succeeds regardless.
pub(crate) fn fail_in_turn(name: &str, start: impl Fn() -> Result, stop: impl Fn() -> Result) {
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
    // A module that stayed after a failure would make the next load give `EEXIST`.
    fail_in_turn(name, || image.load(), || image.unload());
}

/// `rust_vclone` is missing because of a fault of the kernel; see `Documentation/robustness.md`.
#[test]
fn in_loading_the_modules() {
    // The module loader answers a failure here with a `WARN`.
    let _spared = faults::spare("jump_label_module_notify");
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

#[test]
fn in_probing_hardware() {
    let board = Board::hardware("platform", &[]);
    board.unbind().unwrap();
    fail_in_turn("test_hardware", || board.bind(), || board.unbind());
}

#[test]
fn in_making_a_clone_live() {
    let _module = Module::load("rust_vclone", &[]);
    let clone = Path::new("/sys/kernel/config/rust_vclone/attic");
    let control = clone.join("gain");
    fs::create_dir_all(&control).unwrap();
    for (attribute, value) in [
        ("gain/id", "0x00980913"),
        ("gain/name", "Gain"),
        ("gain/maximum", "9"),
        ("gain/write_error", "5"),
        ("gain/query_error", "5"),
        ("gain/busy", "1"),
        ("gain/follows", "interval"),
        ("ioctl_error", "21 25"),
        ("format", "0x56595559 0"),
        ("size", "64 48"),
        ("interval", "1 30"),
    ] {
        fs::write(clone.join(attribute), value).unwrap();
    }
    let set_live = |value| Ok(fs::write(clone.join("live"), value)?);
    fail_in_turn("a clone", || set_live("1"), || set_live("0"));
    for (attribute, value) in [
        ("gain/query_error", "0"),
        ("gain/busy", "0"),
        ("gain/follows", "\n"),
        ("ioctl_error", "21 0"),
        ("subdevice", "1"),
    ] {
        fs::write(clone.join(attribute), value).unwrap();
    }
    let _spared = faults::spare_making_a_node();
    fail_in_turn("a sub-device", || set_live("1"), || set_live("0"));
    fs::remove_dir(&control).and(fs::remove_dir(clone)).unwrap();
}
