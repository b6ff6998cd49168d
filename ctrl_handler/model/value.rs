// SPDX-License-Identifier: GPL-2.0

//! Values, whatever their type.

use kernel::{
    prelude::*,
    sync::{Arc, UniqueArc},
};
use zerocopy::{FromBytes, IntoBytes};

use super::Kind;
use crate::sys::bug::OrWarn;

/// The bytes of a string, an array or a struct.
///
/// They never change while they are shared, so readers keep a reference instead of a lock or a copy.
pub(crate) struct Payload {
    /// At least `length` bytes, since it may have held a longer value before.
    words: KVVec<u64>,
    length: usize,
    /// The bytes from here to the end of the last word of `length` are zero. So values can be
    /// compared by words, and a short string costs little in a long control.
    used: usize,
    element_size: usize,
}

const WORD: usize = size_of::<u64>();

fn words_for(bytes: usize) -> usize {
    // No payload exceeds `MAX_PAYLOAD`.
    bytes.wrapping_add(WORD - 1) / WORD
}

impl Payload {
    /// Frees a buffer that is too `short`, if there is one, and makes one of `length` zeros.
    #[cold]
    pub(crate) fn zeroed(
        short: Option<UniqueArc<Self>>,
        element_size: usize,
        length: usize,
    ) -> Result<UniqueArc<Self>> {
        drop(short);
        let words = KVVec::zeroed(words_for(length), GFP_KERNEL_ACCOUNT)?;
        let payload = Self {
            words,
            length,
            used: 0,
            element_size,
        };
        UniqueArc::init(payload, GFP_KERNEL_ACCOUNT)
    }

    pub(crate) fn has_room(&self, length: usize) -> bool {
        self.words.len() >= words_for(length)
    }

    /// Makes this `length` bytes long, and returns the first `size`, which the caller must write.
    /// The rest is zero. Only a string has such a rest, and its length never changes.
    pub(crate) fn overwrite(&mut self, length: usize, size: usize) -> Result<&mut [u8]> {
        let end = words_for(self.used.clamp(size, length.max(size)));
        match self.words.get_mut(size / WORD..end).or_warn()? {
            [] => {}
            [last] => *last = 0,
            stale => stale.fill(0),
        }
        (self.length, self.used) = (length, size);
        self.words.as_mut_bytes().get_mut(..size).or_warn()
    }

    /// Returns from where on all bytes are zero. For a single string, that is its length.
    pub(crate) fn used(&self) -> usize {
        self.used
    }

    pub(crate) fn note_zeros_from(&mut self, position: usize) {
        self.used = position;
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        let bytes = self.words.as_bytes().get(..self.length);
        bytes.or_warn().unwrap_or_default()
    }

    /// Compares eight words at a step, where the kernel's `memcmp` compares one.
    #[inline(always)]
    pub(crate) fn equals(&self, other: &Self) -> bool {
        let used = words_for(self.used.max(other.used));
        let (Some(mut ours), Some(mut theirs)) = (self.words.get(..used), other.words.get(..used))
        else {
            return false;
        };
        while let Some((a, b)) = ours
            .split_first_chunk::<8>()
            .zip(theirs.split_first_chunk::<8>())
        {
            if a.0.iter().zip(b.0).fold(0, |bits, (a, b)| bits | (a ^ b)) != 0 {
                return false;
            }
            (ours, theirs) = (a.1, b.1);
        }
        self.length == other.length && ours.iter().zip(theirs).all(|(a, b)| a == b)
    }
}

/// The value of a control of any type.
#[derive(Clone, Default)]
pub struct Value {
    pub(crate) scalar: i64,
    pub(crate) payload: Option<Arc<Payload>>,
}

impl Value {
    /// Returns the number, or 0 if the control has a payload. 32-bit values are sign-extended.
    #[inline]
    pub fn scalar(&self) -> i64 {
        self.scalar
    }

    /// Returns the payload, which is empty if the control has none.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.payload.as_deref().map_or(&[], Payload::bytes)
    }

    #[inline]
    pub(crate) fn from_scalar(scalar: i64) -> Self {
        Self {
            scalar,
            payload: None,
        }
    }

    pub(crate) fn from_payload(payload: UniqueArc<Payload>) -> Self {
        Self {
            scalar: 0,
            payload: Some(payload.into()),
        }
    }

    /// Returns the size of the payload, or 0.
    pub(crate) fn size(&self) -> usize {
        self.payload.as_ref().map_or(0, |payload| payload.length)
    }

    /// Returns the number, or the first number of a payload whose elements are of `kind`.
    pub(crate) fn first_number(&self, kind: Kind) -> i64 {
        fn first<N: FromBytes + Into<i64>>(bytes: &[u8]) -> Option<i64> {
            Some(N::read_from_prefix(bytes).ok()?.0.into())
        }
        let number = match kind {
            Kind::U8 => first::<u8>(self.bytes()),
            Kind::U16 => first::<u16>(self.bytes()),
            Kind::U32 => first::<u32>(self.bytes()),
            Kind::Integer64 => first::<i64>(self.bytes()),
            _ => first::<i32>(self.bytes()),
        };
        number.unwrap_or(self.scalar)
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u8]> {
        let size = self.payload.as_ref().map_or(1, |it| it.element_size);
        self.bytes().chunks_exact(size.max(1))
    }
}

/// A value to give to a control of any type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// For a control that holds one number.
    Scalar(i64),
    /// For a string, an array or a struct.
    Bytes(&'a [u8]),
}

/// Returns the text in `bytes`, without the NUL and what follows it.
pub(crate) fn until_nul(bytes: &[u8]) -> &[u8] {
    // The lowest bit of this expression that is set, if any, is in the word's first NUL.
    let nuls = |word: u64| word.wrapping_sub(u64::MAX / 0xff) & !word & ((u64::MAX / 0xff) << 7);
    let mut length = 0;
    while let Some(word) = bytes.get(length..).and_then(<[u8]>::first_chunk) {
        match nuls(u64::from_le_bytes(*word)) {
            // The last word may overlap the one before it.
            0 if length.wrapping_add(WORD) == bytes.len() => return bytes,
            0 => {
                length = length
                    .wrapping_add(WORD)
                    .min(bytes.len().wrapping_sub(WORD))
            }
            bits => {
                let length = length.wrapping_add(bits.trailing_zeros() as usize / 8);
                return bytes.get(..length).or_warn().unwrap_or(bytes);
            }
        }
    }
    bytes.split(|byte| *byte == 0).next().unwrap_or(bytes)
}

/// Clears what follows a string, so that equal strings are equal bytes. Returns its length, or
/// `None` if it has no NUL.
#[inline]
pub(crate) fn end_string(bytes: &mut [u8]) -> Option<usize> {
    let length = until_nul(bytes).len();
    let (_nul, rest) = bytes.get_mut(length..)?.split_first_mut()?;
    if !rest.is_empty() {
        rest.fill(0);
    }
    Some(length)
}

/// Copies as much of `from` as fits into the start of `to`.
pub(crate) fn copy_prefix(to: &mut [u8], from: &[u8]) {
    let length = to.len().min(from.len());
    if let (Some(to), Some(from)) = (to.get_mut(..length), from.get(..length)) {
        to.copy_from_slice(from);
    }
}

/// Returns as much of `from` as fits into an array, whose rest is zero.
pub(crate) fn padded<const SIZE: usize>(from: &[u8]) -> [u8; SIZE] {
    let mut array = [0; SIZE];
    copy_prefix(&mut array, from);
    array
}
