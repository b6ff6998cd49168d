// SPDX-License-Identifier: GPL-2.0

//! Several applications at once, and one that dies.

use guest_tests::{by_length, m2m::*, wait_until, Loaded, Victim, PATIENCE};
use std::{collections::BTreeMap, thread};
use v4l2_sys::*;

const DEPTH: u32 = 3;

/// Decodes frames whose number is both their timestamp and the `frame_num` of their controls, with
/// several under way at a time.
fn decode(node: &str, numbers: impl Iterator<Item = u16>) {
    let client = Client::streaming(node, [b"S264", b"NV12"], (32, 32), DEPTH).unwrap();
    let media = media_of(node);
    let requests = [0; DEPTH as usize].map(|_| media.request().unwrap());
    let collect = |request: &Request, number: u16| {
        assert_eq!(request.wait(PATIENCE), Ok(true));
        let frame = client.try_dequeue(Capture).unwrap();
        assert_eq!(
            (frame.microseconds, frame.is_error()),
            (number.into(), false)
        );
        client.try_dequeue(Output).unwrap();
        let picture = client.payload(request.values(), H264_DECODE_PARAMS);
        assert_eq!(picture, Ok(h264_picture(number).payload));
        request.reinit().unwrap();
    };
    let mut under_way = std::collections::VecDeque::new();
    for (number, index) in numbers.zip((0..DEPTH).cycle()) {
        let request = &requests[index as usize];
        if under_way.len() == requests.len() {
            collect(request, under_way.pop_front().map_or(0, |(_, old)| old));
        }
        let with = Submission {
            index,
            microseconds: number.into(),
            request: Some(request),
            ..Default::default()
        };
        client.queue(Capture, index).unwrap();
        let mut controls = [h264_picture(number)];
        client.submit_request(with, &mut controls).unwrap();
        under_way.push_back((request, number));
    }
    for (request, number) in under_way {
        collect(request, number);
    }
}

#[test]
fn none_sees_the_controls_of_another() {
    let frames = by_length(10, 200);
    let decoder = Loaded::new("rust_vdec", &["history=800"]);
    let node = &decoder.nodes[0];
    thread::scope(|scope| {
        for first in [1000, 2000, 3000, 4000] {
            scope.spawn(move || decode(node, first..first + frames));
        }
    });

    let mut files = BTreeMap::<u32, Vec<u16>>::new();
    for record in history() {
        let number = (record.nanoseconds / 1000) as u16;
        let seen = (
            H264_DECODE_PARAMS,
            hexadecimal(&h264_picture(number).payload),
        );
        assert!(record.controls.contains(&seen), "{record:?}");
        files.entry(record.file).or_default().push(number);
    }
    assert_eq!(files.len(), 4);
    for numbers in files.into_values() {
        assert_eq!(numbers, Vec::from_iter(numbers[0]..numbers[0] + frames));
    }
}

#[test]
fn one_that_is_killed_in_mid_stream_leaves_the_others_working() {
    let decoder = Loaded::new("rust_vdec", &["history=1"]);
    let node = &decoder.nodes[0];
    let newest = || history().first().map(|record| record.file);
    for _ in 0..by_length(2, 30) {
        let before = newest();
        let victim = Victim::new(|| (), |()| decode(node, (0..u16::MAX).cycle()));
        wait_until("the victim decodes", || newest() != before);
        thread::scope(|scope| {
            scope.spawn(|| decode(node, 0..6));
            victim.kill();
        });
    }
}
