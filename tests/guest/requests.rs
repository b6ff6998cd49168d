// SPDX-License-Identifier: GPL-2.0

//! The Request API, shown on `test_camera`, whose frames are filled with its level.

// Some controls are for the soak tests alone.
#[allow(dead_code)]
#[path = "../modules/camera/ids.rs"]
mod ids;
mod lifetime;
mod states;
mod values;

use guest_tests::{map_buffers, Board, Values, PATIENCE};
use v4l2_sys::*;

/// The driver with four mapped buffers, not streaming yet.
struct Rig {
    device: Device,
    media: Media,
    buffers: Vec<Mapping>,
    board: Board,
}

impl Rig {
    fn new() -> Self {
        let board = Board::new("test_camera", &[]);
        let device = board.open();
        Self {
            buffers: map_buffers(&device, 4).unwrap(),
            media: board.media(),
            device,
            board,
        }
    }

    /// A request with this buffer and this level, not queued yet.
    fn prepare(&self, buffer: u32, level: i32) -> Request {
        let request = self.media.request().unwrap();
        self.device
            .set_in(request.values(), ids::LEVEL, level)
            .unwrap();
        self.device.queue_in(buffer, &request).unwrap();
        request
    }

    /// Queues `requests`, streams, and returns the level in the frame of each.
    fn run<const N: usize>(&self, requests: [&Request; N]) -> [u8; N] {
        requests.iter().for_each(|request| request.queue().unwrap());
        self.device.stream_on().unwrap();
        requests.map(|request| {
            assert_eq!(request.wait(PATIENCE), Ok(true));
            self.next_level()
        })
    }

    fn next_level(&self) -> u8 {
        let buffer = self.device.dequeue(MEMORY_MMAP).unwrap();
        assert_eq!(buffer.flags & BUF_FLAG_ERROR, 0);
        self.buffers[buffer.index as usize].to_vec()[0]
    }
}
