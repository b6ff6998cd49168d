// SPDX-License-Identifier: GPL-2.0

//! Applications can tell devices apart, and find the media device of each node.

use super::{ids::*, load, stream};
use guest_tests::{assert_compliant, map_buffers, run, Values, PATIENCE};
use std::{fs, path::Path};
use v4l2_sys::*;

/// The "Bus info" lines of the node and of the media device that a client finds for it.
fn bus_infos(node: &str) -> Vec<String> {
    let report = run("v4l2-ctl", &["-d", node, "--info"]);
    let lines = report.lines().filter(|line| line.contains("Bus info"));
    let values = lines.filter_map(|line| line.split_once(": "));
    values.map(|(_, value)| value.to_owned()).collect()
}

#[test]
fn devices_with_long_names_have_different_bus_infos() {
    let driver = load(LONG_NAMES);
    let [first, second] = [0, 1].map(|index| bus_infos(&driver.nodes[index]));
    assert_ne!(first[0], second[0]);
    for infos in [first, second] {
        assert!(infos[0].starts_with("platform:test_nodes"), "{infos:?}");
        assert_eq!(infos, [infos[0].clone(), infos[0].clone()]);
    }
}

#[test]
fn the_nodes_of_a_device_share_one_media_device_and_all_comply() {
    let driver = load(SIBLINGS);
    driver.set(RELEASE, 1).unwrap();
    let name = Path::new(&driver.nodes[0]).file_name().unwrap();
    let parent = Path::new("/sys/class/video4linux")
        .join(name)
        .join("device");
    let children = fs::read_dir(parent).unwrap().flatten();
    let medias = children.filter(|child| child.file_name().to_string_lossy().starts_with("media"));
    assert_eq!(medias.count(), 1);

    for node in &driver.nodes {
        assert_compliant(&["-d", node, "-s5"]);
    }
    let media = Media::path_of(&driver.nodes[0]).unwrap();
    assert_compliant(&["-M", media.to_str().unwrap()]);
}

#[test]
fn one_request_serves_two_nodes() {
    let driver = load(SIBLINGS);
    let devices = [0, 1].map(|index| Device::open(&driver.nodes[index]).unwrap());
    let media = Media::path_of(&driver.nodes[0]).and_then(Media::open);
    let request = media.unwrap().request().unwrap();

    let mut buffers = Vec::new();
    for (device, level) in devices.iter().zip([10, 20]) {
        buffers.push(map_buffers(device, 2).unwrap());
        device.set_in(request.values(), LEVEL, level).unwrap();
        device.queue_in(0, &request).unwrap();
        device.stream_on().unwrap();
    }
    request.queue().unwrap();
    assert_eq!(request.wait(PATIENCE), Ok(true));
    for ((device, buffers), level) in devices.iter().zip(buffers).zip([10, 20]) {
        assert_eq!(buffers[0].to_vec()[0], level);
        let mut batch = [Entry::scalar(LEVEL, 0)];
        device.get_ext(request.values(), &mut batch).unwrap();
        assert_eq!(batch[0].value(), level.into());
    }
}

#[test]
fn a_sibling_without_requests_refuses_them() {
    let driver = load(SIBLINGS);
    let device = Device::open(&driver.nodes[2]).unwrap();
    let media = Media::path_of(&driver.nodes[2]).and_then(Media::open);
    let request = media.unwrap().request().unwrap();
    let _buffers = stream(&device);
    assert_eq!(device.set_in(request.values(), LEVEL, 1), Err(EBADR));
    assert_eq!(device.queue_in(2, &request).err(), Some(EBADR));
}
