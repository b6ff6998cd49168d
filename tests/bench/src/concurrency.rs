// SPDX-License-Identifier: GPL-2.0

//! Readers beside a slow callback, and beside each other.

use std::{
    thread,
    time::{Duration, Instant},
};

use twin::protocol::{code, option, Op};
use v4l2_sys::Device;

use crate::{
    tables::{self, private_id, Node, FRAMEWORKS},
    work::{get, query_ext, toggle},
};

const ROUNDS: usize = 9;

fn median(mut sample: impl FnMut() -> f64) -> f64 {
    let mut samples = [(); ROUNDS].map(|()| sample());
    samples.sort_by(f64::total_cmp);
    samples[ROUNDS / 2]
}

/// Returns the microseconds that `read` takes, just after another thread's callback fell asleep.
fn latency(node: &Node, mut read: impl FnMut()) -> f64 {
    let sleep = Op::new(code::SLEEP, 0, &[50]).during(option::SET, private_id(0));
    node.twin.set_rules(&[sleep]).unwrap();
    let mut write = toggle(&node.device, private_id(0));
    read();
    median(|| {
        thread::scope(|scope| {
            scope.spawn(&mut write);
            thread::sleep(Duration::from_millis(5));
            let start = Instant::now();
            read();
            start.elapsed().as_secs_f64() * 1e6
        })
    })
}

/// Returns the reads a second of `threads` threads, each with a file of its own.
fn throughput(node: &Node, threads: usize) -> f64 {
    let reader = || {
        let device = Device::open(node.twin.node().unwrap()).unwrap();
        let mut read = get(&device, private_id(1));
        let (start, mut reads) = (Instant::now(), 0);
        while start.elapsed() < Duration::from_millis(200) {
            (0..1000).for_each(|_| read());
            reads += 1000;
        }
        f64::from(reads) / start.elapsed().as_secs_f64()
    };
    median(|| {
        thread::scope(|scope| {
            let readers: Vec<_> = (0..threads).map(|_| scope.spawn(reader)).collect();
            readers
                .into_iter()
                .map(|reader| reader.join().unwrap())
                .sum()
        })
    })
}

pub fn print() {
    let nodes = FRAMEWORKS.map(|framework| Node::new(framework, &tables::private(100)));
    let row = |name: &str, digits: usize, measure: &dyn Fn(&Node) -> f64| {
        let [ours, c] = nodes.each_ref().map(measure);
        println!("| {name} | {ours:.digits$} | {c:.digits$} |");
    };
    println!("\n| wall clock, two CPUs | ours | C |\n| --- | ---: | ---: |");
    row("a query while a callback sleeps 50 ms, in µs", 0, &|node| {
        latency(node, query_ext(&node.device, private_id(1)))
    });
    row("a read while a callback sleeps 50 ms, in µs", 0, &|node| {
        latency(node, get(&node.device, private_id(1)))
    });
    row("reads a second, two threads over one", 2, &|node| {
        throughput(node, 2) / throughput(node, 1)
    });
}
