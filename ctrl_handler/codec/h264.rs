// SPDX-License-Identifier: GPL-2.0

//! H.264.

use kernel::prelude::*;

use super::{require, require_within, Edits, Rules};
use crate::sys::uapi;

/// The length of a reference list, which has room for both fields of each frame.
const REFERENCES: u8 = uapi::V4L2_H264_REF_LIST_LEN as u8;

/// An H.264 sequence parameter set.
pub use uapi::v4l2_ctrl_h264_sps as H264Sps;

constants!(H264Sps.constraint_set_flags: u8 = V4L2_H264_SPS_ {
    CONSTRAINT_SET0_FLAG, CONSTRAINT_SET1_FLAG, CONSTRAINT_SET2_FLAG, CONSTRAINT_SET3_FLAG,
    CONSTRAINT_SET4_FLAG, CONSTRAINT_SET5_FLAG,
});

constants!(H264Sps.flags: u32 = V4L2_H264_SPS_FLAG_ {
    SEPARATE_COLOUR_PLANE, QPPRIME_Y_ZERO_TRANSFORM_BYPASS, DELTA_PIC_ORDER_ALWAYS_ZERO,
    GAPS_IN_FRAME_NUM_VALUE_ALLOWED, FRAME_MBS_ONLY, MB_ADAPTIVE_FRAME_FIELD, DIRECT_8X8_INFERENCE,
});

impl H264Sps {
    const CHROMA_420: u8 = 1;
    const CHROMA_422: u8 = 2;
    const CHROMA_444: u8 = 3;

    /// Returns whether the profile codes a chroma format and bit depths, or implies 8-bit 4:2:0.
    fn codes_chroma_format(&self) -> bool {
        matches!(
            self.profile_idc,
            44 | 83 | 86 | 100 | 110 | 118 | 122 | 128 | 134 | 135 | 138 | 139 | 244
        )
    }

    fn richest_chroma_format(&self) -> u8 {
        match self.profile_idc {
            ..122 => Self::CHROMA_420,
            122..244 => Self::CHROMA_422,
            244.. => Self::CHROMA_444,
        }
    }
}

compound!(H264Sps: V4L2_CTRL_TYPE_H264_SPS, "H264_SPS");

impl Rules for H264Sps {
    /// Gives the elements that this bitstream does not code their inferred values.
    fn clean(&mut self, edits: &mut Edits) {
        // Only type 1 codes the cycle, but C leaves it in place for type 2 as well.
        if self.pic_order_cnt_type == 0 {
            edits.zero(&mut self.num_ref_frames_in_pic_order_cnt_cycle);
            edits.zero(&mut self.offset_for_ref_frame);
            edits.zero(&mut self.offset_for_non_ref_pic);
            edits.zero(&mut self.offset_for_top_to_bottom_field);
        } else {
            edits.zero(&mut self.log2_max_pic_order_cnt_lsb_minus4);
        }
        if !self.codes_chroma_format() {
            edits.set(&mut self.chroma_format_idc, Self::CHROMA_420);
            edits.zero(&mut self.bit_depth_luma_minus8);
            edits.zero(&mut self.bit_depth_chroma_minus8);
            edits.unset(&mut self.flags, Self::QPPRIME_Y_ZERO_TRANSFORM_BYPASS);
        }
        if self.chroma_format_idc != Self::CHROMA_444 {
            edits.unset(&mut self.flags, Self::SEPARATE_COLOUR_PLANE);
        }
        if self.flags & Self::FRAME_MBS_ONLY != 0 {
            edits.unset(&mut self.flags, Self::MB_ADAPTIVE_FRAME_FIELD);
        }
    }

    fn check(&self) -> Result {
        require(self.chroma_format_idc <= self.richest_chroma_format())?;
        require(self.bit_depth_luma_minus8 <= 6 && self.bit_depth_chroma_minus8 <= 6)?;
        require(self.log2_max_frame_num_minus4 <= 12)?;
        require(self.pic_order_cnt_type <= 2 && self.log2_max_pic_order_cnt_lsb_minus4 <= 12)?;
        require(self.max_num_ref_frames <= REFERENCES)
    }
}

/// An H.264 picture parameter set.
pub use uapi::v4l2_ctrl_h264_pps as H264Pps;

constants!(H264Pps.flags: u16 = V4L2_H264_PPS_FLAG_ {
    ENTROPY_CODING_MODE, BOTTOM_FIELD_PIC_ORDER_IN_FRAME_PRESENT, WEIGHTED_PRED,
    DEBLOCKING_FILTER_CONTROL_PRESENT, CONSTRAINED_INTRA_PRED, REDUNDANT_PIC_CNT_PRESENT,
    TRANSFORM_8X8_MODE, SCALING_MATRIX_PRESENT,
});

compound!(H264Pps: V4L2_CTRL_TYPE_H264_PPS, "H264_PPS");

impl Rules for H264Pps {
    fn check(&self) -> Result {
        require(self.num_slice_groups_minus1 <= 7 && self.weighted_bipred_idc <= 2)?;
        require(self.num_ref_idx_l0_default_active_minus1 < REFERENCES)?;
        require(self.num_ref_idx_l1_default_active_minus1 < REFERENCES)?;
        // The lower limit depends on the bit depth, which is not known here: this is for 14 bits.
        require_within(-62..=25, &[self.pic_init_qp_minus26])?;
        require_within(-26..=25, &[self.pic_init_qs_minus26])?;
        let chroma_offsets = [
            self.chroma_qp_index_offset,
            self.second_chroma_qp_index_offset,
        ];
        require_within(-12..=12, &chroma_offsets)
    }
}

/// The H.264 scaling lists, in raster order.
pub use uapi::v4l2_ctrl_h264_scaling_matrix as H264ScalingMatrix;

compound!(H264ScalingMatrix: V4L2_CTRL_TYPE_H264_SCALING_MATRIX, "H264_SCALING_MATRIX" {
    scaling_list_4x4: [[16; 16]; 6],
    scaling_list_8x8: [[16; 64]; 6],
});
impl Rules for H264ScalingMatrix {}

/// The prediction weight table of an H.264 slice.
pub use uapi::v4l2_ctrl_h264_pred_weights as H264PredWeights;

compound!(H264PredWeights: V4L2_CTRL_TYPE_H264_PRED_WEIGHTS, "H264_PRED_WEIGHTS");

impl Rules for H264PredWeights {
    fn check(&self) -> Result {
        require(self.luma_log2_weight_denom <= 7 && self.chroma_log2_weight_denom <= 7)
    }
}

/// The weights for one reference list in [`H264PredWeights`].
pub use uapi::v4l2_h264_weight_factors as H264WeightFactors;

/// An H.264 slice header.
pub use uapi::v4l2_ctrl_h264_slice_params as H264SliceParams;

constants!(H264SliceParams.slice_type: u8 = V4L2_H264_ {
    SLICE_TYPE_P, SLICE_TYPE_B, SLICE_TYPE_I, SLICE_TYPE_SP, SLICE_TYPE_SI,
});

constants!(H264SliceParams.flags: u32 = V4L2_H264_SLICE_FLAG_ {
    DIRECT_SPATIAL_MV_PRED, SP_FOR_SWITCH,
});

compound!(H264SliceParams: V4L2_CTRL_TYPE_H264_SLICE_PARAMS, "H264_SLICE_PARAMS");

impl Rules for H264SliceParams {
    fn clean(&mut self, edits: &mut Edits) {
        edits.zero(&mut self.reserved);
        if matches!(self.slice_type, Self::SLICE_TYPE_I | Self::SLICE_TYPE_SI) {
            edits.zero(&mut self.num_ref_idx_l0_active_minus1);
        }
        if self.slice_type != Self::SLICE_TYPE_B {
            edits.zero(&mut self.num_ref_idx_l1_active_minus1);
            edits.unset(&mut self.flags, Self::DIRECT_SPATIAL_MV_PRED);
        }
    }

    fn check(&self) -> Result {
        require(self.num_ref_idx_l0_active_minus1 < REFERENCES)?;
        require(self.num_ref_idx_l1_active_minus1 < REFERENCES)?;
        require(self.colour_plane_id <= 2 && self.cabac_init_idc <= 2)?;
        require(self.disable_deblocking_filter_idc <= 2)?;
        require_within(
            -6..=6,
            &[self.slice_alpha_c0_offset_div2, self.slice_beta_offset_div2],
        )
    }
}

/// An entry of a reference list in [`H264SliceParams`].
pub use uapi::v4l2_h264_reference as H264Reference;

constants!(H264Reference.fields: u8 = V4L2_H264_ { TOP_FIELD_REF, BOTTOM_FIELD_REF, FRAME_REF });

/// What all slices of an H.264 picture share, with the decoded picture buffer.
pub use uapi::v4l2_ctrl_h264_decode_params as H264DecodeParams;

constants!(H264DecodeParams.flags: u32 = V4L2_H264_DECODE_PARAM_FLAG_ {
    IDR_PIC, FIELD_PIC, BOTTOM_FIELD, PFRAME, BFRAME,
});

compound!(H264DecodeParams: V4L2_CTRL_TYPE_H264_DECODE_PARAMS, "H264_DECODE_PARAMS");

impl Rules for H264DecodeParams {
    fn clean(&mut self, edits: &mut Edits) {
        edits.zero(&mut self.reserved);
        for picture in &mut self.dpb {
            edits.zero(&mut picture.reserved);
        }
    }

    fn check(&self) -> Result {
        require(self.nal_ref_idc <= 3)
    }
}

/// A decoded picture in [`H264DecodeParams`].
pub use uapi::v4l2_h264_dpb_entry as H264DpbEntry;

constants!(H264DpbEntry.flags: u32 = V4L2_H264_DPB_ENTRY_FLAG_ { VALID, ACTIVE, LONG_TERM, FIELD });
