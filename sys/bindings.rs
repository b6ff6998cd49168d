// SPDX-License-Identifier: GPL-2.0

//! The kernel's media headers, which `kernel::bindings` lacks, together with that crate.
//!
//! Generated from `bindings.h` and `helpers.c`, for the names that the sources use.

#![allow(
    clippy::all,
    clippy::as_underscore,
    clippy::cast_lossless,
    clippy::ptr_as_ptr,
    clippy::ref_as_ptr,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    improper_ctypes,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unreachable_pub,
    unsafe_op_in_unsafe_fn
)]
#![cfg_attr(CONFIG_RUSTC_HAS_UNNECESSARY_TRANSMUTES, allow(unnecessary_transmutes))]

pub(crate) use kernel::bindings::*;
use kernel::ffi;

include!(env!("V4L2_BINDINGS_RS"));
