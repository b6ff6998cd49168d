// SPDX-License-Identifier: GPL-2.0

//! The system calls of a memory-to-memory node.
//!
//! The core calls each function here with a file that stays open during the call, of a node whose
//! role is an [`Engine`](super::engine::Engine). That is their safety requirement.

use super::{
    engine::Seat,
    instance::Instance, //
};
use crate::{
    sys::{
        bindings,
        bug::OrWarn, //
    },
    v4l2::{
        ctrl_ioctl,
        node::{
            to_status,
            File, //
        },
        vb2::Caller,
        video::file_ops::{
            hand_to_core,
            or_hung_up,
            FENCED_FILE_OPS, //
        },
    },
};
use kernel::{
    error::from_result,
    page::PAGE_SHIFT,
    prelude::*, //
};

/// Added to the offsets at which capture buffers are mapped, to tell them from output buffers.
pub(super) const CAPTURE_OFFSET: u32 = 1 << 30;

pub(super) const FILE_OPS: &bindings::v4l2_file_operations = &bindings::v4l2_file_operations {
    open: FENCED_FILE_OPS.open,
    release: FENCED_FILE_OPS.release,
    unlocked_ioctl: Some(ioctl),
    poll: Some(poll),
    mmap: Some(map),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// An open file of a memory-to-memory node.
#[derive(Clone, Copy)]
pub(super) struct Open<'a> {
    pub(super) instance: &'a Instance,
    pub(super) caller: Caller<'a>,
}

/// # Safety
///
/// See the module's documentation. The file must stay open during `'a`.
pub(super) unsafe fn opened<'a>(raw: *mut bindings::file) -> Result<Open<'a>> {
    // SAFETY: Guaranteed by the caller.
    let file = unsafe { File::from_raw(raw) };
    Ok(Open {
        // SAFETY: Guaranteed by the caller.
        instance: unsafe { Seat::of(file) }.or_warn()?,
        caller: Caller {
            id: file.as_raw().addr(),
            handler: file.handler(),
            media: &file.device.member.media,
        },
    })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // SAFETY: `raw` is open.
    let file = unsafe { File::from_raw(raw) };
    let Ok(_pass) = file.device.fence.enter() else {
        return to_status(Err(ENODEV));
    };
    match ctrl_ioctl::serve(file, command, argument) {
        Some(outcome) => to_status(outcome),
        // SAFETY: Guaranteed by the caller.
        None => unsafe { core_ioctl(raw, command, argument) },
    }
}

/// Out of line, so that the control ioctls do not pay for its frame.
///
/// # Safety
///
/// See the module's documentation.
#[inline(never)]
unsafe fn core_ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // Inside the core, the wait for the job would hold up the requests of all other files.
    let prepare = |command| match command {
        // SAFETY: Guaranteed by the caller.
        bindings::VIDIOC_STREAMOFF => unsafe { opened(raw) }?.instance.lane.pause().map(Some),
        _ => Ok(None),
    };
    // SAFETY: `raw` is open.
    unsafe { hand_to_core(raw, command, argument, prepare) }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn poll(
    raw: *mut bindings::file,
    table: *mut bindings::poll_table_struct,
) -> bindings::__poll_t {
    // SAFETY: `raw` is open, and `table` is passed on as it came.
    unsafe {
        let ready = opened(raw).and_then(|open| open.instance.poll(raw, table));
        or_hung_up(File::from_raw(raw), ready)
    }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn map(raw: *mut bindings::file, area: *mut bindings::vm_area_struct) -> c_int {
    // CAST: A `long` is no narrower than an `int`.
    const CAPTURE_PAGE: c_ulong = (CAPTURE_OFFSET >> PAGE_SHIFT) as c_ulong;
    // SAFETY: `raw` is open, and the area is the callback's to set up.
    from_result(|| unsafe {
        let queues = &opened(raw)?.instance.queues;
        let queue = match (*area).vm_pgoff.checked_sub(CAPTURE_PAGE) {
            Some(page) => {
                (*area).vm_pgoff = page;
                &queues.capture
            }
            None => &queues.output,
        };
        queue.map(area).map(|()| 0)
    })
}
