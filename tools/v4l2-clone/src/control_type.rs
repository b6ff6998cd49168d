// SPDX-License-Identifier: GPL-2.0

//! Control types, and the words that `v4l2-ctl` has for them.

use std::{fmt, ops::RangeInclusive};
use v4l2_sys::*;

/// A `V4L2_CTRL_TYPE_*` code, known or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Type(pub u32);

#[allow(missing_docs)]
impl Type {
    pub const INTEGER: Self = Self(CTRL_TYPE_INTEGER);
    pub const BOOLEAN: Self = Self(CTRL_TYPE_BOOLEAN);
    pub const MENU: Self = Self(CTRL_TYPE_MENU);
    pub const BUTTON: Self = Self(CTRL_TYPE_BUTTON);
    pub const INTEGER64: Self = Self(CTRL_TYPE_INTEGER64);
    pub const CLASS: Self = Self(CTRL_TYPE_CTRL_CLASS);
    pub const STRING: Self = Self(CTRL_TYPE_STRING);
    pub const BITMASK: Self = Self(CTRL_TYPE_BITMASK);
    pub const INTEGER_MENU: Self = Self(CTRL_TYPE_INTEGER_MENU);
    pub const U8: Self = Self(CTRL_TYPE_U8);
    pub const U16: Self = Self(CTRL_TYPE_U16);
    pub const U32: Self = Self(CTRL_TYPE_U32);
    pub const AREA: Self = Self(CTRL_TYPE_AREA);
    pub const RECT: Self = Self(CTRL_TYPE_RECT);
}

/// The code, the word and the size of an element, which for a string is that of an empty one.
const KNOWN: &[(u32, &str, u32)] = &[
    (CTRL_TYPE_INTEGER, "int", 4),
    (CTRL_TYPE_BOOLEAN, "bool", 4),
    (CTRL_TYPE_MENU, "menu", 4),
    (CTRL_TYPE_BUTTON, "button", 4),
    (CTRL_TYPE_BUTTON, "btn", 4),
    (CTRL_TYPE_INTEGER64, "int64", 8),
    (CTRL_TYPE_CTRL_CLASS, "control class", 4),
    (CTRL_TYPE_STRING, "str", 1),
    (CTRL_TYPE_BITMASK, "bitmask", 4),
    (CTRL_TYPE_INTEGER_MENU, "intmenu", 4),
    (CTRL_TYPE_U8, "u8", 1),
    (CTRL_TYPE_U16, "u16", 2),
    (CTRL_TYPE_U32, "u32", 4),
    (CTRL_TYPE_AREA, "area", 8),
    (CTRL_TYPE_RECT, "rect", 16),
    (CTRL_TYPE_HDR10_CLL_INFO, "hdr10-cll-info", 4),
    (
        CTRL_TYPE_HDR10_MASTERING_DISPLAY,
        "hdr10-mastering-display",
        24,
    ),
    (CTRL_TYPE_H264_SPS, "h264-sps", 1048),
    (CTRL_TYPE_H264_PPS, "h264-pps", 12),
    (CTRL_TYPE_H264_SCALING_MATRIX, "h264-scaling-matrix", 480),
    (CTRL_TYPE_H264_SLICE_PARAMS, "h264-slice-params", 152),
    (CTRL_TYPE_H264_DECODE_PARAMS, "h264-decode-params", 560),
    (CTRL_TYPE_H264_PRED_WEIGHTS, "h264-pred-weights", 772),
    (CTRL_TYPE_FWHT_PARAMS, "fwht-params", 40),
    (CTRL_TYPE_VP8_FRAME, "vp8-frame", 1232),
    (CTRL_TYPE_MPEG2_QUANTISATION, "mpeg2-quantisation", 256),
    (CTRL_TYPE_MPEG2_SEQUENCE, "mpeg2-sequence", 12),
    (CTRL_TYPE_MPEG2_PICTURE, "mpeg2-picture", 32),
    (CTRL_TYPE_VP9_COMPRESSED_HDR, "vp9-compressed-hdr", 2040),
    (CTRL_TYPE_VP9_FRAME, "vp9-frame", 168),
    (CTRL_TYPE_HEVC_SPS, "hevc-sps", 40),
    (CTRL_TYPE_HEVC_PPS, "hevc-pps", 64),
    (CTRL_TYPE_HEVC_SLICE_PARAMS, "hevc-slice-params", 280),
    (CTRL_TYPE_HEVC_SCALING_MATRIX, "hevc-scaling-matrix", 1000),
    (CTRL_TYPE_HEVC_DECODE_PARAMS, "hevc-decode-params", 328),
    (CTRL_TYPE_HEVC_EXT_SPS_ST_RPS, "hevc-ext-sps-st-rps", 80),
    (CTRL_TYPE_HEVC_EXT_SPS_LT_RPS, "hevc-ext-sps-lt-rps", 4),
    (CTRL_TYPE_AV1_SEQUENCE, "av1-sequence", 12),
    (CTRL_TYPE_AV1_TILE_GROUP_ENTRY, "av1-tile-group-entry", 16),
    (CTRL_TYPE_AV1_FRAME, "av1-frame", 1784),
    (CTRL_TYPE_AV1_FILM_GRAIN, "av1-film-grain", 194),
];

impl Type {
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        let known = KNOWN.iter().find(|known| known.1 == word);
        known.map(|known| Self(known.0))
    }

    pub(crate) fn word(self) -> Option<&'static str> {
        let known = KNOWN.iter().find(|known| known.0 == self.0);
        known.map(|known| known.1)
    }

    /// The size of an element, unless this is an unknown struct.
    pub(crate) fn size(self) -> Option<u32> {
        let known = KNOWN.iter().find(|known| known.0 == self.0);
        known
            .map(|known| known.2)
            .or((!self.is_struct()).then_some(4))
    }

    pub(crate) fn is_menu(self) -> bool {
        matches!(self, Self::MENU | Self::INTEGER_MENU)
    }

    pub(crate) fn is_struct(self) -> bool {
        self.0 > Self::U32.0
    }

    /// Whether even one element is passed through a pointer.
    pub(crate) fn has_payload(self) -> bool {
        self == Self::STRING || self.0 >= CTRL_COMPOUND_TYPES
    }

    /// The numbers that an element can hold, if it is one with a minimum, a maximum and a step.
    pub(crate) fn integer_bounds(self) -> Option<RangeInclusive<i64>> {
        match self {
            Self::INTEGER64 => Some(i64::MIN..=i64::MAX),
            Self::U8 => Some(0..=u8::MAX.into()),
            Self::U16 => Some(0..=u16::MAX.into()),
            Self::U32 => Some(0..=u32::MAX.into()),
            _ if self == Self::INTEGER || !self.is_struct() && self.word().is_none() => {
                Some(i32::MIN.into()..=i32::MAX.into())
            }
            _ => None,
        }
    }

    /// The bytes of an element that holds `number`, cut to the element's width.
    pub(crate) fn encode(self, number: i64) -> Vec<u8> {
        match self {
            Self::U8 => vec![number as u8],
            Self::U16 => (number as u16).to_ne_bytes().into(),
            Self::INTEGER64 => number.to_ne_bytes().into(),
            _ => (number as u32).to_ne_bytes().into(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.word() {
            Some(word) => f.write_str(word),
            None => write!(f, "{:#x}", self.0),
        }
    }
}
