// SPDX-License-Identifier: GPL-2.0

//! A driver's say in each ioctl, before the node serves it.

use kernel::{
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        Mutex, //
    },
};

type Check = Arc<dyn Fn(u32, UserPtr) -> Result + Send + Sync>;

/// Holds `None` once the node is removed, because the core may keep that for longer than the driver.
pub(super) struct Filter(Pin<KBox<Mutex<Option<Check>>>>);

impl Filter {
    pub(super) fn new(
        check: impl Fn(u32, UserPtr) -> Result + Send + Sync + 'static,
    ) -> Result<Self> {
        let check: Check = Arc::new(check, GFP_KERNEL)?;
        let mutex = new_mutex!(Some(check), "v4l2::Filter");
        Ok(Self(KBox::pin_init(mutex, GFP_KERNEL)?))
    }

    /// The caller's file pins the driver's module.
    pub(super) fn pass(&self, command: u32, argument: UserPtr) -> Result {
        let check = self.0.lock().clone();
        check.ok_or(ENODEV)?(command, argument)
    }

    pub(super) fn remove(&self) {
        // The driver's value is dropped after the guard.
        let check = self.0.lock().take();
        drop(check);
    }
}
