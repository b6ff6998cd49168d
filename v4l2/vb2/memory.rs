// SPDX-License-Identifier: GPL-2.0

//! The kinds of memory that buffers are made of.

use crate::{
    sys::bindings,
    v4l2::support::raw_device, //
};
use kernel::device::Device;

/// The kind of memory that a queue's buffers have.
///
/// Memory for DMA comes from `hardware::Resources::dma_memory`.
#[derive(Clone, Copy)]
pub struct Memory {
    /// videobuf2's allocator of this kind, which imports the application's memory.
    pub(super) operations: *const bindings::vb2_mem_ops,
    pub(super) is_for_dma: bool,
    /// The address of the device whose resources drive the DMA.
    pub(crate) engine: Option<usize>,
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
            engine: None,
        }
    }

    // Inline, so that the drivers that use it depend on videobuf2-dma-contig, and we do not.
    #[cfg(CONFIG_VIDEOBUF2_DMA_CONTIG)]
    #[inline]
    pub(crate) fn dma_contiguous(engine: &Device) -> Self {
        Self {
            operations: &raw const bindings::vb2_dma_contig_memops,
            is_for_dma: true,
            engine: Some(raw_device(engine).addr()),
        }
    }

    /// Says why a node below `parent` cannot have such memory.
    pub(crate) fn fault(self, parent: &Device) -> Option<&'static str> {
        // SAFETY: The device is alive, and its bus sets the pointer before it adds the device.
        let has_mask = !unsafe { (*raw_device(parent)).dma_mask }.is_null();
        (self.is_for_dma && !has_mask).then_some("the parent device cannot do DMA")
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
