// SPDX-License-Identifier: GPL-2.0

//! The detection class.

standard_controls! {
    DETECT_CLASS: Class = 0x00a3_0001, "Detection Controls";
    DETECT_MD_MODE: DetectMdMode = 0x00a3_0901, "Motion Detection Mode" {
        Disabled = "Disabled",
        Global = "Global",
        ThresholdGrid = "Threshold Grid",
        RegionGrid = "Region Grid",
    };
    DETECT_MD_GLOBAL_THRESHOLD: i32 = 0x00a3_0902, "MD Global Threshold", SLIDER;
    DETECT_MD_THRESHOLD_GRID: u16 = 0x00a3_0903, "MD Threshold Grid";
    DETECT_MD_REGION_GRID: u8 = 0x00a3_0904, "MD Region Grid";
}
