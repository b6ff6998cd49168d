// SPDX-License-Identifier: GPL-2.0

//! Names that the standard catalogue lacks, for listings from before 2017, which have no IDs.

pub(super) const OTHER_NAMES: &[(u32, &str)] = &[
    // Earlier names in the control framework
    (0x0098_0916, "Horizontal Center"),
    (0x0098_0917, "Vertical Center"),
    (0x0099_0001, "MPEG Encoder Controls"),
    // uvcvideo, while it named its controls itself
    (0x0098_090c, "White Balance Temperature, Auto"),
    (0x0098_090c, "White Balance Component, Auto"),
    (0x0098_090e, "White Balance Red Component"),
    (0x0098_090f, "White Balance Blue Component"),
    (0x0098_0919, "Hue, Auto"),
    (0x009a_0901, "Exposure, Auto"),
    (0x009a_0902, "Exposure (Absolute)"),
    (0x009a_0903, "Exposure, Auto Priority"),
    (0x009a_090c, "Focus, Auto"),
    // gspca and other drivers from before the control framework
    (0x0098_090c, "Auto White Balance"),
    (0x0098_0912, "Auto Gain"),
    (0x0098_0912, "Autogain"),
    (0x0098_0913, "Main Gain"),
    (0x0098_0914, "HFlip"),
    (0x0098_0914, "Mirror"),
    (0x0098_0915, "VFlip"),
    (0x0098_0918, "Light frequency filter"),
    // The cx2341x encoders' own controls, which v4l2-controls.h defines
    (0x0099_1000, "Spatial Filter Mode"),
    (0x0099_1001, "Spatial Filter"),
    (0x0099_1002, "Spatial Luma Filter Type"),
    (0x0099_1003, "Spatial Chroma Filter Type"),
    (0x0099_1004, "Temporal Filter Mode"),
    (0x0099_1005, "Temporal Filter"),
    (0x0099_1006, "Median Filter Type"),
    (0x0099_1007, "Median Luma Filter Minimum"),
    (0x0099_1008, "Median Luma Filter Maximum"),
    (0x0099_1009, "Median Chroma Filter Minimum"),
    (0x0099_100a, "Median Chroma Filter Maximum"),
    (0x0099_100b, "Insert Navigation Packets"),
    // The Logitech extensions that uvcdynctrl maps
    (0x0a04_6d05, "LED1 Mode"),
    (0x0a04_6d06, "LED1 Frequency"),
];
