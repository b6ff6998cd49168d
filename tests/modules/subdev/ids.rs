// SPDX-License-Identifier: GPL-2.0

//! The scenarios and private controls of `test_subdev`, for the module and for its tests.

/// The bus driver keeps the registration.
pub(crate) const PLAIN: u8 = 0;
/// The registration is kept in the handler's own state.
pub(crate) const IN_STATE: u8 = 1;
/// The registration is forgotten.
pub(crate) const FORGOTTEN: u8 = 2;
/// The registration is forgotten, and `init` fails a second later.
pub(crate) const FAILING_INIT: u8 = 3;
/// The sub-device is offered to a bridge, although no firmware describes it.
pub(crate) const UNDESCRIBED: u8 = 4;
/// The driver takes the lens instead, whose state keeps the registration of a second sub-device.
pub(crate) const SIBLING: u8 = 5;

const BASE: u32 = 0x0098_1900;

/// These are registers of 8, 16 and 24 bits at the addresses 0x10, 0x20 and 0x30.
pub(crate) const BYTE: u32 = BASE;
pub(crate) const WORD: u32 = BASE + 1;
pub(crate) const TRIPLE: u32 = BASE + 2;
/// A register whose address needs more than the chip's 8 bits.
pub(crate) const TOO_FAR: u32 = BASE + 3;
/// Setting it drops the registration that the state holds.
pub(crate) const DROP: u32 = BASE + 4;
/// While it is set, activating a pad and opening the node fail with `EIO`.
pub(crate) const BROKEN: u32 = BASE + 5;
/// The number of times that a pad has been activated.
pub(crate) const ACTIVATIONS: u32 = BASE + 6;

/// `MEDIA_BUS_FMT_UYVY8_1X16`
pub(crate) const CODE: u32 = 0x200f;
