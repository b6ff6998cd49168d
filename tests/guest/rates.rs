// SPDX-License-Identifier: GPL-2.0

//! The camera's frame rates, on the emulator whose clock counts instructions.
//!
//! While the guest is busy, that clock does not depend on the host. So the test never sleeps.

use guest_tests::use_small_frames;
use v4l2_sys::*;

const FRAMES: u32 = 5;

fn next_frame(camera: &Device) -> Buffer {
    loop {
        match camera.dequeue(MEMORY_MMAP) {
            // Lets the camera's thread run as soon as it wakes.
            Err(EAGAIN) => std::thread::yield_now(),
            frame => return frame.unwrap(),
        }
    }
}

fn seconds(frame: &Buffer) -> f64 {
    let [seconds, microseconds] = frame.timestamp;
    seconds as f64 + microseconds as f64 / 1e6
}

#[test]
fn frames_come_at_each_rate() {
    let camera = Device::open_nonblocking("/dev/video0").unwrap();
    use_small_frames(&camera, PIX_FMT_YUYV).unwrap();
    let size = camera.frame_sizes(PIX_FMT_YUYV).unwrap()[0];
    let offered = camera.frame_intervals(&size).unwrap();
    let mut intervals: Vec<_> = offered.iter().map(|item| item.interval).collect();
    intervals.sort_by_key(|interval| interval.denominator);
    let rates: Vec<_> = intervals.iter().map(|it| it.denominator).collect();
    assert_eq!(rates, [15, 30, 60]);

    camera.request_buffers(MEMORY_MMAP, FRAMES).unwrap();
    for interval in intervals {
        assert_eq!(camera.set_frame_interval(interval), Ok(interval));
        assert_eq!(camera.frame_interval(), Ok(interval));
        for index in 0..FRAMES {
            camera.queue(index).unwrap();
        }
        camera.stream_on().unwrap();
        let frames = [(); FRAMES as usize].map(|()| next_frame(&camera));
        camera.stream_off().unwrap();

        assert!(frames.iter().map(|frame| frame.sequence).eq(0..FRAMES));
        assert!(frames.is_sorted_by(|one, next| one.timestamp < next.timestamp));
        let [first, .., last] = &frames;
        let rate = f64::from(FRAMES - 1) / (seconds(last) - seconds(first));
        let wanted = f64::from(interval.denominator);
        println!("{rate:.2} frames a second");
        assert!((rate / wanted - 1.0).abs() < 0.1, "{rate}, not {wanted}");
    }
}
