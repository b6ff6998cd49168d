// SPDX-License-Identifier: GPL-2.0

//! The module `camera_board`: an emulated sensor, lens and bridge.

use crate::{map_buffers, node_of, subdevice_named, wait_until, Module};
use std::{fs, path::Path};
use v4l2_sys::*;

const DEBUG: &str = "/sys/kernel/debug/camera_board";

/// A device of the board, and its driver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The sensor, with `rust_vsensor`.
    Sensor,
    /// The lens, with `lens_motor`.
    Lens,
    /// The memory chip, with `test_subdev`.
    Memory,
    /// The bridge, with the board's own driver.
    Bridge,
}

impl Part {
    fn ask_driver_core(self, action: &str) -> Result {
        let (driver, address) = match self {
            Self::Sensor => ("rust_vsensor", "-0010"),
            Self::Lens => ("lens_motor", "-000c"),
            Self::Memory => ("test_subdev", "-0050"),
            Self::Bridge => {
                let file = format!("/sys/bus/platform/drivers/camera_board/{action}");
                return Ok(fs::write(file, "camera_board")?);
            }
        };
        let buses = fs::read_dir("/sys/devices/platform/camera_board_i2c")?.flatten();
        let mut names = buses.map(|bus| bus.file_name().to_string_lossy().into_owned());
        let bus = names.find_map(|name| Some(name.strip_prefix("i2c-")?.to_owned()));
        let file = format!("/sys/bus/i2c/drivers/{driver}/{action}");
        Ok(fs::write(file, bus.ok_or(ENOENT)? + address)?)
    }

    /// Takes the device from its driver.
    pub fn unbind(self) -> Result {
        self.ask_driver_core("unbind")
    }

    /// Probes the device again.
    pub fn bind(self) -> Result {
        self.ask_driver_core("bind")
    }
}

/// The board, with drivers for some of its chips.
pub struct CameraBoard {
    /// First, because the bridge keeps the drivers loaded.
    _board: Module,
    _drivers: Vec<Module>,
}

impl CameraBoard {
    /// Loads the board with `parameters`, and then `rust_vsensor`.
    #[track_caller]
    pub fn new(parameters: &[&str]) -> Self {
        Self::with_drivers(parameters, &["rust_vsensor"])
    }

    /// Loads the board with `parameters`, and then `drivers`.
    #[track_caller]
    pub fn with_drivers(parameters: &[&str], drivers: &[&str]) -> Self {
        Self {
            _board: Module::load("camera_board", parameters),
            _drivers: drivers.iter().map(|name| Module::load(name, &[])).collect(),
        }
    }

    /// Waits for the nodes of the sensor and the lens. A sensor whose driver came before that of its
    /// lens is probed later, by a worker.
    #[track_caller]
    pub fn wait_for_lens(&self, name: &str) -> String {
        wait_until("the lens and the sensor have their nodes", || {
            self.sensor_node().and(subdevice_named(name)).is_some()
        });
        subdevice_named(name).expect("the lens has gone")
    }

    /// The path of the sensor's node, if it has one.
    pub fn sensor_node(&self) -> Option<String> {
        subdevice_named("rust_vsensor ")
    }

    /// Opens the sensor's node.
    #[track_caller]
    pub fn sensor(&self) -> Device {
        let node = self.sensor_node().expect("the sensor has no node");
        Device::open(node).expect("cannot open the sensor")
    }

    /// The path of the bridge's video node.
    #[track_caller]
    pub fn video_node(&self) -> String {
        node_of("intel-ipu6")
    }

    /// Opens that node, and gives it one buffer in this format.
    pub fn receiver(&self, fourcc: &[u8; 4], width: u32, height: u32) -> Result<Receiver> {
        let device = Device::open(self.video_node())?;
        device.set_format(u32::from_le_bytes(*fourcc), width, height)?;
        let buffer = map_buffers(&device, 1)?.pop().ok_or(ENOMEM)?;
        Ok(Receiver { buffer, device })
    }

    /// Starts a stream in the sensor's default format.
    pub fn stream(&self) -> Result<Receiver> {
        let receiver = self.receiver(b"RG10", 640, 480)?;
        receiver.device.stream_on().map(|()| receiver)
    }

    /// The number in `size` bytes at `address` of the `"sensor"`, the `"lens"` or the `"eeprom"`.
    pub fn peek(&self, chip: &str, address: usize, size: usize) -> u32 {
        let memory = fs::read(Path::new(DEBUG).join(chip)).expect("there is no such chip");
        let bytes = memory[address..][..size].iter();
        bytes.fold(0, |number, &byte| (number << 8) | u32::from(byte))
    }

    /// Whether the sensor has its power on.
    pub fn is_awake(&self) -> bool {
        self.peek("sensor", 0x10, 1) != 0
    }

    /// The board's count of `"transfers"`, or the `"link_frequency"` that the bridge was last told.
    pub fn number(&self, name: &str) -> u64 {
        let text = fs::read_to_string(Path::new(DEBUG).join(name)).expect("there is no such file");
        text.trim().parse().expect("that is no number")
    }

    /// Makes I2C transfers wait, or lets them go on.
    pub fn stall(&self, stalled: bool) {
        let text = if stalled { "1" } else { "0" };
        fs::write(Path::new(DEBUG).join("stalled"), text).expect("cannot reach the board");
    }

    /// Fails the `nth` I2C transfer from now with `ETIMEDOUT`, counting from 1; or with 0, none.
    pub fn fail_transfer(&self, nth: u32) {
        let file = Path::new(DEBUG).join("failing_transfer");
        fs::write(file, nth.to_string()).expect("cannot reach the board");
    }
}

/// The bridge's video node, with one buffer. The sensor waits while that is not queued.
pub struct Receiver {
    buffer: Mapping,
    /// The open node.
    pub device: Device,
}

impl Receiver {
    /// Lets the sensor send one frame. `EIO` means that its registers do not fit the format.
    pub fn frame(&self) -> Result<Vec<u8>> {
        self.device.queue(0)?;
        match self.device.dequeue(MEMORY_MMAP)?.flags & BUF_FLAG_ERROR {
            0 => Ok(self.buffer.to_vec()),
            _ => Err(EIO),
        }
    }
}
