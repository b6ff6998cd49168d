// SPDX-License-Identifier: GPL-2.0

//! Video nodes: `/dev/videoN` with controls, a capture queue and requests.
//!
//! A [`Node`] describes the device, and [`Node::register`] makes it appear. It disappears when the
//! [`Registration`] is dropped. A driver that produces pictures implements [`Capture`].
//!
//! C headers: `include/media/v4l2-dev.h`, `include/media/videobuf2-v4l2.h`,
//! `include/media/media-request.h`

mod capture;
mod format;
mod frame;
mod node;

pub use self::{
    capture::Capture,
    format::{Format, Modes, PixelFormat},
    frame::Frame,
    node::{Node, Registration},
};
