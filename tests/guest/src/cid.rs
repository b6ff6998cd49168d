// SPDX-License-Identifier: GPL-2.0

//! The standard control IDs that the tests name.

#![allow(missing_docs)]

pub const USER_CLASS: u32 = 0x0098_0001;
pub const BRIGHTNESS: u32 = 0x0098_0900;
pub const CONTRAST: u32 = 0x0098_0901;
pub const SATURATION: u32 = 0x0098_0902;
pub const HUE: u32 = 0x0098_0903;
pub const AUTO_WHITE_BALANCE: u32 = 0x0098_090c;
pub const EXPOSURE: u32 = 0x0098_0911;
pub const WHITE_BALANCE_TEMPERATURE: u32 = 0x0098_091a;
pub const AUTOGAIN: u32 = 0x0098_0912;
pub const GAIN: u32 = 0x0098_0913;
pub const HFLIP: u32 = 0x0098_0914;
pub const VFLIP: u32 = 0x0098_0915;
pub const POWER_LINE_FREQUENCY: u32 = 0x0098_0918;
pub const ROTATE: u32 = 0x0098_0922;
pub const LASTP1: u32 = 0x0098_092c;
pub const CAMERA_CLASS: u32 = 0x009a_0001;
pub const EXPOSURE_AUTO: u32 = 0x009a_0901;
pub const EXPOSURE_ABSOLUTE: u32 = 0x009a_0902;
pub const ZOOM_ABSOLUTE: u32 = 0x009a_090d;
pub const CAMERA_ORIENTATION: u32 = 0x009a_0922;
pub const CAMERA_SENSOR_ROTATION: u32 = 0x009a_0923;
pub const VBLANK: u32 = 0x009e_0901;
pub const LINK_FREQ: u32 = 0x009f_0901;
pub const TEST_PATTERN: u32 = 0x009f_0903;
pub const FOCUS_ABSOLUTE: u32 = 0x009a_090a;
pub const HBLANK: u32 = 0x009e_0902;
pub const ANALOGUE_GAIN: u32 = 0x009e_0903;
pub const PIXEL_RATE: u32 = 0x009f_0902;
pub const DIGITAL_GAIN: u32 = 0x009f_0905;
