// SPDX-License-Identifier: GPL-2.0

//! The video node of a live clone.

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
    plug: Arc<Plug>,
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
        let (formats, plug) = (profile.offer.to_formats()?, Plug::new()?);

        let name = CString::try_from_fmt(fmt!("rust_vclone.{number}"))?;
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(&name, None).map_err(|_| ENOMEM)?;
        let card = profile.card.as_c_str();
        let mut node = video::Node::new::<VirtualClones>(parent.as_ref().as_ref(), card)
            .driver_name(profile.driver.as_c_str())
            .controls(&controls);
        if let Some(screen) = Screen::new(profile, descriptions)? {
            node = node.filter_ioctls(move |command, argument| screen.pass(command, argument));
        }
        let lifetime = profile.unplug_after;
        node = match formats {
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
            _parent: parent,
        })
    }

    /// Returns the N of `/dev/videoN`, unless the camera has been unplugged.
    pub(crate) fn node_number(&self) -> Option<u32> {
        self.plug.node_number()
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
