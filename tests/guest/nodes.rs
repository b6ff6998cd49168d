// SPDX-License-Identifier: GPL-2.0

//! Nodes as a whole, shown on `test_nodes`: their lifetimes, names, siblings and waits.

mod identity;
#[path = "../modules/nodes/ids.rs"]
mod ids;
mod lifetime;
mod sequence;
mod waits;

use guest_tests::{map_buffers, Loaded};
use v4l2_sys::{Device, Mapping};

fn parameter(scenario: u8) -> String {
    format!("scenario={scenario}")
}

fn load(scenario: u8) -> Loaded {
    Loaded::new("test_nodes", &[&parameter(scenario)])
}

/// Starts a stream with two buffers queued.
fn stream(device: &Device) -> Vec<Mapping> {
    let buffers = map_buffers(device, 3).unwrap();
    device.queue(0).unwrap();
    device.queue(1).unwrap();
    device.stream_on().unwrap();
    buffers
}
