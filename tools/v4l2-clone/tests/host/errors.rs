// SPDX-License-Identifier: GPL-2.0

//! The error messages in a paste become faults of the clone.

use crate::{assert_warns, parse};

const CAMERA: &str = "\
gain 0x00980913 (int) : min=0 max=9 step=1 default=0 value=0
exposure_time_absolute 0x009a0902 (int) : min=1 max=9 step=1 default=1 value=1 flags=inactive
";

fn faults(errors: &str) -> Vec<String> {
    let report = parse(format!("{CAMERA}{errors}")).report();
    let faults = report
        .lines()
        .filter_map(|line| line.strip_prefix("Fault: "));
    faults.map(str::to_owned).collect()
}

#[test]
fn each_kind_of_message() {
    for (errors, option) in [
        ("VIDIOC_S_CTRL: failed: Broken pipe\ngain: Broken pipe", "--fail-write gain=EPIPE"),
        ("$ v4l2-ctl -c gain=3\ngain: I/O error", "--fail-write gain=EIO"),
        (
            "$ v4l2-ctl --set-ctrl=exposure_time_absolute=3\n\
             VIDIOC_S_EXT_CTRLS: failed: Permission denied\nError setting controls: Permission denied",
            "--fail-write exposure_time_absolute=EACCES@inactive",
        ),
        ("$ v4l2-ctl -cgain=3\nVIDIOC_S_CTRL: failed: Device or resource busy", "--busy gain"),
        (
            "$ v4l2-ctl -C gain\nVIDIOC_G_EXT_CTRLS: failed: Connection timed out",
            "--fail-read gain=ETIMEDOUT",
        ),
        ("gain: Broken pipe\nVIDIOC_S_CTRL: failed: Broken pipe", "--fail-write gain=EPIPE"),
        ("gain: Broken pipe", "--fail-write gain=EPIPE"),
        (
            "[ERROR] Failed setting the control Exposure Time, Absolute to 5: Protocol error (71)",
            "--fail-write exposure_time_absolute=EPROTO@inactive",
        ),
        (
            "$ v4l2-ctl -c gain=1,exposure_time_absolute=3\nVIDIOC_S_EXT_CTRLS: failed: I/O error",
            "--fail-write exposure_time_absolute=EIO@inactive",
        ),
        ("Unable to start streaming: Broken pipe (32).", "--fail-ioctl VIDIOC_STREAMON=EPIPE"),
        ("ioctl(3, VIDIOC_S_PARM) = -1 ENOTTY", "--fail-ioctl VIDIOC_S_PARM=ENOTTY"),
        ("unable to query control 0x00980913: Protocol error (71).", "--fail-query gain=EPROTO"),
        (
            "[v4l2 @ 0x5f00] ioctl(VIDIOC_G_PARM): Inappropriate ioctl for device",
            "--fail-ioctl VIDIOC_G_PARM=ENOTTY",
        ),
        (
            "VIDIOC_STREAMON returned -1 (No space left on device)",
            "--fail-ioctl VIDIOC_STREAMON=ENOSPC",
        ),
    ] {
        assert_eq!(faults(errors), [option], "{errors}");
        assert_warns(&parse(format!("{CAMERA}{errors}")), &format!("is cloned, as by {option}"));
    }
}

#[test]
fn a_message_that_is_not_cloned_is_named() {
    for (errors, warning) in [
        (
            "VIDIOC_S_CTRL: failed: Broken pipe",
            "line 3: the error names no listed control",
        ),
        (
            "VIDIOC_S_FMT: failed: Device or resource busy",
            "--fail-ioctl VIDIOC_S_FMT=EBUSY does",
        ),
        (
            "$ v4l2-ctl -c gain=3\nThat works.\n\nBut my program says:\n\nVIDIOC_S_CTRL: I/O error",
            "line 8: the error names no listed control",
        ),
        (
            "VIDIOC_S_CTRL: failed: Unknown error 220",
            "line 3: \"VIDIOC_S_CTRL: failed: Unknown",
        ),
        ("VIDIOC_DQBUF: No such device", "--unplug-after FRAMES does"),
        (
            "$ v4l2-ctl -c gain=99\ngain: Numerical result out of range",
            "the clone rounds it",
        ),
        (
            "uvcvideo: Failed to query (SET_CUR) UVC control 4 on unit 1: -32",
            "line 3: the kernel's",
        ),
        (
            "$ v4l2-ctl -d0 -D\nCard type: A\n$ ffmpeg -i /dev/video1\n\
             ioctl(VIDIOC_G_INPUT): Inappropriate ioctl for device",
            "line 6: the error is about another node",
        ),
    ] {
        assert_eq!(faults(errors), [""; 0], "{errors}");
        assert_warns(&parse(format!("{CAMERA}{errors}")), warning);
    }
}
