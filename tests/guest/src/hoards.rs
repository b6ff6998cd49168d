// SPDX-License-Identifier: GPL-2.0

//! Everything that a user can make a node hold more of.

use crate::{cid, control_named, map_buffers, Values};
use std::any::Any;
use v4l2_sys::*;

/// Dropping it gives everything back.
pub type Held = Box<dyn Any>;

/// One way to make a node of `rust_vctrls` hold things.
pub struct Hoard {
    pub name: &'static str,
    /// The count that a demanding application reaches.
    pub usual: u32,
    /// Makes the node hold `count` things.
    pub gather: fn(node: &str, count: u32) -> Held,
}

pub const FILES: Hoard = Hoard {
    name: "open files",
    usual: 500,
    gather: |node, count| Box::new(files(node, count)),
};

pub const SUBSCRIPTIONS: Hoard = Hoard {
    name: "files with 16 subscriptions",
    usual: 500,
    gather: |node, count| Box::new(subscribers(node, count)),
};

pub const EVENTS: Hoard = Hoard {
    name: "files with 16 queued events",
    usual: 100,
    gather: |node, count| {
        let (subscribers, writer) = (subscribers(node, count), open(node));
        let id = subject(&writer);
        writer.set(id, writer.get(id).unwrap() ^ 1).unwrap();
        for reader in subscribers.iter().step_by(2) {
            reader.dequeue_event().unwrap();
        }
        Box::new(subscribers)
    },
};

pub const REQUESTS: Hoard = Hoard {
    name: "requests with a number",
    usual: 500,
    gather: |node, count| {
        let device = open(node);
        let id = subject(&device);
        requests(node, count, |values| {
            device.set_in(values, id, 1).unwrap();
        })
    },
};

pub const REQUEST_ARRAYS: Hoard = Hoard {
    name: "requests with 64 KiB",
    usual: 32,
    gather: |node, count| {
        let device = open(node);
        let mut batch = [Entry::room_for(&control_named(&device, "Large Array"))];
        requests(node, count, |values| {
            batch[0].payload[0] ^= 1;
            device.set_ext(values, &mut batch).unwrap();
        })
    },
};

pub const BUFFERS: Hoard = Hoard {
    name: "queued buffers",
    usual: 3,
    gather: |node, count| {
        let device = open(node);
        let granted = device.request_buffers(MEMORY_MMAP, count).unwrap();
        assert_eq!(granted.count, count);
        for index in 0..count {
            device.queue(index).unwrap();
        }
        Box::new(device)
    },
};

pub const ORPHANS: Hoard = Hoard {
    name: "mapped buffers that the queue has let go",
    usual: 32,
    gather: |node, count| {
        let device = open(node);
        let batches = (0..count / 32).map(|_| map_buffers(&device, 32).unwrap());
        let mappings: Vec<_> = batches.collect();
        assert_eq!(mappings.iter().flatten().count(), count as usize);
        Box::new(mappings)
    },
};

pub const ELEMENTS: Hoard = Hoard {
    name: "elements of a dynamic array",
    usual: 10,
    gather: |node, count| {
        let device = open(node);
        let id = control_named(&device, "U32 Dynamic Array").id;
        repeat_write(device, |round| {
            vec![Entry::payload(id, &vec![10 + round; count as usize][..])]
        })
    },
};

pub const BATCH: Hoard = Hoard {
    name: "controls in one call",
    usual: 100,
    gather: |node, count| {
        let device = open(node);
        let id = subject(&device);
        repeat_write(device, |round| {
            (0..count).map(|_| Entry::scalar(id, round)).collect()
        })
    },
};

/// Often enough that opening the node and finding the control hardly count.
fn repeat_write(device: Device, batch: impl Fn(u32) -> Vec<Entry>) -> Held {
    let mut batches = [batch(0), batch(1)];
    for round in 0..1000 {
        let batch = &mut batches[round % 2];
        device.set_ext(Which::Current, batch).unwrap();
    }
    Box::new(device)
}

fn open(node: &str) -> Device {
    Device::open_nonblocking(node).unwrap()
}

fn files(node: &str, count: u32) -> Vec<Device> {
    allow_many_files();
    (0..count).map(|_| open(node)).collect()
}

/// A number that may be 0 or 1: vivid's brightness, or the first control of `rust_vctrls`' own.
fn subject(device: &Device) -> u32 {
    match device.query(cid::BRIGHTNESS) {
        Ok(brightness) => brightness.id,
        Err(_) => control_named(device, "Integer").id,
    }
}

/// The top four bits of an ID are ignored, and each spelling is a subscription of its own.
fn subscribers(node: &str, count: u32) -> Vec<Device> {
    let (id, files) = (subject(&open(node)), files(node, count));
    for file in &files {
        for spelling in 0..16 {
            file.subscribe(id | (spelling << 28), 0).unwrap();
        }
    }
    files
}

fn requests(node: &str, count: u32, mut fill: impl FnMut(Which)) -> Held {
    allow_many_files();
    let media = Media::open(Media::path_of(node).unwrap()).unwrap();
    let requests: Vec<_> = (0..count).map(|_| media.request().unwrap()).collect();
    requests.iter().for_each(|request| fill(request.values()));
    Box::new(requests)
}

fn allow_many_files() {
    let limit = libc::rlimit {
        rlim_cur: 1 << 20,
        rlim_max: 1 << 20,
    };
    // SAFETY: The call only reads `limit`.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_NOFILE, &limit) }, 0);
}
