// SPDX-License-Identifier: GPL-2.0

//! Reading one control while changing another, or the state.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Definition, Locked, Text},
};

struct Sensor {
    registers: [i32; 4],
}

controls! {
    impl Sensor {
        const GAIN: i32 = cid::GAIN.range(0, 3);
        const EXPOSURE: i32 = cid::EXPOSURE.range(0, 255);
        const GRID: [u8] = Definition::<u8>::new(0x0098_1900, "Grid").range(0, 9).array([4]);
        const LAST_GRID: [u8] = Definition::<u8>::new(0x0098_1901, "Last").range(0, 9).array([4]);
        const LABEL: Text = Definition::<Text>::new(0x0098_1902, "Label").range(0, 9);
        const LAST_LABEL: Text = Definition::<Text>::new(0x0098_1903, "Last").range(0, 9);
    }
}

impl Sensor {
    fn write(&mut self, value: i32) {
        self.registers[0] = value;
    }
}

fn between_controls(sensor: &mut Locked<'_, Sensor>) -> Result {
    sensor.set(
        Sensor::EXPOSURE,
        sensor.get(Sensor::GAIN) + sensor.registers[1],
    )?;
    sensor.set(Sensor::LAST_GRID, &sensor.get(Sensor::GRID))?;
    sensor.set(Sensor::LAST_LABEL, &sensor.get(Sensor::LABEL))?;
    sensor.modify_bounds(Sensor::EXPOSURE, 0, sensor.get(Sensor::GAIN))?;
    for weight in sensor.get(Sensor::GRID).iter() {
        sensor.set(Sensor::GAIN, i32::from(*weight))?;
    }
    Ok(())
}

fn into_the_state(sensor: &mut Locked<'_, Sensor>) -> Result {
    sensor.registers[0] = sensor.get(Sensor::GAIN);
    let (state, values) = sensor.split();
    state.write(values.get(Sensor::GAIN));
    //~ set_while_split: sensor.set(Sensor::GAIN, 1)?;
    //~ error: cannot borrow `*sensor` as mutable more than once
    state.registers[values.get(Sensor::GAIN) as usize] = values.get(Sensor::EXPOSURE);
    Ok(())
}
