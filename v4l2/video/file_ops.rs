// SPDX-License-Identifier: GPL-2.0

//! The system calls of a capture node.
//!
//! The core calls each function here with a file of a [`Device`] whose role is a
//! [`Camera`](super::camera::Camera), and each but `open` with one that `open` has accepted and
//! that stays open during the call. That is their safety requirement. Those that open and close a
//! file serve any role.

use super::camera::Open;
use crate::{
    sys::{
        bindings,
        lock::lock_interruptible, //
    },
    v4l2::{
        ctrl_ioctl,
        node::{
            event,
            is_blocking,
            to_status,
            Device,
            File, //
        },
        support::Patience,
    },
};
use kernel::{
    error::from_result,
    prelude::*, //
};

pub(super) const FILE_OPS: &bindings::v4l2_file_operations = &bindings::v4l2_file_operations {
    open: Some(open),
    release: Some(release),
    unlocked_ioctl: Some(ioctl),
    read: Some(read),
    poll: Some(poll),
    mmap: Some(map),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// For a node whose removal waits for the control callbacks that are running.
pub(in crate::v4l2) const FENCED_FILE_OPS: &bindings::v4l2_file_operations =
    &bindings::v4l2_file_operations {
        open: Some(fenced_open),
        unlocked_ioctl: Some(fenced_ioctl),
        ..*FILE_OPS
    };

/// For a node with a [`Filter`](super::filter::Filter), so that no other pays for looking.
pub(super) const FILTERED_FILE_OPS: &bindings::v4l2_file_operations =
    &bindings::v4l2_file_operations {
        unlocked_ioctl: Some(filtered_ioctl),
        ..*FENCED_FILE_OPS
    };

/// # Safety
///
/// See the module's documentation. The file must stay open during `'a`.
pub(super) unsafe fn opened<'a>(raw: *mut bindings::file) -> Open<'a> {
    // SAFETY: Guaranteed by the caller.
    unsafe { Open::new(File::from_raw(raw)) }
}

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
unsafe extern "C" fn fenced_open(raw: *mut bindings::file) -> c_int {
    // SAFETY: The core holds the node that it is opening `raw` on.
    let device = unsafe { Device::from_raw(bindings::video_devdata(raw)) };
    from_result(|| {
        // Waiting for the module's `init` inside the fence would keep a failing `init` from ending.
        let _pin = device.pin_driver()?;
        let _opening = lock_interruptible(&device.opening)?;
        let _pass = device.fence.enter()?;
        // SAFETY: Guaranteed by the caller.
        Ok(unsafe { open(raw) })
    })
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

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn fenced_ioctl(
    raw: *mut bindings::file,
    command: c_uint,
    argument: c_ulong,
) -> c_long {
    // SAFETY: `raw` is open.
    match unsafe { File::from_raw(raw) }.device.fence.enter() {
        // SAFETY: Guaranteed by the caller.
        Ok(_pass) => unsafe { ioctl(raw, command, argument) },
        Err(gone) => to_status(Err(gone)),
    }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn filtered_ioctl(
    raw: *mut bindings::file,
    command: c_uint,
    argument: c_ulong,
) -> c_long {
    // SAFETY: `raw` is open.
    let mut filter = unsafe { opened(raw) }.camera.filter.iter();
    match filter.try_for_each(|filter| filter.pass(command, UserPtr::from_addr(argument))) {
        // SAFETY: Guaranteed by the caller.
        Ok(()) => unsafe { fenced_ioctl(raw, command, argument) },
        refusal => to_status(refusal),
    }
}

/// Out of line, so that the control ioctls do not pay for its frame.
///
/// # Safety
///
/// See the module's documentation.
#[inline(never)]
unsafe fn core_ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // SAFETY: `raw` is open.
    let open = unsafe { opened(raw) };
    let pump = open.camera.stream.pump.as_ref();
    let prepare = |command| match command {
        bindings::VIDIOC_STREAMON | bindings::VIDIOC_STREAMOFF => {
            open.wait_for_driver(Patience::Interruptible)
        }
        // Such a buffer is filled at once.
        bindings::VIDIOC_QBUF if pump.is_some_and(|pump| !pump.is_paced()) => open
            .wait_for_controls(Patience::Interruptible)
            .map(|()| None),
        _ => Ok(None),
    };
    // SAFETY: `raw` is open.
    unsafe { hand_to_core(raw, command, argument, prepare) }
}

/// Hands an ioctl to the core, unless it is a 32-bit control call. What `prepare` makes of the
/// command is kept during the call.
///
/// # Safety
///
/// `raw` must be open on a [`Device`].
pub(in crate::v4l2) unsafe fn hand_to_core<Guard>(
    raw: *mut bindings::file,
    command: c_uint,
    argument: c_ulong,
    prepare: impl FnOnce(c_uint) -> Result<Guard>,
) -> c_long {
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
            event::wait(file, unsafe { is_blocking(raw) }).map(|_event_stays_queued| call())
        }
        // Two changes at once would leave the node's count of priorities wrong for good.
        bindings::VIDIOC_S_PRIORITY => lock_interruptible(&file.lock).map(|_guard| call()),
        other => prepare(other).map(|_guard| call()),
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
    // SAFETY: `raw` is open, and `position` is the caller's own copy.
    let (open, blocking, position) = unsafe { (opened(raw), is_blocking(raw), &mut *position) };
    let to = UserPtr::from_ptr(buffer.cast());
    let read = |()| {
        open.camera
            .queue
            .read(open.caller(), to, length, position, blocking)
    };
    or_gone(open.file, wait_before_starting(open).and_then(read))
}

/// `read()` and `poll()` start the stream of a queue that has no buffers.
fn wait_before_starting(open: Open<'_>) -> Result {
    if open.camera.queue.has_owner() {
        return Ok(());
    }
    open.wait_for_controls(Patience::Interruptible)
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn poll(
    raw: *mut bindings::file,
    table: *mut bindings::poll_table_struct,
) -> bindings::__poll_t {
    // SAFETY: `raw` is open, and `table` is passed on as it came.
    let (open, ready) = unsafe {
        let open = opened(raw);
        let waited = if bindings::poll_wants_input(table) {
            wait_before_starting(open)
        } else {
            Ok(())
        };
        (
            open,
            waited.and_then(|()| open.camera.queue.poll(open.caller(), raw, table)),
        )
    };
    or_hung_up(open.file, ready)
}

/// The core looked before the caller was on the wait queues, so it may have missed the wake-up.
pub(in crate::v4l2) fn or_hung_up(
    file: &File,
    ready: Result<bindings::__poll_t>,
) -> bindings::__poll_t {
    if file.device.is_registered() {
        ready.unwrap_or(bindings::POLLERR)
    } else {
        bindings::POLLERR | bindings::POLLHUP | bindings::POLLPRI
    }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn map(raw: *mut bindings::file, area: *mut bindings::vm_area_struct) -> c_int {
    // SAFETY: `raw` is open, and `area` is passed on as it came.
    from_result(|| unsafe { opened(raw).camera.queue.map(area) }.map(|()| 0))
}

/// Gives a call that was cut short by unregistration the error that later calls get.
fn or_gone(file: &File, outcome: Result<isize>) -> isize {
    let status = outcome.unwrap_or_else(|error| to_status(Err(error)));
    if status < 0 && !file.device.is_registered() {
        to_status(Err(ENODEV))
    } else {
        status
    }
}
