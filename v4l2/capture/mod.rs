// SPDX-License-Identifier: GPL-2.0

//! Capture through videobuf2.
//!
//! C header: [`include/media/videobuf2-v4l2.h`](srctree/include/media/videobuf2-v4l2.h)

mod buffer;
mod pacer;
mod queue;
mod stream;

pub(super) use queue::{Queue, MIN_BUFFERS};
