// SPDX-License-Identifier: GPL-2.0

//! HDR10 static metadata.

use core::ops::RangeInclusive;

use kernel::prelude::*;

use super::{require, require_within, Rules};
use crate::sys::uapi;

/// The content's light levels.
pub use uapi::v4l2_ctrl_hdr10_cll_info as Hdr10CllInfo;

compound!(Hdr10CllInfo: V4L2_CTRL_TYPE_HDR10_CLL_INFO, "HDR10_CLL_INFO");
impl Rules for Hdr10CllInfo {}

/// The colour volume of the display that the content was mastered on.
pub use uapi::v4l2_ctrl_hdr10_mastering_display as Hdr10MasteringDisplay;

// SMPTE ST 2086 counts chromaticity in 0.00002 and luminance in 0.0001 cd/m².
const CHROMATICITY_X: RangeInclusive<u16> = 5..=37_000;
const CHROMATICITY_Y: RangeInclusive<u16> = 5..=42_000;
const PEAK_LUMINANCE: RangeInclusive<u32> = 50_000..=100_000_000;
const BLACK_LUMINANCE: RangeInclusive<u32> = 1..=50_000;

compound!(Hdr10MasteringDisplay: V4L2_CTRL_TYPE_HDR10_MASTERING_DISPLAY, "HDR10_MASTERING_DISPLAY");

impl Rules for Hdr10MasteringDisplay {
    fn check(&self) -> Result {
        require_within(CHROMATICITY_X, &self.display_primaries_x)?;
        require_within(CHROMATICITY_Y, &self.display_primaries_y)?;

        // From here on, zero stands for "unknown".
        let (x, y) = (self.white_point_x, self.white_point_y);
        require((x, y) == (0, 0) || (CHROMATICITY_X.contains(&x) && CHROMATICITY_Y.contains(&y)))?;

        let peak = self.max_display_mastering_luminance;
        let black = self.min_display_mastering_luminance;
        require(peak == 0 || (PEAK_LUMINANCE.contains(&peak) && peak > black))?;
        require(black == 0 || BLACK_LUMINANCE.contains(&black))
    }
}
