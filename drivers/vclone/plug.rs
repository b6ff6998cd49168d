// SPDX-License-Identifier: GPL-2.0

//! The node of a live clone, which its own stream can remove.

use kernel::{
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    },
};
use rust_v4l2_ctrls::video::Registration;

/// The node's stream holds this too, so its owner must [`pull`](Self::pull) it in the end.
#[pin_data]
pub(crate) struct Plug {
    #[pin]
    node: Mutex<Option<Registration>>,
}

impl Plug {
    pub(crate) fn new() -> Result<Arc<Self>> {
        let plug = pin_init!(Self {
            node <- new_mutex!(None),
        });
        Arc::pin_init(plug, GFP_KERNEL)
    }

    pub(crate) fn insert(&self, node: Registration) {
        *self.node.lock() = Some(node);
    }

    pub(crate) fn pull(&self) {
        // The removal waits for the stream, which may be waiting for the lock.
        let node = self.node.lock().take();
        drop(node);
    }

    pub(crate) fn node_number(&self) -> Option<u32> {
        self.node.lock().as_ref().map(Registration::number)
    }
}
