// SPDX-License-Identifier: GPL-2.0

//! The codec class: VP8 and VP9.

standard_controls! {
    MPEG_VIDEO_VPX_NUM_PARTITIONS: IntegerMenu = 0x0099_0af4, "VPX Number of Partitions"
        => integers(&[1, 2, 4, 8]);
    MPEG_VIDEO_VPX_IMD_DISABLE_4X4: i32 = 0x0099_0af5, "VPX Intra Mode Decision Disable";
    MPEG_VIDEO_VPX_NUM_REF_FRAMES: IntegerMenu = 0x0099_0af6, "VPX No. of Refs for P Frame"
        => integers(&[1, 2, 3]);
    MPEG_VIDEO_VPX_FILTER_LEVEL: i32 = 0x0099_0af7, "VPX Loop Filter Level Range";
    MPEG_VIDEO_VPX_FILTER_SHARPNESS: i32 = 0x0099_0af8, "VPX Deblocking Effect Control";
    MPEG_VIDEO_VPX_GOLDEN_FRAME_REF_PERIOD: i32 = 0x0099_0af9, "VPX Golden Frame Refresh Period";
    MPEG_VIDEO_VPX_GOLDEN_FRAME_SEL: VpxGoldenFrameSel = 0x0099_0afa, "VPX Golden Frame Indicator" {
        Prev = "Use Previous Frame",
        RefPeriod = "Use Previous Specific Frame",
    };
    MPEG_VIDEO_VPX_MIN_QP: i32 = 0x0099_0afb, "VPX Minimum QP Value";
    MPEG_VIDEO_VPX_MAX_QP: i32 = 0x0099_0afc, "VPX Maximum QP Value";
    MPEG_VIDEO_VPX_I_FRAME_QP: i32 = 0x0099_0afd, "VPX I-Frame QP Value";
    MPEG_VIDEO_VPX_P_FRAME_QP: i32 = 0x0099_0afe, "VPX P-Frame QP Value";
    MPEG_VIDEO_VP8_PROFILE: Vp8Profile = 0x0099_0aff, "VP8 Profile" {
        Profile0 = "0",
        Profile1 = "1",
        Profile2 = "2",
        Profile3 = "3",
    };
    MPEG_VIDEO_VP9_PROFILE: Vp9Profile = 0x0099_0b00, "VP9 Profile" {
        Profile0 = "0",
        Profile1 = "1",
        Profile2 = "2",
        Profile3 = "3",
    };
    MPEG_VIDEO_VP9_LEVEL: Vp9Level = 0x0099_0b01, "VP9 Level" {
        L1_0 = "1",
        L1_1 = "1.1",
        L2_0 = "2",
        L2_1 = "2.1",
        L3_0 = "3",
        L3_1 = "3.1",
        L4_0 = "4",
        L4_1 = "4.1",
        L5_0 = "5",
        L5_1 = "5.1",
        L5_2 = "5.2",
        L6_0 = "6",
        L6_1 = "6.1",
        L6_2 = "6.2",
    };
}
