// SPDX-License-Identifier: GPL-2.0

//! The V4L2 control framework, and video devices to put controls on.
//!
//! A driver declares its controls with [`controls!`], taking standard ones from [`cid`]; makes a
//! [`ctrl::Handler`] of its state; and registers a device node with [`video`]. It needs no `unsafe`.

use kernel::prelude::*;

mod ctrl_handler;
mod sys;
mod v4l2;

#[doc(inline)]
pub use ctrl_handler::{catalogue as cid, codec, ctrl};
#[cfg(CONFIG_I2C = "y")]
#[doc(inline)]
pub use v4l2::i2c;
#[cfg(CONFIG_VIDEO_V4L2_SUBDEV_API)]
#[doc(inline)]
pub use v4l2::subdev;
#[doc(inline)]
pub use v4l2::{hardware, m2m, video};

module! {
    type: Framework,
    name: "rust_v4l2_ctrls",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "V4L2 control framework in Rust",
    license: "GPL",
    imports_ns: ["DMA_BUF"],
}

struct Framework {
    _runtime: v4l2::Runtime,
}

impl kernel::Module for Framework {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        Ok(Self {
            // SAFETY: This is the module's `init`, and the module keeps the result.
            _runtime: unsafe { v4l2::Runtime::new() }?,
        })
    }
}
