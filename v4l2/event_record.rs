// SPDX-License-Identifier: GPL-2.0

//! A control event as the core's queues take it.

use kernel::types::Opaque;

use crate::ctrl_handler::Event;
use crate::sys::bindings;

/// A `struct v4l2_event`, made once for all subscribers.
///
/// # Invariants
///
/// Every byte is initialised, padding included, because the core copies the union to user space.
pub(crate) struct EventRecord(Opaque<bindings::v4l2_event>);

impl EventRecord {
    /// Calls `send` with the record of `event`.
    #[inline]
    pub(crate) fn with(event: &Event, send: impl FnOnce(&Self)) {
        // INVARIANT: It starts as zeros, and only single fields are written.
        let record = Self(Opaque::zeroed());
        let raw = record.0.get();
        // SAFETY: The writes are to fields of `record`, which nothing else uses yet.
        unsafe {
            (*raw).type_ = bindings::V4L2_EVENT_CTRL;
            (*raw).id = event.id;
            let control = (&raw mut (*raw).u).cast::<bindings::v4l2_event_ctrl>();
            (*control).changes = event.changes;
            (*control).type_ = event.type_code;
            (*control).__bindgen_anon_1.value64 = event.value64;
            (*control).flags = event.flags;
            (*control).minimum = event.minimum;
            (*control).maximum = event.maximum;
            (*control).step = event.step;
            (*control).default_value = event.default;
        }
        send(&record);
    }

    pub(super) fn as_raw(&self) -> *const bindings::v4l2_event {
        self.0.get()
    }
}
