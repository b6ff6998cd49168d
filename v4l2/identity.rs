// SPDX-License-Identifier: GPL-2.0

//! Who a node belongs to, and the names it reports.

use crate::sys::bindings;
use core::ptr;
use kernel::{device, prelude::*, sync::aref::ARef};

/// What the video node and its media device must agree on.
pub(super) struct Identity {
    pub(super) owner: &'static ThisModule,
    pub(super) parent: ARef<device::Device>,
    pub(super) driver: &'static CStr,
    pub(super) card: [u8; 32],
    pub(super) bus_info: [u8; 32],
}

impl Identity {
    pub(super) fn new(
        owner: &'static ThisModule,
        driver: &'static CStr,
        parent: &device::Device,
        card: &CStr,
    ) -> Self {
        let mut bus_info = [0; 32];
        // SAFETY: The buffer has the length that is passed, and `parent` is a live device.
        unsafe {
            bindings::media_set_bus_info(bus_info.as_mut_ptr(), bus_info.len(), as_raw(parent));
        }
        // Applications know a fixed list of buses, and take any other device for a platform one.
        if bus_info[0] == 0 {
            bus_info = c_name(
                [b"platform:", parent.name().to_bytes()]
                    .into_iter()
                    .flatten(),
            );
        }
        Self {
            owner,
            parent: parent.into(),
            driver,
            card: c_name(card.to_bytes()),
            bus_info,
        }
    }

    pub(super) fn raw_parent(&self) -> *mut bindings::device {
        as_raw(&self.parent)
    }
}

fn as_raw(device: &device::Device) -> *mut bindings::device {
    // `Device` is a transparent wrapper whose own `as_raw` is private to the `kernel` crate.
    ptr::from_ref(device).cast_mut().cast()
}

/// Returns `text` as a C name field: cut to fit, terminated, and zero to its end.
pub(super) fn c_name<'a, const N: usize>(text: impl IntoIterator<Item = &'a u8>) -> [u8; N] {
    let mut name = [0; N];
    for (slot, &byte) in name.iter_mut().take(N - 1).zip(text) {
        *slot = byte;
    }
    name
}
