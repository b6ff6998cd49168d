// SPDX-License-Identifier: GPL-2.0

//! Clusters, and callbacks that change other controls.

use super::Vctrls;
use v4l2_sys::*;

#[test]
fn blanking_moves_the_range_of_the_exposure() {
    let vctrls = Vctrls::load(&[]);
    vctrls.device.subscribe(vctrls.id("Exposure"), 0).unwrap();
    let change_blanking = |lines| {
        vctrls.set("Vertical Blanking", lines).unwrap();
        let events = vctrls.device.events().unwrap();
        assert_eq!(events.len(), 1);
        (
            events[0].ctrl.changes,
            events[0].ctrl.maximum,
            events[0].ctrl.value(),
        )
    };

    assert_eq!(change_blanking(524), (EVENT_CTRL_CH_RANGE, 1000, 100));
    assert_eq!(vctrls.set("Exposure", 2000), Ok(1000));
    assert_eq!(
        change_blanking(4),
        (EVENT_CTRL_CH_RANGE | EVENT_CTRL_CH_VALUE, 480, 480)
    );
    assert_eq!(vctrls.query("Exposure").maximum, 480);
    assert_eq!(vctrls.get("Exposure"), Ok(480));
    // The driver was told of both exposures, though only one came from the application.
    assert_eq!(vctrls.get("Set Counter"), Ok(2));
}

#[test]
fn new_dimensions_reset_the_array() {
    let vctrls = Vctrls::load(&[]);
    vctrls.write("Grid", &[1u8; 16]).unwrap();
    vctrls.device.subscribe(vctrls.id("Grid"), 0).unwrap();

    vctrls.set("Grid Size", 5).unwrap();
    assert_eq!(vctrls.query("Grid").dims, [5, 5, 0, 0]);
    assert_eq!(vctrls.read(Which::Current, "Grid"), Ok(vec![8u8; 25]));
    let changes = vctrls.device.events().unwrap()[0].ctrl.changes;
    assert_eq!(changes, EVENT_CTRL_CH_VALUE | EVENT_CTRL_CH_DIMENSIONS);
}

#[test]
fn a_cluster_is_tried_and_set_as_one() {
    let vctrls = Vctrls::load(&[]);
    let window = || {
        [("Window End", 10), ("Window Start", 30)]
            .map(|(name, value)| Entry::scalar(vctrls.id(name), value))
    };

    let mut tried = window();
    vctrls.device.try_ext(Which::Current, &mut tried).unwrap();
    assert_eq!(tried.map(|entry| entry.value()), [30, 30]);
    assert_eq!(
        (vctrls.get("Window End"), vctrls.get("Set Counter")),
        (Ok(100), Ok(0))
    );

    vctrls
        .device
        .set_ext(Which::Current, &mut window())
        .unwrap();
    assert_eq!(
        (vctrls.get("Window End"), vctrls.get("Set Counter")),
        (Ok(30), Ok(1))
    );
}

#[test]
fn a_writer_hears_of_the_member_that_the_driver_adjusted() {
    let vctrls = Vctrls::load(&[]);
    vctrls.set("Window End", 10).unwrap();
    for name in ["Window Start", "Window End"] {
        vctrls.device.subscribe(vctrls.id(name), 0).unwrap();
    }
    vctrls.set("Window Start", 60).unwrap();
    let events = vctrls.device.events().unwrap();
    let heard: Vec<_> = events
        .iter()
        .map(|event| (event.id, event.ctrl.value()))
        .collect();
    assert_eq!(heard, [(vctrls.id("Window End"), 60)]);
}

#[test]
fn an_automatic_mode_makes_its_partner_inactive() {
    let vctrls = Vctrls::load(&[]);
    let state = || vctrls.query("Hue").flags & (CTRL_FLAG_INACTIVE | CTRL_FLAG_VOLATILE);
    assert_eq!(state(), 0);
    vctrls.set("Hue, Automatic", 1).unwrap();
    assert_eq!(state(), CTRL_FLAG_INACTIVE);
}

#[test]
fn manual_mode_starts_from_the_automatic_value() {
    let vctrls = Vctrls::load(&[]);
    let state = || vctrls.query("Gain").flags & (CTRL_FLAG_INACTIVE | CTRL_FLAG_VOLATILE);
    assert_eq!(state(), CTRL_FLAG_INACTIVE | CTRL_FLAG_VOLATILE);
    vctrls.set("Gain", 5).unwrap();
    assert_eq!(vctrls.get("Gain"), Ok(99));

    vctrls.set("Gain, Automatic", 0).unwrap();
    assert_eq!((state(), vctrls.get("Gain")), (0, Ok(99)));
    vctrls.set("Gain", 5).unwrap();
    assert_eq!(vctrls.get("Gain"), Ok(5));
}

#[test]
fn a_replay_sets_each_cluster_once_and_presses_no_button() {
    let vctrls = Vctrls::load(&[]);
    vctrls.set("Replay All Values", 0).unwrap();
    // "Exposure", the window and "Execute on Write" count, and so would "Button".
    assert_eq!(vctrls.get("Set Counter"), Ok(3));
}
