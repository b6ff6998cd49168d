// SPDX-License-Identifier: GPL-2.0

//! A handler that includes another's controls.

use super::{ids::*, Rig};
use guest_tests::{cid, Values};
use v4l2_sys::*;

fn names(device: &Device) -> Vec<String> {
    device
        .controls()
        .unwrap()
        .iter()
        .map(QueryExtCtrl::name)
        .collect()
}

#[test]
fn the_filter_and_privacy_decide_what_is_included() {
    let rig = Rig::new(&[]);
    let expected = [
        "User Controls",
        "Exposure",
        "Target",
        "Grid",
        "Label of the Bridge",
        "Frames",
        "Add",
        "Total",
        "Inside",
        "Outside",
        "Image Processing Controls",
        "Link Frequency",
    ];
    assert_eq!(names(&rig.bridge), expected);
    assert_eq!(names(&rig.session), ["User Controls", "Target", "Quality"]);
    for id in [cid::VBLANK, SECRET] {
        assert_eq!(rig.bridge.set(id, 5), Err(EINVAL));
        assert_eq!(rig.sensor.set(id, 5), Ok(5));
    }
}

#[test]
fn an_included_control_is_the_same_control() {
    let mut rig = Rig::new(&[]);
    rig.sensor.subscribe(TARGET, 0).unwrap();
    rig.bridge.subscribe(cid::EXPOSURE, 0).unwrap();

    let mut batch = [Entry::scalar(LABEL, 1), Entry::scalar(TARGET, 33)];
    rig.bridge.set_ext(Which::Current, &mut batch).unwrap();
    assert_eq!(rig.journal(), ["target = 33", "notified of 33"]);
    assert_eq!(rig.sensor.changes(), [(TARGET, EVENT_CTRL_CH_VALUE, 33)]);
    assert_eq!(rig.sensor.get_text(LABEL).unwrap(), "");

    rig.sensor.set(cid::VBLANK, 20).unwrap();
    assert_eq!(
        rig.bridge.changes(),
        [(cid::EXPOSURE, EVENT_CTRL_CH_RANGE, 100)]
    );
    assert_eq!(
        rig.bridge.query_ext(cid::EXPOSURE),
        rig.sensor.query_ext(cid::EXPOSURE)
    );
}
