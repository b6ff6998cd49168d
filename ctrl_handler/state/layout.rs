// SPDX-License-Identifier: GPL-2.0

//! The shape of a payload, and the bytes of its elements.

use kernel::{
    prelude::*,
    sync::{Arc, UniqueArc},
};
use zerocopy::{FromBytes, IntoBytes};

use super::{Detail, Record, Traits};
use crate::{
    ctrl_handler::{
        define::{pad_dimensions, payload_size, Fault, MAX_DIMENSIONS},
        model::{copy_prefix, CompoundType, Kind, Payload, Range, Value},
    },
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

/// The changing part of a control with a payload.
pub(crate) struct Contents {
    pub(crate) value: Value,
    pub(crate) dimensions: [u32; MAX_DIMENSIONS],
}

/// What only a control with a payload has.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) detail: Detail,
    pub(crate) element_size: usize,
    pub(crate) rank: usize,
    pub(crate) compound: Option<&'static CompoundType>,
    /// For a struct, one element for each [`Limit`]. Empty means all zero.
    structs: [KVVec<u8>; 3],
    /// The sizes of the committed value, and of the largest that its dimensions allow. They let a
    /// caller's size be checked without a lock, and it is checked again where it matters.
    pub(crate) size: Word<u32>,
    pub(crate) capacity: Word<u32>,
    /// The buffer of an earlier value that nobody uses any more, for the next one.
    pub(crate) spare: Spare<UniqueArc<Payload>>,
}

impl Layout {
    /// Takes the element of each [`Limit`]. An empty default stands for that of `compound`.
    pub(crate) fn new(
        detail: Detail,
        element_size: usize,
        dimensions: &[u32],
        compound: Option<&'static CompoundType>,
        mut structs: [&[u8]; 3],
    ) -> Result<Self, Fault> {
        if let ([default @ [], ..], Some(compound)) = (&mut structs, compound) {
            *default = compound.default.bytes();
        }
        let mut layout = Self::default();
        for (copy, given) in layout.structs.iter_mut().zip(structs) {
            if !given.is_empty() && given.len() != element_size {
                return Err(Fault::InvalidValue);
            }
            copy.extend_from_slice(given, GFP_KERNEL_ACCOUNT)?;
        }
        (layout.element_size, layout.rank) = (element_size, dimensions.len());
        (layout.detail, layout.compound) = (detail, compound);
        Ok(layout)
    }

    /// Returns whether a value of `record` can have `size` bytes.
    pub(crate) fn holds(&self, record: &Record, capacity: usize, size: usize) -> bool {
        let is_whole = || size.checked_rem(self.element_size) == Some(0);
        size == capacity
            || record.has(Traits::DYNAMIC) && (1..capacity).contains(&size) && is_whole()
    }

    /// Drops a value, and keeps its buffer as the spare if nobody else uses it.
    #[inline(always)]
    pub(crate) fn recycle(&self, value: Value) {
        if let Some(unused) = value.payload.and_then(Arc::into_unique_or_drop) {
            self.spare.replace(Some(Pin::into_inner(unused)));
        }
    }

    pub(crate) fn note_sizes(&self, contents: &Contents) {
        let lengths = contents.dimensions.into_iter().filter(|it| *it != 0);
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        let capacity = lengths.fold(self.element_size as u32, u32::saturating_mul);
        self.size.store(contents.value.size() as u32);
        self.capacity.store(capacity);
    }

    /// Returns the default value for these dimensions. That of a dynamic array is one element.
    pub(crate) fn default_contents(
        &self,
        record: &Record,
        range: &Range,
        dimensions: &[u32],
    ) -> Result<Contents, Fault> {
        let mut size = payload_size(self.element_size, dimensions)?;
        if record.has(Traits::DYNAMIC) {
            size = self.element_size;
        }
        let write = |bytes: &mut _| self.fill(record.kind, range, Limit::Default, bytes);
        self.contents(dimensions, size, |bytes| Ok(write(bytes)?))
    }

    /// Makes contents of `size` bytes, which `write` finds zeroed.
    pub(crate) fn contents(
        &self,
        dimensions: &[u32],
        size: usize,
        write: impl FnOnce(&mut [u8]) -> Result<(), Fault>,
    ) -> Result<Contents, Fault> {
        let mut payload = Payload::zeroed(None, self.element_size, size)?;
        let bytes = payload.overwrite(size, size)?;
        write(bytes)?;
        if dimensions.is_empty() {
            let last = bytes.iter().rposition(|byte| *byte != 0);
            payload.note_zeros_from(last.map_or(0, |last| last.wrapping_add(1)));
        }
        let (value, dimensions) = (Value::from_payload(payload), pad_dimensions(dimensions));
        Ok(Contents { value, dimensions })
    }

    /// Overwrites each element with the value `limit`.
    pub(super) fn fill(&self, kind: Kind, range: &Range, limit: Limit, bytes: &mut [u8]) -> Result {
        let first = bytes.get_mut(..self.element_size).or_warn()?;
        first.fill(0);
        match kind {
            Kind::Compound => copy_prefix(first, self.structs.get(limit as usize).or_warn()?),
            Kind::String => {
                // The default is as short as the minimum, and the last byte stays a NUL.
                let length = limit.of(&range.with_default(range.minimum));
                let text = first.iter_mut().take(self.element_size.saturating_sub(1));
                text.zip(0..length).for_each(|(byte, _)| *byte = b' ');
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

/// Replaces each number in `bytes` with what `fit` makes of it. Returns whether all stayed.
pub(super) fn fit_each<N: FromBytes + IntoBytes + Copy + Eq>(
    bytes: &mut [u8],
    fit: impl Fn(N) -> Result<N>,
) -> Result<bool> {
    let mut is_same = true;
    // The heap aligns the bytes, and they are whole elements.
    for number in <[N]>::mut_from_bytes(bytes).ok().or_warn()? {
        let fitted = fit(*number)?;
        if fitted != *number {
            (*number, is_same) = (fitted, false);
        }
    }
    Ok(is_same)
}
