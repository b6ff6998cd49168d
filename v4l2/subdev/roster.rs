// SPDX-License-Identifier: GPL-2.0

//! The list of all sub-devices, to tell whether a task is in a callback of any of them.
//!
//! The core calls sub-devices with its own list of them locked, and removing one takes that lock. So
//! no callback may wait for the removal of a sub-device, not even of another.

use super::device::Device;
use crate::v4l2::support::MutexExt;
use kernel::{
    prelude::*,
    sync::aref::ARef, //
};

kernel::sync::global_lock! {
    // SAFETY: `init` is called before any driver can load.
    unsafe(uninit) static DEVICES: Mutex<KVec<ARef<Device>>> = KVec::new();
}

/// # Safety
///
/// For the module's `init` alone.
pub(in crate::v4l2) unsafe fn init() {
    // SAFETY: This is the only call, and comes before any use.
    unsafe { DEVICES.init() };
}

pub(super) fn add(device: &Device) -> Result {
    Ok(DEVICES.lock().push(device.into(), GFP_KERNEL)?)
}

pub(super) fn remove(device: &Device) {
    let mut devices = DEVICES.lock();
    devices.retain(|other| !core::ptr::eq(&**other, device));
    if devices.is_empty() {
        *devices = KVec::new();
    }
}

/// Returns whether the current task has locked the controls of a sub-device.
pub(super) fn is_any_locked_by_current() -> bool {
    DEVICES.lock().iter().any(|device| {
        let driver = device.driver.access();
        driver.is_ok_and(|driver| {
            driver
                .controls()
                .mutexes()
                .any(MutexExt::is_held_by_current)
        })
    })
}
