// SPDX-License-Identifier: GPL-2.0

//! v4l2-compliance on the sensor and its board. This runs on Debian's kernel too.

use guest_tests::{assert_compliant, run, try_run, CameraBoard};
use v4l2_sys::Media;

/// The tool also says "OK" of what a driver does not support, and then adds that in brackets.
#[track_caller]
fn assert_tested_the_sensor(report: &str) {
    for test in [
        "Try VIDIOC_SUBDEV_ENUM_MBUS_CODE/FRAME_SIZE/FRAME_INTERVAL",
        "Try VIDIOC_SUBDEV_G/S_FMT",
        "Active VIDIOC_SUBDEV_G/S_SELECTION/CROP",
        "VIDIOC_QUERY_EXT_CTRL/QUERYMENU",
        "VIDIOC_G/S/TRY_EXT_CTRLS",
        "VIDIOC_(UN)SUBSCRIBE_EVENT/DQEVENT",
        "VIDIOC_LOG_STATUS",
    ] {
        let ran = report.contains(&format!("test {test}: OK\n"));
        assert!(ran, "{test} did not run:\n{report}");
    }
}

#[test]
fn the_sensor_passes() {
    let _board = CameraBoard::new(&[]);
    assert_compliant(&["-u", "/dev/v4l-subdev0"]);
}

/// On a read-only node the core answers `EPERM` before it looks whether a sub-device has the ioctl,
/// and the tool objects to that for every sensor.
#[test]
fn a_read_only_node_fails_only_where_the_core_does() {
    let board = CameraBoard::new(&["read_only=1"]);
    let media = Media::path_of(board.video_node()).unwrap();
    let report = try_run("v4l2-compliance", &["-m", media.to_str().unwrap()]).stdout;
    assert_tested_the_sensor(&report);
    assert!(report.contains("Read-Only Sub-Device"), "{report}");
    assert!(
        report.trim_end().ends_with("Failed: 2, Warnings: 0"),
        "{report}"
    );
    for ioctl in [
        "VIDIOC_S_DV_TIMINGS, &timings",
        "VIDIOC_SUBDEV_S_FRAME_INTERVAL, &fival",
    ] {
        assert!(report.contains(&format!("{ioctl}) != ENOTTY")), "{report}");
    }
}

/// The tool tests pads only when it comes from the media device.
#[test]
fn the_media_device_passes_with_a_lens_and_a_stream() {
    let board = CameraBoard::with_drivers(&["lens=1"], &["lens_motor", "rust_vsensor"]);
    let media = Media::path_of(board.video_node()).unwrap();
    let report = assert_compliant(&["-m", media.to_str().unwrap(), "--streaming=2"]);
    assert_tested_the_sensor(&report);
    assert!(report.contains("Lens Controller"), "{report}");
    assert!(
        report.contains("test MMAP (select, REQBUFS): OK\n"),
        "{report}"
    );
}

#[test]
fn the_framework_needs_no_module_for_sub_devices() {
    let needed = run("modinfo", &["--field=depends", "rust_v4l2_ctrls"]);
    assert!(needed.contains("videobuf2"), "{needed}");
    assert!(
        !needed.contains("async") && !needed.contains("fwnode"),
        "{needed}"
    );
}
