// SPDX-License-Identifier: GPL-2.0

//! Picture formats, and the set of them that a driver offers.

use crate::sys::bindings;

/// The layout of a pixel in memory. The colour space is sRGB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// `V4L2_PIX_FMT_YUYV`: two pixels in the bytes Y, Cb, Y, Cr; BT.601, limited range.
    Yuyv,
    /// `V4L2_PIX_FMT_RGB24`: one pixel in the bytes R, G, B.
    Rgb24,
}

impl PixelFormat {
    pub(crate) fn fourcc(self) -> u32 {
        match self {
            Self::Yuyv => bindings::V4L2_PIX_FMT_YUYV,
            Self::Rgb24 => bindings::V4L2_PIX_FMT_RGB24,
        }
    }

    fn bytes_per_pixel(self) -> u32 {
        match self {
            Self::Yuyv => 2,
            Self::Rgb24 => 3,
        }
    }
}

/// The format of a stream: one of the combinations in the driver's [`Modes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format {
    /// The layout of a pixel.
    pub pixel_format: PixelFormat,
    /// The number of pixels in a line.
    pub width: u32,
    /// The number of lines.
    pub height: u32,
}

impl Format {
    /// Returns the length of a line.
    pub fn bytes_per_line(&self) -> usize {
        self.stride() as usize
    }

    pub(crate) fn stride(&self) -> u32 {
        self.width
            .saturating_mul(self.pixel_format.bytes_per_pixel())
    }

    pub(crate) fn image_size(&self) -> u32 {
        self.stride().saturating_mul(self.height)
    }
}

/// The formats, sizes and frame rates that applications can choose from, in any combination.
#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pub(crate) pixel_formats: &'static [PixelFormat],
    pub(crate) sizes: &'static [(u32, u32)],
    pub(crate) rates: &'static [u32],
}

impl Modes {
    const MAX_SIDE: u32 = 16384;
    const MAX_RATE: u32 = 1000;

    /// Takes pixel formats, sizes as `(width, height)`, and rates in frames a second.
    ///
    /// The first of each list is the default. Widths are even, sides at most 16384 and rates at
    /// most 1000; [`Node::register`](super::Node::register) refuses anything else.
    ///
    /// With no rates the stream is not paced: each buffer is filled within the system call that
    /// hands it to the running stream. That suits tests, but `v4l2-compliance` warns of it.
    pub const fn new(
        pixel_formats: &'static [PixelFormat],
        sizes: &'static [(u32, u32)],
        rates: &'static [u32],
    ) -> Self {
        Self {
            pixel_formats,
            sizes,
            rates,
        }
    }

    /// Returns the default format, or what is wrong with the lists.
    pub(crate) fn check(&self) -> Result<Format, &'static str> {
        let side = |pixels: u32| (1..=Self::MAX_SIDE).contains(&pixels);
        let size = |&(width, height): &(u32, u32)| side(width) && side(height) && width % 2 == 0;
        let rate = |rate: &u32| (1..=Self::MAX_RATE).contains(rate);

        if !self.sizes.iter().all(size) {
            return Err("a frame size is zero, too large or of odd width");
        }
        if !self.rates.iter().all(rate) {
            return Err("a frame rate is zero or too high");
        }
        let &pixel_format = self.pixel_formats.first().ok_or("no pixel format")?;
        let &(width, height) = self.sizes.first().ok_or("no frame size")?;
        Ok(Format {
            pixel_format,
            width,
            height,
        })
    }

    pub(crate) fn find(&self, fourcc: u32) -> Option<PixelFormat> {
        let mut offered = self.pixel_formats.iter().copied();
        offered.find(|format| format.fourcc() == fourcc)
    }

    /// Returns the offered format that is closest to a wish.
    pub(crate) fn nearest_format(&self, fourcc: u32, width: u32, height: u32) -> Option<Format> {
        let pixel_format = self.find(fourcc).or(self.pixel_formats.first().copied())?;
        let distance = |size: &&(u32, u32)| {
            u64::from(size.0.abs_diff(width)) + u64::from(size.1.abs_diff(height))
        };
        let &(width, height) = self.sizes.iter().min_by_key(distance)?;
        Some(Format {
            pixel_format,
            width,
            height,
        })
    }

    /// Returns the offered rate that is closest to `frames` in `seconds`. A zero in either asks
    /// for the default.
    pub(crate) fn nearest_rate(&self, frames: u32, seconds: u32) -> Option<u32> {
        let mut rates = self.rates.iter().copied();
        if frames == 0 || seconds == 0 {
            return rates.next();
        }
        rates.min_by_key(|&rate| (u64::from(rate) * u64::from(seconds)).abs_diff(frames.into()))
    }

    /// Returns the size of the largest image that any of the formats needs.
    pub(crate) fn largest_image(&self) -> u32 {
        let image_sizes = self.pixel_formats.iter().flat_map(|&pixel_format| {
            self.sizes.iter().map(move |&(width, height)| {
                let format = Format {
                    pixel_format,
                    width,
                    height,
                };
                format.image_size()
            })
        });
        image_sizes.max().unwrap_or(0)
    }
}
