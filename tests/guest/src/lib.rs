// SPDX-License-Identifier: GPL-2.0

//! Support for the tests that run in the virtual machine.
//!
//! These functions panic, with the reason, when they cannot do their job.

mod board;
mod camera_board;
pub mod cid;
mod command;
mod edu;
pub mod hoards;
mod kernel_log;
mod loaded;
pub mod m2m;
mod module;
mod node;
mod planar;
mod soak;
mod stream;
mod suspend;
mod values;
mod victim;
mod wait;

pub use board::Board;
pub use camera_board::{CameraBoard, Part, Receiver};
pub use command::{assert_compliant, run, try_run, Output};
pub use edu::Edu;
pub use kernel_log::KernelLog;
pub use loaded::Loaded;
pub use module::{Image, Module, Unloaded};
pub use node::{all_nodes, control_named, node_of, nodes_of, subdevice_named};
pub use planar::{Planar, Plane};
pub use soak::by_length;
pub use stream::{map_buffers, use_small_frames};
pub use suspend::Suspend;
pub use values::{elements, Values};
pub use victim::Victim;
pub use wait::{assert_sleeps, spawn_until_asleep, wait_until, PATIENCE};
