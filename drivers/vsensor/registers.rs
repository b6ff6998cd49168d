// SPDX-License-Identifier: GPL-2.0

//! The sensor's registers. All but the first two answer only while it is awake, and lose their
//! values when it sleeps.

use rust_v4l2_ctrls::i2c::Register;

pub(crate) const CHIP_ID: Register = Register::u16(0x0000);
pub(crate) const AWAKE: Register = Register::u8(0x0010);

pub(crate) const STREAMING: Register = Register::u8(0x0100);
/// Bit 0 mirrors, and bit 1 turns upside down.
pub(crate) const FLIPS: Register = Register::u8(0x0101);
pub(crate) const SAMPLE_BITS: Register = Register::u8(0x0112);
pub(crate) const LANES: Register = Register::u8(0x0114);

/// In lines.
pub(crate) const EXPOSURE: Register = Register::u24(0x0200);
/// In sixteenths.
pub(crate) const ANALOGUE_GAIN: Register = Register::u16(0x0204);
/// In 256ths.
pub(crate) const DIGITAL_GAIN: Register = Register::u16(0x020e);

/// In lines, blanking included.
pub(crate) const FRAME_LENGTH: Register = Register::u16(0x0340);
/// In pixels, blanking included.
pub(crate) const LINE_LENGTH: Register = Register::u16(0x0342);
pub(crate) const CROP_LEFT: Register = Register::u16(0x0344);
pub(crate) const CROP_TOP: Register = Register::u16(0x0346);
pub(crate) const OUTPUT_WIDTH: Register = Register::u16(0x034c);
pub(crate) const OUTPUT_HEIGHT: Register = Register::u16(0x034e);
/// How many pixels of a line, and how many lines, make one.
pub(crate) const BINNING: Register = Register::u8(0x0350);

pub(crate) const TEST_PATTERN: Register = Register::u8(0x0600);

pub(crate) const EXPECTED_CHIP_ID: u32 = 0x5653;
