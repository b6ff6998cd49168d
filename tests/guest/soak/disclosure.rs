// SPDX-License-Identifier: GPL-2.0

//! No kernel memory reaches user space through padding, reserved fields or tails.
//!
//! The debug kernel fills fresh stack and heap memory with patterns, so a stray byte is not zero.
//! The caller's buffers are filled with a third, so a byte that the kernel left alone shows too.

use guest_tests::Loaded;
use v4l2_sys::*;

const CANARY: u8 = 0x55;

/// What uninitialised stack and heap memory hold.
const POISONS: [u8; 2] = [0xaa, 0x6b];

fn canaries<T: FromBytes>() -> T {
    T::read_from_bytes(&vec![CANARY; size_of::<T>()]).unwrap()
}

#[track_caller]
fn assert_zero<T: IntoBytes + Immutable + ?Sized>(part: &T) {
    assert!(
        part.as_bytes().iter().all(|&byte| byte == 0),
        "{:x?}",
        part.as_bytes()
    );
}

fn tail(string: &[u8]) -> &[u8] {
    &string[string.iter().position(|&byte| byte == 0).expect("no NUL")..]
}

fn for_each_control(check: impl Fn(&Device, &QueryExtCtrl)) {
    let camera = Device::open("/dev/video0").unwrap();
    let (vctrls, table) = (
        Loaded::new("rust_vctrls", &["misbehave=1"]),
        Loaded::new("test_table", &[]),
    );
    let mut count = 0;
    for device in [&camera, &vctrls, &table] {
        for control in device.controls().unwrap() {
            check(device, &control);
            count += 1;
        }
    }
    assert_ne!(count, 0);
    println!("{count} controls");
}

#[test]
fn would_show() {
    let poisoning = std::fs::read_to_string("/sys/kernel/slab/kmalloc-64/poison");
    assert_eq!(
        poisoning.unwrap(),
        "1\n",
        "the kernel does not fill fresh heap memory"
    );
}

#[test]
fn in_queries() {
    for_each_control(
        |device,
         &QueryExtCtrl {
             id, type_, maximum, ..
         }| {
            let old = device
                .exchange(VIDIOC_QUERYCTRL, QueryCtrl { id, ..canaries() })
                .unwrap();
            assert_zero(tail(&old.name));
            assert_zero(&old.reserved);

            let new = device
                .exchange(VIDIOC_QUERY_EXT_CTRL, QueryExtCtrl { id, ..canaries() })
                .unwrap();
            assert_zero(tail(&new.name));
            assert_zero(&new.dims[new.nr_of_dims as usize..]);
            assert_zero(&new.reserved);

            for index in 0..=maximum.clamp(0, 64) as u32 {
                let asked = QueryMenu {
                    id,
                    index,
                    ..canaries()
                };
                let mut item = asked;
                match device.call(VIDIOC_QUERYMENU, &mut item) {
                    Err(_) => assert_eq!(item, asked),
                    Ok(()) if type_ == CTRL_TYPE_MENU => assert_zero(tail(&item.name)),
                    Ok(()) => assert_zero(&item.name[8..]),
                }
                assert!(item == asked || item.reserved == 0);
            }
        },
    );
}

#[test]
fn in_events() {
    for_each_control(|device, control| {
        device
            .subscribe(control.id, EVENT_SUB_FL_SEND_INITIAL)
            .unwrap();
        if control.type_ == CTRL_TYPE_CTRL_CLASS {
            return;
        }
        let event: Event = device.exchange(VIDIOC_DQEVENT, canaries()).unwrap();
        for part in [&event.padding[..], &event.ctrl.rest, &event.tail_padding] {
            assert_zero(part);
        }
        assert_zero(&event.reserved);
        match control.type_ {
            _ if control.has_payload() => assert_eq!(event.ctrl.value64, 0),
            CTRL_TYPE_INTEGER64 => {}
            _ => assert!([0, -1].contains(&(event.ctrl.value64 >> 32)), "{event:x?}"),
        }
    });
}

/// Makes an extended call with canaries everywhere, and checks all but the value.
fn extended(device: &Device, command: u32, which: Which, entry: &mut Entry) -> Result<ExtControl> {
    let sent = ExtControl {
        reserved2: canaries(),
        ..entry.as_raw()
    };
    let mut controls = [sent];
    let mut header = which.header(&mut controls);
    (header.reserved, header.padding) = (canaries(), canaries());
    // SAFETY: The header points to `controls`, and that to the payload of `entry`.
    let result = unsafe { device.call_raw(command, &mut header) };

    let [returned] = controls;
    for part in [
        header.reserved.as_bytes(),
        &header.padding,
        { returned.reserved2 }.as_bytes(),
    ] {
        assert!(
            part.iter().all(|byte| [0, CANARY].contains(byte)),
            "{header:x?} {returned:x?}"
        );
    }
    result.map(|()| returned)
}

fn check_payload(control: &QueryExtCtrl, payload: &[u8], size: u32) {
    let name = control.name();
    let written = match (control.type_, control.nr_of_dims) {
        (CTRL_TYPE_STRING, 0) => payload.len() - tail(payload).len() + 1,
        _ => size as usize,
    };
    let (value, beyond) = payload.split_at(written);
    assert!(
        beyond.iter().all(|&byte| byte == CANARY),
        "{name}: {beyond:x?}"
    );
    if control.type_ == CTRL_TYPE_STRING {
        value
            .chunks(control.elem_size as usize)
            .map(tail)
            .for_each(assert_zero);
    }
    let poisoned = |bytes: &[u8]| POISONS.iter().any(|&poison| bytes == [poison; 3]);
    assert!(!value.windows(3).any(poisoned), "{name}: {value:x?}");
}

#[test]
fn in_values() {
    for_each_control(|device, control| {
        for which in [
            Which::Current,
            Which::Default,
            Which::Minimum,
            Which::Maximum,
        ] {
            let mut entry = Entry::scalar(control.id, canaries::<i64>());
            if control.has_payload() {
                entry.payload = vec![CANARY; control.capacity() + 64];
            }
            match extended(device, VIDIOC_G_EXT_CTRLS, which, &mut entry) {
                Err(_) => assert!(entry.payload.iter().all(|&byte| byte == CANARY)),
                Ok(got) if control.has_payload() => {
                    check_payload(control, &entry.payload, got.size)
                }
                Ok(_) if control.type_ == CTRL_TYPE_INTEGER64 => {}
                Ok(got) => assert_eq!((got.value64 >> 32) as u32, canaries::<u32>()),
            }
        }
    });
}

/// The old and longer string may have been another user's.
#[test]
fn in_the_tail_of_a_shortened_string() {
    let device = Loaded::new("rust_vctrls", &["misbehave=1"]);
    let mut strings = device.controls().unwrap();
    strings.retain(|c| c.type_ == CTRL_TYPE_STRING && c.flags & CTRL_FLAG_READ_ONLY == 0);
    assert!(strings.iter().any(|control| control.nr_of_dims != 0));

    for control in strings {
        let longest = control.maximum - (control.maximum - control.minimum) % control.step as i64;
        for length in [longest, control.minimum] {
            let mut element = vec![b'x'; control.elem_size as usize];
            element[length as usize] = 0;
            let mut batch = [Entry::payload(
                control.id,
                &element.repeat(control.elems as usize)[..],
            )];
            device.set_ext(Which::Current, &mut batch).unwrap();
        }
        let mut entry = Entry::payload(control.id, &vec![CANARY; control.capacity()][..]);
        let got = extended(&device, VIDIOC_G_EXT_CTRLS, Which::Current, &mut entry).unwrap();
        check_payload(&control, &entry.payload, got.size);
    }
}

#[test]
fn in_formats_and_frames() {
    let camera = Device::open("/dev/video0").unwrap();
    let capability: Capability = camera.exchange(VIDIOC_QUERYCAP, canaries()).unwrap();
    for name in [
        &capability.driver[..],
        &capability.card,
        &capability.bus_info,
    ] {
        assert_zero(tail(name));
    }
    assert_zero(&capability.reserved);

    let type_ = BUF_TYPE_VIDEO_CAPTURE;
    assert_zero(
        &camera
            .exchange(
                VIDIOC_G_FMT,
                Format {
                    type_,
                    ..canaries()
                },
            )
            .unwrap()
            .rest,
    );
    assert_zero(
        &camera
            .exchange(
                VIDIOC_G_PARM,
                StreamParm {
                    type_,
                    ..canaries()
                },
            )
            .unwrap()
            .rest,
    );
    for format in camera.formats().unwrap() {
        assert_zero(tail(&format.description));
        for size in camera.frame_sizes(format.pixelformat).unwrap() {
            assert_zero(&(size.rest));
            for interval in camera.frame_intervals(&size).unwrap() {
                assert_zero(&interval.rest);
            }
        }
    }
    guest_tests::use_small_frames(&camera, PIX_FMT_YUYV).unwrap();
    for buffer in guest_tests::map_buffers(&camera, 2).unwrap() {
        assert_zero(&buffer.to_vec()[..]);
    }
}
