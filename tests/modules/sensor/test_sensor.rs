// SPDX-License-Identifier: GPL-2.0

//! A driver that uses the whole driver-side API, for tests.
//!
//! It has three nodes: a sensor, a bridge that includes some of the sensor's controls, and one
//! with a handler per file.

#![forbid(unsafe_code)]

mod ids;
mod sensor;

use kernel::{
    device::{self, Core},
    platform,
    prelude::*,
    sync::Arc,
};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Builder, Handler, Origin, Watch},
    video::{Modes, Node, PixelFormat, Registration},
};
use sensor::{command, integer, Sensor, Stream};

kernel::module_platform_driver! {
    type: TestSensor,
    name: "test_sensor",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "A sensor and its bridge, for tests",
    license: "GPL",
}

struct Bridge {
    sensor: Arc<Handler<Sensor>>,
    watch: Option<Watch>,
}

controls! {
    impl Bridge {
        const OUTSIDE: [i32] = command(ids::OUTSIDE, "Outside"), set: |bridge, command| {
            if command.first() == Some(&ids::UNWATCH) {
                bridge.watch = None;
            }
            bridge.sensor.lock(|sensor| Sensor::run(sensor, &command))
        };
        // It hides the sensor's control of this ID.
        const LABEL: i32 = integer(ids::LABEL, "Label of the Bridge");
    }
}

struct Session;

controls! {
    impl Session {
        const QUALITY: i32 = integer(ids::QUALITY, "Quality").default(50);
    }
}

fn sensor_handler(device: &device::Device) -> Result<Handler<Sensor>> {
    let firmware = device.fwnode().ok_or(ENODEV)?;
    let height = firmware.property_read(c"height").or(480);
    let lanes = firmware.property_read(c"lanes").or(2);
    let mut builder = Builder::new(Sensor::new(height, lanes)?)?;
    builder.firmware_properties(device)?;
    Ok(builder.build()?)
}

fn bridge_handler(sensor: &Arc<Handler<Sensor>>) -> Result<Handler<Bridge>> {
    let watch = sensor.watch(Sensor::TARGET, |value| pr_info!("notified of {value}\n"))?;
    let mut builder = Builder::new(Bridge {
        sensor: sensor.clone(),
        watch: Some(watch),
    })?;
    builder.include(
        sensor,
        |id| id != cid::VBLANK.erase().id(),
        Origin::OtherDevice,
    )?;
    Ok(builder.build()?)
}

fn session_handler(sensor: &Handler<Sensor>) -> Result<Handler<Session>> {
    let mut builder = Builder::new(Session)?;
    builder.include(sensor, |id| id.number() == ids::TARGET, Origin::SameDevice)?;
    Ok(builder.build()?)
}

struct TestSensor;

impl platform::Driver for TestSensor {
    type IdInfo = ();
    type Data<'bound> = [Registration; 3];

    fn probe<'bound>(
        device: &'bound platform::Device<Core<'_>>,
        _info: Option<&'bound ()>,
    ) -> impl PinInit<[Registration; 3], Error> + 'bound {
        let node = |card| Node::new::<LocalModule>(device.as_ref(), card);
        let modes = Modes::new(&[PixelFormat::Yuyv], &[(64, 48)], &[100]);
        let sensor = Arc::new(sensor_handler(device.as_ref())?, GFP_KERNEL)?;
        Ok([
            node(c"Sensor")
                .controls(&sensor)
                .capture(modes, Stream(sensor.clone()))
                .register()?,
            node(c"Bridge")
                .controls(&bridge_handler(&sensor)?)
                .register()?,
            node(c"Sessions")
                .controls_per_file(move || session_handler(&sensor))
                .register()?,
        ])
    }
}
