// SPDX-License-Identifier: GPL-2.0

//! Requests, from their values to their reuse.

use twin::Framework;
use v4l2_sys::*;

use super::payloads::h264_decoder;
use crate::{
    tables::{self, private_ids, Node},
    timing::Clock,
    work::{numbers, Prepared},
};

/// Puts one of `batches` and a buffer into a request, queues it, dequeues the buffer, reads
/// `results` from the request if there are any, and reinitialises it.
pub fn request_cycle(clock: Clock, node: &Node, batches: [Vec<Entry>; 2], results: &[u32]) -> f64 {
    let device = &node.device;
    let media = Media::open(Media::path_of(node.twin.node().unwrap()).unwrap()).unwrap();
    let request = media.request().unwrap();
    device.request_buffers(MEMORY_MMAP, 1).unwrap();
    device.stream_on().unwrap();

    let mut writes = batches
        .clone()
        .map(|entries| Prepared::new(request.values(), entries));
    let mut read = Prepared::new(request.values(), numbers(results, 0));
    let mut turn = 0;
    let cost = clock.cost(|| {
        turn ^= 1;
        writes[turn].call(device, VIDIOC_S_EXT_CTRLS);
        device.queue_in(0, &request).unwrap();
        request.queue().unwrap();
        let buffer = device.dequeue(MEMORY_MMAP).unwrap();
        assert_eq!(buffer.flags & BUF_FLAG_ERROR, 0);
        if !results.is_empty() {
            read.call(device, VIDIOC_G_EXT_CTRLS);
        }
        request.reinit().unwrap();
    });

    let (last, mut applied) = (&batches[turn][0], [batches[turn ^ 1][0].clone()]);
    device.get_ext(Which::Current, &mut applied).unwrap();
    assert_eq!(applied[0].value(), last.value());
    assert_eq!(applied[0].payload, last.payload);
    cost
}

pub fn request_numbers(clock: Clock, framework: Framework, count: u32) -> f64 {
    let node = Node::among_others(framework, tables::private(count));
    let ids = private_ids(count);
    let batches = [10, 20].map(|value| numbers(&ids, value));
    request_cycle(clock, &node, batches, &ids)
}

pub fn request_h264_frame(clock: Clock, framework: Framework, structs: u32) -> f64 {
    let (node, frames) = h264_decoder(framework, structs);
    request_cycle(clock, &node, frames, &[])
}
