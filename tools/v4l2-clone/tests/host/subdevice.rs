// SPDX-License-Identifier: GPL-2.0

//! The listings of sub-devices.

use crate::{
    assert_warns,
    parse, //
};
use v4l2_clone::{
    fault::Fault,
    Camera, //
};

const SENSOR: &str = "\
$ v4l2-ctl -d /dev/v4l-subdev2 -l --get-subdev-fmt --list-subdev-mbus-codes
exposure 0x00980911 (int) : min=1 max=9 step=1 default=1 value=1
ioctl: VIDIOC_SUBDEV_G_FMT (pad=0)
\tWidth/Height      : 64/48
\tMediabus Code     : 0x3014 (MEDIA_BUS_FMT_SRGGB8_1X8)
ioctl: VIDIOC_SUBDEV_ENUM_MBUS_CODE (pad=0)
\t0x300f: MEDIA_BUS_FMT_SRGGB10_1X10
\t0x3014: MEDIA_BUS_FMT_SRGGB8_1X8
$ v4l2-ctl -d /dev/v4l-subdev2 --list-subdev-framesizes pad=0,code=0x300f
ioctl: VIDIOC_SUBDEV_ENUM_FRAME_SIZE (pad=0)
\tSize Range: 16x16 - 128x96
";

fn subdevice(text: &str) -> Camera {
    let mut camera = parse(text);
    camera.choose_node(true);
    camera
}

#[test]
fn codes_sizes_and_the_format_in_force() {
    let formats = "Width/Height: 64/48\nMediabus Code: 0x3014\n\
                   \t0x300f:\n\t\tSize Range: 16x16 - 128x96\n\
                   \t0x3014:\n\t\tSize Range: 64x48 - 64x48\n";
    for text in [
        SENSOR.to_owned(),
        SENSOR.replace('\n', "\n> ").replace('\t', " "),
    ] {
        let camera = subdevice(&text);
        assert_eq!(camera.report(), format!("{formats}{camera}"));
        assert_warns(&camera, "line 8: 0x3014: no size is listed");
    }
}

#[test]
fn what_the_node_cannot_have_is_named() {
    let mut video = parse(SENSOR);
    video.choose_node(false);
    assert_warns(
        &video,
        "line 7: the formats of a sub-device are cloned only with --subdev",
    );
    for (more, warning) in [
        (
            "[0]: 'GREY' (Grey)",
            "line 12: the formats of a video node are skipped",
        ),
        (
            "VIDIOC_G_PARM: Broken pipe",
            "a sub-device cannot have --fail-ioctl VIDIOC_G_PARM",
        ),
        (
            "ioctl: VIDIOC_SUBDEV_ENUM_MBUS_CODE (pad=1)\n0x7002",
            "line 13: a second pad is",
        ),
        ("Size Range: 0x0 - 4x4", "line 12: a side is 1 to"),
        (
            "Size Range: 8x8 - 8x8",
            "line 12: a range of sizes cannot stand",
        ),
    ] {
        let camera = subdevice(&format!("{SENSOR}{more}"));
        assert_warns(&camera, warning);
        assert_eq!(camera.report(), subdevice(SENSOR).report());
    }
    let busy = Fault::parse("busy", "exposure").unwrap();
    let refusal = busy.add_to(&mut subdevice(SENSOR)).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "a sub-device cannot have --busy exposure"
    );
}
