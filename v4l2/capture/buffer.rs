// SPDX-License-Identifier: GPL-2.0

//! A buffer that videobuf2 has handed to the driver.

use crate::sys::bindings;
use crate::v4l2::{
    media::{Queued, Request},
    video::{Format, Frame},
};
use core::ptr::NonNull;
use kernel::prelude::*;

/// An active buffer. One of the methods that consume it must give it back to videobuf2.
///
/// # Invariants
///
/// The pointer is to a buffer of a [`Queue`](super::Queue) in the state `VB2_BUF_STATE_ACTIVE`,
/// which nothing but this value will end. Until then videobuf2 keeps the buffer, its memory and its
/// request, and writes to none of the fields used here.
#[must_use]
pub(super) struct Buffer(*mut bindings::vb2_v4l2_buffer);

// SAFETY: Any thread may fill and return an active buffer.
unsafe impl Send for Buffer {}

impl Buffer {
    /// # Safety
    ///
    /// `raw` must be the argument of the current `buf_queue` call, and the result must be consumed
    /// before the next `stop_streaming`, or failing `start_streaming`, returns.
    pub(super) unsafe fn from_raw(raw: *mut bindings::vb2_buffer) -> Self {
        // INVARIANT: Guaranteed by the caller. A `vb2_v4l2_buffer` begins with its `vb2_buffer`.
        Self(raw.cast())
    }

    fn as_raw(&self) -> *mut bindings::vb2_buffer {
        self.0.cast()
    }

    /// Returns the queued request that the buffer came with.
    pub(super) fn request(&self) -> Option<&Queued> {
        // SAFETY: A buffer is made active only when its request is queued, and stays in it.
        unsafe { Request::of_buffer(self.as_raw()) }
    }

    /// Lends the memory as a picture, if it is mapped and large enough.
    pub(super) fn frame(&mut self, format: Format, sequence: u32) -> Result<Frame<'_>> {
        let raw = self.as_raw();
        // SAFETY: The buffer is valid and has one plane.
        let (memory, length) =
            unsafe { (bindings::vb2_plane_vaddr(raw, 0), (*raw).planes[0].length) };
        let memory = NonNull::new(memory.cast()).ok_or(EFAULT)?;
        if u64::from(length) < u64::from(format.stride()) * u64::from(format.height) {
            return Err(ENOSPC);
        }
        // SAFETY: The plane holds all lines, stays mapped while `self` is borrowed, and is reached
        // from Rust only through a `Frame`.
        Ok(unsafe { Frame::new(memory, format, sequence) })
    }

    /// Gives the application a frame that has just been drawn, well or not.
    pub(super) fn deliver(self, sequence: u32, drawn: Result) {
        // SAFETY: By the invariants these fields are the driver's to write.
        unsafe {
            (*self.0).sequence = sequence;
            (*self.0).vb2_buf.timestamp = bindings::ktime_get() as u64;
        }
        self.finish(match drawn {
            Ok(()) => bindings::VB2_BUF_STATE_DONE,
            Err(_) => bindings::VB2_BUF_STATE_ERROR,
        });
    }

    /// Gives the buffer up unfilled because the stream stops.
    pub(super) fn cancel(self) {
        self.finish(bindings::VB2_BUF_STATE_ERROR);
    }

    /// Leaves the buffer and its request queued because the stream did not start.
    pub(super) fn requeue(self) {
        let state = bindings::VB2_BUF_STATE_QUEUED;
        // SAFETY: The buffer is active, and `self` ends here.
        unsafe { bindings::vb2_buffer_done(self.as_raw(), state) };
    }

    fn finish(self, state: bindings::vb2_buffer_state) {
        // Whoever dequeues the buffer may read the request's values at once.
        if let Some(request) = self.request() {
            request.complete();
        }
        // SAFETY: The buffer is active, and `self` ends here.
        unsafe { bindings::vb2_buffer_done(self.as_raw(), state) };
    }
}
