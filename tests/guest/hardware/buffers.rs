// SPDX-License-Identifier: GPL-2.0

//! No buffer is lost or completed twice, whatever the driver does with it.

use super::{board, ids::*};
use guest_tests::{Board, Planar, Values, PATIENCE};
use std::{thread, time::Duration};
use v4l2_sys::*;

fn rig() -> (Board, Planar) {
    let board = board(&["awkward=1"]);
    let queue = Planar::new(board.open());
    (board, queue)
}

#[test]
fn an_interrupt_fills_each_plane_in_order() {
    let (_board, queue) = rig();
    queue.0.set(LEVEL, 9).unwrap();
    [2, 0, 1]
        .into_iter()
        .for_each(|index| queue.queue(index, None).unwrap());
    queue.stream_on().unwrap();
    for (sequence, index) in (0..).zip([2, 0, 1]) {
        let (buffer, planes) = queue.dequeue().unwrap();
        assert_eq!((buffer.sequence, buffer.index), (sequence, index));
        assert_eq!(planes.map(|plane| plane.bytes_used), [128 * 48, 128 * 24]);
        assert_eq!(
            planes.map(|plane| queue.map(plane).to_vec()[..3].to_vec()),
            [[9, 9, 0]; 2]
        );
    }
}

#[test]
fn a_failed_or_dropped_buffer_comes_back_as_an_error() {
    let (_board, queue) = rig();
    queue.stream_on().unwrap();
    for (conduct, flag) in [
        (FAIL, BUF_FLAG_ERROR),
        (DROP, BUF_FLAG_ERROR),
        (COMPLETE, 0),
    ] {
        queue.0.set(CONDUCT, conduct).unwrap();
        queue.queue(0, None).unwrap();
        assert_eq!(queue.dequeue().unwrap().0.flags & BUF_FLAG_ERROR, flag);
    }
}

#[test]
fn stopping_takes_back_what_the_driver_keeps() {
    let (_board, queue) = rig();
    for conduct in [FORGET, HOARD] {
        queue.0.set(CONDUCT, conduct).unwrap();
        queue.queue(0, None).unwrap();
        queue.stream_on().unwrap();
        // Gives the interrupt its chance. If it has not come, the buffer is kept in a list.
        thread::sleep(Duration::from_millis(100));
        queue.stream_off().unwrap();

        queue.0.set(CONDUCT, COMPLETE).unwrap();
        queue.queue(1, None).unwrap();
        queue.queue(0, None).unwrap();
        queue.stream_on().unwrap();
        let frames = [(); 2].map(|()| queue.dequeue().unwrap().0);
        assert_eq!(
            frames.map(|frame| (frame.index, frame.sequence)),
            [(1, 0), (0, 1)]
        );
        queue.stream_off().unwrap();
    }
}

#[test]
fn buffers_stay_queued_when_the_stream_does_not_start() {
    let (_board, queue) = rig();
    queue.0.set(CONDUCT, REFUSE).unwrap();
    queue.queue(1, None).unwrap();
    assert_eq!(queue.stream_on(), Err(EIO));
    queue.0.set(CONDUCT, COMPLETE).unwrap();
    queue.stream_on().unwrap();
    assert_eq!(queue.dequeue().unwrap().0.index, 1);
}

#[test]
fn a_request_completes_after_an_interrupt_has_completed_its_buffer() {
    let (board, queue) = rig();
    let request = board.media().request().unwrap();
    queue.0.set_in(request.values(), LEVEL, 33).unwrap();
    queue.queue(0, Some(&request)).unwrap();
    request.queue().unwrap();
    queue.stream_on().unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    let (buffer, planes) = queue.dequeue().unwrap();
    assert_eq!(buffer.flags & BUF_FLAG_ERROR, 0);
    assert_eq!(queue.map(planes[0]).to_vec()[0], 33);
    assert_eq!(queue.0.get(LEVEL), Ok(33));
}

#[test]
fn a_request_whose_control_is_refused_fails_its_buffer_and_sets_no_more() {
    let (board, queue) = rig();
    let request = board.media().request().unwrap();
    for (id, value) in [(LEVEL, REFUSED_LEVEL), (SEND, 1)] {
        queue.0.set_in(request.values(), id, value).unwrap();
    }
    queue.queue(0, Some(&request)).unwrap();
    request.queue().unwrap();
    queue.stream_on().unwrap();
    assert_ne!(queue.dequeue().unwrap().0.flags & BUF_FLAG_ERROR, 0);
    assert_eq!([LEVEL, SEND].map(|id| queue.0.get(id)), [Ok(0); 2]);
}
