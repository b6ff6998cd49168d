// SPDX-License-Identifier: GPL-2.0

//! A compound type of the driver's own.

use kernel::prelude::*;
use rust_v4l2_ctrls::ctrl::Compound;
use zerocopy_derive::{Immutable, KnownLayout};

/// The gain of each colour, in 256ths.
#[derive(FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(C)]
pub(crate) struct ColourGains {
    rgb: [u16; 3],
    reserved: u16,
}

const UNITY: u16 = 256;
const HIGHEST: u16 = 16 * UNITY;

impl Compound for ColourGains {
    /// Far above the standard types.
    const TYPE: u32 = 0x8000;
    const NAME: &'static str = "COLOUR_GAINS";
    const DEFAULT: &'static Self = &Self {
        rgb: [UNITY; 3],
        reserved: 0,
    };

    fn validate(&mut self) -> Result {
        if self.rgb.iter().any(|&gain| gain > HIGHEST) {
            return Err(ERANGE);
        }
        self.reserved = 0;
        Ok(())
    }
}
