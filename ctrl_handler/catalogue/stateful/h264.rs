// SPDX-License-Identifier: GPL-2.0

//! The codec class: H.264.

standard_controls! {
    MPEG_VIDEO_H264_I_FRAME_QP: i32 = 0x0099_0a5e, "H264 I-Frame QP Value";
    MPEG_VIDEO_H264_P_FRAME_QP: i32 = 0x0099_0a5f, "H264 P-Frame QP Value";
    MPEG_VIDEO_H264_B_FRAME_QP: i32 = 0x0099_0a60, "H264 B-Frame QP Value";
    MPEG_VIDEO_H264_MIN_QP: i32 = 0x0099_0a61, "H264 Minimum QP Value";
    MPEG_VIDEO_H264_MAX_QP: i32 = 0x0099_0a62, "H264 Maximum QP Value";
    MPEG_VIDEO_H264_8X8_TRANSFORM: bool = 0x0099_0a63, "H264 8x8 Transform Enable";
    MPEG_VIDEO_H264_CPB_SIZE: i32 = 0x0099_0a64, "H264 CPB Buffer Size";
    MPEG_VIDEO_H264_ENTROPY_MODE: H264EntropyMode = 0x0099_0a65, "H264 Entropy Mode" {
        Cavlc = "CAVLC",
        Cabac = "CABAC",
    };
    MPEG_VIDEO_H264_I_PERIOD: i32 = 0x0099_0a66, "H264 I-Frame Period";
    MPEG_VIDEO_H264_LEVEL: H264Level = 0x0099_0a67, "H264 Level" {
        L1_0 = "1",
        L1b = "1b",
        L1_1 = "1.1",
        L1_2 = "1.2",
        L1_3 = "1.3",
        L2_0 = "2",
        L2_1 = "2.1",
        L2_2 = "2.2",
        L3_0 = "3",
        L3_1 = "3.1",
        L3_2 = "3.2",
        L4_0 = "4",
        L4_1 = "4.1",
        L4_2 = "4.2",
        L5_0 = "5",
        L5_1 = "5.1",
        L5_2 = "5.2",
        L6_0 = "6.0",
        L6_1 = "6.1",
        L6_2 = "6.2",
    };
    MPEG_VIDEO_H264_LOOP_FILTER_ALPHA: i32 = 0x0099_0a68, "H264 Loop Filter Alpha Offset";
    MPEG_VIDEO_H264_LOOP_FILTER_BETA: i32 = 0x0099_0a69, "H264 Loop Filter Beta Offset";
    MPEG_VIDEO_H264_LOOP_FILTER_MODE: H264LoopFilterMode = 0x0099_0a6a, "H264 Loop Filter Mode" {
        Enabled = "Enabled",
        Disabled = "Disabled",
        DisabledAtSliceBoundary = "Disabled at Slice Boundary",
    };
    MPEG_VIDEO_H264_PROFILE: H264Profile = 0x0099_0a6b, "H264 Profile" {
        Baseline = "Baseline",
        ConstrainedBaseline = "Constrained Baseline",
        Main = "Main",
        Extended = "Extended",
        High = "High",
        High10 = "High 10",
        High422 = "High 422",
        High444Predictive = "High 444 Predictive",
        High10Intra = "High 10 Intra",
        High422Intra = "High 422 Intra",
        High444Intra = "High 444 Intra",
        Cavlc444Intra = "CAVLC 444 Intra",
        ScalableBaseline = "Scalable Baseline",
        ScalableHigh = "Scalable High",
        ScalableHighIntra = "Scalable High Intra",
        StereoHigh = "Stereo High",
        MultiviewHigh = "Multiview High",
        ConstrainedHigh = "Constrained High",
    };
    MPEG_VIDEO_H264_VUI_EXT_SAR_HEIGHT: i32 = 0x0099_0a6c, "Vertical Size of SAR";
    MPEG_VIDEO_H264_VUI_EXT_SAR_WIDTH: i32 = 0x0099_0a6d, "Horizontal Size of SAR";
    MPEG_VIDEO_H264_VUI_SAR_ENABLE: bool = 0x0099_0a6e, "Aspect Ratio VUI Enable";
    MPEG_VIDEO_H264_VUI_SAR_IDC: H264VuiSarIdc = 0x0099_0a6f, "VUI Aspect Ratio IDC" {
        Unspecified = "Unspecified",
        Ratio1x1 = "1:1",
        Ratio12x11 = "12:11",
        Ratio10x11 = "10:11",
        Ratio16x11 = "16:11",
        Ratio40x33 = "40:33",
        Ratio24x11 = "24:11",
        Ratio20x11 = "20:11",
        Ratio32x11 = "32:11",
        Ratio80x33 = "80:33",
        Ratio18x11 = "18:11",
        Ratio15x11 = "15:11",
        Ratio64x33 = "64:33",
        Ratio160x99 = "160:99",
        Ratio4x3 = "4:3",
        Ratio3x2 = "3:2",
        Ratio2x1 = "2:1",
        Extended = "Extended SAR",
    };
    MPEG_VIDEO_H264_SEI_FRAME_PACKING: i32 = 0x0099_0a70, "H264 Enable Frame Packing SEI";
    MPEG_VIDEO_H264_SEI_FP_CURRENT_FRAME_0: i32 = 0x0099_0a71, "H264 Set Curr. Frame as Frame0";
    MPEG_VIDEO_H264_SEI_FP_ARRANGEMENT_TYPE: H264SeiFpArrangementType = 0x0099_0a72,
        "H264 FP Arrangement Type" {
        Checkerboard = "Checkerboard",
        Column = "Column",
        Row = "Row",
        SideBySide = "Side by Side",
        TopBottom = "Top Bottom",
        Temporal = "Temporal",
    };
    MPEG_VIDEO_H264_FMO: i32 = 0x0099_0a73, "H264 Flexible MB Ordering";
    MPEG_VIDEO_H264_FMO_MAP_TYPE: H264FmoMapType = 0x0099_0a74, "H264 Map Type for FMO" {
        InterleavedSlices = "Interleaved Slices",
        ScatteredSlices = "Scattered Slices",
        ForegroundWithLeftOver = "Foreground with Leftover",
        BoxOut = "Box Out",
        RasterScan = "Raster Scan",
        WipeScan = "Wipe Scan",
        Explicit = "Explicit",
    };
    MPEG_VIDEO_H264_FMO_SLICE_GROUP: i32 = 0x0099_0a75, "H264 FMO Number of Slice Groups";
    MPEG_VIDEO_H264_FMO_CHANGE_DIRECTION: i32 = 0x0099_0a76, "H264 FMO Direction of Change";
    MPEG_VIDEO_H264_FMO_CHANGE_RATE: i32 = 0x0099_0a77, "H264 FMO Size of 1st Slice Grp";
    MPEG_VIDEO_H264_FMO_RUN_LENGTH: i32 = 0x0099_0a78, "H264 FMO No. of Consecutive MBs";
    MPEG_VIDEO_H264_ASO: i32 = 0x0099_0a79, "H264 Arbitrary Slice Ordering";
    MPEG_VIDEO_H264_ASO_SLICE_ORDER: i32 = 0x0099_0a7a, "H264 ASO Slice Order";
    MPEG_VIDEO_H264_HIERARCHICAL_CODING: i32 = 0x0099_0a7b, "Enable H264 Hierarchical Coding";
    MPEG_VIDEO_H264_HIERARCHICAL_CODING_TYPE: H264HierarchicalCodingType = 0x0099_0a7c,
        "H264 Hierarchical Coding Type" {
        B = "Hier Coding B",
        P = "Hier Coding P",
    };
    MPEG_VIDEO_H264_HIERARCHICAL_CODING_LAYER: i32 = 0x0099_0a7d, "H264 Number of HC Layers";
    MPEG_VIDEO_H264_HIERARCHICAL_CODING_LAYER_QP: i32 = 0x0099_0a7e,
        "H264 Set QP Value for HC Layers";
    MPEG_VIDEO_H264_CONSTRAINED_INTRA_PREDICTION: i32 = 0x0099_0a7f, "H264 Constrained Intra Pred";
    MPEG_VIDEO_H264_CHROMA_QP_INDEX_OFFSET: i32 = 0x0099_0a80, "H264 Chroma QP Index Offset";
    MPEG_VIDEO_H264_I_FRAME_MIN_QP: i32 = 0x0099_0a81, "H264 I-Frame Minimum QP Value";
    MPEG_VIDEO_H264_I_FRAME_MAX_QP: i32 = 0x0099_0a82, "H264 I-Frame Maximum QP Value";
    MPEG_VIDEO_H264_P_FRAME_MIN_QP: i32 = 0x0099_0a83, "H264 P-Frame Minimum QP Value";
    MPEG_VIDEO_H264_P_FRAME_MAX_QP: i32 = 0x0099_0a84, "H264 P-Frame Maximum QP Value";
    MPEG_VIDEO_H264_B_FRAME_MIN_QP: i32 = 0x0099_0a85, "H264 B-Frame Minimum QP Value";
    MPEG_VIDEO_H264_B_FRAME_MAX_QP: i32 = 0x0099_0a86, "H264 B-Frame Maximum QP Value";
    MPEG_VIDEO_H264_HIER_CODING_L0_BR: i32 = 0x0099_0a87, "H264 Hierarchical Lay 0 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L1_BR: i32 = 0x0099_0a88, "H264 Hierarchical Lay 1 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L2_BR: i32 = 0x0099_0a89, "H264 Hierarchical Lay 2 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L3_BR: i32 = 0x0099_0a8a, "H264 Hierarchical Lay 3 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L4_BR: i32 = 0x0099_0a8b, "H264 Hierarchical Lay 4 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L5_BR: i32 = 0x0099_0a8c, "H264 Hierarchical Lay 5 Bitrate";
    MPEG_VIDEO_H264_HIER_CODING_L6_BR: i32 = 0x0099_0a8d, "H264 Hierarchical Lay 6 Bitrate";
}
