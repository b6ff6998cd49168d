// SPDX-License-Identifier: GPL-2.0

//! The system calls of a video node.
//!
//! The core calls each function here with a file of a [`Device`], and each but `open` with one
//! that `open` has accepted and that stays open during the call. That is their safety requirement.

use super::{ctrl_ioctl, device::Device, event, file::File};
use crate::sys::bindings;
use kernel::{error::from_result, fs::file::flags::O_NONBLOCK, prelude::*};

pub(super) const FILE_OPS: &bindings::v4l2_file_operations = &bindings::v4l2_file_operations {
    open: Some(open),
    release: Some(release),
    unlocked_ioctl: Some(ioctl),
    read: Some(read),
    poll: Some(poll),
    mmap: Some(bindings::vb2_fop_mmap),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn open(raw: *mut bindings::file) -> c_int {
    // SAFETY: The core holds the node that it is opening `raw` on.
    let device = unsafe { Device::from_raw(bindings::video_devdata(raw)) };
    // SAFETY: As above.
    from_result(|| unsafe { File::open(raw, device.into()) }.map(|()| 0))
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn release(raw: *mut bindings::file) -> c_int {
    // SAFETY: This is the last call for `raw`.
    unsafe { File::close(raw) };
    0
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // SAFETY: `raw` is open.
    let file = unsafe { File::from_raw(raw) };
    match ctrl_ioctl::serve(file, command, argument) {
        Some(outcome) => to_status(outcome),
        // SAFETY: `raw` is open.
        None => unsafe { core_ioctl(raw, command, argument) },
    }
}

#[inline(always)]
fn to_status(outcome: Result) -> c_long {
    outcome.map_or_else(|error| error.to_errno() as c_long, |()| 0)
}

/// Hands an ioctl to the core, unless it is a 32-bit control call.
///
/// Out of line, so that the control ioctls do not pay for its frame.
///
/// # Safety
///
/// See the module's documentation.
#[inline(never)]
unsafe fn core_ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // SAFETY: `raw` is open.
    let file = unsafe { File::from_raw(raw) };
    if let Some(outcome) = ctrl_ioctl::serve_compat(file, command, argument) {
        return to_status(outcome);
    }
    // SAFETY: `raw` is an open video node, and the core checks the other arguments.
    let call = || unsafe { bindings::video_ioctl2(raw, command, argument) };

    // SAFETY: Takes any number.
    let status = match unsafe { bindings::v4l2_translate_cmd(command) } {
        bindings::VIDIOC_DQEVENT => {
            // SAFETY: `raw` is open.
            match event::wait(file, unsafe { is_blocking(raw) }) {
                Ok(_event_stays_queued) => call(),
                Err(error) => error.to_errno() as c_long,
            }
        }
        bindings::VIDIOC_S_PRIORITY => {
            // Two changes at once would leave the node's count of priorities wrong for good.
            let _guard = file.lock.lock();
            call()
        }
        _ => call(),
    };
    or_gone(file, status)
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn read(
    raw: *mut bindings::file,
    buffer: *mut c_char,
    length: usize,
    position: *mut bindings::loff_t,
) -> isize {
    // SAFETY: `raw` is open.
    let (file, blocking) = unsafe { (File::from_raw(raw), is_blocking(raw)) };
    let queue = &file.device.queue;
    // SAFETY: The file is open on this queue, and `position` is passed on as it came.
    let status = unsafe { queue.read(file, buffer, length, position, blocking) };
    or_gone(file, status)
}

/// # Safety
///
/// `raw` must be open.
unsafe fn is_blocking(raw: *mut bindings::file) -> bool {
    // SAFETY: Guaranteed by the caller. `fcntl` may be writing the field, and either value will do.
    let flags = unsafe { (&raw const (*raw).f_flags).read_volatile() };
    flags & O_NONBLOCK == 0
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn poll(
    raw: *mut bindings::file,
    table: *mut bindings::poll_table_struct,
) -> bindings::__poll_t {
    // SAFETY: `raw` is open, its node has a queue, and `table` is passed on as it came.
    let ready = unsafe { bindings::vb2_fop_poll(raw, table) };
    // The core looked before the caller was on the wait queues, so it may have missed the wake-up.
    // SAFETY: `raw` is open.
    if unsafe { File::from_raw(raw) }.device.is_registered() {
        ready
    } else {
        bindings::POLLERR | bindings::POLLHUP | bindings::POLLPRI
    }
}

/// Gives a call that was cut short by unregistration the error that later calls get.
fn or_gone(file: &File, status: isize) -> isize {
    if status < 0 && !file.device.is_registered() {
        ENODEV.to_errno() as isize
    } else {
        status
    }
}
