// SPDX-License-Identifier: GPL-2.0

//! The private controls of `test_table`, for the module and for its tests.

const BASE: u32 = 0x0098_1900;

pub(crate) const STEPPED: u32 = BASE;
pub(crate) const COARSE: u32 = BASE + 0x01;
pub(crate) const COARSE64: u32 = BASE + 0x02;
pub(crate) const TOGGLE: u32 = BASE + 0x03;
pub(crate) const CUBE: u32 = BASE + 0x04;
pub(crate) const SPARSE_MENU: u32 = BASE + 0x05;
pub(crate) const NUMBERS: u32 = BASE + 0x06;
pub(crate) const TEXT: u32 = BASE + 0x07;
pub(crate) const BITS: u32 = BASE + 0x08;
pub(crate) const BUTTON: u32 = BASE + 0x09;
pub(crate) const AREA: u32 = BASE + 0x0a;
/// Read-only: how often the `set` callbacks have run.
pub(crate) const CALLS: u32 = BASE + 0x0b;
pub(crate) const WRITE_ONLY: u32 = BASE + 0x0c;
/// Volatile: one more at each read.
pub(crate) const TICKS: u32 = BASE + 0x0d;
pub(crate) const VOLATILE_ACTION: u32 = BASE + 0x0e;
pub(crate) const ACTION: u32 = BASE + 0x0f;
// The IDs from here to the next are unused.
pub(crate) const DISABLED: u32 = BASE + 0x20;
pub(crate) const GRABBED: u32 = BASE + 0x21;
pub(crate) const INACTIVE: u32 = BASE + 0x22;
pub(crate) const DYNAMIC: u32 = BASE + 0x23;
pub(crate) const BYTE: u32 = BASE + 0x24;
pub(crate) const WORD: u32 = BASE + 0x25;
pub(crate) const DWORD: u32 = BASE + 0x26;
pub(crate) const RECT: u32 = BASE + 0x27;
pub(crate) const INTEGERS: u32 = BASE + 0x28;
/// Its `try` callback refuses [`REFUSED`] with `EPERM`; `set` fails for [`BROKEN`] with `EIO`.
pub(crate) const PICKY: u32 = BASE + 0x29;
pub(crate) const LONG_NAME: u32 = BASE + 0x2a;
pub(crate) const LENS: u32 = 0x009a_1900;

pub(crate) const REFUSED: i32 = 7;
pub(crate) const BROKEN: i32 = 13;
