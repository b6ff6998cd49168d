// SPDX-License-Identifier: GPL-2.0

//! The codec class: video controls that are not tied to one format.

standard_controls! {
    CODEC_CLASS: Class = 0x0099_0001, "Codec Controls";
    MPEG_VIDEO_ENCODING: MpegVideoEncoding = 0x0099_09c8, "Video Encoding" {
        Mpeg1 = "MPEG-1",
        Mpeg2 = "MPEG-2",
        Mpeg4Avc = "MPEG-4 AVC",
    };
    MPEG_VIDEO_ASPECT: MpegVideoAspect = 0x0099_09c9, "Video Aspect" {
        Ratio1x1 = "1x1",
        Ratio4x3 = "4x3",
        Ratio16x9 = "16x9",
        Ratio221x100 = "2.21x1",
    };
    MPEG_VIDEO_B_FRAMES: i32 = 0x0099_09ca, "Video B Frames", UPDATE;
    MPEG_VIDEO_GOP_SIZE: i32 = 0x0099_09cb, "Video GOP Size";
    MPEG_VIDEO_GOP_CLOSURE: bool = 0x0099_09cc, "Video GOP Closure";
    MPEG_VIDEO_PULLDOWN: bool = 0x0099_09cd, "Video Pulldown";
    MPEG_VIDEO_BITRATE_MODE: BitrateMode = 0x0099_09ce, "Video Bitrate Mode", UPDATE {
        Vbr = "Variable Bitrate",
        Cbr = "Constant Bitrate",
        Cq = "Constant Quality",
    };
    MPEG_VIDEO_BITRATE: i32 = 0x0099_09cf, "Video Bitrate";
    MPEG_VIDEO_BITRATE_PEAK: i32 = 0x0099_09d0, "Video Peak Bitrate";
    MPEG_VIDEO_TEMPORAL_DECIMATION: i32 = 0x0099_09d1, "Video Temporal Decimation";
    MPEG_VIDEO_MUTE: bool = 0x0099_09d2, "Video Mute";
    MPEG_VIDEO_MUTE_YUV: i32 = 0x0099_09d3, "Video Mute YUV";
    MPEG_VIDEO_DECODER_SLICE_INTERFACE: bool = 0x0099_09d4, "Decoder Slice Interface";
    MPEG_VIDEO_CYCLIC_INTRA_REFRESH_MB: i32 = 0x0099_09d6, "Number of Intra Refresh MBs";
    MPEG_VIDEO_FRAME_RC_ENABLE: bool = 0x0099_09d7, "Frame Level Rate Control Enable";
    MPEG_VIDEO_HEADER_MODE: HeaderMode = 0x0099_09d8, "Sequence Header Mode" {
        Separate = "Separate Buffer",
        JoinedWith1stFrame = "Joined With 1st Frame",
    };
    MPEG_VIDEO_MAX_REF_PIC: i32 = 0x0099_09d9, "Max Number of Reference Pics";
    MPEG_VIDEO_MB_RC_ENABLE: bool = 0x0099_09da, "H264 MB Level Rate Control";
    MPEG_VIDEO_MULTI_SLICE_MAX_BYTES: i32 = 0x0099_09db, "Maximum Bytes in a Slice";
    MPEG_VIDEO_MULTI_SLICE_MAX_MB: i32 = 0x0099_09dc, "Number of MBs in a Slice";
    MPEG_VIDEO_MULTI_SLICE_MODE: MultiSliceMode = 0x0099_09dd, "Slice Partitioning Method" {
        Single = "Single",
        MaxMb = "Max Macroblocks",
        MaxBytes = "Max Bytes",
    };
    MPEG_VIDEO_VBV_SIZE: i32 = 0x0099_09de, "VBV Buffer Size";
    MPEG_VIDEO_DEC_PTS: i64 = 0x0099_09df, "Video Decoder PTS", READ_ONLY | VOLATILE
        => range(0, 0x1_ffff_ffff);
    MPEG_VIDEO_DEC_FRAME: i64 = 0x0099_09e0, "Video Decoder Frame Count", READ_ONLY | VOLATILE
        => range(0, 0x7fff_ffff_ffff_ffff);
    MPEG_VIDEO_VBV_DELAY: i32 = 0x0099_09e1, "Initial Delay for VBV Control";
    MPEG_VIDEO_REPEAT_SEQ_HEADER: bool = 0x0099_09e2, "Repeat Sequence Header";
    MPEG_VIDEO_MV_H_SEARCH_RANGE: i32 = 0x0099_09e3, "Horizontal MV Search Range";
    MPEG_VIDEO_MV_V_SEARCH_RANGE: i32 = 0x0099_09e4, "Vertical MV Search Range";
    MPEG_VIDEO_FORCE_KEY_FRAME: Button = 0x0099_09e5, "Force Key Frame";
    MPEG_VIDEO_BASELAYER_PRIORITY_ID: i32 = 0x0099_09e6, "Base Layer Priority ID";
    MPEG_VIDEO_AU_DELIMITER: bool = 0x0099_09e7, "Generate Access Unit Delimiters";
    MPEG_VIDEO_LTR_COUNT: i32 = 0x0099_09e8, "LTR Count";
    MPEG_VIDEO_FRAME_LTR_INDEX: i32 = 0x0099_09e9, "Frame LTR Index", EXECUTE_ON_WRITE;
    MPEG_VIDEO_USE_LTR_FRAMES: Bitmask = 0x0099_09ea, "Use LTR Frames", EXECUTE_ON_WRITE;
    MPEG_VIDEO_DEC_CONCEAL_COLOR: i64 = 0x0099_09eb, "Video Decoder Conceal Color"
        => range(0, 0xffff_ffff_ffff).default(0x80_0080_0010);
    MPEG_VIDEO_INTRA_REFRESH_PERIOD: i32 = 0x0099_09ec, "Intra Refresh Period";
    MPEG_VIDEO_INTRA_REFRESH_PERIOD_TYPE: IntraRefreshPeriodType = 0x0099_09ed,
        "Intra Refresh Period Type" {
        Random = "Random",
        Cyclic = "Cyclic",
    };
    MPEG_VIDEO_BACKGROUND_DETECTION: bool = 0x0099_09ee, "Background Detection";
    MPEG_VIDEO_REF_NUMBER_FOR_PFRAMES: i32 = 0x0099_0b83, "Reference Frames for a P-Frame";
    MPEG_VIDEO_PREPEND_SPSPPS_TO_IDR: i32 = 0x0099_0b84, "Prepend SPS and PPS to IDR";
    MPEG_VIDEO_CONSTANT_QUALITY: i32 = 0x0099_0b85, "Constant Quality";
    MPEG_VIDEO_FRAME_SKIP_MODE: FrameSkipMode = 0x0099_0b86, "Frame Skip Mode" {
        Disabled = "Disabled",
        LevelLimit = "Level Limit",
        BufLimit = "VBV/CPB Limit",
    };
    MPEG_VIDEO_DEC_DISPLAY_DELAY: i32 = 0x0099_0b8d, "Display Delay";
    MPEG_VIDEO_DEC_DISPLAY_DELAY_ENABLE: bool = 0x0099_0b8e, "Display Delay Enable";
    MPEG_VIDEO_AVERAGE_QP: i32 = 0x0099_0b91, "Average QP Value", READ_ONLY;
}
