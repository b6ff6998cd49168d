// SPDX-License-Identifier: GPL-2.0

//! `ctrl_handler/` compiled for the host, with the tests that need no kernel.

// Much of the crate-internal interface is there for `v4l2/`.
#[allow(dead_code, unused_imports)]
#[path = "../../.."]
mod project {
    pub(crate) mod ctrl_handler;
}

mod caller;
pub mod fuzz;
mod sys;
#[cfg(test)]
mod tests;

use project::ctrl_handler;

pub use ctrl_handler::{catalogue as cid, codec, ctrl};
