// SPDX-License-Identifier: GPL-2.0

//! The private controls of `test_camera`, for the module and for its tests.

const BASE: u32 = 0x0098_1900;

/// Goes to the "hardware".
pub(crate) const LEVEL: u32 = BASE;
/// Volatile: twice the level that the "hardware" has.
pub(crate) const ECHO: u32 = BASE + 1;
pub(crate) const WIDE: u32 = BASE + 2;
pub(crate) const ARRAY: u32 = BASE + 3;
pub(crate) const DYNAMIC: u32 = BASE + 4;
pub(crate) const TEXT: u32 = BASE + 5;
/// A cluster of a 32-bit integer, a 64-bit one and an array.
pub(crate) const CLUSTER: [u32; 3] = [BASE + 6, BASE + 7, BASE + 8];
/// Setting it to `n` makes [`SQUARE`] `n` by `n`, and gives [`SCALED`] the range
/// `-n * UNIT..=n * UNIT` with `n` as both step and default.
pub(crate) const SCALE: u32 = BASE + 9;
pub(crate) const SCALED: u32 = BASE + 10;
pub(crate) const SQUARE: u32 = BASE + 11;
/// Its callback sleeps for that many milliseconds.
pub(crate) const SLEEP: u32 = BASE + 12;
pub(crate) const LARGEST: u32 = BASE + 13;

pub(crate) const UNIT: i64 = 0x1_0000_0001;
pub(crate) const ARRAY_LENGTH: u32 = 256;
pub(crate) const MEMBER_LENGTH: u32 = 16;
/// The most elements of [`DYNAMIC`] and characters of [`TEXT`], and the highest [`SCALE`].
pub(crate) const MOST: u32 = 26;
pub(crate) const LARGEST_SIZE: u32 = 64 << 10;
