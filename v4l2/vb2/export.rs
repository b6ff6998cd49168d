// SPDX-License-Identifier: GPL-2.0

//! [`Pages`] as a DMA buffer, for `VIDIOC_EXPBUF`.
//!
//! C header: [`include/linux/dma-buf.h`](srctree/include/linux/dma-buf.h)

use super::pages::{
    self,
    Pages, //
};
use crate::sys::{
    bindings,
    module::FRAMEWORK, //
};
use kernel::{
    error::{
        from_err_ptr,
        from_result,
        to_result, //
    },
    page::PAGE_SIZE,
    prelude::*,
    sync::aref::AlwaysRefCounted,
};

/// The core calls these with a live buffer that `get_dmabuf` made, or with one of its attachments,
/// and with other arguments that are valid. That is their safety requirement.
const OPERATIONS: &bindings::dma_buf_ops = &bindings::dma_buf_ops {
    map_dma_buf: Some(map_for_device),
    unmap_dma_buf: Some(unmap_for_device),
    vmap: Some(map_for_kernel),
    mmap: Some(map_for_user),
    release: Some(release),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// # Safety
///
/// `raw` must be a `Pages` that lasts during the call.
pub(super) unsafe extern "C" fn get_dmabuf(
    _buffer: *mut bindings::vb2_buffer,
    raw: *mut c_void,
    flags: c_ulong,
) -> *mut bindings::dma_buf {
    // SAFETY: Guaranteed by the caller.
    let pages = unsafe { Pages::from_raw(raw) };
    let description = bindings::dma_buf_export_info {
        exp_name: c"rust_v4l2_ctrls".as_char_ptr(),
        owner: FRAMEWORK.as_ptr(),
        ops: OPERATIONS,
        size: pages.size,
        // CAST: These are the `int` flags of `open()`.
        flags: flags as c_int,
        priv_: raw,
        ..Default::default()
    };
    // SAFETY: The description is complete, and the reference below keeps `priv` until `release`.
    let exported = from_err_ptr(unsafe { bindings::dma_buf_export(&description) });
    exported.map_or(core::ptr::null_mut(), |exported| {
        pages.inc_ref();
        exported
    })
}

/// # Safety
///
/// See [`OPERATIONS`].
unsafe extern "C" fn release(buffer: *mut bindings::dma_buf) {
    // SAFETY: This is the reference that `get_dmabuf` took.
    unsafe { pages::release((*buffer).priv_) };
}

/// # Safety
///
/// See [`OPERATIONS`].
unsafe extern "C" fn map_for_user(
    buffer: *mut bindings::dma_buf,
    area: *mut bindings::vm_area_struct,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    from_result(|| unsafe { Pages::from_raw((*buffer).priv_).map(area) }.map(|()| 0))
}

/// # Safety
///
/// See [`OPERATIONS`].
unsafe extern "C" fn map_for_kernel(
    buffer: *mut bindings::dma_buf,
    map: *mut bindings::iosys_map,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    unsafe {
        (*map).__bindgen_anon_1.vaddr = Pages::from_raw((*buffer).priv_).address.as_ptr();
        (*map).is_iomem = false;
    }
    0
}

/// # Safety
///
/// See [`OPERATIONS`].
unsafe extern "C" fn map_for_device(
    attachment: *mut bindings::dma_buf_attachment,
    direction: bindings::dma_data_direction,
) -> *mut bindings::sg_table {
    // SAFETY: Guaranteed by the caller.
    let (pages, device) = unsafe {
        let attachment = &*attachment;
        (Pages::from_raw((*attachment.dmabuf).priv_), attachment.dev)
    };
    let map = || -> Result<_> {
        let mut list = KVVec::with_capacity(pages.size / PAGE_SIZE, GFP_KERNEL)?;
        for page in pages.pages() {
            list.push(page, GFP_KERNEL)?;
        }
        let count = list.len().try_into()?;
        let mut table = KBox::new(bindings::sg_table::default(), GFP_KERNEL)?;
        // SAFETY: The list has `count` pages, which the buffer keeps while it has attachments.
        unsafe {
            to_result(bindings::sg_table_of_pages(
                device,
                &mut *table,
                list.as_mut_ptr(),
                count,
            ))?;
            to_result(bindings::dma_map_sgtable(device, &mut *table, direction, 0))
                .inspect_err(|_| bindings::sg_free_table(&mut *table))?;
        }
        Ok(KBox::into_raw(table))
    };
    map().unwrap_or_else(Error::to_ptr)
}

/// # Safety
///
/// See [`OPERATIONS`]. `table` must come from `map_for_device`, with the same other arguments.
unsafe extern "C" fn unmap_for_device(
    attachment: *mut bindings::dma_buf_attachment,
    table: *mut bindings::sg_table,
    direction: bindings::dma_data_direction,
) {
    // SAFETY: Guaranteed by the caller.
    unsafe {
        bindings::dma_unmap_sgtable((*attachment).dev, table, direction, 0);
        bindings::sg_free_table(table);
        drop(KBox::from_raw(table));
    }
}
