// SPDX-License-Identifier: GPL-2.0

//! A clone's formats, frame sizes and frame intervals, as its attributes describe them.

use crate::{
    limits::{
        MAX_FORMATS,
        MAX_IMAGE_BYTES,
        MAX_INTERVALS,
        MAX_JPEG_BYTES,
        MAX_RATE,
        MAX_SECONDS,
        MAX_SIDE,
        MAX_SIZES, //
    },
    text::{
        append_hex,
        number,
        numbers,
        Name, //
    },
    tiles::Tiles,
};
use core::fmt::{
    self,
    Write, //
};
use kernel::prelude::*;
use rust_v4l2_ctrls::video::{
    Encoding,
    Formats,
    Fourcc,
    Interval,
    Intervals,
    Size,
    Sizes, //
};

// `V4L2_FMT_FLAG_*`
const COMPRESSED: u32 = 1;
const EMULATED: u32 = 2;

/// What a clone starts with if its first size is a range, whose largest may be huge.
const MODEST_SIZE: Size = Size {
    width: 640,
    height: 480,
};

#[derive(Clone, Copy)]
pub(crate) enum Attribute {
    Format,
    Size,
    Interval,
    Mode,
    Jpeg,
}

struct Format {
    fourcc: Fourcc,
    encoding: Encoding,
    sizes: KVVec<Timed>,
}

/// A size, or a range of them, with its intervals.
struct Timed {
    sizes: Sizes,
    /// The list, or the minimum, the maximum and the step.
    intervals: KVVec<Interval>,
    is_range: bool,
}

/// The format that a clone starts in.
#[derive(Clone, Copy)]
pub(crate) struct Mode {
    pub(crate) fourcc: Fourcc,
    pub(crate) size: Size,
    interval: Interval,
    /// The bytes of a line and of a buffer in this format and size, where more than it needs.
    pub(crate) stride: u32,
    pub(crate) image_size: u32,
}

#[derive(Default)]
pub(crate) struct Offer {
    formats: KVVec<Format>,
    size_count: usize,
    interval_count: usize,
    pub(crate) mode: Option<Mode>,
    /// Empty, or what [`Tiles::parse`] accepts.
    pub(crate) jpeg: KVVec<u8>,
}

impl Offer {
    pub(crate) fn show(&self, attribute: Attribute, out: &mut dyn Write) -> fmt::Result {
        match attribute {
            Attribute::Format => write!(out, "{}", self.formats.len()),
            Attribute::Size => write!(out, "{}", self.size_count),
            Attribute::Interval => write!(out, "{}", self.interval_count),
            Attribute::Mode => self.mode.map_or(Ok(()), |mode| write!(out, "{mode}")),
            Attribute::Jpeg => write!(out, "{}", self.jpeg.len()),
        }
    }

    /// Changes an attribute, or else nothing.
    pub(crate) fn store(&mut self, attribute: Attribute, text: &str) -> Result {
        match (attribute, text) {
            (Attribute::Format, "") => {
                (self.formats, self.size_count, self.interval_count) = (KVVec::new(), 0, 0);
            }
            (Attribute::Format, _) => self.add_format(text)?,
            (Attribute::Size, _) => self.add_size(text)?,
            (Attribute::Interval, _) => self.add_interval(text)?,
            (Attribute::Mode, "") => self.mode = None,
            (Attribute::Mode, _) => self.mode = Some(Mode::parse(text)?),
            (Attribute::Jpeg, _) => self.jpeg = jpeg(text)?,
        }
        Ok(())
    }

    /// Reads `CODE FLAGS [DESCRIPTION]`.
    fn add_format(&mut self, text: &str) -> Result {
        let (code, rest) = text.split_once(' ').ok_or(EINVAL)?;
        let (flags, description) = rest.split_once(' ').unwrap_or((rest, ""));
        let (fourcc, flags) = (Fourcc::from_u32(number(code)?), number::<u32>(flags)?);
        let mut encoding = Encoding::new(fourcc).description(Name::new(description)?.as_c_str());
        if flags & !(COMPRESSED | EMULATED) != 0 {
            return Err(EINVAL);
        }
        if flags & COMPRESSED != 0 {
            encoding = encoding.compressed();
        }
        if flags & EMULATED != 0 {
            encoding = encoding.emulated();
        }
        if self.formats.iter().any(|other| other.fourcc == fourcc) {
            return Err(EEXIST);
        }
        check_room(self.formats.len(), MAX_FORMATS)?;
        let format = Format {
            fourcc,
            encoding,
            sizes: KVVec::new(),
        };
        Ok(self.formats.push(format, GFP_KERNEL)?)
    }

    /// Gives the last format a size, or a range as its minimum, maximum and perhaps step.
    fn add_size(&mut self, text: &str) -> Result {
        let sizes = match numbers::<6>(text)? {
            ([width, height, ..], 2) => Sizes::Discrete(size(width, height)?),
            ([a, b, c, d, ..], 4) => size_range(size(a, b)?, size(c, d)?, size(1, 1)?)?,
            ([a, b, c, d, e, f], 6) => size_range(size(a, b)?, size(c, d)?, size(e, f)?)?,
            _ => return Err(EINVAL),
        };
        let list = &mut self.formats.last_mut().ok_or(EINVAL)?.sizes;
        let first = list.first().map(|first| (first.sizes, sizes));
        if !matches!(first, None | Some((Sizes::Discrete(_), Sizes::Discrete(_)))) {
            return Err(EINVAL);
        }
        check_room(self.size_count, MAX_SIZES)?;
        let timed = Timed {
            sizes,
            intervals: KVVec::new(),
            is_range: false,
        };
        list.push(timed, GFP_KERNEL)?;
        self.size_count += 1;
        Ok(())
    }

    /// Gives the last size an interval, or a range as its minimum, maximum and perhaps step.
    fn add_interval(&mut self, text: &str) -> Result {
        let ([a, b, c, d, e, f], count) = numbers::<6>(text)?;
        let least = interval(a, b)?;
        let new: &[Interval] = match count {
            2 => &[least],
            4 => &interval_range(least, interval(c, d)?, None)?,
            6 => &interval_range(least, interval(c, d)?, Some(fraction(e, f)))?,
            _ => return Err(EINVAL),
        };
        let format = self.formats.last_mut();
        let timed = format
            .and_then(|format| format.sizes.last_mut())
            .ok_or(EINVAL)?;
        let is_range = new.len() > 1;
        if timed.is_range || is_range && !timed.intervals.is_empty() {
            return Err(EINVAL);
        }
        check_room(self.interval_count, MAX_INTERVALS)?;
        timed.intervals.extend_from_slice(new, GFP_KERNEL)?;
        timed.is_range = is_range;
        self.interval_count += 1;
        Ok(())
    }

    fn complete_formats(&self) -> Result<&[Format]> {
        if let Some(format) = self.formats.iter().find(|format| format.sizes.is_empty()) {
            pr_err!("format {:#010x} has no size\n", format.fourcc.to_u32());
            return Err(EINVAL);
        }
        Ok(&self.formats)
    }

    /// Returns each code with its sizes.
    #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
    pub(crate) fn sizes(
        &self,
    ) -> Result<impl Iterator<Item = (Fourcc, impl Iterator<Item = Sizes> + '_)>> {
        let formats = self.complete_formats()?.iter();
        Ok(formats.map(|format| (format.fourcc, format.sizes.iter().map(|timed| timed.sizes))))
    }

    /// Returns `None` for a clone that has no formats of its own.
    pub(crate) fn to_formats(&self) -> Result<Option<Formats>> {
        let Some(first) = self.formats.first() else {
            return Ok(None);
        };
        let mut formats = Formats::new();
        formats.negotiate_like_uvc();
        for format in self.complete_formats()? {
            for timed in &format.sizes {
                let intervals = match *timed.intervals {
                    [min, max, step] if timed.is_range => Intervals::Stepwise { min, max, step },
                    _ => Intervals::Discrete(&timed.intervals),
                };
                formats.add(format.encoding, timed.sizes, intervals)?;
            }
        }
        match (self.mode, first.sizes.first().map(|timed| timed.sizes)) {
            (Some(mode), _) => formats.prefer(mode.fourcc, mode.size, Some(mode.interval)),
            (None, Some(Sizes::Stepwise { .. })) => formats.prefer(first.fourcc, MODEST_SIZE, None),
            (None, _) => {}
        }
        Ok(Some(formats))
    }
}

impl Mode {
    /// Reads `CODE WIDTH HEIGHT [SECONDS FRAMES [STRIDE IMAGE_SIZE]]`.
    fn parse(text: &str) -> Result<Self> {
        let ([code, width, height, seconds, frames, stride, image_size], count) = numbers(text)?;
        let bytes = stride.saturating_mul(height).max(image_size);
        if !matches!(count, 3 | 5 | 7) || usize::try_from(bytes)? > MAX_IMAGE_BYTES {
            return Err(EINVAL);
        }
        Ok(Self {
            fourcc: Fourcc::from_u32(code),
            size: size(width, height)?,
            interval: fraction(seconds, frames),
            stride,
            image_size,
        })
    }
}

/// Writes what [`Mode::parse`] reads.
impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, interval) = (self.size, self.interval);
        write!(
            f,
            "{:#010x} {} {} ",
            self.fourcc.to_u32(),
            size.width,
            size.height
        )?;
        write!(f, "{} {} ", interval.numerator, interval.denominator)?;
        write!(f, "{} {}", self.stride, self.image_size)
    }
}

fn check_room(used: usize, limit: usize) -> Result {
    (used < limit).then_some(()).ok_or(ENOSPC)
}

fn size(width: u32, height: u32) -> Result<Size> {
    let is_valid = [width, height]
        .iter()
        .all(|side| (1..=MAX_SIDE).contains(side));
    is_valid.then_some(Size { width, height }).ok_or(EINVAL)
}

fn size_range(min: Size, max: Size, step: Size) -> Result<Sizes> {
    let is_ordered = min.width <= max.width && min.height <= max.height;
    is_ordered
        .then_some(Sizes::Stepwise { min, max, step })
        .ok_or(EINVAL)
}

fn fraction(numerator: u32, denominator: u32) -> Interval {
    Interval {
        numerator,
        denominator,
    }
}

fn interval(seconds: u32, frames: u32) -> Result<Interval> {
    let (wide_seconds, wide_frames) = (u64::from(seconds), u64::from(frames));
    let is_valid = frames != 0
        && wide_frames <= wide_seconds * u64::from(MAX_RATE)
        && wide_seconds <= wide_frames * u64::from(MAX_SECONDS);
    is_valid.then_some(fraction(seconds, frames)).ok_or(EINVAL)
}

fn interval_range(min: Interval, max: Interval, step: Option<Interval>) -> Result<[Interval; 3]> {
    let width = max.to_delta() - min.to_delta();
    // A step of one second stands for any interval, but only in a range that is narrower.
    let step = step.unwrap_or(match width < fraction(1, 1).to_delta() {
        true => fraction(1, 1),
        false => fraction(1, 1_000_000),
    });
    let is_valid = !width.is_negative() && !step.to_delta().is_zero();
    is_valid.then_some([min, max, step]).ok_or(EINVAL)
}

fn jpeg(digits: &str) -> Result<KVVec<u8>> {
    if digits.len() > 2 * MAX_JPEG_BYTES {
        return Err(EFBIG);
    }
    let mut bytes = KVVec::new();
    append_hex(&mut bytes, digits)?;
    let is_valid = bytes.is_empty() || Tiles::parse(&bytes).is_some();
    is_valid.then_some(bytes).ok_or(EINVAL)
}
