// SPDX-License-Identifier: GPL-2.0

//! The image source class: low-level settings of a sensor.

standard_controls! {
    IMAGE_SOURCE_CLASS: Class = 0x009e_0001, "Image Source Controls";
    VBLANK: i32 = 0x009e_0901, "Vertical Blanking";
    HBLANK: i32 = 0x009e_0902, "Horizontal Blanking";
    ANALOGUE_GAIN: i32 = 0x009e_0903, "Analogue Gain";
    TEST_PATTERN_RED: i32 = 0x009e_0904, "Red Pixel Value";
    TEST_PATTERN_GREENR: i32 = 0x009e_0905, "Green (Red) Pixel Value";
    TEST_PATTERN_BLUE: i32 = 0x009e_0906, "Blue Pixel Value";
    TEST_PATTERN_GREENB: i32 = 0x009e_0907, "Green (Blue) Pixel Value";
    UNIT_CELL_SIZE: Area = 0x009e_0908, "Unit Cell Size", READ_ONLY;
    NOTIFY_GAINS: i32 = 0x009e_0909, "Notify Gains";
}
