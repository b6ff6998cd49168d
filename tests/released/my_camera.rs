// SPDX-License-Identifier: GPL-2.0

//! A camera that streams a grey picture, as bright as its controls say.

#![forbid(unsafe_code)]

use kernel::{faux, prelude::*};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::Handler,
    video::{self, Capture, Format, Frame, Modes, PixelFormat},
};

module! {
    type: Driver,
    name: "my_camera",
    description: "V4L2 camera driver",
    license: "GPL",
}

/// The first pixel format, frame size and frame rate are the defaults.
const MODES: Modes = Modes::new(&[PixelFormat::Rgb24], &[(640, 480), (320, 240)], &[30, 15]);

/// The hardware. It lives under the controls' lock, so callbacks can change it.
#[derive(Default)]
struct Sensor {
    level_register: u8,
}

controls! {
    impl Sensor {
        // A control with a callback is written to the hardware whenever it changes.
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128),
            set: |sensor, level| {
                sensor.level_register = level.try_into()?;
                Ok(())
            };

        // One without is read where it is needed.
        const VFLIP: bool = cid::VFLIP;
    }
}

struct Camera {
    sensor: Handler<Sensor>,
}

impl Capture for Camera {
    fn start(&mut self, _format: &Format) -> Result {
        self.sensor.lock(|sensor| sensor.replay())
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        let light = self.sensor.lock(|sensor| sensor.level_register);
        let (top, bottom) = if self.sensor.get(Sensor::VFLIP) {
            (light / 2, light)
        } else {
            (light, light / 2)
        };

        let horizon = frame.format().height / 2;
        frame.write_lines(..horizon, &[top; 3]);
        frame.write_lines(horizon.., &[bottom; 3]);
        Ok(())
    }
}

/// Fields are dropped in order, so the node goes before its parent.
struct Driver {
    _node: video::Registration,
    _parent: faux::Registration,
}

impl kernel::Module for Driver {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        // A driver of real hardware does this in `probe`, with the bus's device as the parent.
        let parent = faux::Registration::new(c"my_camera", None)?;
        let sensor = Handler::new(Sensor::default())?;

        let node = video::Node::new::<Self>(parent.as_ref().as_ref(), c"my_camera")
            .controls(&sensor)
            .capture(MODES, Camera { sensor })
            .register()?;

        Ok(Self {
            _node: node,
            _parent: parent,
        })
    }
}
