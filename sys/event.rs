// SPDX-License-Identifier: GPL-2.0

//! Control events as the media core's queues take them.
//!
//! C header: [`include/media/v4l2-event.h`](srctree/include/media/v4l2-event.h)

use core::mem::{size_of, MaybeUninit};

use kernel::types::Opaque;

use super::bindings;

/// The ID and the fields of `struct v4l2_event_ctrl`.
pub(crate) struct Event {
    pub(crate) id: u32,
    pub(crate) changes: u32,
    pub(crate) type_code: u32,
    pub(crate) flags: u32,
    pub(crate) value: [u8; 8],
    /// The minimum, the maximum, the step and the default.
    pub(crate) range: [i32; 4],
}

impl Event {
    /// Puts the event into each of `inboxes`.
    #[inline]
    pub(crate) fn send<'a>(&self, inboxes: impl Iterator<Item = &'a Inbox>) {
        // The core reads the type, the ID and the union, and fills in the rest in its own copy.
        let event = Opaque::<bindings::v4l2_event>::uninit();
        let raw = event.get();
        // SAFETY: The writes are to fields of `event`, which nothing else uses yet.
        unsafe {
            (*raw).type_ = bindings::V4L2_EVENT_CTRL;
            (*raw).id = self.id;
            // All of the union goes to user space, padding included.
            (&raw mut (*raw).u).write_bytes(0, 1);
            // CAST: This is a member of the union.
            let control = (&raw mut (*raw).u).cast::<bindings::v4l2_event_ctrl>();
            (*control).changes = self.changes;
            (*control).type_ = self.type_code;
            (*control).flags = self.flags;
            (*control).__bindgen_anon_1.value64 = i64::from_ne_bytes(self.value);
            [
                (*control).minimum,
                (*control).maximum,
                (*control).step,
                (*control).default_value,
            ] = self.range;
        }
        for inbox in inboxes {
            // SAFETY: By the invariant the handle is valid. The core only reads the event.
            unsafe { bindings::v4l2_event_queue_fh(inbox.handle, raw) };
        }
    }
}

/// As large as the core's part of a subscription, which the core charges to no cgroup. Allocating
/// this beside it does.
pub(crate) type Ballast = MaybeUninit<
    [u8; size_of::<bindings::v4l2_subscribed_event>() + size_of::<bindings::v4l2_kevent>()],
>;

/// The event queue of an open file.
///
/// # Invariants
///
/// `handle` points to an initialised `struct v4l2_fh`.
pub(crate) struct Inbox {
    handle: *mut bindings::v4l2_fh,
}

// SAFETY: The core locks the queue, so any thread may add to it.
unsafe impl Send for Inbox {}

impl Inbox {
    /// # Safety
    ///
    /// `handle` must be initialised, and must stay so until the result is dropped.
    pub(crate) unsafe fn new(handle: *mut bindings::v4l2_fh) -> Self {
        // INVARIANT: Guaranteed by the caller.
        Self { handle }
    }

    /// Returns the address of the file's handle, which tells it from other files.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        self.handle.addr()
    }
}
