// SPDX-License-Identifier: GPL-2.0

//! Locking, errors and the handler's life.

use kernel::prelude::*;
use rust_v4l2_ctrls::{cid, controls, ctrl::Handler};
//~ bindings_reached: use rust_v4l2_ctrls::{cid, controls, ctrl::Handler, sys::bindings};
//~ error: module `sys` is private

struct Sensor {
    register: i32,
}

controls! {
    impl Sensor {
        const EXPOSURE: i32 = cid::EXPOSURE.range(0, 255);
        const GAIN: i32 = cid::GAIN.range(0, 255), set: |sensor, gain| {
            sensor.set(Self::EXPOSURE, gain)?;
            //~ locked_in_its_own_callback: sensor.lock(|sensor| sensor.set(Self::EXPOSURE, gain))?;
            //~ error: no method named `lock` found for mutable reference `&mut Locked<'_, Sensor>`
            //~ error_ignored_in_a_callback: sensor.set(Self::EXPOSURE, gain);
            //~ error: unused `Result` that must be used
            Ok(())
        };
    }
}

fn probe() -> Result<i32> {
    let handler = Handler::new(Sensor { register: 0 })?;
    //~ failed_handler_used: let handler = Handler::new(Sensor { register: 0 });
    //~ error elsewhere: no method named `lock` found for enum `Result`

    handler.lock(|sensor| sensor.replay())?;
    //~ error_ignored: handler.lock(|sensor| sensor.replay());
    //~ error: unused `Result` that must be used

    let register = handler.lock(|sensor| sensor.register);
    //~ state_reached_without_the_lock: let register = handler.register;
    //~ error: no field `register` on type `Handler<Sensor>`
    //~ state_kept_after_the_lock: let register = *handler.lock(|sensor| &sensor.register);
    //~ error: lifetime may not live long enough

    // Dropping is the only way to free a handler, and every path drops it.
    drop(handler);
    //~ handler_freed_twice: drop(handler); drop(handler);
    //~ error: use of moved value: `handler`
    Ok(register)
}
