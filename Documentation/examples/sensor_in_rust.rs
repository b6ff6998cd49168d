// SPDX-License-Identifier: GPL-2.0

//! The controls of `comparison.md`, on this framework.

#![forbid(unsafe_code)]

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Handler, Menu},
};

module! {
    type: Driver,
    name: "sensor_in_rust",
    description: "A sensor's controls in Rust",
    license: "GPL",
}

enum Reg {
    Brightness,
    Hflip,
    Pattern,
    Exposure,
    Vblank,
    Autogain,
    Gain,
}

struct Sensor {
    registers: [i32; 7],
    height: i32,
}

impl Sensor {
    fn write(&mut self, register: Reg, value: impl TryInto<i32>) -> Result {
        self.registers[register as usize] = value.try_into().map_err(|_| ERANGE)?;
        Ok(())
    }
}

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128),
            set: |s, level| s.write(Reg::Brightness, level);
        const HFLIP: bool = cid::HFLIP, set: |s, on| s.write(Reg::Hflip, on);
        const PATTERN: Menu = cid::TEST_PATTERN.items(&["Disabled", "Colour Bars"]),
            set: |s, index| s.write(Reg::Pattern, index);
        const EXPOSURE: i32 = cid::EXPOSURE.range(1, 484),
            set: |s, lines| s.write(Reg::Exposure, lines);
        const VBLANK: i32 = cid::VBLANK.range(4, 1000), set: |s, lines| {
            s.modify_bounds(Self::EXPOSURE, 1, s.height + lines)?;
            s.write(Reg::Vblank, lines)
        };
        const AUTOGAIN: bool = cid::AUTOGAIN.auto_volatile(false) => cluster {
            const GAIN: i32 = cid::GAIN.range(0, 255);
        }, set: |s, automatic| {
            let gain = s.get(Self::GAIN);
            s.write(Reg::Autogain, automatic)?;
            s.write(Reg::Gain, gain)
        }, volatile: |s| s.set(Self::GAIN, s.registers[Reg::Gain as usize]);
    }
}

struct Driver {
    _handler: Handler<Sensor>,
}

impl kernel::Module for Driver {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        let sensor = Sensor {
            registers: [0; 7],
            height: 480,
        };
        Ok(Self {
            _handler: Handler::new(sensor)?,
        })
    }
}
