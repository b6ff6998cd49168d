// SPDX-License-Identifier: GPL-2.0

//! The constants and control payloads of the V4L2 user-space API.
//!
//! Generated from `uapi.h`. It needs only `core` and zerocopy, so it compiles on the host too.

#![allow(
    clippy::all,
    dead_code,
    missing_docs,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unreachable_pub
)]

use zerocopy_derive::{FromBytes, Immutable, IntoBytes, KnownLayout};

include!(env!("V4L2_UAPI_RS"));
