// SPDX-License-Identifier: GPL-2.0

//! What a memory-to-memory node does with its buffers, beyond what a capture node does.

use super::{
    Buffer,
    Locked,
    Planes, //
};
use crate::{
    sys::bindings,
    v4l2::support::Gate, //
};
use core::ops::Range;
use kernel::prelude::*;

/// Names a buffer, without keeping it.
#[derive(Clone, Copy)]
pub(crate) struct BufferId {
    raw: *mut bindings::vb2_buffer,
    index: u32,
    is_for_dma: bool,
}

// SAFETY: Every use of the pointer is unsafe, and states its own reason.
unsafe impl Send for BufferId {}
// SAFETY: As above.
unsafe impl Sync for BufferId {}

impl BufferId {
    /// Returns the buffer's number in its queue.
    pub(crate) fn index(self) -> usize {
        // CAST: Linux has no `usize` of less than 32 bits.
        self.index as usize
    }

    /// # Safety
    ///
    /// The buffer must keep its memory for as long as `gate` is open.
    pub(crate) unsafe fn planes(self, gate: &Gate) -> Planes<'_> {
        // SAFETY: Guaranteed by the caller.
        unsafe { Planes::new(self.raw, gate, self.is_for_dma) }
    }
}

impl Buffer {
    /// Runs `work` while the buffer is held.
    fn with_v4l2<R>(&self, work: impl FnOnce(*mut bindings::vb2_v4l2_buffer) -> R) -> Result<R> {
        // CAST: On our queues, a `vb2_buffer` is the start of a `vb2_v4l2_buffer`.
        self.with(|active| Ok(work(active.raw.cast())))
    }

    pub(crate) fn id(&self) -> Result<BufferId> {
        self.with(|active| {
            Ok(BufferId {
                raw: active.raw,
                // SAFETY: The buffer is held.
                index: unsafe { (*active.raw).index },
                is_for_dma: self.is_for_dma(),
            })
        })
    }

    pub(crate) fn timestamp(&self) -> Result<u64> {
        // SAFETY: The buffer is held.
        self.with_v4l2(|raw| unsafe { (*raw).vb2_buf.timestamp })
    }

    /// Returns the bytes of a plane that the application has filled.
    pub(crate) fn payload(&self, plane: usize) -> Result<Range<usize>> {
        self.planes()?.with_plane(plane, |entry| {
            // SAFETY: The buffer is held.
            let (start, end) = unsafe {
                let end = (*entry).bytesused.min((*entry).length);
                ((*entry).data_offset.min(end), end)
            };
            Ok(start.try_into()?..end.try_into()?)
        })
    }

    /// Returns whether this output buffer asks for its capture buffer to be kept for the next one.
    /// With `refuse` the answer is no, and the application sees the flag cleared.
    pub(crate) fn holds_capture(&mut self, refuse: bool) -> bool {
        const HOLD: u32 = bindings::V4L2_BUF_FLAG_M2M_HOLD_CAPTURE_BUF;
        // SAFETY: The buffer is held, and its flags are the holder's to write.
        let holds = self.with_v4l2(|raw| unsafe {
            if refuse {
                (*raw).flags &= !HOLD;
            }
            (*raw).flags & HOLD != 0
        });
        holds == Ok(true)
    }

    /// Gives this capture buffer the timestamp and the timecode of an output buffer.
    pub(crate) fn inherit(&mut self, source: &Self) -> Result {
        const INHERITED: u32 =
            bindings::V4L2_BUF_FLAG_TIMECODE | bindings::V4L2_BUF_FLAG_TSTAMP_SRC_MASK;
        source.with_v4l2(|from| {
            // SAFETY: Both buffers are held, and these fields are the holder's to write.
            self.with_v4l2(|to| unsafe {
                (*to).flags = ((*to).flags & !INHERITED) | ((*from).flags & INHERITED);
                if (*from).flags & bindings::V4L2_BUF_FLAG_TIMECODE != 0 {
                    (*to).timecode = (*from).timecode;
                }
                bindings::vb2_set_copied_timestamp(to.cast(), (*from).vb2_buf.timestamp);
            })
        })?
    }

    /// Records the values in force in the buffer's request, if it has one. It may sleep.
    pub(crate) fn complete_request(&mut self) {
        // A buffer that is no longer held has had its request completed by the queue.
        let _ = self.with(|active| {
            // SAFETY: The buffer is held.
            if let Some(request) = unsafe { active.request() } {
                request.complete(active.values);
            }
            Ok(())
        });
    }

    /// Gives the buffer back with the timestamp that it has, in any context. Its request stays
    /// queued for good unless [`complete_request`](Self::complete_request) has been called.
    pub(crate) fn hand_back(mut self, sequence: u32, is_good: bool) {
        // SAFETY: The buffer is held, and has been taken from `self`.
        self.give_up(|active| unsafe {
            (*active.raw.cast::<bindings::vb2_v4l2_buffer>()).sequence = sequence;
            active.done(is_good);
        });
    }
}

impl Locked<'_> {
    /// Returns whether a buffer of this queue still has the memory that it had when it
    /// [inherited](Buffer::inherit) a timestamp. No buffer may be inheriting one meanwhile.
    pub(crate) fn has_kept(&self, id: BufferId) -> bool {
        // SAFETY: The queue is locked, so a buffer that it has is valid.
        unsafe {
            bindings::vb2_get_buffer(self.queue.as_raw(), id.index) == id.raw
                && bindings::vb2_has_copied_timestamp(id.raw)
                // A failed import frees the old memory, and leaves the mark.
                && !(*id.raw).planes[0].mem_priv.is_null()
        }
    }

    /// Returns whether no buffer can come out of the queue without a further call.
    pub(crate) fn is_idle(&self) -> bool {
        // SAFETY: The queue is initialised and locked.
        !self.is_streaming() || unsafe { (*self.queue.as_raw()).queued_count } == 0
    }

    /// Returns the events of this queue and of the file.
    ///
    /// # Safety
    ///
    /// `file` and `table` must be the arguments of a running `poll` callback. `table` may be null.
    pub(crate) unsafe fn poll(
        &self,
        file: *mut bindings::file,
        table: *mut bindings::poll_table_struct,
    ) -> bindings::__poll_t {
        // SAFETY: The queue is initialised and locked, and the caller vouches for the rest.
        unsafe { bindings::vb2_poll(self.queue.as_raw(), file, table) }
    }
}
