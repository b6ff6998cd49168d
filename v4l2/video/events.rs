// SPDX-License-Identifier: GPL-2.0

//! The events that a driver sends itself.
//!
//! C header: [`include/media/v4l2-event.h`](srctree/include/media/v4l2-event.h)

use super::camera::Open;
use crate::{
    sys::bindings,
    v4l2::{
        node::{
            event,
            Device,
            File, //
        },
        support::Gate,
    },
};
use core::ptr;
use kernel::{
    prelude::*,
    sync::{
        atomic::{
            Acquire,
            Atomic,
            Relaxed,
            Release, //
        },
        Arc,
    },
    types::Opaque,
};

/// How many unread events of one kind a file keeps. After that the oldest is lost.
const QUEUE_LENGTH: c_uint = 16;

/// A kind of event that applications can subscribe to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// `V4L2_EVENT_FRAME_SYNC`
    FrameSync,
    /// `V4L2_EVENT_SOURCE_CHANGE`
    SourceChange,
    /// `V4L2_EVENT_EOS`
    EndOfStream,
    /// `V4L2_EVENT_PRIVATE_START` plus this number.
    Private(u16),
}

impl EventKind {
    fn code(self) -> u32 {
        match self {
            Self::FrameSync => bindings::V4L2_EVENT_FRAME_SYNC,
            Self::SourceChange => bindings::V4L2_EVENT_SOURCE_CHANGE,
            Self::EndOfStream => bindings::V4L2_EVENT_EOS,
            Self::Private(number) => bindings::V4L2_EVENT_PRIVATE_START + u32::from(number),
        }
    }
}

/// Something that has happened.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A frame has begun.
    FrameSync {
        /// The sequence number that its buffer will have.
        sequence: u32,
    },
    /// The resolution of an input has changed.
    SourceChange {
        /// The number of the input.
        input: u32,
    },
    /// The stream has ended.
    EndOfStream,
    /// Something that only this driver's applications know about.
    Private {
        /// As in [`EventKind::Private`].
        number: u16,
        /// The event's data. It is cut, or filled up with zeros, to 64 bytes.
        data: &'a [u8],
    },
}

/// Sends events to the files of one node, which gets it through [`Node::events`](super::Node::events).
///
/// Clones send to the same node.
#[derive(Clone)]
pub struct Events(Arc<Channel>);

/// # Invariants
///
/// While `gate` is open, `node` is null or a `video_device` that has been registered.
#[pin_data]
struct Channel {
    kinds: KVec<EventKind>,
    is_claimed: Atomic<bool>,
    node: Atomic<*mut bindings::video_device>,
    #[pin]
    gate: Gate,
}

// SAFETY: The pointer is used only under the core's lock of the node's files.
unsafe impl Send for Channel {}
// SAFETY: As above.
unsafe impl Sync for Channel {}

impl Events {
    /// Takes the kinds of event that the driver sends. Control events need no mention.
    pub fn new(kinds: &[EventKind]) -> Result<Self> {
        let mut list = KVec::new();
        list.extend_from_slice(kinds, GFP_KERNEL)?;
        let channel = pin_init!(Channel {
            kinds: list,
            is_claimed: Atomic::new(false),
            node: Atomic::new(ptr::null_mut()),
            gate <- Gate::new(),
        });
        Arc::pin_init(channel, GFP_KERNEL).map(Self)
    }

    /// Sends an event to the files that have subscribed to it, from any context. Before the node is
    /// registered, and after it is removed, there are none.
    pub fn send(&self, event: Event<'_>) {
        let changes = bindings::V4L2_EVENT_SRC_CH_RESOLUTION.to_ne_bytes();
        match event {
            Event::FrameSync { sequence } => {
                self.queue(EventKind::FrameSync, 0, &sequence.to_ne_bytes());
            }
            Event::SourceChange { input } => self.queue(EventKind::SourceChange, input, &changes),
            Event::EndOfStream => self.queue(EventKind::EndOfStream, 0, &[]),
            Event::Private { number, data } => self.queue(EventKind::Private(number), 0, data),
        }
    }

    fn queue(&self, kind: EventKind, id: u32, data: &[u8]) {
        let (Ok(_pass), node) = (self.0.gate.enter(), self.0.node.load(Acquire)) else {
            return;
        };
        if node.is_null() {
            return;
        }
        // The core copies it to applications, padding included.
        let record = Opaque::<bindings::v4l2_event>::zeroed();
        let raw = record.get();
        // SAFETY: The writes are to fields of `record`, and by the invariants `node` is valid.
        unsafe {
            ((*raw).type_, (*raw).id) = (kind.code(), id);
            for (slot, &byte) in (*raw).u.data.iter_mut().zip(data) {
                *slot = byte;
            }
            bindings::v4l2_event_queue(node, raw);
        }
    }

    /// Reserves it for one node. Fails with `EBUSY` the second time.
    pub(super) fn claim(self) -> Result<Self> {
        match self.0.is_claimed.xchg(true, Relaxed) {
            false => Ok(self),
            true => Err(EBUSY),
        }
    }

    /// # Safety
    ///
    /// `device` must be registered, and must live until [`detach`](Self::detach) has returned.
    pub(super) unsafe fn attach(&self, device: &Device) {
        // INVARIANT: Guaranteed by the caller.
        self.0.node.store(device.as_raw(), Release);
    }

    pub(super) fn detach(&self) {
        self.0.gate.close();
    }
}

/// # Safety
///
/// `handle` must be that of an open file of a capture node, and `subscription` must be valid.
pub(super) unsafe extern "C" fn subscribe(
    handle: *mut bindings::v4l2_fh,
    subscription: *const bindings::v4l2_event_subscription,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let (file, wish) = unsafe { (File::from_handle(handle), &*subscription) };
    // SAFETY: As above.
    let camera = unsafe { Open::new(&file) }.camera;
    let mut kinds = camera
        .events
        .iter()
        .flat_map(|events| events.0.kinds.iter());
    // Each ID would be a subscription of its own, so only those that can occur are taken.
    let is_input = usize::try_from(wish.id).is_ok_and(|id| id < camera.inputs.len());

    // SAFETY: Guaranteed by the caller.
    unsafe {
        match kinds.find(|kind| kind.code() == wish.type_) {
            None => event::subscribe(handle, subscription),
            Some(EventKind::SourceChange) if is_input => {
                bindings::v4l2_src_change_event_subscribe(handle, subscription)
            }
            Some(_) if wish.id == 0 => {
                bindings::v4l2_event_subscribe(handle, subscription, QUEUE_LENGTH, ptr::null())
            }
            Some(_) => EINVAL.to_errno(),
        }
    }
}
