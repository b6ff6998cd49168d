// SPDX-License-Identifier: GPL-2.0

//! The shape of a payload, and the bytes of its elements.

use kernel::{prelude::*, sync::Arc};
use zerocopy::{FromBytes, IntoBytes};

use super::Contents;
use crate::{
    ctrl_handler::model::{copy_prefix, CompoundType, Kind, Payload, Range, Value},
    sys::{bug::OrWarn, spare::Spare, uapi, word::Word},
};

/// A value that follows from a control's definition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Default,
    Minimum,
    Maximum,
}

impl Limit {
    /// Returns the limit that the `which` of a batch selects, if any.
    #[inline]
    pub(crate) fn of_which(which: u32) -> Option<Self> {
        match which {
            uapi::V4L2_CTRL_WHICH_DEF_VAL => Some(Self::Default),
            uapi::V4L2_CTRL_WHICH_MIN_VAL => Some(Self::Minimum),
            uapi::V4L2_CTRL_WHICH_MAX_VAL => Some(Self::Maximum),
            _ => None,
        }
    }

    pub(super) fn of(self, range: &Range) -> i64 {
        match self {
            Self::Default => range.default,
            Self::Minimum => range.minimum,
            Self::Maximum => range.maximum,
        }
    }
}

/// What only a control with a payload has.
#[derive(Default)]
pub(crate) struct Layout {
    /// The place of the changing part among the store's [`Contents`].
    pub(crate) slot: usize,
    pub(crate) element_size: usize,
    pub(crate) rank: u32,
    pub(crate) compound: Option<&'static CompoundType>,
    /// One element each, for a struct. Empty means all zero.
    pub(crate) default: KVVec<u8>,
    pub(crate) minimum: KVVec<u8>,
    pub(crate) maximum: KVVec<u8>,
    /// The sizes of the committed value, and of the largest that its dimensions allow. They let a
    /// caller's size be checked without a lock, and it is checked again where it matters.
    pub(crate) size: Word<u32>,
    pub(crate) capacity: Word<u32>,
    /// The buffer of an earlier value that nobody uses any more, for the next one.
    pub(crate) spare: Spare<Payload>,
}

impl Layout {
    /// Drops a value, and keeps its buffer as the spare if nobody else uses it.
    #[inline]
    pub(crate) fn recycle(&self, value: Value) {
        if let Some(unused) = value.payload.and_then(Arc::into_unique_or_drop) {
            self.spare.replace(Some(Pin::into_inner(unused)));
        }
    }

    pub(super) fn note_sizes(&self, contents: &Contents) {
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        let (size, element) = (
            contents.value.bytes().len() as u32,
            self.element_size as u32,
        );
        let lengths = contents
            .dimensions
            .into_iter()
            .filter(|length| *length != 0);
        self.size.store(size);
        self.capacity
            .store(lengths.fold(element, u32::saturating_mul));
    }

    /// Returns `size` bytes of elements that all have the value `limit`.
    pub(crate) fn fill(
        &self,
        kind: Kind,
        range: &Range,
        limit: Limit,
        size: usize,
    ) -> Result<KVVec<u8>> {
        let mut bytes = KVVec::zeroed(size, GFP_KERNEL_ACCOUNT)?;
        self.write_limit(kind, range, limit, &mut bytes)?;
        Ok(bytes)
    }

    /// Overwrites each element with the value `limit`.
    pub(super) fn write_limit(
        &self,
        kind: Kind,
        range: &Range,
        limit: Limit,
        bytes: &mut [u8],
    ) -> Result {
        let first = bytes.get_mut(..self.element_size).or_warn()?;
        let given = match limit {
            Limit::Default => &self.default,
            Limit::Minimum => &self.minimum,
            Limit::Maximum => &self.maximum,
        };
        match kind {
            Kind::Compound if given.is_empty() => first.fill(0),
            Kind::Compound => copy_prefix(first, given),
            Kind::String => {
                let is_longest = limit == Limit::Maximum;
                let length = if is_longest {
                    range.maximum
                } else {
                    range.minimum
                };
                first.fill(0);
                let text = first
                    .iter_mut()
                    .zip(0..length)
                    .take(self.element_size.saturating_sub(1));
                text.for_each(|(byte, _)| *byte = b' ');
            }
            _ => write_number(first, limit.of(range)),
        }
        let mut filled = self.element_size;
        while let Some((done @ [_, ..], rest @ [_, ..])) = bytes.split_at_mut_checked(filled) {
            copy_prefix(rest, done);
            filled = filled.saturating_mul(2);
        }
        Ok(())
    }
}

/// Writes a number at the width of `element`.
pub(super) fn write_number(element: &mut [u8], number: i64) {
    // CAST: Each cuts the number to that width.
    match element.len() {
        1 => copy_prefix(element, &[number as u8]),
        2 => copy_prefix(element, &(number as u16).to_ne_bytes()),
        4 => copy_prefix(element, &(number as u32).to_ne_bytes()),
        _ => copy_prefix(element, &number.to_ne_bytes()),
    }
}

/// Replaces each number in `bytes` with what `fit` makes of it.
#[inline]
pub(super) fn fit_each<N: FromBytes + IntoBytes + Copy>(
    bytes: &mut [u8],
    fit: impl Fn(N) -> Result<N>,
) -> Result {
    // The heap aligns the bytes, and they are whole elements.
    for number in <[N]>::mut_from_bytes(bytes).ok().or_warn()? {
        *number = fit(*number)?;
    }
    Ok(())
}
