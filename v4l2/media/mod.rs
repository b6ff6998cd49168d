// SPDX-License-Identifier: GPL-2.0

//! The media device and its requests.
//!
//! C headers: [`include/media/media-device.h`](srctree/include/media/media-device.h),
//! [`include/media/media-request.h`](srctree/include/media/media-request.h)

mod device;
mod guard;
mod reaper;
mod request;

pub(super) use self::{
    device::Media,
    request::{Queued, Request},
};
pub(crate) use self::{
    guard::{RequestAccess, RequestGuard},
    reaper::Reaper,
};
