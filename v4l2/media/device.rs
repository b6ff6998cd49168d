// SPDX-License-Identifier: GPL-2.0

//! A `media_device` that lives as long as anything can reach it.
//!
//! The core counts no references to a media device, although its open files and its requests
//! point to it. Here each of them holds one.

use super::{
    check,
    Identity,
    Request, //
};
use crate::{
    sys::{
        bindings,
        lock::lock_interruptible,
        module::FRAMEWORK, //
    },
    v4l2::support::{
        c_name,
        raw_device,
        workers,
        ModulePin, //
    },
};
use core::ptr::{
    self,
    NonNull, //
};
use kernel::{
    container_of,
    device::Device,
    error::{
        from_err_ptr,
        from_result, //
    },
    impl_has_work, new_mutex, new_work,
    prelude::*,
    sync::{
        aref::{
            ARef,
            AlwaysRefCounted, //
        },
        atomic::{
            Acquire,
            Atomic,
            Relaxed,
            Release, //
        },
        Mutex, MutexGuard, Refcount,
    },
    time::{
        delay::fsleep,
        Delta, //
    },
    types::Opaque,
    workqueue::{
        Work,
        WorkItem, //
    },
};

/// A media device.
///
/// # Invariants
///
/// A `Media` is a pinned `KBox` that `references` keeps alive, and `raw` is initialised.
#[pin_data(PinnedDrop)]
pub(crate) struct Media {
    #[pin]
    raw: Opaque<bindings::media_device>,
    /// The core's operations of the media node, with our `open` and `release`.
    #[pin]
    file_ops: Opaque<bindings::media_file_operations>,
    /// One for each open file.
    #[pin]
    pins: Mutex<KVVec<ModulePin>>,
    is_registered: Atomic<bool>,
    references: Refcount,
    /// The core frees a request through us and then still updates the device, so that goes later.
    #[pin]
    reap: Work<Self>,
    /// The driver's module. It may be gone, so only [`ModulePin::new`] may be given this.
    pub(crate) module: *mut bindings::module,
    /// The core's debug messages name it, even after the device is unregistered.
    pub(super) parent: ARef<Device>,
    pub(crate) bus_info: [u8; 32],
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
    pub(super) fn new(identity: &Identity, bus_info: [u8; 32]) -> Result<ARef<Self>> {
        let describe = |raw: *mut bindings::media_device| {
            // SAFETY: `raw` is the pinned, still unused field. The parent is kept in `parent`.
            unsafe {
                raw.write_bytes(0, 1);
                (*raw).dev = raw_device(&identity.parent);
                (*raw).driver_name = c_name(&identity.driver);
                (*raw).model = identity.card;
                (*raw).bus_info = bus_info;
                bindings::media_device_init(raw);
            }
        };
        let media = KBox::pin_init(
            pin_init!(Self {
                raw <- Opaque::ffi_init(describe),
                file_ops <- pin_init::init_zeroed(),
                pins <- new_mutex!(KVVec::new(), "v4l2::Media::pins"),
                is_registered: Atomic::new(false),
                references: Refcount::new(1),
                reap <- new_work!("v4l2::Media::reap"),
                module: identity.module.as_ptr(),
                parent: identity.parent.clone(),
                bus_info,
            }),
            GFP_KERNEL,
        )?;
        // INVARIANT: The one reference counted above goes to the caller.
        // SAFETY: The box is never moved out of, and `dec_ref` pins it again.
        Ok(unsafe { ARef::from_raw(KBox::leak(Pin::into_inner_unchecked(media)).into()) })
    }

    pub(super) fn serves(&self, identity: &Identity) -> bool {
        ptr::eq(&*self.parent, &*identity.parent) && self.module == identity.module.as_ptr()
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

    /// # Safety
    ///
    /// `node` must be the live media node of a `Media`, and stay so during `'a`.
    unsafe fn of_node<'a>(node: *mut bindings::media_devnode) -> &'a Self {
        // SAFETY: The node's driver data is the `media_device`, and the node holds a reference.
        unsafe { Self::from_raw((*node).dev.driver_data.cast()) }
    }

    /// Makes the core order the calls of all members against the queueing of requests.
    ///
    /// # Safety
    ///
    /// The caller must hold the lock of the members.
    pub(super) unsafe fn accept_requests(&self) {
        // SAFETY: This is the only writer. Nodes without requests are content with either value.
        unsafe { (&raw mut (*self.as_raw()).ops).write_volatile(MEDIA_OPS) };
    }

    /// Creates `/dev/mediaN`, unless it exists.
    ///
    /// # Safety
    ///
    /// The caller must hold the lock of the members, and `unregister` must not have been called.
    pub(super) unsafe fn register(&self) -> Result {
        if self.is_registered.load(Relaxed) {
            return Ok(());
        }
        // The core would pin the driver's module without waiting for its `init` to succeed.
        // SAFETY: `raw` is initialised and not registered.
        let status =
            unsafe { bindings::__media_device_register(self.as_raw(), FRAMEWORK.as_ptr()) };
        if status != 0 {
            return Err(registration_error(status));
        }
        self.is_registered.store(true, Relaxed);
        // An ioctl on the node may still be running when `unregister` returns, so the node gets a
        // reference. The `release` that this replaces only prints a debug message.
        self.inc_ref();
        // SAFETY: The node is not released before `unregister`. Nothing reads `file_ops` before the
        // store, and its reference keeps them. Callers are content with the old operations too.
        unsafe {
            let node = (*self.as_raw()).devnode;
            (*node).release = Some(release_node);
            self.file_ops.get().write(bindings::media_file_operations {
                open: Some(open),
                release: Some(close),
                ..*(*node).fops
            });
            Atomic::<*mut bindings::media_file_operations>::from_ptr(
                (&raw mut (*node).fops).cast(),
            )
            .store(self.file_ops.get(), Release);
        }
        Ok(())
    }

    /// Removes `/dev/mediaN`, if there is one.
    ///
    /// # Safety
    ///
    /// The caller must hold the lock of the members.
    pub(super) unsafe fn unregister(&self) {
        self.is_registered.store(false, Relaxed);
        // SAFETY: `raw` is initialised, and `register` is not running.
        unsafe { bindings::media_device_unregister(self.as_raw()) };
    }

    pub(crate) fn is_registered(&self) -> bool {
        self.is_registered.load(Relaxed)
    }

    /// Returns the lock that keeps requests from being queued or reinitialised.
    pub(crate) fn queueing(&self) -> &Mutex<()> {
        // SAFETY: The mutex is initialised and lives as long as `self`.
        unsafe { Mutex::from_raw(&raw mut (*self.as_raw()).req_queue_mutex) }
    }

    /// Fails with `ERESTARTSYS` if a signal comes first.
    pub(crate) fn lock_queueing(&self) -> Result<MutexGuard<'_, ()>> {
        lock_interruptible(self.queueing())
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
            workers::chores().enqueue(media);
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

/// Names the cause of a failed registration of a video or media node.
///
/// The core does not check the allocation of the node's name, and later finds it missing.
pub(crate) fn registration_error(status: c_int) -> Error {
    match Error::from_errno(status) {
        error if error == EINVAL => ENOMEM,
        error => error,
    }
}

/// Keeps the driver loaded, as is usual. Safety does not rest on it: a media file runs no driver
/// code, and one that is opened before `register` has returned has no pin.
///
/// # Safety
///
/// `file` must be a file that the core is opening on the node of a `Media`.
unsafe extern "C" fn open(file: *mut bindings::file) -> c_int {
    // SAFETY: The core has stored the node in the file, and holds it.
    let media = unsafe { Media::of_node((*file).private_data.cast()) };
    from_result(|| {
        let pin = ModulePin::new(media.module)?;
        media.pins.lock().push(pin, GFP_KERNEL_ACCOUNT)?;
        Ok(0)
    })
}

/// # Safety
///
/// `file` must be a file that the core is closing on the node of a `Media`.
unsafe extern "C" fn close(file: *mut bindings::file) -> c_int {
    // SAFETY: The file still holds the node.
    let mut pins = unsafe { Media::of_node((*file).private_data.cast()) }
        .pins
        .lock();
    pins.pop();
    if pins.is_empty() {
        *pins = KVVec::new();
    }
    0
}

/// # Safety
///
/// Only for the core to call, as the `release` of the node that [`Media::register`] made.
unsafe extern "C" fn release_node(node: *mut bindings::media_devnode) {
    // SAFETY: The node's reference ends here.
    unsafe { Media::dec_ref(Media::of_node(node).into()) };
}

/// # Safety
///
/// `request` must be a request of a `Media` that the core is validating.
unsafe extern "C" fn validate(request: *mut bindings::media_request) -> c_int {
    // SAFETY: The request keeps its device, and the core holds `req_queue_mutex`.
    unsafe {
        if !Media::from_raw((*request).mdev).is_registered() {
            return ENODEV.to_errno();
        }
        if let Err(error) = check::ask_queues(request) {
            return error.to_errno();
        }
        bindings::vb2_request_validate(request)
    }
}
