// SPDX-License-Identifier: GPL-2.0

//! Eight threads use one device, and no reader sees half of a change.
//!
//! Every value that is written can be told from a mixture of two others.

use crate::{by_length, ids::*, test_camera};
use guest_tests::{elements, map_buffers, Board, Values, PATIENCE};
use std::{
    collections::BTreeSet,
    thread,
    time::{Duration, Instant},
};
use v4l2_sys::*;

const A: u8 = b'a' - 1;

/// The values number `n`, which is from 1 to [`MOST`].
fn values(n: u32) -> Vec<Entry> {
    let mut text = vec![A + n as u8; n as usize];
    text.push(0);
    vec![
        Entry::scalar(WIDE, i64::from(n) * UNIT),
        Entry::payload(ARRAY, &[n; ARRAY_LENGTH as usize]),
        Entry::payload(DYNAMIC, &vec![n; n as usize][..]),
        Entry::payload(TEXT, &text[..]),
        Entry::scalar(CLUSTER[0], n),
        Entry::scalar(CLUSTER[1], i64::from(n) * UNIT),
        Entry::payload(CLUSTER[2], &[n; MEMBER_LENGTH as usize]),
    ]
}

/// Reads the controls of [`values`], checks that each is whole, and returns one's number.
fn read_whole(device: &Device, which: Which) -> u32 {
    let mut batch = values(MOST);
    device.get_ext(which, &mut batch).unwrap();
    let [wide, array, dynamic, string, first, second, third] = &batch[..] else {
        unreachable!();
    };
    let all_are =
        |entry: &Entry, n: u32| elements::<u32>(entry).iter().all(|&element| element == n);

    assert_eq!(wide.value64 % UNIT, 0, "{wide:?}");
    assert!(all_are(array, elements(array)[0]), "{array:?}");
    assert!(all_are(dynamic, dynamic.size / 4), "{dynamic:?}");
    let string = text(&string.payload);
    assert!(
        string
            .bytes()
            .all(|byte| usize::from(byte - A) == string.len()),
        "{string}"
    );
    let n = first.value() as u32;
    assert_eq!(second.value64, i64::from(n) * UNIT, "the cluster is torn");
    assert!(all_are(third, n), "the cluster is torn: {n} and {third:?}");
    n
}

/// Reads the cluster's scalars alone, which takes no lock. Asking for them many times in one call
/// makes the read long enough for a write to fall within it.
fn read_scalars_whole(device: &Device) {
    let ids = CLUSTER[..2].repeat(256);
    let mut batch: Vec<_> = ids.iter().map(|&id| Entry::scalar(id, 0)).collect();
    device.get_ext(Which::Current, &mut batch).unwrap();
    let n = batch[0].value64;
    for pair in batch.chunks(2) {
        let values = [pair[0].value64, pair[1].value64];
        assert_eq!(values, [n, n * UNIT], "the cluster is torn");
    }
}

/// Checks that the range and the dimensions are whole, and returns the scale.
fn query_whole(device: &Device) -> u32 {
    let scaled = device.query_ext(SCALED).unwrap();
    let n = scaled.default_value;
    assert_eq!(
        (scaled.minimum, scaled.maximum, scaled.step),
        (-n * UNIT, n * UNIT, n as u64)
    );

    let square = device.query_ext(SQUARE).unwrap();
    let [rows, columns, ..] = square.dims;
    assert_eq!((columns, square.elems), (rows, rows * rows));
    let mut cells = [Entry::payload(SQUARE, &[0u8; (MOST * MOST) as usize])];
    device.get_ext(Which::Current, &mut cells).unwrap();
    assert_eq!(cells[0].size.isqrt().pow(2), cells[0].size);
    n as u32
}

/// Calls `round` with the numbers from 1 to [`MOST`] in a loop, until the time is up.
fn repeat(role: &str, end: Instant, mut round: impl FnMut(u32)) {
    let mut rounds = 0;
    while rounds < 2 || Instant::now() < end {
        round(rounds % MOST + 1);
        rounds += 1;
    }
    println!("{role}: {rounds} rounds");
}

fn write(board: &Board, end: Instant) {
    let device = board.open();
    repeat("writer", end, |n| {
        device.set_ext(Which::Current, &mut values(n)).unwrap();
        device.set64(SCALED, i64::MAX).unwrap();
        device.set(LEVEL, n as i32).unwrap();
    });
}

fn read(board: &Board, end: Instant) {
    let device = board.open();
    let (mut numbers, mut scales) = (BTreeSet::new(), BTreeSet::new());
    repeat("reader", end, |n| {
        numbers.insert(read_whole(&device, Which::Current));
        read_scalars_whole(&device);
        scales.insert(query_whole(&device));
        assert_eq!(device.get64(SCALED).unwrap().unsigned_abs() >> 37, 0);
        // This one waits for the writers, so it is rare.
        if n == MOST {
            assert_eq!(device.get(ECHO).unwrap() % 2, 0);
        }
    });
    assert!(
        numbers.len() > 2 && scales.len() > 2,
        "the reader saw no changes"
    );
}

fn change_ranges(board: &Board, end: Instant) {
    let device = board.open();
    repeat("range changer", end, |n| {
        assert_eq!(device.set(SCALE, n as i32), Ok(n as i32))
    });
}

fn subscribe(board: &Board, end: Instant) {
    let device = board.open();
    repeat("subscriber", end, |_| {
        device.subscribe(WIDE, EVENT_SUB_FL_SEND_INITIAL).unwrap();
        device.subscribe(SCALED, EVENT_SUB_FL_SEND_INITIAL).unwrap();
        for _ in 0..2 {
            let Event { id, ctrl, .. } = device.dequeue_event().unwrap();
            // An event has the low half of each bound.
            let n = ctrl.step;
            match id {
                WIDE => assert_eq!(ctrl.value64 % UNIT, 0),
                _ => assert_eq!((ctrl.minimum, ctrl.maximum, ctrl.default_value), (-n, n, n)),
            }
        }
        device.unsubscribe(WIDE).unwrap();
        device.unsubscribe(SCALED).unwrap();
    });
}

/// Each round completes two requests, and abandons two in a way that varies.
fn stream(board: &Board, end: Instant) {
    let media = board.media();
    repeat("streamer", end, |n| {
        let device = board.open();
        let _buffers = map_buffers(&device, 4).unwrap();
        let requests = [0, 1, 2, 3].map(|index| {
            let request = media.request().unwrap();
            device.set_ext(request.values(), &mut values(n)).unwrap();
            device.queue_in(index, &request).unwrap();
            request.queue().unwrap();
            request
        });
        device.stream_on().unwrap();
        for request in &requests[..2] {
            assert_eq!(request.wait(PATIENCE), Ok(true));
            assert_eq!(read_whole(&device, request.values()), n);
            assert_eq!(
                device.dequeue(MEMORY_MMAP).unwrap().flags & BUF_FLAG_ERROR,
                0
            );
        }
        match n % 3 {
            0 => drop(requests),
            1 => device.stream_off().unwrap(),
            _ => requests[0].reinit().unwrap(),
        }
    });
}

fn open_and_close(board: &Board, end: Instant) {
    let (node, media) = (board.node(), board.media());
    repeat("opener", end, |n| {
        let device = Device::open(&node).unwrap();
        for id in [WIDE, SCALED, SQUARE, CLUSTER[0]] {
            device.subscribe(id, EVENT_SUB_FL_ALLOW_FEEDBACK).unwrap();
        }
        let request = media.request().unwrap();
        device.set_ext(request.values(), &mut values(n)).unwrap();
        read_whole(&device, Which::Current);
    });
}

/// Nothing but KASAN and lockdep can tell whether these calls overlapped.
#[test]
fn buffers_join_a_request_while_it_is_queued_and_reinitialised() {
    let board = test_camera();
    let (device, request) = (board.open(), board.media().request().unwrap());
    device.request_buffers(MEMORY_MMAP, 4).unwrap();
    let end = Instant::now() + Duration::from_secs(by_length(5, 60));
    let mut queued = 0;
    thread::scope(|scope| {
        scope.spawn(|| {
            repeat("buffer adder", end, |n| {
                let added = device.queue_in(n % 4, &request);
                assert!(matches!(added, Ok(_) | Err(EBUSY | EINVAL)), "{added:?}");
            })
        });
        repeat("request queuer", end, |n| {
            if n % 2 == 0 && request.queue().is_ok() {
                queued += 1;
                device.stream_off().unwrap();
            }
            assert!(matches!(request.reinit(), Ok(()) | Err(EBUSY)));
        });
    });
    assert_ne!(queued, 0);
}

#[test]
fn nothing_is_torn() {
    let board = test_camera();
    board
        .open()
        .set_ext(Which::Current, &mut values(1))
        .unwrap();
    let end = Instant::now() + Duration::from_secs(by_length(20, 300));
    let roles = [
        write,
        write,
        read,
        read,
        change_ranges,
        subscribe,
        stream,
        open_and_close,
    ];
    thread::scope(|scope| {
        for role in roles {
            let board = &board;
            scope.spawn(move || role(board, end));
        }
    });
}
