// SPDX-License-Identifier: GPL-2.0

//! The framework's tables of standard controls, expanded into plain data.

use super::Standard;
use crate::Type;

/// A type that the tables name.
trait Named {
    const TYPE: Type;
    const TEXTS: &'static [&'static str] = &[];
}

mod types {
    use super::{Named, Type};
    use v4l2_sys::*;

    macro_rules! types {
        ($($primitive:ident = $its_code:ident),*; $($name:ident = $code:ident,)*) => {
            $(impl Named for $primitive { const TYPE: Type = Type($its_code); })*
            $(
                pub(super) enum $name {}
                impl Named for $name { const TYPE: Type = Type($code); }
            )*
        };
    }

    types! {
        i32 = CTRL_TYPE_INTEGER, i64 = CTRL_TYPE_INTEGER64, bool = CTRL_TYPE_BOOLEAN,
        u8 = CTRL_TYPE_U8, u16 = CTRL_TYPE_U16, u32 = CTRL_TYPE_U32;
        Area = CTRL_TYPE_AREA,
        Av1FilmGrain = CTRL_TYPE_AV1_FILM_GRAIN,
        Av1Frame = CTRL_TYPE_AV1_FRAME,
        Av1Sequence = CTRL_TYPE_AV1_SEQUENCE,
        Av1TileGroupEntry = CTRL_TYPE_AV1_TILE_GROUP_ENTRY,
        Bitmask = CTRL_TYPE_BITMASK,
        Button = CTRL_TYPE_BUTTON,
        Class = CTRL_TYPE_CTRL_CLASS,
        FwhtParams = CTRL_TYPE_FWHT_PARAMS,
        H264DecodeParams = CTRL_TYPE_H264_DECODE_PARAMS,
        H264Pps = CTRL_TYPE_H264_PPS,
        H264PredWeights = CTRL_TYPE_H264_PRED_WEIGHTS,
        H264ScalingMatrix = CTRL_TYPE_H264_SCALING_MATRIX,
        H264SliceParams = CTRL_TYPE_H264_SLICE_PARAMS,
        H264Sps = CTRL_TYPE_H264_SPS,
        Hdr10CllInfo = CTRL_TYPE_HDR10_CLL_INFO,
        Hdr10MasteringDisplay = CTRL_TYPE_HDR10_MASTERING_DISPLAY,
        HevcDecodeParams = CTRL_TYPE_HEVC_DECODE_PARAMS,
        HevcExtSpsLtRps = CTRL_TYPE_HEVC_EXT_SPS_LT_RPS,
        HevcExtSpsStRps = CTRL_TYPE_HEVC_EXT_SPS_ST_RPS,
        HevcPps = CTRL_TYPE_HEVC_PPS,
        HevcScalingMatrix = CTRL_TYPE_HEVC_SCALING_MATRIX,
        HevcSliceParams = CTRL_TYPE_HEVC_SLICE_PARAMS,
        HevcSps = CTRL_TYPE_HEVC_SPS,
        IntegerMenu = CTRL_TYPE_INTEGER_MENU,
        Menu = CTRL_TYPE_MENU,
        Mpeg2Picture = CTRL_TYPE_MPEG2_PICTURE,
        Mpeg2Quantisation = CTRL_TYPE_MPEG2_QUANTISATION,
        Mpeg2Sequence = CTRL_TYPE_MPEG2_SEQUENCE,
        Text = CTRL_TYPE_STRING,
        Vp8Frame = CTRL_TYPE_VP8_FRAME,
        Vp9CompressedHdr = CTRL_TYPE_VP9_COMPRESSED_HDR,
        Vp9Frame = CTRL_TYPE_VP9_FRAME,
    }
}

macro_rules! standard_controls {
    (@integers integers($list:expr)) => { $list };
    (@integers $($other:tt)*) => { &[] };
    ($(
        $(#[$doc:meta])* $constant:ident: $type:ident = $id:literal, $name:literal
        $(, $($flag:ident)|+)? $(=> $($method:ident $arguments:tt).+)?
        $({ $($item:ident = $text:literal,)+ })?;
    )*) => {
        #[allow(unused_imports)]
        use super::types::*;

        $($(
            enum $type {}

            impl super::Named for $type {
                const TYPE: super::Type = super::Type::MENU;
                const TEXTS: &'static [&'static str] = &[$($text),+];
            }
        )?)*

        pub(super) const CONTROLS: &[super::Standard] = &[$(super::Standard {
            id: $id,
            name: $name,
            type_: <$type as super::Named>::TYPE,
            texts: <$type as super::Named>::TEXTS,
            integers: standard_controls!(@integers $($($method $arguments)+)?),
        }),*];
    };
}

macro_rules! tables {
    ($($module:ident $path:literal)*) => {
        $(#[path = $path] mod $module;)*

        pub(super) const TABLES: &[&[Standard]] = &[$($module::CONTROLS),*];
    };
}

tables! {
    user "../../../../ctrl_handler/catalogue/user.rs"
    camera "../../../../ctrl_handler/catalogue/camera.rs"
    av1 "../../../../ctrl_handler/catalogue/stateful/av1.rs"
    common "../../../../ctrl_handler/catalogue/stateful/common.rs"
    fwht "../../../../ctrl_handler/catalogue/stateful/fwht.rs"
    h263 "../../../../ctrl_handler/catalogue/stateful/h263.rs"
    h264 "../../../../ctrl_handler/catalogue/stateful/h264.rs"
    hevc "../../../../ctrl_handler/catalogue/stateful/hevc.rs"
    mpeg2 "../../../../ctrl_handler/catalogue/stateful/mpeg2.rs"
    mpeg4 "../../../../ctrl_handler/catalogue/stateful/mpeg4.rs"
    mpeg_audio "../../../../ctrl_handler/catalogue/stateful/mpeg_audio.rs"
    mpeg_stream "../../../../ctrl_handler/catalogue/stateful/mpeg_stream.rs"
    vpx "../../../../ctrl_handler/catalogue/stateful/vpx.rs"
    fm_tx "../../../../ctrl_handler/catalogue/fm_tx.rs"
    flash "../../../../ctrl_handler/catalogue/flash.rs"
    jpeg "../../../../ctrl_handler/catalogue/jpeg.rs"
    image_source "../../../../ctrl_handler/catalogue/image_source.rs"
    image_proc "../../../../ctrl_handler/catalogue/image_proc.rs"
    dv "../../../../ctrl_handler/catalogue/dv.rs"
    fm_rx "../../../../ctrl_handler/catalogue/fm_rx.rs"
    rf_tuner "../../../../ctrl_handler/catalogue/rf_tuner.rs"
    detect "../../../../ctrl_handler/catalogue/detect.rs"
    stateless "../../../../ctrl_handler/catalogue/stateless.rs"
    colorimetry "../../../../ctrl_handler/catalogue/colorimetry.rs"
}
