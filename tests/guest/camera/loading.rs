// SPDX-License-Identifier: GPL-2.0

//! Loading and unloading.

use super::{Reset, NODE};
use guest_tests::{all_nodes, cid, map_buffers, use_small_frames, Image, Unloaded};
use v4l2_sys::*;

#[test]
fn both_modules_load_and_unload_again_and_again() {
    let images = ["rust_v4l2_ctrls", "rust_vcam"].map(Image::read);
    let _camera = Unloaded::new("rust_vcam");
    let _framework = Unloaded::new("rust_v4l2_ctrls");
    for _ in 0..10 {
        images.iter().try_for_each(Image::load).unwrap();
        let camera = Device::open(NODE).unwrap();
        assert_eq!(camera.get(cid::BRIGHTNESS), Ok(128));
        assert_eq!(camera.set(cid::BRIGHTNESS, 1), Ok(1));
        use_small_frames(&camera, PIX_FMT_YUYV).unwrap();
        assert_eq!(camera.read(&mut [0; 64]), Ok(64));
        drop(camera);
        images.iter().rev().try_for_each(Image::unload).unwrap();
        assert_eq!(all_nodes(), [""; 0]);
    }
}

#[test]
fn unloading_is_refused_while_anything_is_open() {
    let _reset = Reset;
    let [framework, driver] = ["rust_v4l2_ctrls", "rust_vcam"].map(Image::read);
    assert_eq!(framework.unload(), Err(EAGAIN));

    let camera = Device::open(NODE).unwrap();
    assert_eq!(driver.unload(), Err(EAGAIN));
    let buffers = map_buffers(&camera, 1).unwrap();
    drop(camera);
    assert_eq!(driver.unload(), Err(EAGAIN), "with a buffer mapped");
    drop(buffers);

    let _media = Media::open(Media::path_of(NODE).unwrap()).unwrap();
    assert_eq!(driver.unload(), Err(EAGAIN), "with the media node open");
}
