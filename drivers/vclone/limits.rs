// SPDX-License-Identifier: GPL-2.0

//! How much the driver accepts. `v4l2-clone` compiles this file too.

/// Clones at one time, live or not.
pub const MAX_CLONES: usize = 32;

/// Controls of one clone, class controls included.
pub const MAX_CONTROLS: usize = 4096;

/// Menu items of one clone.
pub const MAX_MENU_ITEMS: usize = 65_536;

/// Bytes that the strings, arrays and structs of one clone hold when they are full.
pub const MAX_PAYLOAD_BYTES: usize = 16 << 20;

/// Bytes in the name of a clone, a control or a menu item.
pub const MAX_NAME_BYTES: usize = 31;

/// The highest `errno` that a read can be made to fail with, `EHWPOISON`.
pub const MAX_READ_ERROR: u32 = 133;
