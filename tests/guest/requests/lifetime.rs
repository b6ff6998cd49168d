// SPDX-License-Identifier: GPL-2.0

//! Reusing, cancelling and closing.

use super::{ids::*, Rig};
use guest_tests::{control_named, try_run, wait_until, Board, Loaded, Values, PATIENCE};
use std::time::Duration;
use v4l2_sys::*;

#[test]
fn reinit_forgets_values_and_buffer() {
    let rig = Rig::new();
    let request = rig.prepare(0, 10);
    request.reinit().unwrap();
    assert_eq!(request.queue(), Err(ENOENT));
    rig.device.queue_in(0, &request).unwrap();
    assert_eq!(rig.run([&request]), [0]);

    for level in [20, 30] {
        request.reinit().unwrap();
        rig.device
            .set_in(request.values(), LEVEL, level.into())
            .unwrap();
        rig.device.queue_in(0, &request).unwrap();
        assert_eq!(rig.run([&request]), [level]);
    }
}

#[test]
fn stream_off_completes_queued_requests_without_applying_them() {
    let rig = Rig::new();
    let requests = [rig.prepare(0, 10), rig.prepare(1, 20)];
    requests.iter().for_each(|request| request.queue().unwrap());
    assert_eq!(requests[0].wait(Duration::ZERO), Ok(false));

    rig.device.stream_off().unwrap();
    for request in &requests {
        assert_eq!(request.wait(Duration::ZERO), Ok(true));
        assert_eq!(request.reinit(), Ok(()));
    }
    assert_eq!(rig.device.get(LEVEL), Ok(0));
}

#[test]
fn a_closed_request_runs_only_if_it_was_queued() {
    let rig = Rig::new();
    drop(rig.prepare(0, 10));
    rig.prepare(1, 20).queue().unwrap();
    rig.device.stream_on().unwrap();
    assert_eq!(rig.next_level(), 20);

    // videobuf2 keeps the abandoned request until its buffer is taken back.
    let is_in_request = || rig.device.query_buffer(0).unwrap().flags & BUF_FLAG_IN_REQUEST != 0;
    assert!(is_in_request());
    rig.device.stream_off().unwrap();
    assert!(!is_in_request());
    assert_eq!(rig.device.get(LEVEL), Ok(20));
}

#[test]
fn the_node_or_the_request_can_be_closed_after_any_step() {
    type Step = fn(&Device, &Request) -> Result;
    let steps: [Step; 7] = [
        |device, request| device.set_in(request.values(), LEVEL, 7).map(drop),
        |device, request| device.queue_in(0, request).map(drop),
        |_, request| request.queue(),
        |device, _| device.stream_on(),
        |_, request| request.wait(PATIENCE).map(|complete| assert!(complete)),
        |device, _| device.dequeue(MEMORY_MMAP).map(drop),
        |_, request| request.reinit(),
    ];
    let board = Board::new("test_camera", &[]);
    for (done, node_first) in (0..=steps.len()).flat_map(|done| [(done, true), (done, false)]) {
        let (device, request) = (board.open(), board.media().request().unwrap());
        // This fails if the last round left the queue busy.
        device.request_buffers(MEMORY_MMAP, 2).unwrap();
        for step in &steps[..done] {
            step(&device, &request).unwrap();
        }
        if node_first {
            drop(device);
            let was_queued = (3..=6).contains(&done);
            assert_eq!(
                request.wait(Duration::ZERO),
                Ok(was_queued),
                "after {done} steps"
            );
            assert_eq!(request.reinit(), Ok(()));
        } else {
            drop(request);
        }
    }
}

#[test]
fn a_request_outlives_the_file_that_filled_it() {
    let rig = Rig::new();
    let request = rig.prepare(0, 0);
    rig.board
        .open()
        .set_in(request.values(), LEVEL, 60)
        .unwrap();
    assert_eq!(rig.run([&request]), [60]);
    assert_eq!(rig.board.open().get_in(request.values(), ECHO), Ok(120));
}

#[test]
fn a_request_reports_a_file_s_own_controls_after_a_refused_read() {
    let device = Loaded::new("rust_vctrls", &["per_file=1"]);
    let id = control_named(&device, "Private to This File").id;
    let media = Media::open(Media::path_of(&device.nodes[0]).unwrap()).unwrap();
    let request = media.request().unwrap();
    device.set(id, 1).unwrap();
    device.request_buffers(MEMORY_MMAP, 2).unwrap();
    assert_eq!(device.read(&mut [0; 16]), Err(EBUSY));

    device.queue_in(0, &request).unwrap();
    request.queue().unwrap();
    device.stream_on().unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    assert_eq!(device.get_in(request.values(), id), Ok(1));
}

#[test]
fn an_open_request_keeps_the_driver_loaded() {
    let request = Media::open(Media::path_of("/dev/video0").unwrap())
        .unwrap()
        .request()
        .unwrap();
    let camera = Device::open("/dev/video0").unwrap();
    camera
        .set_in(request.values(), guest_tests::cid::BRIGHTNESS, 1)
        .unwrap();
    drop(camera);

    let refusal = try_run("rmmod", &["rust_vcam"]);
    assert!(refusal.stderr.contains("in use"), "{refusal:?}");
    drop(request);
    wait_until("the camera can be unloaded", || {
        try_run("rmmod", &["rust_vcam"]).success
    });
    guest_tests::run("modprobe", &["rust_vcam"]);
}
