// SPDX-License-Identifier: GPL-2.0

//! How the capture format follows the output format and the controls, and what is drawn in it.

use guest_tests::{m2m::*, Loaded};
use v4l2_sys::*;

fn sps_with_bits(client: &Client, bits: u8) -> [Entry; 1] {
    let mut sps = client.payload(Which::Default, H264_SPS).unwrap();
    // The High 10 profile, and the depth of luma.
    (sps[0], sps[5]) = (110, bits - 8);
    [Entry::payload(H264_SPS, &sps[..])]
}

#[test]
fn pictures_hold_the_coded_size_which_changes_only_without_them() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let client = Client::open(&decoder.nodes[0]).unwrap();
    let set = |fourcc, size| client.set_format(Output, fourcc, size).map(|set| set.size);
    assert_eq!(set(b"VP9F", (97, 49)), Ok((97, 49)));
    let picture = client.set_format(Capture, b"YU12", (16, 16)).unwrap();
    assert_eq!((picture.size, picture.planes[0]), ((112, 64), 10752));

    client.request_buffers(Output, MEMORY_MMAP, 1).unwrap();
    client.request_buffers(Capture, MEMORY_MMAP, 1).unwrap();
    assert_eq!(set(b"VP9F", (64, 32)), Err(EBUSY));
    assert_eq!(client.set_format(Capture, b"NV12", (0, 0)), Err(EBUSY));
    client.request_buffers(Capture, MEMORY_MMAP, 0).unwrap();
    assert_eq!(set(b"VP8F", (64, 32)), Err(EBUSY));
    assert_eq!(client.format(Capture), Ok(picture));
    assert_eq!(set(b"VP9F", (64, 32)), Ok((64, 32)));
    assert_eq!(client.format(Capture).unwrap().size, (64, 32));
    client.start(Output).unwrap();
    assert_eq!(set(b"VP9F", (32, 32)), Err(EBUSY));
}

#[test]
fn a_stream_of_ten_bits_needs_pictures_of_ten_bits() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let client = Client::open(&decoder.nodes[0]).unwrap();
    let set_bits = |bits| client.set_ext(Which::Current, &mut sps_with_bits(&client, bits));
    assert!(!client.formats(Capture).contains(b"P010"));
    set_bits(10).unwrap();
    assert_eq!(client.formats(Capture), [*b"P010"]);
    assert_eq!(client.format(Capture).unwrap().fourcc, *b"P010");

    for side in [Output, Capture] {
        client.request_buffers(side, MEMORY_MMAP, 1).unwrap();
        client.start(side).unwrap();
    }
    for (bits, fails) in [(10, false), (8, true), (10, false)] {
        set_bits(bits).unwrap();
        assert_eq!(client.format(Capture).unwrap().fourcc, *b"P010");
        client.queue(Capture, 0).unwrap();
        client.queue(Output, 0).unwrap();
        assert_eq!(client.dequeue(Capture).unwrap().is_error(), fails);
        client.dequeue(Output).unwrap();
    }
}

#[test]
fn the_caption_says_what_the_controls_said() {
    let decoder = Loaded::new("rust_vdec", &[]);
    let node = &decoder.nodes[0];
    let client = Client::streaming(node, [b"S264", b"GREY"], (64, 32), 1).unwrap();
    let caption = |flags: u8| {
        let mut picture = h264_picture(0);
        picture.payload[556] = flags;
        client.set_ext(Which::Current, &mut [picture]).unwrap();
        client.queue(Capture, 0).unwrap();
        client.queue(Output, 0).unwrap();
        assert!(!client.dequeue(Capture).unwrap().is_error());
        client.dequeue(Output).unwrap();
        let pixels = client.map(Capture, 0, 0).unwrap().to_vec();
        let dot = |x: usize, y: usize| match pixels[(2 + 2 * y) * 64 + 2 + 2 * x] {
            235 => '#',
            _ => '.',
        };
        let line = |y| (0..15).map(|x| dot(x, y)).collect::<String>();
        (0..11).map(line).collect::<Vec<_>>()
    };
    let b_frame = [
        "#.#.###.###.#.#",
        "#.#...#.#...#.#",
        "###.###.###.###",
        "#.#.#...#.#...#",
        "#.#.###.###...#",
        "...............",
        "##.............",
        "#.#............",
        "##.............",
        "#.#............",
        "##.............",
    ];
    assert_eq!(caption(0x10), b_frame);
    assert_eq!(caption(0)[6..8], ["###............", ".#............."]);
}
