// SPDX-License-Identifier: GPL-2.0

//! Control IDs.

use core::marker::PhantomData;

use super::types::{Any, Class};
use crate::sys::uapi;

/// The bits of an ID that name a control; the others are flags.
pub(crate) const ID_MASK: u32 = uapi::V4L2_CTRL_ID_MASK;
/// The first alias of a driver-private user control.
pub(crate) const FIRST_ALIAS: u32 = uapi::V4L2_CID_PRIVATE_BASE;

const CLASS_MASK: u32 = 0x0fff_0000;
const FIRST_PRIVATE_IN_CLASS: u32 = 0x1000;

pub(crate) const fn class_of(id: u32) -> u32 {
    id & CLASS_MASK
}

/// Returns the ID of the pseudo-control that names the class of `id`.
pub(crate) const fn class_control(id: u32) -> u32 {
    class_of(id) | 1
}

pub(crate) const fn is_private_user_control(id: u32) -> bool {
    class_of(id) == uapi::V4L2_CTRL_CLASS_USER && id & !CLASS_MASK >= FIRST_PRIVATE_IN_CLASS
}

/// The ID of a control of type `T`: the handle of a control that was added at run time.
///
/// Unlike a [`Control`](crate::ctrl::Control) it is looked up on each use, which fails with `EINVAL` if
/// the handler has no such control of its own.
pub struct Id<T: ?Sized>(u32, PhantomData<fn(&T)>);

impl<T: ?Sized> Id<T> {
    /// Wraps the number that applications use.
    pub const fn new(number: u32) -> Self {
        Self(number, PhantomData)
    }

    /// Returns the number that applications use.
    pub const fn number(self) -> u32 {
        self.0
    }

    /// Returns the ID of the control's class.
    pub const fn class(self) -> Id<Class> {
        Id::new(class_control(self.0))
    }

    /// Forgets the type.
    pub const fn erase(self) -> Id<Any> {
        Id::new(self.0)
    }
}

impl<T: ?Sized> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Id<T> {}

impl<T: ?Sized, U: ?Sized> PartialEq<Id<U>> for Id<T> {
    fn eq(&self, other: &Id<U>) -> bool {
        self.0 == other.0
    }
}

impl<T: ?Sized> Eq for Id<T> {}
