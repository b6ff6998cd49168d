// SPDX-License-Identifier: GPL-2.0

//! The format of a picture.

use super::Size;
use crate::{
    sys::bindings,
    v4l2::vb2::{
        Layout,
        MAX_PLANES, //
    },
};
use kernel::prelude::*;

/// The four-character code of a pixel format, as in the `V4L2_PIX_FMT_*` constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fourcc(u32);

impl Fourcc {
    /// Takes the characters, such as `b"YUYV"`.
    pub const fn new(characters: &[u8; 4]) -> Self {
        Self(u32::from_le_bytes(*characters))
    }

    /// Takes the number that applications see.
    pub const fn from_u32(code: u32) -> Self {
        Self(code)
    }

    /// Returns the number that applications see.
    pub const fn to_u32(self) -> u32 {
        self.0
    }
}

/// The layout of a pixel in memory, for the formats that [`Modes`](super::Modes) can offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// `V4L2_PIX_FMT_YUYV`: two pixels in the bytes Y, Cb, Y, Cr; BT.601, limited range.
    Yuyv,
    /// `V4L2_PIX_FMT_RGB24`: one pixel in the bytes R, G, B.
    Rgb24,
    /// Any other format of [`Formats`](super::Formats); [`Format::fourcc`] says which.
    Other,
}

impl PixelFormat {
    const YUYV: Fourcc = Fourcc::new(b"YUYV");
    const RGB24: Fourcc = Fourcc::new(b"RGB3");

    pub(super) fn fourcc(self) -> Option<Fourcc> {
        match self {
            Self::Yuyv => Some(Self::YUYV),
            Self::Rgb24 => Some(Self::RGB24),
            Self::Other => None,
        }
    }

    fn of(fourcc: Fourcc) -> Self {
        match fourcc {
            Self::YUYV => Self::Yuyv,
            Self::RGB24 => Self::Rgb24,
            _ => Self::Other,
        }
    }
}

/// The colours that the values of a pixel stand for, as in `enum v4l2_colorspace`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u32)]
pub enum Colorspace {
    /// Webcams and computer graphics.
    Srgb = bindings::V4L2_COLORSPACE_SRGB,
    /// Standard-definition television.
    Smpte170m = bindings::V4L2_COLORSPACE_SMPTE170M,
    /// High-definition television.
    Rec709 = bindings::V4L2_COLORSPACE_REC709,
    /// JPEG pictures.
    Jpeg = bindings::V4L2_COLORSPACE_JPEG,
    /// A sensor's unprocessed values.
    Raw = bindings::V4L2_COLORSPACE_RAW,
}

#[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
impl Colorspace {
    pub(crate) fn from_c(number: u32) -> Option<Self> {
        let all = [
            Self::Srgb,
            Self::Smpte170m,
            Self::Rec709,
            Self::Jpeg,
            Self::Raw,
        ];
        // CAST: The enum is `repr(u32)`.
        all.into_iter().find(|&it| it as u32 == number)
    }
}

/// How the two fields of interlaced video lie in a buffer, as in `enum v4l2_field`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u32)]
pub enum Field {
    /// The video is not interlaced.
    None = bindings::V4L2_FIELD_NONE,
    /// Both fields, line by line.
    Interlaced = bindings::V4L2_FIELD_INTERLACED,
    /// The top field alone.
    Top = bindings::V4L2_FIELD_TOP,
    /// The bottom field alone.
    Bottom = bindings::V4L2_FIELD_BOTTOM,
}

#[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
impl Field {
    pub(crate) fn from_c(number: u32) -> Option<Self> {
        let all = [Self::None, Self::Interlaced, Self::Top, Self::Bottom];
        // CAST: The enum is `repr(u32)`.
        all.into_iter().find(|&it| it as u32 == number)
    }
}

/// One piece of a buffer's memory. Only multi-planar formats have more than one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Plane {
    /// The distance from one line to the next, or zero in a compressed format.
    pub bytes_per_line: u32,
    /// The number of bytes that a picture needs, at most.
    pub size: u32,
}

/// The format of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// The layout of a pixel.
    pub pixel_format: PixelFormat,
    /// The number of pixels in a line.
    pub width: u32,
    /// The number of lines.
    pub height: u32,
    /// The code of the pixel format.
    pub fourcc: Fourcc,
    /// The colour space, which is sRGB unless the driver says otherwise.
    pub colorspace: Colorspace,
    /// The order of fields, which is [`Field::None`] unless the driver says otherwise.
    pub field: Field,
    planes: [Plane; MAX_PLANES],
    plane_count: usize,
}

impl Format {
    /// Returns a format with one empty plane.
    pub(in crate::v4l2) fn new(fourcc: Fourcc, size: Size) -> Self {
        Self {
            pixel_format: PixelFormat::of(fourcc),
            width: size.width,
            height: size.height,
            fourcc,
            colorspace: Colorspace::Srgb,
            field: Field::None,
            planes: Default::default(),
            plane_count: 1,
        }
    }

    /// Lays the planes out without padding, if the kernel knows the format.
    pub(super) fn pack(&mut self) -> Result {
        let mut raw = bindings::v4l2_pix_format_mplane::default();
        let code = self.fourcc.to_u32();
        // SAFETY: `raw` is valid, and the function takes any numbers.
        if unsafe { bindings::v4l2_fill_pixfmt_mp(&mut raw, code, self.width, self.height) } != 0 {
            return Ok(());
        }
        self.take_planes(&raw)
    }

    /// Copies the planes of `raw`, or as many of them as there is room for.
    pub(super) fn take_planes(&mut self, raw: &bindings::v4l2_pix_format_mplane) -> Result {
        let planes = raw.plane_fmt.map(|plane| Plane {
            bytes_per_line: plane.bytesperline,
            size: plane.sizeimage,
        });
        let count = usize::from(raw.num_planes).clamp(1, MAX_PLANES);
        self.set_planes(&planes[..count])
    }

    /// Puts the planes one behind the other, for a node that is not multi-planar.
    pub(super) fn join_planes(&mut self) -> Result {
        let size = self
            .planes()
            .iter()
            .map(|plane| plane.size)
            .fold(0, u32::saturating_add);
        self.set_planes(&[Plane {
            size,
            ..self.first_plane()
        }])
    }

    pub(in crate::v4l2) fn size(&self) -> Size {
        Size {
            width: self.width,
            height: self.height,
        }
    }

    pub(in crate::v4l2) fn first_plane(&self) -> Plane {
        self.planes[0]
    }

    /// Returns the size of the largest plane.
    pub(in crate::v4l2) fn largest_plane(&self) -> u32 {
        self.planes()
            .iter()
            .map(|plane| plane.size)
            .fold(0, u32::max)
    }

    /// Returns what a buffer needs, on a node whose other formats have planes of up to `largest`.
    pub(in crate::v4l2) fn layout(&self, largest: u32) -> Layout {
        let mut sizes = [0; MAX_PLANES];
        for (size, plane) in sizes.iter_mut().zip(self.planes()) {
            *size = plane.size;
        }
        Layout {
            sizes,
            largest: largest.max(self.largest_plane()),
            // CAST: The enum is `repr(u32)`.
            field: self.field as u32,
        }
    }

    /// Returns the length of a line in the first plane.
    pub fn bytes_per_line(&self) -> usize {
        // CAST: Linux has no `usize` of less than 32 bits.
        self.first_plane().bytes_per_line as usize
    }

    /// Returns the planes. There is at least one.
    pub fn planes(&self) -> &[Plane] {
        &self.planes[..self.plane_count.min(MAX_PLANES)]
    }

    /// Returns the planes, to change their layout.
    pub fn planes_mut(&mut self) -> &mut [Plane] {
        &mut self.planes[..self.plane_count.min(MAX_PLANES)]
    }

    /// Replaces the planes. Fails with `EINVAL` unless there are one to four.
    pub fn set_planes(&mut self, planes: &[Plane]) -> Result {
        let mut all = [Plane::default(); MAX_PLANES];
        let used = all.get_mut(..planes.len()).filter(|used| !used.is_empty());
        used.ok_or(EINVAL)?.copy_from_slice(planes);
        (self.planes, self.plane_count) = (all, planes.len());
        Ok(())
    }
}
