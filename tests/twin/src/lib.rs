// SPDX-License-Identifier: GPL-2.0

//! Builds the same controls on the C framework and on ours, and compares the two.
//!
//! The test-only modules `c_twin` and `rust_twin` each turn a [`Table`] into a device node.
//! [`Twin`] drives one of them, and [`differential`] both.

pub mod differential;
#[path = "../protocol.rs"]
pub mod protocol;
mod soak;
mod table;
mod twin;

pub use soak::soak;
pub use table::{NodeKind, Table};
pub use twin::{load_modules, standards, Framework, Twin};
