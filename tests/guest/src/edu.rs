// SPDX-License-Identifier: GPL-2.0

//! QEMU's edu device, with its driver.

use crate::{node_of, Module};
use std::{
    fs::{self, File},
    os::unix::fs::FileExt,
    path::{Path, PathBuf},
};
use v4l2_sys::{Device, Result};

const DEVICES: &str = "/sys/bus/pci/devices";

/// `rust_edu`, loaded and bound.
pub struct Edu {
    address: String,
    _module: Module,
}

impl Edu {
    /// Loads the driver.
    #[track_caller]
    #[expect(clippy::new_without_default, reason = "it loads a module")]
    pub fn new() -> Self {
        let mut devices = fs::read_dir(DEVICES)
            .expect("there is no PCI bus")
            .flatten();
        let edu = devices.find(|device| {
            fs::read_to_string(device.path().join("device")).is_ok_and(|id| id.trim() == "0x11e8")
        });
        let address = edu.expect("the machine has no edu device").file_name();
        Self {
            address: address.to_string_lossy().into_owned(),
            _module: Module::load("rust_edu", &[]),
        }
    }

    /// The path of the video node.
    #[track_caller]
    pub fn node(&self) -> String {
        node_of("rust_edu")
    }

    /// Opens the video node.
    #[track_caller]
    pub fn open(&self) -> Device {
        Device::open(self.node()).expect("cannot open the video node")
    }

    /// Takes the device from the driver.
    pub fn unbind(&self) -> Result {
        Ok(fs::write(
            "/sys/bus/pci/drivers/rust_edu/unbind",
            &self.address,
        )?)
    }

    /// Probes the device again.
    pub fn bind(&self) -> Result {
        Ok(fs::write(
            "/sys/bus/pci/drivers/rust_edu/bind",
            &self.address,
        )?)
    }

    fn attribute(&self, name: &str) -> PathBuf {
        Path::new(DEVICES).join(&self.address).join(name)
    }

    /// Removes the device from the bus.
    pub fn remove(&self) {
        fs::write(self.attribute("remove"), "1").expect("cannot remove the device");
    }

    /// Has the bus find the device again.
    pub fn rescan(&self) {
        fs::write("/sys/bus/pci/rescan", "1").expect("cannot scan the bus");
    }

    /// Lets the next probe choose MSI, or not.
    pub fn allow_messages(&self, allow: bool) {
        let value = u8::from(allow).to_string();
        fs::write(self.attribute("msi_bus"), value).expect("cannot switch MSI");
    }

    /// Lets the device write to memory, or not. An MSI is such a write.
    pub fn allow_mastering(&self, allow: bool) {
        const COMMAND: u64 = 4;
        const MASTER: u8 = 1 << 2;
        let config = File::options()
            .read(true)
            .write(true)
            .open(self.attribute("config"));
        let (config, mut byte) = (config.expect("cannot open the configuration space"), [0]);
        config
            .read_exact_at(&mut byte, COMMAND)
            .expect("cannot read it");
        byte[0] = if allow {
            byte[0] | MASTER
        } else {
            byte[0] & !MASTER
        };
        config
            .write_all_at(&byte, COMMAND)
            .expect("cannot write it");
    }
}
