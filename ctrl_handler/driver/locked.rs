// SPDX-License-Identifier: GPL-2.0

//! A driver's view of its handler while the mutex is held.

use core::{
    marker::PhantomData,
    ops::{Deref, DerefMut},
};

use kernel::prelude::*;

use super::{
    callbacks::Hooked,
    handle::{Control, Handle},
    handler::Controls,
};
use crate::ctrl_handler::{
    model::{Array, Flags, Kind, Range, Ranged, Type, Value},
    state::{Context, ControlRef, Writer},
};

/// The driver's state `S`, to which it dereferences, together with its controls.
///
/// Callbacks get one, and so does the closure given to [`Handler::lock`](crate::ctrl::Handler::lock), so
/// the same code serves both. Each change sends the event that applications expect.
///
/// Methods that take any [`Handle`] fail with `EINVAL` for an [`Id`](crate::ctrl::Id) that is not one of
/// the handler's own controls of that type.
pub struct Locked<'a, S: 'static> {
    context: Context<'a>,
    driver: &'a mut Hooked<S>,
}

impl<S> Deref for Locked<'_, S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.driver.state
    }
}

impl<S> DerefMut for Locked<'_, S> {
    fn deref_mut(&mut self) -> &mut S {
        &mut self.driver.state
    }
}

impl<'a, S> Locked<'a, S> {
    pub(crate) fn new(context: Context<'a>, driver: &'a mut Hooked<S>) -> Self {
        Self { context, driver }
    }

    #[inline]
    fn locate(&self, handle: impl Handle<S>) -> Result<ControlRef<'a>> {
        handle.location().find(self.context.set)
    }

    /// Returns a control's value: inside a callback of its cluster, the one that is being set.
    pub fn get<T: Type + ?Sized>(&self, control: Control<S, T>) -> T::Value {
        View(&self.context, PhantomData).get(control)
    }

    /// As [`get`](Self::get), for any handle.
    #[inline]
    pub fn try_get<H: Handle<S>>(&self, handle: H) -> Result<<H::Type as Type>::Value> {
        View(&self.context, PhantomData).try_get(handle)
    }

    /// Returns the state and the controls' values apart, so that one can be changed while the other
    /// is read.
    ///
    /// # Examples
    ///
    /// ```
    /// use rust_v4l2_ctrls::{cid, controls};
    ///
    /// struct Sensor {
    ///     registers: [i32; 2],
    /// }
    ///
    /// impl Sensor {
    ///     fn write(&mut self, red: i32, blue: i32) -> Result {
    ///         self.registers = [red, blue];
    ///         Ok(())
    ///     }
    /// }
    ///
    /// controls! {
    ///     impl Sensor {
    ///         const RED: i32 = cid::RED_BALANCE.range(0, 255) => cluster {
    ///             const BLUE: i32 = cid::BLUE_BALANCE.range(0, 255);
    ///         }, set: |sensor, red| {
    ///             let (sensor, values) = sensor.split();
    ///             sensor.write(red, values.get(Self::BLUE))
    ///         };
    ///     }
    /// }
    /// ```
    pub fn split(&mut self) -> (&mut S, View<'_, S>) {
        (&mut self.driver.state, View(&self.context, PhantomData))
    }

    /// Returns the value that applications see: inside a callback, the one before the change.
    pub fn current<H: Handle<S>>(&self, handle: H) -> Result<<H::Type as Type>::Value> {
        Ok(H::Type::decode(self.locate(handle)?.value()))
    }

    /// Returns whether the change that a callback is called for gave this control a value.
    pub fn is_written(&self, handle: impl Handle<S>) -> bool {
        self.locate(handle)
            .is_ok_and(|control| self.context.is_written(control))
    }

    /// Returns a control's flags.
    pub fn flags(&self, handle: impl Handle<S>) -> Result<Flags> {
        Ok(self.locate(handle)?.flags())
    }

    /// Returns a control's range.
    pub fn range(&self, handle: impl Handle<S>) -> Result<Range> {
        Ok(self.context.range(self.locate(handle)?))
    }
}

impl<S: Controls> Locked<'_, S> {
    fn writer(&mut self) -> Writer<'_> {
        Writer::new(self.context.reborrow(), self.driver)
    }

    /// As [`get`](Self::get), but asks the `volatile` callback if the control is volatile.
    pub fn get_volatile<H: Handle<S>>(&mut self, handle: H) -> Result<<H::Type as Type>::Value> {
        let control = self.locate(handle)?;
        self.writer().get_volatile(control).map(H::Type::decode)
    }

    /// Sets a control as an application would, callbacks included, even if it is read-only.
    ///
    /// Inside a callback of the control's own cluster this replaces the value that is being tried,
    /// set or read, and calls nothing. What a `volatile` callback reports is not fitted to the range.
    #[inline(always)]
    pub fn set<H: Handle<S>>(&mut self, handle: H, value: <H::Type as Type>::Input<'_>) -> Result {
        let control = self.locate(handle)?;
        self.writer()
            .set_from_driver(control, H::Type::encode(value))
    }

    /// Clears or sets [`Flags::INACTIVE`].
    pub fn activate(&mut self, handle: impl Handle<S>, active: bool) -> Result {
        let control = self.locate(handle)?;
        self.writer().set_flag(control, Flags::INACTIVE, !active);
        Ok(())
    }

    /// Sets or clears [`Flags::GRABBED`].
    pub fn grab(&mut self, handle: impl Handle<S>, grabbed: bool) -> Result {
        let control = self.locate(handle)?;
        self.writer().set_flag(control, Flags::GRABBED, grabbed);
        Ok(())
    }

    /// Changes a control's lowest and highest value, and keeps the rest of its range.
    ///
    /// The default moves only if it is no longer valid, to the nearest value that is, and does not
    /// move back when the bounds widen. Otherwise this is as [`modify_range`](Self::modify_range).
    pub fn modify_bounds(
        &mut self,
        handle: impl Handle<S, Type: Ranged>,
        minimum: impl Into<i64>,
        maximum: impl Into<i64>,
    ) -> Result {
        let mut range = self.range(handle)?;
        (range.minimum, range.maximum) = (minimum.into(), maximum.into());
        range.default = match self.locate(handle)?.kind {
            Kind::Bitmask => range.default & range.maximum,
            _ => range.round(range.default),
        };
        self.modify_range(handle, range)
    }

    /// Replaces a control's whole range: the step and the default too, which
    /// [`modify_bounds`](Self::modify_bounds) keeps.
    ///
    /// A value that no longer fits is [`set`](Self::set) to the nearest that does or, for a menu,
    /// to the default.
    ///
    /// An invalid range is refused with `ERANGE` or `EINVAL`. If only setting the value fails, the
    /// new range holds all the same.
    pub fn modify_range(&mut self, handle: impl Handle<S, Type: Ranged>, range: Range) -> Result {
        let control = self.locate(handle)?;
        self.writer().modify_range(control, range)
    }

    /// Changes the dimensions of an array, but not their number, and resets it to its default.
    ///
    /// Fails with `EINVAL` for a dynamic array, and with `EDEADLK` in the array's own callbacks.
    pub fn modify_dimensions(
        &mut self,
        handle: impl Handle<S, Type: Array>,
        dimensions: &[u32],
    ) -> Result {
        let control = self.locate(handle)?;
        self.writer().resize(control, dimensions)
    }

    /// Calls `set` with the current values, in the order of declaration, to bring the hardware in
    /// line with them. Buttons and read-only controls are left out.
    pub fn replay(&mut self) -> Result {
        self.writer().replay()
    }
}

/// The values of a locked handler's controls, without the state. See [`Locked::split`].
pub struct View<'a, S>(&'a Context<'a>, PhantomData<fn(&S)>);

impl<S> View<'_, S> {
    /// As [`Locked::get`].
    pub fn get<T: Type + ?Sized>(&self, control: Control<S, T>) -> T::Value {
        self.try_get(control)
            .unwrap_or_else(|_| T::decode(Value::default()))
    }

    /// As [`Locked::try_get`].
    #[inline]
    pub fn try_get<H: Handle<S>>(&self, handle: H) -> Result<<H::Type as Type>::Value> {
        let control = handle.location().find(self.0.set)?;
        Ok(H::Type::decode(self.0.value(control)))
    }
}
