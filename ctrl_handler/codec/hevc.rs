// SPDX-License-Identifier: GPL-2.0

//! HEVC (ITU-T H.265).

use kernel::prelude::*;

use super::{require, Edits, Rules};
use crate::sys::uapi;

/// How many pictures the decoded picture buffer holds, and so any list of references.
const DPB_ENTRIES: u8 = uapi::V4L2_HEVC_DPB_ENTRIES_NUM_MAX as u8;

/// An HEVC sequence parameter set.
pub use uapi::v4l2_ctrl_hevc_sps as HevcSps;

constants!(HevcSps.flags: u64 = V4L2_HEVC_SPS_FLAG_ {
    SEPARATE_COLOUR_PLANE, SCALING_LIST_ENABLED, AMP_ENABLED, SAMPLE_ADAPTIVE_OFFSET, PCM_ENABLED,
    PCM_LOOP_FILTER_DISABLED, LONG_TERM_REF_PICS_PRESENT, SPS_TEMPORAL_MVP_ENABLED,
    STRONG_INTRA_SMOOTHING_ENABLED,
});

compound!(HevcSps: V4L2_CTRL_TYPE_HEVC_SPS, "HEVC_SPS" {
    chroma_format_idc: 1,
});

impl Rules for HevcSps {
    fn clean(&mut self, edits: &mut Edits) {
        if self.flags & Self::PCM_ENABLED == 0 {
            edits.zero(&mut self.pcm_sample_bit_depth_luma_minus1);
            edits.zero(&mut self.pcm_sample_bit_depth_chroma_minus1);
            edits.zero(&mut self.log2_min_pcm_luma_coding_block_size_minus3);
            edits.zero(&mut self.log2_diff_max_min_pcm_luma_coding_block_size);
        }
        if self.flags & Self::LONG_TERM_REF_PICS_PRESENT == 0 {
            edits.zero(&mut self.num_long_term_ref_pics_sps);
        }
    }

    fn check(&self) -> Result {
        require(self.num_short_term_ref_pic_sets <= 64 && self.num_long_term_ref_pics_sps <= 32)
    }
}

/// A short-term reference picture set of an HEVC sequence.
pub use uapi::v4l2_ctrl_hevc_ext_sps_st_rps as HevcExtSpsStRps;

constants!(HevcExtSpsStRps.flags: u16 as KNOWN_FLAGS = V4L2_HEVC_EXT_SPS_ST_RPS_FLAG_ {
    INTER_REF_PIC_SET_PRED,
});

compound!(HevcExtSpsStRps: V4L2_CTRL_TYPE_HEVC_EXT_SPS_ST_RPS, "HEVC_EXT_SPS_ST_RPS");

impl Rules for HevcExtSpsStRps {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        require(
            self.num_negative_pics
                .saturating_add(self.num_positive_pics)
                <= DPB_ENTRIES,
        )
    }
}

/// A long-term reference picture of an HEVC sequence.
pub use uapi::v4l2_ctrl_hevc_ext_sps_lt_rps as HevcExtSpsLtRps;

constants!(HevcExtSpsLtRps.flags: u16 as KNOWN_FLAGS = V4L2_HEVC_EXT_SPS_LT_RPS_FLAG_ { USED_LT });

compound!(HevcExtSpsLtRps: V4L2_CTRL_TYPE_HEVC_EXT_SPS_LT_RPS, "HEVC_EXT_SPS_LT_RPS");

impl Rules for HevcExtSpsLtRps {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)
    }
}

/// An HEVC picture parameter set.
pub use uapi::v4l2_ctrl_hevc_pps as HevcPps;

constants!(HevcPps.flags: u64 = V4L2_HEVC_PPS_FLAG_ {
    DEPENDENT_SLICE_SEGMENT_ENABLED, OUTPUT_FLAG_PRESENT, SIGN_DATA_HIDING_ENABLED,
    CABAC_INIT_PRESENT, CONSTRAINED_INTRA_PRED, TRANSFORM_SKIP_ENABLED, CU_QP_DELTA_ENABLED,
    PPS_SLICE_CHROMA_QP_OFFSETS_PRESENT, WEIGHTED_PRED, WEIGHTED_BIPRED, TRANSQUANT_BYPASS_ENABLED,
    TILES_ENABLED, ENTROPY_CODING_SYNC_ENABLED, LOOP_FILTER_ACROSS_TILES_ENABLED,
    PPS_LOOP_FILTER_ACROSS_SLICES_ENABLED, DEBLOCKING_FILTER_OVERRIDE_ENABLED,
    PPS_DISABLE_DEBLOCKING_FILTER, LISTS_MODIFICATION_PRESENT,
    SLICE_SEGMENT_HEADER_EXTENSION_PRESENT, DEBLOCKING_FILTER_CONTROL_PRESENT, UNIFORM_SPACING,
});

compound!(HevcPps: V4L2_CTRL_TYPE_HEVC_PPS, "HEVC_PPS");

impl Rules for HevcPps {
    fn clean(&mut self, edits: &mut Edits) {
        if self.flags & Self::CU_QP_DELTA_ENABLED == 0 {
            edits.zero(&mut self.diff_cu_qp_delta_depth);
        }
        if self.flags & Self::PPS_DISABLE_DEBLOCKING_FILTER != 0 {
            edits.zero(&mut self.pps_beta_offset_div2);
            edits.zero(&mut self.pps_tc_offset_div2);
        }
        if self.flags & Self::TILES_ENABLED == 0 {
            edits.zero(&mut self.num_tile_columns_minus1);
            edits.zero(&mut self.num_tile_rows_minus1);
            edits.zero(&mut self.column_width_minus1);
            edits.zero(&mut self.row_height_minus1);
            edits.unset(&mut self.flags, Self::LOOP_FILTER_ACROSS_TILES_ENABLED);
        }
    }

    fn check(&self) -> Result {
        require(usize::from(self.num_tile_columns_minus1) < self.column_width_minus1.len())?;
        require(usize::from(self.num_tile_rows_minus1) < self.row_height_minus1.len())
    }
}

/// The HEVC scaling lists, in raster order.
pub use uapi::v4l2_ctrl_hevc_scaling_matrix as HevcScalingMatrix;

compound!(HevcScalingMatrix: V4L2_CTRL_TYPE_HEVC_SCALING_MATRIX, "HEVC_SCALING_MATRIX");
impl Rules for HevcScalingMatrix {}

/// An HEVC slice segment header.
pub use uapi::v4l2_ctrl_hevc_slice_params as HevcSliceParams;

constants!(HevcSliceParams.slice_type: u8 = V4L2_HEVC_ {
    SLICE_TYPE_B, SLICE_TYPE_P, SLICE_TYPE_I,
});

constants!(HevcSliceParams.pic_struct: u8 = V4L2_HEVC_SEI_ {
    PIC_STRUCT_FRAME, PIC_STRUCT_TOP_FIELD, PIC_STRUCT_BOTTOM_FIELD, PIC_STRUCT_TOP_BOTTOM,
    PIC_STRUCT_BOTTOM_TOP, PIC_STRUCT_TOP_BOTTOM_TOP, PIC_STRUCT_BOTTOM_TOP_BOTTOM,
    PIC_STRUCT_FRAME_DOUBLING, PIC_STRUCT_FRAME_TRIPLING, PIC_STRUCT_TOP_PAIRED_PREVIOUS_BOTTOM,
    PIC_STRUCT_BOTTOM_PAIRED_PREVIOUS_TOP, PIC_STRUCT_TOP_PAIRED_NEXT_BOTTOM,
    PIC_STRUCT_BOTTOM_PAIRED_NEXT_TOP,
});

constants!(HevcSliceParams.flags: u64 = V4L2_HEVC_SLICE_PARAMS_FLAG_ {
    SLICE_SAO_LUMA, SLICE_SAO_CHROMA, SLICE_TEMPORAL_MVP_ENABLED, MVD_L1_ZERO, CABAC_INIT,
    COLLOCATED_FROM_L0, USE_INTEGER_MV, SLICE_DEBLOCKING_FILTER_DISABLED,
    SLICE_LOOP_FILTER_ACROSS_SLICES_ENABLED, DEPENDENT_SLICE_SEGMENT,
});

compound!(HevcSliceParams: V4L2_CTRL_TYPE_HEVC_SLICE_PARAMS, "HEVC_SLICE_PARAMS");

impl Rules for HevcSliceParams {
    fn check(&self) -> Result {
        let uses_list_1 = self.slice_type == Self::SLICE_TYPE_B;
        require(self.num_ref_idx_l0_active_minus1 < DPB_ENTRIES)?;
        require(!uses_list_1 || self.num_ref_idx_l1_active_minus1 < DPB_ENTRIES)
    }
}

/// The prediction weights in [`HevcSliceParams`].
pub use uapi::v4l2_hevc_pred_weight_table as HevcPredWeightTable;

/// What all slices of an HEVC picture share, with the decoded picture buffer.
pub use uapi::v4l2_ctrl_hevc_decode_params as HevcDecodeParams;

constants!(HevcDecodeParams.flags: u64 = V4L2_HEVC_DECODE_PARAM_FLAG_ {
    IRAP_PIC, IDR_PIC, NO_OUTPUT_OF_PRIOR,
});

compound!(HevcDecodeParams: V4L2_CTRL_TYPE_HEVC_DECODE_PARAMS, "HEVC_DECODE_PARAMS");

impl Rules for HevcDecodeParams {
    fn check(&self) -> Result {
        require(self.num_active_dpb_entries <= DPB_ENTRIES)
    }
}

/// A decoded picture in [`HevcDecodeParams`].
pub use uapi::v4l2_hevc_dpb_entry as HevcDpbEntry;

constants!(HevcDpbEntry.flags: u8 = V4L2_HEVC_DPB_ENTRY_ { LONG_TERM_REFERENCE });
