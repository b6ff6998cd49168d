// SPDX-License-Identifier: GPL-2.0

//! Virtual cameras whose controls, formats and faults are described at run time, through configfs.
//!
//! `Documentation/clone.md` describes the directories and their attributes.

#![forbid(unsafe_code)]

mod automation;
mod behaviour;
mod camera;
mod config;
mod description;
mod directories;
mod failure;
mod faults;
mod follower;
mod offer;
mod painter;
#[path = "../common/picture.rs"]
mod picture;
mod plug;
mod profile;
mod screen;
mod stream;
#[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
mod subdevice;
mod text;

// The items of these are `pub` for the sake of `v4l2-clone`.
#[allow(unreachable_pub)]
mod layout;
#[allow(unreachable_pub)]
mod limits;
#[allow(unreachable_pub)]
mod scene;
#[allow(unreachable_pub)]
mod tiles;

use kernel::{configfs::Subsystem, prelude::*};

module! {
    type: VirtualClones,
    name: "rust_vclone",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "Virtual V4L2 cameras with the controls and formats of other devices",
    license: "GPL",
}

#[pin_data]
struct VirtualClones {
    #[pin]
    subsystem: Subsystem<directories::Root>,
}

impl kernel::InPlaceModule for VirtualClones {
    fn init(_module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            subsystem <- directories::subsystem(),
        })
    }
}
