// SPDX-License-Identifier: GPL-2.0

//! Notifying one driver of changes to another's control.

use kernel::{prelude::*, sync::Arc};

use super::{
    handle::Handle,
    handler::{Controls, Handler},
};
use crate::ctrl_handler::{
    model::Type,
    state::{AnyHandler, Watcher},
};

/// Keeps a [`Handler::watch`] going. Dropping it takes that handler's mutex.
#[must_use = "the notifications end when this is dropped"]
pub struct Watch {
    handler: AnyHandler,
    key: usize,
}

impl<S: Controls> Handler<S> {
    /// Calls `notify` with the new value after each change of a control.
    ///
    /// It runs with this handler's mutex held. It may lock another handler, if that one's callbacks
    /// never lock this one.
    pub fn watch<H: Handle<S>>(
        &self,
        handle: H,
        notify: impl Fn(<H::Type as Type>::Value) + Send + Sync + 'static,
    ) -> Result<Watch> {
        let control = handle.location().find(&self.shared)?;
        let decode = <H::Type as Type>::decode;
        let watcher: Watcher = share(move |value| notify(decode(value)))?;
        let key = self
            .shared
            .lock_for_driver()
            .writer()
            .context
            .watch(control, &watcher)?;
        Ok(Watch {
            handler: self.share(),
            key,
        })
    }
}

fn share<F>(function: F) -> Result<Arc<F>> {
    Arc::init(function, GFP_KERNEL_ACCOUNT)
}

impl Drop for Watch {
    fn drop(&mut self) {
        let watcher = self
            .handler
            .lock_for_driver()
            .writer()
            .context
            .unwatch(self.key);
        drop(watcher);
    }
}
