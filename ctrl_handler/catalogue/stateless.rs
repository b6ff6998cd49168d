// SPDX-License-Identifier: GPL-2.0

//! The stateless codec class.

standard_controls! {
    CODEC_STATELESS_CLASS: Class = 0x00a4_0001, "Stateless Codec Controls";
    STATELESS_H264_DECODE_MODE: StatelessH264DecodeMode = 0x00a4_0900, "H264 Decode Mode" {
        SliceBased = "Slice-Based",
        FrameBased = "Frame-Based",
    };
    STATELESS_H264_START_CODE: StatelessH264StartCode = 0x00a4_0901, "H264 Start Code" {
        None = "No Start Code",
        AnnexB = "Annex B Start Code",
    };
    STATELESS_H264_SPS: H264Sps = 0x00a4_0902, "H264 Sequence Parameter Set";
    STATELESS_H264_PPS: H264Pps = 0x00a4_0903, "H264 Picture Parameter Set";
    STATELESS_H264_SCALING_MATRIX: H264ScalingMatrix = 0x00a4_0904, "H264 Scaling Matrix";
    STATELESS_H264_PRED_WEIGHTS: H264PredWeights = 0x00a4_0905, "H264 Prediction Weight Table";
    STATELESS_H264_SLICE_PARAMS: H264SliceParams = 0x00a4_0906, "H264 Slice Parameters";
    STATELESS_H264_DECODE_PARAMS: H264DecodeParams = 0x00a4_0907, "H264 Decode Parameters";
    STATELESS_FWHT_PARAMS: FwhtParams = 0x00a4_0964, "FWHT Stateless Parameters";
    STATELESS_VP8_FRAME: Vp8Frame = 0x00a4_09c8, "VP8 Frame Parameters";
    STATELESS_MPEG2_SEQUENCE: Mpeg2Sequence = 0x00a4_09dc, "MPEG-2 Sequence Header";
    STATELESS_MPEG2_PICTURE: Mpeg2Picture = 0x00a4_09dd, "MPEG-2 Picture Header";
    STATELESS_MPEG2_QUANTISATION: Mpeg2Quantisation = 0x00a4_09de, "MPEG-2 Quantisation Matrices";
    STATELESS_VP9_FRAME: Vp9Frame = 0x00a4_0a2c, "VP9 Frame Decode Parameters";
    STATELESS_VP9_COMPRESSED_HDR: Vp9CompressedHdr = 0x00a4_0a2d, "VP9 Probabilities Updates";
    STATELESS_HEVC_SPS: HevcSps = 0x00a4_0a90, "HEVC Sequence Parameter Set";
    STATELESS_HEVC_PPS: HevcPps = 0x00a4_0a91, "HEVC Picture Parameter Set";
    STATELESS_HEVC_SLICE_PARAMS: HevcSliceParams = 0x00a4_0a92,
        "HEVC Slice Parameters", DYNAMIC_ARRAY;
    STATELESS_HEVC_SCALING_MATRIX: HevcScalingMatrix = 0x00a4_0a93, "HEVC Scaling Matrix";
    STATELESS_HEVC_DECODE_PARAMS: HevcDecodeParams = 0x00a4_0a94, "HEVC Decode Parameters";
    STATELESS_HEVC_DECODE_MODE: StatelessHevcDecodeMode = 0x00a4_0a95, "HEVC Decode Mode" {
        SliceBased = "Slice-Based",
        FrameBased = "Frame-Based",
    };
    STATELESS_HEVC_START_CODE: StatelessHevcStartCode = 0x00a4_0a96, "HEVC Start Code" {
        None = "No Start Code",
        AnnexB = "Annex B Start Code",
    };
    STATELESS_HEVC_ENTRY_POINT_OFFSETS: u32 = 0x00a4_0a97,
        "HEVC Entry Point Offsets", DYNAMIC_ARRAY;
    STATELESS_HEVC_EXT_SPS_ST_RPS: HevcExtSpsStRps = 0x00a4_0a98,
        "HEVC Short Term Ref Sets", DYNAMIC_ARRAY;
    STATELESS_HEVC_EXT_SPS_LT_RPS: HevcExtSpsLtRps = 0x00a4_0a99,
        "HEVC Long Term Ref Sets", DYNAMIC_ARRAY;
    STATELESS_AV1_SEQUENCE: Av1Sequence = 0x00a4_0af4, "AV1 Sequence Parameters";
    STATELESS_AV1_TILE_GROUP_ENTRY: Av1TileGroupEntry = 0x00a4_0af5,
        "AV1 Tile Group Entry", DYNAMIC_ARRAY;
    STATELESS_AV1_FRAME: Av1Frame = 0x00a4_0af6, "AV1 Frame Parameters";
    STATELESS_AV1_FILM_GRAIN: Av1FilmGrain = 0x00a4_0af9, "AV1 Film Grain";
}
