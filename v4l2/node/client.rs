// SPDX-License-Identifier: GPL-2.0

//! What the control ioctls and events need of an open file, on a video node or a sub-device's.
//!
//! C header: [`include/media/v4l2-fh.h`](srctree/include/media/v4l2-fh.h)

use crate::{
    ctrl_handler::{
        AnyHandler,
        FileId, //
    },
    sys::bindings,
};
use kernel::{
    fs::file::flags::O_NONBLOCK,
    new_mutex,
    prelude::*,
    sync::Mutex, //
};

/// An application's use of a node's controls.
///
/// # Invariants
///
/// While the file is open, `handle` is its initialised handle and `node` its node. On a video node,
/// `handle` is that of a [`File`](super::File).
#[pin_data]
pub(crate) struct Client {
    handle: *mut bindings::v4l2_fh,
    node: *mut bindings::video_device,
    handler: AnyHandler,
    /// The record of the node's priorities. It is null for a sub-device, which knows none, and whose
    /// node points to the record of a bridge that may be gone.
    priorities: *mut bindings::v4l2_prio_state,
    /// Whether there was a media device when the file was opened.
    has_media: bool,
    /// Held while events are taken off the file's queue, and while its priority changes. The node
    /// has no lock of its own, so that one file's ioctls do not wait for another's.
    #[pin]
    pub(crate) lock: Mutex<()>,
}

// SAFETY: The C structs belong to no thread, and the core locks what it changes in them.
unsafe impl Send for Client {}
// SAFETY: As above.
unsafe impl Sync for Client {}

impl Client {
    /// # Safety
    ///
    /// The file must be being opened, with `handle` and `node` as the invariants say. The methods
    /// that read them may be called only while it is open.
    pub(crate) unsafe fn new(
        handle: *mut bindings::v4l2_fh,
        node: *mut bindings::video_device,
        handler: AnyHandler,
    ) -> impl PinInit<Self> {
        // SAFETY: The core is opening a file on `node`, and reads the same fields for that.
        let (priorities, has_media) = unsafe {
            let has_priorities = (*node).vfl_type != bindings::VFL_TYPE_SUBDEV;
            (
                if has_priorities {
                    (*node).prio
                } else {
                    core::ptr::null_mut()
                },
                !(*(*node).v4l2_dev).mdev.is_null(),
            )
        };
        // INVARIANT: Guaranteed by the caller.
        pin_init!(Self {
            handle,
            node,
            handler,
            priorities,
            has_media,
            lock <- new_mutex!((), "v4l2::Client::lock"),
        })
    }

    /// Returns where the handle of a file on a sub-device's node keeps its client.
    ///
    /// The core allocates that handle, with no room for us. But it never looks for a
    /// memory-to-memory context there.
    ///
    /// # Safety
    ///
    /// `handle` must be valid.
    #[inline]
    pub(crate) unsafe fn place_in(handle: *mut bindings::v4l2_fh) -> *mut *mut Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &raw mut (*handle).m2m_ctx }.cast()
    }

    /// # Safety
    ///
    /// `handle` must be that of a file of this framework, whose closing does not end during `'a`.
    pub(crate) unsafe fn of_handle<'a>(handle: *mut bindings::v4l2_fh) -> &'a Self {
        // SAFETY: The handle has its node until the file is closed, and each kind has a client.
        unsafe {
            if (*(*handle).vdev).vfl_type == bindings::VFL_TYPE_SUBDEV {
                &**Self::place_in(handle)
            } else {
                &*handle.cast::<super::File>()
            }
        }
    }

    #[inline]
    pub(crate) fn handle(&self) -> *mut bindings::v4l2_fh {
        self.handle
    }

    /// Returns the file's controls: its own, or those that all files of the node share.
    #[inline]
    pub(crate) fn handler(&self) -> &AnyHandler {
        &self.handler
    }

    #[inline]
    pub(crate) fn id(&self) -> FileId {
        FileId(self.handle.addr())
    }

    #[inline]
    fn is_of_subdevice(&self) -> bool {
        self.priorities.is_null()
    }

    pub(crate) fn is_registered(&self) -> bool {
        // SAFETY: The node is valid, and the flag is read atomically.
        unsafe { bindings::video_is_registered(self.node) }
    }

    /// Fails with `EBUSY` if another file has a higher priority.
    #[inline]
    pub(crate) fn check_priority(&self) -> Result {
        if self.is_of_subdevice() {
            return Ok(());
        }
        // SAFETY: The file keeps the record of a video node. Its own priority may be changing, and
        // either value will do.
        let refused = unsafe {
            let own = (&raw const (*self.handle).prio).read_volatile();
            bindings::v4l2_prio_check(self.priorities, own)
        } != 0;
        if refused {
            return Err(EBUSY);
        }
        Ok(())
    }

    /// Returns the node's `dev_debug` attribute.
    #[inline]
    pub(crate) fn dev_debug(&self) -> u32 {
        // SAFETY: The node is valid. sysfs may be writing the field, and either value will do.
        unsafe { (&raw const (*self.node).dev_debug).read_volatile() as u32 }
    }

    /// Returns the node's name, such as `video0`.
    pub(crate) fn node_name(&self) -> &CStr {
        // SAFETY: The core keeps the `struct device` while the file is open.
        let device: &kernel::device::Device =
            unsafe { kernel::device::Device::from_raw(&raw mut (*self.node).dev) };
        device.name()
    }

    /// Returns the file in which to look the request `fd` up.
    ///
    /// A sub-device takes no requests, and fails as a C one does whose bridge has none.
    pub(crate) fn file_for_request(&self, fd: i32) -> Result<&super::File> {
        if !self.is_of_subdevice() {
            // SAFETY: By the invariants this is the start of a `File`, which holds `self`.
            return Ok(unsafe { &*self.handle.cast() });
        }
        Err(if self.has_media && fd >= 0 {
            EBADR
        } else {
            EINVAL
        })
    }
}

/// # Safety
///
/// `raw` must be open.
pub(crate) unsafe fn is_blocking(raw: *mut bindings::file) -> bool {
    // SAFETY: Guaranteed by the caller. `fcntl` may be writing the field, and either value will do.
    let flags = unsafe { (&raw const (*raw).f_flags).read_volatile() };
    flags & O_NONBLOCK == 0
}

/// Returns what an ioctl returns.
#[inline]
pub(crate) fn to_status(outcome: Result) -> c_long {
    // CAST: A `long` is no narrower than an `int`.
    outcome.map_or_else(|error| error.to_errno() as c_long, |()| 0)
}
