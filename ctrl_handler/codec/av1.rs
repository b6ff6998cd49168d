// SPDX-License-Identifier: GPL-2.0

//! AV1.

use kernel::prelude::*;

use super::{require, require_features, require_within, Rules};
use crate::sys::uapi;

/// An AV1 sequence header.
pub use uapi::v4l2_ctrl_av1_sequence as Av1Sequence;

constants!(Av1Sequence.flags: u32 as KNOWN_FLAGS = V4L2_AV1_SEQUENCE_FLAG_ {
    STILL_PICTURE, USE_128X128_SUPERBLOCK, ENABLE_FILTER_INTRA, ENABLE_INTRA_EDGE_FILTER,
    ENABLE_INTERINTRA_COMPOUND, ENABLE_MASKED_COMPOUND, ENABLE_WARPED_MOTION, ENABLE_DUAL_FILTER,
    ENABLE_ORDER_HINT, ENABLE_JNT_COMP, ENABLE_REF_FRAME_MVS, ENABLE_SUPERRES, ENABLE_CDEF,
    ENABLE_RESTORATION, MONO_CHROME, COLOR_RANGE, SUBSAMPLING_X, SUBSAMPLING_Y,
    FILM_GRAIN_PARAMS_PRESENT, SEPARATE_UV_DELTA_Q,
});

impl Av1Sequence {
    const CHROMA_444: u32 = 0;
    const CHROMA_422: u32 = Self::SUBSAMPLING_X;
    const CHROMA_420: u32 = Self::SUBSAMPLING_X | Self::SUBSAMPLING_Y;
}

compound!(Av1Sequence: V4L2_CTRL_TYPE_AV1_SEQUENCE, "AV1_SEQUENCE" {
    flags: Self::CHROMA_420,
    bit_depth: 8,
});

impl Rules for Av1Sequence {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        let chroma = self.flags & (Self::SUBSAMPLING_X | Self::SUBSAMPLING_Y);
        if self.flags & Self::MONO_CHROME != 0 {
            // C accepts any bit depth here.
            require(self.flags & Self::SEPARATE_UV_DELTA_Q == 0)?;
            return require(matches!(
                (self.seq_profile, chroma),
                (0 | 2, Self::CHROMA_420)
            ));
        }
        require(matches!(
            (self.seq_profile, self.bit_depth, chroma),
            (0, 8 | 10, Self::CHROMA_420)
                | (1, 8 | 10, Self::CHROMA_444)
                | (2, 8 | 10, Self::CHROMA_422)
                | (
                    2,
                    12,
                    Self::CHROMA_420 | Self::CHROMA_422 | Self::CHROMA_444
                )
        ))
    }
}

/// Where an AV1 tile is, in the buffer and in the frame.
pub use uapi::v4l2_ctrl_av1_tile_group_entry as Av1TileGroupEntry;

compound!(Av1TileGroupEntry: V4L2_CTRL_TYPE_AV1_TILE_GROUP_ENTRY, "AV1_TILE_GROUP_ENTRY");
impl Rules for Av1TileGroupEntry {}

/// An AV1 frame header.
pub use uapi::v4l2_ctrl_av1_frame as Av1Frame;

constants!(Av1Frame.flags: u32 as KNOWN_FLAGS = V4L2_AV1_FRAME_FLAG_ {
    SHOW_FRAME, SHOWABLE_FRAME, ERROR_RESILIENT_MODE, DISABLE_CDF_UPDATE,
    ALLOW_SCREEN_CONTENT_TOOLS, FORCE_INTEGER_MV, ALLOW_INTRABC, USE_SUPERRES,
    ALLOW_HIGH_PRECISION_MV, IS_MOTION_MODE_SWITCHABLE, USE_REF_FRAME_MVS,
    DISABLE_FRAME_END_UPDATE_CDF, ALLOW_WARPED_MOTION, REFERENCE_SELECT, REDUCED_TX_SET,
    SKIP_MODE_ALLOWED, SKIP_MODE_PRESENT, FRAME_SIZE_OVERRIDE, BUFFER_REMOVAL_TIME_PRESENT,
    FRAME_REFS_SHORT_SIGNALING,
});

constants!(Av1Frame.frame_type: u32 = V4L2_AV1_ {
    KEY_FRAME, INTER_FRAME, INTRA_ONLY_FRAME, SWITCH_FRAME,
});

constants!(Av1Frame.interpolation_filter: u32 = V4L2_AV1_ {
    INTERPOLATION_FILTER_EIGHTTAP, INTERPOLATION_FILTER_EIGHTTAP_SMOOTH,
    INTERPOLATION_FILTER_EIGHTTAP_SHARP, INTERPOLATION_FILTER_BILINEAR,
    INTERPOLATION_FILTER_SWITCHABLE,
});

constants!(Av1Frame.tx_mode: u32 = V4L2_AV1_ { TX_MODE_ONLY_4X4, TX_MODE_LARGEST, TX_MODE_SELECT });

constants!(Av1Frame.order_hints: usize = V4L2_AV1_ {
    REF_INTRA_FRAME, REF_LAST_FRAME, REF_LAST2_FRAME, REF_LAST3_FRAME, REF_GOLDEN_FRAME,
    REF_BWDREF_FRAME, REF_ALTREF2_FRAME, REF_ALTREF_FRAME,
});

compound!(Av1Frame: V4L2_CTRL_TYPE_AV1_FRAME, "AV1_FRAME");

impl Rules for Av1Frame {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0 && self.superres_denom <= 16)?;
        self.tile_info.check()?;
        self.quantization.check()?;
        self.segmentation.check()?;
        self.loop_filter.check()?;
        self.cdef.check()?;
        self.loop_restoration.check()
    }
}

/// How an [`Av1Frame`] is cut into tiles.
pub use uapi::v4l2_av1_tile_info as Av1TileInfo;

constants!(Av1TileInfo.flags: u8 = V4L2_AV1_TILE_INFO_FLAG_ { UNIFORM_TILE_SPACING });

impl Av1TileInfo {
    fn check(&self) -> Result {
        let (columns, rows) = (u32::from(self.tile_cols), u32::from(self.tile_rows));
        require(columns <= uapi::V4L2_AV1_MAX_TILE_COLS && rows <= uapi::V4L2_AV1_MAX_TILE_ROWS)?;
        require(columns.saturating_mul(rows) <= uapi::V4L2_AV1_MAX_TILE_COUNT)
    }
}

/// The quantiser indices of an [`Av1Frame`].
pub use uapi::v4l2_av1_quantization as Av1Quantization;

constants!(Av1Quantization.flags: u8 as KNOWN_FLAGS = V4L2_AV1_QUANTIZATION_FLAG_ {
    DIFF_UV_DELTA, USING_QMATRIX, DELTA_Q_PRESENT,
});

impl Av1Quantization {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0 && self.delta_q_res <= 3)?;
        require_within(
            -64..=63,
            &[self.delta_q_y_dc, self.delta_q_u_dc, self.delta_q_v_dc],
        )?;
        require_within(-64..=63, &[self.delta_q_u_ac, self.delta_q_v_ac])?;
        require_within(0..=15, &[self.qm_y, self.qm_u, self.qm_v])
    }
}

/// The per-segment adjustments of an [`Av1Frame`].
pub use uapi::v4l2_av1_segmentation as Av1Segmentation;

constants!(Av1Segmentation.flags: u8 as KNOWN_FLAGS = V4L2_AV1_SEGMENTATION_FLAG_ {
    ENABLED, UPDATE_MAP, TEMPORAL_UPDATE, UPDATE_DATA, SEG_ID_PRE_SKIP,
});

constants!(Av1Segmentation.feature_data: usize = V4L2_AV1_ {
    SEG_LVL_ALT_Q, SEG_LVL_ALT_LF_Y_V, SEG_LVL_REF_FRAME, SEG_LVL_REF_SKIP, SEG_LVL_REF_GLOBALMV,
});

impl Av1Segmentation {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0)?;
        // The quantiser, four loop filter levels, the reference frame, and two without a value.
        let ranges = [
            -255..=255,
            -63..=63,
            -63..=63,
            -63..=63,
            -63..=63,
            0..=7,
            0..=0,
            0..=0,
        ];
        require_features(&self.feature_data, &ranges)
    }
}

/// The deblocking filter of an [`Av1Frame`].
pub use uapi::v4l2_av1_loop_filter as Av1LoopFilter;

constants!(Av1LoopFilter.flags: u8 as KNOWN_FLAGS = V4L2_AV1_LOOP_FILTER_FLAG_ {
    DELTA_ENABLED, DELTA_UPDATE, DELTA_LF_PRESENT, DELTA_LF_MULTI,
});

impl Av1LoopFilter {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0 && self.sharpness <= 7)?;
        require_within(0..=63, &self.level)?;
        require_within(-64..=63, &self.ref_deltas)?;
        require_within(-64..=63, &self.mode_deltas)
    }
}

/// The constrained directional enhancement filter of an [`Av1Frame`].
pub use uapi::v4l2_av1_cdef as Av1Cdef;

impl Av1Cdef {
    fn check(&self) -> Result {
        require(self.damping_minus_3 <= 3 && self.bits <= 3)?;
        let presets = 1 << self.bits;
        for (strengths, strongest) in [
            (&self.y_pri_strength, 15),
            (&self.uv_pri_strength, 15),
            (&self.y_sec_strength, 4),
            (&self.uv_sec_strength, 4),
        ] {
            require(strengths.iter().take(presets).all(|it| *it <= strongest))?;
        }
        Ok(())
    }
}

/// The restoration filter of an [`Av1Frame`].
pub use uapi::v4l2_av1_loop_restoration as Av1LoopRestoration;

constants!(Av1LoopRestoration.flags: u8 = V4L2_AV1_LOOP_RESTORATION_FLAG_ {
    USES_LR, USES_CHROMA_LR,
});

constants!(Av1LoopRestoration.frame_restoration_type: u32 = V4L2_AV1_FRAME_ {
    RESTORE_NONE, RESTORE_WIENER, RESTORE_SGRPROJ, RESTORE_SWITCHABLE,
});

impl Av1LoopRestoration {
    fn check(&self) -> Result {
        require(self.lr_unit_shift <= 3 && self.lr_uv_shift <= 1)
    }
}

/// The motion of an [`Av1Frame`] as a whole against each reference.
pub use uapi::v4l2_av1_global_motion as Av1GlobalMotion;

constants!(Av1GlobalMotion.flags: u8 = V4L2_AV1_GLOBAL_MOTION_FLAG_ {
    IS_GLOBAL, IS_ROT_ZOOM, IS_TRANSLATION,
});

constants!(Av1GlobalMotion.type_: u32 = V4L2_AV1_ {
    WARP_MODEL_IDENTITY, WARP_MODEL_TRANSLATION, WARP_MODEL_ROTZOOM, WARP_MODEL_AFFINE,
});

/// The film grain to add to an AV1 frame.
pub use uapi::v4l2_ctrl_av1_film_grain as Av1FilmGrain;

constants!(Av1FilmGrain.flags: u8 as KNOWN_FLAGS = V4L2_AV1_FILM_GRAIN_FLAG_ {
    APPLY_GRAIN, UPDATE_GRAIN, CHROMA_SCALING_FROM_LUMA, OVERLAP, CLIP_TO_RESTRICTED_RANGE,
});

compound!(Av1FilmGrain: V4L2_CTRL_TYPE_AV1_FILM_GRAIN, "AV1_FILM_GRAIN");

impl Rules for Av1FilmGrain {
    fn check(&self) -> Result {
        require(self.flags & !Self::KNOWN_FLAGS == 0 && self.film_grain_params_ref_idx <= 7)?;
        require(self.grain_scaling_minus_8 <= 3 && self.grain_scale_shift <= 3)?;
        require(self.ar_coeff_lag <= 3 && self.ar_coeff_shift_minus_6 <= 3)?;
        // C allows more points for Cr than for Cb.
        for (points, count, most) in [
            (&self.point_y_value, self.num_y_points, 14),
            (&self.point_cb_value, self.num_cb_points, 10),
            (&self.point_cr_value, self.num_cr_points, 15),
        ] {
            require(count <= most)?;
            let rises = points.iter().take(count.into()).is_sorted_by(|a, b| a < b);
            require(rises || self.flags & Self::APPLY_GRAIN == 0)?;
        }
        Ok(())
    }
}
