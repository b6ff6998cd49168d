// SPDX-License-Identifier: GPL-2.0

//! What `misbehave=1` adds: controls that v4l2-compliance rejects, and callbacks that go wrong.

use crate::{
    custom,
    gate::{Gate, Keeper},
    sensor::{Sensor, STATUS},
};
use kernel::{
    prelude::*,
    sync::Arc,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::{
    ctrl::{Any, Builder, Callbacks, Definition, Flags, Handler, Locked, Origin, Text},
    menu,
};

menu! {
    enum Callback {
        Set = "Set",
        Try = "Try",
        Volatile = "Volatile",
    }
}

const REJECTED: &[Definition<'static, Any>] = table! {
    custom::<i32>(0x80, "Disabled").range(0, 255).flags(Flags::DISABLED);
    custom::<i32>(0x81, "Grabbed").range(0, 255).flags(Flags::GRABBED);
    custom::<i32>(0x82, "Maximum off the Grid").range(0, 11).step(4);
    // The tool expects to read this one's minimum, and takes the next one's value for 32 bits.
    custom::<i32>(0x83, "Write Only").range(0, 255).flags(Flags::WRITE_ONLY);
    custom::<i64>(0x84, "Integer 64 Above 32 Bits").range(1 << 32, i64::MAX);
    // It expects the `error_idx` of a single string when the buffer is too small.
    custom::<Text>(0x85, "String Array").range(1, 7).array([2, 3]);
    custom::<Text>(0x86, "String Dynamic Array").range(0, 15).dynamic_array(4);
};

const FAULTY: Definition<'_, Callback> = custom(0x91, "Faulty Callback");
const DELAY: Definition<'_, i32> = custom::<i32>(0x92, "Faulty Callback Delay, ms").range(0, 1000);
const ERRNO: Definition<'_, i32> = custom::<i32>(0x93, "Faulty Callback Errno").range(0, 133);
const HELD: Definition<'_, bool> = custom(0x94, "Faulty Callback Is Held").flags(Flags::READ_ONLY);

const LEADER: Definition<'_, i32> = custom::<i32>(0xa0, "Faulty Leader").range(0, 255);
const MEMBERS: &[Definition<'static, Any>] = table! {
    custom::<i64>(0xa1, "Faulty Member").range(i64::MIN, i64::MAX);
    custom::<u8>(0xa2, "Faulty Array").range(0, u8::MAX).array([4]);
};
const READING: Definition<'_, i32> = custom::<i32>(0xa3, "Faulty Reading")
    .range(0, 255)
    .flags(STATUS);

const CLUSTER_CALLBACKS: Callbacks<Sensor> = Callbacks::NONE
    .on_try(|sensor, _| misbehave_if_chosen(sensor, Callback::Try))
    .on_set(|sensor, _| misbehave_if_chosen(sensor, Callback::Set));

const READING_CALLBACKS: Callbacks<Sensor> = Callbacks::NONE.on_volatile(|sensor, _| {
    misbehave_if_chosen(sensor, Callback::Volatile)?;
    sensor.set(READING.id(), sensor.try_get(LEADER.id())?)
});

pub(crate) fn add(builder: &mut Builder<Sensor>, gate: Arc<Gate>) -> Result {
    let knobs = table! { FAULTY; DELAY; ERRNO; HELD; };
    for definition in Iterator::chain(REJECTED.iter(), knobs) {
        builder.add(*definition)?;
    }
    builder.include(&keeper(gate)?, |_| true, Origin::OtherDevice)?;

    builder.add_cluster(|cluster| {
        cluster.add(LEADER)?;
        MEMBERS
            .iter()
            .try_for_each(|member| cluster.add(*member).map(drop))
    })?;
    builder.attach(LEADER.id(), &CLUSTER_CALLBACKS)?;
    builder.add(READING)?;
    Ok(builder.attach(READING.id(), &READING_CALLBACKS)?)
}

// Building a handler takes much of the stack.
#[inline(never)]
fn keeper(gate: Arc<Gate>) -> Result<Handler<Keeper>> {
    Ok(Handler::new(Keeper(gate))?)
}

/// Waits at the gate, sleeps, and fails, as far as the application has asked for each.
fn misbehave_if_chosen(sensor: &mut Locked<'_, Sensor>, callback: Callback) -> Result {
    if sensor.try_get(FAULTY.id())? != callback {
        return Ok(());
    }
    if sensor.gate.is_closed() {
        sensor.set(HELD.id(), true)?;
        let passed = sensor.gate.pass();
        sensor.set(HELD.id(), false)?;
        passed?;
    }
    let delay = sensor.try_get(DELAY.id())?;
    if delay != 0 {
        fsleep(Delta::from_millis(delay.into()));
    }
    kernel::error::to_result(sensor.try_get(ERRNO.id())?.saturating_neg())
}
