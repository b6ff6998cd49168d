// SPDX-License-Identifier: GPL-2.0

//! Whatever safe code does with a registration, the node ends in time.

use super::{ids::*, load, parameter, stream};
use guest_tests::{all_nodes, try_run, wait_until, Module};
use std::{
    fs,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};
use v4l2_sys::*;

fn media_nodes() -> Vec<String> {
    let entries = fs::read_dir("/dev").unwrap().flatten();
    let paths = entries.map(|entry| entry.path().display().to_string());
    let mut nodes: Vec<_> = paths.filter(|path| path.contains("/media")).collect();
    nodes.sort();
    nodes
}

#[test]
fn a_registration_that_is_never_dropped_ends_with_its_module() {
    let before = (all_nodes(), media_nodes());
    for scenario in [IN_STATE, FORGOTTEN] {
        let driver = load(scenario);
        assert_eq!(driver.set(LEVEL, 7), Ok(7));
        drop(driver);
        assert_eq!((all_nodes(), media_nodes()), before);
    }
}

#[test]
fn removing_a_node_can_unbind_its_own_parent() {
    let before = (all_nodes(), media_nodes());
    let driver = load(OWN_PARENT);
    assert_eq!(driver.set(LEVEL, 7), Ok(7));
    drop(driver);
    assert_eq!((all_nodes(), media_nodes()), before);
}

#[test]
fn a_control_callback_can_drop_the_registration_of_a_streaming_node() {
    let driver = load(IN_STATE);
    let _buffers = stream(&driver);
    let first = driver.dequeue(MEMORY_MMAP).unwrap();
    driver.queue(first.index).unwrap();

    assert_eq!(driver.set(DROP, 1), Ok(1));
    wait_until("the node is gone", || {
        !all_nodes().contains(&driver.nodes[0])
    });
    assert_eq!(driver.get(LEVEL), Err(ENODEV));
    assert_eq!(driver.dequeue(MEMORY_MMAP).err(), Some(ENODEV));
}

#[test]
fn so_can_the_function_that_makes_the_controls_of_a_file() {
    let before = all_nodes();
    let _module = Module::load("test_nodes", &[&parameter(DROPPED_IN_OPEN)]);
    let node = all_nodes().into_iter().find(|node| !before.contains(node));
    let device = Device::open(node.unwrap()).unwrap();
    wait_until("the node is gone", || all_nodes() == before);
    assert_eq!(device.get(LEVEL), Err(ENODEV));
}

/// Keeps opening the nodes that are not among `old`, until `stop` is set.
fn open_new<T>(
    list: fn() -> Vec<String>,
    old: &[String],
    open: fn(String) -> Result<T>,
    stop: &AtomicBool,
) -> Vec<T> {
    let mut files = Vec::new();
    wait_until("the module has failed", || {
        let new = list().into_iter().filter(|node| !old.contains(node));
        files.extend(new.flat_map(open));
        stop.load(Relaxed)
    });
    files
}

#[test]
fn no_file_outlives_a_module_whose_init_fails() {
    let before = (all_nodes(), media_nodes());
    let failed = AtomicBool::new(false);
    let (videos, medias) = thread::scope(|scope| {
        let videos = scope.spawn(|| open_new(all_nodes, &before.0, Device::open, &failed));
        let medias = scope.spawn(|| open_new(media_nodes, &before.1, Media::open, &failed));
        let output = try_run("modprobe", &["test_nodes", &parameter(FAILING_INIT)]);
        failed.store(true, Relaxed);
        assert!(output.stderr.contains("Input/output error"), "{output:?}");
        (videos.join().unwrap(), medias.join().unwrap())
    });

    assert!(!Module::is_loaded("test_nodes"));
    assert_eq!((all_nodes(), media_nodes()), before);
    assert_eq!((videos.len(), medias.len()), (0, 0));
}

#[test]
fn a_node_cannot_be_registered_below_a_parent_that_is_gone() {
    let before = all_nodes();
    let output = try_run("modprobe", &["test_nodes", &parameter(ORPHAN)]);
    assert!(output.stderr.contains("No such device"), "{output:?}");
    assert_eq!(all_nodes(), before);
}
