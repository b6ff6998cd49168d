// SPDX-License-Identifier: GPL-2.0

//! Real applications capture YUYV from the camera, and their pixels follow the controls.

use super::{
    picture::{assert_effects_while_streaming, HEIGHT, WIDTH},
    NODE,
};
use std::{
    io::Read,
    process::{Child, Command, Stdio},
};

/// A running program, which is stopped when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// `command_line` writes RGB24 frames to its standard output.
fn assert_effects_in(command_line: &str) {
    let camera = super::open();
    let mut command = Command::new("env");
    command
        .args(command_line.split_whitespace())
        .stdin(Stdio::null())
        .stdout(Stdio::piped());
    let mut program = Running(command.spawn().unwrap());
    let mut frames = program.0.stdout.take().unwrap();
    assert_effects_while_streaming(&camera, || {
        let mut frame = vec![0; WIDTH * HEIGHT * 3];
        frames.read_exact(&mut frame).expect("the program stopped");
        frame
    });
    // A closed pipe would make it complain first.
    drop(program);
}

#[test]
fn ffmpeg() {
    assert_effects_in(&format!(
        "ffmpeg -loglevel error -f v4l2 -input_format yuyv422 -video_size {WIDTH}x{HEIGHT} \
         -framerate 15 -i {NODE} -fps_mode passthrough -pix_fmt rgb24 -f rawvideo -"
    ));
}

#[test]
fn gstreamer() {
    // Scanning all plugins would take most of a minute under emulation.
    let plugins = ["coreelements", "video4linux2", "videoconvertscale"]
        .map(|name| format!("/usr/lib/x86_64-linux-gnu/gstreamer-1.0/libgst{name}.so"))
        .join(",");
    assert_effects_in(&format!(
        "GST_PLUGIN_SYSTEM_PATH_1_0= gst-launch-1.0 --quiet --gst-plugin-load={plugins} \
         v4l2src device={NODE} ! video/x-raw,format=YUY2,width={WIDTH},height={HEIGHT},framerate=15/1 \
         ! videoconvert ! video/x-raw,format=RGB ! fdsink"
    ));
}
