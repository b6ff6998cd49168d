// SPDX-License-Identifier: GPL-2.0

//! State that borrows the device outlives its callbacks, but never the binding.

use super::{board, ids::*, planar::Planar};
use guest_tests::{wait_until, KernelLog};
use std::{fs, sync::mpsc, thread};
use v4l2_sys::*;

fn messages(log: &mut KernelLog) -> Vec<String> {
    let text = log.take();
    let ours = text
        .lines()
        .filter(|line| line.starts_with("test_hardware"));
    ours.map(|line| line.rsplit(": ").next().unwrap().to_owned())
        .collect()
}

/// Unbinds a streaming node while a control callback waits for the stream's end.
fn unbind_beside_a_callback(parameters: &[&str]) {
    let board = board(parameters);
    let queue = Planar::new(board.open());
    queue.stream_on().unwrap();
    let mut log = KernelLog::from_now();
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let device = &queue.0;
        let lingering = scope.spawn(move || {
            sender.send(fs::canonicalize("/proc/thread-self")).unwrap();
            device.set(LINGER, 1)
        });
        let channel = receiver.recv().unwrap().unwrap().join("wchan");
        wait_until("the callback waits", || {
            fs::read_to_string(&channel)
                .unwrap()
                .contains("test_hardware")
        });
        board.unbind().unwrap();
        assert_eq!(messages(&mut log), ["lingered", "state dropped"]);
        assert_eq!(lingering.join().unwrap(), Ok(1));
    });
    assert_eq!(queue.0.get(LEVEL), Err(ENODEV));
    assert_eq!(queue.dequeue().err(), Some(ENODEV));
    assert_eq!(board.nodes(), [""; 0]);
}

#[test]
fn unbinding_stops_the_stream_and_waits_for_callbacks_before_the_state_goes() {
    unbind_beside_a_callback(&["awkward=1"]);
}

#[test]
fn so_it_does_if_the_driver_has_leaked_everything() {
    unbind_beside_a_callback(&["awkward=1", "leak=1"]);
}
