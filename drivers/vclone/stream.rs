// SPDX-License-Identifier: GPL-2.0

//! The faults that go with streaming, around whatever draws the frames.

use crate::{
    behaviour::{
        self,
        Behaviour, //
    },
    faults::Leader,
    follower,
    plug::Plug, //
};
use kernel::{
    prelude::*,
    sync::Arc,
    time::Delta, //
};
use rust_v4l2_ctrls::{
    ctrl::Handler,
    video::{
        Capture,
        Format,
        Frame, //
    },
};

pub(crate) struct Stream<C> {
    picture: C,
    controls: Handler<Behaviour>,
    plug: Arc<Plug>,
    /// The frames that are left before the node goes, or `None` if it stays.
    frames_left: Option<u32>,
}

impl<C> Stream<C> {
    /// The stream pulls `plug` after `lifetime` frames, unless that is 0.
    pub(crate) fn new(
        picture: C,
        controls: Handler<Behaviour>,
        plug: &Arc<Plug>,
        lifetime: u32,
    ) -> Self {
        Self {
            picture,
            controls,
            plug: plug.clone(),
            frames_left: (lifetime != 0).then_some(lifetime),
        }
    }
}

impl<C: Capture> Capture for Stream<C> {
    fn set_interval(&mut self, interval: Delta) -> Result {
        let microseconds = interval.as_micros_ceil();
        self.controls
            .lock(|clone| follower::follow(clone, Leader::Interval, microseconds))
    }

    fn adjust_format(&mut self, format: &mut Format, wish: &Format) -> Result {
        self.picture.adjust_format(format, wish)
    }

    fn start(&mut self, _format: &Format) -> Result {
        self.controls
            .lock(|clone| behaviour::set_streaming(clone, true))
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        if self.frames_left == Some(0) {
            self.plug.pull();
            return Err(ENODEV);
        }
        self.frames_left = self.frames_left.map(|left| left.saturating_sub(1));
        self.picture.fill(frame)
    }

    fn stop(&mut self) {
        let released = self
            .controls
            .lock(|clone| behaviour::set_streaming(clone, false));
        // These are the controls that `start` has grabbed.
        kernel::warn_on!(released.is_err());
    }
}
