// SPDX-License-Identifier: GPL-2.0

//! VP9.

use kernel::prelude::*;

use super::{require, require_features, require_within, Edits, Rules};
use crate::sys::uapi;

/// The uncompressed header of a VP9 frame.
pub use uapi::v4l2_ctrl_vp9_frame as Vp9Frame;

constants!(Vp9Frame.flags: u32 as KNOWN_FLAGS = V4L2_VP9_FRAME_FLAG_ {
    KEY_FRAME, SHOW_FRAME, ERROR_RESILIENT, INTRA_ONLY, ALLOW_HIGH_PREC_MV, REFRESH_FRAME_CTX,
    PARALLEL_DEC_MODE, X_SUBSAMPLING, Y_SUBSAMPLING, COLOR_RANGE_FULL_SWING,
});

constants!(Vp9Frame.ref_frame_sign_bias: u8 = V4L2_VP9_ {
    SIGN_BIAS_LAST, SIGN_BIAS_GOLDEN, SIGN_BIAS_ALT,
});

constants!(Vp9Frame.reset_frame_context: u8 = V4L2_VP9_ {
    RESET_FRAME_CTX_NONE, RESET_FRAME_CTX_SPEC, RESET_FRAME_CTX_ALL,
});

constants!(Vp9Frame.interpolation_filter: u8 = V4L2_VP9_ {
    INTERP_FILTER_EIGHTTAP, INTERP_FILTER_EIGHTTAP_SMOOTH, INTERP_FILTER_EIGHTTAP_SHARP,
    INTERP_FILTER_BILINEAR, INTERP_FILTER_SWITCHABLE,
});

constants!(Vp9Frame.reference_mode: u8 = V4L2_VP9_ {
    REFERENCE_MODE_SINGLE_REFERENCE, REFERENCE_MODE_COMPOUND_REFERENCE, REFERENCE_MODE_SELECT,
});

impl Vp9Frame {
    const CHROMA_420: u32 = Self::X_SUBSAMPLING | Self::Y_SUBSAMPLING;

    fn has_all(&self, flags: u32) -> bool {
        self.flags & flags == flags
    }

    /// Returns whether the bit depth and the subsampling are those of the profile.
    fn fits_profile(&self) -> bool {
        let is_420 = self.has_all(Self::CHROMA_420);
        matches!(
            (self.profile, self.bit_depth, is_420),
            (0, 8, true) | (1, 8, false) | (2, 10 | 12, true) | (3, 10 | 12, false)
        )
    }
}

compound!(Vp9Frame: V4L2_CTRL_TYPE_VP9_FRAME, "VP9_FRAME" {
    flags: Self::CHROMA_420,
    bit_depth: 8,
});

impl Rules for Vp9Frame {
    fn clean(&mut self, edits: &mut Edits) {
        edits.zero(&mut self.reserved);
        edits.zero(&mut self.lf.reserved);
        edits.zero(&mut self.quant.reserved);
        edits.zero(&mut self.seg.reserved);
    }

    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        require(!self.has_all(Self::ERROR_RESILIENT | Self::REFRESH_FRAME_CTX))?;
        require(self.fits_profile())?;
        require(self.reset_frame_context <= Self::RESET_FRAME_CTX_ALL)?;
        require(u32::from(self.frame_context_idx) < uapi::V4L2_VP9_NUM_FRAME_CTX)?;
        require(self.interpolation_filter <= Self::INTERP_FILTER_SWITCHABLE)?;
        require(self.reference_mode <= Self::REFERENCE_MODE_SELECT)?;
        require(self.tile_cols_log2 <= 6)?;
        self.lf.check()?;
        self.quant.check()?;
        self.seg.check()
    }
}

/// The loop filter of a [`Vp9Frame`].
pub use uapi::v4l2_vp9_loop_filter as Vp9LoopFilter;

constants!(Vp9LoopFilter.flags: u8 as KNOWN_FLAGS = V4L2_VP9_LOOP_FILTER_FLAG_ {
    DELTA_ENABLED, DELTA_UPDATE,
});

impl Vp9LoopFilter {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        require(self.level <= 63 && self.sharpness <= 7)?;
        require_within(-63..=63, &self.ref_deltas)?;
        require_within(-63..=63, &self.mode_deltas)
    }
}

/// The quantiser indices of a [`Vp9Frame`].
pub use uapi::v4l2_vp9_quantization as Vp9Quantization;

impl Vp9Quantization {
    fn check(&self) -> Result {
        require_within(
            -15..=15,
            &[self.delta_q_y_dc, self.delta_q_uv_dc, self.delta_q_uv_ac],
        )
    }
}

/// The per-segment adjustments of a [`Vp9Frame`].
pub use uapi::v4l2_vp9_segmentation as Vp9Segmentation;

constants!(Vp9Segmentation.flags: u8 as KNOWN_FLAGS = V4L2_VP9_SEGMENTATION_FLAG_ {
    ENABLED, UPDATE_MAP, TEMPORAL_UPDATE, UPDATE_DATA, ABS_OR_DELTA_UPDATE,
});

constants!(Vp9Segmentation.feature_data: usize = V4L2_VP9_ {
    SEG_LVL_ALT_Q, SEG_LVL_ALT_L, SEG_LVL_REF_FRAME, SEG_LVL_SKIP,
});

impl Vp9Segmentation {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        // One bit a feature.
        require_within(0..=0b1111, &self.feature_enabled)?;
        // C lets the reference frame be negative too.
        require_features(&self.feature_data, &[-255..=255, -63..=63, -3..=3, 0..=0])
    }
}

/// The probability updates in the compressed header of a VP9 frame.
pub use uapi::v4l2_ctrl_vp9_compressed_hdr as Vp9CompressedHdr;

constants!(Vp9CompressedHdr.tx_mode: u8 = V4L2_VP9_ {
    TX_MODE_ONLY_4X4, TX_MODE_ALLOW_8X8, TX_MODE_ALLOW_16X16, TX_MODE_ALLOW_32X32, TX_MODE_SELECT,
});

compound!(Vp9CompressedHdr: V4L2_CTRL_TYPE_VP9_COMPRESSED_HDR, "VP9_COMPRESSED_HDR");

impl Rules for Vp9CompressedHdr {
    fn check(&self) -> Result {
        require(self.tx_mode <= Self::TX_MODE_SELECT)
    }
}

/// The motion vector probabilities of a [`Vp9CompressedHdr`].
pub use uapi::v4l2_vp9_mv_probs as Vp9MvProbs;
