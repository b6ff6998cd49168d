// SPDX-License-Identifier: GPL-2.0

//! Values, whatever their type.

use kernel::{prelude::*, sync::Arc};

/// The bytes of a string, an array or a struct.
///
/// They never change once shared, so readers keep a reference instead of a lock or a copy.
pub(crate) struct Payload {
    bytes: KVVec<u8>,
    element_size: usize,
}

impl Payload {
    pub(crate) fn new(bytes: KVVec<u8>, element_size: usize) -> Result<Arc<Self>> {
        let payload = Self {
            bytes,
            element_size,
        };
        Arc::init(payload, GFP_KERNEL_ACCOUNT)
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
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

    #[inline]
    pub(crate) fn from_payload(payload: Option<Arc<Payload>>) -> Self {
        Self { scalar: 0, payload }
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &[u8]> {
        let size = self
            .payload
            .as_ref()
            .map_or(1, |payload| payload.element_size);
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
    bytes.split(|&byte| byte == 0).next().unwrap_or(bytes)
}

/// Copies as much of `from` as fits into the start of `to`.
#[inline]
pub(crate) fn copy_prefix(to: &mut [u8], from: &[u8]) {
    let length = to.len().min(from.len());
    if let (Some(to), Some(from)) = (to.get_mut(..length), from.get(..length)) {
        to.copy_from_slice(from);
    }
}
