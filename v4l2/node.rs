// SPDX-License-Identifier: GPL-2.0

//! What all kinds of device node share: registration, open files and events.

mod client;
mod device;
pub(super) mod event;
mod file;
mod processor;

pub(super) use self::device::{
    Description,
    Device,
    Handlers,
    Opened,
    Role, //
};
pub(crate) use self::{
    client::{
        is_blocking,
        to_status,
        Client, //
    },
    file::File,
};
