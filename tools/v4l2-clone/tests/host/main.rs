// SPDX-License-Identifier: GPL-2.0

//! Tests of `v4l2-clone` that need no kernel. The listings are made up, one for each quirk.

mod command_line;
mod errors;
mod faults;
mod formats;
mod layouts;
mod omissions;
mod parts;
mod pasting;
mod programs;
mod refusals;
mod subdevice;
mod versions;

use v4l2_clone::{listing, Camera, Control};

/// A listing that lacks nothing and breaks no rule, as today's `v4l2-ctl -L` prints it.
const LISTING: &str = "
User Controls

                     brightness 0x00980900 (int)    : min=-30 max=330 step=3 default=120 value=123 flags=slider
                horizontal_flip 0x00980914 (bool)   : default=0 value=1
                    lens_heater 0x00981f00 (menu)   : min=1 max=12 default=1 value=12 (On, When It Is Cold) flags=update, execute-on-write
\t\t\t\t1: Off
\t\t\t\t2: 1:2 (Pulsed)
\t\t\t\t12: On, When It Is Cold
                     owner_name 0x00981f01 (str)    : min=0 max=40 step=1 value='it's a = b' flags=has-payload

Camera Controls

                iso_sensitivity 0x009a0917 (intmenu): min=0 max=1 default=0 value=1 (-200 0xffffffffffffff38)
\t\t\t\t0: 100 (0x64)
\t\t\t\t1: -200 (0xffffffffffffff38)
                  zoom_position 0x009a1f00 (int64)  : min=0 max=90000000000 step=1 default=5 value=80000000000
";

#[track_caller]
fn parse(text: impl AsRef<[u8]>) -> Camera {
    listing::parse(text.as_ref()).unwrap()
}

#[track_caller]
fn refusal(text: impl AsRef<[u8]>) -> String {
    listing::parse(text.as_ref()).unwrap_err().to_string()
}

/// The last control of a listing.
#[track_caller]
fn control(text: &str) -> Control {
    parse(text).controls.pop().unwrap()
}

/// `text` with one space between its words.
fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn warnings(camera: &Camera) -> Vec<String> {
    camera.warnings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_warns(camera: &Camera, expected: &str) {
    let warnings = warnings(camera);
    assert!(
        warnings.iter().any(|warning| warning.contains(expected)),
        "{expected:?} is not in {warnings:#?}"
    );
}
