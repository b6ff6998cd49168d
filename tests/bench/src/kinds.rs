// SPDX-License-Identifier: GPL-2.0

//! The kinds of call that applications make, each at a small and a large size.

mod clusters;
mod numbers;
mod payloads;
mod requests;

pub use numbers::set_with_subscribers;
pub use payloads::{get_array, set_array};
pub use requests::request_cycle;

use twin::Framework;

use crate::{run::Run, timing::Clock};
use clusters::*;
use numbers::*;
use payloads::*;
use requests::*;

const ROW_TARGET: f64 = 0.85;
const MEAN_TARGET: f64 = 0.6;

/// Returns what one call costs at a size.
type Cost = fn(Clock, Framework, u32) -> f64;

/// In a name, `#` stands for the size, and `(s)` for the ending of the plural.
const KINDS: [(&str, &[u32], Cost); 19] = [
    ("enumerate # controls", &[20, 100], enumerate),
    ("set # number(s)", &[1, 2, 12, 24, 200], set_numbers),
    ("get # number(s)", &[1, 12, 24, 200], get_numbers),
    ("set a control that moves # range(s)", &[1, 4], move_ranges),
    ("set with # subscriber(s)", &[1, 8], set_with_subscribers),
    ("set a cluster of #", &[3, 20], set_cluster),
    ("get a cluster of #", &[3, 20], get_cluster),
    ("get an auto cluster of #", &[2, 6], get_auto_cluster),
    ("switch an auto cluster of #", &[2, 6], switch_auto),
    ("get # volatile control(s)", &[1, 4], get_volatile),
    ("set a string of # bytes", &[12, 250], set_string),
    ("get a string of # bytes", &[12, 250], get_string),
    ("set an array of # bytes", &[64, 4096], set_array),
    ("get an array of # bytes", &[64, 4096], get_array),
    ("set an array of # 32-bit numbers", &[9, 1024], set_words),
    ("set an H.264 frame of # structs", &[4, 6], set_h264_frame),
    ("set an HEVC frame of # slice(s)", &[1, 16], set_hevc_frame),
    ("a request of # numbers", &[2, 24], request_numbers),
    ("a request of # H.264 structs", &[4, 6], request_h264_frame),
];

pub fn measure(run: &mut Run<'_>) {
    for (name, sizes, cost) in KINDS {
        for &size in sizes {
            let name = name
                .replace('#', &size.to_string())
                .replace("(s)", if size == 1 { "" } else { "s" });
            run.compare(&name, ROW_TARGET, |clock, framework| {
                cost(clock, framework, size)
            });
        }
    }
    run.mean(MEAN_TARGET);
}
