// SPDX-License-Identifier: GPL-2.0

//! Buffer queues, on videobuf2.
//!
//! C header: [`include/media/videobuf2-v4l2.h`](srctree/include/media/videobuf2-v4l2.h)

mod buffer;
mod callbacks;
mod calls;
mod export;
mod list;
mod memory;
mod pages;
mod planes;
mod queue;
mod run;
mod transfer;

pub use self::{
    buffer::Buffer,
    list::BufferList,
    memory::Memory, //
};
pub(super) use self::{
    calls::{
        Caller,
        Submission, //
    },
    planes::Planes,
    queue::{
        Client,
        Layout,
        Locked,
        Options,
        Purpose,
        Queue,
        MAX_PLANES,
        MIN_BUFFERS, //
    },
    transfer::BufferId,
};
