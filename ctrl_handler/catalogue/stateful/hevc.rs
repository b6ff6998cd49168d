// SPDX-License-Identifier: GPL-2.0

//! The codec class: HEVC.

standard_controls! {
    MPEG_VIDEO_HEVC_MIN_QP: i32 = 0x0099_0b58, "HEVC Minimum QP Value";
    MPEG_VIDEO_HEVC_MAX_QP: i32 = 0x0099_0b59, "HEVC Maximum QP Value";
    MPEG_VIDEO_HEVC_I_FRAME_QP: i32 = 0x0099_0b5a, "HEVC I-Frame QP Value";
    MPEG_VIDEO_HEVC_P_FRAME_QP: i32 = 0x0099_0b5b, "HEVC P-Frame QP Value";
    MPEG_VIDEO_HEVC_B_FRAME_QP: i32 = 0x0099_0b5c, "HEVC B-Frame QP Value";
    MPEG_VIDEO_HEVC_HIER_QP: i32 = 0x0099_0b5d, "HEVC QP Values";
    MPEG_VIDEO_HEVC_HIER_CODING_TYPE: HevcHierCodingType = 0x0099_0b5e,
        "HEVC Hierarchical Coding Type" {
        B = "B",
        P = "P",
    };
    MPEG_VIDEO_HEVC_HIER_CODING_LAYER: i32 = 0x0099_0b5f, "HEVC Hierarchical Coding Layer";
    MPEG_VIDEO_HEVC_HIER_CODING_L0_QP: i32 = 0x0099_0b60, "HEVC Hierarchical Layer 0 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L1_QP: i32 = 0x0099_0b61, "HEVC Hierarchical Layer 1 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L2_QP: i32 = 0x0099_0b62, "HEVC Hierarchical Layer 2 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L3_QP: i32 = 0x0099_0b63, "HEVC Hierarchical Layer 3 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L4_QP: i32 = 0x0099_0b64, "HEVC Hierarchical Layer 4 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L5_QP: i32 = 0x0099_0b65, "HEVC Hierarchical Layer 5 QP";
    MPEG_VIDEO_HEVC_HIER_CODING_L6_QP: i32 = 0x0099_0b66, "HEVC Hierarchical Layer 6 QP";
    MPEG_VIDEO_HEVC_PROFILE: HevcProfile = 0x0099_0b67, "HEVC Profile" {
        Main = "Main",
        MainStillPicture = "Main Still Picture",
        Main10 = "Main 10",
    };
    MPEG_VIDEO_HEVC_LEVEL: HevcLevel = 0x0099_0b68, "HEVC Level" {
        L1 = "1",
        L2 = "2",
        L2_1 = "2.1",
        L3 = "3",
        L3_1 = "3.1",
        L4 = "4",
        L4_1 = "4.1",
        L5 = "5",
        L5_1 = "5.1",
        L5_2 = "5.2",
        L6 = "6",
        L6_1 = "6.1",
        L6_2 = "6.2",
    };
    MPEG_VIDEO_HEVC_FRAME_RATE_RESOLUTION: i32 = 0x0099_0b69, "HEVC Frame Rate Resolution";
    MPEG_VIDEO_HEVC_TIER: HevcTier = 0x0099_0b6a, "HEVC Tier" {
        Main = "Main",
        High = "High",
    };
    MPEG_VIDEO_HEVC_MAX_PARTITION_DEPTH: i32 = 0x0099_0b6b, "HEVC Maximum Coding Unit Depth";
    MPEG_VIDEO_HEVC_LOOP_FILTER_MODE: HevcLoopFilterMode = 0x0099_0b6c, "HEVC Loop Filter" {
        Disabled = "Disabled",
        Enabled = "Enabled",
        DisabledAtSliceBoundary = "Disabled at slice boundary",
    };
    MPEG_VIDEO_HEVC_LF_BETA_OFFSET_DIV2: i32 = 0x0099_0b6d, "HEVC Loop Filter Beta Offset";
    MPEG_VIDEO_HEVC_LF_TC_OFFSET_DIV2: i32 = 0x0099_0b6e, "HEVC Loop Filter TC Offset";
    MPEG_VIDEO_HEVC_REFRESH_TYPE: HevcRefreshType = 0x0099_0b6f, "HEVC Refresh Type" {
        None = "None",
        Cra = "CRA",
        Idr = "IDR",
    };
    MPEG_VIDEO_HEVC_REFRESH_PERIOD: i32 = 0x0099_0b70, "HEVC Num of I-Frame b/w 2 IDR";
    MPEG_VIDEO_HEVC_LOSSLESS_CU: i32 = 0x0099_0b71, "HEVC Lossless Encoding";
    MPEG_VIDEO_HEVC_CONST_INTRA_PRED: i32 = 0x0099_0b72, "HEVC Constant Intra Prediction";
    MPEG_VIDEO_HEVC_WAVEFRONT: i32 = 0x0099_0b73, "HEVC Wavefront";
    MPEG_VIDEO_HEVC_GENERAL_PB: i32 = 0x0099_0b74, "HEVC General PB";
    MPEG_VIDEO_HEVC_TEMPORAL_ID: i32 = 0x0099_0b75, "HEVC Temporal ID";
    MPEG_VIDEO_HEVC_STRONG_SMOOTHING: i32 = 0x0099_0b76, "HEVC Strong Intra Smoothing";
    MPEG_VIDEO_HEVC_MAX_NUM_MERGE_MV_MINUS1: i32 = 0x0099_0b77, "HEVC Max Num of Candidate MVs";
    MPEG_VIDEO_HEVC_INTRA_PU_SPLIT: i32 = 0x0099_0b78, "HEVC Intra PU Split";
    MPEG_VIDEO_HEVC_TMV_PREDICTION: i32 = 0x0099_0b79, "HEVC TMV Prediction";
    MPEG_VIDEO_HEVC_WITHOUT_STARTCODE: i32 = 0x0099_0b7a, "HEVC ENC Without Startcode";
    MPEG_VIDEO_HEVC_SIZE_OF_LENGTH_FIELD: HevcSizeOfLengthField = 0x0099_0b7b,
        "HEVC Size of Length Field" {
        Bytes0 = "0",
        Bytes1 = "1",
        Bytes2 = "2",
        Bytes4 = "4",
    };
    MPEG_VIDEO_HEVC_HIER_CODING_L0_BR: i32 = 0x0099_0b7c, "HEVC Hierarchical Lay 0 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L1_BR: i32 = 0x0099_0b7d, "HEVC Hierarchical Lay 1 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L2_BR: i32 = 0x0099_0b7e, "HEVC Hierarchical Lay 2 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L3_BR: i32 = 0x0099_0b7f, "HEVC Hierarchical Lay 3 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L4_BR: i32 = 0x0099_0b80, "HEVC Hierarchical Lay 4 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L5_BR: i32 = 0x0099_0b81, "HEVC Hierarchical Lay 5 BitRate";
    MPEG_VIDEO_HEVC_HIER_CODING_L6_BR: i32 = 0x0099_0b82, "HEVC Hierarchical Lay 6 BitRate";
    MPEG_VIDEO_HEVC_I_FRAME_MIN_QP: i32 = 0x0099_0b87, "HEVC I-Frame Minimum QP Value";
    MPEG_VIDEO_HEVC_I_FRAME_MAX_QP: i32 = 0x0099_0b88, "HEVC I-Frame Maximum QP Value";
    MPEG_VIDEO_HEVC_P_FRAME_MIN_QP: i32 = 0x0099_0b89, "HEVC P-Frame Minimum QP Value";
    MPEG_VIDEO_HEVC_P_FRAME_MAX_QP: i32 = 0x0099_0b8a, "HEVC P-Frame Maximum QP Value";
    MPEG_VIDEO_HEVC_B_FRAME_MIN_QP: i32 = 0x0099_0b8b, "HEVC B-Frame Minimum QP Value";
    MPEG_VIDEO_HEVC_B_FRAME_MAX_QP: i32 = 0x0099_0b8c, "HEVC B-Frame Maximum QP Value";
}
