// SPDX-License-Identifier: GPL-2.0

//! Control events, on the core's per-file queues.
//!
//! C header: [`include/media/v4l2-event.h`](srctree/include/media/v4l2-event.h)

use super::Client;
use crate::ctrl_handler::{ops, Subscriber};
use crate::sys::{bindings, event::Inbox, lock::lock_interruptible};
use kernel::{
    error::{from_result, to_result},
    prelude::*,
    sync::MutexGuard,
};

/// A subscription has room for one event, so a newer one replaces it and there is never a second
/// to merge with.
const QUEUE_LENGTH: c_uint = 1;

const SUBSCRIPTION_OPS: &bindings::v4l2_subscribed_event_ops =
    &bindings::v4l2_subscribed_event_ops {
        add: Some(add),
        del: Some(delete),
        replace: Some(replace),
        merge: None,
    };

/// Waits until `file` has an event, which stays queued while the guard is held.
///
/// The core's own wait in `VIDIOC_DQEVENT` would sleep on after the node is unregistered.
pub(crate) fn wait(file: &Client, blocking: bool) -> Result<MutexGuard<'_, ()>> {
    loop {
        let guard = lock_interruptible(&file.lock)?;
        // SAFETY: The file is open.
        if unsafe { bindings::v4l2_event_available(file.handle()) } {
            return Ok(guard);
        }
        drop(guard);

        if !file.is_registered() {
            return Err(ENODEV);
        }
        if !blocking {
            return Err(ENOENT);
        }
        // SAFETY: The file is open.
        to_result(unsafe { bindings::v4l2_event_wait(file.handle()) })?;
    }
}

/// # Safety
///
/// `handle` must be that of an open file with a `Client`, and `subscription` must be valid.
pub(crate) unsafe extern "C" fn subscribe(
    handle: *mut bindings::v4l2_fh,
    subscription: *const bindings::v4l2_event_subscription,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    if unsafe { (*subscription).type_ } != bindings::V4L2_EVENT_CTRL {
        return EINVAL.to_errno();
    }
    // SAFETY: Guaranteed by the caller.
    let file = unsafe { Client::of_handle(handle) };
    // A subscription that fails takes away the events that it has had meanwhile.
    let Ok(_guard) = lock_interruptible(&file.lock) else {
        return ERESTARTSYS.to_errno();
    };
    // SAFETY: Guaranteed by the caller; the operations are constant.
    unsafe { bindings::v4l2_event_subscribe(handle, subscription, QUEUE_LENGTH, SUBSCRIPTION_OPS) }
}

/// # Safety
///
/// `handle` must be that of an open file with a `Client`, and `subscription` must be valid.
pub(crate) unsafe extern "C" fn unsubscribe(
    handle: *mut bindings::v4l2_fh,
    subscription: *const bindings::v4l2_event_subscription,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let file = unsafe { Client::of_handle(handle) };
    let Ok(_guard) = lock_interruptible(&file.lock) else {
        return ERESTARTSYS.to_errno();
    };
    // SAFETY: Guaranteed by the caller.
    unsafe { bindings::v4l2_event_unsubscribe(handle, subscription) }
}

/// # Safety
///
/// `raw` must be a live subscription that `subscribe` made.
unsafe extern "C" fn add(raw: *mut bindings::v4l2_subscribed_event, _length: c_uint) -> c_int {
    // SAFETY: These fields do not change, and a file outlives its subscriptions.
    let (file, id, flags) = unsafe { (Client::of_handle((*raw).fh), (*raw).id, (*raw).flags) };
    let subscriber = Subscriber {
        // SAFETY: The core calls `delete`, which drops the subscriber, before the file's handle goes.
        inbox: unsafe { Inbox::new(file.handle()) },
        feedback: flags & bindings::V4L2_EVENT_SUB_FL_ALLOW_FEEDBACK != 0,
        send_initial: flags & bindings::V4L2_EVENT_SUB_FL_SEND_INITIAL != 0,
    };
    from_result(|| {
        ops::subscribe(file.handler(), id, raw.addr(), subscriber)?;
        Ok(0)
    })
}

/// # Safety
///
/// `raw` must be a live subscription that `subscribe` made.
unsafe extern "C" fn delete(raw: *mut bindings::v4l2_subscribed_event) {
    // SAFETY: These fields do not change, and a file outlives its subscriptions.
    let (file, id) = unsafe { (Client::of_handle((*raw).fh), (*raw).id) };
    ops::unsubscribe(file.handler(), id, raw.addr());
}

/// Overwrites an unread event with a newer one that also reports the older one's changes.
///
/// # Safety
///
/// Both must be control events with `u` initialised, and the caller must have locked `old`.
unsafe extern "C" fn replace(old: *mut bindings::v4l2_event, new: *const bindings::v4l2_event) {
    // SAFETY: Guaranteed by the caller. The copy is of bytes, which keeps the padding zero.
    unsafe {
        let control = (&raw mut (*old).u).cast::<bindings::v4l2_event_ctrl>();
        let unread = (*control).changes;
        control.copy_from_nonoverlapping((&raw const (*new).u).cast(), 1);
        (*control).changes |= unread;
    }
}
