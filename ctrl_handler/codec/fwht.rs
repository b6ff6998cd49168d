// SPDX-License-Identifier: GPL-2.0

//! FWHT, the codec of the virtual `vicodec` driver.

use kernel::prelude::*;

use super::{require, Rules};
use crate::sys::uapi;

/// The header of an FWHT frame.
pub use uapi::v4l2_ctrl_fwht_params as FwhtParams;

constants!(FwhtParams.version: u32 = V4L2_FWHT_ { VERSION });

// The header builds these with macros that bindgen cannot evaluate.
impl FwhtParams {
    /// In `flags`: the video is interlaced.
    pub const IS_INTERLACED: u32 = 1 << 0;
    /// In `flags`: the bottom field comes first.
    pub const IS_BOTTOM_FIRST: u32 = 1 << 1;
    /// In `flags`: each frame holds one field.
    pub const IS_ALTERNATE: u32 = 1 << 2;
    /// In `flags`: that field is the bottom one.
    pub const IS_BOTTOM_FIELD: u32 = 1 << 3;
    /// In `flags`: the luma plane is stored as it is.
    pub const LUMA_IS_UNCOMPRESSED: u32 = 1 << 4;
    /// In `flags`: the Cb plane is stored as it is.
    pub const CB_IS_UNCOMPRESSED: u32 = 1 << 5;
    /// In `flags`: the Cr plane is stored as it is.
    pub const CR_IS_UNCOMPRESSED: u32 = 1 << 6;
    /// In `flags`: chroma is not subsampled vertically.
    pub const CHROMA_FULL_HEIGHT: u32 = 1 << 7;
    /// In `flags`: chroma is not subsampled horizontally.
    pub const CHROMA_FULL_WIDTH: u32 = 1 << 8;
    /// In `flags`: the alpha plane is stored as it is.
    pub const ALPHA_IS_UNCOMPRESSED: u32 = 1 << 9;
    /// In `flags`: the frame refers to no other.
    pub const I_FRAME: u32 = 1 << 10;
    /// The bits of `flags` that hold the number of components less one.
    pub const COMPONENTS_NUM_MSK: u32 = 0b111 << Self::COMPONENTS_NUM_OFFSET;
    /// The bits of `flags` that hold the pixel encoding.
    pub const PIXENC_MSK: u32 = 0b11 << uapi::V4L2_FWHT_FL_PIXENC_OFFSET;
}

constants!(FwhtParams.flags: u32 = V4L2_FWHT_FL_ {
    COMPONENTS_NUM_OFFSET, PIXENC_YUV, PIXENC_RGB, PIXENC_HSV,
});

compound!(FwhtParams: V4L2_CTRL_TYPE_FWHT_PARAMS, "FWHT_PARAMS" {
    version: Self::VERSION,
    width: 1280,
    height: 720,
    flags: Self::PIXENC_YUV | (2 << Self::COMPONENTS_NUM_OFFSET),
});

impl Rules for FwhtParams {
    fn check(&self) -> Result {
        require(self.version >= Self::VERSION && self.width != 0 && self.height != 0)
    }
}
