// SPDX-License-Identifier: GPL-2.0

//! The tests for the debug kernel. `SOAK=long` selects the long setting.
//!
//! Much of what they check is that the kernel reports nothing, leaks included, which
//! `scripts/vm` enforces.

mod allocation_failures;
mod allocation_limits;
mod cycles;
mod decoder;
#[path = "../decoder/clients.rs"]
mod decoder_clients;
#[path = "../decoder/requests.rs"]
mod decoder_requests;
mod disclosure;
mod edu;
#[path = "../hardware/unplug.rs"]
mod edu_unplug;
mod faults;
mod hardware;
#[path = "../../modules/camera/ids.rs"]
mod ids;
mod load_failures;
#[path = "../scaler/jobs.rs"]
mod scaler_jobs;
mod sensor;
#[path = "../sensors/unplug.rs"]
mod sensor_unplug;
#[path = "../../modules/subdev/ids.rs"]
#[allow(dead_code)]
mod subdev_ids;
mod threads;
mod unplug;

use guest_tests::{by_length, use_small_frames, Board};
use v4l2_sys::PIX_FMT_YUYV;

fn test_camera() -> Board {
    let board = Board::new("test_camera", &[]);
    use_small_frames(&board.open(), PIX_FMT_YUYV).unwrap();
    board
}
