// SPDX-License-Identifier: GPL-2.0

//! A `media_request` and the control values in it.

use super::Media;
use crate::{
    ctrl_handler::{AnyHandler, RequestValues},
    v4l2::bindings,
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
/// A `Request` is a pinned `KBox` that the reference count in `raw` keeps alive, and it holds a
/// reference to `media.owner`. `object` is bound to `raw` while `content` is not empty; it is
/// unbound only when the core cleans the request, which needs it idle or complete, and unlocked.
#[pin_data]
pub(crate) struct Request {
    #[pin]
    raw: Opaque<bindings::media_request>,
    #[pin]
    object: Opaque<bindings::media_request_object>,
    #[pin]
    content: Mutex<Content>,
    media: ARef<Media>,
}

#[derive(Default)]
struct Content {
    values: Option<Arc<RequestValues>>,
    /// A request may have several buffers. The first one applies and completes the values.
    completed: bool,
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
        let request = pin_init!(Self {
            raw <- pin_init::init_zeroed(),
            object <- pin_init::init_zeroed(),
            content <- new_mutex!(Content::default(), "v4l2::Request::content"),
            media: media.into(),
        });
        let Ok(request) = KBox::pin_init(request, GFP_KERNEL_ACCOUNT) else {
            return ptr::null_mut();
        };
        // INVARIANT: The request's file pins no module, yet its values run the driver's code.
        // SAFETY: The open node already holds a reference to the module.
        unsafe { bindings::__module_get(media.owner.as_ptr()) };
        // SAFETY: The box is never moved out of, and `free` drops it in place.
        KBox::leak(unsafe { Pin::into_inner_unchecked(request) }).as_raw()
    }

    /// # Safety
    ///
    /// Only for the core to call, once, with a result of `allocate` that nothing refers to.
    pub(super) unsafe extern "C" fn free(raw: *mut bindings::media_request) {
        // SAFETY: Guaranteed by the caller.
        let request =
            unsafe { KBox::from_raw(container_of!(Opaque::cast_from(raw), Self, raw).cast_mut()) };
        let owner = request.media.owner.as_ptr();
        drop(request);
        // SAFETY: This is the reference that `allocate` took. The reaper keeps this module's own
        // code until the core has counted the request down.
        unsafe { bindings::module_put(owner) };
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

    pub(super) fn values(&self) -> Option<Arc<RequestValues>> {
        self.content.lock().values.clone()
    }

    /// Returns the request's values, after giving it an empty set for `handler` if it has none.
    ///
    /// # Safety
    ///
    /// The request must be locked for update, or queued, throughout the call.
    pub(super) unsafe fn values_or_new(&self, handler: &AnyHandler) -> Result<Arc<RequestValues>> {
        let mut content = self.content.lock();
        if let Some(values) = &content.values {
            return Ok(values.clone());
        }
        let values = RequestValues::new(handler)?;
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
        content.values = Some(values.clone());
        Ok(values)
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
    pub(crate) fn prepare_result(&self, handler: &AnyHandler) {
        // Without memory the request completes with no values, and reading them gives `ENOMEM`.
        // SAFETY: By the invariants the request is queued.
        let _ = unsafe { self.0.values_or_new(handler) };
    }

    /// Sets the controls to the request's values.
    pub(crate) fn apply(&self) -> Result {
        let content = self.0.content.lock();
        let pending = content.values.clone().filter(|_| !content.completed);
        drop(content);
        pending.map_or(Ok(()), |values| values.apply())
    }

    /// Records the values in force. The request is complete once its buffers are done too.
    pub(crate) fn complete(&self) {
        let mut content = self.0.content.lock();
        let Some(values) = content.values.clone().filter(|_| !content.completed) else {
            return;
        };
        content.completed = true;
        drop(content);

        values.complete();
        // SAFETY: The object is bound, and by the invariants its request is queued.
        unsafe { bindings::media_request_object_complete(self.0.object.get()) };
    }
}
