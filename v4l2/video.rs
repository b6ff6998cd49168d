// SPDX-License-Identifier: GPL-2.0

//! Video nodes: `/dev/videoN` with controls, a capture queue and requests.
//!
//! A [`Node`] describes the device, and [`Node::register`] makes it appear. It disappears when the
//! [`Registration`] is dropped. A driver that draws pictures when it is asked to implements
//! [`Capture`]. One whose hardware is handed buffers, and says when they are full, implements
//! [`Driver`].
//!
//! C headers: `include/media/v4l2-dev.h`, `include/media/videobuf2-v4l2.h`,
//! `include/media/media-request.h`

mod camera;
mod capture;
mod driver;
mod events;
pub(super) mod file_ops;
mod filter;
mod format;
pub(super) mod format_ioctls;
mod formats;
mod frame;
pub(super) mod ioctl_ops;
mod modes;
mod node;
mod pump;
mod stream;

pub use self::{
    capture::Capture,
    driver::Driver,
    events::{
        Event,
        EventKind,
        Events, //
    },
    format::{
        Colorspace,
        Field,
        Format,
        Fourcc,
        PixelFormat,
        Plane, //
    },
    formats::{
        Encoding,
        Formats,
        Interval,
        Intervals,
        Size,
        Sizes, //
    },
    frame::Frame,
    modes::Modes,
    node::{
        Node,
        Registration, //
    },
};
pub use super::vb2::{
    Buffer,
    BufferList,
    Memory, //
};
