// SPDX-License-Identifier: GPL-2.0

//! A handler at run time: the ID table, the values, their subscribers, and the commit.

pub(super) mod control_set;
pub(super) mod event;
pub(super) mod store;
pub(super) mod table;
pub(super) mod writer;

pub(super) use self::{
    control_set::{AnyHandler, ControlSet, Found},
    event::{Changes, Event, FileId, Listener, Subscriber},
    store::{
        Contents, ControlRef, Detail, Items, Layout, Limit, Name, OwnedItem, Record, Store, Traits,
    },
    table::{Among, Row, Table, MAX_CONTROLS},
    writer::{Context, Driver, Guarded, Hook, Scratch, Writer},
};
