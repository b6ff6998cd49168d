// SPDX-License-Identifier: GPL-2.0

//! For each codec type, the fields that decide something, with their limits.

use v4l2_sys::{FromBytes, IntoBytes};

use super::{
    field::{codec, Codec, Field},
    uapi::*,
};

const FLAGS: [i64; 0] = [];

pub fn all() -> Vec<Codec> {
    [mpeg2(), h264(), hevc(), vpx(), av1(), others()]
        .into_iter()
        .flatten()
        .collect()
}

fn mpeg2() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_MPEG2_QUANTISATION v4l2_ctrl_mpeg2_quantisation {}),
        codec!(CTRL_TYPE_MPEG2_SEQUENCE v4l2_ctrl_mpeg2_sequence { chroma_format: [1, 3], }),
        codec!(CTRL_TYPE_MPEG2_PICTURE v4l2_ctrl_mpeg2_picture {
            intra_dc_precision: [1, 3],
            picture_structure: [1, 3],
            picture_coding_type: [1, 3],
        }),
    ]
}

fn h264() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_H264_SCALING_MATRIX v4l2_ctrl_h264_scaling_matrix {}),
        codec!(CTRL_TYPE_H264_SPS v4l2_ctrl_h264_sps {
            profile_idc: [44, 66, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244],
            chroma_format_idc: [1, 3],
            bit_depth_luma_minus8: [6],
            bit_depth_chroma_minus8: [6],
            log2_max_frame_num_minus4: [12],
            pic_order_cnt_type: [0, 2],
            log2_max_pic_order_cnt_lsb_minus4: [12],
            max_num_ref_frames: [32],
            flags: FLAGS,
        }
        from { profile_idc = 100; bit_depth_luma_minus8 = 2; flags = 0x7f; }
        from { profile_idc = 122; chroma_format_idc = 2; pic_order_cnt_type = 1; flags = 0x23; }
        from { profile_idc = 244; chroma_format_idc = 3; pic_order_cnt_type = 2; flags = 0x7f; }),
        codec!(CTRL_TYPE_H264_PPS v4l2_ctrl_h264_pps {
            num_slice_groups_minus1: [7],
            num_ref_idx_l0_default_active_minus1: [31],
            num_ref_idx_l1_default_active_minus1: [31],
            weighted_bipred_idc: [2],
            pic_init_qp_minus26: [-62, 25],
            pic_init_qs_minus26: [-26, 25],
            chroma_qp_index_offset: [-12, 12],
            second_chroma_qp_index_offset: [-12, 12],
        }),
        codec!(CTRL_TYPE_H264_PRED_WEIGHTS v4l2_ctrl_h264_pred_weights {
            luma_log2_weight_denom: [7],
            chroma_log2_weight_denom: [7],
        }),
        codec!(CTRL_TYPE_H264_SLICE_PARAMS v4l2_ctrl_h264_slice_params {
            slice_type: [1, 4],
            colour_plane_id: [2],
            cabac_init_idc: [2],
            disable_deblocking_filter_idc: [2],
            slice_alpha_c0_offset_div2: [-6, 6],
            slice_beta_offset_div2: [-6, 6],
            num_ref_idx_l0_active_minus1: [31],
            num_ref_idx_l1_active_minus1: [31],
        }
        from { slice_type = 1; num_ref_idx_l0_active_minus1 = 3; num_ref_idx_l1_active_minus1 = 4; }
        from { slice_type = 2; }),
        codec!(CTRL_TYPE_H264_DECODE_PARAMS v4l2_ctrl_h264_decode_params { nal_ref_idc: [3], }),
    ]
}

fn hevc() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_HEVC_SCALING_MATRIX v4l2_ctrl_hevc_scaling_matrix {}),
        codec!(CTRL_TYPE_HEVC_SPS v4l2_ctrl_hevc_sps {
            num_short_term_ref_pic_sets: [64],
            num_long_term_ref_pics_sps: [32],
            flags: FLAGS,
        }
        from { flags = 0x50; num_long_term_ref_pics_sps = 5; }),
        codec!(CTRL_TYPE_HEVC_PPS v4l2_ctrl_hevc_pps {
            num_tile_columns_minus1: [19],
            num_tile_rows_minus1: [21],
            flags: FLAGS,
        }
        from { flags = 0x1_2840; num_tile_columns_minus1 = 2; num_tile_rows_minus1 = 3; }),
        codec!(CTRL_TYPE_HEVC_DECODE_PARAMS v4l2_ctrl_hevc_decode_params {
            num_active_dpb_entries: [16],
        }),
        codec!(CTRL_TYPE_HEVC_SLICE_PARAMS v4l2_ctrl_hevc_slice_params {
            slice_type: [0, 2],
            num_ref_idx_l0_active_minus1: [15],
            num_ref_idx_l1_active_minus1: [15],
        }
        from { slice_type = 1; num_ref_idx_l1_active_minus1 = 16; }),
        codec!(CTRL_TYPE_HEVC_EXT_SPS_ST_RPS v4l2_ctrl_hevc_ext_sps_st_rps {
            num_negative_pics: [8, 16, 248],
            num_positive_pics: [8, 16, 248],
            flags: FLAGS,
        }
        from { num_negative_pics = 8; num_positive_pics = 8; }),
        codec!(CTRL_TYPE_HEVC_EXT_SPS_LT_RPS v4l2_ctrl_hevc_ext_sps_lt_rps { flags: FLAGS, }),
    ]
}

fn vpx() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_VP8_FRAME v4l2_ctrl_vp8_frame { num_dct_parts: [1, 4, 6, 8, 16], }),
        codec!(CTRL_TYPE_VP9_COMPRESSED_HDR v4l2_ctrl_vp9_compressed_hdr { tx_mode: [4], }),
        codec!(CTRL_TYPE_VP9_FRAME v4l2_ctrl_vp9_frame {
            flags: FLAGS,
            profile: [1, 3],
            bit_depth: [8, 10, 12],
            reset_frame_context: [2],
            frame_context_idx: [3],
            interpolation_filter: [4],
            tile_cols_log2: [6],
            reference_mode: [2],
            lf.flags: FLAGS,
            lf.level: [63],
            lf.sharpness: [7],
            lf.ref_deltas: [-63, 63],
            lf.mode_deltas: [-63, 63],
            quant.delta_q_y_dc: [-15, 15],
            quant.delta_q_uv_dc: [-15, 15],
            quant.delta_q_uv_ac: [-15, 15],
            seg.flags: FLAGS,
            seg.feature_enabled: FLAGS,
            seg.feature_data: [-255, -63, -3, 0, 3, 63, 255],
        }
        from { profile = 1; flags = 0x084; }
        from { profile = 2; bit_depth = 10; flags = 0x1a0; }
        from { profile = 3; bit_depth = 12; flags = 0x100; }),
    ]
}

fn av1() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_AV1_TILE_GROUP_ENTRY v4l2_ctrl_av1_tile_group_entry {}),
        // The flags are 0x4000 for monochrome, and 0x1_0000 and 0x2_0000 for subsampling.
        codec!(CTRL_TYPE_AV1_SEQUENCE v4l2_ctrl_av1_sequence {
            flags: FLAGS,
            seq_profile: [0, 2],
            bit_depth: [8, 10, 12],
        }
        from { flags = 0x3_4000; }
        from { seq_profile = 1; flags = 0; }
        from { seq_profile = 2; flags = 0x1_0000; }
        from { seq_profile = 2; bit_depth = 12; flags = 0; }
        from { seq_profile = 2; bit_depth = 12; }),
        codec!(CTRL_TYPE_AV1_FRAME v4l2_ctrl_av1_frame {
            flags: FLAGS,
            superres_denom: [16],
            tile_info.tile_cols: [8, 19, 27, 64],
            tile_info.tile_rows: [8, 19, 27, 64],
            quantization.flags: FLAGS,
            quantization.delta_q_y_dc: [-64, 63],
            quantization.delta_q_u_dc: [-64, 63],
            quantization.delta_q_v_dc: [-64, 63],
            quantization.delta_q_u_ac: [-64, 63],
            quantization.delta_q_v_ac: [-64, 63],
            quantization.delta_q_res: [3],
            quantization.qm_y: [15],
            quantization.qm_u: [15],
            quantization.qm_v: [15],
            segmentation.flags: FLAGS,
            segmentation.feature_data: [-255, -63, 0, 7, 63, 255],
            loop_filter.flags: FLAGS,
            loop_filter.level: [63],
            loop_filter.sharpness: [7],
            loop_filter.ref_deltas: [-64, 63],
            loop_filter.mode_deltas: [-64, 63],
            cdef.damping_minus_3: [3],
            cdef.bits: [1, 3],
            cdef.y_pri_strength: [15],
            cdef.y_sec_strength: [4],
            cdef.uv_pri_strength: [15],
            cdef.uv_sec_strength: [4],
            loop_restoration.lr_unit_shift: [3],
            loop_restoration.lr_uv_shift: [1],
        }
        from { cdef.bits = 3; tile_info.tile_cols = 8; tile_info.tile_rows = 64; }
        from { cdef.bits = 2; tile_info.tile_cols = 19; tile_info.tile_rows = 26; }),
        codec!(CTRL_TYPE_AV1_FILM_GRAIN v4l2_ctrl_av1_film_grain {
            flags: FLAGS,
            film_grain_params_ref_idx: [7],
            num_y_points: [1, 14],
            num_cb_points: [1, 10],
            num_cr_points: [1, 15],
            grain_scaling_minus_8: [3],
            ar_coeff_lag: [3],
            ar_coeff_shift_minus_6: [3],
            grain_scale_shift: [3],
            point_y_value: [4, 26],
            point_cb_value: [4, 18],
            point_cr_value: [4, 28],
        }
        from {
            flags = 1;
            num_y_points = 14;
            num_cb_points = 10;
            num_cr_points = 15;
            point_y_value = std::array::from_fn(|index| 2 + 2 * index as u8);
            point_cb_value = std::array::from_fn(|index| 2 + 2 * index as u8);
            point_cr_value = std::array::from_fn(|index| 2 + 2 * index as u8);
        }),
    ]
}

fn others() -> Vec<Codec> {
    vec![
        codec!(CTRL_TYPE_FWHT_PARAMS v4l2_ctrl_fwht_params {
            version: [3],
            width: [1],
            height: [1],
        }),
        codec!(CTRL_TYPE_HDR10_CLL_INFO v4l2_ctrl_hdr10_cll_info {}),
        codec!(CTRL_TYPE_HDR10_MASTERING_DISPLAY v4l2_ctrl_hdr10_mastering_display {
            display_primaries_x: [5, 37_000],
            display_primaries_y: [5, 42_000],
            white_point_x: [5, 37_000],
            white_point_y: [5, 42_000],
            max_display_mastering_luminance: [50_000, 100_000_000],
            min_display_mastering_luminance: [1, 50_000],
        }
        from { display_primaries_x = [9; 3]; display_primaries_y = [9; 3]; }
        from {
            display_primaries_x = [9; 3];
            display_primaries_y = [9; 3];
            white_point_x = 9;
            white_point_y = 9;
            max_display_mastering_luminance = 50_000;
        }),
    ]
}
