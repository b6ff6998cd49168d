// SPDX-License-Identifier: GPL-2.0

//! An open file of a video node.
//!
//! C header: [`include/media/v4l2-fh.h`](srctree/include/media/v4l2-fh.h)

use super::{Client, Device, Opened};
use crate::sys::bindings;
use crate::v4l2::{
    media::{NodeId, RequestAccess, RequestGuard},
    support::ModulePin,
};
use kernel::{
    prelude::*,
    sync::{Arc, ArcBorrow},
    types::Opaque,
};

/// An open file.
///
/// # Invariants
///
/// A `File` lives in an `Arc`. From `open` to `close`, `handle` is initialised and on its node's
/// list, the `struct file`'s `private_data` points to it and owns one reference, and the core keeps
/// the node's `struct device`. The node's role may keep a reference for what it cannot finish
/// during `close`.
#[pin_data]
#[repr(C)]
pub(crate) struct File {
    /// First, so that a pointer to it is a pointer to the `File`.
    #[pin]
    handle: Opaque<bindings::v4l2_fh>,
    #[pin]
    client: Client,
    node: NodeId,
    pub(crate) state: Option<KBox<dyn Send + Sync>>,
    pub(crate) device: Arc<Device>,
    /// Last, because dropping `client` may run the driver's code.
    _driver: ModulePin,
}

// SAFETY: `handle` belongs to no thread, and the core locks what it changes in it.
unsafe impl Send for File {}
// SAFETY: As above.
unsafe impl Sync for File {}

impl core::ops::Deref for File {
    type Target = Client;

    #[inline]
    fn deref(&self) -> &Client {
        &self.client
    }
}

impl File {
    /// # Safety
    ///
    /// `raw` must be a file that the core is opening on `device`.
    pub(crate) unsafe fn open(raw: *mut bindings::file, device: Arc<Device>) -> Result {
        // The closure below takes the other locals, and may drop them in any order.
        let pin = device.pin_driver()?;
        let driver = pin.clone();
        let Opened { handler, id, state } = device.open()?;
        let video = device.as_raw();
        let file = Arc::pin_init(
            pin_init!(&this in Self {
                handle <- pin_init::init_zeroed(),
                // SAFETY: The handle is the start of this `File`, and is initialised below.
                client <- unsafe { Client::new(this.as_ptr().cast(), video, handler) },
                node: id,
                state,
                device,
                _driver: driver,
            }),
            GFP_KERNEL_ACCOUNT,
        )?;
        let handle = Arc::into_raw(file).cast_mut().cast();
        // INVARIANT: `v4l2_fh_add` stores `handle`, and so the reference, in `private_data`.
        // SAFETY: `handle` is zeroed and stays in place until `close`; the caller vouches for `raw`.
        unsafe {
            bindings::v4l2_fh_init(handle, video);
            bindings::v4l2_fh_add(handle, raw);
        }
        Ok(())
    }

    /// # Safety
    ///
    /// `raw` must have been given to `open`, and must not be used with this type again.
    pub(crate) unsafe fn close(raw: *mut bindings::file) {
        // SAFETY: By the invariants `private_data` owns a reference, which ends here.
        let file = unsafe { Arc::from_raw((*raw).private_data.cast::<Self>()) };
        file.device.role.close(file.as_arc_borrow());
        // SAFETY: `handle` is initialised and listed, and no other call can be using the file.
        unsafe {
            bindings::v4l2_fh_del(file.as_raw(), raw);
            bindings::v4l2_fh_exit(file.as_raw());
        }
    }

    /// # Safety
    ///
    /// `raw` must have been given to `open`, and must stay open during `'a`.
    #[inline]
    pub(crate) unsafe fn from_raw<'a>(raw: *mut bindings::file) -> &'a Self {
        // SAFETY: By the invariants `private_data` points to a `File` and keeps it alive.
        unsafe { &*(*raw).private_data.cast() }
    }

    /// # Safety
    ///
    /// `handle` must belong to a `File` whose `close` does not return during `'a`.
    pub(crate) unsafe fn from_handle<'a>(handle: *mut bindings::v4l2_fh) -> ArcBorrow<'a, Self> {
        // SAFETY: `handle` is the pointer that `open` got from `Arc::into_raw`.
        unsafe { ArcBorrow::from_raw(handle.cast()) }
    }

    #[inline]
    pub(crate) fn as_raw(&self) -> *mut bindings::v4l2_fh {
        // Taken from the whole `File`, so that `from_handle` may go back to it.
        core::ptr::from_ref(self).cast_mut().cast()
    }

    /// Opens the values that the request `fd` holds for this file's controls.
    pub(crate) fn request(&self, fd: i32, access: RequestAccess) -> Result<RequestGuard> {
        let member = &self.device.member;
        if !self.device.requests {
            // An application that has found a sibling's media node is told that this one has none.
            return Err(if member.media.is_registered() {
                EBADR
            } else {
                EINVAL
            });
        }
        RequestGuard::new(member.media.request(fd)?, self.node, self.handler(), access)
    }
}
