// SPDX-License-Identifier: GPL-2.0

//! What a driver can do with its controls, shown on `test_sensor`.

mod handlers;
#[path = "../modules/sensor/ids.rs"]
mod ids;
mod operations;
mod patterns;
mod probe;

use guest_tests::{Board, KernelLog};
use v4l2_sys::Device;

/// The driver, with a file of each of its nodes.
struct Rig {
    sensor: Device,
    bridge: Device,
    session: Device,
    log: KernelLog,
    board: Board,
}

impl Rig {
    fn new(properties: &[&str]) -> Self {
        let board = Board::new("test_sensor", properties);
        let nodes = board.nodes();
        let [sensor, bridge, session] = [0, 1, 2].map(|node| Device::open(&nodes[node]).unwrap());
        Self {
            sensor,
            bridge,
            session,
            log: KernelLog::from_now(),
            board,
        }
    }

    /// What the driver has logged since the last call.
    fn journal(&mut self) -> Vec<String> {
        let of_driver = |line: &str| Some(line.strip_prefix("test_sensor: ")?.to_owned());
        self.log.take().lines().filter_map(of_driver).collect()
    }
}
