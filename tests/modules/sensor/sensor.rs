// SPDX-License-Identifier: GPL-2.0

//! The sensor's controls. What it would write to hardware goes to the kernel log.

use crate::ids;
use kernel::{
    prelude::*,
    sync::Arc,
    time::{delay::fsleep, Delta},
};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Button, Definition, Flags, Handler, IntegerMenu, Locked, Range, Text},
    video::{Capture, Format, Frame},
};

const FRAME_LINES: i32 = 1000;
const LEAST_BLANKING: i32 = 4;

pub(crate) struct Sensor {
    height: i32,
    frequencies: KVec<i64>,
    total: i32,
}

pub(crate) const fn integer(id: u32, name: &'static str) -> Definition<'static, i32> {
    Definition::<i32>::new(id, name).range(0, i32::MAX)
}

pub(crate) const fn command(id: u32, name: &'static str) -> Definition<'static, [i32]> {
    integer(id, name)
        .range(i32::MIN, i32::MAX)
        .flags(Flags::EXECUTE_ON_WRITE)
        .array([2])
}

fn write(register: &str, value: i32) -> Result {
    pr_info!("{register} = {value}\n");
    Ok(())
}

controls! {
    impl Sensor {
        let VBLANK: i32 = |sensor| {
            cid::VBLANK.range(LEAST_BLANKING, FRAME_LINES.saturating_sub(sensor.height))
        }, set: |sensor, lines| {
            let longest = sensor.height.saturating_add(lines);
            sensor.modify_range(Self::EXPOSURE, Range::new(1, longest).with_default(100))?;
            write("blanking", lines)
        };
        let EXPOSURE: i32 = |sensor| {
            cid::EXPOSURE.range(1, sensor.height.saturating_add(LEAST_BLANKING)).default(100)
        }, set: |_, lines| write("exposure", lines);
        let LINK_FREQ: IntegerMenu = |sensor| cid::LINK_FREQ.integers(&sensor.frequencies);

        const TARGET: i32 = integer(ids::TARGET, "Target").range(0, 100),
            set: |_, value| write("target", value);
        const GRID: [u8] = Definition::<u8>::new(ids::GRID, "Grid")
            .range(0, 9).default(7).array([1, 2]);
        const LABEL: Text = Definition::<Text>::new(ids::LABEL, "Label").range(0, 15);
        const SECRET: i32 = integer(ids::SECRET, "Secret").private();
        const INSIDE: [i32] = command(ids::INSIDE, "Inside"),
            set: |sensor, command| Self::run(sensor, &command);

        const FRAMES: i32 = integer(ids::FRAMES, "Frames").flags(Flags::READ_ONLY);
        const ADD: Button = Definition::<Button>::new(ids::ADD, "Add"), set: |sensor, ()| {
            sensor.add_slowly();
            Ok(())
        };
        const TOTAL: i32 = integer(ids::TOTAL, "Total").flags(Flags::VOLATILE),
            volatile: |sensor| sensor.set(Self::TOTAL, sensor.total);
    }
}

impl Sensor {
    pub(crate) fn new(height: u32, lanes: u32) -> Result<Self> {
        let mut frequencies = KVec::new();
        for lanes in 1..=lanes.min(8) {
            frequencies.push(i64::from(1_200_000_000 / lanes), GFP_KERNEL)?;
        }
        Ok(Self {
            height: height.try_into()?,
            frequencies,
            total: 0,
        })
    }

    /// Loses counts unless all callers hold one lock.
    fn add_slowly(&mut self) {
        let total = core::hint::black_box(self.total);
        fsleep(Delta::from_millis(2));
        self.total = total.saturating_add(1);
    }

    pub(crate) fn run(sensor: &mut Locked<'_, Self>, command: &[i32]) -> Result {
        match *command {
            [ids::GET, _] => {
                let total = sensor.get_volatile(Self::TOTAL)?;
                let (grid, label) = (sensor.get(Self::GRID), sensor.get(Self::LABEL));
                let target = sensor.get(Self::TARGET);
                pr_info!(
                    "got {target} {:?} {} {total}\n",
                    &*grid,
                    kernel::str::BStr::from_bytes(&label)
                );
                Ok(())
            }
            [ids::SET, value] => sensor.set(Self::TARGET, value),
            [ids::SET_PAYLOADS, cell] => {
                sensor.set(Self::LABEL, b"driver")?;
                sensor.set(Self::GRID, &[cell as u8; 2])
            }
            [ids::ACTIVATE, active] => sensor.activate(Self::TARGET, active != 0),
            [ids::GRAB, grabbed] => sensor.grab(Self::TARGET, grabbed != 0),
            [ids::LIMIT, maximum] => sensor.modify_range(Self::TARGET, Range::new(0, maximum)),
            [ids::RESHAPE, rows] => sensor.modify_dimensions(Self::GRID, &[rows as u32, 2]),
            _ => Ok(()),
        }
    }
}

pub(crate) struct Stream(pub(crate) Arc<Handler<Sensor>>);

impl Capture for Stream {
    fn start(&mut self, _format: &Format) -> Result {
        self.0.lock(|sensor| sensor.replay())
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        frame.write_lines(.., &[0]);
        self.0.lock(|sensor| {
            sensor.add_slowly();
            sensor.set(Sensor::FRAMES, sensor.get(Sensor::FRAMES).saturating_add(1))
        })
    }
}
