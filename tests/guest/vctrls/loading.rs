// SPDX-License-Identifier: GPL-2.0

//! The module's parameters.

use super::Vctrls;
use guest_tests::{assert_compliant, try_run, KernelLog, Module};
use v4l2_sys::*;

#[test]
fn the_default_load_is_compliant() {
    let vctrls = Vctrls::load(&[]);
    assert_compliant(&["-d", vctrls.path(), "-s", "5"]);
}

#[test]
fn a_handler_per_file_is_compliant() {
    let vctrls = Vctrls::load(&["per_file=1"]);
    assert_compliant(&["-d", vctrls.path()]);
}

#[test]
fn misbehaving_controls_fail_compliance() {
    let vctrls = Vctrls::load(&["misbehave=1"]);
    let report = try_run("v4l2-compliance", &["-d", vctrls.path()]);
    assert!(report.stdout.contains("DISABLED flag set"), "{report:?}");
}

#[test]
fn menus_follow_what_probe_finds() {
    for (lanes, slowest, last) in [(1, 600_000_000, "Lane 0"), (4, 150_000_000, "Lane 3")] {
        let vctrls = Vctrls::load(&[&format!("lanes={lanes}")]);
        let item = |name, index| vctrls.device.query_menu(vctrls.id(name), index);
        assert_eq!(item("Link Frequency", 0).unwrap().value(), slowest);
        assert_eq!(item("Monitored Lane", lanes - 1).unwrap().name(), last);
        assert_eq!(item("Monitored Lane", lanes), Err(EINVAL));
    }
}

#[test]
fn an_impossible_number_of_lanes_is_refused() {
    for lanes in [0, 5] {
        let mut log = KernelLog::from_now();
        assert!(!try_run("modprobe", &["rust_vctrls", &format!("lanes={lanes}")]).success);
        assert!(log
            .take()
            .contains(&format!("lanes is {lanes}, but must be 1 to 4")));
        assert!(!Module::is_loaded("rust_vctrls"));
    }
}

#[test]
fn each_file_has_its_own_control() {
    let vctrls = Vctrls::load(&["per_file=1"]);
    let (other, own) = (vctrls.device.open(), vctrls.id("Private to This File"));
    other.subscribe(own, 0).unwrap();

    assert_eq!(vctrls.device.set(own, 9), Ok(9));
    assert_eq!(other.get(own), Ok(0));
    assert_eq!(other.events().unwrap(), []);
    assert_eq!(vctrls.device.get(own), Ok(9));
}

#[test]
fn files_share_the_included_controls() {
    let vctrls = Vctrls::load(&["per_file=1"]);
    let (other, shared) = (vctrls.device.open(), vctrls.id("Execute on Write"));
    other.subscribe(shared, 0).unwrap();

    assert_eq!(vctrls.device.set(shared, 9), Ok(9));
    assert_eq!(other.get(shared), Ok(9));
    assert_eq!(other.events().unwrap()[0].ctrl.value(), 9);
    assert_eq!(vctrls.get("Set Counter"), Ok(1));
}

#[test]
fn the_filter_hides_two_classes_and_nothing_else() {
    let ids = |parameters: &[&str]| -> Vec<u32> {
        let controls = Vctrls::load(parameters).device.controls().unwrap();
        let shared = controls
            .iter()
            .filter(|control| control.name() != "Private to This File");
        shared.map(|control| control.id).collect()
    };
    let (hidden, shown): (Vec<u32>, Vec<u32>) = ids(&[]).iter().partition(|&id| {
        matches!(
            id & !0xffff,
            CTRL_CLASS_CODEC_STATELESS | CTRL_CLASS_COLORIMETRY
        )
    });
    assert_eq!(hidden.len(), 33);
    assert_eq!(ids(&["per_file=1"]), shown);
}
