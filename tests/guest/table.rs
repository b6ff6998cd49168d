// SPDX-License-Identifier: GPL-2.0

//! The `test_table` module: a control of each kind, with known attributes.

#[path = "../modules/table/ids.rs"]
mod ids;

use guest_tests::Loaded;
pub(crate) use ids::*;

/// An ID between two of the table's.
pub(crate) const UNUSED: u32 = ACTION + 5;

pub(crate) fn load() -> Loaded {
    Loaded::new("test_table", &[])
}
