// SPDX-License-Identifier: GPL-2.0

//! A sensor's listing, cloned as a sub-device.

use crate::support::{
    list,
    Driver,
    SENSOR, //
};
use guest_tests::{
    assert_compliant,
    cid::*,
    run, //
};
use v4l2_sys::*;

const CODES: &str = "\
ioctl: VIDIOC_SUBDEV_ENUM_MBUS_CODE (pad=0,stream=0)
\t0x300f: MEDIA_BUS_FMT_SRGGB10_1X10
\t0x3014: MEDIA_BUS_FMT_SRGGB8_1X8
";

const SIZES: &str = "\
ioctl: VIDIOC_SUBDEV_ENUM_FRAME_SIZE (pad=0,stream=0)
\tSize Range: 1920x1080 - 1920x1080
\tSize Range: 640x480 - 640x480
";

#[test]
fn a_sensor_has_its_controls_and_formats() {
    let driver = Driver::load();
    let command = "$ v4l2-ctl -d /dev/v4l-subdev0 --list-subdev-framesizes code=0x300f";
    let text = format!("{SENSOR}{CODES}{command}\n{SIZES}");
    let node = driver.clone_of(&text, &["--subdev"]);
    assert!(node.starts_with("/dev/v4l-subdev"), "{node}");
    assert_eq!(list(&node), SENSOR.split_once('\n').unwrap().1);
    let ask = |option| run("v4l2-ctl", &["-d", &node, option]);
    assert_eq!(ask("--list-subdev-mbus-codes=0"), CODES);
    assert_eq!(ask("--list-subdev-framesizes=code=0x300f"), SIZES);
    assert!(ask("--get-subdev-fmt=0").contains("1920/1080"));
    ask("--set-subdev-fmt=code=0x300f,width=700,height=500");
    assert!(ask("--get-subdev-fmt=0").contains("640/480"));
    assert_compliant(&["-u", &node]);

    let device = Device::open(&node).unwrap();
    assert_eq!(
        run("v4l2-clone", &["--list"]),
        format!("{node}\tRust Camera Clone\n")
    );
    run("v4l2-clone", &["--remove", &node]);
    assert_eq!(device.get(EXPOSURE), Err(ENODEV));
}

#[test]
fn a_sensor_has_the_faults_of_controls() {
    let driver = Driver::load();
    let options = [
        "--subdev",
        "--fail-write=vertical_blanking=EIO@2",
        "--follow=exposure=vertical_blanking",
    ];
    let device = Device::open(driver.clone_of(SENSOR, &options)).unwrap();
    device.subscribe(EXPOSURE, 0).unwrap();
    assert_eq!(
        [20, 30].map(|lines| device.set(VBLANK, lines)),
        [Ok(20), Err(EIO)]
    );
    assert_eq!(device.dequeue_event().unwrap().ctrl.maximum, 1096);
}
