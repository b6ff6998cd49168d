// SPDX-License-Identifier: GPL-2.0

//! Formats, sizes and I/O methods.

use guest_tests::{cid, map_buffers, Board};
use std::os::fd::AsFd;
use v4l2_sys::*;

const BRIGHTNESS: u8 = 77;

/// The camera, showing a flat picture.
fn flat_camera() -> super::Camera {
    let camera = super::open();
    camera.set(cid::TEST_PATTERN, 1).unwrap();
    camera.set(cid::BRIGHTNESS, BRIGHTNESS.into()).unwrap();
    camera
}

#[track_caller]
fn assert_flat(frame: &[u8], format: &PixFormat) {
    let pair = match format.pixelformat {
        PIX_FMT_YUYV => [BRIGHTNESS, 128],
        _ => [BRIGHTNESS; 2],
    };
    let size = format.sizeimage as usize;
    assert!(frame[..size] == pair.repeat(size / 2), "{format:?}");
}

#[test]
fn every_format_and_size_gives_whole_frames() {
    let camera = flat_camera();
    let formats: Vec<_> = camera
        .formats()
        .unwrap()
        .iter()
        .map(|format| format.pixelformat)
        .collect();
    assert_eq!(formats, [PIX_FMT_YUYV, PIX_FMT_RGB24]);
    for (pixel_format, depth) in formats.into_iter().zip([2, 3]) {
        let sizes = camera.frame_sizes(pixel_format).unwrap();
        let mut sizes: Vec<_> = sizes.iter().map(|size| (size.width, size.height)).collect();
        sizes.sort_unstable();
        assert_eq!(sizes, [(320, 240), (640, 480), (1280, 720), (1920, 1080)]);

        for (width, height) in sizes {
            let format = camera.set_format(pixel_format, width, height).unwrap();
            assert_eq!(
                (format.bytesperline, format.sizeimage),
                (width * depth, width * height * depth)
            );
            let buffers = map_buffers(&camera, 1).unwrap();
            camera.queue(0).unwrap();
            camera.stream_on().unwrap();
            assert_eq!(
                camera.dequeue(MEMORY_MMAP).unwrap().bytesused,
                format.sizeimage
            );
            assert_flat(&buffers[0].to_vec(), &format);
            camera.stream_off().unwrap();
            camera.request_buffers(MEMORY_MMAP, 0).unwrap();
        }
    }
}

#[test]
fn an_unknown_format_becomes_the_nearest_known_one() {
    let camera = super::open();
    let format = camera
        .set_format(u32::from_le_bytes(*b"MJPG"), 1300, 700)
        .unwrap();
    assert_eq!(
        (format.pixelformat, format.width, format.height),
        (PIX_FMT_YUYV, 1280, 720)
    );
    let format = camera
        .set_format(PIX_FMT_RGB24, u32::MAX, u32::MAX)
        .unwrap();
    assert_eq!((format.width, format.height), (1920, 1080));
    assert_eq!(camera.format(), Ok(format));
}

#[test]
fn the_format_is_fixed_while_there_are_buffers() {
    let camera = super::open();
    camera.request_buffers(MEMORY_MMAP, 2).unwrap();
    assert_eq!(camera.set_format(PIX_FMT_RGB24, 1920, 1080), Err(EBUSY));
}

#[test]
fn by_read() {
    let camera = flat_camera();
    let format = camera.format().unwrap();
    for _ in 0..3 {
        let mut frame = vec![0; format.sizeimage as usize];
        assert_eq!(camera.read(&mut frame), Ok(frame.len()));
        assert_flat(&frame, &format);
    }
}

#[test]
fn by_user_pointer() {
    let camera = flat_camera();
    let format = camera.format().unwrap();
    camera.request_buffers(MEMORY_USERPTR, 1).unwrap();
    let short = Mapping::anonymous(format.sizeimage as usize - 1).unwrap();
    assert_eq!(camera.queue_userptr(0, &short), Err(EINVAL));

    let memory = Mapping::anonymous(format.sizeimage as usize).unwrap();
    camera.queue_userptr(0, &memory).unwrap();
    camera.stream_on().unwrap();
    camera.dequeue(MEMORY_USERPTR).unwrap();
    assert_flat(&memory.to_vec(), &format);
}

#[test]
fn an_overlong_user_pointer_is_refused_before_its_pages_are_touched() {
    let resident_pages = || {
        let sizes = std::fs::read_to_string("/proc/self/statm").unwrap();
        sizes.split(' ').nth(1).unwrap().parse::<usize>().unwrap()
    };
    let camera = flat_camera();
    camera.request_buffers(MEMORY_USERPTR, 1).unwrap();
    let (memory, before) = (Mapping::anonymous(64 << 20).unwrap(), resident_pages());
    assert_eq!(camera.queue_userptr(0, &memory), Err(ENOMEM));
    assert_eq!(camera.prepare_userptr(0, &memory), Err(ENOMEM));
    assert!(resident_pages() < before + 1024);
}

#[test]
fn a_refused_read_leaves_the_buffers_with_their_file() {
    let camera = flat_camera();
    camera.request_buffers(MEMORY_MMAP, 2).unwrap();
    assert_eq!(camera.read(&mut [0; 16]), Err(EBUSY));

    let other = Device::open("/dev/video0").unwrap();
    assert_eq!(other.request_buffers(MEMORY_MMAP, 0), Err(EBUSY));
    drop(other);
    camera.queue(0).unwrap();
}

#[test]
fn by_dma_buffer() {
    let camera = flat_camera();
    let format = camera.format().unwrap();
    // A buffer outlives the queue that exported it.
    camera.request_buffers(MEMORY_MMAP, 1).unwrap();
    let buffer = camera.export_buffer(0).unwrap();
    camera.request_buffers(MEMORY_DMABUF, 1).unwrap();

    let board = Board::new("test_camera", &[]);
    let tiny = board.open();
    tiny.request_buffers(MEMORY_MMAP, 1).unwrap();
    assert_eq!(
        camera.queue_dmabuf(0, tiny.export_buffer(0).unwrap().as_fd()),
        Err(EINVAL)
    );

    camera.queue_dmabuf(0, buffer.as_fd()).unwrap();
    camera.stream_on().unwrap();
    camera.dequeue(MEMORY_DMABUF).unwrap();
    let memory = Mapping::shared(buffer.as_fd(), 0, format.sizeimage as usize).unwrap();
    assert_flat(&memory.to_vec(), &format);
}
