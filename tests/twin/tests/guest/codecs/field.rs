// SPDX-License-Identifier: GPL-2.0

//! Describing the fields of a struct that validation looks at.

use std::ops::Range;

/// A control type.
pub struct Codec {
    pub type_: u32,
    /// None, if the type refuses nothing.
    pub fields: Vec<Field>,
    /// The first leaves the default as it is; the others make valid payloads that reach more checks.
    pub starts: Vec<fn(&mut [u8])>,
}

/// A number, or an array of numbers.
pub struct Field {
    offset: usize,
    size: usize,
    pub elements: usize,
    /// The values at which something changes. Flags have none.
    limits: &'static [i64],
}

/// A number, or an array of them.
pub trait Numbers {
    const SIZE_OF_EACH: usize;
}

macro_rules! numbers {
    ($($type:ty)*) => { $(impl Numbers for $type { const SIZE_OF_EACH: usize = size_of::<Self>(); })* };
}

numbers!(u8 i8 u16 i16 u32 u64);

impl<T: Numbers, const LENGTH: usize> Numbers for [T; LENGTH] {
    const SIZE_OF_EACH: usize = T::SIZE_OF_EACH;
}

impl Field {
    pub fn new<S, T: Numbers>(offset: usize, _: fn(&S) -> T, limits: &'static [i64]) -> Self {
        let size = T::SIZE_OF_EACH;
        Self {
            offset,
            size,
            elements: size_of::<T>() / size,
            limits,
        }
    }

    pub fn bytes(&self) -> Range<usize> {
        self.offset..self.offset + self.size * self.elements
    }

    fn element(&self, element: usize) -> Range<usize> {
        let start = self.offset + self.size * element;
        start..start + self.size
    }

    pub fn write(&self, payload: &mut [u8], element: usize, value: i64) {
        payload[self.element(element)].copy_from_slice(&value.to_le_bytes()[..self.size]);
    }

    /// The values around each limit and at the ends of the type; or the flags with one bit changed.
    pub fn candidates(&self, payload: &[u8], element: usize) -> Vec<i64> {
        let bits = self.size * 8;
        if self.limits.is_empty() {
            let bytes = payload[self.element(element)].iter().rev();
            let flags = bytes.fold(0, |flags, byte| (flags << 8) | i64::from(*byte));
            return (0..bits).map(|bit| flags ^ (1 << bit)).collect();
        }
        let sign = 1i64 << (bits - 1);
        let near_limits = self
            .limits
            .iter()
            .flat_map(|limit| [limit - 1, *limit, limit + 1]);
        near_limits
            .chain([0, -1, sign, sign.wrapping_sub(1)])
            .collect()
    }
}

/// Makes a [`Codec`] of `TYPE struct { field: [limits], .. } from { field = value; .. } ..`.
macro_rules! codec {
    ($type:ident $struct:ident { $($($field:ident).+: $limits:expr,)* }
     $(from { $($($changed:ident).+ = $value:expr;)* })*) => {
        Codec {
            type_: v4l2_sys::$type,
            fields: vec![$(Field::new(
                std::mem::offset_of!($struct, $($field).+),
                |payload: &$struct| payload.$($field).+,
                &$limits,
            )),*],
            starts: vec![|_| {}, $(|bytes| {
                let mut payload = $struct::read_from_bytes(bytes).unwrap();
                $(payload.$($changed).+ = $value;)*
                bytes.copy_from_slice(payload.as_bytes());
            }),*],
        }
    };
}

pub(super) use codec;
