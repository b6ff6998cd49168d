// SPDX-License-Identifier: GPL-2.0

//! A handler at run time: the ID table, the values, their subscribers, and the commit.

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
    context::{Context, Scratch},
    control::{Cluster, ControlRef, Fit},
    control_set::{AnyHandler, ControlSet, Wait, WriteGuard},
    event::{Changes, FileId, Subscriber, Watcher},
    items::{Items, OwnedItem},
    layout::{Layout, Limit},
    record::{Detail, Name, Record, Traits},
    store::{Contents, Store},
    table::{Among, Row, Table, MAX_CONTROLS},
    writer::{Driver, Guarded, Hook, Writer},
};
