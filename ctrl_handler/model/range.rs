// SPDX-License-Identifier: GPL-2.0

//! Ranges, and rounding to them.

use crate::sys::division::remainder;

/// The values that a control accepts, and its default.
///
/// For a string these are lengths, for a menu indices. For a bitmask `maximum` has the valid bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Range {
    /// The lowest value.
    pub minimum: i64,
    /// The highest value.
    pub maximum: i64,
    /// The distance between values, counted from `minimum`.
    pub step: u64,
    /// The value that the control starts with.
    pub default: i64,
    /// For a menu, a bit for each of the first 64 items that is left out.
    pub skipped: u64,
}

impl Range {
    /// Creates a range with step 1 whose default is its value nearest to zero.
    #[inline]
    pub fn new(minimum: impl Into<i64>, maximum: impl Into<i64>) -> Self {
        let range = Self::between(minimum.into(), maximum.into());
        range.with_default(range.round(0))
    }

    /// Replaces the step.
    #[inline]
    #[must_use]
    pub const fn with_step(self, step: u64) -> Self {
        Self { step, ..self }
    }

    /// Replaces the default.
    #[inline]
    #[must_use]
    pub fn with_default(mut self, default: impl Into<i64>) -> Self {
        self.default = default.into();
        self
    }

    /// Replaces the mask of menu items that are left out.
    #[inline]
    #[must_use]
    pub const fn with_skipped(self, skipped: u64) -> Self {
        Self { skipped, ..self }
    }

    pub(crate) const ZERO: Self = Self::between(0, 0).with_step(0);

    pub(crate) const fn between(minimum: i64, maximum: i64) -> Self {
        Self {
            minimum,
            maximum,
            step: 1,
            default: 0,
            skipped: 0,
        }
    }

    /// Returns the nearest valid value; of two that are equally near, the higher.
    ///
    /// Reported ranges may be broken: step 0 counts as 1, and reversed bounds are swapped.
    #[inline(always)]
    pub(crate) const fn round(&self, value: i64) -> i64 {
        if self.step <= 1 && self.contains(value) {
            return value;
        }
        let (low, high) = if self.minimum <= self.maximum {
            (self.minimum, self.maximum)
        } else {
            (self.maximum, self.minimum)
        };
        if value <= low {
            return low;
        }
        let value = if value < high { value } else { high };
        if self.step <= 1 {
            return value;
        }
        let span = high.abs_diff(low);
        let offset = value.abs_diff(low).saturating_add(self.step / 2);
        let offset = if offset < span { offset } else { span };
        // The sum lies between `low` and `high`.
        low.wrapping_add_unsigned(offset.wrapping_sub(remainder(offset, self.step)))
    }

    pub(crate) const fn contains(&self, value: i64) -> bool {
        self.minimum <= value && value <= self.maximum
    }

    pub(crate) const fn skips(&self, index: i64) -> bool {
        0 <= index && index < u64::BITS as i64 && (self.skipped >> index) & 1 != 0
    }
}
