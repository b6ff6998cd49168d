// SPDX-License-Identifier: GPL-2.0

//! Requests that are wrong, beside the C drivers, and requests that are cut off.

use guest_tests::{m2m::*, Loaded, PATIENCE};
use std::fs;
use v4l2_sys::*;

/// What a decoder of FWHT says to a request with no buffer, with no control, with two buffers and
/// with a capture buffer; and then to a good one.
fn answers(node: &str) -> [Result; 5] {
    let client = Client::streaming(node, [b"SFWH", b"YU12"], (1280, 720), 2).unwrap();
    let request = media_of(node).request().unwrap();
    let header = client.payload(Which::Default, FWHT_PARAMS).unwrap();
    let attempt = |side, buffers, has_control| {
        request.reinit().unwrap();
        if has_control {
            let mut header = [Entry::payload(FWHT_PARAMS, &header[..])];
            client.set_ext(request.values(), &mut header).unwrap();
        }
        for index in 0..buffers {
            let with = Submission {
                index,
                bytes_used: 2,
                request: Some(&request),
                ..Default::default()
            };
            client.submit(side, with)?;
        }
        request.queue()?;
        // vicodec sets off a kernel warning if a queued request is cancelled.
        client.queue(Capture, 0)?;
        request
            .wait(PATIENCE)
            .map(|is_complete| assert!(is_complete))
    };
    [
        attempt(Output, 0, true),
        attempt(Output, 1, false),
        attempt(Output, 2, true),
        attempt(Capture, 1, true),
        attempt(Output, 1, true),
    ]
}

#[test]
fn a_wrong_request_is_answered_as_vicodec_answers_it() {
    let (ours, c) = (Loaded::new("rust_vdec", &[]), Loaded::new("vicodec", &[]));
    let expected = [Err(ENOENT), Err(ENOENT), Err(EINVAL), Err(EPERM), Ok(())];
    assert_eq!(answers(&c.nodes[2]), expected);
    assert_eq!(answers(&ours.nodes[0]), expected);
}

#[test]
fn the_values_that_another_file_has_put_into_a_request_are_not_used() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let node = &decoder.nodes[0];
    let open = || Client::streaming(node, [b"S264", b"NV12"], (64, 64), 1).unwrap();
    let (own, other, request) = (open(), open(), media_of(node).request().unwrap());
    let values = request.values();
    other.set_ext(values, &mut [h264_picture(7)]).unwrap();
    own.queue(Capture, 0).unwrap();
    let with = Submission {
        request: Some(&request),
        ..Default::default()
    };
    own.submit_request(with, &mut []).unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    for (client, which) in [
        (&own, values),
        (&own, Which::Current),
        (&other, Which::Current),
    ] {
        let picture = client.payload(which, H264_DECODE_PARAMS);
        assert_eq!(picture, Ok(h264_picture(0).payload));
    }
}

#[test]
fn unbinding_completes_the_requests_that_wait() {
    let board = guest_tests::Board::with_parameters("test_scaler", &["decoder=1"], &[]);
    let node = board.node();
    let clients = [0; 2].map(|_| Client::streaming(&node, [b"GREY"; 2], (8, 8), 3).unwrap());
    let media = board.media();
    let mut requests = Vec::new();
    for client in &clients {
        for index in 0..3 {
            let request = media.request().unwrap();
            let with = Submission {
                index,
                request: Some(&request),
                ..Default::default()
            };
            // The last buffer's request is never queued.
            match index {
                2 => assert!(client.submit(Output, with).is_ok()),
                _ => client.submit_request(with, &mut []).unwrap(),
            }
            requests.push((request, index == 2));
        }
    }
    let mapped = clients[0].map(Capture, 0, 0).unwrap();
    clients[0].queue(Capture, 0).unwrap();

    board.unbind().unwrap();
    assert!(!fs::exists(&node).unwrap());
    for (request, is_idle) in &requests {
        match is_idle {
            true => assert_eq!(request.queue(), Err(ENODEV)),
            false => assert_eq!(request.wait(PATIENCE), Ok(true)),
        }
    }
    assert_eq!(clients[1].queue(Capture, 0), Err(ENODEV));
    assert_ne!(clients[1].poll(POLLIN, PATIENCE).unwrap() & POLLHUP, 0);
    assert_eq!(mapped.to_vec(), [0; 64]);
}
