// SPDX-License-Identifier: GPL-2.0

//! The codec class: H.263.

standard_controls! {
    MPEG_VIDEO_H263_I_FRAME_QP: i32 = 0x0099_0a2c, "H263 I-Frame QP Value";
    MPEG_VIDEO_H263_P_FRAME_QP: i32 = 0x0099_0a2d, "H263 P-Frame QP Value";
    MPEG_VIDEO_H263_B_FRAME_QP: i32 = 0x0099_0a2e, "H263 B-Frame QP Value";
    MPEG_VIDEO_H263_MIN_QP: i32 = 0x0099_0a2f, "H263 Minimum QP Value";
    MPEG_VIDEO_H263_MAX_QP: i32 = 0x0099_0a30, "H263 Maximum QP Value";
}
