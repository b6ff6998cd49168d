// SPDX-License-Identifier: GPL-2.0

//! The allocator of the buffers that applications map.
//!
//! videobuf2's own allocators charge no cgroup, although a process can hoard any number of buffers
//! by keeping them mapped. Its contiguous one also keeps such a buffer mapped for DMA after the
//! driver is unbound. Here the pages are charged to the caller, and their DMA mapping ends when
//! the queue lets go of them.

use super::export;
use crate::{
    sys::bindings,
    v4l2::support::raw_device, //
};
use core::ptr::{
    self,
    NonNull, //
};
use kernel::{
    device::Device,
    dma::DmaAddress,
    error::{
        from_result,
        to_result, //
    },
    page::PAGE_SIZE,
    prelude::*,
    sync::{
        aref::{
            ARef,
            AlwaysRefCounted, //
        },
        Refcount, //
    },
    types::Opaque,
};

/// The most that the page allocator gives in one piece.
// CAST: The order is a small number.
pub(super) const LARGEST_CONTIGUOUS: usize = PAGE_SIZE << bindings::LARGEST_PAGE_ORDER as usize;

/// The memory of one plane.
///
/// # Invariants
///
/// A `Pages` is a `KBox` that `users` keeps alive: the queue, each mapping and each exported buffer.
/// It owns `size` bytes at `address`, a whole number of pages, to which no Rust reference points.
/// They come from `alloc_pages_exact` if there is a `device`, and are then mapped for it at
/// `dma_address` until the queue lets go; otherwise they come from `vmalloc`.
pub(super) struct Pages {
    users: Refcount,
    /// Lets videobuf2 count the mappings in `users`.
    handler: Opaque<bindings::vb2_vmarea_handler>,
    pub(super) address: NonNull<c_void>,
    pub(super) size: usize,
    device: Option<ARef<Device>>,
    dma_address: DmaAddress,
}

impl Pages {
    fn new(device: Option<&Device>, size: usize) -> Result<KBox<Self>> {
        // SAFETY: The device is alive, and each function takes any size.
        let address = unsafe {
            match device {
                Some(device) => bindings::alloc_charged_dma_pages(raw_device(device), size),
                None => bindings::vzalloc_charged(size),
            }
        };
        let pages = Self {
            users: Refcount::new(1),
            handler: Opaque::zeroed(),
            address: NonNull::new(address).ok_or(ENOMEM)?,
            size,
            device: device.map(ARef::from),
            dma_address: 0,
        };
        let mut pages = KBox::new(pages, GFP_KERNEL_ACCOUNT)?;
        if let Some(device) = device.map(raw_device) {
            // SAFETY: The memory is contiguous, and the device is bound while it has a queue.
            to_result(unsafe {
                bindings::dma_map_capture(device, address, size, &mut pages.dma_address)
            })?;
        }
        Ok(pages)
    }

    /// # Safety
    ///
    /// `raw` must come from `allocate`, and one of its users must last during `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut c_void) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &*raw.cast() }
    }

    pub(super) fn pages(&self) -> impl Iterator<Item = *mut bindings::page> + '_ {
        (0..self.size).step_by(PAGE_SIZE).map(|offset| {
            // SAFETY: The address lies within the allocation.
            unsafe { bindings::page_at(self.address.as_ptr().byte_add(offset)) }
        })
    }

    /// # Safety
    ///
    /// `area` must be the argument of a running `mmap` callback.
    pub(super) unsafe fn map(&self, area: *mut bindings::vm_area_struct) -> Result {
        // SAFETY: The caller may set the area up.
        let area = unsafe { kernel::mm::virt::VmaNew::from_raw(area) };
        // SAFETY: The area is valid.
        let skipped = unsafe { (*area.as_ptr()).vm_pgoff };
        let (start, end) = (area.start(), area.end());
        let last = ((end - start) / PAGE_SIZE).checked_add(skipped);
        if last.is_none_or(|last| last > self.size / PAGE_SIZE) {
            return Err(EINVAL);
        }
        area.set_dontexpand();
        area.set_dontdump();
        for (address, page) in (start..end)
            .step_by(PAGE_SIZE)
            .zip(self.pages().skip(skipped))
        {
            // SAFETY: The address lies in the area, which takes a reference to the page.
            to_result(unsafe { bindings::vm_insert_page(area.as_ptr(), address, page) })?;
        }
        // INVARIANT: videobuf2's operations count copies of the area, and release each.
        self.inc_ref();
        // SAFETY: The area is being set up. Its file keeps this module, and so `release`, loaded.
        unsafe {
            (*area.as_ptr()).vm_private_data = self.handler.get().cast();
            (*area.as_ptr()).vm_ops = &raw const bindings::vb2_common_vm_ops;
        }
        Ok(())
    }
}

// SAFETY: By the invariants the allocation lives until `users` reaches zero.
unsafe impl AlwaysRefCounted for Pages {
    fn inc_ref(&self) {
        self.users.inc();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller's reference has not been given up yet.
        if unsafe { this.as_ref() }.users.dec_and_test() {
            // SAFETY: That was the last reference to the box that `allocate` leaked.
            drop(unsafe { KBox::from_raw(this.as_ptr()) });
        }
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: By the invariants each function matches the allocation.
        unsafe {
            match self.device {
                Some(_) => bindings::free_pages_exact(self.address.as_ptr(), self.size),
                None => bindings::kvfree(self.address.as_ptr()),
            }
        }
    }
}

/// Returns `importer` with its operations on mapped buffers replaced.
///
/// videobuf2 calls those with a result of `allocate` that it has not yet given to `put`, and with
/// other arguments that are valid. That is their safety requirement.
pub(super) fn operations(importer: &bindings::vb2_mem_ops) -> bindings::vb2_mem_ops {
    bindings::vb2_mem_ops {
        alloc: Some(allocate),
        put: Some(put),
        get_dmabuf: Some(export::get_dmabuf),
        prepare: Some(give_to_device),
        finish: Some(take_from_device),
        vaddr: Some(address),
        cookie: Some(cookie),
        num_users: Some(count_users),
        mmap: Some(map),
        ..*importer
    }
}

/// # Safety
///
/// `device` must be null or bound, and `size` a whole number of pages.
unsafe extern "C" fn allocate(
    _buffer: *mut bindings::vb2_buffer,
    device: *mut bindings::device,
    size: c_ulong,
) -> *mut c_void {
    // SAFETY: Guaranteed by the caller.
    let device = (!device.is_null()).then(|| unsafe { Device::from_raw(device) });
    let raw = match Pages::new(device, size) {
        Ok(pages) => KBox::into_raw(pages),
        Err(error) => return error.to_ptr(),
    };
    // SAFETY: Nobody else has the box yet. A `Refcount` is a `refcount_t`.
    unsafe {
        (*raw).handler.get().write(bindings::vb2_vmarea_handler {
            refcount: (&raw mut (*raw).users).cast(),
            put: Some(release),
            arg: raw.cast(),
        });
    }
    raw.cast()
}

/// # Safety
///
/// `raw` must come from `allocate`, and the caller must be one of its users, and give that up.
pub(super) unsafe extern "C" fn release(raw: *mut c_void) {
    // SAFETY: Guaranteed by the caller.
    unsafe { Pages::dec_ref(NonNull::new_unchecked(raw.cast())) };
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn put(raw: *mut c_void) {
    // SAFETY: Guaranteed by the caller, whose use of the pages and of their mapping ends here.
    unsafe {
        let pages = Pages::from_raw(raw);
        if let Some(device) = &pages.device {
            bindings::dma_unmap_capture(raw_device(device), pages.dma_address, pages.size);
        }
        release(raw);
    }
}

/// # Safety
///
/// See [`operations`].
unsafe fn hand_over(raw: *mut c_void, to_device: bool) {
    // SAFETY: Guaranteed by the caller, so the pages are still mapped for their device.
    unsafe {
        let pages = Pages::from_raw(raw);
        if let Some(device) = &pages.device {
            bindings::dma_sync_capture(
                raw_device(device),
                pages.dma_address,
                pages.size,
                to_device,
            );
        }
    }
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn give_to_device(raw: *mut c_void) {
    // SAFETY: Guaranteed by the caller.
    unsafe { hand_over(raw, true) }
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn take_from_device(raw: *mut c_void) {
    // SAFETY: Guaranteed by the caller.
    unsafe { hand_over(raw, false) }
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn address(_buffer: *mut bindings::vb2_buffer, raw: *mut c_void) -> *mut c_void {
    // SAFETY: Guaranteed by the caller.
    unsafe { Pages::from_raw(raw) }.address.as_ptr()
}

/// Points to the DMA address, as the cookie of videobuf2's contiguous allocator does.
///
/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn cookie(_buffer: *mut bindings::vb2_buffer, raw: *mut c_void) -> *mut c_void {
    // SAFETY: Guaranteed by the caller.
    let pages = unsafe { Pages::from_raw(raw) };
    ptr::from_ref(&pages.dma_address).cast_mut().cast()
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn count_users(raw: *mut c_void) -> c_uint {
    // SAFETY: Guaranteed by the caller.
    let users = unsafe { Pages::from_raw(raw) }.users.as_atomic();
    users.load(kernel::sync::atomic::Relaxed).unsigned_abs()
}

/// # Safety
///
/// See [`operations`].
unsafe extern "C" fn map(raw: *mut c_void, area: *mut bindings::vm_area_struct) -> c_int {
    // SAFETY: Guaranteed by the caller.
    from_result(|| unsafe { Pages::from_raw(raw).map(area) }.map(|()| 0))
}
