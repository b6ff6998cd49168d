// SPDX-License-Identifier: GPL-2.0

//! No way of asking for a buffer's memory harms the kernel.
//!
//! The soak suite runs these on the debug kernel too.

use guest_tests::{run, wait_until, Board, Edu, Planar};
use std::{
    os::fd::AsFd,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
    thread,
};
use v4l2_sys::*;

#[test]
fn buffers_can_be_mapped_while_they_are_allocated() {
    let device = Device::open("/dev/video0").unwrap();
    let mapped = AtomicU32::new(0);
    thread::scope(|scope| {
        let allocating = scope.spawn(|| {
            let mut rounds = 0;
            wait_until("both sides have had their turns", || {
                device.request_buffers(MEMORY_MMAP, 2).unwrap();
                rounds += 1;
                rounds >= 20 && mapped.load(Relaxed) >= 20
            });
        });
        while !allocating.is_finished() {
            match Mapping::shared(device.as_fd(), 0, 4096) {
                Ok(_) => _ = mapped.fetch_add(1, Relaxed),
                Err(error) => assert_eq!(error, EINVAL),
            }
        }
    });
}

#[test]
fn a_plane_that_shares_a_dma_buffer_cannot_be_longer_than_the_first() {
    let exporter = Device::open("/dev/video0").unwrap();
    exporter.request_buffers(MEMORY_MMAP, 2).unwrap();
    let memory = exporter.export_buffer(0).unwrap();

    let board = Board::hardware("platform", &[]);
    let queue = Planar(board.open());
    queue.request_buffers(MEMORY_DMABUF).unwrap();
    for length in [u32::MAX, 8193] {
        let queued = queue.queue_shared(memory.as_fd(), [8192, length]);
        assert_eq!(queued, Err(EINVAL));
    }
    assert_eq!(queue.queue_shared(memory.as_fd(), [8192, 8192]), Ok(()));
}

#[test]
fn a_contiguous_plane_beyond_the_page_allocator_is_granted_or_refused_in_silence() {
    let board = Board::hardware("platform", &["dma=1"]);
    let requested = Planar(board.open()).request_buffers(MEMORY_MMAP);
    assert!(matches!(requested, Ok(()) | Err(ENOMEM)), "{requested:?}");
}

/// A PCI device takes segments of 64 KiB, which the debug kernel checks.
#[test]
fn a_large_contiguous_buffer_can_be_imported() {
    let board = Board::hardware("platform", &["dma=1"]);
    let node = board.node();
    run("v4l2-ctl", &["-d", &node, "-v", "width=1024,height=256"]);
    let exporter = Planar::new(board.open());
    let memory = exporter.export(0);

    let edu = Edu::new();
    let device = edu.open();
    device.request_buffers(MEMORY_DMABUF, 2).unwrap();
    device.queue_dmabuf(0, memory.as_fd()).unwrap();
    device.stream_on().unwrap();
    let last = device.dequeue(MEMORY_DMABUF).unwrap().bytesused as usize - 1;
    let mapping = Mapping::shared(memory.as_fd(), 0, 4096).unwrap();
    assert_eq!(mapping.to_vec()[last], 124);
}
