// SPDX-License-Identifier: GPL-2.0

//! The device's registers, as offsets in its first BAR, and their bits.

pub(crate) const IDENTITY: usize = 0x00;
/// The low half of [`IDENTITY`]. The high half is the version.
pub(crate) const SIGNATURE: u32 = 0x00ed;

/// Reads as the inverse of what was written.
pub(crate) const INVERTER: usize = 0x04;

pub(crate) const INTERRUPT_STATUS: usize = 0x24;
pub(crate) const INTERRUPT_ACKNOWLEDGE: usize = 0x64;

/// The DMA registers ignore writes while a transfer is [`RUNNING`], and nothing can abort it.
pub(crate) const DMA_SOURCE: usize = 0x80;
pub(crate) const DMA_DESTINATION: usize = 0x88;
pub(crate) const DMA_LENGTH: usize = 0x90;
pub(crate) const DMA_COMMAND: usize = 0x98;
pub(crate) const RUNNING: u32 = 1 << 0;
pub(crate) const TO_HOST: u32 = 1 << 1;
pub(crate) const INTERRUPT_AT_END: u32 = 1 << 2;

pub(crate) const END: usize = 0xa0;

/// The address of the device's 4,096 bytes of memory, for the DMA engine.
pub(crate) const MEMORY: u32 = 0x4_0000;

/// An offset in the PCI configuration space, and the bit there that allows DMA.
pub(crate) const PCI_COMMAND: usize = 0x04;
pub(crate) const BUS_MASTER: u16 = 1 << 2;
