// SPDX-License-Identifier: GPL-2.0

//! The media bus codes of raw colour sensors.

use crate::sys::bindings as c;

/// The colours of the first two pixels of the first two lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bayer {
    /// Red and green, then green and blue.
    Rggb,
    /// Green and red, then blue and green.
    Grbg,
    /// Green and blue, then red and green.
    Gbrg,
    /// Blue and green, then green and red.
    Bggr,
}

/// Bit 0 of an index is a horizontal flip, and bit 1 a vertical one.
const ORDERS: [Bayer; 4] = [Bayer::Rggb, Bayer::Grbg, Bayer::Gbrg, Bayer::Bggr];

/// The bits of a sample, and the code of each of [`ORDERS`].
#[rustfmt::skip]
const CODES: [(u32, [u32; 4]); 5] = [
    (8, [c::MEDIA_BUS_FMT_SRGGB8_1X8, c::MEDIA_BUS_FMT_SGRBG8_1X8,
         c::MEDIA_BUS_FMT_SGBRG8_1X8, c::MEDIA_BUS_FMT_SBGGR8_1X8]),
    (10, [c::MEDIA_BUS_FMT_SRGGB10_1X10, c::MEDIA_BUS_FMT_SGRBG10_1X10,
          c::MEDIA_BUS_FMT_SGBRG10_1X10, c::MEDIA_BUS_FMT_SBGGR10_1X10]),
    (12, [c::MEDIA_BUS_FMT_SRGGB12_1X12, c::MEDIA_BUS_FMT_SGRBG12_1X12,
          c::MEDIA_BUS_FMT_SGBRG12_1X12, c::MEDIA_BUS_FMT_SBGGR12_1X12]),
    (14, [c::MEDIA_BUS_FMT_SRGGB14_1X14, c::MEDIA_BUS_FMT_SGRBG14_1X14,
          c::MEDIA_BUS_FMT_SGBRG14_1X14, c::MEDIA_BUS_FMT_SBGGR14_1X14]),
    (16, [c::MEDIA_BUS_FMT_SRGGB16_1X16, c::MEDIA_BUS_FMT_SGRBG16_1X16,
          c::MEDIA_BUS_FMT_SGBRG16_1X16, c::MEDIA_BUS_FMT_SBGGR16_1X16]),
];

impl Bayer {
    fn index(self) -> usize {
        // CAST: The variants are in the order of `ORDERS`.
        self as usize
    }

    /// Returns the order that comes out when an array of even size is read backwards.
    #[must_use]
    pub fn flipped(self, horizontally: bool, vertically: bool) -> Self {
        ORDERS[self.index() ^ usize::from(horizontally) ^ (usize::from(vertically) << 1)]
    }

    /// Returns the media bus code for samples of 8, 10, 12, 14 or 16 bits.
    pub fn code(self, bits: u32) -> Option<u32> {
        let (_, codes) = CODES.iter().find(|(depth, _)| *depth == bits)?;
        Some(codes[self.index()])
    }

    /// Returns the order and the bits that [`code`](Self::code) makes `code` of.
    pub fn of_code(code: u32) -> Option<(Self, u32)> {
        CODES.iter().find_map(|(bits, codes)| {
            let (order, _) = ORDERS.iter().zip(codes).find(|(_, &it)| it == code)?;
            Some((*order, *bits))
        })
    }
}
