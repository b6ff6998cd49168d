// SPDX-License-Identifier: GPL-2.0

//! Notifying one driver of changes to another's control.

use kernel::{prelude::*, sync::Arc};

use super::{
    handle::Handle,
    handler::{Controls, Handler},
};
use crate::{
    ctrl_handler::{
        model::{Type, Value},
        state::{AnyHandler, Changes, Event, FileId, Listener, Subscriber},
    },
    v4l2::event_record::EventRecord,
};

/// Keeps a [`Handler::watch`] going. Dropping it takes that handler's mutex.
#[must_use = "the notifications end when this is dropped"]
pub struct Watch {
    handler: AnyHandler,
    id: u32,
    listener: Arc<dyn Listener>,
}

struct Notifier<F>(F);

impl<F: Fn(Value) + Send + Sync> Listener for Notifier<F> {
    fn deliver(&self, event: &Event, _: &EventRecord) {
        // New dimensions reset the value, but nobody set it.
        if event.changes & (Changes::VALUE.0 | Changes::DIMENSIONS.0) == Changes::VALUE.0 {
            (self.0)(event.value.clone());
        }
    }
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
        let id = self.shared.locate(handle.location())?.id;
        let decode = <H::Type as Type>::decode;
        let notifier = Notifier(move |value| notify(decode(value)));
        let listener: Arc<Notifier<_>> = Arc::init(notifier, GFP_KERNEL_ACCOUNT)?;
        let watch = Watch {
            handler: self.share(),
            id,
            listener,
        };
        let subscriber = Subscriber {
            key: watch.key(),
            file: FileId(0),
            feedback: true,
            listener: watch.listener.clone(),
        };
        watch.handler.subscribe(id, subscriber, false)?;
        Ok(watch)
    }
}

impl Watch {
    fn key(&self) -> usize {
        Arc::as_ptr(&self.listener).addr()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.handler.unsubscribe(self.id, self.key());
    }
}
