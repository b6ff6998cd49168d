// SPDX-License-Identifier: GPL-2.0

//! The memory of a buffer, for as long as a gate is open.

use crate::{
    sys::{
        bindings,
        bug::OrWarn, //
    },
    v4l2::support::Gate,
};
use core::ptr::NonNull;
use kernel::{
    dma::DmaAddress,
    prelude::*, //
};

/// The methods work in any context, and are described at [`Buffer`](super::Buffer).
///
/// # Invariants
///
/// While `gate` is open, `raw` is a buffer whose planes keep their number, length and memory.
/// `is_for_dma` tells the kind of that memory.
#[derive(Clone, Copy)]
pub(crate) struct Planes<'a> {
    raw: *mut bindings::vb2_buffer,
    gate: &'a Gate,
    is_for_dma: bool,
}

impl<'a> Planes<'a> {
    /// # Safety
    ///
    /// The arguments must meet the invariants.
    pub(super) unsafe fn new(
        raw: *mut bindings::vb2_buffer,
        gate: &'a Gate,
        is_for_dma: bool,
    ) -> Self {
        Self {
            raw,
            gate,
            is_for_dma,
        }
    }

    /// Runs `work` on one plane, inside the gate.
    pub(super) fn with_plane<R>(
        self,
        plane: usize,
        work: impl FnOnce(*mut bindings::vb2_plane) -> Result<R>,
    ) -> Result<R> {
        let _pass = self.gate.enter()?;
        // SAFETY: The gate is open.
        if u32::try_from(plane)? >= unsafe { (*self.raw).num_planes } {
            return Err(EINVAL);
        }
        // SAFETY: The array has at least `num_planes` entries.
        work(unsafe {
            (&raw mut (*self.raw).planes)
                .cast::<bindings::vb2_plane>()
                .add(plane)
        })
    }

    /// Runs `work` with the address and the size of a plane, which stays mapped meanwhile. The
    /// application may read and write it at any time.
    pub(super) fn with_memory<R>(
        self,
        plane: usize,
        work: impl FnOnce(NonNull<u8>, usize) -> Result<R>,
    ) -> Result<R> {
        if self.is_for_dma {
            return Err(EINVAL);
        }
        self.with_plane(plane, |entry| {
            // SAFETY: The gate is open. Memory of this kind was mapped when it was prepared.
            let (memory, length) = unsafe {
                (
                    bindings::vb2_plane_vaddr(self.raw, plane.try_into()?),
                    (*entry).length,
                )
            };
            work(NonNull::new(memory.cast()).or_warn()?, length.try_into()?)
        })
    }

    /// Runs `copy` with the address of `count` bytes at `offset`.
    fn with_bytes(
        self,
        plane: usize,
        offset: usize,
        count: usize,
        copy: impl FnOnce(*mut c_void),
    ) -> Result {
        self.with_memory(plane, |memory, length| {
            if offset.checked_add(count).is_none_or(|end| end > length) {
                return Err(ENOSPC);
            }
            // SAFETY: `offset` lies within the plane, or at its end.
            copy(unsafe { memory.add(offset) }.as_ptr().cast());
            Ok(())
        })
    }

    pub(crate) fn size(self, plane: usize) -> Result<usize> {
        // SAFETY: The gate is open.
        self.with_plane(plane, |entry| Ok(unsafe { (*entry).length }.try_into()?))
    }

    pub(crate) fn dma_address(self, plane: usize) -> Result<DmaAddress> {
        if !self.is_for_dma {
            return Err(EINVAL);
        }
        self.with_plane(plane, |_| {
            // SAFETY: The gate is open.
            let cookie = unsafe { bindings::vb2_plane_cookie(self.raw, plane.try_into()?) };
            // SAFETY: With memory of this kind, the cookie points to the plane's DMA address.
            Ok(unsafe { NonNull::new(cookie).or_warn()?.cast().read() })
        })
    }

    /// Only for capture buffers: the pages of an output buffer are pinned for reading.
    pub(crate) fn write(self, plane: usize, offset: usize, bytes: &[u8]) -> Result {
        self.with_bytes(plane, offset, bytes.len(), |to| {
            // The kernel's `memcpy`, unlike Rust's, may race with the application.
            // SAFETY: Both sides hold that many bytes, and no reference points into the plane.
            unsafe { bindings::memcpy(to, bytes.as_ptr().cast(), bytes.len()) };
        })
    }

    pub(crate) fn read(self, plane: usize, offset: usize, bytes: &mut [u8]) -> Result {
        self.with_bytes(plane, offset, bytes.len(), |from| {
            // SAFETY: Both sides hold that many bytes, and no reference points into the plane.
            unsafe { bindings::memcpy(bytes.as_mut_ptr().cast(), from, bytes.len()) };
        })
    }

    /// # Safety
    ///
    /// The buffer must be active while the gate is open, and no other call be setting its length.
    pub(crate) unsafe fn set_bytes_used(self, plane: usize, count: usize) -> Result {
        let count = u32::try_from(count).map_err(|_| ENOSPC)?;
        // SAFETY: The gate is open, and by the requirements `bytesused` is the caller's to write.
        self.with_plane(plane, |entry| unsafe {
            if count > (*entry).length {
                return Err(ENOSPC);
            }
            (*entry).bytesused = count;
            Ok(())
        })
    }
}
