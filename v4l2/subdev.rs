// SPDX-License-Identifier: GPL-2.0

//! Sub-devices: sensors and lenses, with their controls on `/dev/v4l-subdevN`.
//!
//! The state of a control handler implements [`Driver`], so formats, streaming and controls share
//! one lock. A [`Subdevice`] describes the device, and [`Subdevice::register`] offers it to the
//! *bridge*, the driver that receives its pictures and makes its node. It is withdrawn when the
//! [`Registration`] is dropped.
//!
//! C header: [`include/media/v4l2-subdev.h`](srctree/include/media/v4l2-subdev.h)

mod bayer;
mod bus;
mod device;
mod driver;
mod file_ops;
mod operations;
mod pad;
mod registration;
pub(super) mod roster;

pub use self::{
    bayer::Bayer,
    bus::Bus,
    driver::Driver,
    pad::{
        Format,
        Pad,
        SizeRange,
        Target, //
    },
    registration::{
        Access,
        Function,
        Registration,
        Subdevice, //
    },
};
#[cfg(CONFIG_V4L2_FWNODE)]
pub use bus::Endpoint;
