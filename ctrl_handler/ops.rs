// SPDX-License-Identifier: GPL-2.0

//! What applications do with controls: query, get, try, set, and requests.

pub(super) mod batch;
pub(super) mod log;
mod query;
pub(super) mod request;
mod single;
