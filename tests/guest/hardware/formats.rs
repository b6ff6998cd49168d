// SPDX-License-Identifier: GPL-2.0

//! Formats, inputs and events beyond those of a simple camera.

use super::{board, ids::*};
use guest_tests::{assert_compliant, run, try_run, Board, Planar};
use v4l2_sys::*;

fn control(board: &Board, arguments: &[&str]) -> String {
    let output = run("v4l2-ctl", &[&["-d", &board.node()], arguments].concat());
    output.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text:?}");
}

#[test]
fn the_node_is_compliant() {
    let board = board(&[]);
    assert_compliant(&["-d", &board.node(), "-s5"]);
}

#[test]
fn a_wish_is_fitted_to_the_steps_and_then_by_the_driver() {
    let board = board(&[]);
    let format = control(&board, &["-v", "pixelformat=NM12,width=75,height=1", "-V"]);
    assert_contains(&format, "Width/Height : 80/16");
    assert_contains(&format, &format!("Bytes per Line : {}", 2 * ALIGNMENT));
    assert_contains(&format, "Size Image : 2048");
    assert_contains(&format, "Size Image : 1024");

    let device = board.open();
    for (wish, expected) in [((1, 1000), 1), ((1, 19), 5), ((7, 100), 7), ((9, 1), 9)] {
        let (numerator, denominator) = wish;
        let timeperframe = Fract {
            numerator,
            denominator,
        };
        let parameters = StreamParm {
            type_: Planar::TYPE,
            timeperframe,
            ..Default::default()
        };
        let interval = device
            .exchange(VIDIOC_S_PARM, parameters)
            .unwrap()
            .timeperframe;
        assert_eq!((interval.numerator, interval.denominator), (expected, 100));
    }
}

#[test]
fn a_compressed_frame_has_its_own_length() {
    let board = board(&[]);
    let format = control(&board, &["-v", "pixelformat=MJPG,width=30,height=30", "-V"]);
    assert_contains(&format, "Width/Height : 32/24");
    let queue = Planar::new(board.open());
    let parameters = StreamParm {
        type_: Planar::TYPE,
        ..Default::default()
    };
    let parameters = queue.0.exchange(VIDIOC_G_PARM, parameters).unwrap();
    assert_eq!(parameters.timeperframe.numerator, 4);
    queue.queue(0, None).unwrap();
    queue.stream_on().unwrap();
    assert_eq!(
        queue.dequeue().unwrap().1[0].bytes_used as usize,
        COMPRESSED_LENGTH
    );
}

#[test]
fn an_input_is_selected_only_without_buffers() {
    let board = board(&["awkward=1"]);
    assert_contains(&control(&board, &["-I"]), "0 (Composite: ok)");
    assert_contains(&control(&board, &["-i1", "-I"]), "1 (S-Video: no signal)");
    let _queue = Planar::new(board.open());
    let refusal = try_run("v4l2-ctl", &["-d", &board.node(), "-i0"]);
    assert_contains(&(refusal.stdout + &refusal.stderr), "busy");
}

#[test]
fn an_input_without_a_format_is_not_selected() {
    let board = board(&["awkward=1"]);
    let input = format!("-i{UNREADABLE_INPUT}");
    let refusal = try_run("v4l2-ctl", &["-d", &board.node(), &input]);
    assert_contains(&(refusal.stdout + &refusal.stderr), "Input/output error");
    assert_contains(&control(&board, &["-I"]), "0 (Composite: ok)");
}

#[test]
fn a_file_gets_the_events_that_the_driver_offers() {
    const END_OF_STREAM: u32 = 2;
    const FRAME_SYNC: u32 = 4;
    const SOURCE_CHANGE: u32 = 5;
    let private = 0x0800_0000 + u32::from(PRIVATE_EVENT);

    let board = board(&[]);
    let device = board.open();
    let subscribe = |type_, id| {
        let mut wish = EventSubscription::control(id, 0);
        wish.type_ = type_;
        device.call(VIDIOC_SUBSCRIBE_EVENT, &mut wish)
    };
    for (type_, id) in [
        (FRAME_SYNC, 0),
        (SOURCE_CHANGE, 2),
        (private + 1, 0),
        (private, 1),
    ] {
        assert_eq!(subscribe(type_, id), Err(EINVAL));
    }
    for (type_, id) in [
        (SOURCE_CHANGE, 0),
        (SOURCE_CHANGE, 1),
        (private, 0),
        (END_OF_STREAM, 0),
    ] {
        subscribe(type_, id).unwrap();
    }
    device.set(SEND, 42).unwrap();
    let events = device.events().unwrap();
    let summary: Vec<_> = events
        .iter()
        .map(|e| (e.type_, e.id, e.ctrl.changes))
        .collect();
    assert_eq!(
        summary,
        [
            (SOURCE_CHANGE, 1, 1),
            (private, 0, 42),
            (END_OF_STREAM, 0, 0)
        ]
    );
}
