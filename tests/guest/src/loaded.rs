// SPDX-License-Identifier: GPL-2.0

//! A freshly loaded driver with its first node open.

use crate::{node::all_nodes, Module};
use std::ops::Deref;
use v4l2_sys::Device;

/// A freshly loaded driver. It dereferences to an open file of its first node.
pub struct Loaded {
    device: Device,
    /// The nodes that appeared with the module, lowest number first.
    pub nodes: Vec<String>,
    _module: Module,
}

impl Loaded {
    /// See [`Module::load`].
    #[track_caller]
    pub fn new(name: &str, parameters: &[&str]) -> Self {
        let before = all_nodes();
        let module = Module::load(name, parameters);
        let mut nodes = all_nodes();
        nodes.retain(|node| !before.contains(node));
        assert!(!nodes.is_empty(), "{name} made no video node");
        Self {
            device: Device::open(&nodes[0]).expect("cannot open the new node"),
            nodes,
            _module: module,
        }
    }

    /// Opens the first node once more.
    pub fn open(&self) -> Device {
        Device::open(&self.nodes[0]).expect("cannot open the node again")
    }
}

impl Deref for Loaded {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}
