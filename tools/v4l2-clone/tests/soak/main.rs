// SPDX-License-Identifier: GPL-2.0

//! Long runs of `rust_vclone` for the debug kernel: any report of it fails the run.

mod attributes;
mod removal;
