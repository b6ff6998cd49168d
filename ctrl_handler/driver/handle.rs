// SPDX-License-Identifier: GPL-2.0

//! The handles by which a driver names its controls.

use core::marker::PhantomData;

use kernel::prelude::*;

use super::locked::Locked;
use crate::ctrl_handler::{
    model::{Id, Shape, Type},
    state::{ControlRef, ControlSet, Traits},
};
use sealed::Location;

/// A control of type `T` that every handler of the state `S` has.
///
/// [`controls!`](crate::controls) makes one for each line, as a constant of `S`.
pub struct Control<S, T: ?Sized> {
    pub(crate) position: u16,
    of_types: PhantomData<fn(&S, &T)>,
}

impl<S, T: ?Sized> Clone for Control<S, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, T: ?Sized> Copy for Control<S, T> {}

impl<S, T: Type + ?Sized> Control<S, T> {
    #[doc(hidden)]
    pub const fn declared_at(position: u16) -> Self {
        Self {
            position,
            of_types: PhantomData,
        }
    }

    /// Runs a `try` or `set` callback of [`controls!`](crate::controls).
    #[doc(hidden)]
    #[inline]
    pub fn pass_to(
        self,
        callback: impl FnOnce(&mut Locked<'_, S>, T::Value) -> Result,
        locked: &mut Locked<'_, S>,
    ) -> Result {
        let value = locked.get(self);
        callback(locked, value)
    }

    /// Runs a `volatile` callback of [`controls!`](crate::controls).
    #[doc(hidden)]
    #[inline]
    pub fn pass_none_to(
        self,
        callback: impl FnOnce(&mut Locked<'_, S>) -> Result,
        locked: &mut Locked<'_, S>,
    ) -> Result {
        callback(locked)
    }
}

/// A [`Control`] or an [`Id`], for a handler of the state `S`.
pub trait Handle<S>: Copy + sealed::Locate {
    /// The control's type.
    type Type: Type + ?Sized;
}

impl<S, T: Type + ?Sized> Handle<S> for Control<S, T> {
    type Type = T;
}

impl<S, T: Type + ?Sized> Handle<S> for Id<T> {
    type Type = T;
}

pub(crate) mod sealed {
    use super::{Control, Id, Shape, Type};

    #[derive(Clone, Copy)]
    pub enum Location {
        Position(u16),
        Id(u32, Option<Shape>),
    }

    pub trait Locate {
        fn location(self) -> Location;
    }

    impl<S, T: ?Sized> Locate for Control<S, T> {
        fn location(self) -> Location {
            Location::Position(self.position)
        }
    }

    impl<T: Type + ?Sized> Locate for Id<T> {
        fn location(self) -> Location {
            Location::Id(self.number(), T::SHAPE)
        }
    }
}

impl Location {
    /// Finds a control of the handler's own.
    #[inline(always)]
    pub(crate) fn find(self, set: &ControlSet) -> Result<ControlRef<'_>> {
        let (id, shape) = match self {
            Self::Position(position) => return set.get(position),
            Self::Id(id, shape) => (id, shape),
        };
        let row = set.table.find(id).filter(|row| row.source == 0);
        let control = set.get(row.ok_or(EINVAL)?.index)?;
        let has_type = shape.is_none_or(|shape| has_shape(control, &shape));
        has_type.then_some(control).ok_or(EINVAL)
    }
}

#[inline]
fn has_shape(control: ControlRef<'_>, shape: &Shape) -> bool {
    shape.kind == control.kind
        && shape.array == control.has(Traits::ARRAY)
        && shape.compound.is_none_or(|compound| {
            let size = control.layout().map(|layout| layout.element_size);
            compound.code == control.type_code() && size == Some(compound.size)
        })
}
