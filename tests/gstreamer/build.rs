// SPDX-License-Identifier: GPL-2.0

//! Encodes the clips with ffmpeg. In the guest that would take minutes.
//!
//! A clip is a row of parts with six frames each, which differ in size and in features.

use std::{env, fs, path::Path, process::Command};

const X264: &str = "-c:v libx264 -bf 2 -f h264 -x264-params b-adapt=0:scenecut=0";
const X265: &str = "-c:v libx265 -f hevc -x265-params log-level=error:bframes=2:b-adapt=0:ctu=16";
const VP8: &str = "-c:v libvpx -f ivf -auto-alt-ref 0";
const VP9: &str = "-c:v libvpx-vp9 -f ivf -auto-alt-ref 0 -cpu-used 8";
const MPEG2: &str = "-c:v mpeg2video -bf 2 -f mpeg2video";
const AV1: &str = "-c:v libaom-av1 -f ivf -cpu-used 8";
const TEN_BITS: &str = "-pix_fmt yuv420p10le";

fn encode(size: &str, options: &str) -> Vec<u8> {
    let source = format!("-v error -f lavfi -i testsrc2=size={size} -frames:v 6 -pix_fmt yuv420p");
    let arguments = format!("{source} -threads 1 {options} -");
    let output = Command::new("ffmpeg").args(arguments.split(' ')).output();
    let output = output.expect("cannot run ffmpeg");
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "ffmpeg {arguments}: {complaint}");
    output.stdout
}

/// Joins two streams. An IVF file has one header, and a timestamp in front of each frame.
fn join(mut first: Vec<u8>, second: &[u8]) -> Vec<u8> {
    let Some(mut rest) = second.strip_prefix(b"DKIF").map(|_| &second[32..]) else {
        return [&first, second].concat();
    };
    for time in 6u64.. {
        let Some((length, _)) = rest.split_first_chunk() else {
            break;
        };
        let (frame, later) = rest[12..].split_at(u32::from_le_bytes(*length) as usize);
        first.extend([&length[..], &time.to_le_bytes(), frame].concat());
        rest = later;
    }
    first
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let clips = [
        (
            "h264",
            ("128x96", format!("{X264}:slices=2:weightp=2:cqm=jvt")),
            ("96x64", format!("{X264}:interlaced=1")),
        ),
        (
            "h264-deep",
            ("128x96", format!("{X264} {TEN_BITS}")),
            ("96x64", format!("{X264}:cabac=0 {TEN_BITS}")),
        ),
        (
            "hevc",
            ("128x96", format!("{X265}:slices=2:wpp=1:pools=1")),
            ("96x64", format!("{X265}:scaling-list=default:weightb=1")),
        ),
        (
            "hevc-deep",
            ("128x96", format!("{X265} {TEN_BITS}")),
            ("96x64", format!("{X265}:interlace=tff {TEN_BITS}")),
        ),
        (
            "vp8",
            ("128x96", format!("{VP8} -slices 4")),
            ("96x64", format!("{VP8} -error-resilient 1")),
        ),
        (
            "vp9",
            ("512x64", format!("{VP9} -tile-columns 1")),
            ("96x64", format!("{VP9} -aq-mode 1")),
        ),
        (
            "vp9-deep",
            ("128x96", format!("{VP9} {TEN_BITS}")),
            ("96x64", format!("{VP9} {TEN_BITS}")),
        ),
        (
            "mpeg2",
            ("128x96", MPEG2.to_owned()),
            (
                "96x64",
                format!("{MPEG2} -flags +ildct+ilme -alternate_scan 1"),
            ),
        ),
        (
            "av1",
            ("128x128", format!("{AV1} -tiles 2x2")),
            ("96x64", format!("{AV1} -aom-params film-grain-test=1")),
        ),
        (
            "av1-deep",
            ("128x96", format!("{AV1} {TEN_BITS}")),
            ("96x64", format!("{AV1} {TEN_BITS}")),
        ),
    ];
    let directory = env::var_os("OUT_DIR").expect("Cargo names the directory");
    for (name, first, second) in clips {
        let clip = join(encode(first.0, &first.1), &encode(second.0, &second.1));
        fs::write(Path::new(&directory).join(name), clip).expect("cannot write a clip");
    }
}
