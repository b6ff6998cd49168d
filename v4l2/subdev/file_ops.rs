// SPDX-License-Identifier: GPL-2.0

//! The system calls of a sub-device's node.
//!
//! The core makes that node, and would serve its control ioctls from a C handler alone. So the first
//! `open()` puts [`FILE_OPS`] in place of the node's operations. They serve those ioctls, and pass
//! all else on to the core's.
//!
//! The core calls each of them with a file on the node of a [`Device`], and each but `open` with one
//! that [`adopt`] has accepted and that stays open during the call. That is their safety requirement.

use super::{
    device::Device,
    driver::AnyDriver, //
};
use crate::{
    sys::{
        bindings,
        bug::OrWarn, //
    },
    v4l2::{
        ctrl_ioctl,
        node::{
            event,
            is_blocking,
            to_status,
            Client, //
        },
        support::ModulePin,
    },
};
use core::ptr;
use kernel::{
    error::{
        from_result,
        to_result, //
    },
    prelude::*,
    sync::{
        atomic::{
            Acquire,
            Atomic,
            Full,
            Release, //
        },
        Arc,
    },
    types::ScopeGuard,
};

const FILE_OPS: &bindings::v4l2_file_operations = &bindings::v4l2_file_operations {
    open: Some(open),
    release: Some(release),
    unlocked_ioctl: Some(ioctl),
    poll: Some(poll),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

/// The operations that the core gives every such node. It does not export them.
static CORE_OPS: Atomic<*mut bindings::v4l2_file_operations> = Atomic::new(ptr::null_mut());

fn core_ops() -> Result<&'static bindings::v4l2_file_operations> {
    // SAFETY: The pointer is null, or to a constant of a module that this one depends on.
    unsafe { CORE_OPS.load(Acquire).as_ref() }.or_warn()
}

/// Gives `node` our operations, unless it has them.
///
/// # Safety
///
/// `node` must be the node of a [`Device`], and the caller must hold it.
unsafe fn take_over(node: *mut bindings::video_device) {
    // SAFETY: The field is valid. The core only reads it now, and is content with either value.
    let ops = unsafe { Atomic::from_ptr((&raw mut (*node).fops).cast()) };
    // Whoever finds our operations here also finds the core's saved already.
    let _ = CORE_OPS.cmpxchg(ptr::null_mut(), ops.load(Acquire), Full);
    ops.store(ptr::from_ref(FILE_OPS).cast_mut(), Release);
}

/// Our part of an open file.
///
/// # Invariants
///
/// From [`adopt`] to [`release`] it is a leaked `Pin<KBox<_>>`, which the file's handle points to.
#[pin_data]
#[repr(C)]
struct File {
    /// First, so that a pointer to it is a pointer to the `File`.
    #[pin]
    client: Client,
    driver: Arc<dyn AnyDriver>,
    /// Last, because dropping the others may run the driver's code.
    _module: ModulePin,
}

/// Adds our part to a file that the core has opened.
///
/// # Safety
///
/// Only for the core to call, as the internal `open` of a [`Device`].
pub(super) unsafe extern "C" fn adopt(
    raw: *mut bindings::v4l2_subdev,
    file: *mut bindings::v4l2_subdev_fh,
) -> c_int {
    // SAFETY: The file holds the node, and that the device. Its handle is initialised.
    let (device, handle) = unsafe {
        take_over((*file).vfh.vdev);
        (Device::from_raw(raw), &raw mut (*file).vfh)
    };
    from_result(|| {
        // The closure below takes the other locals, and may drop them in any order.
        let pin = device.pin_driver()?;
        let (module, driver) = (pin.clone(), device.driver.access()?.clone());
        // SAFETY: `release` drops the client as soon as the core has closed the handle.
        let client = unsafe { Client::new(handle, (*handle).vdev, driver.controls()) };
        let file = pin_init!(File { client <- client, driver, _module: module });
        let file = KBox::pin_init(file, GFP_KERNEL_ACCOUNT)?;
        file.driver.open()?;
        // INVARIANT: The core cannot fail the `open()` after this, so `release` will follow.
        // SAFETY: The box is never moved out of, and nothing else uses the handle yet.
        unsafe {
            *Client::place_in(handle) = KBox::into_raw(Pin::into_inner_unchecked(file)).cast();
        }
        Ok(0)
    })
}

/// # Safety
///
/// See the module's documentation. The result is not to be used once the file has been released.
#[inline]
unsafe fn client<'a>(raw: *mut bindings::file) -> &'a Client {
    // SAFETY: The file's private data is its handle, in which `adopt` has put the client.
    unsafe { &**Client::place_in((*raw).private_data.cast()) }
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn open(raw: *mut bindings::file) -> c_int {
    // SAFETY: The core holds the node, whose driver data is the sub-device.
    let device = unsafe {
        let node = bindings::video_devdata(raw);
        take_over(node);
        Device::from_raw((*node).dev.driver_data.cast())
    };
    from_result(|| {
        // Waiting for the module's `init` with the bridge kept would keep a failing one from ending.
        let _pin = device.pin_driver()?;
        let _bridge = device.keep_bridge()?;
        let open = core_ops()?.open.or_warn()?;
        // SAFETY: This is the call that the core would have made.
        to_result(unsafe { open(raw) }).map(|()| 0)
    })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn release(raw: *mut bindings::file) -> c_int {
    from_result(|| {
        let release = core_ops()?.release.or_warn()?;
        // SAFETY: The file's private data is the start of the core's part, which has a reference to
        // the bridge's module if that is not null.
        let (handle, bridge) = unsafe {
            let handle = (*raw).private_data.cast::<bindings::v4l2_subdev_fh>();
            bindings::__module_get((*handle).owner);
            (handle.cast(), (*handle).owner)
        };
        // The core gives up its reference at once, but may call the bridge after we return.
        // SAFETY: This reference was taken above.
        let _bridge_stays = ScopeGuard::new(|| unsafe { bindings::module_put(bridge) });
        // SAFETY: This is the last call for `raw`. The core ends its subscriptions, which are the
        // last users of the client, and by the invariants that is the start of a leaked box.
        let file = unsafe {
            let file = *Client::place_in(handle);
            release(raw);
            KBox::into_pin(KBox::<File>::from_raw(file.cast()))
        };
        file.driver.close();
        Ok(0)
    })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn ioctl(raw: *mut bindings::file, command: c_uint, argument: c_ulong) -> c_long {
    // SAFETY: `raw` is open.
    match ctrl_ioctl::serve(unsafe { client(raw) }, command, argument) {
        Some(outcome) => to_status(outcome),
        // SAFETY: `raw` is open.
        None => unsafe { core_ioctl(raw, command, argument) }.unwrap_or_else(|e| to_status(Err(e))),
    }
}

/// Hands an ioctl to the core, unless it is a 32-bit control call.
///
/// Out of line, so that the control ioctls do not pay for its frame.
///
/// # Safety
///
/// See the module's documentation.
#[inline(never)]
unsafe fn core_ioctl(
    raw: *mut bindings::file,
    command: c_uint,
    argument: c_ulong,
) -> Result<c_long> {
    // SAFETY: `raw` is open.
    let client = unsafe { client(raw) };
    if let Some(outcome) = ctrl_ioctl::serve_compat(client, command, argument) {
        return outcome.map(|()| 0);
    }
    let ioctl = core_ops()?.unlocked_ioctl.or_warn()?;
    // SAFETY: Takes any number.
    let _event_stays_queued = match unsafe { bindings::v4l2_translate_cmd(command) } {
        // SAFETY: `raw` is open.
        bindings::VIDIOC_DQEVENT => Some(event::wait(client, unsafe { is_blocking(raw) })?),
        _ => None,
    };
    // SAFETY: This is the call that the core would have made.
    Ok(unsafe { ioctl(raw, command, argument) })
}

/// # Safety
///
/// See the module's documentation.
unsafe extern "C" fn poll(
    raw: *mut bindings::file,
    table: *mut bindings::poll_table_struct,
) -> bindings::__poll_t {
    let poll = core_ops().ok().and_then(|ops| ops.poll);
    // SAFETY: This is the call that the core would have made.
    let ready = poll.map_or(bindings::POLLERR, |poll| unsafe { poll(raw, table) });
    // The core looked before the caller was on the wait queue, so it may have missed the wake-up.
    // SAFETY: `raw` is open.
    if unsafe { client(raw) }.is_registered() {
        ready
    } else {
        bindings::POLLERR | bindings::POLLHUP | bindings::POLLPRI
    }
}
