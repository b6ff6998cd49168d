// SPDX-License-Identifier: GPL-2.0

//! What an auto exposure loop does to a sensor's sub-device for each frame.

use guest_tests::cid::*;
use twin::{protocol::option, NodeKind, Table};

use crate::{
    run::Run,
    tables::{standards, Node},
    work::{alternate, numbers},
};

const ROW_TARGET: f64 = 0.85;

/// Those of a raw sensor. Their callbacks write no register, which would cost both sides the same.
const CONTROLS: [u32; 10] = [
    PIXEL_RATE,
    LINK_FREQ,
    HBLANK,
    VBLANK,
    EXPOSURE,
    ANALOGUE_GAIN,
    DIGITAL_GAIN,
    HFLIP,
    VFLIP,
    TEST_PATTERN,
];

pub fn measure(run: &mut Run<'_>) {
    run.compare(
        "set exposure and gain on a sub-device",
        ROW_TARGET,
        |clock, framework| {
            let mut table = Table::default();
            table.node = NodeKind::Subdevice;
            for standard in standards().iter().filter(|it| CONTROLS.contains(&it.id)) {
                let control = standard.control(&mut table).with(option::SET);
                table.controls.push(control);
            }
            let node = Node::new(framework, &table);
            let batches = [10, 20].map(|value| numbers(&[EXPOSURE, ANALOGUE_GAIN], value));
            clock.cost(alternate(&node.device, batches))
        },
    );
}
