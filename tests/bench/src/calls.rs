// SPDX-License-Identifier: GPL-2.0

//! Each control ioctl in its plainest form, on 100 standard controls and on vivid.

use std::{cell::LazyCell, fs::File, os::fd::AsFd};

use guest_tests::Module;
use v4l2_sys::*;

use crate::{
    run::Run,
    tables::{self, Node, FRAMEWORKS},
    timing::Clock,
    work::{get, query_ext, toggle, unchanged},
};

const ROW_TARGET: f64 = 0.65;
const MEAN_TARGET: f64 = 0.5;

/// A device, and those of its controls that the calls are made on.
struct Subject<'a> {
    device: &'a Device,
    plain: Vec<u32>,
    menu: QueryExtCtrl,
    unused: u32,
}

impl<'a> Subject<'a> {
    fn new(device: &'a Device) -> Self {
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
        let plain: Vec<_> = plain.take(16).map(|control| control.id).collect();
        assert_eq!(plain.len(), 16);
        let is_menu = |control: &&QueryExtCtrl| control.type_ == CTRL_TYPE_MENU;
        let mut second_half = controls[controls.len() / 2..].windows(2);
        let gap = second_half.find(|pair| pair[0].id + 1 < pair[1].id);
        Self {
            device,
            plain,
            menu: *controls.iter().find(is_menu).unwrap(),
            unused: gap.unwrap()[0].id + 1,
        }
    }
}

type Cost = fn(Clock, &Subject<'_>) -> f64;

const CALLS: [(&str, Cost); 11] = [
    ("QUERYCTRL", |clock, on| {
        let mut query = QueryCtrl::new_zeroed();
        query.id = on.plain[0];
        clock.cost(|| on.device.call(VIDIOC_QUERYCTRL, &mut query).unwrap())
    }),
    ("QUERY_EXT_CTRL", |clock, on| {
        clock.cost(query_ext(on.device, on.plain[0]))
    }),
    ("QUERY_EXT_CTRL, NEXT", |clock, on| {
        clock.cost(query_ext(on.device, on.plain[0] | CTRL_FLAG_NEXT_CTRL))
    }),
    ("QUERY_EXT_CTRL, NEXT from an unused ID", |clock, on| {
        clock.cost(query_ext(on.device, on.unused | CTRL_FLAG_NEXT_CTRL))
    }),
    ("QUERYMENU", |clock, on| {
        let mut item = QueryMenu::new_zeroed();
        (item.id, item.index) = (on.menu.id, on.menu.default_value as u32);
        clock.cost(|| on.device.call(VIDIOC_QUERYMENU, &mut item).unwrap())
    }),
    ("G_CTRL", |clock, on| {
        clock.cost(get(on.device, on.plain[0]))
    }),
    ("S_CTRL, changing", |clock, on| {
        clock.cost(toggle(on.device, on.plain[0]))
    }),
    ("G_EXT_CTRLS, 1", |clock, on| {
        clock.cost(unchanged(on.device, VIDIOC_G_EXT_CTRLS, &on.plain[..1]))
    }),
    ("G_EXT_CTRLS, 16", |clock, on| {
        clock.cost(unchanged(on.device, VIDIOC_G_EXT_CTRLS, &on.plain))
    }),
    ("TRY_EXT_CTRLS, 16", |clock, on| {
        clock.cost(unchanged(on.device, VIDIOC_TRY_EXT_CTRLS, &on.plain))
    }),
    ("S_EXT_CTRLS, 16 unchanged", |clock, on| {
        clock.cost(unchanged(on.device, VIDIOC_S_EXT_CTRLS, &on.plain))
    }),
];

/// The system call alone: an ioctl on a file that has none.
pub fn floor(run: &mut Run<'_>) {
    run.row("an ioctl that does nothing", f64::NAN, |clock| {
        let file = File::open("/dev/null").unwrap();
        let (command, argument) = (VIDIOC_G_CTRL.number(), std::ptr::null_mut::<u8>());
        // SAFETY: The argument is null.
        let call = || unsafe { ioctl(file.as_fd(), command, argument) };
        [clock.cost(|| assert!(call().is_err())), f64::NAN, f64::NAN]
    });
}

pub fn measure(run: &mut Run<'_>) {
    let twins = LazyCell::new(|| FRAMEWORKS.map(|it| Node::new(it, &tables::standard(100))));
    let vivid = LazyCell::new(|| {
        let module = Module::load("vivid", &["n_devs=1", "node_types=0x1"]);
        (Device::open(guest_tests::node_of("vivid")).unwrap(), module)
    });
    for (name, cost) in CALLS {
        run.row(name, ROW_TARGET, |clock| {
            let devices = [&twins[0].device, &twins[1].device, &vivid.0];
            devices.map(|device| cost(clock, &Subject::new(device)))
        });
    }
    run.mean(MEAN_TARGET);
}
