// SPDX-License-Identifier: GPL-2.0

//! One frame's round on `rust_vdec` and on visl.
//!
//! Both draw a picture for each frame, and visl cannot be told not to. So the round of the same
//! frame without a request is measured too, and is taken off.

use guest_tests::{m2m::*, Loaded};
use v4l2_sys::*;

use crate::{run::Run, timing::Clock, work::Prepared};

const TARGET: f64 = 0.85;

/// A control, the number of its elements, and a byte that may have any value and is not drawn.
type Part = (u32, usize, usize);

/// The two sets, the scaling matrix, the weights, a slice, and the picture.
const H264: &[Part] = &[
    (0x00a4_0902, 1, 3),
    (0x00a4_0903, 1, 0),
    (0x00a4_0904, 1, 0),
    (0x00a4_0905, 1, 4),
    (0x00a4_0906, 1, 0),
    (0x00a4_0907, 1, 524),
];
/// The two sets, four slices, the scaling matrix, and the picture.
const HEVC: &[Part] = &[
    (0x00a4_0a90, 1, 0),
    (0x00a4_0a91, 1, 0),
    (0x00a4_0a92, 4, 0),
    (0x00a4_0a93, 1, 0),
    (0x00a4_0a94, 1, 4),
];

struct Decoder {
    client: Client,
    media: Media,
    /// They differ in every control.
    frames: [Vec<Entry>; 2],
    _module: Loaded,
}

impl Decoder {
    fn new(driver: &str, fourcc: &[u8; 4], parts: &[Part]) -> Self {
        let module = match driver {
            "visl" => Loaded::new(driver, &[]),
            _ => Loaded::new(driver, &["history=0"]),
        };
        let node = &module.nodes[0];
        let client = Client::streaming(node, [fourcc, b"NV12"], (64, 64), 1).unwrap();
        let frames = [1, 2].map(|value| {
            let entry = |&(id, elements, free): &Part| {
                let mut element = client.payload(Which::Current, id).unwrap();
                element[free] = value;
                Entry::payload(id, &element.repeat(elements)[..])
            };
            let mut frame: Vec<_> = parts.iter().map(entry).collect();
            // Validation fills in what a default leaves out.
            client.try_ext(Which::Current, &mut frame).unwrap();
            frame
        });
        Self {
            media: media_of(node),
            client,
            frames,
            _module: module,
        }
    }

    fn writes(&self, request: &Request) -> [Prepared; 2] {
        let frames = self.frames.clone();
        frames.map(|entries| Prepared::new(request.values(), entries))
    }

    fn decode(&self, request: Option<&Request>) {
        let with = Submission {
            request,
            bytes_used: 100,
            ..Default::default()
        };
        self.client.queue(Capture, 0).unwrap();
        self.client.submit(Output, with).unwrap();
        request.inspect(|request| request.queue().unwrap());
        self.client.dequeue(Output).unwrap();
        assert!(!self.client.try_dequeue(Capture).unwrap().is_error());
    }

    fn filling(&self, clock: Clock) -> f64 {
        let request = self.media.request().unwrap();
        let (mut writes, mut turn) = (self.writes(&request), 0);
        clock.cost(|| {
            turn ^= 1;
            writes[turn].call(&self.client, VIDIOC_S_EXT_CTRLS);
            request.reinit().unwrap();
        })
    }

    fn round(&self, clock: Clock, is_reused: bool) -> f64 {
        let mut request = Some(self.media.request().unwrap());
        let (mut writes, mut turn) = (request.as_ref().map(|it| self.writes(it)).unwrap(), 0);
        let whole = clock.cost(|| {
            turn ^= 1;
            // A new request gets the descriptor that the last one had.
            let used = request
                .take()
                .unwrap_or_else(|| self.media.request().unwrap());
            writes[turn].call(&self.client, VIDIOC_S_EXT_CTRLS);
            self.decode(Some(&used));
            if is_reused {
                request.insert(used).reinit().unwrap();
            }
        });
        for entry in &self.frames[turn] {
            let applied = self.client.payload(Which::Current, entry.id);
            assert_eq!(applied.as_ref(), Ok(&entry.payload));
        }
        // A queue takes either requests or plain buffers, until it is stopped.
        self.client.stop(Output).unwrap();
        self.client.start(Output).unwrap();
        whole - clock.cost(|| self.decode(None))
    }
}

pub fn measure(run: &mut Run<'_>) {
    type Cost = fn(&Decoder, Clock) -> f64;
    let rows: [(&str, Cost); 3] = [
        ("set in a request, and reinit", Decoder::filling),
        ("a reused request's share of the round", |it, clock| {
            it.round(clock, true)
        }),
        ("a new request's share of the round", |it, clock| {
            it.round(clock, false)
        }),
    ];
    for (codec, fourcc, parts) in [("H.264", b"S264", H264), ("HEVC", b"S265", HEVC)] {
        for (work, cost) in rows {
            run.row(&format!("{codec}: {work}"), TARGET, |clock| {
                let [ours, c] = ["rust_vdec", "visl"]
                    .map(|driver| cost(&Decoder::new(driver, fourcc, parts), clock));
                [ours, c, f64::NAN]
            });
        }
    }
}
