// SPDX-License-Identifier: GPL-2.0

//! The controls that do something: clusters, volatile values, and controls that change others.

use crate::{custom, gate::Gate};
use kernel::{prelude::*, sync::Arc};
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{Button, Flags, IntegerMenu, Locked, Menu, Range},
};

const HEIGHT: i32 = 480;
const DEFAULT_VBLANK: i32 = 20;
const DEFAULT_EXPOSURE: i32 = 100;
/// The lines of a frame that an exposure cannot use.
const EXPOSURE_MARGIN: i32 = 4;
const AUTOMATIC_GAIN: i32 = 99;
const DEFAULT_GRID: u32 = 4;

/// In megabits a second over all lanes.
const LINK_RATES: [u32; 3] = [1_200, 2_400, 9_600];
const LANE_NAMES: &[&str] = &["Lane 0", "Lane 1", "Lane 2", "Lane 3"];

/// The state that shares a lock with the device's controls.
pub(crate) struct Sensor {
    lane_names: &'static [&'static str],
    link_frequencies: [i64; LINK_RATES.len()],
    register: i32,
    reads: i32,
    sets: i32,
    pub(crate) gate: Arc<Gate>,
}

controls! {
    impl Sensor {
        let LINK_FREQ: IntegerMenu = |sensor| cid::LINK_FREQ.integers(&sensor.link_frequencies);
        let LANE: Menu = |sensor| custom::<Menu>(0x40, "Monitored Lane").items(sensor.lane_names);

        const EXPOSURE: i32 = cid::EXPOSURE
            .range(1, longest_exposure(DEFAULT_VBLANK))
            .default(DEFAULT_EXPOSURE),
            set: |sensor, _| sensor.count_set();
        const VBLANK: i32 = cid::VBLANK.range(4, 0xffff - HEIGHT).default(DEFAULT_VBLANK),
            set: |sensor, lines| {
                let range = Range::new(1, longest_exposure(lines)).with_default(DEFAULT_EXPOSURE);
                sensor.modify_range(Self::EXPOSURE, range)
            };

        const GRID_SIZE: i32 = custom::<i32>(0x41, "Grid Size")
            .range(1, 16)
            .default(DEFAULT_GRID as i32)
            .flags(Flags::UPDATE.union(Flags::MODIFY_LAYOUT)),
            set: |sensor, size| sensor.modify_dimensions(Self::GRID, &[u32::try_from(size)?; 2]);
        const GRID: [u8] = custom::<u8>(0x42, "Grid")
            .range(0, 15)
            .default(8)
            .array([DEFAULT_GRID; 2]);

        const ACTIVATE: bool = custom::<bool>(0x43, "Activate Target").flags(Flags::UPDATE),
            set: |sensor, active| sensor.activate(Self::TARGET, active);
        const GRAB: bool = custom::<bool>(0x44, "Grab Target").flags(Flags::UPDATE),
            set: |sensor, grabbed| sensor.grab(Self::TARGET, grabbed);
        const TARGET: i32 = custom::<i32>(0x45, "Target").range(0, 255).flags(Flags::INACTIVE);

        const START: i32 = custom::<i32>(0x46, "Window Start").range(0, 100) => cluster {
            const END: i32 = custom::<i32>(0x47, "Window End").range(0, 100).default(100);
        },
            try: |sensor, start| sensor.set(Self::END, sensor.get(Self::END).max(start)),
            set: |sensor, _| sensor.count_set();

        const AUTO_HUE: bool = cid::HUE_AUTO.auto(false) => cluster {
            const HUE: i32 = cid::HUE.range(-180, 180);
        };
        const AUTO_GAIN: bool = cid::AUTOGAIN.default(true).auto_volatile(false) => cluster {
            const GAIN: i32 = cid::GAIN.range(0, 255).default(16);
        }, volatile: |sensor| sensor.set(Self::GAIN, AUTOMATIC_GAIN);

        const BUTTON: Button = custom::<Button>(0x48, "Button"),
            set: |sensor, ()| sensor.count_set();
        const REPLAY: Button = custom::<Button>(0x49, "Replay All Values"),
            set: |sensor, ()| sensor.replay();
        const EXECUTE: i32 = custom::<i32>(0x4a, "Execute on Write")
            .range(0, 255)
            .flags(Flags::EXECUTE_ON_WRITE),
            set: |sensor, _| sensor.count_set();

        const REGISTER: i32 = custom::<i32>(0x4b, "Volatile Register")
            .range(0, 255)
            .flags(Flags::VOLATILE.union(Flags::EXECUTE_ON_WRITE)),
            set: |sensor, value| {
                sensor.register = value;
                Ok(())
            },
            volatile: |sensor| sensor.set(Self::REGISTER, sensor.register);
        const READS: i32 = custom::<i32>(0x4c, "Read Counter").range(0, i32::MAX).flags(STATUS),
            volatile: Self::count_read;
        const SETS: i32 = custom::<i32>(0x4d, "Set Counter").range(0, i32::MAX).flags(STATUS),
            volatile: |sensor| sensor.set(Self::SETS, sensor.sets);
    }
}

/// The flags of a value that the hardware reports.
pub(crate) const STATUS: Flags = Flags::READ_ONLY.union(Flags::VOLATILE);

const fn longest_exposure(vblank: i32) -> i32 {
    vblank.saturating_add(HEIGHT - EXPOSURE_MARGIN)
}

impl Sensor {
    pub(crate) fn probe(lanes: u8, gate: Arc<Gate>) -> Result<Self> {
        let Some(lane_names @ [_, ..]) = LANE_NAMES.get(..lanes.into()) else {
            pr_err!("lanes is {lanes}, but must be 1 to {}\n", LANE_NAMES.len());
            return Err(EINVAL);
        };
        Ok(Self {
            lane_names,
            // A lane carries two bits a cycle.
            link_frequencies: LINK_RATES
                .map(|rate| i64::from(rate / 2 / u32::from(lanes)) * 1_000_000),
            register: 0,
            reads: 0,
            sets: 0,
            gate,
        })
    }

    fn count_set(&mut self) -> Result {
        self.sets = self.sets.saturating_add(1);
        Ok(())
    }

    fn count_read(sensor: &mut Locked<'_, Self>) -> Result {
        sensor.reads = sensor.reads.saturating_add(1);
        sensor.set(Self::READS, sensor.reads)
    }
}
