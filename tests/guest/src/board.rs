// SPDX-License-Identifier: GPL-2.0

//! A test driver that is bound to a platform device, as the driver of real hardware is.

use crate::{all_nodes, Module};
use std::fs;
use v4l2_sys::{Device, Media, Result};

/// A platform driver, and the device that `test_board` makes for it.
pub struct Board {
    /// The driver's directory in sysfs.
    driver: String,
    device: String,
    other_nodes: Vec<String>,
    _modules: [Module; 2],
}

impl Board {
    /// Loads `driver` and a device with firmware properties such as `"rotation=90"`.
    #[track_caller]
    pub fn new(driver: &str, properties: &[&str]) -> Self {
        Self::with_parameters(driver, &[], properties)
    }

    /// As [`new`](Self::new), with parameters for the driver's module.
    #[track_caller]
    pub fn with_parameters(driver: &str, parameters: &[&str], properties: &[&str]) -> Self {
        let device = format!("device={driver}");
        Self {
            driver: format!("/sys/bus/platform/drivers/{driver}"),
            device: driver.to_owned(),
            other_nodes: all_nodes(),
            _modules: [
                Module::load(driver, parameters),
                Module::load("test_board", &[&[&*device], properties].concat()),
            ],
        }
    }

    /// Loads `test_hardware`, and a device for it on the bus `platform`, `auxiliary` or `i2c`.
    #[track_caller]
    pub fn hardware(bus: &str, parameters: &[&str]) -> Self {
        let (driver, device) = match bus {
            "auxiliary" => ("test_hardware.test_hardware", "test_bus.card.0"),
            "i2c" => ("test_hardware", "77-0010"),
            _ => return Self::with_parameters("test_hardware", parameters, &[]),
        };
        Self {
            driver: format!("/sys/bus/{bus}/drivers/{driver}"),
            device: device.to_owned(),
            other_nodes: all_nodes(),
            _modules: [
                Module::load("test_hardware", parameters),
                Module::load("test_bus", &[&format!("bus={bus}")]),
            ],
        }
    }

    /// The driver's video nodes, lowest number first.
    pub fn nodes(&self) -> Vec<String> {
        let mut nodes = all_nodes();
        nodes.retain(|node| !self.other_nodes.contains(node));
        nodes
    }

    /// The first of them.
    #[track_caller]
    pub fn node(&self) -> String {
        self.nodes()
            .into_iter()
            .next()
            .expect("the driver has no node")
    }

    /// Opens the first video node.
    #[track_caller]
    pub fn open(&self) -> Device {
        Device::open(self.node()).expect("cannot open the video node")
    }

    /// Opens the media node.
    #[track_caller]
    pub fn media(&self) -> Media {
        let media = Media::path_of(self.node()).and_then(Media::open);
        media.expect("cannot open the media node")
    }

    /// Takes the device from the driver, as unplugging it would.
    pub fn unbind(&self) -> Result {
        self.ask_driver_core("unbind")
    }

    /// Probes the device again.
    pub fn bind(&self) -> Result {
        self.ask_driver_core("bind")
    }

    fn ask_driver_core(&self, action: &str) -> Result {
        Ok(fs::write(
            format!("{}/{action}", self.driver),
            &self.device,
        )?)
    }
}
