// SPDX-License-Identifier: GPL-2.0

//! The controls.

use crate::{
    registers,
    AnyCard, //
};
use kernel::io::Io;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{
        Definition,
        Flags, //
    },
    hardware::Lease,
};

/// How many lines the picture can move down the chart.
pub(crate) const MAX_TILT: u32 = 24;

pub(crate) struct Settings(pub(crate) Lease<AnyCard>);

const fn private(number: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(0x0098_1900 + number, name)
}

controls! {
    impl Settings {
        // It needs no callback: each transfer starts at the line that is in force.
        const TILT: i32 = cid::TILT_ABSOLUTE.range(0, MAX_TILT as i32);

        const INVERTER_INPUT: i32 = private(0, "Inverter Input").range(0, 0xffff),
            set: |settings, value| {
                settings.0.with(|card| card.bar.write32(value.unsigned_abs(), registers::INVERTER))
            };
        const INVERTER_OUTPUT: i32 = private(1, "Inverter Output")
            .range(0, 0xffff)
            .flags(Flags::VOLATILE)
            .flags(Flags::READ_ONLY),
            volatile: |settings| {
                let value = settings.0.with(|card| card.bar.read32(registers::INVERTER))?;
                settings.set(Self::INVERTER_OUTPUT, (value & 0xffff).try_into()?)
            };

        // The interrupt handler publishes it.
        const FRAMES: i32 = private(2, "Frames Captured")
            .range(0, i32::MAX)
            .flags(Flags::READ_ONLY);
    }
}
