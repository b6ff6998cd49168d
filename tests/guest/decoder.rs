// SPDX-License-Identifier: GPL-2.0

//! `rust_vdec`. The package in `tests/gstreamer` gives it real streams.

mod clients;
mod compliance;
mod differential;
mod formats;
mod fwht;
mod requests;
mod slices;
