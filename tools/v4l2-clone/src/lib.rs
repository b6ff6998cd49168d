// SPDX-License-Identifier: GPL-2.0

//! Describes a camera, and has `rust_vclone` make a virtual camera like it.
//!
//! A [`Camera`] comes from the text of a [`listing`] or from a [`live`] device. It goes to the
//! driver through [`configfs`], or back into text through its `Display` implementation.

mod camera;
mod catalogue;
pub mod configfs;
mod control_type;
mod diagnostic;
mod errno;
pub mod fault;
mod flags;
pub mod ioctl;
pub mod jpeg;
#[path = "../../../drivers/vclone/layout.rs"]
pub mod layout;
#[path = "../../../drivers/vclone/limits.rs"]
pub mod limits;
pub mod listing;
pub mod live;
mod name;
mod render;
mod review;
#[path = "../../../drivers/vclone/scene.rs"]
pub mod scene;
#[path = "../../../drivers/vclone/tiles.rs"]
pub mod tiles;
pub mod video;

pub use camera::{Camera, Control, MenuItem, Payloads};
pub use control_type::Type;
pub use diagnostic::{printable, Diagnostic, Result};
