// SPDX-License-Identifier: GPL-2.0

//! The same random calls on `rust_vdec` and on visl: both must answer alike, and end up alike.

use guest_tests::{by_length, m2m::*, wait_until, Loaded, PATIENCE};
use std::{
    collections::BTreeSet,
    env,
    time::{Duration, Instant},
};
use v4l2_sys::*;

const BUFFERS: u32 = 3;
const REQUESTS: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Call {
    Start(Side),
    Stop(Side),
    Allocate(Side),
    QueuePicture(u32),
    /// The buffer, its timestamp, its flags and its request.
    QueueSlice(u32, u32, u32, Option<usize>),
    Dequeue(Side),
    Set(Option<usize>, u16),
    Get(Option<usize>),
    QueueRequest(usize),
    Reinit(usize),
    Flush,
}

fn choose(random: &mut fastrand::Rng) -> Vec<Call> {
    let side = [Output, Capture][random.usize(..2)];
    let (index, request) = (random.u32(..BUFFERS), random.usize(..REQUESTS));
    let some_request = (random.u8(..8) != 0).then_some(request);
    let flags = [0, HOLD][random.usize(..2)];
    let slice = Call::QueueSlice(index, random.u32(..2), flags, some_request);
    let set = Call::Set(some_request, random.u16(..));
    match random.u8(..40) {
        0..=3 => vec![Call::Start(side)],
        4 | 5 => vec![Call::Stop(side)],
        6 => vec![Call::Allocate(side)],
        7..=12 => vec![Call::QueuePicture(index)],
        13 | 14 => vec![slice],
        15..=23 => vec![Call::Dequeue(side)],
        24 => vec![set],
        25..=28 => vec![Call::Get(some_request)],
        29 => vec![Call::QueueRequest(request)],
        30 => vec![Call::Reinit(request)],
        31 | 32 => vec![Call::Flush],
        33 | 34 => vec![Call::Reinit(request), slice, Call::QueueRequest(request)],
        _ => vec![
            Call::Reinit(request),
            set,
            slice,
            Call::QueueRequest(request),
        ],
    }
}

struct Subject {
    client: Client,
    requests: [Request; REQUESTS],
    streaming: Vec<Side>,
}

impl Subject {
    fn new(node: &str) -> Self {
        let media = media_of(node);
        Self {
            client: Client::streaming(node, [b"S264", b"NV12"], (64, 64), BUFFERS).unwrap(),
            requests: [0; REQUESTS].map(|_| media.request().unwrap()),
            streaming: vec![Output, Capture],
        }
    }

    fn perform(&mut self, call: Call) -> Result<String> {
        let Self {
            client, requests, ..
        } = &*self;
        let which =
            |request: Option<usize>| request.map_or(Which::Current, |r| requests[r].values());
        match call {
            Call::Start(side) => client.start(side).map(|()| self.streaming.push(side))?,
            Call::Stop(side) => {
                client.stop(side)?;
                self.streaming.retain(|&other| other != side);
            }
            Call::Allocate(side) => {
                return Ok(client
                    .request_buffers(side, MEMORY_MMAP, BUFFERS)?
                    .to_string())
            }
            Call::QueuePicture(index) => client.queue(Capture, index).map(drop)?,
            Call::QueueSlice(index, microseconds, flags, request) => {
                let with = Submission {
                    index,
                    microseconds,
                    flags,
                    bytes_used: 100,
                    request: request.map(|request| &requests[request]),
                    ..Default::default()
                };
                client.submit(Output, with)?;
            }
            Call::Dequeue(side) => {
                let mut status = client.try_dequeue(side)?;
                if side == Capture {
                    // visl counts slices here, and not frames.
                    status.sequence = 0;
                }
                return Ok(format!("{status:?}"));
            }
            Call::Set(request, number) => {
                client.set_ext(which(request), &mut [h264_picture(number)])?
            }
            Call::Get(request) => {
                return Ok(hexadecimal(
                    &client.payload(which(request), H264_DECODE_PARAMS)?,
                ))
            }
            Call::QueueRequest(request) => requests[request].queue()?,
            Call::Reinit(request) => requests[request].reinit()?,
            Call::Flush => client.flush()?,
        }
        Ok(String::new())
    }

    /// A flush shows in the flag of a waiting slice at once with visl, and later with us.
    fn flags(&self, side: Side) -> Vec<u32> {
        let flags = |index| self.client.status(side, index).unwrap().flags & !HOLD;
        (0..BUFFERS).map(flags).collect()
    }

    fn queued(&self, side: Side) -> usize {
        let flags = self.flags(side).into_iter();
        flags.filter(|flags| flags & QUEUED != 0).count()
    }

    /// Waits until no job can run, and returns all that can be seen without changing anything.
    fn settle(&self) -> String {
        let can_run = |side| self.streaming.contains(&side) && self.queued(side) != 0;
        wait_until("the jobs are done", || {
            !can_run(Output) || !can_run(Capture)
        });
        let is_done = |request: &Request| request.wait(Duration::ZERO);
        let ready = self.client.poll(POLLIN | POLLOUT, Duration::ZERO);
        let requests = self.requests.each_ref().map(is_done);
        let buffers = [Output, Capture].map(|side| self.flags(side));
        format!("{buffers:x?} {requests:?} {ready:?}")
    }
}

#[test]
fn random_calls_get_the_answers_of_visl() {
    let seed = env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let drivers = ["rust_vdec", "visl"].map(|name| Loaded::new(name, &[]));
    let [mut ours, mut c] = drivers.each_ref().map(|it| Subject::new(&it.nodes[0]));
    let (mut outcomes, mut frames) = (BTreeSet::new(), 0);

    let calls = std::iter::repeat_with(|| choose(&mut random)).flatten();
    for (step, call) in calls.take(by_length(1500, 20_000)).enumerate() {
        // C looks for the held buffer at the wrong end of its list.
        if matches!(call, Call::Flush) && c.queued(Capture) > 1 {
            continue;
        }
        let (answer, expected) = (ours.perform(call), c.perform(call));
        assert_eq!(answer, expected, "seed {seed}, step {step}: {call:?}");
        frames += u32::from(matches!(call, Call::Dequeue(Capture)) && answer.is_ok());
        outcomes.insert(answer.map(drop));

        // A job's buffers and its request do not all change at one instant.
        let start = Instant::now();
        loop {
            let (seen, expected) = (ours.settle(), c.settle());
            if seen == expected {
                break;
            }
            let is_late = start.elapsed() > PATIENCE;
            assert!(
                !is_late,
                "seed {seed}, step {step}: {call:?}\n{seen}\n{expected}"
            );
        }
    }
    println!("{frames} frames, {outcomes:?}");
    assert!(frames > 20);
    for errno in [EAGAIN, EBUSY, EINVAL, ENOENT, EACCES] {
        assert!(outcomes.contains(&Err(errno)), "{errno:?} never came");
    }
}
