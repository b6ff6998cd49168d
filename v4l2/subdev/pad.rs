// SPDX-License-Identifier: GPL-2.0

//! What is set on a pad, and its C forms.

use crate::{
    ctrl_handler::ctrl::Rect,
    sys::bindings,
    v4l2::video::{
        Colorspace,
        Field,
        Interval,
        Size, //
    },
};

/// The format of the pictures on a bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// One of the `MEDIA_BUS_FMT_*` codes. [`Bayer`](super::Bayer) has those of raw sensors.
    pub code: u32,
    /// The number of pixels in a line.
    pub width: u32,
    /// The number of lines.
    pub height: u32,
    /// The order of fields.
    pub field: Field,
    /// The colour space.
    pub colorspace: Colorspace,
    /// Whether the values span all of their range, even where the colour space leaves a margin.
    pub full_range: bool,
}

impl Format {
    /// Returns a progressive format in the sRGB colour space.
    pub const fn new(code: u32, width: u32, height: u32) -> Self {
        Self {
            code,
            width,
            height,
            field: Field::None,
            colorspace: Colorspace::Srgb,
            full_range: false,
        }
    }

    /// Returns a progressive format of a sensor's unprocessed values.
    pub const fn raw(code: u32, width: u32, height: u32) -> Self {
        Self {
            colorspace: Colorspace::Raw,
            full_range: true,
            ..Self::new(code, width, height)
        }
    }

    /// Returns the one of `modes` whose size is nearest to this format's, the first among equals.
    pub fn nearest<'a, T>(&self, modes: &'a [T], size: impl Fn(&T) -> Size) -> Option<&'a T> {
        modes.iter().min_by_key(|mode| {
            let Size { width, height } = size(mode);
            u64::from(width.abs_diff(self.width)) + u64::from(height.abs_diff(self.height))
        })
    }

    /// A field order or a colour space that has no name here becomes that of [`new`](Self::new).
    pub(super) fn from_c(raw: &bindings::v4l2_mbus_framefmt) -> Self {
        let mut format = Self::new(raw.code, raw.width, raw.height);
        format.field = Field::from_c(raw.field).unwrap_or(format.field);
        format.colorspace = Colorspace::from_c(raw.colorspace).unwrap_or(format.colorspace);
        format.full_range = u32::from(raw.quantization) == bindings::V4L2_QUANTIZATION_FULL_RANGE;
        format
    }

    pub(super) fn to_c(self) -> bindings::v4l2_mbus_framefmt {
        let quantization = if self.full_range {
            bindings::V4L2_QUANTIZATION_FULL_RANGE
        } else {
            bindings::V4L2_QUANTIZATION_DEFAULT
        };
        // CAST: The enums are `repr(u32)`, and the quantizations are small numbers.
        bindings::v4l2_mbus_framefmt {
            code: self.code,
            width: self.width,
            height: self.height,
            field: self.field as u32,
            colorspace: self.colorspace as u32,
            quantization: quantization as u16,
            ..Default::default()
        }
    }
}

/// The sizes from a smallest to a largest one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeRange {
    /// The smallest width and height.
    pub minimum: Size,
    /// The largest width and height.
    pub maximum: Size,
}

impl From<Size> for SizeRange {
    fn from(size: Size) -> Self {
        Self {
            minimum: size,
            maximum: size,
        }
    }
}

/// A rectangle that applications can ask for, as in the `V4L2_SEL_TGT_*` constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The part of the pixel array that is read.
    Crop,
    /// The part that makes the whole picture.
    CropDefault,
    /// The part that can be read.
    CropBounds,
    /// The whole array, with the pixels that cannot be read.
    NativeSize,
    /// The size that the cropped picture is scaled to.
    Compose,
}

impl Target {
    pub(super) fn from_c(target: u32) -> Option<Self> {
        Some(match target {
            bindings::V4L2_SEL_TGT_CROP => Self::Crop,
            bindings::V4L2_SEL_TGT_CROP_DEFAULT => Self::CropDefault,
            bindings::V4L2_SEL_TGT_CROP_BOUNDS => Self::CropBounds,
            bindings::V4L2_SEL_TGT_NATIVE_SIZE => Self::NativeSize,
            bindings::V4L2_SEL_TGT_COMPOSE => Self::Compose,
            _ => return None,
        })
    }
}

/// The settings of a *pad*, which is an output of a sub-device.
///
/// The framework keeps the *active* settings, which the hardware follows, and for each open file a
/// set to try things on.
#[derive(Clone, Copy)]
pub struct Pad {
    index: u32,
    /// The format of the pictures.
    pub format: Format,
    /// The rectangle of [`Target::Crop`].
    pub crop: Rect,
    /// The rectangle of [`Target::Compose`].
    pub compose: Rect,
    /// The time from one frame to the next.
    pub interval: Interval,
}

impl Pad {
    /// Returns which of the sub-device's pads this is, counting from 0.
    pub fn index(&self) -> u32 {
        self.index
    }

    pub(super) fn from_c(index: u32, raw: &bindings::v4l2_subdev_pad_config) -> Self {
        Self {
            index,
            format: Format::from_c(&raw.format),
            crop: rect_from_c(raw.crop),
            compose: rect_from_c(raw.compose),
            interval: interval_from_c(raw.interval),
        }
    }

    pub(super) fn to_c(self) -> bindings::v4l2_subdev_pad_config {
        bindings::v4l2_subdev_pad_config {
            format: self.format.to_c(),
            crop: rect_to_c(self.crop),
            compose: rect_to_c(self.compose),
            interval: interval_to_c(self.interval),
        }
    }
}

pub(super) fn rect_from_c(raw: bindings::v4l2_rect) -> Rect {
    Rect {
        left: raw.left,
        top: raw.top,
        width: raw.width,
        height: raw.height,
    }
}

pub(super) fn rect_to_c(rect: Rect) -> bindings::v4l2_rect {
    bindings::v4l2_rect {
        left: rect.left,
        top: rect.top,
        width: rect.width,
        height: rect.height,
    }
}

pub(super) fn interval_from_c(raw: bindings::v4l2_fract) -> Interval {
    Interval {
        numerator: raw.numerator,
        denominator: raw.denominator,
    }
}

pub(super) fn interval_to_c(interval: Interval) -> bindings::v4l2_fract {
    bindings::v4l2_fract {
        numerator: interval.numerator,
        denominator: interval.denominator,
    }
}
