// SPDX-License-Identifier: GPL-2.0

//! The formats, sizes and frame intervals that a node offers.

use super::{
    Format,
    Fourcc,
    Plane, //
};
use crate::{
    sys::{
        bindings,
        bug::OrWarn,
        division::quotient, //
    },
    v4l2::support::c_name,
};
use kernel::{
    prelude::*,
    time::Delta, //
};

/// A pixel format, as `VIDIOC_ENUM_FMT` lists it.
#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub(in crate::v4l2) fourcc: Fourcc,
    pub(in crate::v4l2) flags: u32,
    pub(super) description: [u8; 32],
}

impl Encoding {
    /// Describes an uncompressed format.
    pub fn new(fourcc: Fourcc) -> Self {
        let characters = fourcc.to_u32().to_le_bytes();
        Self {
            fourcc,
            flags: 0,
            description: c_name(&characters.map(|c| if c.is_ascii_graphic() { c } else { b'.' })),
        }
    }

    /// Marks it as compressed: it has no lines, and its frames differ in length.
    pub fn compressed(mut self) -> Self {
        self.flags |= bindings::V4L2_FMT_FLAG_COMPRESSED;
        self
    }

    /// Marks it as converted by software.
    pub fn emulated(mut self) -> Self {
        self.flags |= bindings::V4L2_FMT_FLAG_EMULATED;
        self
    }

    /// Names it, in at most 31 bytes. The kernel uses its own name for a format that it knows.
    pub fn description(mut self, text: &CStr) -> Self {
        if !text.is_empty() {
            self.description = c_name(text.to_bytes());
        }
        self
    }
}

/// The size of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// The number of pixels in a line.
    pub width: u32,
    /// The number of lines.
    pub height: u32,
}

impl Size {
    const MAX_SIDE: u32 = 16384;

    pub(super) fn is_valid(self) -> bool {
        [self.width, self.height]
            .iter()
            .all(|side| (1..=Self::MAX_SIDE).contains(side))
    }

    pub(in crate::v4l2) fn distance(self, other: Self) -> u64 {
        u64::from(self.width.abs_diff(other.width)) + u64::from(self.height.abs_diff(other.height))
    }

    /// The pixels that only one of two pictures covers, if they share a corner.
    fn uncovered_area(self, other: Self) -> u64 {
        let area = |width: u32, height: u32| u64::from(width) * u64::from(height);
        let shared = area(self.width.min(other.width), self.height.min(other.height));
        (area(self.width, self.height) - shared)
            .saturating_add(area(other.width, other.height) - shared)
    }
}

/// One size, or a range of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizes {
    /// This size.
    Discrete(Size),
    /// Each width and each height from `min` to `max`, in steps of `step`.
    Stepwise {
        /// The smallest size.
        min: Size,
        /// The largest size.
        max: Size,
        /// The distance between neighbouring widths, and between neighbouring heights.
        step: Size,
    },
}

impl Sizes {
    fn is_valid(self) -> bool {
        match self {
            Self::Discrete(size) => size.is_valid(),
            Self::Stepwise { min, max, step } => {
                [min, max, step].into_iter().all(Size::is_valid)
                    && min.width <= max.width
                    && min.height <= max.height
            }
        }
    }

    pub(in crate::v4l2) fn nearest(self, wish: Size) -> Size {
        let fit = |wish: u32, min: u32, max: u32, step: u32| {
            let steps = (wish.max(min).min(max) - min + step / 2) / step;
            min + steps.min((max - min) / step) * step
        };
        match self {
            Self::Discrete(size) => size,
            Self::Stepwise { min, max, step } => Size {
                width: fit(wish.width, min.width, max.width, step.width),
                height: fit(wish.height, min.height, max.height, step.height),
            },
        }
    }

    pub(in crate::v4l2) fn largest(self) -> Size {
        self.nearest(Size {
            width: u32::MAX,
            height: u32::MAX,
        })
    }
}

/// The time from one frame to the next, as a fraction of a second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The number of seconds.
    pub numerator: u32,
    /// The number of frames in them.
    pub denominator: u32,
}

impl Interval {
    const SECOND: u64 = 1_000_000_000;
    const SHORTEST: u64 = Self::SECOND / 1000;
    const LONGEST: u64 = Self::SECOND * 3600;

    /// Returns the time, rounded down to nanoseconds. It is zero if either number is.
    pub fn to_delta(self) -> Delta {
        // CAST: A `u32` of seconds fits into an `i64` of nanoseconds.
        Delta::from_nanos(self.nanoseconds() as i64)
    }

    fn nanoseconds(self) -> u64 {
        quotient(
            u64::from(self.numerator) * Self::SECOND,
            self.denominator.into(),
        )
    }

    pub(super) fn is_valid(self) -> bool {
        (Self::SHORTEST..=Self::LONGEST).contains(&self.nanoseconds())
    }

    /// Returns `self + count * step`, unless its numbers are too large.
    fn plus(self, count: u64, step: Self) -> Option<Self> {
        let [own, other] = [self.denominator, step.denominator].map(u64::from);
        let shared = greatest_common_divisor(self.denominator, step.denominator).into();
        let (own_scale, other_scale) = (quotient(other, shared), quotient(own, shared));
        let steps = count.checked_mul(u64::from(step.numerator) * other_scale)?;
        let numerator = steps.checked_add(u64::from(self.numerator) * own_scale)?;
        Some(Self {
            numerator: numerator.try_into().ok()?,
            denominator: (own * own_scale).try_into().ok()?,
        })
    }
}

fn greatest_common_divisor(mut a: u32, mut b: u32) -> u32 {
    while let Some(rest) = a.checked_rem(b) {
        (a, b) = (b, rest);
    }
    a
}

/// The frame intervals of a size.
#[derive(Clone, Copy, Debug)]
pub enum Intervals<'a> {
    /// These intervals, of which the first is the default. With none, applications have no say.
    Discrete(&'a [Interval]),
    /// Each interval from `min`, which is the default, to `max`, in steps of `step`.
    Stepwise {
        /// The shortest interval.
        min: Interval,
        /// The longest interval.
        max: Interval,
        /// The distance between neighbours. With 1/1 and a shorter range, any interval will do.
        step: Interval,
    },
}

/// [`Sizes`] with their intervals.
pub(in crate::v4l2) struct Mode {
    pub(in crate::v4l2) sizes: Sizes,
    /// The list, or the minimum, the maximum and the step.
    intervals: KVVec<Interval>,
    is_stepwise: bool,
}

impl Mode {
    pub(super) fn intervals(&self) -> Intervals<'_> {
        match *self.intervals {
            [min, max, step] if self.is_stepwise => Intervals::Stepwise { min, max, step },
            _ => Intervals::Discrete(&self.intervals),
        }
    }
}

/// Returns whether a range of intervals is what V4L2 calls continuous.
pub(super) fn is_continuous(min: Interval, max: Interval, step: Interval) -> bool {
    step.numerator == step.denominator && max.nanoseconds() - min.nanoseconds() < Interval::SECOND
}

/// An [`Encoding`] with its sizes, of which it has at least one.
pub(in crate::v4l2) struct Offer {
    pub(in crate::v4l2) encoding: Encoding,
    pub(in crate::v4l2) modes: KVVec<Mode>,
}

impl Offer {
    pub(in crate::v4l2) fn nearest_mode(&self, size: Size) -> Option<&Mode> {
        self.modes
            .iter()
            .min_by_key(|mode| mode.sizes.nearest(size).distance(size))
    }

    pub(super) fn mode_with(&self, size: Size) -> Option<&Mode> {
        self.modes
            .iter()
            .find(|mode| mode.sizes.nearest(size) == size)
    }
}

/// The formats, sizes and frame intervals that applications can choose from.
///
/// They are listed in the order in which they were added. The default is the first format, with
/// its first size, or the largest of a range, and that size's first interval; but see
/// [`prefer`](Self::prefer).
#[derive(Default)]
pub struct Formats {
    pub(in crate::v4l2) offers: KVVec<Offer>,
    pub(in crate::v4l2) preferred: Option<(Format, Option<Interval>)>,
    pub(in crate::v4l2) is_multi_planar: bool,
    /// [`Modes`](super::Modes) measure the distance to a wish in frames a second, not in seconds.
    pub(super) compares_rates: bool,
    pub(super) is_like_uvc: bool,
}

impl Formats {
    /// Returns an empty set, for a node with the single-planar interface.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns an empty set, for a node with the multi-planar interface. Only there does a format
    /// such as NV12M get a piece of memory for each plane.
    pub fn multi_planar() -> Self {
        Self {
            is_multi_planar: true,
            ..Self::default()
        }
    }

    /// Offers a format in these sizes, at these intervals. Call it once for each discrete size.
    ///
    /// Fails with `EINVAL`, and changes nothing, for a side that is zero or above 16384, an interval
    /// below a millisecond or above an hour, an empty range, or a range of sizes beside other
    /// sizes of the same format.
    pub fn add(&mut self, encoding: Encoding, sizes: Sizes, intervals: Intervals<'_>) -> Result {
        let range;
        let (list, are_valid) = match intervals {
            Intervals::Discrete(list) => (list, list.iter().all(|interval| interval.is_valid())),
            Intervals::Stepwise { min, max, step } => {
                let is_ordered = min.nanoseconds() <= max.nanoseconds() && step.nanoseconds() > 0;
                range = [min, max, step];
                (&range[..], min.is_valid() && max.is_valid() && is_ordered)
            }
        };
        if !sizes.is_valid() || !are_valid {
            return Err(EINVAL);
        }
        let mut mode = Mode {
            sizes,
            intervals: KVVec::new(),
            is_stepwise: matches!(intervals, Intervals::Stepwise { .. }),
        };
        mode.intervals.extend_from_slice(list, GFP_KERNEL)?;

        let is_range = |mode: &Mode| matches!(mode.sizes, Sizes::Stepwise { .. });
        let mut offers = self.offers.iter_mut();
        match offers.find(|offer| offer.encoding.fourcc == encoding.fourcc) {
            Some(offer) if is_range(&mode) || offer.modes.first().is_some_and(is_range) => {
                Err(EINVAL)
            }
            Some(offer) => Ok(offer.modes.push(mode, GFP_KERNEL)?),
            None => {
                let mut modes = KVVec::new();
                modes.push(mode, GFP_KERNEL)?;
                Ok(self.offers.push(Offer { encoding, modes }, GFP_KERNEL)?)
            }
        }
    }

    /// Makes the offered format, size and interval that are closest to these the default.
    pub fn prefer(&mut self, fourcc: Fourcc, size: Size, interval: Option<Interval>) {
        self.preferred = Some((Format::new(fourcc, size), interval));
    }

    /// Answers wishes as the driver of USB cameras does: the nearest size is the one that differs in
    /// the least area, and setting a format brings back the first interval of its size.
    pub fn negotiate_like_uvc(&mut self) {
        self.is_like_uvc = true;
    }

    pub(in crate::v4l2) fn find(&self, fourcc: Fourcc) -> Option<&Offer> {
        self.offers
            .iter()
            .find(|offer| offer.encoding.fourcc == fourcc)
    }

    pub(super) fn has_intervals(&self) -> bool {
        let mut modes = self.offers.iter().flat_map(|offer| offer.modes.iter());
        modes.any(|mode| !mode.intervals.is_empty())
    }

    /// Returns the offered format that is closest to a wish, with its usual layout.
    pub(in crate::v4l2) fn nearest_format(&self, wish: &Format) -> Result<Format> {
        let offer = self.find(wish.fourcc).or(self.offers.first()).or_warn()?;
        let distance = if self.is_like_uvc {
            Size::uncovered_area
        } else {
            Size::distance
        };
        let sizes = offer
            .modes
            .iter()
            .map(|mode| mode.sizes.nearest(wish.size()));
        let size = sizes.min_by_key(|&size| distance(size, wish.size()));
        self.lay_out(&offer.encoding, size.or_warn()?)
    }

    pub(in crate::v4l2) fn lay_out(&self, encoding: &Encoding, size: Size) -> Result<Format> {
        let mut format = Format::new(encoding.fourcc, size);
        if encoding.flags & bindings::V4L2_FMT_FLAG_COMPRESSED != 0 {
            format.set_planes(&[Plane {
                bytes_per_line: 0,
                size: size.width * size.height * 2,
            }])?;
        } else {
            format.pack()?;
        }
        if !self.is_multi_planar {
            format.join_planes()?;
        }
        Ok(format)
    }

    /// Has a driver `adjust` an offered format, and checks what it makes of it.
    pub(in crate::v4l2) fn adjust(
        &self,
        offered: Format,
        adjust: impl FnOnce(&mut Format) -> Result,
    ) -> Result<Format> {
        let mut format = offered;
        adjust(&mut format)?;
        (format.fourcc, format.pixel_format) = (offered.fourcc, offered.pixel_format);

        let is_possible = format.size().is_valid()
            && format.planes().iter().all(|plane| plane.size != 0)
            && (self.is_multi_planar || format.planes().len() == 1);
        if !is_possible {
            let code = offered.fourcc.to_u32();
            kernel::pr_err_once!(
                "format {code:#010x} has a bad size, an empty plane or too many\n"
            );
            return Err(EINVAL);
        }
        Ok(format)
    }

    /// Returns the interval of `format` that is closest to a wish. With no wish, or a zero in it,
    /// that is the default.
    pub(super) fn nearest_interval(
        &self,
        format: &Format,
        wish: Option<Interval>,
    ) -> Option<Interval> {
        let mode = self.find(format.fourcc)?.nearest_mode(format.size())?;
        let Some(wish) = wish.filter(|wish| wish.numerator != 0 && wish.denominator != 0) else {
            return mode.intervals.first().copied();
        };
        let time = wish.nanoseconds();
        match mode.intervals() {
            Intervals::Discrete(list) => list.iter().copied().min_by_key(|interval| {
                if self.compares_rates {
                    let frames = u64::from(interval.denominator) * u64::from(wish.numerator);
                    frames.abs_diff(wish.denominator.into())
                } else {
                    interval.nanoseconds().abs_diff(time)
                }
            }),
            Intervals::Stepwise { min, .. } if time <= min.nanoseconds() => Some(min),
            Intervals::Stepwise { max, .. } if time >= max.nanoseconds() => Some(max),
            Intervals::Stepwise { min, max, step } if is_continuous(min, max, step) => Some(wish),
            Intervals::Stepwise { min, max, step } => {
                let offset = time - min.nanoseconds() + step.nanoseconds() / 2;
                let nearest = min
                    .plus(quotient(offset, step.nanoseconds()), step)
                    .unwrap_or(wish);
                [nearest, max]
                    .into_iter()
                    .min_by_key(|interval| interval.nanoseconds())
            }
        }
    }
}
