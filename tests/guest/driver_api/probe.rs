// SPDX-License-Identifier: GPL-2.0

//! Firmware properties, and definitions that turn out invalid at probe.

use super::Rig;
use guest_tests::{cid, Board, KernelLog, Values};
use v4l2_sys::*;

#[test]
fn orientation_and_rotation_come_from_the_firmware() {
    for (orientation, name, rotation) in [(0, "Front", 0), (1, "Back", 180), (2, "External", 359)] {
        let rig = Rig::new(&[
            &format!("orientation={orientation}"),
            &format!("rotation={rotation}"),
        ]);
        let sensor = &rig.sensor;
        assert_eq!(sensor.get(cid::CAMERA_ORIENTATION), Ok(orientation as i32));
        assert_eq!(
            sensor
                .query_menu(cid::CAMERA_ORIENTATION, orientation)
                .unwrap()
                .name(),
            name
        );

        let control = sensor.query(cid::CAMERA_SENSOR_ROTATION).unwrap();
        assert_eq!((control.minimum, control.maximum), (rotation, rotation));
        assert_eq!(sensor.get(control.id), Ok(rotation));
        for id in [cid::CAMERA_ORIENTATION, control.id] {
            assert!(sensor.has_flags(id, CTRL_FLAG_READ_ONLY));
        }
    }
}

#[test]
fn an_absent_property_makes_no_control() {
    let rig = Rig::new(&["rotation=90"]);
    assert_eq!(rig.sensor.query(cid::CAMERA_ORIENTATION), Err(EINVAL));
    assert_eq!(rig.sensor.get(cid::CAMERA_SENSOR_ROTATION), Ok(90));
    drop(rig);
    assert_eq!(Rig::new(&[]).sensor.query(cid::CAMERA_CLASS), Err(EINVAL));
}

#[track_caller]
fn assert_probe_fails(property: &str, errno: Errno, message: &str) {
    let board = Board::new("test_sensor", &[property]);
    let mut log = KernelLog::from_now();
    assert_eq!(board.bind(), Err(errno));
    assert_eq!(board.nodes(), [""; 0]);
    let log = log.take();
    assert!(log.contains(message), "{log}");
}

#[test]
fn an_invalid_property_fails_the_probe() {
    assert_probe_fails("orientation=3", ERANGE, "Camera Orientation");
    assert_probe_fails("rotation=360", ERANGE, "Camera Sensor Rotation");
}

#[test]
fn an_invalid_definition_names_its_control() {
    let blanking = r#"control "Vertical Blanking" (0x009e0901): the minimum is above the maximum"#;
    assert_probe_fails("height=2000", ERANGE, blanking);
    let frequency = r#"control "Link Frequency" (0x009f0901): the menu has no items"#;
    assert_probe_fails("lanes=0", EINVAL, frequency);
}
