// SPDX-License-Identifier: GPL-2.0

//! The media device and its requests.
//!
//! C headers: [`include/media/media-device.h`](srctree/include/media/media-device.h),
//! [`include/media/media-request.h`](srctree/include/media/media-request.h)

mod check;
mod device;
mod family;
mod guard;
mod request;

pub(crate) use self::guard::{
    RequestAccess,
    RequestGuard, //
};
pub(super) use self::{
    check::RequestCheck,
    device::{
        registration_error,
        Media, //
    },
    family::{
        Families,
        Identity,
        Member,
        NodeId, //
    },
    request::{
        Queued,
        Request,
        ValuesIndex, //
    },
};
