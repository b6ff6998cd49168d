// SPDX-License-Identifier: GPL-2.0

//! GStreamer plays the clips of `build.rs` through `rust_vdec`, and then through visl.
//!
//! Every frame must come out, and each job must have had the same controls on both.

use guest_tests::{
    by_length,
    m2m::{history, Record},
    run, Module,
};
use std::{collections::BTreeSet, env, fs};

const FRAMES: usize = 12;
const LOG: &str = "/tmp/tap";

/// Returns what `gst-launch-1.0` says about the frames that come out, and their formats.
fn play(clip: &str, elements: &str, environment: &[String]) -> String {
    // Scanning all plugins would take most of a minute under emulation.
    let plugins = ["coreelements", "ivfparse", "videoparsersbad", "v4l2codecs"]
        .map(|name| format!("/usr/lib/x86_64-linux-gnu/gstreamer-1.0/libgst{name}.so"))
        .join(",");
    let command = format!(
        "GST_PLUGIN_SYSTEM_PATH_1_0= GST_REGISTRY_DISABLE=yes {} \
         gst-launch-1.0 --no-fault --verbose --gst-plugin-load={plugins} \
         filesrc location={}/{clip} ! {elements} ! fakesink silent=false sync=false",
        environment.join(" "),
        env!("OUT_DIR"),
    );
    let report = run("env", &Vec::from_iter(command.split_whitespace()));
    let frames = report.lines().filter(|line| line.contains("= chain"));
    assert_eq!(frames.count(), FRAMES, "{clip}:\n{report}");
    report
}

/// Plays a clip through both drivers, and returns what ours saw.
fn compare(clip: &str, elements: &str) -> Vec<Record> {
    let driver = Module::load("rust_vdec", &[]);
    let report = play(clip, elements, &[]);
    let records = history();
    drop(driver);
    assert_eq!(report.contains("P010"), clip.ends_with("deep"), "{report}");

    let ids = records[0].controls.iter().map(|(id, _)| id.to_string());
    let tap = env::current_exe().unwrap();
    let tap = tap.with_file_name("../examples/libtap.so");
    let environment = [
        format!("LD_PRELOAD={}", tap.display()),
        format!("TAP_CONTROLS={}", Vec::from_iter(ids).join(",")),
        format!("TAP_LOG={LOG}"),
    ];
    let _driver = Module::load("visl", &[]);
    play(clip, elements, &environment);
    let log = fs::read_to_string(LOG).unwrap();
    fs::remove_file(LOG).unwrap();

    assert_eq!(records.len(), log.lines().count(), "{clip}");
    for (record, line) in records.iter().zip(log.lines()) {
        let (timestamp, values) = line.split_once(' ').unwrap();
        assert_eq!(record.nanoseconds.to_string(), timestamp, "{clip}");
        for ((id, ours), c) in record.controls.iter().zip(values.split(' ')) {
            assert_eq!(ours, c, "{clip}, timestamp {timestamp}, control {id:#x}");
        }
        let (found, named) = record.summary[3].split_once('/').unwrap();
        assert_eq!(
            found, named,
            "{clip}: a reference frame is missing at {timestamp}"
        );
    }
    println!("{clip}: {FRAMES} frames, {} jobs alike", records.len());
    records
}

/// `kinds` are those of the frames, and `jobs` counts their slices. An encoder may add hidden frames.
fn check(clip: &str, has_ten_bits: bool, elements: &str, kinds: &str, jobs: usize) {
    let records = compare(clip, elements);
    let distinct = |word: usize| BTreeSet::from_iter(records.iter().map(|it| &*it.summary[word]));
    assert_eq!(String::from_iter(distinct(1)), kinds);
    assert_eq!(distinct(2).len(), 2, "the size changes once");
    assert!(records.len() >= jobs, "{} jobs", records.len());
    if has_ten_bits && by_length(clip == "hevc", true) {
        compare(&format!("{clip}-deep"), elements);
    }
}

#[test]
fn h264() {
    check("h264", true, "h264parse ! v4l2slh264dec", "BIP", 18);
}

#[test]
fn hevc() {
    check("hevc", true, "h265parse ! v4l2slh265dec", "BIP", 18);
}

#[test]
fn vp8() {
    check("vp8", false, "ivfparse ! v4l2slvp8dec", "IP", 12);
}

#[test]
fn vp9() {
    check("vp9", true, "ivfparse ! vp9parse ! v4l2slvp9dec", "IP", 12);
}

#[test]
fn mpeg2() {
    check("mpeg2", false, "mpegvideoparse ! v4l2slmpeg2dec", "BIP", 12);
}

#[test]
fn av1() {
    check("av1", true, "ivfparse ! av1parse ! v4l2slav1dec", "IP", 12);
}
