// SPDX-License-Identifier: GPL-2.0

//! The buffer ioctls that need more care than videobuf2's helpers take.
//!
//! The core calls each callback here with an open [`File`] and a valid argument, and with the lock of
//! the file's queue held. It relies on nothing under that lock afterwards, so a callback may drop it
//! and take it again. That is their safety requirement.

use super::file::File;
use crate::sys::bindings;
use kernel::{error::from_result, prelude::*};

/// # Safety
///
/// See the module's documentation.
pub(super) unsafe extern "C" fn prepare(
    raw: *mut bindings::file,
    private: *mut c_void,
    buffer: *mut bindings::v4l2_buffer,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    from_result(|| unsafe {
        File::from_raw(raw).device.queue.check_length(&*buffer)?;
        Ok(bindings::vb2_ioctl_prepare_buf(raw, private, buffer))
    })
}

/// # Safety
///
/// See the module's documentation.
pub(super) unsafe extern "C" fn queue(
    raw: *mut bindings::file,
    private: *mut c_void,
    buffer: *mut bindings::v4l2_buffer,
) -> c_int {
    // SAFETY: Guaranteed by the caller, and the closure runs with the queue locked.
    unsafe {
        let file = File::from_raw(raw);
        apart_from_requests(file, || {
            file.device.queue.check_length(&*buffer)?;
            Ok(bindings::vb2_ioctl_qbuf(raw, private, buffer))
        })
    }
}

/// # Safety
///
/// See the module's documentation.
pub(super) unsafe extern "C" fn remove(
    raw: *mut bindings::file,
    private: *mut c_void,
    buffers: *mut bindings::v4l2_remove_buffers,
) -> c_int {
    // SAFETY: Guaranteed by the caller, and the closure runs with the queue locked.
    unsafe {
        apart_from_requests(File::from_raw(raw), || {
            Ok(bindings::vb2_ioctl_remove_bufs(raw, private, buffers))
        })
    }
}

/// Runs `serve` with the queue locked and while no request is being queued or reinitialised, which
/// the core does not see to.
///
/// Locking around `video_ioctl2` instead would let any caller stall the device with a page fault.
///
/// # Safety
///
/// The caller must hold the lock of the file's queue, and must allow it to be dropped meanwhile.
unsafe fn apart_from_requests(file: &File, serve: impl FnOnce() -> Result<c_int>) -> c_int {
    let device = &file.device;
    // The requests' lock comes first in the order.
    let _no_queueing = device.media.as_deref().map(|media| {
        // SAFETY: Guaranteed by the caller.
        unsafe { device.queue.unlocked(|| media.lock_queueing()) }
    });
    if !device.is_registered() {
        return ENODEV.to_errno();
    }
    from_result(serve)
}
