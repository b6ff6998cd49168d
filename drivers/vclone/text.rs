// SPDX-License-Identifier: GPL-2.0

//! The text of attributes.

use crate::limits::MAX_NAME_BYTES;
use kernel::{
    prelude::*,
    str::{parse_int::ParseInt, BStr},
};

/// A name that fits the V4L2 structs, and that is safe to log and to print.
#[derive(Clone, Copy, Default)]
pub(crate) struct Name([u8; MAX_NAME_BYTES + 1]);

impl Name {
    pub(crate) fn new(text: &str) -> Result<Self> {
        if text.len() > MAX_NAME_BYTES || text.contains(char::is_control) {
            return Err(EINVAL);
        }
        let mut name = Self::default();
        for (slot, byte) in name.0.iter_mut().zip(text.bytes()) {
            *slot = byte;
        }
        Ok(name)
    }

    pub(crate) fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.0).unwrap_or_default()
    }

    pub(crate) fn as_str(&self) -> &str {
        self.as_c_str().to_str().unwrap_or_default()
    }
}

/// Returns what was written to an attribute, without the newline that `echo` adds.
pub(crate) fn line(page: &[u8]) -> Result<&str> {
    core::str::from_utf8(page.strip_suffix(b"\n").unwrap_or(page)).map_err(|_| EINVAL)
}

/// Reads a number as `kstrtol` does: decimal, or with the prefix of another base.
pub(crate) fn number<T: ParseInt>(text: &str) -> Result<T> {
    T::from_str(BStr::from_bytes(text.as_bytes()))
}

/// Reads up to `N` numbers, and says how many there are.
pub(crate) fn numbers<const N: usize>(text: &str) -> Result<([u32; N], usize)> {
    let mut found = [0; N];
    for (position, word) in text.split_ascii_whitespace().enumerate() {
        *found.get_mut(position).ok_or(EINVAL)? = number(word)?;
    }
    Ok((found, text.split_ascii_whitespace().count()))
}

/// Appends the bytes that pairs of hexadecimal `digits` stand for, all of them or none.
pub(crate) fn append_hex(bytes: &mut KVVec<u8>, digits: &str) -> Result {
    if digits.len() % 2 != 0 || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(EINVAL);
    }
    bytes.reserve(digits.len() / 2, GFP_KERNEL)?;
    for pair in digits.as_bytes().chunks_exact(2) {
        let nibbles = pair
            .iter()
            .filter_map(|&digit| char::from(digit).to_digit(16));
        bytes.push(
            nibbles.fold(0, |byte, nibble| (byte << 4) | nibble as u8),
            GFP_KERNEL,
        )?;
    }
    Ok(())
}
