// SPDX-License-Identifier: GPL-2.0

//! A sensor that writes its control to a register.

use kernel::prelude::*;
use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};

struct Sensor {
    level_register: u8,
}

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128),
            set: |sensor, level| {
                sensor.level_register = level.try_into()?;
                Ok(())
            };
    }
}

pub(crate) fn probe() -> Result<u8> {
    let sensor = Handler::new(Sensor { level_register: 0 })?;
    sensor.lock(|sensor| sensor.set(Sensor::BRIGHTNESS, 200))?;
    Ok(sensor.lock(|sensor| sensor.level_register))
}
