// SPDX-License-Identifier: GPL-2.0

//! One control of a handler: reading it, and making values that fit it.

use kernel::prelude::*;

use super::{
    fit_each, write_number, ControlSet, Detail, Frozen, Layout, Limit, Name, Record, Traits,
};
use crate::{
    ctrl_handler::model::{copy_prefix, end_string, Flags, Input, Kind, Payload, Range, Value},
    sys::{bug::OrWarn, division::remainder},
};

/// A control, and the handler that owns it.
#[derive(Clone, Copy)]
pub(crate) struct ControlRef<'a> {
    pub(crate) owner: &'a ControlSet,
    record: &'a Record,
}

impl core::ops::Deref for ControlRef<'_> {
    type Target = Record;

    #[inline]
    fn deref(&self) -> &Record {
        self.record
    }
}

/// The range to which a new payload is fitted.
#[derive(Clone, Copy)]
pub(crate) enum Fit<'a> {
    Present,
    To(&'a Range),
    /// The bytes stay as they are, but a string must end.
    No,
}

impl<'a> ControlRef<'a> {
    #[inline]
    pub(super) fn new(owner: &'a ControlSet, record: &'a Record) -> Self {
        Self { owner, record }
    }

    pub(crate) fn name(self) -> Result<&'a Name> {
        let names = &self.owner.store.names;
        names.get(usize::from(self.index)).or_warn()
    }

    #[inline]
    pub(crate) fn detail(self) -> Option<&'a Detail> {
        let details = &self.owner.store.details;
        match self.layout() {
            Some(layout) => Some(&layout.detail),
            None => details.get(usize::from(self.record.detail)),
        }
    }

    /// Returns `None` for a control without a payload.
    #[inline]
    pub(crate) fn layout(self) -> Option<&'a Layout> {
        self.has(Traits::PAYLOAD)
            .then(|| self.payload_layout().ok())?
    }

    /// Returns the layout of a control that has a payload.
    #[inline]
    pub(crate) fn payload_layout(self) -> Result<&'a Layout> {
        let layouts = &self.owner.store.layouts;
        layouts.get(usize::from(self.record.detail)).or_warn()
    }

    #[inline]
    pub(crate) fn type_code(self) -> u32 {
        self.detail()
            .map_or(self.kind.code(), |detail| detail.type_code)
    }

    /// Returns the control that leads its cluster, which may be itself.
    #[inline]
    pub(crate) fn head(self) -> Self {
        match self.is_clustered() {
            true => self.owner.get(self.leader).unwrap_or(self),
            false => self,
        }
    }

    /// Returns whether reading the control's cluster as a whole asks the `volatile` callback.
    pub(crate) fn needs_readings(self) -> bool {
        self.head().flags().contains(Flags::VOLATILE) || self.head().has_volatile_members()
    }

    /// Returns the value that switches off the automation of the cluster that this control leads.
    #[inline]
    pub(super) fn manual_value(self) -> Option<i64> {
        self.has(Traits::AUTO)
            .then(|| Some(self.detail()?.manual.into()))?
    }

    /// Returns whether the cluster that this control leads has volatile members at the moment.
    pub(crate) fn has_volatile_members(self) -> bool {
        self.has(Traits::VOLATILE_MEMBERS) && self.manual_value() != Some(self.scalar())
    }

    /// Returns the committed number. Once a part of a change has shown in it, all parts show.
    pub(crate) fn committed_scalar(self) -> i64 {
        self.owner.store.snapshot(|| self.scalar())
    }

    /// Returns the committed value.
    #[inline(always)]
    pub(crate) fn value(self) -> Value {
        match self.has(Traits::PAYLOAD) {
            true => self.value_in(&mut self.owner.store.freeze()),
            false => Value::from_scalar(self.committed_scalar()),
        }
    }

    /// Returns the committed value, for the holder of the store's spinlock.
    pub(crate) fn value_in(self, frozen: &mut Frozen<'_>) -> Value {
        match self.has(Traits::PAYLOAD).then(|| frozen.contents(&self)) {
            Some(Ok(contents)) => contents.value.clone(),
            _ => Value::from_scalar(self.scalar()),
        }
    }

    /// Returns the default, the minimum or the maximum as a value.
    pub(crate) fn limit(self, limit: Limit) -> Result<Value> {
        let range = self.owner.store.snapshot(|| self.range());
        let Some(layout) = self.layout() else {
            return Ok(Value::from_scalar(limit.of(&range)));
        };
        let write = |bytes: &mut _| layout.fill(self.kind, &range, limit, bytes);
        let made = self.new_payload(layout, Fit::No, layout.size.load() as usize, write);
        Ok(made?.0)
    }

    /// Returns the start of an item's field in `struct v4l2_querymenu`.
    #[inline]
    pub(crate) fn menu_item(self, range: &Range, index: i64) -> Result<&'a [u8]> {
        if !range.contains(index) {
            return Err(ERANGE);
        }
        let items = &self.detail().or_warn()?.items;
        let item = u32::try_from(index).ok().and_then(|index| items.get(index));
        item.filter(|_| !range.skips(index)).ok_or(EINVAL)
    }

    /// Returns the valid number that `value` stands for. The range must not change meanwhile.
    pub(crate) fn fit(self, value: i64) -> Result<i64> {
        match self.is_plainly_valid(value) {
            true => Ok(value),
            false => self.fit_to_bounds(value),
        }
    }

    #[inline(never)]
    pub(crate) fn fit_to_bounds(self, value: i64) -> Result<i64> {
        self.fit_to(&self.bounds(), value)
    }

    /// As [`fit`](Self::fit), for any range.
    #[inline(always)]
    pub(super) fn fit_to(self, range: &Range, value: i64) -> Result<i64> {
        let fitted = match self.kind {
            Kind::Integer => range.round(value),
            Kind::Integer64 | Kind::U8 | Kind::U16 | Kind::U32 => return Ok(range.round(value)),
            Kind::Boolean => i64::from(value != 0),
            Kind::Bitmask => value & range.maximum,
            Kind::Menu | Kind::IntegerMenu => return self.menu_item(range, value).map(|_| value),
            Kind::Button | Kind::Class | Kind::String | Kind::Compound => 0,
        };
        Ok(Kind::Integer.narrow(fitted))
    }

    /// Makes each element of an array valid, or a single unsigned number; or refuses them. Returns
    /// `true` only if no byte changed.
    #[inline(never)]
    fn fit_elements(self, layout: &Layout, fit: Fit<'_>, bytes: &mut [u8]) -> Result<bool> {
        let (range, size) = (self.range_for(fit), layout.element_size.max(1));
        if self.kind == Kind::String {
            let mut strings = bytes.chunks_mut(size);
            return strings.try_fold(false, |_, it| fit_string(range.as_ref(), it).map(|_| false));
        }
        let Some(range) = &range else { return Ok(true) };
        // CAST: A range lies within the bounds of its type.
        match self.kind {
            Kind::Compound => layout.compound.map_or(Ok(true), |compound| {
                let mut elements = bytes.chunks_mut(size);
                elements.try_fold(true, |is_same, it| Ok(is_same & (compound.validate)(it)?))
            }),
            Kind::U8 => fit_each(bytes, |n: u8| Ok(range.round(n.into()) as u8)),
            Kind::U16 => fit_each(bytes, |n: u16| Ok(range.round(n.into()) as u16)),
            Kind::U32 => fit_each(bytes, |n: u32| Ok(range.round(n.into()) as u32)),
            Kind::Integer => fit_each(bytes, |n: i32| Ok(range.round(n.into()) as i32)),
            Kind::Integer64 => fit_each(bytes, |n: i64| Ok(range.round(n))),
            _ => fit_each(bytes, |n: i32| Ok(self.fit_to(range, n.into())? as i32)),
        }
    }

    #[inline]
    fn range_for(self, fit: Fit<'_>) -> Option<Range> {
        match fit {
            // Only the range of a single number can change.
            Fit::Present if self.is_string() || self.has(Traits::ARRAY) => Some(self.bounds()),
            Fit::Present => Some(self.owner.store.snapshot(|| self.bounds())),
            Fit::To(range) => Some(*range),
            Fit::No => None,
        }
    }

    /// Makes a value of the `size` bytes that `write` overwrites, in the spare buffer if there is
    /// one. Only a single string may be shorter than its control. Also returns whether the value
    /// is, for certain, as it was written.
    pub(crate) fn new_payload(
        self,
        layout: &Layout,
        fit: Fit<'_>,
        size: usize,
        write: impl FnOnce(&mut [u8]) -> Result,
    ) -> Result<(Value, bool)> {
        let length = size.max(layout.element_size);
        let mut payload = match layout.spare.replace(None) {
            Some(spare) if spare.has_room(length) => spare,
            other => Payload::zeroed(other, layout.element_size, length)?,
        };
        let bytes = payload.overwrite(length, size)?;
        write(bytes)?;
        let is_same = match (fit, layout.compound) {
            (Fit::Present, Some(compound)) if size == compound.size => (compound.validate)(bytes)?,
            _ if self.has(Traits::UNBOUNDED) => true,
            _ if self.is_string() => {
                let length = fit_string(self.range_for(fit).as_ref(), bytes)?;
                payload.note_zeros_from(length);
                true
            }
            // A single number may be rounded again under the mutex.
            _ => self.fit_elements(layout, fit, bytes)? && !self.has_changeable_range(),
        };
        Ok((Value::from_payload(payload), is_same))
    }

    /// Drops a value of this control, and keeps its buffer as the spare if nobody else uses it.
    #[inline(never)]
    pub(crate) fn recycle(self, value: Value) {
        if let Some(layout) = self.layout() {
            layout.recycle(value);
        }
    }

    /// Makes a payload of what a driver gives, and fits it to `range` if there is one.
    #[inline(never)]
    pub(super) fn admit_payload(self, range: Option<&Range>, input: Input<'_>) -> Result<Value> {
        let layout = self.layout().ok_or(EINVAL)?;
        let size = match input {
            Input::Scalar(_) if self.has_changeable_range() => layout.element_size,
            Input::Bytes(text) if self.is_string() => {
                text.len().saturating_add(1).min(layout.element_size)
            }
            Input::Bytes(bytes) if self.holds(layout, bytes.len()) => bytes.len(),
            _ => return Err(EINVAL),
        };
        let made = self.new_payload(layout, range.map_or(Fit::No, Fit::To), size, |bytes| {
            // For the NUL of a string.
            bytes.last_mut().into_iter().for_each(|last| *last = 0);
            match input {
                Input::Scalar(n) => write_number(bytes, range.map_or(n, |it| it.round(n))),
                Input::Bytes(given) => copy_prefix(bytes, given),
            }
            Ok(())
        });
        Ok(made?.0)
    }

    /// Fits a value that was valid once, but whose control may have changed since.
    #[inline(always)]
    pub(crate) fn refit(self, has_payload: bool, value: &mut Value) -> Result {
        if !has_payload {
            value.scalar = self.fit(value.scalar)?;
        } else if self.has(Traits::ARRAY) {
            // The answer of the C framework to a request that outlived its dimensions.
            let fits = self.holds(self.payload_layout()?, value.size());
            return fits.then_some(()).ok_or(ENOMEM);
        } else if matches!(self.kind, Kind::U8 | Kind::U16 | Kind::U32) {
            self.refit_unsigned(value)?;
        }
        Ok(())
    }

    #[cold]
    fn refit_unsigned(self, value: &mut Value) -> Result {
        let (number, range) = (value.first_number(self.kind), self.bounds());
        if range.round(number) != number {
            *value = self.admit_payload(Some(&range), Input::Scalar(number))?;
        }
        Ok(())
    }

    /// Returns whether a value of the control can have this size.
    fn holds(self, layout: &Layout, size: usize) -> bool {
        layout.holds(&self, layout.capacity.load() as usize, size)
    }
}

/// Ends a string, checks its length against `range` if there is one, and returns the length.
#[inline]
fn fit_string(range: Option<&Range>, bytes: &mut [u8]) -> Result<usize> {
    let length = end_string(bytes).ok_or(ERANGE)?;
    // CAST: No payload exceeds `MAX_PAYLOAD`.
    let number = length as i64;
    let is_valid = |range: &Range| {
        number >= range.minimum
            && (range.step == 1 || remainder(number.abs_diff(range.minimum), range.step) == 0)
    };
    range.is_none_or(is_valid).then_some(length).ok_or(ERANGE)
}
