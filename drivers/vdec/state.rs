// SPDX-License-Identifier: GPL-2.0

//! The controls of one open file, and the memory that its jobs work in.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid::{
        self,
        *, //
    },
    codec::*,
    controls,
};

#[derive(Default)]
pub(crate) struct Scratch {
    /// A copy of the coded frame, which the application could change while it is parsed.
    pub(crate) frame: KVVec<u8>,
    pub(crate) picture: KVVec<u8>,
}

pub(crate) struct State {
    /// Counts the files that have been opened.
    pub(crate) number: u32,
    pub(crate) scratch: Scratch,
}

controls! {
    impl State {
        const H264_PROFILE: H264Profile = cid::MPEG_VIDEO_H264_PROFILE.default(H264Profile::High);
        const H264_LEVEL: H264Level = cid::MPEG_VIDEO_H264_LEVEL.default(H264Level::L5_1);
        const H264_MODE: StatelessH264DecodeMode = cid::STATELESS_H264_DECODE_MODE;
        const H264_START_CODE: StatelessH264StartCode = cid::STATELESS_H264_START_CODE;
        const H264_SPS: H264Sps = cid::STATELESS_H264_SPS;
        const H264_PPS: H264Pps = cid::STATELESS_H264_PPS;
        const H264_MATRIX: H264ScalingMatrix = cid::STATELESS_H264_SCALING_MATRIX;
        const H264_WEIGHTS: H264PredWeights = cid::STATELESS_H264_PRED_WEIGHTS;
        const H264_SLICE: H264SliceParams = cid::STATELESS_H264_SLICE_PARAMS;
        const H264_PICTURE: H264DecodeParams = cid::STATELESS_H264_DECODE_PARAMS;

        const HEVC_PROFILE: HevcProfile = cid::MPEG_VIDEO_HEVC_PROFILE;
        const HEVC_LEVEL: HevcLevel = cid::MPEG_VIDEO_HEVC_LEVEL.default(HevcLevel::L5_1);
        const HEVC_MODE: StatelessHevcDecodeMode = cid::STATELESS_HEVC_DECODE_MODE;
        const HEVC_START_CODE: StatelessHevcStartCode = cid::STATELESS_HEVC_START_CODE;
        const HEVC_SPS: HevcSps = cid::STATELESS_HEVC_SPS;
        const HEVC_PPS: HevcPps = cid::STATELESS_HEVC_PPS;
        const HEVC_MATRIX: HevcScalingMatrix = cid::STATELESS_HEVC_SCALING_MATRIX;
        const HEVC_PICTURE: HevcDecodeParams = cid::STATELESS_HEVC_DECODE_PARAMS;
        // The highest level allows a picture this many slices.
        const HEVC_SLICES: [HevcSliceParams] = cid::STATELESS_HEVC_SLICE_PARAMS.dynamic_array(600);
        const HEVC_ENTRY_POINTS: [u32] = cid::STATELESS_HEVC_ENTRY_POINT_OFFSETS
            .range(0, u32::MAX)
            .dynamic_array(256);

        const VP8_PROFILE: Vp8Profile = cid::MPEG_VIDEO_VP8_PROFILE;
        const VP8_FRAME: Vp8Frame = cid::STATELESS_VP8_FRAME;

        const VP9_PROFILE: Vp9Profile = cid::MPEG_VIDEO_VP9_PROFILE;
        const VP9_LEVEL: Vp9Level = cid::MPEG_VIDEO_VP9_LEVEL.default(Vp9Level::L5_1);
        const VP9_FRAME: Vp9Frame = cid::STATELESS_VP9_FRAME;
        const VP9_PROBABILITIES: Vp9CompressedHdr = cid::STATELESS_VP9_COMPRESSED_HDR;

        const MPEG2_PROFILE: Mpeg2Profile = cid::MPEG_VIDEO_MPEG2_PROFILE.default(Mpeg2Profile::Main);
        const MPEG2_LEVEL: Mpeg2Level = cid::MPEG_VIDEO_MPEG2_LEVEL.default(Mpeg2Level::High);
        const MPEG2_SEQUENCE: Mpeg2Sequence = cid::STATELESS_MPEG2_SEQUENCE;
        const MPEG2_PICTURE: Mpeg2Picture = cid::STATELESS_MPEG2_PICTURE;
        const MPEG2_MATRICES: Mpeg2Quantisation = cid::STATELESS_MPEG2_QUANTISATION;

        const AV1_PROFILE: Av1Profile = cid::MPEG_VIDEO_AV1_PROFILE;
        const AV1_LEVEL: Av1Level = cid::MPEG_VIDEO_AV1_LEVEL.default(Av1Level::L5_1);
        const AV1_SEQUENCE: Av1Sequence = cid::STATELESS_AV1_SEQUENCE;
        const AV1_FRAME: Av1Frame = cid::STATELESS_AV1_FRAME;
        const AV1_TILES: [Av1TileGroupEntry] = cid::STATELESS_AV1_TILE_GROUP_ENTRY.dynamic_array(512);
        const AV1_GRAIN: Av1FilmGrain = cid::STATELESS_AV1_FILM_GRAIN;

        const FWHT: FwhtParams = cid::STATELESS_FWHT_PARAMS;
    }
}
