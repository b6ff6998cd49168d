// SPDX-License-Identifier: GPL-2.0

//! Every allocation of a memory-to-memory node's probe, of its application and of its jobs fails in
//! turn.

use crate::{
    by_length,
    faults::{self, Fault, Injector},
};
use guest_tests::{m2m::*, Board, Loaded, PATIENCE};
use v4l2_sys::*;

#[test]
fn in_probing() {
    let board = Board::with_parameters("test_scaler", &["decoder=1"], &[]);
    board.unbind().unwrap();
    crate::load_failures::fail_in_turn("test_scaler", || board.bind(), || board.unbind());
}

/// Returns whether the frame has the error flag.
fn decode(client: &Client, request: &Request) -> Result<bool> {
    let with = Submission {
        request: Some(request),
        bytes_used: 1,
        ..Default::default()
    };
    client.queue(Capture, 0)?;
    client.submit_request(with, &mut [h264_picture(1)])?;
    assert!(request.wait(PATIENCE)?);
    request.reinit()?;
    client.try_dequeue(Output)?;
    Ok(client.try_dequeue(Capture)?.is_error())
}

#[test]
fn in_the_calls_of_an_application() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let (node, mut injector) = (&decoder.nodes[0], Injector::new());
    let media = media_of(node);
    let attempt = || {
        let client = Client::streaming(node, [b"S264", b"NV12"], (16, 16), 1)?;
        decode(&client, &media.request()?)
    };
    let mut failures = 0;
    for nth in (1..).step_by(by_length(5, 1)) {
        match injector.fail(nth, attempt) {
            (Ok(false), None) => break,
            (Ok(false), Some(_)) | (Err(EFAULT), Some(Fault::Copy)) => {}
            (Err(ENOMEM), Some(Fault::Allocation)) => failures += 1,
            outcome => panic!("point {nth}: {outcome:?}"),
        }
    }
    faults::close_unnamed_files();
    println!("{failures} attempts failed");
    assert!(failures > 0);
}

#[test]
fn in_the_worker() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let node = &decoder.nodes[0];
    let client = Client::streaming(node, [b"S264", b"NV12"], (16, 16), 1).unwrap();
    let request = media_of(node).request().unwrap();
    let mut failures = 0;
    // A job makes fewer allocations than this, so the one that fails moves through them.
    let failing = faults::Within::new(&["m2m", "Engine", "WorkItem3run"], 13);
    for _ in 0..by_length(30, 300) {
        failures += u32::from(decode(&client, &request).unwrap());
    }
    drop(failing);
    println!("{failures} jobs failed");
    assert!(failures > 0);
    assert_eq!(decode(&client, &request), Ok(false));
}
