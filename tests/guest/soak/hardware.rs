// SPDX-License-Identifier: GPL-2.0

//! Buffers that a driver owns, and mistreats, while their stream stops and their device goes.

use crate::by_length;
use guest_tests::{wait_until, Board, Planar, Values};
use std::{
    sync::atomic::{AtomicU32, Ordering::Relaxed},
    thread,
    time::Duration,
};
use v4l2_sys::*;

#[allow(dead_code, reason = "the guest suite uses the rest")]
#[path = "../../modules/hardware/ids.rs"]
mod ids;
#[path = "../hardware/memory.rs"]
mod memory;
#[path = "../hardware/resources.rs"]
mod resources;

use ids::*;

/// Not `FORGET`, which leaks memory. To the framework it looks like `HOARD`.
const CONDUCTS: [i32; 5] = [COMPLETE, FAIL, DROP, HOARD, REFUSE];

/// Repeats `step` until the device is gone. Other errors come from the threads' races.
fn until_gone(mut step: impl FnMut(u32) -> Result) {
    for turn in 0.. {
        if step(turn) == Err(ENODEV) {
            return;
        }
        thread::sleep(Duration::from_millis(3));
    }
}

#[test]
fn interrupts_race_with_stopping_and_unbinding() {
    let board = Board::hardware("platform", &["awkward=1"]);
    let rounds = by_length(4, 60);
    for round in 0..rounds {
        let (queue, media) = (Planar::new(board.open()), board.media());
        let (frames, stops) = (AtomicU32::new(0), AtomicU32::new(0));
        let feed = |turn| {
            if round % 2 == 0 {
                return queue.queue(turn % 3, None);
            }
            queue.0.get(LEVEL)?;
            let request = media.request()?;
            queue.0.set_in(request.values(), LEVEL, turn as i32 % 20)?;
            queue.queue(turn % 3, Some(&request))?;
            request.queue()
        };
        let take = |_| queue.dequeue().map(|_| _ = frames.fetch_add(1, Relaxed));
        let misbehave = |turn| queue.0.set(CONDUCT, CONDUCTS[turn as usize % 5]).map(drop);
        let restart = |turn| {
            queue.stream_on()?;
            thread::sleep(Duration::from_millis(u64::from(turn % 8) * 10));
            stops.fetch_add(1, Relaxed);
            queue.stream_off()
        };
        thread::scope(|scope| {
            scope.spawn(|| until_gone(feed));
            scope.spawn(|| until_gone(take));
            scope.spawn(|| until_gone(misbehave));
            scope.spawn(|| until_gone(restart));
            wait_until("frames have come and streams have stopped", || {
                frames.load(Relaxed) >= 10 && stops.load(Relaxed) >= 8
            });
            board.unbind().unwrap();
        });
        board.bind().unwrap();
    }
    println!("{rounds} rounds");
}
