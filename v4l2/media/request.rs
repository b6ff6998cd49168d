// SPDX-License-Identifier: GPL-2.0

//! A `media_request` and the control values in it.

use super::{Media, NodeId};
use crate::{
    ctrl_handler::{AnyHandler, RequestValues},
    sys::bindings,
    v4l2::support::ModulePin,
};
use core::ptr::{self, NonNull};
use kernel::{
    container_of,
    error::to_result,
    new_mutex,
    prelude::*,
    sync::{
        aref::{ARef, AlwaysRefCounted},
        Arc, Mutex,
    },
    types::Opaque,
};

/// A request. It has room for the one object that holds its control values.
///
/// # Invariants
///
/// A `Request` is a pinned `KBox` that the reference count in `raw` keeps alive. `object` is
/// bound to `raw` while `content` is not empty; it is unbound only when the core cleans the
/// request, which needs it idle or complete, and unlocked.
#[pin_data]
pub(crate) struct Request {
    #[pin]
    raw: Opaque<bindings::media_request>,
    #[pin]
    object: Opaque<bindings::media_request_object>,
    #[pin]
    content: Mutex<Content>,
    _media: ARef<Media>,
    /// The request's file pins no module, yet its values run the driver's code.
    _driver: ModulePin,
}

/// The values for each node that the request is used with. Most have one, and need no allocation.
#[derive(Default)]
struct Content {
    first: Option<Entry>,
    others: KVec<Entry>,
    is_object_complete: bool,
}

struct Entry {
    node: NodeId,
    values: Arc<RequestValues>,
    /// A node may have several buffers in a request. The first applies and completes the values.
    is_complete: bool,
    /// What came of [`Queued::apply_ahead`].
    applied: Option<Result>,
}

/// Each file of a memory-to-memory node counts as a node, so applications decide how many there are.
const MAX_ENTRIES: u16 = 256;

/// The place of one node's values in a queued request.
#[derive(Clone, Copy)]
pub(crate) struct ValuesIndex(u16);

impl Content {
    fn entries(&mut self) -> impl Iterator<Item = &mut Entry> {
        Iterator::chain(self.first.iter_mut(), self.others.iter_mut())
    }

    /// Nodes that share their controls share their values. Otherwise a node has one set, although
    /// each of its files may have controls of its own.
    fn find(&mut self, node: NodeId, handler: &AnyHandler) -> Option<(ValuesIndex, &mut Entry)> {
        let mut entries = (0..MAX_ENTRIES).map(ValuesIndex).zip(self.entries());
        entries.find(|(_, e)| e.node == node || AnyHandler::same(e.values.handler(), handler))
    }

    fn pending(&mut self, index: Option<ValuesIndex>) -> Option<&mut Entry> {
        self.entries()
            .nth(index?.0.into())
            .filter(|entry| !entry.is_complete)
    }
}

// SAFETY: The C structs belong to no thread, and the core locks what it changes in them.
unsafe impl Send for Request {}
// SAFETY: As above.
unsafe impl Sync for Request {}

const OBJECT_OPS: &bindings::media_request_object_ops = &bindings::media_request_object_ops {
    release: Some(Request::release_object),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

impl Request {
    /// # Safety
    ///
    /// Only for the core to call, from an ioctl on the node of the `Media` that `media` belongs to.
    pub(super) unsafe extern "C" fn allocate(
        media: *mut bindings::media_device,
    ) -> *mut bindings::media_request {
        // SAFETY: The node holds a reference.
        let media = unsafe { Media::from_raw(media) };
        let Ok(_driver) = ModulePin::new(media.module) else {
            return ptr::null_mut();
        };
        let request = pin_init!(Self {
            raw <- pin_init::init_zeroed(),
            object <- pin_init::init_zeroed(),
            content <- new_mutex!(Content::default(), "v4l2::Request::content"),
            _media: media.into(),
            _driver,
        });
        let Ok(request) = KBox::pin_init(request, GFP_KERNEL_ACCOUNT) else {
            return ptr::null_mut();
        };
        // SAFETY: The box is never moved out of, and `free` drops it in place.
        KBox::leak(unsafe { Pin::into_inner_unchecked(request) }).as_raw()
    }

    /// # Safety
    ///
    /// Only for the core to call, once, with a result of `allocate` that nothing refers to.
    pub(super) unsafe extern "C" fn free(raw: *mut bindings::media_request) {
        // The media device's work item keeps this module's own code until the core has counted the
        // request down.
        // SAFETY: Guaranteed by the caller.
        drop(unsafe {
            KBox::from_raw(container_of!(Opaque::cast_from(raw), Self, raw).cast_mut())
        });
    }

    /// # Safety
    ///
    /// Only for the core to call, as the `release` of a `Request`'s `object`.
    unsafe extern "C" fn release_object(object: *mut bindings::media_request_object) {
        // SAFETY: The core cleans a request before it frees it.
        let request = unsafe { &*container_of!(Opaque::cast_from(object), Self, object) };
        // INVARIANT: The core has just unbound the object.
        let content = core::mem::take(&mut *request.content.lock());
        // This may drop the driver's state, so it happens outside the lock.
        drop(content);
    }

    /// # Safety
    ///
    /// `raw` must be a request of a `Media`, and a reference to it must be held during `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut bindings::media_request) -> &'a Self {
        // SAFETY: `allocate` makes all requests of a `Media`.
        unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) }
    }

    /// Returns the request that `buffer` is in.
    ///
    /// # Safety
    ///
    /// `buffer` must belong to a `Device`. Its request, if any, must be queued, and the buffer must
    /// stay in it during `'a`.
    pub(crate) unsafe fn of_buffer<'a>(buffer: *mut bindings::vb2_buffer) -> Option<&'a Queued> {
        // SAFETY: Guaranteed by the caller.
        let raw = NonNull::new(unsafe { (*buffer).req_obj.req })?;
        // SAFETY: videobuf2 takes only requests of the node's own `Media`, and holds a reference.
        let request = unsafe { Self::from_raw(raw.as_ptr()) };
        // INVARIANT: A request stays queued while a buffer is in it.
        // SAFETY: `Queued` is transparent.
        Some(unsafe { &*ptr::from_ref(request).cast() })
    }

    pub(super) fn as_raw(&self) -> *mut bindings::media_request {
        self.raw.get()
    }

    pub(crate) fn values(&self, node: NodeId, handler: &AnyHandler) -> Option<Arc<RequestValues>> {
        Some(self.content.lock().find(node, handler)?.1.values.clone())
    }

    /// Returns the values for `node`, after giving it an empty set for `handler` if it has none.
    ///
    /// # Safety
    ///
    /// The request must be locked for update, or queued, throughout the call.
    pub(super) unsafe fn values_or_new(
        &self,
        node: NodeId,
        handler: &AnyHandler,
    ) -> Result<(ValuesIndex, Arc<RequestValues>)> {
        let mut content = self.content.lock();
        if let Some((index, entry)) = content.find(node, handler) {
            return Ok((index, entry.values.clone()));
        }
        let index = ValuesIndex(content.entries().count().try_into()?);
        if index.0 >= MAX_ENTRIES {
            return Err(ENOMEM);
        }
        let values = RequestValues::new(handler)?;
        let entry = Entry {
            node,
            values: values.clone(),
            is_complete: false,
            applied: None,
        };
        if content.first.is_some() {
            content.others.push(entry, GFP_KERNEL_ACCOUNT)?;
            return Ok((index, values));
        }
        let object = self.object.get();
        // SAFETY: By the invariants `object` is unused. The request's state allows binding.
        to_result(unsafe {
            bindings::media_request_object_init(object);
            bindings::media_request_object_bind(
                self.as_raw(),
                OBJECT_OPS,
                object.cast(),
                false,
                object,
            )
        })?;
        // INVARIANT: The object has just been bound.
        content.first = Some(entry);
        Ok((index, values))
    }
}

// SAFETY: By the invariants the request lives until the core's count reaches zero.
unsafe impl AlwaysRefCounted for Request {
    fn inc_ref(&self) {
        // SAFETY: The count is not zero while `self` is borrowed.
        unsafe { bindings::media_request_get(self.as_raw()) };
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller gives up a reference that it holds.
        unsafe { bindings::media_request_put(Opaque::cast_into(&raw const (*this.as_ptr()).raw)) };
    }
}

/// A request, as one of its buffers sees it.
///
/// # Invariants
///
/// The request is in the state `MEDIA_REQUEST_STATE_QUEUED`.
#[repr(transparent)]
pub(crate) struct Queued(Request);

impl Queued {
    /// Makes sure that there are values to complete, even if the application set none.
    pub(crate) fn prepare_result(&self, node: NodeId, handler: &AnyHandler) -> Option<ValuesIndex> {
        // Without memory the request completes with no values, and reading them gives `ENOMEM`.
        // SAFETY: By the invariants the request is queued.
        Some(unsafe { self.0.values_or_new(node, handler) }.ok()?.0)
    }

    /// Sets one node's controls to the request's values, or repeats what came of
    /// [`apply_ahead`](Self::apply_ahead).
    pub(crate) fn apply(&self, index: Option<ValuesIndex>) -> Result {
        self.with_unapplied(index, RequestValues::apply)
    }

    /// As [`apply`](Self::apply), for a buffer that is completed after later requests have been
    /// applied. So it records the values in force now, and completing only reads the volatile ones.
    pub(crate) fn apply_ahead(&self, index: Option<ValuesIndex>) -> Result {
        self.with_unapplied(index, |values| {
            let outcome = values.apply();
            values.complete();
            if let Some(entry) = self.0.content.lock().pending(index) {
                entry.applied = Some(outcome);
            }
            outcome
        })
    }

    fn with_unapplied(
        &self,
        index: Option<ValuesIndex>,
        apply: impl FnOnce(&RequestValues) -> Result,
    ) -> Result {
        let values = match self.0.content.lock().pending(index) {
            None => return Ok(()),
            Some(entry) => match entry.applied {
                Some(outcome) => return outcome,
                None => entry.values.clone(),
            },
        };
        apply(&values)
    }

    /// Records one node's values in force. The request is complete once all its buffers are done,
    /// so it never waits for a node that has values in it but no buffer.
    pub(crate) fn complete(&self, index: Option<ValuesIndex>) {
        let mut content = self.0.content.lock();
        let values = content.pending(index).map(|entry| {
            entry.is_complete = true;
            entry.values.clone()
        });
        let is_first =
            content.first.is_some() && !core::mem::replace(&mut content.is_object_complete, true);
        drop(content);

        if let Some(values) = values {
            values.complete();
        }
        if is_first {
            // SAFETY: The object is bound, and by the invariants its request is queued.
            unsafe { bindings::media_request_object_complete(self.0.object.get()) };
        }
    }
}
