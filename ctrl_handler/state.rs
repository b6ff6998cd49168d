// SPDX-License-Identifier: GPL-2.0

//! A handler at run time: the ID table, the values, their subscribers, and the commit.

mod cluster;
mod context;
mod control;
mod control_set;
mod event;
mod items;
mod layout;
mod record;
mod store;
mod table;
mod writer;

pub(crate) use self::{
    cluster::*, context::*, control::*, control_set::*, event::*, items::*, layout::*, record::*,
    store::*, table::*, writer::*,
};
