// SPDX-License-Identifier: GPL-2.0

//! A `media_device` that lives as long as anything can reach it.
//!
//! The core counts no references to a media device, although its open files and its requests
//! point to it. Here each of them holds one.

use super::{Reaper, Request};
use crate::sys::bindings;
use crate::v4l2::{
    device::registration_error,
    identity::{c_name, Identity},
};
use core::ptr::NonNull;
use kernel::{
    container_of, device,
    error::from_err_ptr,
    impl_has_work, new_work,
    prelude::*,
    sync::{
        aref::{ARef, AlwaysRefCounted},
        atomic::{Acquire, Atomic},
        Mutex, MutexGuard, Refcount,
    },
    time::{delay::fsleep, Delta},
    types::Opaque,
    workqueue::{Work, WorkItem},
};

/// A media device.
///
/// # Invariants
///
/// A `Media` is a pinned `KBox` that `references` keeps alive, and `raw` is initialised. Whoever
/// holds a reference also keeps `owner` loaded: it is that module's own code, an open file of one
/// of its nodes, or a [`Request`]. The nodes' own references end with the last of those, unless
/// `CONFIG_DEBUG_KOBJECT_RELEASE` delays their release, which no driver's module survives.
#[pin_data(PinnedDrop)]
pub(crate) struct Media {
    #[pin]
    raw: Opaque<bindings::media_device>,
    references: Refcount,
    #[pin]
    reap: Work<Self>,
    pub(super) owner: &'static ThisModule,
    /// The core's debug messages name it, even after the device is unregistered.
    _parent: ARef<device::Device>,
}

// SAFETY: `raw` belongs to no thread, and the core locks what it changes in it.
unsafe impl Send for Media {}
// SAFETY: As above.
unsafe impl Sync for Media {}

const MEDIA_OPS: &bindings::media_device_ops = &bindings::media_device_ops {
    req_alloc: Some(Request::allocate),
    req_free: Some(Request::free),
    req_validate: Some(validate),
    req_queue: Some(bindings::vb2_request_queue),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

impl Media {
    pub(in crate::v4l2) fn new(identity: &Identity) -> Result<ARef<Self>> {
        let describe = |raw: *mut bindings::media_device| {
            // SAFETY: `raw` is the pinned, still unused field. The parent is kept in `_parent`.
            unsafe {
                raw.write_bytes(0, 1);
                (*raw).dev = identity.raw_parent();
                (*raw).driver_name = c_name(identity.driver.to_bytes());
                (*raw).model = identity.card;
                (*raw).bus_info = identity.bus_info;
                (*raw).ops = MEDIA_OPS;
                bindings::media_device_init(raw);
            }
        };
        let media = KBox::pin_init(
            pin_init!(Self {
                raw <- Opaque::ffi_init(describe),
                references: Refcount::new(1),
                reap <- new_work!("v4l2::Media::reap"),
                owner: identity.owner,
                _parent: identity.parent.clone(),
            }),
            GFP_KERNEL,
        )?;
        // INVARIANT: The one reference counted above goes to the caller.
        // SAFETY: The box is never moved out of, and `dec_ref` pins it again.
        Ok(unsafe { ARef::from_raw(KBox::leak(Pin::into_inner_unchecked(media)).into()) })
    }

    pub(crate) fn as_raw(&self) -> *mut bindings::media_device {
        self.raw.get()
    }

    /// # Safety
    ///
    /// `raw` must belong to a `Media` to which a reference is held during `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut bindings::media_device) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) }
    }

    /// Creates `/dev/mediaN`.
    ///
    /// # Safety
    ///
    /// Must be called at most once.
    pub(crate) unsafe fn register(&self) -> Result {
        // SAFETY: `raw` is initialised and not registered.
        let status =
            unsafe { bindings::__media_device_register(self.as_raw(), self.owner.as_ptr()) };
        if status != 0 {
            return Err(registration_error(status));
        }
        // An ioctl on the node may still be running when `unregister` returns, so the node gets a
        // reference. The `release` that this replaces only prints a debug message.
        self.inc_ref();
        // SAFETY: The node is not released before `unregister`.
        unsafe { (*(*self.as_raw()).devnode).release = Some(release_node) };
        Ok(())
    }

    /// Removes `/dev/mediaN`, if there is one.
    ///
    /// # Safety
    ///
    /// The caller must hold [`Self::lock_queueing`], and `register` must not be running.
    pub(crate) unsafe fn unregister(&self) {
        // SAFETY: `raw` is initialised. The lock keeps `validate` from reading `devnode`.
        unsafe { bindings::media_device_unregister(self.as_raw()) };
    }

    /// Keeps requests from being queued or reinitialised.
    pub(crate) fn lock_queueing(&self) -> MutexGuard<'_, ()> {
        // SAFETY: The mutex is initialised and lives as long as `self`.
        unsafe { Mutex::from_raw(&raw mut (*self.as_raw()).req_queue_mutex) }.lock()
    }

    /// Looks up a request of this device by its file descriptor.
    pub(crate) fn request(&self, fd: i32) -> Result<ARef<Request>> {
        // SAFETY: `raw` is initialised, and the core checks `fd`.
        let raw = from_err_ptr(unsafe { bindings::media_request_get_by_fd(self.as_raw(), fd) })?;
        // SAFETY: The request is one of this device's, and comes with a reference.
        Ok(unsafe { ARef::from_raw(Request::from_raw(raw).into()) })
    }
}

// SAFETY: By the invariants the allocation lives until `references` reaches zero.
unsafe impl AlwaysRefCounted for Media {
    fn inc_ref(&self) {
        self.references.inc();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller's reference has not been given up yet.
        if unsafe { this.as_ref() }.references.dec_and_test() {
            // SAFETY: That was the last reference to the box that `new` leaked.
            let media = KBox::into_pin(unsafe { KBox::from_raw(this.as_ptr()) });
            // SAFETY: By the invariants the caller keeps `owner` loaded.
            unsafe { Reaper::queue() }.enqueue(media);
        }
    }
}

impl_has_work! {
    impl HasWork<Self> for Media { self.reap }
}

impl WorkItem for Media {
    type Pointer = Pin<KBox<Self>>;

    fn run(this: Pin<KBox<Self>>) {
        // The core counts a request down just after freeing it, and tells no one.
        // SAFETY: The counter is valid while `this` is, and is only accessed atomically.
        let requests =
            unsafe { Atomic::<i32>::from_ptr(&raw mut (*this.as_raw()).num_requests.counter) };
        while requests.load(Acquire) != 0 {
            fsleep(Delta::from_millis(1));
        }
    }
}

#[pinned_drop]
impl PinnedDrop for Media {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: `raw` is initialised, and no node, file or request refers to it any more.
        unsafe { bindings::media_device_cleanup(self.as_raw()) };
    }
}

/// # Safety
///
/// Only for the core to call, as the `release` of the node that [`Media::register`] made.
unsafe extern "C" fn release_node(node: *mut bindings::media_devnode) {
    // SAFETY: The node's driver data is the `media_device`, and the node's reference ends here.
    unsafe {
        let media = Media::from_raw((*node).dev.driver_data.cast());
        Media::dec_ref(media.into());
    }
}

/// # Safety
///
/// `request` must be a request of a `Media` that the core is validating.
unsafe extern "C" fn validate(request: *mut bindings::media_request) -> c_int {
    // SAFETY: The request keeps its device, and the core holds `req_queue_mutex`.
    unsafe {
        if (*(*request).mdev).devnode.is_null() {
            return ENODEV.to_errno();
        }
        bindings::vb2_request_validate(request)
    }
}
