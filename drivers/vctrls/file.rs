// SPDX-License-Identifier: GPL-2.0

//! What `per_file=1` gives each open file.

use crate::{custom, sensor::Sensor};
use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Any, Builder, Handler, Id, Origin},
};

pub(crate) struct File;

controls! {
    impl File {
        const OWN: i32 = custom::<i32>(0xc0, "Private to This File").range(0, 255);
    }
}

/// Makes a handler with the file's own control and some of the device's.
pub(crate) fn open(device: &Handler<Sensor>) -> Result<Handler<File>> {
    let mut builder = Builder::new(File)?;
    builder.include(device, is_shown, Origin::SameDevice)?;
    Ok(builder.build()?)
}

fn is_shown(id: Id<Any>) -> bool {
    ![cid::CODEC_STATELESS_CLASS.id(), cid::COLORIMETRY_CLASS.id()].contains(&id.class())
}
