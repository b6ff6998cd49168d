// SPDX-License-Identifier: GPL-2.0

//! Every control of the stateless codec and colorimetry classes. Nothing is decoded.

use rust_v4l2_ctrls::{
    cid,
    codec::Hdr10MasteringDisplay,
    ctrl::{Any, Definition},
};

/// BT.2020 primaries (green, blue, red), D65, 0.005 to 1000 cd/m². The type's own default is all
/// zeros, which an application cannot write back.
const MASTERING_DISPLAY: Hdr10MasteringDisplay = Hdr10MasteringDisplay {
    display_primaries_x: [8500, 6550, 35400],
    display_primaries_y: [39850, 2300, 14600],
    white_point_x: 15635,
    white_point_y: 16450,
    max_display_mastering_luminance: 10_000_000,
    min_display_mastering_luminance: 50,
};

pub(crate) const CONTROLS: &[Definition<'static, Any>] = table! {
    cid::STATELESS_FWHT_PARAMS;

    cid::STATELESS_MPEG2_SEQUENCE;
    cid::STATELESS_MPEG2_PICTURE;
    cid::STATELESS_MPEG2_QUANTISATION;

    cid::STATELESS_H264_DECODE_MODE;
    cid::STATELESS_H264_START_CODE;
    cid::STATELESS_H264_SPS;
    cid::STATELESS_H264_PPS;
    cid::STATELESS_H264_SCALING_MATRIX;
    cid::STATELESS_H264_PRED_WEIGHTS;
    cid::STATELESS_H264_SLICE_PARAMS;
    cid::STATELESS_H264_DECODE_PARAMS;

    cid::STATELESS_HEVC_DECODE_MODE;
    cid::STATELESS_HEVC_START_CODE;
    cid::STATELESS_HEVC_SPS;
    cid::STATELESS_HEVC_PPS;
    cid::STATELESS_HEVC_SCALING_MATRIX;
    cid::STATELESS_HEVC_DECODE_PARAMS;
    cid::STATELESS_HEVC_SLICE_PARAMS.dynamic_array(16);
    cid::STATELESS_HEVC_ENTRY_POINT_OFFSETS.range(0, u32::MAX).dynamic_array(256);
    cid::STATELESS_HEVC_EXT_SPS_ST_RPS.dynamic_array(64);
    cid::STATELESS_HEVC_EXT_SPS_LT_RPS.dynamic_array(32);

    cid::STATELESS_VP8_FRAME;
    cid::STATELESS_VP9_FRAME;
    cid::STATELESS_VP9_COMPRESSED_HDR;

    cid::STATELESS_AV1_SEQUENCE;
    cid::STATELESS_AV1_FRAME;
    cid::STATELESS_AV1_TILE_GROUP_ENTRY.dynamic_array(512);
    cid::STATELESS_AV1_FILM_GRAIN;

    // Compound controls do not bring their class with them.
    cid::COLORIMETRY_CLASS;
    cid::COLORIMETRY_HDR10_CLL_INFO;
    cid::COLORIMETRY_HDR10_MASTERING_DISPLAY.default_value(&MASTERING_DISPLAY);
};
