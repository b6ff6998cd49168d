// SPDX-License-Identifier: GPL-2.0

//! Finding nodes and controls.

use std::fs;
use v4l2_sys::{Device, QueryExtCtrl};

/// The paths of all video nodes, lowest number first.
pub fn all_nodes() -> Vec<String> {
    let mut numbers: Vec<u32> = fs::read_dir("/dev")
        .expect("cannot list /dev")
        .flatten()
        .filter_map(|node| {
            node.file_name()
                .to_str()?
                .strip_prefix("video")?
                .parse()
                .ok()
        })
        .collect();
    numbers.sort_unstable();
    let paths = numbers.iter().map(|number| format!("/dev/video{number}"));
    paths.collect()
}

/// Those of [`all_nodes`] whose `VIDIOC_QUERYCAP` names `driver`.
pub fn nodes_of(driver: &str) -> Vec<String> {
    let is_of_driver = |path: &String| {
        let capability = Device::open(path).and_then(|device| device.capability());
        capability.is_ok_and(|capability| capability.driver() == driver)
    };
    all_nodes().into_iter().filter(is_of_driver).collect()
}

/// The first of [`nodes_of`].
#[track_caller]
pub fn node_of(driver: &str) -> String {
    match nodes_of(driver).into_iter().next() {
        Some(path) => path,
        None => panic!("{driver} has no video node"),
    }
}

/// The control of `device` that is called `name`.
#[track_caller]
pub fn control_named(device: &Device, name: &str) -> QueryExtCtrl {
    let controls = device.controls().expect("cannot list the controls");
    match controls.into_iter().find(|control| control.name() == name) {
        Some(control) => control,
        None => panic!("there is no control called {name:?}"),
    }
}

/// The path of the sub-device whose name starts with `prefix`.
pub fn subdevice_named(prefix: &str) -> Option<String> {
    let mut nodes = fs::read_dir("/sys/class/video4linux").ok()?.flatten();
    nodes.find_map(|node| {
        let name = fs::read_to_string(node.path().join("name")).ok()?;
        let path = format!("/dev/{}", node.file_name().to_str()?);
        (name.starts_with(prefix) && path.contains("v4l-subdev")).then_some(path)
    })
}
