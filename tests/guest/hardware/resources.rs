// SPDX-License-Identifier: GPL-2.0

//! On each bus, state that borrows the device outlives its callbacks, but never the binding.

use super::ids::*;
use guest_tests::{run, spawn_until_asleep, wait_until, Board, KernelLog, Planar};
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
pub(crate) fn unbind_beside_a_callback(bus: &str, parameters: &[&str]) {
    let board = Board::hardware(bus, &[&["awkward=1"], parameters].concat());
    let queue = Planar::new(board.open());
    queue.0.set(LEVEL, 7).unwrap();
    queue.queue(0, None).unwrap();
    queue.stream_on().unwrap();
    let mapping = queue.map(queue.dequeue().unwrap().1[0]);
    let picture = mapping.to_vec();

    let mut log = KernelLog::from_now();
    thread::scope(|scope| {
        let dequeueing = spawn_until_asleep(scope, || queue.dequeue().err());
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
        assert_eq!(
            messages(&mut log),
            ["lingered", "state dropped", "managed resource dropped"]
        );
        assert_eq!(lingering.join().unwrap(), Ok(1));
        assert_eq!(dequeueing.join().unwrap(), Some(ENODEV));
    });
    assert_eq!(queue.0.get(LEVEL), Err(ENODEV));
    assert_eq!(board.nodes(), [""; 0]);
    assert_eq!(mapping.to_vec(), picture);

    board.bind().unwrap();
    assert_eq!(board.open().get(LINGER), Ok(0));
}

#[test]
fn unbinding_a_platform_device_waits_for_callbacks_before_the_state_goes() {
    unbind_beside_a_callback("platform", &[]);
}

#[test]
fn so_it_does_on_the_auxiliary_bus() {
    unbind_beside_a_callback("auxiliary", &[]);
}

#[test]
fn so_it_does_for_a_node_below_another_device() {
    unbind_beside_a_callback("auxiliary", &["below_parent=1"]);
}

#[test]
fn so_it_does_on_i2c() {
    unbind_beside_a_callback("i2c", &[]);
}

#[test]
fn so_it_does_for_the_controls_of_one_file() {
    unbind_beside_a_callback("platform", &["per_file=1"]);
}

#[test]
fn a_dma_stream_below_another_parent_is_stopped_before_the_state_goes() {
    let board = Board::hardware("auxiliary", &["dma=1", "below_parent=1"]);
    run(
        "v4l2-ctl",
        &["-d", &board.node(), "-v", "width=64,height=48"],
    );
    let queue = Planar::new(board.open());
    queue.stream_on().unwrap();
    let mut log = KernelLog::from_now();
    board.unbind().unwrap();
    assert_eq!(messages(&mut log)[..2], ["DMA stopped", "state dropped"]);
}

#[test]
fn dma_memory_is_refused_below_a_device_that_cannot_do_dma() {
    let mut log = KernelLog::from_now();
    let board = Board::hardware("i2c", &["dma=1"]);
    assert_eq!(board.nodes(), [""; 0]);
    assert!(log.take().contains("the parent device cannot do DMA"));
}

#[test]
fn each_file_can_have_its_own_controls() {
    let board = Board::hardware("platform", &["per_file=1"]);
    let files = [board.open(), board.open()];
    files[0].set(LEVEL, 5).unwrap();
    assert_eq!(files.map(|file| file.get(LEVEL)), [Ok(5), Ok(0)]);
}
