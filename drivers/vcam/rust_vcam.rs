// SPDX-License-Identifier: GPL-2.0

//! A virtual webcam that streams a test picture.
//!
//! This file registers the device and runs the stream; `sensor.rs` declares the controls.

#![forbid(unsafe_code)]

#[path = "../common/picture.rs"]
mod picture;
mod sensor;

use kernel::{faux, prelude::*, time::Delta};
use picture::Picture;
use rust_v4l2_ctrls::{
    ctrl::Handler,
    video::{self, Capture, Format, Frame},
};
use sensor::Sensor;

module! {
    type: VirtualCamera,
    name: "rust_vcam",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Virtual V4L2 camera in safe Rust",
    license: "GPL",
}

/// Fields are dropped in order, so the node goes before its parent.
struct VirtualCamera {
    _node: video::Registration,
    _parent: faux::Registration,
}

impl kernel::Module for VirtualCamera {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(c"rust_vcam", None).map_err(|_| ENOMEM)?;
        let sensor = Handler::new(Sensor::default())?;
        let picture = Picture::default();

        let node = video::Node::new::<Self>(parent.as_ref().as_ref(), c"Rust Virtual Camera")
            .controls(&sensor)
            .capture(picture::MODES, Camera { sensor, picture })
            .requests()
            .register()?;

        Ok(Self {
            _node: node,
            _parent: parent,
        })
    }
}

struct Camera {
    sensor: Handler<Sensor>,
    picture: Picture,
}

impl Capture for Camera {
    fn set_interval(&mut self, interval: Delta) -> Result {
        self.sensor
            .lock(|sensor| sensor::set_frame_time(sensor, interval))
    }

    fn start(&mut self, _format: &Format) -> Result {
        self.sensor.lock(sensor::power_on)
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        // The lock is not held while drawing, so applications can go on setting controls.
        let settings = self.sensor.lock(sensor::begin_frame)?;
        self.picture.draw(frame, &settings)
    }

    fn stop(&mut self) {
        if let Err(error) = self.sensor.lock(sensor::power_off) {
            pr_err!("cannot power the sensor off: {error:?}\n");
        }
    }
}
