// SPDX-License-Identifier: GPL-2.0

//! `rust_edu` loses its device, its interrupt or its power while it streams.
//!
//! The soak suite runs these on the debug kernel too.

use guest_tests::{
    map_buffers, nodes_of, run, spawn_until_asleep, try_run, Edu, Module, Suspend, PATIENCE,
};
use std::{fs, os::fd::AsFd, thread, time::Duration};
use v4l2_sys::*;

/// Starts a stream, and returns after its first frame, which is in the first buffer.
fn stream(device: &Device) -> Vec<Mapping> {
    let buffers = map_buffers(device, 3).unwrap();
    device.queue(0).unwrap();
    device.stream_on().unwrap();
    device.dequeue(MEMORY_MMAP).unwrap();
    buffers
}

fn take_away(remove: fn(&Edu), restore: fn(&Edu)) {
    let edu = Edu::new();
    for is_transferring in [false, true] {
        let device = edu.open();
        let buffers = stream(&device);
        let (exported, picture) = (device.export_buffer(0).unwrap(), buffers[0].to_vec());
        assert_eq!(picture.last(), Some(&124));
        thread::scope(|scope| {
            let polling = spawn_until_asleep(scope, || device.poll(POLLPRI, PATIENCE));
            let dequeueing = spawn_until_asleep(scope, || -> Result {
                loop {
                    device.queue(device.dequeue(MEMORY_MMAP)?.index)?;
                }
            });
            if is_transferring {
                device.queue(1).unwrap();
                device.queue(2).unwrap();
            }
            remove(&edu);
            assert_eq!(dequeueing.join().unwrap(), Err(ENODEV));
            assert_eq!(polling.join().unwrap(), Ok(POLLERR | POLLHUP | POLLPRI));
        });
        assert_eq!(device.format().err(), Some(ENODEV));
        assert_eq!(buffers[0].to_vec(), picture);
        drop((buffers, device));
        let late = Mapping::shared(exported.as_fd(), 0, picture.len()).unwrap();
        assert_eq!(late.to_vec(), picture);
        restore(&edu);
    }
}

#[test]
fn unbinding_wakes_callers_and_leaves_mapped_buffers_valid() {
    take_away(|edu| edu.unbind().unwrap(), |edu| edu.bind().unwrap());
}

#[test]
fn so_does_removing_the_device_from_the_bus() {
    take_away(Edu::remove, Edu::rescan);
}

#[test]
fn the_module_stays_while_it_streams_but_not_for_an_exported_buffer() {
    let edu = Edu::new();
    let device = edu.open();
    let buffers = stream(&device);
    let (exported, picture) = (device.export_buffer(0).unwrap(), buffers[0].to_vec());
    assert!(try_run("rmmod", &["rust_edu"]).stderr.contains("in use"));
    drop(device);
    assert!(try_run("rmmod", &["rust_edu"]).stderr.contains("in use"));
    drop((buffers, edu));
    let late = Mapping::shared(exported.as_fd(), 0, picture.len()).unwrap();
    assert_eq!(late.to_vec(), picture);
}

#[test]
fn a_stream_whose_interrupt_never_comes_can_be_stopped_and_started_again() {
    let edu = Edu::new();
    let device = edu.open();
    let _buffers = stream(&device);
    edu.allow_mastering(false);
    device.queue(1).unwrap();
    assert_eq!(device.poll(POLLIN, Duration::from_millis(400)), Ok(0));
    device.stream_off().unwrap();

    edu.allow_mastering(true);
    device.queue(1).unwrap();
    device.stream_on().unwrap();
    assert_eq!(
        device.dequeue(MEMORY_MMAP).unwrap().flags & BUF_FLAG_ERROR,
        0
    );

    edu.allow_mastering(false);
    device.queue(1).unwrap();
    edu.unbind().unwrap();
}

#[test]
fn a_stream_goes_on_after_a_suspend() {
    let edu = Edu::new();
    let device = edu.open();
    let buffers = stream(&device);
    device.queue(1).unwrap();
    device.queue(2).unwrap();
    Suspend::Freezer.run().unwrap();
    for index in [1, 2] {
        assert_eq!(device.dequeue(MEMORY_MMAP).unwrap().sequence, index);
        assert_eq!(buffers[index as usize].to_vec(), buffers[0].to_vec());
    }
}

/// The PCI core takes the bus from a device that sleeps, and the driver is not told. So the frame
/// that is under way is lost with its interrupt.
#[test]
fn a_stream_can_be_started_again_after_the_device_has_slept() {
    let edu = Edu::new();
    let _saboteur = Module::load("test_board", &["device=none", "abort_suspend=1"]);
    edu.remove();
    edu.rescan();
    let device = edu.open();
    let buffers = stream(&device);
    device.queue(1).unwrap();
    assert_eq!(Suspend::Devices.run(), Err(Errno(libc::ECANCELED)));

    device.stream_off().unwrap();
    device.queue(2).unwrap();
    device.stream_on().unwrap();
    assert_eq!(device.dequeue(MEMORY_MMAP).unwrap().index, 2);
    assert_eq!(buffers[2].to_vec(), buffers[0].to_vec());
}

#[test]
fn without_message_interrupts_the_driver_uses_the_shared_line() {
    let edu = Edu::new();
    edu.unbind().unwrap();
    edu.allow_messages(false);
    edu.bind().unwrap();
    edu.allow_messages(true);
    let table = fs::read_to_string("/proc/interrupts").unwrap();
    let line = table.lines().find(|line| line.ends_with(" edu")).unwrap();
    assert!(!line.contains("MSI"), "{line}");
    assert_eq!(stream(&edu.open())[0].to_vec().last(), Some(&124));
}

#[test]
fn a_probe_that_cannot_set_its_dma_mask_leaves_nothing_behind() {
    // This loads what the driver depends on. `modprobe` would add the machine's own `dma_bits`.
    drop(Edu::new());
    let file = run("modinfo", &["--filename", "rust_edu"]);
    // The first is no mask at all, and no memory lies within the second.
    for mask in ["dma_bits=65", "dma_bits=8"] {
        run("insmod", &[file.trim(), mask]);
        let nodes = nodes_of("rust_edu");
        run("rmmod", &["rust_edu"]);
        assert_eq!(nodes, [""; 0], "{mask}");
    }
    stream(&Edu::new().open());
}
