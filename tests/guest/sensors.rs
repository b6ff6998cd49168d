// SPDX-License-Identifier: GPL-2.0

//! Sub-devices, on the hardware that `camera_board` plays.

mod alone;
mod compliance;
mod controls;
mod lens;
mod libcamera;
mod pads;
mod picture;
#[path = "../modules/subdev/ids.rs"]
mod subdev_ids;
mod unplug;

const SRGGB8: u32 = 0x3014;
const SRGGB10: u32 = 0x300f;
const SGRBG10: u32 = 0x300a;
const SGBRG10: u32 = 0x300e;
const SBGGR10: u32 = 0x3007;
