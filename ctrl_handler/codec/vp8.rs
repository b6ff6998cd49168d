// SPDX-License-Identifier: GPL-2.0

//! VP8.

use kernel::prelude::*;

use super::{require, Edits, Rules};
use crate::sys::uapi;

/// A VP8 frame header.
pub use uapi::v4l2_ctrl_vp8_frame as Vp8Frame;

constants!(Vp8Frame.flags: u64 = V4L2_VP8_FRAME_FLAG_ {
    KEY_FRAME, EXPERIMENTAL, SHOW_FRAME, MB_NO_SKIP_COEFF, SIGN_BIAS_GOLDEN, SIGN_BIAS_ALT,
});

compound!(Vp8Frame: V4L2_CTRL_TYPE_VP8_FRAME, "VP8_FRAME" {
    num_dct_parts: 1,
});

impl Rules for Vp8Frame {
    fn clean(&mut self, edits: &mut Edits) {
        edits.zero(&mut self.segment.padding);
        edits.zero(&mut self.lf.padding);
        edits.zero(&mut self.quant.padding);
        edits.zero(&mut self.entropy.padding);
        edits.zero(&mut self.coder_state.padding);
    }

    fn check(&self) -> Result {
        require(matches!(self.num_dct_parts, 1 | 2 | 4 | 8))
    }
}

/// The per-segment adjustments of a [`Vp8Frame`].
pub use uapi::v4l2_vp8_segment as Vp8Segment;

constants!(Vp8Segment.flags: u32 = V4L2_VP8_SEGMENT_FLAG_ {
    ENABLED, UPDATE_MAP, UPDATE_FEATURE_DATA, DELTA_VALUE_MODE,
});

/// The loop filter of a [`Vp8Frame`].
pub use uapi::v4l2_vp8_loop_filter as Vp8LoopFilter;

constants!(Vp8LoopFilter.flags: u32 = V4L2_VP8_LF_ {
    ADJ_ENABLE, DELTA_UPDATE, FILTER_TYPE_SIMPLE,
});

/// The quantiser indices of a [`Vp8Frame`].
pub use uapi::v4l2_vp8_quantization as Vp8Quantization;

/// The probabilities of a [`Vp8Frame`].
pub use uapi::v4l2_vp8_entropy as Vp8Entropy;

/// The boolean decoder's state after the header of a [`Vp8Frame`].
pub use uapi::v4l2_vp8_entropy_coder_state as Vp8EntropyCoderState;
