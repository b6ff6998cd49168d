// SPDX-License-Identifier: GPL-2.0

//! v4l2-compliance on the camera.

use guest_tests::assert_compliant;

#[test]
fn the_camera_is_compliant() {
    assert_compliant(&["-d", "/dev/video0", "-s"]);
}
