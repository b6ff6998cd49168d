// SPDX-License-Identifier: GPL-2.0

//! The node of a live clone.

use crate::{
    behaviour,
    description::Description,
    painter::Painter,
    picture::{
        self,
        Picture,
        Settings, //
    },
    plug::Plug,
    profile::Profile,
    screen::Screen,
    stream::Stream,
    VirtualClones,
};
use kernel::{
    faux,
    prelude::*,
    str::CString,
    sync::Arc, //
};
use rust_v4l2_ctrls::video::{
    self,
    Capture,
    Frame, //
};

pub(crate) struct Camera {
    /// Stays empty if the clone is a sub-device.
    plug: Arc<Plug>,
    #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
    subdevice: Option<rust_v4l2_ctrls::subdev::Registration>,
    /// If the stream has pulled the plug, dropping this waits for the end of the removal.
    _parent: faux::Registration,
}

impl Camera {
    /// Registers a camera. No other may have the same `number`.
    pub(crate) fn new<'a>(
        number: usize,
        profile: &Profile,
        descriptions: impl Iterator<Item = &'a Description> + Clone,
    ) -> Result<Self> {
        let controls = behaviour::handler(descriptions.clone(), profile.refuse_inactive)?;
        let plug = Plug::new()?;

        let name = CString::try_from_fmt(fmt!("rust_vclone.{number}"))?;
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(&name, None).map_err(|_| ENOMEM)?;
        #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
        if profile.is_subdevice {
            let node = crate::subdevice::register(&parent, profile, descriptions, &controls)?;
            return Ok(Self {
                plug,
                subdevice: Some(node),
                _parent: parent,
            });
        }

        let card = profile.card.as_c_str();
        let mut node = video::Node::new::<VirtualClones>(parent.as_ref().as_ref(), card)
            .driver_name(profile.driver.as_c_str())
            .controls(&controls);
        if let Some(screen) = Screen::new(profile, descriptions)? {
            node = node.filter_ioctls(move |command, argument| screen.pass(command, argument));
        }
        let lifetime = profile.unplug_after;
        node = match profile.offer.to_formats()? {
            Some(formats) => {
                let painter = Painter::new(&profile.offer)?;
                node.capture_formats(formats, Stream::new(painter, controls, &plug, lifetime))
            }
            None => {
                let stream = Stream::new(Picture::default(), controls, &plug, lifetime);
                node.capture(picture::MODES, stream)
            }
        };
        plug.insert(node.register()?);
        Ok(Self {
            plug,
            #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
            subdevice: None,
            _parent: parent,
        })
    }

    /// Returns the two halves of the node's name, unless the camera has been unplugged.
    pub(crate) fn node(&self) -> Option<(&'static str, u32)> {
        #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
        if let Some(subdevice) = &self.subdevice {
            return Some(("v4l-subdev", subdevice.number()?));
        }
        Some(("video", self.plug.node_number()?))
    }
}

impl Drop for Camera {
    fn drop(&mut self) {
        self.plug.pull();
    }
}

impl Capture for Picture {
    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        self.draw(frame, &Settings::default())
    }
}
