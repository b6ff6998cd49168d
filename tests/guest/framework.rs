// SPDX-License-Identifier: GPL-2.0

//! What applications get from the framework besides queries, shown on `test_table`.

mod batches;
mod compat;
mod diagnostics;
mod events;
mod priorities;
mod rounding;
mod unruly;
