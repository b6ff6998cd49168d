// SPDX-License-Identifier: GPL-2.0

//! Calls whose cost is mostly outside the framework: a large array, events, and a request.

use twin::{Framework, Table};
use v4l2_sys::*;

use crate::{
    calls::toggle,
    figure::Figure,
    tables::{self, Node, FRAMEWORKS},
    timing::Clock,
};

const ARRAY_SIZE: usize = 64 << 10;

/// Returns the cost of a write that changes the last byte, and of a read.
fn array(clock: Clock, framework: Framework) -> [f64; 2] {
    let node = Node::new(framework, &Table::of([tables::bytes(0, ARRAY_SIZE as u32)]));
    let mut batch = [Entry::payload(
        tables::private_id(0),
        &vec![7u8; ARRAY_SIZE][..],
    )];
    let set = clock.cost(|| {
        batch[0].payload[ARRAY_SIZE - 1] ^= 1;
        node.device.set_ext(Which::Current, &mut batch).unwrap();
    });
    [
        set,
        clock.cost(|| node.device.get_ext(Which::Current, &mut batch).unwrap()),
    ]
}

/// Nobody reads the events, so each is merged into the last.
fn subscribers(clock: Clock, framework: Framework) -> f64 {
    let node = Node::new(framework, &tables::private(1));
    let id = tables::private_id(0);
    let files: Vec<_> = (0..16)
        .map(|_| Device::open(node.twin.node().unwrap()).unwrap())
        .collect();
    files.iter().for_each(|file| file.subscribe(id, 0).unwrap());
    let cost = clock.cost(toggle(&node.device, id));
    assert!(files.iter().all(|file| file.dequeue_event().is_ok()));
    cost
}

/// Sets a value, queues the buffer and the request, dequeues, reads the value back, and reinitialises.
fn request(clock: Clock, framework: Framework) -> f64 {
    let table = tables::standard();
    let node = Node::new(framework, &table);
    let (device, id) = (&node.device, table.controls[0].id);
    let media = Media::open(Media::path_of(node.twin.node().unwrap()).unwrap()).unwrap();
    let request = media.request().unwrap();
    device.request_buffers(MEMORY_MMAP, 1).unwrap();
    device.stream_on().unwrap();
    let mut value = 0;
    clock.cost(|| {
        value ^= 1;
        let mut batch = [Entry::scalar(id, value)];
        device.set_ext(request.values(), &mut batch).unwrap();
        device.queue_in(0, &request).unwrap();
        request.queue().unwrap();
        device.dequeue(MEMORY_MMAP).unwrap();
        device.get_ext(request.values(), &mut batch).unwrap();
        assert_eq!(batch[0].value(), value);
        request.reinit().unwrap();
    })
}

pub fn measure(clock: Clock) -> Vec<Figure> {
    let arrays = FRAMEWORKS.map(|framework| array(clock, framework));
    vec![
        Figure::new("setting a 64 KiB array", arrays.map(|[set, _]| set), 1.0),
        Figure::new("getting a 64 KiB array", arrays.map(|[_, get]| get), 1.0),
        Figure::new(
            "S_CTRL with 16 subscribers",
            FRAMEWORKS.map(|framework| subscribers(clock, framework)),
            1.0,
        ),
        Figure::new(
            "one request cycle",
            FRAMEWORKS.map(|framework| request(clock, framework)),
            1.0,
        ),
    ]
}
