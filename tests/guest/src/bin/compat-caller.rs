// SPDX-License-Identifier: GPL-2.0

//! Makes every kind of control call and prints the outcomes, which must not depend on whether
//! this is a 32-bit or a 64-bit program.
//!
//! Usage: `compat-caller NODE CAMERA`

use guest_tests::{cid, Values, PATIENCE};
use std::env;
use v4l2_sys::*;

fn exercise(device: &Device, control: &QueryExtCtrl) -> Result {
    let id = control.id;
    device.subscribe(id, EVENT_SUB_FL_SEND_INITIAL | EVENT_SUB_FL_ALLOW_FEEDBACK)?;
    println!(
        "{control:?} {:?} {:?}",
        device.query(id),
        device.query_menu(id, 3)
    );
    println!("{:?} {:?}", device.set(id, 3), device.get(id));

    let mut full = Entry::room_for(control);
    full.value64 = -0x1234_5678_9abc;
    full.payload.fill(b'a');
    let mut short = full.clone();
    short.payload.truncate(1);
    for entry in [full, short] {
        for call in [Device::try_ext, Device::set_ext, Device::get_ext] {
            let mut batch = [Entry::scalar(cid::BRIGHTNESS, 300), entry.clone()];
            let result = call(device, Which::Current, &mut batch);
            println!("{result:?} {batch:?}");
        }
    }
    for which in [Which::Default, Which::Minimum, Which::Maximum] {
        println!("{:?}", device.get_any(which, control));
    }
    for event in device.events()? {
        println!("{:#x} {} {:?}", event.id, event.sequence, event.ctrl);
    }
    Ok(())
}

fn brightness_through_a_request(node: &str) -> Result<i32> {
    let camera = Device::open(node)?;
    let request = Media::open(Media::path_of(node)?)?.request()?;
    camera.request_buffers(MEMORY_MMAP, 2)?;
    camera.set_in(request.values(), cid::BRIGHTNESS, 77)?;
    camera.queue_in(0, &request)?;
    request.queue()?;
    camera.stream_on()?;
    request.wait(PATIENCE)?;
    camera.get_in(request.values(), cid::BRIGHTNESS)
}

fn main() -> Result {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [node, camera] = &arguments[..] else {
        eprintln!("Usage: compat-caller NODE CAMERA");
        return Err(EINVAL);
    };
    println!("{} bits", usize::BITS);
    let device = Device::open(node)?;
    for control in device.controls()? {
        exercise(&device, &control)?;
    }
    println!("request: {:?}", brightness_through_a_request(camera));
    Ok(())
}
