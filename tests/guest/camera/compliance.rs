// SPDX-License-Identifier: GPL-2.0

//! v4l2-compliance on the camera.

use super::{Reset, NODE};
use guest_tests::{assert_compliant, node_of, Module};
use v4l2_sys::{Device, Media, PIX_FMT_YUYV};

/// The tool also says "OK" of what a driver does not support, and then adds that in brackets.
#[track_caller]
fn assert_ran(report: &str, tests: &[&str]) {
    for test in tests {
        assert!(
            report.contains(&format!("test {test}: OK\n")),
            "{test} did not run:\n{report}"
        );
    }
}

#[test]
fn the_video_node_passes_with_every_io_method() {
    let _reset = Reset;
    // The tool takes its DMA buffers from a second device, in the size that this one is set to.
    let _vivid = Module::load("vivid", &["n_devs=1", "node_types=0x1"]);
    let exporter = node_of("vivid");
    Device::open(&exporter)
        .unwrap()
        .set_format(PIX_FMT_YUYV, 1280, 720)
        .unwrap();

    let report = assert_compliant(&["-d", NODE, "-s", "--expbuf-device", &exporter]);
    assert_ran(
        &report,
        &[
            "VIDIOC_QUERY_EXT_CTRL/QUERYMENU",
            "VIDIOC_G/S/TRY_EXT_CTRLS",
            "VIDIOC_(UN)SUBSCRIBE_EVENT/DQEVENT",
            "VIDIOC_LOG_STATUS",
            "VIDIOC_EXPBUF",
            "read/write",
            "MMAP (epoll, CREATE_BUFS)",
            "USERPTR (select)",
            "DMABUF (no poll)",
            "DMABUF (select)",
        ],
    );
}

#[test]
fn the_media_device_passes_with_requests() {
    let _reset = Reset;
    let media = Media::path_of(NODE).unwrap();
    let report = assert_compliant(&["-m", media.to_str().unwrap(), "--streaming=10"]);
    assert_ran(
        &report,
        &["MEDIA_IOC_G_TOPOLOGY", "Requests", "MMAP (select, REQBUFS)"],
    );
}
