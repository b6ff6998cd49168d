// SPDX-License-Identifier: GPL-2.0

//! Capture buffers that are held across slices, and the flush command.

use guest_tests::{m2m::*, Loaded};

fn with_decoder(test: impl FnOnce(&Client)) {
    let decoder = Loaded::new("rust_vdec", &[]);
    let node = &decoder.nodes[0];
    test(&Client::streaming(node, [b"S264", b"NV12"], (64, 64), 3).unwrap());
}

fn submit(client: &Client, index: u32, microseconds: u32, flags: u32) {
    let with = Submission {
        index,
        microseconds,
        flags,
        ..Default::default()
    };
    client.submit(Output, with).unwrap();
}

fn decode(client: &Client, microseconds: u32, flags: u32) {
    submit(client, 0, microseconds, flags);
    client.dequeue(Output).unwrap();
}

/// The index, sequence number and timestamp of each frame that is done.
fn frames(client: &Client) -> Vec<(u32, u32, i64)> {
    let done = std::iter::from_fn(|| client.try_dequeue(Capture).ok());
    done.map(|frame| (frame.index, frame.sequence, frame.microseconds))
        .collect()
}

#[test]
fn a_frame_ends_with_its_last_slice_the_next_frame_or_a_flush() {
    with_decoder(|client| {
        (0..3).for_each(|index| assert!(client.queue(Capture, index).is_ok()));
        decode(client, 10, HOLD);
        decode(client, 10, HOLD);
        assert_eq!(frames(client), []);
        decode(client, 10, 0);
        assert_eq!(frames(client), [(0, 0, 10)]);

        decode(client, 20, HOLD);
        decode(client, 30, HOLD);
        assert_eq!(frames(client), [(1, 1, 20)]);
        // Another buffer behind the held one is no reason to go on holding it.
        client.queue(Capture, 0).unwrap();
        client.flush().unwrap();
        assert_eq!(frames(client), [(2, 2, 30)]);
    });
}

#[test]
fn a_flush_waits_for_the_slices_before_it() {
    with_decoder(|client| {
        submit(client, 0, 10, HOLD);
        submit(client, 1, 10, HOLD);
        client.flush().unwrap();
        submit(client, 2, 20, HOLD);
        (0..2).for_each(|index| assert!(client.queue(Capture, index).is_ok()));
        let held = [0; 3].map(|_| client.dequeue(Output).unwrap().flags & HOLD);
        assert_eq!(held, [HOLD, 0, HOLD]);
        assert_eq!(frames(client), [(0, 0, 10)]);

        client.stop(Capture).unwrap();
        assert_eq!(client.status(Capture, 1).unwrap().flags & QUEUED, 0);
    });
}
