// SPDX-License-Identifier: GPL-2.0

//! The video node of a live clone.

use crate::{
    behaviour::{Behaviour, CALLBACKS},
    description::Description,
    picture::{self, Picture, Settings},
    text::Name,
    VirtualClones,
};
use kernel::{faux, prelude::*, str::CString};
use rust_v4l2_ctrls::{
    ctrl::Builder,
    video::{self, Capture, Frame},
};

/// Fields are dropped in order, so the node goes before its parent.
pub(crate) struct Camera {
    node: video::Registration,
    _parent: faux::Registration,
}

impl Camera {
    /// Registers a camera. No other may have the same `number`.
    pub(crate) fn new<'a>(
        number: usize,
        card: &Name,
        controls: impl Iterator<Item = &'a Description>,
        refuse_inactive: bool,
    ) -> Result<Self> {
        let mut builder = Builder::new(Behaviour::new(refuse_inactive))?;
        let mut read_errors = KVVec::new();
        for control in controls {
            let id = control.add_to(&mut builder)?;
            builder.attach(id, &CALLBACKS)?;
            if let Some(error) = control.read_error() {
                read_errors.push((id, error), GFP_KERNEL)?;
            }
        }
        let handler = builder.build()?;
        handler.lock(|behaviour| behaviour.read_errors = read_errors);

        let name = CString::try_from_fmt(fmt!("rust_vclone.{number}"))?;
        // The faux bus says `ENODEV` for every failure. With a unique name, only memory can fail.
        let parent = faux::Registration::new(&name, None).map_err(|_| ENOMEM)?;
        let node = video::Node::new::<VirtualClones>(parent.as_ref().as_ref(), card.as_c_str())
            .controls(&handler)
            .capture(picture::MODES, Picture::default())
            .register()?;
        Ok(Self {
            node,
            _parent: parent,
        })
    }

    /// Returns the N of `/dev/videoN`.
    pub(crate) fn node_number(&self) -> u32 {
        self.node.number()
    }
}

impl Capture for Picture {
    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        self.draw(frame, &Settings::default())
    }
}
