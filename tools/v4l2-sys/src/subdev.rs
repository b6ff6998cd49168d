// SPDX-License-Identifier: GPL-2.0

//! The pads of a sub-device.

#![allow(missing_docs)]

use crate::{command::BOTH, uapi_structs, Command, Device, Fract, Result};

pub const SUBDEV_FORMAT_TRY: u32 = 0;
pub const SUBDEV_FORMAT_ACTIVE: u32 = 1;

pub const SEL_TGT_CROP: u32 = 0;
pub const SEL_TGT_CROP_DEFAULT: u32 = 1;
pub const SEL_TGT_CROP_BOUNDS: u32 = 2;
pub const SEL_TGT_NATIVE_SIZE: u32 = 3;
pub const SEL_TGT_COMPOSE: u32 = 0x100;

pub const VIDIOC_SUBDEV_G_FMT: Command<SubdevFormat> = Command::video(BOTH, 4);
pub const VIDIOC_SUBDEV_S_FMT: Command<SubdevFormat> = Command::video(BOTH, 5);
pub const VIDIOC_SUBDEV_G_FRAME_INTERVAL: Command<SubdevInterval> = Command::video(BOTH, 21);
pub const VIDIOC_SUBDEV_S_FRAME_INTERVAL: Command<SubdevInterval> = Command::video(BOTH, 22);
pub const VIDIOC_SUBDEV_G_SELECTION: Command<SubdevSelection> = Command::video(BOTH, 61);
pub const VIDIOC_SUBDEV_S_SELECTION: Command<SubdevSelection> = Command::video(BOTH, 62);
pub const VIDIOC_SUBDEV_S_CLIENT_CAP: Command<u64> = Command::video(BOTH, 102);

pub const SUBDEV_CLIENT_CAP_INTERVAL_USES_WHICH: u64 = 2;

uapi_structs! {
    /// `struct v4l2_subdev_format`, with its `struct v4l2_mbus_framefmt` spelt out.
    SubdevFormat(88, 88) {
        pub which: u32,
        pub pad: u32,
        pub width: u32,
        pub height: u32,
        pub code: u32,
        pub field: u32,
        pub colorspace: u32,
        pub ycbcr_enc: u16,
        pub quantization: u16,
        pub xfer_func: u16,
        pub flags: u16,
        pub format_reserved: [u16; 10],
        pub stream: u32,
        pub reserved: [u32; 7],
    }

    /// `struct v4l2_subdev_selection`
    SubdevSelection(64, 64) {
        pub which: u32,
        pub pad: u32,
        pub target: u32,
        pub flags: u32,
        /// Left, top, width and height.
        pub rectangle: [i32; 4],
        pub stream: u32,
        pub reserved: [u32; 7],
    }

    /// `struct v4l2_subdev_frame_interval`
    SubdevInterval(48, 48) {
        pub pad: u32,
        pub interval: Fract,
        pub stream: u32,
        pub which: u32,
        pub reserved: [u32; 7],
    }
}

/// A pad of a sub-device, in the active state or in the one that a file tries things on.
#[derive(Clone, Copy)]
pub struct Pad<'a> {
    device: &'a Device,
    which: u32,
    pad: u32,
}

impl Device {
    /// `which` is [`SUBDEV_FORMAT_TRY`] or [`SUBDEV_FORMAT_ACTIVE`].
    pub fn pad(&self, which: u32, pad: u32) -> Pad<'_> {
        Pad {
            device: self,
            which,
            pad,
        }
    }
}

impl Pad<'_> {
    /// Returns the code, the width and the height.
    pub fn format(self) -> Result<[u32; 3]> {
        self.exchange_format(VIDIOC_SUBDEV_G_FMT, [0; 3])
    }

    pub fn set_format(self, wish: [u32; 3]) -> Result<[u32; 3]> {
        self.exchange_format(VIDIOC_SUBDEV_S_FMT, wish)
    }

    pub fn selection(self, target: u32) -> Result<[i32; 4]> {
        self.exchange_selection(VIDIOC_SUBDEV_G_SELECTION, target, [0; 4])
    }

    pub fn set_selection(self, target: u32, wish: [i32; 4]) -> Result<[i32; 4]> {
        self.exchange_selection(VIDIOC_SUBDEV_S_SELECTION, target, wish)
    }

    /// Returns the numerator and the denominator.
    pub fn interval(self) -> Result<[u32; 2]> {
        self.exchange_interval(VIDIOC_SUBDEV_G_FRAME_INTERVAL, [0; 2])
    }

    pub fn set_interval(self, wish: [u32; 2]) -> Result<[u32; 2]> {
        self.exchange_interval(VIDIOC_SUBDEV_S_FRAME_INTERVAL, wish)
    }

    fn exchange_format(
        self,
        command: Command<SubdevFormat>,
        [code, width, height]: [u32; 3],
    ) -> Result<[u32; 3]> {
        let Self { device, which, pad } = self;
        let wish = SubdevFormat {
            which,
            pad,
            code,
            width,
            height,
            ..Default::default()
        };
        let format = device.exchange(command, wish)?;
        Ok([format.code, format.width, format.height])
    }

    fn exchange_selection(
        self,
        command: Command<SubdevSelection>,
        target: u32,
        rectangle: [i32; 4],
    ) -> Result<[i32; 4]> {
        let Self { device, which, pad } = self;
        let wish = SubdevSelection {
            which,
            pad,
            target,
            rectangle,
            ..Default::default()
        };
        Ok(device.exchange(command, wish)?.rectangle)
    }

    fn exchange_interval(
        self,
        command: Command<SubdevInterval>,
        wish: [u32; 2],
    ) -> Result<[u32; 2]> {
        let Self { device, which, pad } = self;
        device.exchange(
            VIDIOC_SUBDEV_S_CLIENT_CAP,
            SUBDEV_CLIENT_CAP_INTERVAL_USES_WHICH,
        )?;
        let wish = SubdevInterval {
            which,
            pad,
            interval: zerocopy::transmute!(wish),
            ..Default::default()
        };
        Ok(zerocopy::transmute!(
            device.exchange(command, wish)?.interval
        ))
    }
}
