// SPDX-License-Identifier: GPL-2.0

//! The short way to say what a simple camera offers.

use super::{
    Encoding,
    Formats,
    Interval,
    Intervals,
    PixelFormat,
    Size,
    Sizes, //
};
use kernel::prelude::*;

/// The formats, sizes and frame rates that applications can choose from, in any combination.
///
/// For anything else, and for lists that are made at run time, there is [`Formats`].
#[derive(Clone, Copy, Debug)]
pub struct Modes {
    pixel_formats: &'static [PixelFormat],
    sizes: &'static [(u32, u32)],
    rates: &'static [u32],
}

impl Modes {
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

    fn sizes(&self) -> impl Iterator<Item = Size> {
        self.sizes
            .iter()
            .map(|&(width, height)| Size { width, height })
    }

    fn intervals(&self) -> impl Iterator<Item = Interval> {
        self.rates.iter().map(|&denominator| Interval {
            numerator: 1,
            denominator,
        })
    }

    /// Says what is wrong with the lists.
    pub(super) fn fault(&self) -> Option<&'static str> {
        if !self
            .sizes()
            .all(|size| size.is_valid() && size.width % 2 == 0)
        {
            Some("a frame size is zero, too large or of odd width")
        } else if !self.intervals().all(Interval::is_valid) {
            Some("a frame rate is zero or too high")
        } else if self.pixel_formats.is_empty() {
            Some("no pixel format")
        } else if self.pixel_formats.contains(&PixelFormat::Other) {
            Some("`PixelFormat::Other` names no format")
        } else if self.sizes.is_empty() {
            Some("no frame size")
        } else {
            None
        }
    }

    pub(super) fn to_formats(self) -> Result<Formats> {
        let mut intervals = KVec::new();
        for interval in self.intervals() {
            intervals.push(interval, GFP_KERNEL)?;
        }
        let mut formats = Formats::new();
        formats.compares_rates = true;
        for fourcc in self
            .pixel_formats
            .iter()
            .filter_map(|format| format.fourcc())
        {
            if formats.find(fourcc).is_none() {
                for sizes in self.sizes().map(Sizes::Discrete) {
                    formats.add(
                        Encoding::new(fourcc),
                        sizes,
                        Intervals::Discrete(&intervals),
                    )?;
                }
            }
        }
        Ok(formats)
    }
}
