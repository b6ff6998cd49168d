// SPDX-License-Identifier: GPL-2.0

//! What a driver holds: its handler, the handles of its controls, and its callbacks.

pub(super) mod builder;
pub(super) mod callbacks;
mod declare;
pub(super) mod handle;
pub(super) mod handler;
pub(super) mod locked;
