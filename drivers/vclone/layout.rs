// SPDX-License-Identifier: GPL-2.0

//! The uncompressed formats that a clone can draw. `v4l2-clone` compiles this file too.

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// Whether the frames of the format with this four-character code are JPEG pictures.
pub fn is_jpeg(fourcc: u32) -> bool {
    matches!(&fourcc.to_le_bytes(), b"MJPG" | b"JPEG")
}

/// How the colours of a picture become bytes.
#[derive(Clone, Copy)]
pub struct Layout {
    first: Samples,
    /// The planes that follow the first.
    chroma: &'static [&'static [u8]],
    /// The pixels, across and down, that share a sample in those planes.
    subsampling: (usize, usize),
}

#[derive(Clone, Copy)]
enum Samples {
    /// A byte for each of these channels, which together make so many pixels.
    Bytes(&'static [u8], usize),
    /// Red, green and blue in 16 bits, with so many for green.
    Words {
        green_bits: u32,
        is_big_endian: bool,
    },
    /// One channel a pixel, after a pattern of two by two: 8 bits in a byte, more in two bytes.
    Mosaic(&'static [u8; 4], u32),
    /// The same, with the high bytes of several pixels first and then their low bits.
    Packed(&'static [u8; 4], u32),
}

/// One plane of a picture of a given size.
#[derive(Clone, Copy)]
pub struct Plane {
    samples: Samples,
    /// The samples in a line.
    width: usize,
    /// The bytes from one line to the next.
    pub stride: usize,
    /// The number of lines.
    pub lines: usize,
}

impl Layout {
    /// The layout of the format with this four-character code.
    pub fn of(fourcc: u32) -> Option<Self> {
        let only = |first| Self {
            first,
            chroma: &[],
            subsampling: (1, 1),
        };
        let pixel = |channels| only(Samples::Bytes(channels, 1));
        let pair = |channels| only(Samples::Bytes(channels, 2));
        let words = |green_bits, is_big_endian| {
            only(Samples::Words {
                green_bits,
                is_big_endian,
            })
        };
        let mosaic = |pattern, bits| only(Samples::Mosaic(pattern, bits));
        let packed = |pattern, bits| only(Samples::Packed(pattern, bits));
        let planar = |chroma, subsampling| Self {
            chroma,
            subsampling,
            ..pixel(b"Y")
        };
        Some(match &fourcc.to_le_bytes() {
            b"YUYV" => pair(b"YUYV"),
            b"YVYU" => pair(b"YVYU"),
            b"UYVY" => pair(b"UYVY"),
            b"VYUY" => pair(b"VYUY"),
            b"YUV3" => pixel(b"YUV"),
            b"AYUV" | b"XYUV" | b"YUV4" => pixel(b"AYUV"),
            b"VUYA" | b"VUYX" => pixel(b"VUYA"),
            b"YUVA" | b"YUVX" => pixel(b"YUVA"),
            b"NV12" => planar(&[b"UV"], (2, 2)),
            b"NV21" => planar(&[b"VU"], (2, 2)),
            b"NV16" => planar(&[b"UV"], (2, 1)),
            b"NV61" => planar(&[b"VU"], (2, 1)),
            b"NV24" => planar(&[b"UV"], (1, 1)),
            b"NV42" => planar(&[b"VU"], (1, 1)),
            b"YU12" => planar(&[b"U", b"V"], (2, 2)),
            b"YV12" => planar(&[b"V", b"U"], (2, 2)),
            b"422P" => planar(&[b"U", b"V"], (2, 1)),
            b"411P" => planar(&[b"U", b"V"], (4, 1)),
            b"YUV9" => planar(&[b"U", b"V"], (4, 4)),
            b"YVU9" => planar(&[b"V", b"U"], (4, 4)),
            b"RGB3" => pixel(b"RGB"),
            b"BGR3" => pixel(b"BGR"),
            b"RGB4" | b"BA24" | b"BX24" => pixel(b"ARGB"),
            b"BGR4" | b"AR24" | b"XR24" => pixel(b"BGRA"),
            b"AB24" | b"XB24" => pixel(b"RGBA"),
            b"RA24" | b"RX24" => pixel(b"ABGR"),
            b"RGBP" => words(6, false),
            b"RGBR" => words(6, true),
            b"RGBO" | b"AR15" | b"XR15" => words(5, false),
            b"RGBQ" => words(5, true),
            b"GREY" => mosaic(b"LLLL", 8),
            b"Y10 " => mosaic(b"LLLL", 10),
            b"Y12 " => mosaic(b"LLLL", 12),
            b"Y14 " => mosaic(b"LLLL", 14),
            // The two bytes of a sample are equal, so this is the big-endian twin's layout too.
            b"Y16 " | b"Y16\xa0" | b"Z16 " => mosaic(b"LLLL", 16),
            b"Y10P" => packed(b"LLLL", 10),
            b"Y12P" => packed(b"LLLL", 12),
            b"Y14P" => packed(b"LLLL", 14),
            code => {
                let (depth, order) = BAYER.iter().find_map(|depth| {
                    Some((depth, depth.2.iter().position(|&known| known == code)?))
                })?;
                let pattern = *[b"BGGR", b"GBRG", b"GRBG", b"RGGB"].get(order)?;
                match *depth {
                    (bits, false, _) => mosaic(pattern, bits),
                    (bits, true, _) => packed(pattern, bits),
                }
            }
        })
    }

    /// The bytes of a line of the first plane, without padding.
    pub fn line_length(&self, width: usize) -> usize {
        let (pixels, bytes) = self.first.group();
        // Whole chroma samples, so that the strides of the planes keep their ratio.
        let width = width.next_multiple_of(self.subsampling.0);
        width.div_ceil(pixels).saturating_mul(bytes)
    }

    /// The bytes of all planes, if the first has lines of `stride` bytes.
    pub fn image_size(self, width: usize, height: usize, stride: usize) -> usize {
        let planes = self.planes(width, height, stride);
        planes.fold(0, |sum, plane| {
            sum.saturating_add(plane.stride.saturating_mul(plane.lines))
        })
    }

    /// The planes in their order, if the first has lines of `stride` bytes.
    pub fn planes(self, width: usize, height: usize, stride: usize) -> impl Iterator<Item = Plane> {
        let (across, down) = self.subsampling;
        let first = Plane {
            samples: self.first,
            width,
            stride,
            lines: height,
        };
        let chroma = self.chroma.iter().map(move |channels| Plane {
            samples: Samples::Bytes(channels, 1),
            width: width.div_ceil(across),
            stride: (stride / across).saturating_mul(channels.len()),
            lines: height.div_ceil(down),
        });
        [first].into_iter().chain(chroma)
    }
}

/// The bits of a sample, whether they are packed, and the codes of BGGR, GBRG, GRBG and RGGB.
const BAYER: [(u32, bool, [&[u8; 4]; 4]); 8] = [
    (8, false, [b"BA81", b"GBRG", b"GRBG", b"RGGB"]),
    (10, false, [b"BG10", b"GB10", b"BA10", b"RG10"]),
    (12, false, [b"BG12", b"GB12", b"BA12", b"RG12"]),
    (14, false, [b"BG14", b"GB14", b"GR14", b"RG14"]),
    (16, false, [b"BYR2", b"GB16", b"GR16", b"RG16"]),
    (10, true, [b"pBAA", b"pGAA", b"pgAA", b"pRAA"]),
    (12, true, [b"pBCC", b"pGCC", b"pgCC", b"pRCC"]),
    (14, true, [b"pBEE", b"pGEE", b"pgEE", b"pREE"]),
];

impl Plane {
    /// Fills `line` with the line numbered `row`, given the colour at each of so many samples.
    pub fn render(&self, line: &mut [u8], row: usize, colour: impl Fn(usize, usize) -> Rgb) {
        let (pixels, length) = self.samples.group();
        for (group, bytes) in line
            .chunks_mut(length)
            .take(self.width.div_ceil(pixels))
            .enumerate()
        {
            let column = group * pixels;
            let encoded = self.samples.encode(colour(column, self.width), column, row);
            bytes
                .iter_mut()
                .zip(encoded)
                .for_each(|(byte, value)| *byte = value);
        }
    }
}

impl Samples {
    /// The fewest pixels that fill whole bytes, and the number of those.
    fn group(self) -> (usize, usize) {
        match self {
            Self::Bytes(channels, pixels) => (pixels, channels.len()),
            Self::Mosaic(_, 8) => (1, 1),
            Self::Words { .. } | Self::Mosaic(..) => (1, 2),
            Self::Packed(_, 12) => (2, 3),
            Self::Packed(_, bits) => (4, bits as usize / 2),
        }
    }

    /// The bytes of one group of pixels of this colour.
    fn encode(self, colour: Rgb, column: usize, row: usize) -> [u8; 8] {
        // A level of 8 bits is repeated to fill more, so that 255 becomes all ones.
        let sample = |pattern: &[u8; 4], column: usize, bits: u32| {
            let level = channel(pattern[row % 2 * 2 + column % 2], colour);
            (u64::from(level) * 0x101) >> (16 - bits)
        };
        match self {
            Self::Bytes(channels, _) => {
                core::array::from_fn(|at| channels.get(at).map_or(0, |&name| channel(name, colour)))
            }
            Self::Words {
                green_bits,
                is_big_endian,
            } => {
                let [red, green, blue] = colour.map(u16::from);
                let word = (0x8000 * u16::from(green_bits == 5))
                    | ((red >> 3) << (5 + green_bits))
                    | ((green >> (8 - green_bits)) << 5)
                    | (blue >> 3);
                u64::from(if is_big_endian {
                    word.swap_bytes()
                } else {
                    word
                })
                .to_le_bytes()
            }
            Self::Mosaic(pattern, bits) => sample(pattern, column, bits).to_le_bytes(),
            Self::Packed(pattern, bits) => {
                let (pixels, low_bits) = (self.group().0, bits as usize - 8);
                let pack = |packed, index| {
                    let sample = sample(pattern, index, bits);
                    let (high, low) = (sample >> low_bits, sample & ((1 << low_bits) - 1));
                    packed | (high << (8 * index)) | (low << (8 * pixels + low_bits * index))
                };
                (0..pixels).fold(0u64, pack).to_le_bytes()
            }
        }
    }
}

/// One channel of a colour. Y, U and V are those of BT.601 in limited range, and L is grey.
fn channel(name: u8, [red, green, blue]: Rgb) -> u8 {
    let mix = |offset: i32, [r, g, b]: [i32; 3]| {
        let sum = r * i32::from(red) + g * i32::from(green) + b * i32::from(blue);
        // CAST: The level has just been clamped to a byte.
        (offset + ((sum + 128) >> 8)).clamp(0, 255) as u8
    };
    match name {
        b'R' => red,
        b'G' => green,
        b'B' => blue,
        b'Y' => mix(16, [66, 129, 25]),
        b'U' => mix(128, [-38, -74, 112]),
        b'V' => mix(128, [112, -94, -18]),
        b'L' => mix(0, [77, 150, 29]),
        _ => u8::MAX,
    }
}
