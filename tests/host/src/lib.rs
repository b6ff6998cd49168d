// SPDX-License-Identifier: GPL-2.0

//! `ctrl_handler/` compiled for the host, with the tests that need no kernel.

// Much of the crate-internal interface is there for `v4l2/`.
#[allow(dead_code, unused_imports)]
#[path = "../../../ctrl_handler/mod.rs"]
mod ctrl_handler;

#[path = "../../../v4l2"]
mod v4l2 {
    pub(crate) mod discriminant;
    pub(crate) mod uapi;
}

mod caller;
pub mod fuzz;
#[cfg(test)]
mod tests;

pub use ctrl_handler::{catalogue as cid, codec, ctrl};
