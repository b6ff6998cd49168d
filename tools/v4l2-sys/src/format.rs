// SPDX-License-Identifier: GPL-2.0

//! Pixel formats, frame sizes and frame rates of a capture device.

use crate::{
    uapi_structs, Command, Device, Padding64, Result, BUF_TYPE_VIDEO_CAPTURE, EINVAL,
    VIDIOC_ENUM_FMT, VIDIOC_ENUM_FRAMEINTERVALS, VIDIOC_ENUM_FRAMESIZES, VIDIOC_G_FMT,
    VIDIOC_G_PARM, VIDIOC_S_FMT, VIDIOC_S_PARM,
};

uapi_structs! {
    /// `struct v4l2_fmtdesc`
    FmtDesc(64, 64) {
        pub index: u32,
        pub type_: u32,
        pub flags: u32,
        pub description: [u8; 32],
        pub pixelformat: u32,
        pub mbus_code: u32,
        pub reserved: [u32; 3],
    }

    /// `struct v4l2_pix_format`
    PixFormat(48, 48) {
        pub width: u32,
        pub height: u32,
        pub pixelformat: u32,
        pub field: u32,
        pub bytesperline: u32,
        pub sizeimage: u32,
        pub colorspace: u32,
        pub priv_: u32,
        pub flags: u32,
        pub ycbcr_enc: u32,
        pub quantization: u32,
        pub xfer_func: u32,
    }

    /// `struct v4l2_format`, as a capture device uses it.
    Format(208, 204) {
        pub type_: u32,
        pub padding: Padding64,
        pub pix: PixFormat,
        pub rest: [u8; 152],
    }

    /// `struct v4l2_fract`
    Fract(8, 8) {
        pub numerator: u32,
        pub denominator: u32,
    }

    /// `struct v4l2_frmsizeenum`, for discrete sizes.
    FrameSizeEnum(44, 44) {
        pub index: u32,
        pub pixel_format: u32,
        pub type_: u32,
        pub width: u32,
        pub height: u32,
        pub rest: [u32; 4],
        pub reserved: [u32; 2],
    }

    /// `struct v4l2_frmivalenum`, for discrete intervals.
    FrameIntervalEnum(52, 52) {
        pub index: u32,
        pub pixel_format: u32,
        pub width: u32,
        pub height: u32,
        pub type_: u32,
        pub interval: Fract,
        pub rest: [u32; 4],
        pub reserved: [u32; 2],
    }

    /// `struct v4l2_streamparm`, as a capture device uses it.
    StreamParm(204, 204) {
        pub type_: u32,
        pub capability: u32,
        pub capturemode: u32,
        pub timeperframe: Fract,
        pub extendedmode: u32,
        pub readbuffers: u32,
        pub rest: [u8; 176],
    }
}

impl Device {
    /// `VIDIOC_ENUM_FMT`, to the end.
    pub fn formats(&self) -> Result<Vec<FmtDesc>> {
        self.enumerate(VIDIOC_ENUM_FMT, |index| FmtDesc {
            index,
            type_: BUF_TYPE_VIDEO_CAPTURE,
            ..Default::default()
        })
    }

    /// `VIDIOC_ENUM_FRAMESIZES`, to the end.
    pub fn frame_sizes(&self, pixel_format: u32) -> Result<Vec<FrameSizeEnum>> {
        self.enumerate(VIDIOC_ENUM_FRAMESIZES, |index| FrameSizeEnum {
            index,
            pixel_format,
            ..Default::default()
        })
    }

    /// `VIDIOC_ENUM_FRAMEINTERVALS`, to the end.
    pub fn frame_intervals(&self, size: &FrameSizeEnum) -> Result<Vec<FrameIntervalEnum>> {
        self.enumerate(VIDIOC_ENUM_FRAMEINTERVALS, |index| FrameIntervalEnum {
            index,
            pixel_format: size.pixel_format,
            width: size.width,
            height: size.height,
            ..Default::default()
        })
    }

    fn enumerate<T: Copy>(&self, command: Command<T>, at: impl Fn(u32) -> T) -> Result<Vec<T>> {
        (0..u32::MAX)
            .map(|index| self.exchange(command, at(index)))
            .take_while(|item| !matches!(item, Err(EINVAL)))
            .collect()
    }

    /// `VIDIOC_G_FMT`
    pub fn format(&self) -> Result<PixFormat> {
        self.format_call(VIDIOC_G_FMT, PixFormat::default())
    }

    /// `VIDIOC_S_FMT`. Returns the format that the driver chose.
    pub fn set_format(&self, pixelformat: u32, width: u32, height: u32) -> Result<PixFormat> {
        let pix = PixFormat {
            width,
            height,
            pixelformat,
            ..Default::default()
        };
        self.format_call(VIDIOC_S_FMT, pix)
    }

    fn format_call(&self, command: Command<Format>, pix: PixFormat) -> Result<PixFormat> {
        let format = Format {
            type_: BUF_TYPE_VIDEO_CAPTURE,
            pix,
            ..Default::default()
        };
        Ok(self.exchange(command, format)?.pix)
    }

    /// `VIDIOC_G_PARM`
    pub fn frame_interval(&self) -> Result<Fract> {
        self.parm_call(VIDIOC_G_PARM, Fract::default())
    }

    /// `VIDIOC_S_PARM`. Returns the interval that the driver chose.
    pub fn set_frame_interval(&self, interval: Fract) -> Result<Fract> {
        self.parm_call(VIDIOC_S_PARM, interval)
    }

    fn parm_call(&self, command: Command<StreamParm>, timeperframe: Fract) -> Result<Fract> {
        let parm = StreamParm {
            type_: BUF_TYPE_VIDEO_CAPTURE,
            timeperframe,
            ..Default::default()
        };
        Ok(self.exchange(command, parm)?.timeperframe)
    }
}
