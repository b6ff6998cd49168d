// SPDX-License-Identifier: GPL-2.0

//! Get, try and set in each state of a request.

use super::{ids::*, Rig};
use guest_tests::{Values, PATIENCE};
use std::os::fd::{AsFd, AsRawFd};
use v4l2_sys::*;

/// The outcomes of a get, a try and a set, in that order.
fn outcomes(device: &Device, which: Which) -> [Result; 3] {
    [Device::get_ext, Device::try_ext, Device::set_ext]
        .map(|call| Ok(call(device, which, &mut [Entry::scalar(LEVEL, 9)])?))
}

/// As in C, trying needs a value in the request already.
const EMPTY: [Result; 3] = [Err(EACCES), Err(ENOMEM), Ok(())];

#[test]
fn each_state_allows_its_own_calls() {
    let rig = Rig::new();
    let request = rig.media.request().unwrap();
    let outcomes = || outcomes(&rig.device, request.values());
    assert_eq!(outcomes(), EMPTY, "new");
    assert_eq!(outcomes(), [Err(EACCES), Ok(()), Ok(())], "idle");

    rig.device.queue_in(0, &request).unwrap();
    request.queue().unwrap();
    assert_eq!(outcomes(), [Err(EACCES), Err(EBUSY), Err(EBUSY)], "queued");
    assert_eq!(
        (request.queue(), request.reinit()),
        (Err(EBUSY), Err(EBUSY))
    );

    rig.device.stream_on().unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    assert_eq!(outcomes(), [Ok(()), Err(EBUSY), Err(EBUSY)], "complete");
    assert_eq!(request.queue(), Err(EBUSY));

    request.reinit().unwrap();
    assert_eq!(outcomes(), EMPTY, "reinitialised");
}

#[test]
fn the_descriptor_must_be_a_request_of_this_device() {
    let rig = Rig::new();
    let camera = Media::open(Media::path_of("/dev/video0").unwrap()).unwrap();
    let foreign = camera.request().unwrap();
    for fd in [
        -1,
        9999,
        rig.device.as_fd().as_raw_fd(),
        foreign.as_raw_fd(),
    ] {
        assert_eq!(
            outcomes(&rig.device, Which::Request(fd)),
            [Err(EINVAL); 3],
            "{fd}"
        );
    }
}

#[test]
fn a_node_without_requests_refuses_them() {
    let (table, rig) = (crate::table::load(), Rig::new());
    let request = rig.media.request().unwrap();
    assert_eq!(outcomes(&table, request.values()), [Err(EINVAL); 3]);
}

#[test]
fn a_request_needs_a_buffer() {
    let rig = Rig::new();
    let request = rig.media.request().unwrap();
    rig.device.set_in(request.values(), LEVEL, 5).unwrap();
    assert_eq!(request.queue(), Err(ENOENT));
    rig.device.queue_in(0, &request).unwrap();
    assert_eq!(rig.run([&request]), [5]);
}

#[test]
fn a_higher_priority_blocks_setting_a_request() {
    let rig = Rig::new();
    let (request, recorder) = (rig.prepare(0, 1), rig.board.open());
    recorder.set_priority(PRIORITY_RECORD).unwrap();
    assert_eq!(
        outcomes(&rig.device, request.values()),
        [Err(EACCES), Ok(()), Err(EBUSY)]
    );
}
