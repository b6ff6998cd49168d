// SPDX-License-Identifier: GPL-2.0

//! A buffer that a driver owns.

use super::{
    run::{
        Active,
        Run, //
    },
    Planes,
};
use crate::sys::{
    bindings,
    bug::OrWarn, //
};
use core::ptr::NonNull;
use kernel::{
    dma::DmaAddress,
    prelude::*,
    sync::Arc,
    time::{
        Instant,
        Monotonic, //
    },
};

/// An empty buffer that an application has queued.
///
/// The driver owns it until it calls [`complete`](Self::complete) or [`fail`](Self::fail). A buffer
/// that is dropped goes back as an error. When the stream stops, the queue takes back the buffers
/// that the driver still has: their methods then fail with `ENODEV`, or do nothing.
///
/// Everything but [`apply_controls`](Self::apply_controls) may be done in any context, a hard
/// interrupt included, and under a spinlock. Methods that take a plane's number fail with `EINVAL`
/// if the format has no such plane.
//
// # Invariants
//
// `active`, until it is taken, belongs to `run`. It is held for as long as the run's gate is open,
// and is in no other place.
pub struct Buffer {
    active: Option<Active>,
    run: Arc<Run>,
}

impl Buffer {
    /// # Safety
    ///
    /// `active` must be the argument of the current `buf_queue` call, and stay held until it is
    /// given back or the gate of `run` is closed.
    pub(super) unsafe fn new(active: Active, run: Arc<Run>) -> Self {
        // INVARIANT: Guaranteed by the caller.
        Self {
            active: Some(active),
            run,
        }
    }

    pub(super) fn is_held(&self) -> bool {
        self.run.gate.enter().is_ok()
    }

    /// Runs `work` while the buffer is held.
    pub(super) fn with<R>(&self, work: impl FnOnce(Active) -> Result<R>) -> Result<R> {
        let _pass = self.run.gate.enter()?;
        work(self.active.or_warn()?)
    }

    /// Runs `work` while the buffer is held, and forgets the buffer.
    pub(super) fn give_up(&mut self, work: impl FnOnce(Active)) {
        if let (Some(active), Ok(_pass)) = (self.active.take(), self.run.gate.enter()) {
            work(active);
        }
    }

    pub(super) fn is_for_dma(&self) -> bool {
        self.run.is_for_dma
    }

    pub(super) fn planes(&self) -> Result<Planes<'_>> {
        let raw = self.active.or_warn()?.raw;
        // SAFETY: By the invariants the buffer is held while the gate is open and `self` is
        // borrowed.
        Ok(unsafe { Planes::new(raw, &self.run.gate, self.run.is_for_dma) })
    }

    /// Runs `work` with the address and the size of a plane, which stays mapped meanwhile. The
    /// application may read and write it at any time.
    pub(crate) fn with_memory<R>(
        &self,
        plane: usize,
        work: impl FnOnce(NonNull<u8>, usize) -> Result<R>,
    ) -> Result<R> {
        self.planes()?.with_memory(plane, work)
    }

    /// Returns the size of a plane in bytes, which is at least what the format asks for.
    pub fn size(&self, plane: usize) -> Result<usize> {
        self.planes()?.size(plane)
    }

    /// Returns the address at which the device reaches a plane. The device may write there until
    /// the buffer is given back or the driver's `stop` returns.
    ///
    /// Fails with `EINVAL` unless the memory is for DMA.
    pub fn dma_address(&self, plane: usize) -> Result<DmaAddress> {
        self.planes()?.dma_address(plane)
    }

    /// Copies `bytes` into a plane. The application may have it mapped, so it is never lent as a
    /// slice.
    ///
    /// Fails with `ENOSPC` if they do not fit, and with `EINVAL` unless the memory is
    /// [`Memory::vmalloc`](super::Memory::vmalloc).
    pub fn write(&mut self, plane: usize, offset: usize, bytes: &[u8]) -> Result {
        self.planes()?.write(plane, offset, bytes)
    }

    /// Copies from a plane into `bytes`. It fails as [`write`](Self::write) does.
    pub fn read(&self, plane: usize, offset: usize, bytes: &mut [u8]) -> Result {
        self.planes()?.read(plane, offset, bytes)
    }

    /// Says how much of a plane holds the frame. Without this it is the size that the format gives.
    ///
    /// Fails with `ENOSPC` if the plane is smaller.
    pub fn set_bytes_used(&mut self, plane: usize, count: usize) -> Result {
        // SAFETY: A held buffer is active, and `self` is borrowed exclusively.
        unsafe { self.planes()?.set_bytes_used(plane, count) }
    }

    /// Sets the controls of the request that the buffer came with, if there is one. The values then
    /// in force are the request's result; volatile ones are read again when the buffer is completed.
    ///
    /// It sleeps, and locks the handler. Call it just before the hardware begins this buffer's
    /// frame; otherwise the controls are set when the buffer is completed. After an error the
    /// application gets the buffer with `V4L2_BUF_FLAG_ERROR`, even from `complete`.
    pub fn apply_controls(&mut self) -> Result {
        kernel::task::might_sleep();
        self.with(|active| {
            // SAFETY: The buffer is held.
            let request = unsafe { active.request() };
            request.map_or(Ok(()), |request| request.apply_ahead(active.values))
        })
    }

    /// Sets the controls of the request, for a buffer that is delivered before the next is begun.
    pub(crate) fn begin(&mut self) -> Result {
        // SAFETY: The buffer is held.
        self.with(|active| unsafe { active.apply_controls() })
    }

    /// Gives the application a frame.
    ///
    /// `sequence` counts the frames since the start of the stream, lost ones included.
    pub fn complete(mut self, sequence: u32, timestamp: Instant<Monotonic>) {
        self.give_back(Some(sequence), timestamp, true);
    }

    /// As [`complete`](Self::complete), for a damaged frame: it gets `V4L2_BUF_FLAG_ERROR`.
    pub fn fail(mut self, sequence: u32, timestamp: Instant<Monotonic>) {
        self.give_back(Some(sequence), timestamp, false);
    }

    fn give_back(&mut self, sequence: Option<u32>, timestamp: Instant<Monotonic>, is_good: bool) {
        if let (Some(active), Ok(_pass)) = (self.active.take(), self.run.gate.enter()) {
            // SAFETY: By the invariants the buffer is held, and it has been taken from `self`.
            unsafe {
                stamp(active, sequence, timestamp);
                Run::finish(&self.run, active, is_good);
            }
        }
    }

    /// Completes or fails the buffer, and its request, before it returns. It may sleep.
    pub(crate) fn deliver(mut self, sequence: u32, is_good: bool) {
        // SAFETY: The buffer is held, and has been taken from `self`.
        self.give_up(|active| unsafe {
            stamp(active, Some(sequence), Instant::now());
            active.finish(is_good);
        });
    }

    /// Leaves the buffer and its request queued, because the stream did not start.
    pub(super) fn requeue(mut self) {
        // SAFETY: The buffer is held, and has been taken from `self`.
        self.give_up(|active| unsafe {
            bindings::vb2_buffer_done(active.raw, bindings::VB2_BUF_STATE_QUEUED);
        });
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.active.is_some() {
            self.give_back(None, Instant::now(), false);
        }
    }
}

/// # Safety
///
/// The caller must hold the buffer.
unsafe fn stamp(buffer: Active, sequence: Option<u32>, timestamp: Instant<Monotonic>) {
    // SAFETY: An `Instant` is a transparent `ktime_t`, and has no other way to give it out.
    let nanoseconds = unsafe { core::mem::transmute::<Instant<Monotonic>, i64>(timestamp) };
    // SAFETY: These fields are the holder's to write. A `vb2_v4l2_buffer` begins with its
    // `vb2_buffer`.
    unsafe {
        (*buffer.raw).timestamp = nanoseconds.unsigned_abs();
        if let Some(sequence) = sequence {
            (*buffer.raw.cast::<bindings::vb2_v4l2_buffer>()).sequence = sequence;
        }
    }
}
