// SPDX-License-Identifier: GPL-2.0

//! Access to a request's values for the length of one control ioctl.

use super::{NodeId, Request};
use crate::{
    ctrl_handler::{AnyHandler, RequestValues},
    sys::bindings,
};
use kernel::{
    error::to_result,
    prelude::*,
    sync::{aref::ARef, Arc},
};

/// What an ioctl does with a request's values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RequestAccess {
    Get,
    Try,
    Set,
}

/// A request's values. The request cannot be queued or reinitialised while this exists.
pub(crate) struct RequestGuard {
    values: Arc<RequestValues>,
    _lock: Lock,
}

impl RequestGuard {
    pub(in crate::v4l2) fn new(
        request: ARef<Request>,
        node: NodeId,
        handler: &AnyHandler,
        access: RequestAccess,
    ) -> Result<Self> {
        let lock = Lock::new(request, access)?;
        let is_ours = |values: &Arc<RequestValues>| AnyHandler::same(values.handler(), handler);
        let values = if access == RequestAccess::Set {
            // SAFETY: `lock` holds the request for update.
            let (_, values) = unsafe { lock.request.values_or_new(node, handler) }?;
            Some(values).filter(is_ours).ok_or(EBUSY)?
        } else {
            // The C framework gives this error whenever the values are missing, whatever the cause.
            lock.request
                .values(node, handler)
                .filter(is_ours)
                .ok_or(ENOMEM)?
        };
        Ok(Self {
            values,
            _lock: lock,
        })
    }

    pub(crate) fn values(&self) -> &RequestValues {
        &self.values
    }
}

/// # Invariants
///
/// `request` is locked: for access if `access` is `Get`, and otherwise for update.
struct Lock {
    request: ARef<Request>,
    access: RequestAccess,
}

impl Lock {
    fn new(request: ARef<Request>, access: RequestAccess) -> Result<Self> {
        let raw = request.as_raw();
        if access == RequestAccess::Get {
            // Only a completed request can be locked for access.
            // SAFETY: `request` keeps `raw` alive.
            to_result(unsafe { bindings::media_request_lock_for_access(raw) })
                .map_err(|_| EACCES)?;
        } else {
            // SAFETY: `request` keeps `raw` alive.
            to_result(unsafe { bindings::media_request_lock_for_update(raw) })?;
        }
        // INVARIANT: The lock has just been taken.
        Ok(Self { request, access })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let raw = self.request.as_raw();
        if self.access == RequestAccess::Get {
            // SAFETY: By the invariants this lock is held.
            unsafe { bindings::media_request_unlock_for_access(raw) };
        } else {
            // SAFETY: By the invariants this lock is held.
            unsafe { bindings::media_request_unlock_for_update(raw) };
        }
    }
}
