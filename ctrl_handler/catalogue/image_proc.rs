// SPDX-License-Identifier: GPL-2.0

//! The image processing class.

standard_controls! {
    IMAGE_PROC_CLASS: Class = 0x009f_0001, "Image Processing Controls";
    LINK_FREQ: IntegerMenu = 0x009f_0901, "Link Frequency";
    PIXEL_RATE: i64 = 0x009f_0902, "Pixel Rate", READ_ONLY;
    TEST_PATTERN: Menu = 0x009f_0903, "Test Pattern";
    DEINTERLACING_MODE: Menu = 0x009f_0904, "Deinterlacing Mode";
    DIGITAL_GAIN: i32 = 0x009f_0905, "Digital Gain";
}
