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

/// Bytes in the name of a clone's driver.
pub const MAX_DRIVER_BYTES: usize = 15;

/// The highest `errno` that a call can be made to fail with, `EHWPOISON`.
pub const MAX_READ_ERROR: u32 = 133;

/// Milliseconds that a slow control can take.
pub const MAX_DELAY_MS: u32 = 10_000;

/// Pixel formats of one clone.
pub const MAX_FORMATS: usize = 256;

/// Frame sizes of one clone, over all its formats.
pub const MAX_SIZES: usize = 4096;

/// Frame intervals of one clone, over all its sizes.
pub const MAX_INTERVALS: usize = 32_768;

/// Pixels in a line or a column.
pub const MAX_SIDE: u32 = 16_384;

/// Bytes that a listing can claim for the buffer of its format in force.
pub const MAX_IMAGE_BYTES: usize = 256 << 20;

/// Frames a second.
pub const MAX_RATE: u32 = 1000;

/// Seconds from one frame to the next.
pub const MAX_SECONDS: u32 = 3600;

/// Bytes in the JPEG that holds the tiles of a clone's MJPEG frames.
pub const MAX_JPEG_BYTES: usize = 2000;
