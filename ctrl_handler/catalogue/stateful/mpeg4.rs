// SPDX-License-Identifier: GPL-2.0

//! The codec class: MPEG-4 Part 2.

standard_controls! {
    MPEG_VIDEO_DECODER_MPEG4_DEBLOCK_FILTER: bool = 0x0099_09d5, "MPEG4 Loop Filter Enable";
    MPEG_VIDEO_MPEG4_I_FRAME_QP: i32 = 0x0099_0a90, "MPEG4 I-Frame QP Value";
    MPEG_VIDEO_MPEG4_P_FRAME_QP: i32 = 0x0099_0a91, "MPEG4 P-Frame QP Value";
    MPEG_VIDEO_MPEG4_B_FRAME_QP: i32 = 0x0099_0a92, "MPEG4 B-Frame QP Value";
    MPEG_VIDEO_MPEG4_MIN_QP: i32 = 0x0099_0a93, "MPEG4 Minimum QP Value";
    MPEG_VIDEO_MPEG4_MAX_QP: i32 = 0x0099_0a94, "MPEG4 Maximum QP Value";
    MPEG_VIDEO_MPEG4_LEVEL: Mpeg4Level = 0x0099_0a95, "MPEG4 Level" {
        L0 = "0",
        L0b = "0b",
        L1 = "1",
        L2 = "2",
        L3 = "3",
        L3b = "3b",
        L4 = "4",
        L5 = "5",
    };
    MPEG_VIDEO_MPEG4_PROFILE: Mpeg4Profile = 0x0099_0a96, "MPEG4 Profile" {
        Simple = "Simple",
        AdvancedSimple = "Advanced Simple",
        Core = "Core",
        SimpleScalable = "Simple Scalable",
        AdvancedCodingEfficiency = "Advanced Coding Efficiency",
    };
    MPEG_VIDEO_MPEG4_QPEL: bool = 0x0099_0a97, "Quarter Pixel Search Enable";
}
