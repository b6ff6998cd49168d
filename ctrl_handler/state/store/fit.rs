// SPDX-License-Identifier: GPL-2.0

//! Fitting values to a control: rounding them, refusing them, and making default ones.

use kernel::prelude::*;
use zerocopy::{FromBytes, IntoBytes};

use super::{ControlRef, Layout, Traits};
use crate::{
    ctrl_handler::model::{copy_prefix, until_nul, Input, Kind, Payload, Range, Value},
    sys::division::remainder,
};

/// A value that follows from a control's definition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Default,
    Minimum,
    Maximum,
}

impl Limit {
    pub(crate) fn of(self, range: &Range) -> i64 {
        match self {
            Self::Default => range.default,
            Self::Minimum => range.minimum,
            Self::Maximum => range.maximum,
        }
    }
}

impl Layout {
    /// Returns `size` bytes of elements that all have the value `limit`.
    pub(crate) fn fill(
        &self,
        kind: Kind,
        range: &Range,
        limit: Limit,
        size: usize,
    ) -> Result<KVVec<u8>> {
        let mut bytes = KVVec::zeroed(size, GFP_KERNEL_ACCOUNT)?;
        let number = limit.of(range);
        for element in bytes.chunks_exact_mut(self.element_size.max(1)) {
            match (kind, limit) {
                (Kind::Compound, Limit::Default) => copy_prefix(element, &self.default),
                (Kind::Compound, Limit::Minimum) => copy_prefix(element, &self.minimum),
                (Kind::Compound, Limit::Maximum) => copy_prefix(element, &self.maximum),
                (Kind::String, Limit::Maximum) => fill_with_spaces(element, range.maximum),
                (Kind::String, _) => fill_with_spaces(element, range.minimum),
                _ => write_number(element, number),
            }
        }
        Ok(bytes)
    }
}

fn fill_with_spaces(element: &mut [u8], length: i64) {
    let room = element.len().saturating_sub(1);
    let length = usize::try_from(length).unwrap_or(0).min(room);
    element
        .iter_mut()
        .take(length)
        .for_each(|byte| *byte = b' ');
}

fn write_number(element: &mut [u8], number: i64) {
    match element.len() {
        1 => copy_prefix(element, &[number as u8]),
        2 => copy_prefix(element, &(number as u16).to_ne_bytes()),
        4 => copy_prefix(element, &(number as u32).to_ne_bytes()),
        _ => copy_prefix(element, &number.to_ne_bytes()),
    }
}

impl ControlRef<'_> {
    /// Returns the valid number that `value` stands for.
    #[inline(always)]
    pub(crate) fn fit_scalar(self, range: &Range, value: i64) -> Result<i64> {
        let fitted = match self.kind {
            Kind::Integer => range.round(value),
            Kind::Integer64 | Kind::U8 | Kind::U16 | Kind::U32 => return Ok(range.round(value)),
            Kind::Boolean => i64::from(value != 0),
            Kind::Bitmask => value & range.maximum,
            Kind::Menu | Kind::IntegerMenu => return self.menu_item(range, value).map(|_| value),
            Kind::Button | Kind::Class | Kind::String | Kind::Compound => 0,
        };
        Ok(i64::from(fitted as i32))
    }

    /// Makes each element valid, or refuses the payload.
    pub(crate) fn fit_payload(self, layout: &Layout, range: &Range, bytes: &mut [u8]) -> Result {
        let takes_any =
            range.step == 1 && self.kind.bounds() == Some((range.minimum, range.maximum));
        match self.kind {
            Kind::U8 | Kind::U16 | Kind::U32 | Kind::Integer | Kind::Integer64 if takes_any => {
                Ok(())
            }
            Kind::U8 => fit_each(bytes, |n: u8| Ok(range.round(n.into()) as u8)),
            Kind::U16 => fit_each(bytes, |n: u16| Ok(range.round(n.into()) as u16)),
            Kind::U32 => fit_each(bytes, |n: u32| Ok(range.round(n.into()) as u32)),
            Kind::Integer64 => fit_each(bytes, |n: i64| Ok(range.round(n))),
            Kind::String => bytes
                .chunks_exact_mut(layout.element_size.max(1))
                .try_for_each(|element| fit_string(range, element)),
            Kind::Compound => layout.compound.map_or(Ok(()), |compound| {
                bytes
                    .chunks_exact_mut(layout.element_size.max(1))
                    .try_for_each(compound.validate)
            }),
            _ => fit_each(bytes, |n: i32| Ok(self.fit_scalar(range, n.into())? as i32)),
        }
    }

    /// Fits `bytes` and makes them a value.
    pub(crate) fn seal(
        self,
        layout: &Layout,
        range: &Range,
        mut bytes: KVVec<u8>,
    ) -> Result<Value> {
        self.fit_payload(layout, range, &mut bytes)?;
        Ok(Value::from_payload(Some(Payload::new(
            bytes,
            layout.element_size,
        )?)))
    }

    /// Makes a valid value of what a driver gives.
    pub(crate) fn admit(self, range: &Range, input: Input<'_>) -> Result<Value> {
        let Some(layout) = self.layout() else {
            let Input::Scalar(value) = input else {
                return Err(EINVAL);
            };
            return self.fit_scalar(range, value).map(Value::from_scalar);
        };
        let is_array = self.has(Traits::ARRAY);
        let size = match input {
            Input::Scalar(_) if !is_array && self.kind.size().is_some() => layout.element_size,
            Input::Bytes(_) if !is_array && self.kind == Kind::String => layout.element_size,
            Input::Bytes(bytes) if self.holds(layout, bytes.len()) => bytes.len(),
            _ => return Err(EINVAL),
        };
        let mut bytes = KVVec::zeroed(size, GFP_KERNEL_ACCOUNT)?;
        match input {
            Input::Scalar(value) => write_number(&mut bytes, range.round(value)),
            Input::Bytes(given) => copy_prefix(&mut bytes, given),
        }
        self.seal(layout, range, bytes)
    }

    /// Fits a value that was valid once, but whose control may have changed since.
    #[inline]
    pub(crate) fn refit(self, range: &Range, value: &Value) -> Result<Value> {
        match self.layout() {
            None => self.fit_scalar(range, value.scalar).map(Value::from_scalar),
            Some(layout) => self.refit_payload(layout, range, value),
        }
    }

    fn refit_payload(self, layout: &Layout, range: &Range, value: &Value) -> Result<Value> {
        if !self.holds(layout, value.bytes().len()) {
            // The answer of the C framework to a request that outlived its dimensions.
            return Err(ENOMEM);
        }
        if self.has_changeable_range() {
            return self.admit(range, Input::Bytes(value.bytes()));
        }
        Ok(value.clone())
    }

    pub(crate) fn has_changeable_range(self) -> bool {
        self.kind.bounds().is_some() && !self.has(Traits::ARRAY)
    }

    /// Returns the size of the largest value at the present dimensions.
    pub(crate) fn capacity(self, layout: &Layout) -> usize {
        let given = self
            .contents()
            .dimensions
            .into_iter()
            .take(layout.rank as usize);
        given.fold(layout.element_size, |size, length| {
            size.saturating_mul(length as usize)
        })
    }

    fn holds(self, layout: &Layout, size: usize) -> bool {
        let capacity = self.capacity(layout);
        if self.has(Traits::DYNAMIC) {
            (1..=capacity).contains(&size) && size.checked_rem(layout.element_size) == Some(0)
        } else {
            size == capacity
        }
    }
}

impl<'a> ControlRef<'a> {
    /// Returns the start of an item's field in `struct v4l2_querymenu`.
    #[inline(always)]
    pub(crate) fn menu_item(self, range: &Range, index: i64) -> Result<&'a [u8]> {
        if !range.contains(index) {
            return Err(ERANGE);
        }
        let items = &self.detail().ok_or(EINVAL)?.items;
        let item = u32::try_from(index).ok().and_then(|index| items.get(index));
        item.filter(|_| !range.skips(index)).ok_or(EINVAL)
    }
}

#[inline]
fn fit_each<N: FromBytes + IntoBytes + Copy>(
    bytes: &mut [u8],
    fit: impl Fn(N) -> Result<N>,
) -> Result {
    for number in <[N]>::mut_from_bytes(bytes).map_err(|_| EINVAL)? {
        *number = fit(*number)?;
    }
    Ok(())
}

/// Checks the length, and clears the tail so that equal strings are equal bytes.
fn fit_string(range: &Range, element: &mut [u8]) -> Result {
    let length = until_nul(element).len();
    let tail = element.get_mut(length..).filter(|tail| !tail.is_empty());
    tail.ok_or(ERANGE)?.fill(0);
    let length = length as i64;
    if length < range.minimum || remainder(length.abs_diff(range.minimum), range.step) != 0 {
        return Err(ERANGE);
    }
    Ok(())
}
