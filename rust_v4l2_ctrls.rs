// SPDX-License-Identifier: GPL-2.0

//! The V4L2 control framework.

use kernel::prelude::*;

mod v4l2;

module! {
    type: Framework,
    name: "rust_v4l2_ctrls",
    authors: ["rust-v4l2-ctrls contributors"],
    description: "V4L2 control framework in Rust",
    license: "GPL",
}

struct Framework;

impl kernel::Module for Framework {
    fn init(_module: &'static ThisModule) -> Result<Self> {
        Ok(Self)
    }
}
