// SPDX-License-Identifier: GPL-2.0

//! The guest tests: one executable, with a module a topic.
//!
//! They start with `rust_v4l2_ctrls` and `rust_vcam` loaded, and leave modules as they found them.

mod camera;
mod decoder;
mod driver_api;
mod framework;
mod hardware;
mod nodes;
mod requests;
mod scaler;
mod sensors;
mod specification;
mod suspend;
mod table;
mod vctrls;
