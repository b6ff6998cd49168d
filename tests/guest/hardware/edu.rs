// SPDX-License-Identifier: GPL-2.0

//! `rust_edu` captures by DMA and interrupt.

use guest_tests::{assert_compliant, control_named, map_buffers, wait_until, Edu};
use std::{fs, os::fd::AsFd};
use v4l2_sys::*;

const GREY: u32 = u32::from_le_bytes(*b"GREY");

/// The picture in which the first line is line `tilt` of the chart.
fn chart(format: &PixFormat, tilt: u32) -> Vec<u8> {
    let lines =
        (tilt..tilt + format.height).map(|line| vec![4 * line as u8; format.width as usize]);
    lines.flatten().collect()
}

fn interrupts() -> u64 {
    let table = fs::read_to_string("/proc/interrupts").unwrap();
    let line = table.lines().find(|line| line.ends_with(" edu")).unwrap();
    line.split_whitespace()
        .skip(1)
        .map_while(|count| count.parse::<u64>().ok())
        .sum()
}

#[test]
fn it_is_compliant() {
    let edu = Edu::new();
    assert_compliant(&["-d", &edu.node(), "-s5"]);
}

#[test]
fn each_frame_takes_an_interrupt_and_follows_the_control() {
    let edu = Edu::new();
    let device = edu.open();
    let format = device.set_format(GREY, 47, 17).unwrap();
    assert_eq!(
        (format.width, format.height, format.sizeimage),
        (48, 16, 768)
    );
    let buffers = map_buffers(&device, 2).unwrap();
    let before = interrupts();
    device.stream_on().unwrap();
    for (sequence, tilt) in (0..).zip([0, 24, 5]) {
        device
            .set(control_named(&device, "Tilt, Absolute").id, tilt)
            .unwrap();
        device.queue(1).unwrap();
        let frame = device.dequeue(MEMORY_MMAP).unwrap();
        assert_eq!((frame.sequence, frame.bytesused), (sequence, 768));
        assert_eq!(buffers[1].to_vec(), chart(&format, tilt as u32));
    }
    assert_eq!(interrupts() - before, 3);
    let count = control_named(&device, "Frames Captured").id;
    wait_until("the count is published", || device.get(count) == Ok(3));
}

#[test]
fn a_volatile_control_reads_what_another_has_written() {
    let edu = Edu::new();
    let device = edu.open();
    let [input, output] =
        ["Inverter Input", "Inverter Output"].map(|name| control_named(&device, name).id);
    assert_eq!(device.get(output), Ok(0xffff));
    device.set(input, 0x1234).unwrap();
    assert_eq!(device.get(output), Ok(0xedcb));
}

#[test]
fn frames_can_be_read() {
    let edu = Edu::new();
    let device = edu.open();
    let mut frame = vec![0; 4096];
    let length = device.read(&mut frame).unwrap();
    assert_eq!(frame[..length], chart(&device.format().unwrap(), 0));
}

#[test]
fn an_exported_buffer_can_be_imported() {
    let edu = Edu::new();
    let device = edu.open();
    device.request_buffers(MEMORY_MMAP, 2).unwrap();
    let exported = device.export_buffer(0).unwrap();
    device.request_buffers(MEMORY_DMABUF, 2).unwrap();
    device.queue_dmabuf(0, exported.as_fd()).unwrap();
    device.stream_on().unwrap();
    let frame = device.dequeue(MEMORY_DMABUF).unwrap();
    let mapping = Mapping::shared(exported.as_fd(), 0, frame.bytesused as usize).unwrap();
    assert_eq!(mapping.to_vec(), chart(&device.format().unwrap(), 0));
}
