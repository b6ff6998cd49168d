// SPDX-License-Identifier: GPL-2.0

//! v4l2-compliance on the decoder.

use guest_tests::{assert_compliant, by_length, Loaded};
use v4l2_sys::Media;

/// The tool goes on from the media node to the video node.
#[test]
fn both_nodes_pass() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let media = Media::path_of(&decoder.nodes[0]).unwrap();
    let streaming = by_length("--streaming=3", "--streaming=30");
    let report = assert_compliant(&["-m", media.to_str().unwrap(), streaming]);
    assert!(report.contains("Detected Stateless Decoder"), "{report}");
    for test in [
        "MEDIA_IOC_G_TOPOLOGY",
        "VIDIOC_G/S/TRY_EXT_CTRLS",
        "VIDIOC_(TRY_)DECODER_CMD",
        "Requests",
        "MMAP (epoll, CREATE_BUFS)",
        "USERPTR (select)",
    ] {
        let line = format!("test {test}: OK\n");
        assert!(report.contains(&line), "{test} did not run:\n{report}");
    }
}
