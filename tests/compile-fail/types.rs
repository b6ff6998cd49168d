// SPDX-License-Identifier: GPL-2.0

//! A handle names a control that exists, and knows its type.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Builder, Handler, Locked, Range},
};

struct Sensor;
struct Lens;

controls! {
    impl Sensor {
        const GAIN: i32 = cid::GAIN.range(0, 255), set: |_, _gain: i32| Ok(());
        //~ callback_of_another_type: const GAIN: i32 = cid::GAIN.range(0, 255), set: |_, _gain: bool| Ok(());
        //~ error: type mismatch in closure arguments
        const HFLIP: bool = cid::HFLIP;
        const MAINS: cid::PowerLineFrequency = cid::POWER_LINE_FREQUENCY;
    }
}

controls! {
    impl Lens {
        const FOCUS: i32 = cid::FOCUS_ABSOLUTE.range(0, 255);
    }
}

fn read(handler: &Handler<Sensor>) {
    let _: i32 = handler.get(Sensor::GAIN);
    //~ integer_read_as_64_bits: let _: i64 = handler.get(Sensor::GAIN);
    //~ error: expected `i64`, found `i32`
    //~ boolean_read_as_integer: let _: i32 = handler.get(Sensor::HFLIP);
    //~ error: expected `i32`, found `bool`
    //~ menu_read_as_integer: let _: i32 = handler.get(Sensor::MAINS);
    //~ error: expected `i32`, found `PowerLineFrequency`
    //~ undeclared_control: let _: i32 = handler.get(Sensor::CONTRAST);
    //~ error: no associated item named `CONTRAST` found
    //~ null_control: let _: i32 = handler.get::<i32>(Default::default());
    //~ error: the trait `Default` is not implemented for `Control<Sensor, i32>`
    //~ control_of_another_handler: let _: i32 = handler.get(Lens::FOCUS);
    //~ error: expected `Control<Sensor, _>`, found `Control<Lens, i32>`
}

fn write(sensor: &mut Locked<'_, Sensor>) -> Result {
    sensor.set(Sensor::HFLIP, true)?;
    //~ integer_written_to_a_boolean: sensor.set(Sensor::HFLIP, 1)?;
    //~ error: expected `bool`, found integer
    //~ raw_id_as_a_handle: sensor.activate(0x0098_0914_u32, true)?;
    //~ error: the trait `Handle<Sensor>` is not implemented for `u32`
    //~ dimensions_of_a_number: sensor.modify_dimensions(Sensor::GAIN, &[2])?;
    //~ error: the trait `Array` is not implemented for `i32`
    sensor.modify_range(Sensor::GAIN, Range::new(0, 9))
}

fn hertz(mains: cid::PowerLineFrequency) -> u32 {
    use cid::PowerLineFrequency::*;
    match mains {
        Hz50 => 50,
        Hz60 => 60,
        _ => 0,
        //~ standard_menu_taken_as_final: Disabled | Auto => 0,
        //~ error elsewhere: non-exhaustive patterns
    }
}

fn add_at_probe(mut builder: Builder<Sensor>) -> Result<i32> {
    let contrast = builder.add(cid::CONTRAST.range(0, 9))?;
    //~ failed_control_used: let contrast = builder.add(cid::CONTRAST.range(0, 9));
    //~ error elsewhere: the trait `Handle<Sensor>` is not implemented for `Result<
    builder.build()?.try_get(contrast)
}
