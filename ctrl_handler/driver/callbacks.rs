// SPDX-License-Identifier: GPL-2.0

//! A driver's callbacks.

use kernel::prelude::*;

use super::{handler::Controls, locked::Locked};
use crate::{
    ctrl_handler::{
        define::Fault,
        model::{Any, Id},
        state::{Context, Driver, Hook, Record},
    },
    sys::bug::OrWarn,
};

/// A callback for controls that were added at run time. It gets the ID of the cluster's leader.
pub type Callback<S> = fn(&mut Locked<'_, S>, Id<Any>) -> Result;

/// The callbacks of a control or a cluster, for [`Builder::attach`](crate::ctrl::Builder::attach).
///
/// [`controls!`](crate::controls) says when each is called.
pub struct Callbacks<S: 'static>([Option<Callback<S>>; 3]);

impl<S> Callbacks<S> {
    /// No callbacks.
    pub const NONE: Self = Self([None; 3]);

    pub(super) fn get(&self, hook: Hook) -> Option<Callback<S>> {
        self.0[hook as usize]
    }

    /// Sets the `try` callback.
    #[must_use]
    pub const fn on_try(mut self, callback: Callback<S>) -> Self {
        self.0[Hook::Try as usize] = Some(callback);
        self
    }

    /// Sets the `set` callback.
    #[must_use]
    pub const fn on_set(mut self, callback: Callback<S>) -> Self {
        self.0[Hook::Set as usize] = Some(callback);
        self
    }

    /// Sets the `volatile` callback.
    #[must_use]
    pub const fn on_volatile(mut self, callback: Callback<S>) -> Self {
        self.0[Hook::Volatile as usize] = Some(callback);
        self
    }
}

/// A driver's state, and the callbacks of each of its controls.
pub(crate) struct Hooked<S: 'static> {
    pub(crate) state: S,
    pub(crate) callbacks: KVVec<Option<&'static Callbacks<S>>>,
}

impl<S> Hooked<S> {
    pub(super) fn callbacks_at(&self, position: usize) -> Option<&'static Callbacks<S>> {
        *self.callbacks.get(position)?
    }

    pub(super) fn attach(
        &mut self,
        position: usize,
        new: &'static Callbacks<S>,
    ) -> Result<(), Fault> {
        while self.callbacks.len() <= position {
            self.callbacks.push(None, GFP_KERNEL_ACCOUNT)?;
        }
        *self.callbacks.get_mut(position).or_warn()? = Some(new);
        Ok(())
    }
}

impl<S: Controls> Driver for Hooked<S> {
    fn call(&mut self, hook: Hook, leader: &Record, context: Context<'_>) -> Result {
        match self
            .callbacks_at(leader.index.into())
            .and_then(|it| it.get(hook))
        {
            Some(callback) => callback(&mut Locked::new(context, self), Id::new(leader.id)),
            None => Ok(()),
        }
    }
}
