// SPDX-License-Identifier: GPL-2.0

//! Memory-to-memory nodes: stateless decoders, scalers and format converters.
//!
//! Each open file of such a node has controls of its own and two queues. The application fills the
//! buffers of the *output* queue, and the driver those of the *capture* queue. A [`Job`] pairs one
//! buffer of each. The files take turns, and the [`Driver`] is given one job at a time.
//!
//! A [`Node`] describes the device. Its formats are those of [`video`](crate::video).
//!
//! The kernel's v4l2-mem2mem is not used. It waits without end for a job that is never finished,
//! which safe code can bring about; it hands buffers back from the interrupt, where their request
//! cannot be completed; and its two queues could not be those that all other nodes here are built on.

mod binding;
mod driver;
mod engine;
mod file_ops;
mod formats;
mod instance;
mod ioctl_ops;
mod job;
mod lane;
mod node;
mod waiting;

pub use self::{
    driver::{
        Context,
        Driver,
        Request,
        Side, //
    },
    job::{
        Input,
        Job,
        Target, //
    },
    node::{
        Kind,
        Node, //
    },
};
