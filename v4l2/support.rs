// SPDX-License-Identifier: GPL-2.0

//! Lifetimes, locks and workqueues that every kind of node needs, and the `kernel` crate lacks.

mod gate;
mod mutex;
mod notifiers;
mod tether;
pub(super) mod workers;

pub(super) use self::{
    gate::{
        Gate,
        Gated, //
    },
    mutex::{
        MutexExt,
        Patience, //
    },
    tether::{
        ModulePin,
        Tether,
        Tethers,
        Tied, //
    },
};

use crate::sys::bindings;
use kernel::device::Device;

/// `Device` is a transparent wrapper whose own `as_raw` is private to the `kernel` crate.
pub(super) fn raw_device(device: &Device) -> *mut bindings::device {
    core::ptr::from_ref(device).cast_mut().cast()
}

/// Returns `text` as a C name field: cut to fit, terminated, and zero to its end.
pub(super) fn c_name<'a, const N: usize>(text: impl IntoIterator<Item = &'a u8>) -> [u8; N] {
    let mut name = [0; N];
    for (slot, &byte) in name.iter_mut().take(N - 1).zip(text) {
        *slot = byte;
    }
    name
}

/// Returns the text of a C name field.
pub(super) fn name_text(name: &[u8]) -> &[u8] {
    name.split(|&byte| byte == 0).next().unwrap_or(name)
}
