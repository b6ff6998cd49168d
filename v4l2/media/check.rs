// SPDX-License-Identifier: GPL-2.0

//! Lets a queue refuse a request that has one of its buffers.

use super::Request;
use crate::sys::bindings;
use kernel::{
    container_of,
    prelude::*,
    sync::Arc, //
};

/// The `drv_priv` of each queue is null, or points to an `Arc` of this.
pub(crate) trait RequestCheck: Send + Sync {
    /// `buffers` counts those of all queues. The request cannot change meanwhile.
    fn check(&self, request: &Request, buffers: u32) -> Result;
}

/// # Safety
///
/// `raw` must be a request of a `Media` that the core is validating.
pub(super) unsafe fn ask_queues(raw: *mut bindings::media_request) -> Result {
    // SAFETY: Nothing joins a request in this state, and leaving it takes `req_queue_mutex`, which
    // the core holds. A buffer in a request belongs to a live queue, which is its object's `priv`.
    unsafe {
        let (request, buffers) = (
            Request::from_raw(raw),
            bindings::vb2_request_buffer_cnt(raw),
        );
        let head = &raw mut (*raw).objects;
        core::iter::successors(Some((*head).next), |&entry| Some((*entry).next))
            .take_while(|&entry| entry != head)
            .map(|entry| container_of!(entry, bindings::media_request_object, list))
            .filter(|&object| bindings::vb2_request_object_is_buffer(object))
            .map(|object| (*(*object).priv_.cast::<bindings::vb2_queue>()).drv_priv)
            .filter_map(|check| check.cast::<Arc<dyn RequestCheck>>().as_ref())
            .try_for_each(|queue| queue.check(request, buffers))
    }
}
