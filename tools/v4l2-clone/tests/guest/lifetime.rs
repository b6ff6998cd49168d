// SPDX-License-Identifier: GPL-2.0

//! Creating, listing and removing clones.

use crate::support::{list, Driver, EXAMPLE};
use guest_tests::{
    all_nodes, cid::BRIGHTNESS, map_buffers, run, try_run, use_small_frames, Module,
};
use std::{fs, path::Path, thread};
use v4l2_clone::{configfs, limits::MAX_CLONES, listing};
use v4l2_sys::*;

#[test]
fn the_driver_is_loaded_when_needed() {
    let pipe = "v4l2-ctl -L | v4l2-clone";
    run(
        "sh",
        &[
            "-c",
            &format!("{pipe} --dry-run && v4l2-clone --list && v4l2-clone --remove-all"),
        ],
    );
    assert!(!Module::is_loaded("rust_vclone"));

    assert_eq!(run("sh", &["-c", pipe]), "/dev/video1\n");
    assert!(!try_run("rmmod", &["rust_vclone"]).success);
    run("v4l2-clone", &["--remove", "/dev/video1"]);
    run("rmmod", &["rust_vclone"]);
}

#[test]
fn only_a_dry_run_works_without_root() {
    let as_nobody = |options| {
        let command = format!("v4l2-ctl -L | setpriv --reuid=65534 v4l2-clone {options}");
        try_run("sh", &["-c", &command])
    };
    assert!(as_nobody("--dry-run").stdout.contains("brightness"));
    assert!(as_nobody("").stderr.contains("takes root"));
    let driver = Driver::load();
    assert!(as_nobody("").stderr.contains("takes root"));
    assert_eq!(driver.directories(), 0);
}

#[test]
fn clones_are_listed_and_removed() {
    let driver = Driver::load();
    let [first, second, third] =
        ["A", "B", "C"].map(|card| driver.clone_of(&format!("Card type: {card}\n{EXAMPLE}"), &[]));
    assert_eq!(
        run("v4l2-clone", &["--list"]),
        format!("{first}\tA\n{second}\tB\n{third}\tC\n")
    );

    let refused = try_run("v4l2-clone", &["--remove", &first, "/dev/video0"]);
    assert!(!refused.success && refused.stderr.contains("/dev/video0 is not a clone"));
    run("v4l2-clone", &["--remove", &first, &third]);
    assert_eq!(run("v4l2-clone", &["--list"]), format!("{second}\tB\n"));
    assert!(!Path::new(&first).exists());
    assert_eq!(driver.directories(), 1);
}

#[test]
fn runs_at_the_same_time_take_turns() {
    let driver = Driver::load();
    let clone = || run("v4l2-clone", &["--from", "/dev/video0"]);
    let mut nodes = thread::scope(|scope| {
        [(); 4]
            .map(|()| scope.spawn(clone))
            .map(|run| run.join().unwrap())
    });
    nodes.sort();
    assert_eq!(
        nodes.concat(),
        "/dev/video1\n/dev/video2\n/dev/video3\n/dev/video4\n"
    );
    assert_eq!(driver.directories(), 4);
}

#[test]
fn the_number_of_clones_is_limited() {
    let driver = Driver::load();
    let camera = listing::parse(b"fan (bool) : default=0 value=0").unwrap();
    let directory = configfs::Driver::load().unwrap();
    let clones: Vec<_> = (0..MAX_CLONES)
        .map(|_| directory.create(&camera, false).unwrap())
        .collect();
    drop(directory);

    let refused = driver.try_clone(EXAMPLE, &[]);
    assert!(!refused.success && refused.stdout.is_empty());
    assert!(
        refused.stderr.contains("limit of 32 clones"),
        "{}",
        refused.stderr
    );
    run(
        "v4l2-clone",
        &["--remove", clones[7].node.to_str().unwrap()],
    );
    assert!(list(&driver.clone_of(EXAMPLE, &[])).contains("brightness"));
}

#[test]
fn a_failure_leaves_nothing() {
    let driver = Driver::load();
    let nodes = all_nodes();
    // The driver refuses the first at an attribute, and the second when the clone goes live.
    for (name, id) in [("a\nb", 0x0098_1234), ("Fan", 0)] {
        let mut camera = listing::parse(EXAMPLE.as_bytes()).unwrap();
        (camera.controls[5].name, camera.controls[5].id) = (name.to_owned(), id);
        assert!(configfs::Driver::load()
            .unwrap()
            .create(&camera, false)
            .is_err());
        assert_eq!(driver.directories(), 0);
    }
    let unprinted = try_run("sh", &["-c", "v4l2-clone --from /dev/video0 >/dev/full"]);
    assert!(!unprinted.success && unprinted.stderr.contains("the clone is removed"));
    assert_eq!((driver.directories(), all_nodes()), (0, nodes));
}

#[test]
fn the_remains_of_a_killed_run_are_cleared() {
    let driver = Driver::load();
    let [own, foreign] = ["v4l2-clone-0", "mine"].map(|name| Path::new(configfs::ROOT).join(name));
    fs::create_dir_all(own.join("0x00980900")).unwrap();
    fs::create_dir(&foreign).unwrap();
    assert_eq!(run("v4l2-clone", &["--list"]), "");
    assert_eq!(driver.directories(), 1);
    fs::remove_dir(foreign).unwrap();
}

#[test]
fn a_clone_can_go_while_it_streams() {
    let driver = Driver::load();
    let node = driver.clone_of(EXAMPLE, &[]);
    let device = Device::open(&node).unwrap();
    device.subscribe(BRIGHTNESS, 0).unwrap();
    use_small_frames(&device, PIX_FMT_RGB24).unwrap();
    let buffers = map_buffers(&device, 2).unwrap();
    device.queue(0).unwrap();
    device.stream_on().unwrap();
    device.dequeue(MEMORY_MMAP).unwrap();
    let frame = buffers[0].to_vec();
    assert!(frame.iter().any(|&byte| byte != frame[0]));

    thread::scope(|scope| {
        let streamer = scope.spawn(|| loop {
            if let Err(errno) = device.queue(1).and_then(|_| device.dequeue(MEMORY_MMAP)) {
                return errno;
            }
        });
        run("v4l2-clone", &["--remove", &node]);
        assert_eq!(streamer.join().unwrap(), ENODEV);
    });
    assert_eq!(device.get(BRIGHTNESS), Err(ENODEV));
    assert_eq!(buffers[0].to_vec(), frame);
    assert_eq!(
        (driver.directories(), Path::new(&node).exists()),
        (0, false)
    );
    assert!(!try_run("rmmod", &["rust_vclone"]).success);
    // Its place is free although the old file is still open.
    assert_eq!(
        Device::open(driver.clone_of(EXAMPLE, &[]))
            .unwrap()
            .get(BRIGHTNESS),
        Ok(128)
    );
}
