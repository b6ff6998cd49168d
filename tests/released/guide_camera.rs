// SPDX-License-Identifier: GPL-2.0

//! The driver that `guide.md` builds. `guide/` has the first stages of its sensor.

#![forbid(unsafe_code)]

#[path = "guide/callback.rs"]
mod callback;
#[path = "guide/one_control.rs"]
mod one_control;
#[path = "guide/sensor.rs"]
mod sensor;

use kernel::{faux, prelude::*};
use rust_v4l2_ctrls::{
    ctrl::Handler,
    video::{self, Capture, Format, Frame, Modes, PixelFormat},
};
use sensor::Sensor;

module! {
    type: Driver,
    name: "guide_camera",
    description: "The camera of the guide",
    license: "GPL",
}

const MODES: Modes = Modes::new(&[PixelFormat::Rgb24], &[(640, 480)], &[30]);

struct Camera {
    sensor: Handler<Sensor>,
}

impl Capture for Camera {
    fn start(&mut self, _format: &Format) -> Result {
        self.sensor.lock(|sensor| {
            sensor.replay()?;
            sensor.grab(Sensor::VBLANK, true)
        })
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        frame.write_lines(.., &[self.sensor.lock(|sensor| sensor.level_register)]);
        Ok(())
    }

    fn stop(&mut self) {
        if let Err(error) = self
            .sensor
            .lock(|sensor| sensor.grab(Sensor::VBLANK, false))
        {
            pr_err!("cannot release the blanking: {error:?}\n");
        }
    }
}

struct Driver {
    _node: video::Registration,
    _parent: faux::Registration,
}

impl kernel::Module for Driver {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        pr_info!("stage 1 starts at {}\n", one_control::probe()?);
        pr_info!("stage 2 writes {}\n", callback::probe()?);

        let parent = faux::Registration::new(c"guide_camera", None)?;
        let sensor = Handler::new(Sensor::new(480))?;
        let node = video::Node::new::<Self>(parent.as_ref().as_ref(), c"Guide Camera")
            .controls(&sensor)
            .capture(MODES, Camera { sensor })
            .requests()
            .register()?;
        Ok(Self {
            _node: node,
            _parent: parent,
        })
    }
}
