// SPDX-License-Identifier: GPL-2.0

//! System suspend, as far as `pm_test` takes it. This runs on Debian's kernel too.

use guest_tests::{map_buffers, wait_until, Board, Suspend};
use std::thread;
use v4l2_sys::*;

fn stream(device: &Device) -> Vec<Mapping> {
    let buffers = map_buffers(device, 2).unwrap();
    device.queue(0).unwrap();
    device.stream_on().unwrap();
    buffers
}

fn next_frame(device: &Device) -> Result<Buffer> {
    let frame = device.dequeue(MEMORY_MMAP)?;
    device.queue(frame.index).map(|_| frame)
}

#[test]
fn an_idle_node_works_after_resume() {
    let board = Board::new("test_camera", &[]);
    let device = board.open();
    Suspend::Freezer.run().unwrap();
    let _buffers = stream(&device);
    assert_eq!(next_frame(&device).unwrap().sequence, 0);
}

fn stream_through(level: Suspend, outcome: Result) {
    let board = Board::new("test_camera", &["abort_suspend=1"]);
    let device = board.open();
    let _buffers = stream(&device);
    thread::scope(|scope| {
        let suspending = scope.spawn(|| level.run());
        while !suspending.is_finished() {
            next_frame(&device).unwrap();
        }
        assert_eq!(suspending.join().unwrap(), outcome);
    });
    let [first, second] = [(); 2].map(|()| next_frame(&device).unwrap());
    assert!(first.sequence < second.sequence);
    assert_eq!(second.flags & BUF_FLAG_ERROR, 0);
}

#[test]
fn a_stream_goes_on_after_tasks_are_thawed() {
    stream_through(Suspend::Freezer, Ok(()));
}

#[test]
fn a_stream_goes_on_after_its_device_has_resumed() {
    stream_through(Suspend::Devices, Err(Errno(libc::ECANCELED)));
}

#[test]
fn the_kernel_can_unbind_a_streaming_node_while_tasks_are_frozen() {
    let board = Board::new("test_camera", &["unbind_in_suspend=1"]);
    let device = board.open();
    let _buffers = stream(&device);
    next_frame(&device).unwrap();
    assert_eq!(Suspend::Devices.run(), Err(Errno(libc::ECANCELED)));
    assert_eq!(next_frame(&device).err(), Some(ENODEV));
}

#[test]
fn a_user_can_unbind_a_streaming_node_during_a_suspend() {
    let board = Board::new("test_camera", &[]);
    thread::scope(|scope| {
        let suspending = scope.spawn(|| (0..3).try_for_each(|_| Suspend::Freezer.run()));
        wait_until("the suspends are over", || {
            let device = board.open();
            let _buffers = stream(&device);
            next_frame(&device).unwrap();
            board.unbind().unwrap();
            assert_eq!(next_frame(&device).err(), Some(ENODEV));
            board.bind().unwrap();
            suspending.is_finished()
        });
        suspending.join().unwrap().unwrap();
    });
}
