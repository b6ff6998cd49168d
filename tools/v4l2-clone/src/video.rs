// SPDX-License-Identifier: GPL-2.0

//! A camera's pixel formats, frame sizes and frame intervals.

use std::fmt::{
    self,
    Display,
    Formatter, //
};

/// `V4L2_FMT_FLAG_COMPRESSED`
pub const COMPRESSED: u32 = 1;

/// `V4L2_FMT_FLAG_EMULATED`
pub const EMULATED: u32 = 2;

/// Marks the big-endian twin of a format.
const BIG_ENDIAN: u32 = 1 << 31;

/// A four-character code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fourcc(pub u32);

/// One answer of `VIDIOC_ENUM_FMT`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Format {
    /// The pixel format.
    pub fourcc: Fourcc,
    /// Its name, which may be empty.
    pub description: String,
    /// [`COMPRESSED`] and [`EMULATED`].
    pub flags: u32,
    /// Discrete sizes, or one range.
    pub sizes: Vec<Size>,
    /// Where a listing describes it.
    pub line: Option<usize>,
}

/// One answer of `VIDIOC_ENUM_FRAMESIZES`, and the intervals that go with it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    /// The width and the height.
    pub pixels: Span<(u32, u32)>,
    /// Discrete intervals, or one range, or none.
    pub intervals: Vec<Span<Interval>>,
}

/// One value or a range of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span<T> {
    /// One value.
    Discrete(T),
    /// The least and the greatest value.
    Continuous(T, T),
    /// The least value, the greatest and the step.
    Stepwise(T, T, T),
}

/// The seconds from one frame to the next, as a numerator and a denominator. Neither is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval(pub u32, pub u32);

/// What `VIDIOC_G_FMT` and `VIDIOC_G_PARM` answer at first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    /// The pixel format.
    pub fourcc: Fourcc,
    /// The width and the height.
    pub pixels: (u32, u32),
    /// The interval, if it is known.
    pub interval: Option<Interval>,
    /// The bytes of a line with its padding, or 0 for the usual.
    pub stride: u32,
    /// The bytes of a buffer, or 0 for the usual.
    pub image_size: u32,
}

impl Fourcc {
    /// Reads a code as programs print it: `YUYV`, `Y16` with or without its space, or `Y16 -BE`.
    ///
    /// An empty one is 0, which old versions of uvcvideo report for a format that they do not know.
    pub fn parse(text: &str) -> Option<Self> {
        if text.is_empty() {
            return Some(Self(0));
        }
        let (text, order) = text
            .strip_suffix("-BE")
            .map_or((text, 0), |text| (text, BIG_ENDIAN));
        let mut bytes = [b' '; 4];
        bytes
            .get_mut(..text.len())?
            .copy_from_slice(text.as_bytes());
        let is_printable = bytes.iter().all(|byte| (b' '..=b'~').contains(byte));
        (is_printable && bytes[0] != b' ').then_some(Self(u32::from_le_bytes(bytes) | order))
    }

    pub(crate) fn is_jpeg(self) -> bool {
        crate::layout::is_jpeg(self.0)
    }
}

impl Display for Fourcc {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bytes = (self.0 & !BIG_ENDIAN).to_le_bytes();
        let order = if self.0 & BIG_ENDIAN == 0 { "" } else { "-BE" };
        write!(
            f,
            "'{}{order}'",
            String::from_utf8_lossy(&bytes).trim_end_matches('\0')
        )
    }
}

impl<T: Copy> Span<T> {
    /// The span of one, two or three values.
    pub(crate) fn new(values: &[T]) -> Option<Self> {
        match *values {
            [only] => Some(Self::Discrete(only)),
            [least, most] => Some(Self::Continuous(least, most)),
            [least, most, step] => Some(Self::Stepwise(least, most, step)),
            _ => None,
        }
    }

    /// The least and the greatest value.
    pub fn ends(self) -> [T; 2] {
        match self {
            Self::Discrete(value) => [value, value],
            Self::Continuous(least, most) | Self::Stepwise(least, most, _) => [least, most],
        }
    }

    pub(crate) fn is_discrete(self) -> bool {
        matches!(self, Self::Discrete(_))
    }
}

impl Size {
    pub(crate) fn new(pixels: Span<(u32, u32)>) -> Self {
        Self {
            pixels,
            intervals: Vec::new(),
        }
    }

    pub(crate) fn contains(&self, (width, height): (u32, u32)) -> bool {
        let [least, most] = self.pixels.ends();
        (least.0..=most.0).contains(&width) && (least.1..=most.1).contains(&height)
    }
}

impl Interval {
    pub(crate) fn new(numerator: u32, denominator: u32) -> Option<Self> {
        (numerator != 0 && denominator != 0).then_some(Self(numerator, denominator))
    }

    /// The simplest interval whose rate is printed as `rate` with three decimals.
    pub(crate) fn from_rate(rate: f64) -> Option<Self> {
        let ntsc = (rate * 1.001).round();
        if rate > 10.0 && rate.fract() != 0.0 && (ntsc / 1.001 - rate).abs() <= ROUNDING {
            return Self::new(1001, (ntsc as u32).checked_mul(1000)?);
        }
        simplest_fraction(rate).and_then(|(frames, seconds)| Self::new(seconds, frames))
    }

    /// The simplest interval that is printed as `seconds` with three decimals.
    pub(crate) fn from_seconds(seconds: f64) -> Option<Self> {
        // Of the rates that round to one interval, cameras have the round one.
        let is_near = |rate: &u32| (1.0 / f64::from(*rate) - seconds).abs() <= ROUNDING;
        let round_rates = [30, 10, 5].into_iter();
        let mut rates = round_rates.flat_map(|step| (step..=240).step_by(step as usize));
        match rates.find(is_near) {
            Some(rate) => Self::new(1, rate),
            None => simplest_fraction(seconds).and_then(|(top, bottom)| Self::new(top, bottom)),
        }
    }

    pub(crate) fn seconds(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }

    pub(crate) fn rate(self) -> f64 {
        f64::from(self.1) / f64::from(self.0)
    }
}

/// How far a number with three decimals can be from the truth.
const ROUNDING: f64 = 0.000_500_1;

/// The fraction with the smallest denominator that is printed as `number`.
fn simplest_fraction(number: f64) -> Option<(u32, u32)> {
    (1..=1000).find_map(|denominator| {
        let numerator = (number * f64::from(denominator)).round();
        let is_near = (numerator / f64::from(denominator) - number).abs() <= ROUNDING;
        let fits = (1.0..=f64::from(u32::MAX)).contains(&numerator);
        (is_near && fits).then_some((numerator as u32, denominator))
    })
}
