// SPDX-License-Identifier: GPL-2.0

//! One output buffer and one capture buffer, on loan to the driver.

use crate::{
    sys::bindings,
    v4l2::{
        support::Gate,
        vb2::{
            Buffer,
            BufferId,
            Planes,
            MAX_PLANES, //
        },
    },
};
use core::ops::Range;
use kernel::{
    dma::DmaAddress,
    prelude::*,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc,
    },
    time::Jiffies,
    types::Opaque,
};

/// A capture buffer that a job has been run for.
#[derive(Clone, Copy)]
pub(super) struct Picture {
    pub(super) buffer: BufferId,
    pub(super) timestamp: u64,
    pub(super) is_damaged: bool,
}

/// What a [`Job`] and the worker share. It may be dropped in any context.
///
/// # Invariants
///
/// While `gate` is open, `source` and `target` are active, and they and the buffers of `pictures`
/// keep their memory. `ended` is initialised.
#[pin_data]
struct Loan {
    #[pin]
    gate: Gate,
    #[pin]
    ended: Opaque<bindings::completion>,
    is_good: Atomic<bool>,
    source: BufferId,
    payloads: [Range<usize>; MAX_PLANES],
    target: BufferId,
    pictures: KVec<Picture>,
    timestamp: u64,
    begins_frame: bool,
}

// SAFETY: A completion belongs to no thread, and locks itself.
unsafe impl Send for Loan {}
// SAFETY: As above.
unsafe impl Sync for Loan {}

/// What is lent for a job.
pub(super) struct Terms<'a> {
    pub(super) source: &'a Buffer,
    pub(super) target: &'a mut Buffer,
    pub(super) pictures: KVec<Picture>,
    pub(super) begins_frame: bool,
    pub(super) timeout: Jiffies,
}

impl Terms<'_> {
    /// Gives `run` a job, and waits for its end, or else calls `abort`. Nothing is on loan
    /// afterwards.
    ///
    /// # Safety
    ///
    /// During the call, neither queue may stop, and the buffers of the pictures must keep their
    /// memory.
    pub(super) unsafe fn lend(self, run: impl FnOnce(Job), abort: impl FnOnce()) -> Result {
        let loan = try_pin_init!(Loan {
            gate <- Gate::new(),
            // SAFETY: The pointer is to the pinned field.
            ended <- Opaque::ffi_init(|raw| unsafe { bindings::init_completion(raw) }),
            is_good: Atomic::new(false),
            source: self.source.id()?,
            payloads: core::array::from_fn(|plane| self.source.payload(plane).unwrap_or(0..0)),
            target: self.target.id()?,
            pictures: self.pictures,
            timestamp: self.source.timestamp()?,
            begins_frame: self.begins_frame,
        });
        // INVARIANT: Both buffers are borrowed, and the caller vouches for the rest, until the gate
        // is closed below.
        let loan = Arc::pin_init(loan, GFP_KERNEL)?;
        run(Job(loan.clone()));
        // SAFETY: The completion is initialised.
        let left = unsafe { bindings::wait_for_completion_timeout(loan.ended.get(), self.timeout) };
        if left == 0 {
            abort();
        }
        loan.gate.close();
        match left != 0 && loan.is_good.load(Relaxed) {
            true => Ok(()),
            false => Err(EIO),
        }
    }
}

/// The work of making one capture buffer, or a part of it, out of one output buffer.
///
/// The driver owns it until it calls [`finish`](Self::finish) or [`fail`](Self::fail); a job that
/// is dropped fails. The hardware must be done with the buffers by then. Once the job has been
/// [aborted](super::Driver::abort), whatever reaches a buffer fails with `ENODEV`.
///
/// Everything here may be done in any context, a hard interrupt included. Methods that take a
/// plane's number fail with `EINVAL` if the format has no such plane, or if the node's
/// [`Memory`](crate::video::Memory) is of the other kind.
pub struct Job(Arc<Loan>);

impl Job {
    /// Returns the part of the output buffer that the application has filled.
    pub fn source(&self) -> Input<'_> {
        Input {
            // SAFETY: By the invariants of `Loan`.
            planes: unsafe { self.0.source.planes(&self.0.gate) },
            payloads: Some(&self.0.payloads),
            is_damaged: false,
        }
    }

    /// Returns the capture buffer.
    pub fn target(&self) -> Target<'_> {
        // SAFETY: By the invariants of `Loan`.
        Target(unsafe { self.0.target.planes(&self.0.gate) })
    }

    /// Finds the capture buffer into which a decoder has put the frame with this timestamp, as a
    /// codec's controls name it. That may be this job's own.
    ///
    /// The application may have dequeued the buffer and may write to it, but it cannot free the
    /// memory before the job ends. A stream that is corrupt names frames that do not exist.
    pub fn reference(&self, timestamp: u64) -> Option<Input<'_>> {
        let mut pictures = self.0.pictures.iter();
        let picture = pictures.find(|picture| picture.timestamp == timestamp)?;
        Some(Input {
            // SAFETY: By the invariants of `Loan`.
            planes: unsafe { picture.buffer.planes(&self.0.gate) },
            payloads: None,
            is_damaged: picture.is_damaged,
        })
    }

    /// Returns the timestamp of both buffers, in nanoseconds.
    pub fn timestamp(&self) -> u64 {
        self.0.timestamp
    }

    /// Returns `false` if the capture buffer has been held since an earlier job, so that this one
    /// adds a slice or a field to its frame.
    pub fn begins_frame(&self) -> bool {
        self.0.begins_frame
    }

    /// Says how much of a plane of the capture buffer holds the result. Without this it is the size
    /// that the format gives.
    ///
    /// Fails with `ENOSPC` if the plane is smaller.
    pub fn set_bytes_used(&mut self, plane: usize, count: usize) -> Result {
        // SAFETY: By the invariants of `Loan` the buffer is active, and there is one `Job` for it.
        unsafe { self.target().0.set_bytes_used(plane, count) }
    }

    /// Ends the job. A worker gives the application its buffers and completes its request.
    pub fn finish(self) {
        self.0.is_good.store(true, Relaxed);
    }

    /// As [`finish`](Self::finish), but both buffers get `V4L2_BUF_FLAG_ERROR`.
    pub fn fail(self) {}
}

impl Drop for Job {
    fn drop(&mut self) {
        // SAFETY: The completion is initialised.
        unsafe { bindings::complete(self.0.ended.get()) };
    }
}

/// What a job reads: its [source](Job::source), or a [reference](Job::reference) frame.
///
/// The application can change the bytes at any time, so they are never lent as a slice.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    planes: Planes<'a>,
    /// Without these, each plane counts as a whole.
    payloads: Option<&'a [Range<usize>; MAX_PLANES]>,
    is_damaged: bool,
}

impl Input<'_> {
    fn extent(&self, plane: usize) -> Result<Range<usize>> {
        let whole = 0..self.planes.size(plane)?;
        match self.payloads {
            Some(payloads) => payloads.get(plane).cloned().ok_or(EINVAL),
            None => Ok(whole),
        }
    }

    /// Returns the number of bytes in a plane. Unless the format is compressed, that is at least
    /// the size that the format gives.
    pub fn size(&self, plane: usize) -> Result<usize> {
        Ok(self.extent(plane)?.len())
    }

    /// Returns the address at which the device reads the first byte of a plane.
    pub fn dma_address(&self, plane: usize) -> Result<DmaAddress> {
        let start = DmaAddress::try_from(self.extent(plane)?.start)?;
        let address = self.planes.dma_address(plane)?;
        address.checked_add(start).ok_or(EOVERFLOW)
    }

    /// Copies from a plane into `bytes`. Fails with `ENOSPC` if it has too few.
    pub fn read(&self, plane: usize, offset: usize, bytes: &mut [u8]) -> Result {
        let extent = self.extent(plane)?;
        let end = offset.checked_add(bytes.len());
        if end.is_none_or(|end| end > extent.len()) {
            return Err(ENOSPC);
        }
        self.planes.read(plane, extent.start + offset, bytes)
    }

    /// Returns whether this is a reference frame for which a job has failed.
    pub fn is_damaged(&self) -> bool {
        self.is_damaged
    }
}

/// The capture buffer of a job.
#[derive(Clone, Copy)]
pub struct Target<'a>(Planes<'a>);

impl Target<'_> {
    /// Returns the size of a plane in bytes, which is at least what the format asks for.
    pub fn size(&self, plane: usize) -> Result<usize> {
        self.0.size(plane)
    }

    /// Returns the address at which the device reaches a plane.
    pub fn dma_address(&self, plane: usize) -> Result<DmaAddress> {
        self.0.dma_address(plane)
    }

    /// Copies `bytes` into a plane. Fails with `ENOSPC` if they do not fit.
    pub fn write(&self, plane: usize, offset: usize, bytes: &[u8]) -> Result {
        self.0.write(plane, offset, bytes)
    }

    /// Copies from a plane into `bytes`. Fails with `ENOSPC` if it has too few.
    pub fn read(&self, plane: usize, offset: usize, bytes: &mut [u8]) -> Result {
        self.0.read(plane, offset, bytes)
    }
}
