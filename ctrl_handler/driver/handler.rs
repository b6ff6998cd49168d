// SPDX-License-Identifier: GPL-2.0

//! The owner of a set of controls.

use kernel::{
    prelude::*,
    sync::{Arc, LockClassKey, Mutex},
};

use super::{
    builder::Builder,
    callbacks::Hooked,
    handle::{Control, Handle},
    locked::Locked,
};
use crate::ctrl_handler::{
    define::DefinitionError,
    model::{Shape, Type, Value},
    state::{AnyHandler, Context, Guarded, Traits, Wait, Watcher},
};

/// A driver's state that has controls.
///
/// [`controls!`](crate::controls) implements it. A driver that adds all its controls with a
/// [`Builder`] writes `impl Controls for State {}`.
pub trait Controls: Sized + Send + 'static {
    #[doc(hidden)]
    fn declare(_builder: &mut Builder<Self>) -> Result<(), DefinitionError> {
        Ok(())
    }

    /// Each declared state has a class of its own, so that lockdep lets one lock another.
    #[doc(hidden)]
    fn lock_class() -> Pin<&'static LockClassKey> {
        kernel::static_lock_class!()
    }
}

/// A set of controls, and the driver's state `S` that shares their mutex.
///
/// The controls live on until this, and every device, file, request and handler that uses them, is
/// gone.
pub struct Handler<S: Controls> {
    pub(super) shared: AnyHandler,
    /// The same mutex as in `shared`, with its type.
    pub(super) guarded: Arc<Mutex<Guarded<Hooked<S>>>>,
}

/// A clone is one more reference to the same controls and state.
impl<S: Controls> Clone for Handler<S> {
    fn clone(&self) -> Self {
        let (shared, guarded) = (self.share(), self.guarded.clone());
        Self { shared, guarded }
    }
}

impl<S: Controls> Handler<S> {
    /// Creates the controls that `S` declares. No callback runs; see [`Locked::replay`].
    pub fn new(state: S) -> Result<Self, DefinitionError> {
        Builder::new(state)?.build()
    }

    /// Runs `work` with the mutex held, as callbacks are. It may sleep, but must not touch user
    /// memory: the mutex is taken under the process's `mmap_lock`.
    pub fn lock<R>(&self, work: impl FnOnce(&mut Locked<'_, S>) -> R) -> R {
        self.enter(&mut self.guarded.lock(), work)
    }

    /// As [`lock`](Self::lock), for an application's call, which a fatal signal must end.
    #[allow(dead_code, reason = "a kernel may lack sub-devices")]
    pub(crate) fn lock_killable<R>(
        &self,
        work: impl FnOnce(&mut Locked<'_, S>) -> Result<R>,
    ) -> Result<R> {
        self.enter(&mut *Wait::Killable.lock(&self.guarded)?, work)
    }

    fn enter<R>(
        &self,
        guarded: &mut Guarded<Hooked<S>>,
        work: impl FnOnce(&mut Locked<'_, S>) -> R,
    ) -> R {
        let context = Context::new(&self.shared, &mut guarded.scratch);
        work(&mut Locked::new(context, &mut guarded.driver))
    }

    /// Returns a control's stored value without waiting for the mutex.
    ///
    /// For a type with a payload it may sleep. Under a spinlock or in an interrupt handler, use
    /// [`get_number`](Self::get_number).
    #[inline]
    pub fn get<T: Type + ?Sized>(&self, control: Control<S, T>) -> T::Value {
        self.try_get(control)
            .unwrap_or_else(|_| T::decode(Value::default()))
    }

    /// As [`get`](Self::get), with one load and no lock, so any context may call it.
    ///
    /// It does not compile for a type with a payload, which `u8`, `u16` and `u32` have too.
    #[inline]
    pub fn get_number<T: Type + ?Sized>(&self, control: Control<S, T>) -> T::Value {
        const { assert!(Shape::is_number(T::SHAPE), "this control has a payload") };
        self.get(control)
    }

    /// As [`get`](Self::get), for any handle.
    #[inline]
    pub fn try_get<H: Handle<S>>(&self, handle: H) -> Result<<H::Type as Type>::Value> {
        let control = handle.location().find(&self.shared)?;
        if !control.has(Traits::PAYLOAD) {
            return Ok(H::Type::decode(Value::from_scalar(
                control.acquire_scalar(),
            )));
        }
        // Writers hold the store's spinlock with interrupts enabled.
        kernel::task::might_sleep();
        Ok(H::Type::decode(control.value()))
    }

    /// Calls `notify` with the new value after each change of a control.
    ///
    /// It runs with this handler's mutex held. It may lock another handler, if that one's callbacks
    /// never lock this one.
    pub fn watch<H: Handle<S>>(
        &self,
        handle: H,
        notify: impl Fn(<H::Type as Type>::Value) + Send + Sync + 'static,
    ) -> Result<Watch> {
        let (control, handler) = (handle.location().find(&self.shared)?, self.share());
        let decode = <H::Type as Type>::decode;
        let watcher: Watcher = share(move |value| notify(decode(value)))?;
        let key = handler.with_context(|context| context.watch(control, &watcher))?;
        Ok(Watch { handler, key })
    }

    pub(crate) fn share(&self) -> AnyHandler {
        self.shared.clone()
    }
}

fn share<F>(function: F) -> Result<Arc<F>> {
    Arc::init(function, GFP_KERNEL_ACCOUNT)
}

/// Keeps a [`Handler::watch`] going. Dropping it takes that handler's mutex.
#[must_use = "the notifications end when this is dropped"]
pub struct Watch {
    handler: AnyHandler,
    key: usize,
}

impl Drop for Watch {
    fn drop(&mut self) {
        // The driver's function is dropped outside the mutex.
        drop(self.handler.with_context(|it| it.unwatch(self.key)));
    }
}
