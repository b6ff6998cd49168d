// SPDX-License-Identifier: GPL-2.0

//! The finished sensor.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Definition, Locked},
    menu,
};

menu! {
    pub(crate) enum Pattern {
        Off = "Disabled",
        Bars = "Colour Bars",
    }
}

pub(crate) struct Sensor {
    pub(crate) level_register: u8,
    gain_register: i32,
    height: i32,
}

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128),
            set: |sensor, level| {
                sensor.level_register = level.try_into()?;
                Ok(())
            };

        const PATTERN: Pattern = cid::TEST_PATTERN.menu::<Pattern>().default(Pattern::Bars);
        const WEIGHTS: [u8] = Definition::<u8>::new(0x0098_1900, "Metering Weights")
            .range(0, 15)
            .default(1)
            .array([4, 4]),
            try: |_, weights| weights.iter().any(|weight| *weight > 0).then_some(()).ok_or(EINVAL);

        let EXPOSURE: i32 = |sensor| cid::EXPOSURE.range(1, sensor.height + 4).default(100);
        const VBLANK: i32 = cid::VBLANK.range(4, 1000),
            set: |sensor, lines| {
                sensor.modify_bounds(Self::EXPOSURE, 1, sensor.height + lines)
            };

        const AUTOGAIN: bool = cid::AUTOGAIN.default(true).auto_volatile(false) => cluster {
            const GAIN: i32 = cid::GAIN.range(0, 255);
        },
            set: Self::write_gain,
            volatile: |sensor| sensor.set(Self::GAIN, sensor.gain_register);
    }
}

impl Sensor {
    pub(crate) fn new(height: i32) -> Self {
        Self {
            level_register: 0,
            gain_register: 16,
            height,
        }
    }

    fn write_gain(sensor: &mut Locked<'_, Self>, automatic: bool) -> Result {
        let (sensor, values) = sensor.split();
        if !automatic {
            sensor.program_gain(values.get(Self::GAIN));
        }
        Ok(())
    }

    fn program_gain(&mut self, gain: i32) {
        self.gain_register = gain;
    }
}
