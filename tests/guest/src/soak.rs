// SPDX-License-Identifier: GPL-2.0

//! The length of a soak.

use std::env;

/// One of two values, as `SOAK` says `short` or `long`.
pub fn by_length<T>(short: T, long: T) -> T {
    match env::var("SOAK").as_deref() {
        Ok("long") => long,
        Ok("short") | Err(_) => short,
        Ok(other) => panic!("SOAK is {other:?}, but must be short or long"),
    }
}
