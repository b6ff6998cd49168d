// SPDX-License-Identifier: GPL-2.0

//! Holding a callback for as long as an application likes.

use crate::custom;
use kernel::{
    prelude::*,
    sync::{new_condvar, new_mutex, Arc, CondVar, Mutex},
};
use rust_v4l2_ctrls::controls;

/// A place where callbacks wait while it is closed.
#[pin_data]
pub(crate) struct Gate {
    #[pin]
    closed: Mutex<bool>,
    #[pin]
    changed: CondVar,
}

impl Gate {
    pub(crate) fn new() -> Result<Arc<Self>> {
        let gate = pin_init!(Self {
            closed <- new_mutex!(false),
            changed <- new_condvar!(),
        });
        Arc::pin_init(gate, GFP_KERNEL)
    }

    pub(crate) fn is_closed(&self) -> bool {
        *self.closed.lock()
    }

    /// Waits until the gate is open. A signal ends the wait, so that no process is stuck for good.
    pub(crate) fn pass(&self) -> Result {
        let mut closed = self.closed.lock();
        while *closed {
            if self.changed.wait_interruptible(&mut closed) {
                return Err(EINTR);
            }
        }
        Ok(())
    }
}

/// Works the gate. It is a handler of its own because a waiting callback holds the device's mutex.
pub(crate) struct Keeper(pub(crate) Arc<Gate>);

controls! {
    impl Keeper {
        const HOLD: bool = custom::<bool>(0x90, "Hold Faulty Callback"),
            set: |keeper, hold| {
                *keeper.0.closed.lock() = hold;
                keeper.0.changed.notify_all();
                Ok(())
            };
    }
}
