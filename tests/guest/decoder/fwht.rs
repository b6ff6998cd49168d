// SPDX-License-Identifier: GPL-2.0

//! What vicodec encodes comes out of `rust_vdec` as it comes out of vicodec.

use guest_tests::{by_length, m2m::*, run, Loaded, PATIENCE};
use std::fs;
use v4l2_sys::*;

/// The smallest that vicodec takes, in whole blocks.
const SIZE: (u32, u32) = (640, 368);
const HEADER: usize = 44;
const I_FRAME: u32 = 1 << 10;
const PLAIN_LUMA: u32 = 1 << 4;
const ANY_PLAIN: u32 = (0x7 << 4) | (1 << 9);
const VIDIOC_S_SELECTION: u32 = 0xc040_565f;

#[derive(Clone)]
struct Frame {
    /// The version, width, height, flags and four words about colour.
    header: [u32; 8],
    data: Vec<u8>,
}

struct Rig {
    ours: Loaded,
    vicodec: Loaded,
}

/// Slopes and steps, of which a band moves with `time`, and a band of noise that changes.
fn scene(length: usize, time: usize) -> Vec<u8> {
    packed_scene(640, 1, length, time)
}

/// With `step` bytes a pixel. Each component must be smooth, or vicodec would not compress it.
fn packed_scene(width: usize, step: usize, length: usize, time: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(time as u64);
    let sample = |at: usize| match (at / step % width + 16 * (at % step), at / step / width) {
        (_, y) if y % 128 < 8 => random.u8(..),
        (_, y) if y % 128 < 32 => 200,
        (x, y) if y % 128 < 64 => ((x + 3 * time) * 5 + y) as u8,
        (x, y) => ((x ^ y) + 9 * time) as u8,
    };
    (0..length).map(sample).collect()
}

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(9);
    (0..length).map(|_| random.u8(..255)).collect()
}

impl Rig {
    fn new() -> Self {
        Self {
            ours: Loaded::new("rust_vdec", &[]),
            vicodec: Loaded::new("vicodec", &[]),
        }
    }

    /// Encodes `count` frames, in which the top left of this size is `visible`.
    fn encode(
        &self,
        fourcc: &[u8; 4],
        visible: (u32, u32),
        count: usize,
        picture: impl Fn(usize, usize) -> Vec<u8>,
    ) -> Vec<Frame> {
        let encoder = Client::open(&self.vicodec.nodes[0]).unwrap();
        let format = encoder.set_format(Output, fourcc, visible).unwrap();
        assert_eq!(format.fourcc, *fourcc);
        let mut crop = [0; 16];
        (crop[0], crop[5], crop[6]) = (encoder.buffer_type(Output), visible.0, visible.1);
        // SAFETY: The command writes no more than its argument.
        unsafe { encoder.call_raw(VIDIOC_S_SELECTION, &mut crop) }.unwrap();
        for name in ["FWHT I-Frame QP Value", "FWHT P-Frame QP Value"] {
            let id = guest_tests::control_named(&encoder, name).id;
            encoder.set(id, 1).unwrap();
        }
        let [raw, coded] = [Output, Capture].map(|side| {
            encoder.request_buffers(side, MEMORY_MMAP, 1).unwrap();
            encoder.start(side).unwrap();
            encoder.map(side, 0, 0).unwrap()
        });
        let frame = |time| {
            let length = format.planes[0];
            raw.fill_from(&picture(length as usize, time));
            encoder.queue(Capture, 0).unwrap();
            let with = Submission {
                bytes_used: length,
                ..Default::default()
            };
            encoder.submit(Output, with).unwrap();
            let length = encoder.dequeue(Capture).unwrap().bytes_used as usize;
            encoder.dequeue(Output).unwrap();
            let bytes = coded.to_vec();
            let word = |at: usize| u32::from_be_bytes(bytes[8 + 4 * at..][..4].try_into().unwrap());
            Frame {
                header: std::array::from_fn(word),
                data: bytes[HEADER..length].to_vec(),
            }
        };
        (0..count).map(frame).collect()
    }
}

/// Returns each picture, or `None` for one with the error flag. Each frame refers to the last.
fn decode(node: &str, fourcc: &[u8; 4], frames: &[Frame]) -> Vec<Option<Vec<u8>>> {
    let size = (frames[0].header[1], frames[0].header[2]);
    let client = Client::streaming(node, [b"SFWH", fourcc], size, 2).unwrap();
    assert_eq!(client.format(Capture).unwrap().fourcc, *fourcc);
    let (request, coded) = (media_of(node).request(), client.map(Output, 0, 0));
    let (request, coded) = (request.unwrap(), coded.unwrap());
    let picture = |(frame, time): (&Frame, u32)| {
        coded.fill_from(&frame.data);
        let reference = u64::from(time - 1) * 1000;
        let header = [reference.as_bytes(), frame.header.as_bytes()].concat();
        let with = Submission {
            bytes_used: frame.data.len() as u32,
            microseconds: time,
            request: Some(&request),
            ..Default::default()
        };
        client.queue(Capture, time % 2).unwrap();
        let mut controls = [Entry::payload(FWHT_PARAMS, &header[..])];
        client.submit_request(with, &mut controls).unwrap();
        assert_eq!(request.wait(PATIENCE), Ok(true));
        request.reinit().unwrap();
        let [done, source] = [Capture, Output].map(|side| client.dequeue(side).unwrap());
        assert_eq!(done.is_error(), source.is_error());
        let pixels = || client.map(Capture, done.index, 0).unwrap().to_vec();
        (!done.is_error()).then(|| pixels()[..done.bytes_used as usize].to_vec())
    };
    frames.iter().zip(1..).map(picture).collect()
}

fn is_intra(frame: &Frame) -> bool {
    frame.header[3] & I_FRAME != 0
}

#[test]
fn i_and_p_frames_come_out_bit_for_bit() {
    let rig = Rig::new();
    let all = Client::open(&rig.ours.nodes[0]).unwrap().formats(Capture);
    assert_eq!(all.len(), 26);
    let mut cases = Vec::from_iter(
        by_length(&[*b"UYVY"][..], &all)
            .iter()
            .map(|it| (*it, SIZE)),
    );
    cases.push((*b"YU12", (650, 362)));
    for (fourcc, size) in &cases {
        let name = text(fourcc);
        let frames = rig.encode(fourcc, *size, 3, |length, time| {
            let bytes = length / (SIZE.0 * SIZE.1) as usize;
            let is_rgb = bytes >= 3 && !name.starts_with("NV");
            let width = size.0.next_multiple_of(16) as usize;
            packed_scene(width, if is_rgb { bytes } else { 1 }, length, time)
        });
        assert_eq!(frames[0].header[1..3], [size.0, size.1]);
        let kinds: Vec<_> = frames.iter().map(is_intra).collect();
        assert_eq!(kinds, [true, false, false], "{name}");
        let plain = frames.iter().any(|it| it.header[3] & ANY_PLAIN != 0);
        assert!(!plain, "{name}");
        let expected = decode(&rig.vicodec.nodes[2], fourcc, &frames);
        assert!(expected.iter().all(Option::is_some), "{name}");
        assert!(
            decode(&rig.ours.nodes[0], fourcc, &frames) == expected,
            "{name}"
        );
    }
}

/// vicodec itself gets this wrong for a format whose components are interleaved.
#[test]
fn a_frame_that_is_stored_as_it_is_comes_out_as_it_went_in() {
    let rig = Rig::new();
    for fourcc in by_length(&[b"NV12"][..], &[b"NV12", b"YV12", b"YUYV", b"AR24"]) {
        let frames = rig.encode(fourcc, SIZE, 1, |length, _| noise(length));
        assert_ne!(frames[0].header[3] & PLAIN_LUMA, 0);
        let picture = decode(&rig.ours.nodes[0], fourcc, &frames)
            .remove(0)
            .unwrap();
        assert!(picture == noise(picture.len()), "{}", text(*fourcc));
    }
}

#[test]
fn a_bad_frame_and_those_that_refer_to_it_get_the_error_flag() {
    let rig = Rig::new();
    let [i, p] = &rig.encode(b"GREY", SIZE, 2, scene)[..] else {
        panic!("two frames were asked for");
    };
    let changed = |frame: &Frame, change: fn(&mut Frame)| {
        let mut frame = frame.clone();
        change(&mut frame);
        frame
    };
    let cases = [
        // It has nothing to refer to.
        (p.clone(), false),
        (changed(i, |it| it.data.truncate(it.data.len() - 1)), false),
        (p.clone(), false),
        (changed(i, |it| it.data[0] |= 0x40), false),
        (changed(i, |it| it.data[2..20].fill(0x0e)), false),
        (changed(i, |it| it.header[1] = u32::MAX), false),
        (changed(i, |it| it.header[2] += 8), false),
        (changed(i, |it| it.header[3] ^= 1 << 17), false),
        (changed(p, |it| it.header[3] |= I_FRAME), false),
        (i.clone(), true),
        (p.clone(), true),
    ];
    let (frames, expected): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let pictures = decode(&rig.ours.nodes[0], b"GREY", &frames);
    assert_eq!(
        Vec::from_iter(pictures.iter().map(Option::is_some)),
        expected
    );
    assert!(pictures[9..] == decode(&rig.vicodec.nodes[2], b"GREY", &frames[9..]));
}

#[test]
fn v4l2_ctl_gets_the_same_from_both() {
    let rig = Rig::new();
    let size = format!("width={},height={}", SIZE.0, SIZE.1);
    let stream = |node: &str, formats: [&str; 2], from: &str, to: &str| {
        let [output, capture] = formats.map(|code| format!("{size},pixelformat={code}"));
        let arguments = ["-d", node, "-x", &output, "-v", &capture];
        let streams = ["--stream-mmap", "--stream-out-mmap"];
        let files = ["--stream-from", from, "--stream-to", to];
        run("v4l2-ctl", &[&arguments[..], &streams, &files].concat());
        fs::read(to).unwrap()
    };
    let length = (SIZE.0 * SIZE.1 * 3 / 2) as usize;
    let scenes: Vec<_> = (0..5).flat_map(|time| scene(length, time)).collect();
    fs::write("/tmp/raw", &scenes).unwrap();
    stream(
        &rig.vicodec.nodes[0],
        ["YU12", "FWHT"],
        "/tmp/raw",
        "/tmp/coded",
    );
    let [ours, c] = [&rig.ours.nodes[0], &rig.vicodec.nodes[2]]
        .map(|node| stream(node, ["SFWH", "YU12"], "/tmp/coded", "/tmp/raw"));
    assert_eq!(ours.len(), scenes.len());
    assert!(ours == c);
    fs::remove_file("/tmp/raw")
        .and(fs::remove_file("/tmp/coded"))
        .unwrap();
}
