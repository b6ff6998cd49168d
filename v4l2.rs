// SPDX-License-Identifier: GPL-2.0

//! The boundary to the kernel's media core.
//!
//! Each part imports only from those after it: `hardware`, `i2c`, `subdev`, `m2m`, `video`,
//! `properties`, `ctrl_ioctl`, `node`, `vb2`, `media`, `support`.

mod ctrl_ioctl;
pub mod hardware;
#[cfg(CONFIG_I2C = "y")]
pub mod i2c;
pub mod m2m;
mod media;
mod node;
mod properties;
#[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
pub mod subdev;
mod support;
mod vb2;
pub mod video;

use kernel::prelude::*;

/// What all nodes share. It is dropped from the top down.
pub(crate) struct Runtime {
    _tethers: support::Tethers,
    _families: media::Families,
    _workers: support::workers::Workers,
}

impl Runtime {
    /// # Safety
    ///
    /// For the module's `init` alone, which must keep the result until the module's exit.
    pub(crate) unsafe fn new() -> Result<Self> {
        // SAFETY: Guaranteed by the caller.
        unsafe {
            #[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
            subdev::roster::init();
            Ok(Self {
                _workers: support::workers::Workers::new()?,
                _families: media::Families::new(),
                _tethers: support::Tethers::new()?,
            })
        }
    }
}
