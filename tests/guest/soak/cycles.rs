// SPDX-License-Identifier: GPL-2.0

//! Loading and unloading leaks nothing.

use crate::by_length;
use guest_tests::{cid, map_buffers, use_small_frames, Image, Unloaded, Values, PATIENCE};
use std::{fs, thread, time::Duration};
use v4l2_sys::*;

/// kmemleak reports an object once it is five seconds old and two scans have found it unchanged.
fn assert_no_leaks() {
    let kmemleak = "/sys/kernel/debug/kmemleak";
    thread::scope(|scope| {
        scope.spawn(|| thread::sleep(Duration::from_secs(5)));
        fs::write(kmemleak, "scan").expect("this is not the debug kernel");
    });
    fs::write(kmemleak, "scan").unwrap();
    let report = fs::read_to_string(kmemleak).unwrap();
    assert!(report.is_empty(), "{report}");
}

/// Leaves a subscription, an event, a stream and requests for `close` to clean up.
fn use_the_camera() -> Result {
    let camera = Device::open("/dev/video0")?;
    let media = Media::open(Media::path_of("/dev/video0")?)?;
    camera.subscribe(cid::BRIGHTNESS, EVENT_SUB_FL_SEND_INITIAL)?;
    use_small_frames(&camera, PIX_FMT_YUYV)?;
    let _buffers = map_buffers(&camera, 2)?;
    let requests = [media.request()?, media.request()?];
    for (index, request) in (0..).zip(&requests) {
        camera.set_in(request.values(), cid::BRIGHTNESS, 1)?;
        camera.queue_in(index, request)?;
    }
    requests[0].queue()?;
    camera.stream_on()?;
    assert!(requests[0].wait(PATIENCE)?);
    Ok(())
}

#[test]
fn loading_and_unloading_leaks_nothing() {
    let cycles = by_length(20, 200);
    let images = ["rust_v4l2_ctrls", "rust_vcam", "rust_vctrls"].map(Image::read);
    let _camera = Unloaded::new("rust_vcam");
    let _framework = Unloaded::new("rust_v4l2_ctrls");
    for _ in 0..cycles {
        images.iter().try_for_each(Image::load).unwrap();
        use_the_camera().unwrap();
        images.iter().rev().try_for_each(Image::unload).unwrap();
    }
    assert_no_leaks();
    println!("{cycles} cycles");
}
