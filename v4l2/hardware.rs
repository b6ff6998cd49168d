// SPDX-License-Identifier: GPL-2.0

//! What a driver for real hardware needs beside its nodes.
//!
//! [`Resources`] hold what borrows the bound device, such as its registers and its interrupt.
//! Callbacks and work items reach them through a [`Lease`]. A [`Publisher`] changes a control from
//! an interrupt handler.

mod interrupt;
mod publisher;
mod resources;

pub use self::{
    publisher::Publisher,
    resources::{
        Lease,
        Resources, //
    },
};
