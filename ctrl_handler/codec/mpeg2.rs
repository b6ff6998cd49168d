// SPDX-License-Identifier: GPL-2.0

//! MPEG-2 video (ITU-T H.262).

use kernel::prelude::*;

use super::{require, require_within, Edits, Rules};
use crate::sys::uapi;

/// An MPEG-2 sequence header with its extension.
pub use uapi::v4l2_ctrl_mpeg2_sequence as Mpeg2Sequence;

constants!(Mpeg2Sequence.flags: u8 = V4L2_MPEG2_SEQ_FLAG_ { PROGRESSIVE });

const CHROMA_420: u8 = 1;
const CHROMA_444: u8 = 3;

compound!(Mpeg2Sequence: V4L2_CTRL_TYPE_MPEG2_SEQUENCE, "MPEG2_SEQUENCE" {
    chroma_format: CHROMA_420,
});

impl Rules for Mpeg2Sequence {
    fn check(&self) -> Result {
        require_within(CHROMA_420..=CHROMA_444, &[self.chroma_format])
    }
}

/// An MPEG-2 picture header with its coding extension.
pub use uapi::v4l2_ctrl_mpeg2_picture as Mpeg2Picture;

constants!(Mpeg2Picture.picture_coding_type: u8 = V4L2_MPEG2_PIC_ {
    CODING_TYPE_I, CODING_TYPE_P, CODING_TYPE_B, CODING_TYPE_D,
});

constants!(Mpeg2Picture.picture_structure: u8 = V4L2_MPEG2_PIC_ { TOP_FIELD, BOTTOM_FIELD, FRAME });

constants!(Mpeg2Picture.flags: u32 = V4L2_MPEG2_PIC_FLAG_ {
    TOP_FIELD_FIRST, FRAME_PRED_DCT, CONCEALMENT_MV, Q_SCALE_TYPE, INTRA_VLC, ALT_SCAN,
    REPEAT_FIRST, PROGRESSIVE,
});

compound!(Mpeg2Picture: V4L2_CTRL_TYPE_MPEG2_PICTURE, "MPEG2_PICTURE" {
    picture_coding_type: Self::CODING_TYPE_I,
    picture_structure: Self::TOP_FIELD,
});

impl Rules for Mpeg2Picture {
    fn clean(&mut self, edits: &mut Edits) {
        edits.zero(&mut self.reserved);
    }

    fn check(&self) -> Result {
        require(self.intra_dc_precision <= 3)?;
        require_within(Self::TOP_FIELD..=Self::FRAME, &[self.picture_structure])?;
        // D pictures exist only in MPEG-1.
        require_within(
            Self::CODING_TYPE_I..=Self::CODING_TYPE_B,
            &[self.picture_coding_type],
        )
    }
}

/// The MPEG-2 quantiser matrices, in zigzag order.
pub use uapi::v4l2_ctrl_mpeg2_quantisation as Mpeg2Quantisation;

/// The matrix for intra blocks of a stream that carries none.
const DEFAULT_INTRA_MATRIX: [u8; 64] = [
    8, 16, 16, 19, 16, 19, 22, 22, 22, 22, 22, 22, 26, 24, 26, 27, 27, 27, 26, 26, 26, 26, 27, 27,
    27, 29, 29, 29, 34, 34, 34, 29, 29, 29, 27, 27, 29, 29, 32, 32, 34, 34, 37, 38, 37, 35, 35, 34,
    35, 38, 38, 40, 40, 40, 48, 48, 46, 46, 56, 56, 58, 69, 69, 83,
];

compound!(Mpeg2Quantisation: V4L2_CTRL_TYPE_MPEG2_QUANTISATION, "MPEG2_QUANTISATION" {
    intra_quantiser_matrix: DEFAULT_INTRA_MATRIX,
    non_intra_quantiser_matrix: [16; 64],
});
impl Rules for Mpeg2Quantisation {}
