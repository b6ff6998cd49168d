// SPDX-License-Identifier: GPL-2.0

//! The common calls, on 100 standard controls and on vivid.

use std::{fs::File, os::fd::AsFd};

use v4l2_sys::*;

use crate::{
    figure::Figure,
    tables::{self, Node, FRAMEWORKS},
    timing::Clock,
};

/// Returns a closure that makes an extended call on `ids`, with their current values.
pub fn batch<'a>(device: &'a Device, command: u32, ids: &[u32]) -> impl FnMut() + 'a {
    let current = |id: &u32| Entry::scalar(*id, device.get(*id).unwrap()).as_raw();
    let mut items: Vec<_> = ids.iter().map(current).collect();
    let mut header = Which::Current.header(&mut items);
    move || {
        let _alive = &items;
        // SAFETY: `header` points to `items`, which point nowhere.
        unsafe { device.call_raw(command, &mut header) }.unwrap()
    }
}

/// Returns a closure that makes an extended query.
pub fn query_ext(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut query = QueryExtCtrl::new_zeroed();
    move || {
        query.id = id;
        device.call(VIDIOC_QUERY_EXT_CTRL, &mut query).unwrap()
    }
}

/// Returns a closure that reads a control.
pub fn get(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut control = Control { id, value: 0 };
    move || device.call(VIDIOC_G_CTRL, &mut control).unwrap()
}

/// Returns a closure that changes a control.
pub fn toggle(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut control = Control { id, value: 0 };
    move || {
        control.value ^= 1;
        device.call(VIDIOC_S_CTRL, &mut control).unwrap()
    }
}

fn costs(clock: Clock, device: &Device) -> [(&'static str, f64); 11] {
    let controls = device.controls().unwrap();
    let special = CTRL_FLAG_READ_ONLY
        | CTRL_FLAG_WRITE_ONLY
        | CTRL_FLAG_VOLATILE
        | CTRL_FLAG_INACTIVE
        | CTRL_FLAG_UPDATE
        | CTRL_FLAG_EXECUTE_ON_WRITE
        | CTRL_FLAG_HAS_PAYLOAD;
    let plain = controls
        .iter()
        .filter(|control| control.flags & special == 0 && control.type_ != CTRL_TYPE_INTEGER64);
    let ids: Vec<_> = plain.take(16).map(|control| control.id).collect();
    assert_eq!(ids.len(), 16);
    let (id, one) = (ids[0], &ids[..1]);
    let menu = controls
        .iter()
        .find(|control| control.type_ == CTRL_TYPE_MENU)
        .unwrap();
    let second_half = controls[controls.len() / 2..].windows(2);
    let unused = second_half
        .filter(|pair| pair[0].id + 1 < pair[1].id)
        .map(|pair| pair[0].id + 1)
        .next()
        .unwrap();

    let mut query = QueryCtrl {
        id,
        ..QueryCtrl::new_zeroed()
    };
    let mut item = QueryMenu {
        id: menu.id,
        index: menu.default_value as u32,
        ..QueryMenu::new_zeroed()
    };
    [
        (
            "QUERYCTRL",
            clock.cost(|| device.call(VIDIOC_QUERYCTRL, &mut query).unwrap()),
        ),
        ("QUERY_EXT_CTRL", clock.cost(query_ext(device, id))),
        (
            "QUERY_EXT_CTRL, NEXT",
            clock.cost(query_ext(device, id | CTRL_FLAG_NEXT_CTRL)),
        ),
        (
            "QUERY_EXT_CTRL, NEXT from an unused ID",
            clock.cost(query_ext(device, unused | CTRL_FLAG_NEXT_CTRL)),
        ),
        (
            "QUERYMENU",
            clock.cost(|| device.call(VIDIOC_QUERYMENU, &mut item).unwrap()),
        ),
        ("G_CTRL", clock.cost(get(device, id))),
        ("S_CTRL, changing", clock.cost(toggle(device, id))),
        (
            "G_EXT_CTRLS, 1",
            clock.cost(batch(device, VIDIOC_G_EXT_CTRLS, one)),
        ),
        (
            "G_EXT_CTRLS, 16",
            clock.cost(batch(device, VIDIOC_G_EXT_CTRLS, &ids)),
        ),
        (
            "TRY_EXT_CTRLS, 16",
            clock.cost(batch(device, VIDIOC_TRY_EXT_CTRLS, &ids)),
        ),
        (
            "S_EXT_CTRLS, 16 unchanged",
            clock.cost(batch(device, VIDIOC_S_EXT_CTRLS, &ids)),
        ),
    ]
}

/// The system call alone: an ioctl on a file that has none.
fn nothing(clock: Clock) -> Figure {
    let file = File::open("/dev/null").unwrap();
    // SAFETY: The argument is null.
    let call = || unsafe {
        ioctl(
            file.as_fd(),
            VIDIOC_G_CTRL.number(),
            std::ptr::null_mut::<u8>(),
        )
    };
    let cost = clock.cost(|| assert!(call().is_err()));
    Figure::new("an ioctl that does nothing", [cost, f64::NAN], f64::NAN)
}

pub fn measure(clock: Clock) -> Vec<Figure> {
    let table = tables::standard();
    let [ours, c] = FRAMEWORKS.map(|framework| costs(clock, &Node::new(framework, &table).device));
    let vivid = costs(clock, &Device::open(guest_tests::node_of("vivid")).unwrap());
    let rows = ours.into_iter().zip(c).zip(vivid);
    let calls: Vec<_> = rows
        .map(|(((name, ours), (_, c)), (_, vivid))| Figure {
            vivid,
            ..Figure::new(name, [ours, c], 0.65)
        })
        .collect();

    let mean = |cost: fn(&Figure) -> f64| {
        (calls.iter().map(|call| cost(call).ln()).sum::<f64>() / calls.len() as f64).exp()
    };
    let means = [mean(|call| call.ours), mean(|call| call.reference)];
    let mean = Figure {
        vivid: mean(|call| call.vivid),
        ..Figure::new("geometric mean", means, 0.5)
    };
    [nothing(clock)]
        .into_iter()
        .chain(calls)
        .chain([mean])
        .collect()
}
