// SPDX-License-Identifier: GPL-2.0

//! The kinds of memory that buffers are made of.

use crate::sys::bindings;

/// The kind of memory that a queue's buffers have.
#[derive(Clone, Copy)]
pub struct Memory {
    /// videobuf2's allocator of this kind, which imports the application's memory.
    pub(super) operations: *const bindings::vb2_mem_ops,
    pub(super) is_for_dma: bool,
}

// SAFETY: The pointer is to a constant.
unsafe impl Send for Memory {}
// SAFETY: As above.
unsafe impl Sync for Memory {}

impl Memory {
    /// Memory that the processor fills, with [`Buffer::write`](super::Buffer::write).
    ///
    /// Applications get it by mmap, user pointer, DMA buffer and `read()`.
    pub fn vmalloc() -> Self {
        Self {
            operations: &raw const bindings::vb2_vmalloc_memops,
            is_for_dma: false,
        }
    }

    /// Memory that the node's parent device fills, at
    /// [`Buffer::dma_address`](super::Buffer::dma_address). Each plane is contiguous for the device.
    ///
    /// Applications get it by mmap, DMA buffer and `read()`.
    // Inline, so that the drivers that call it depend on videobuf2-dma-contig, and we do not.
    #[cfg(CONFIG_VIDEOBUF2_DMA_CONTIG)]
    #[inline]
    pub fn dma_contiguous() -> Self {
        Self {
            operations: &raw const bindings::vb2_dma_contig_memops,
            is_for_dma: true,
        }
    }

    pub(super) fn io_modes(self) -> u32 {
        let common = bindings::VB2_MMAP | bindings::VB2_DMABUF;
        // A process's memory is hardly ever contiguous.
        if self.is_for_dma {
            common
        } else {
            common | bindings::VB2_USERPTR
        }
    }
}
