// SPDX-License-Identifier: GPL-2.0

//! The private controls of `test_hardware`, for the module and for its tests.

const BASE: u32 = 0x0098_1900;

/// Goes into the first byte of each plane.
pub(crate) const LEVEL: u32 = BASE;
/// What the interrupt does with a buffer: one of the numbers below.
pub(crate) const CONDUCT: u32 = BASE + 1;
/// Setting it sends a source change for input 1, a private event with its value, and the end of
/// the stream.
pub(crate) const SEND: u32 = BASE + 2;
/// Its callback keeps the hardware's state until the stream has been stopped, and a little longer.
pub(crate) const LINGER: u32 = BASE + 3;

pub(crate) const COMPLETE: i32 = 0;
pub(crate) const FAIL: i32 = 1;
pub(crate) const DROP: i32 = 2;
pub(crate) const FORGET: i32 = 3;
/// Keeps it beyond the stream's end, and completes it at the next start.
pub(crate) const HOARD: i32 = 4;
/// The stream does not start.
pub(crate) const REFUSE: i32 = 5;

/// The callback of [`LEVEL`] fails for this value.
pub(crate) const REFUSED_LEVEL: i32 = 13;
/// No format can be found for this input.
pub(crate) const UNREADABLE_INPUT: u32 = 2;
/// The only private event.
pub(crate) const PRIVATE_EVENT: u16 = 7;
/// Lines are a multiple of this long.
pub(crate) const ALIGNMENT: u32 = 64;
/// The length of a compressed frame.
pub(crate) const COMPRESSED_LENGTH: usize = 100;
