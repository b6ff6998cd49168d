// SPDX-License-Identifier: GPL-2.0

//! A sensor with one control.

use kernel::prelude::*;
use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};

struct Sensor;

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128);
    }
}

pub(crate) fn probe() -> Result<i32> {
    let sensor = Handler::new(Sensor)?;
    let brightness: i32 = sensor.get(Sensor::BRIGHTNESS);
    Ok(brightness)
}
