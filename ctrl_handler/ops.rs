// SPDX-License-Identifier: GPL-2.0

//! What applications do with controls: query, get, try, set, subscribe, request and log.

mod batch;
mod log;
mod query;
mod request;
mod single;

pub(crate) use self::{
    batch::{Batch, Item, Mode, Payloads, SMALL_BATCH},
    log::{log_status, Printable},
    query::{query_menu, Description, Extent},
    request::RequestValues,
    single::{get_single, set_single, subscribe, unsubscribe},
};
