// SPDX-License-Identifier: GPL-2.0

//! The camera's controls, and the imaginary sensor behind them.

use crate::picture::{Pattern, Settings};
use kernel::{prelude::*, time::Delta};
use rust_v4l2_ctrls::{
    cid::{self, ExposureAuto, PowerLineFrequency},
    controls,
    ctrl::{Definition, Flags, Locked, Range},
};

/// A driver's private controls take their IDs from a range that it reserves in the user class.
const PRIVATE_BASE: u32 = 0x0098_1f00;

/// `V4L2_CID_EXPOSURE_ABSOLUTE` counts in these.
const EXPOSURE_UNIT: Delta = Delta::from_micros(100);
/// Short enough for the highest frame rate.
const DEFAULT_EXPOSURE: i32 = 156;
const UNITY_GAIN: i32 = 16;

/// The exposure that the imaginary scene needs at unity gain.
const SCENE_EXPOSURE: i32 = 250;
/// The colour of its light, in kelvin.
const SCENE_TEMPERATURE: i32 = 5200;

/// The state that shares a lock with the controls.
#[derive(Default)]
pub(crate) struct Sensor {
    /// Stands for the hardware's registers, which the `set` callbacks write.
    registers: Settings,
    longest_exposure: i32,
}

controls! {
    impl Sensor {
        const BRIGHTNESS: i32 = cid::BRIGHTNESS.range(0, 255).default(128),
            set: |sensor, level| write(&mut sensor.registers.brightness, level);
        const CONTRAST: i32 = cid::CONTRAST.range(0, 255).default(128),
            set: |sensor, level| write(&mut sensor.registers.contrast, level);
        const SATURATION: i32 = cid::SATURATION.range(0, 255).default(128),
            set: |sensor, level| write(&mut sensor.registers.saturation, level);
        const HUE: i32 = cid::HUE.range(-180, 180).default(0),
            set: |sensor, degrees| write(&mut sensor.registers.hue, degrees);
        const HFLIP: bool = cid::HFLIP,
            set: |sensor, on| write(&mut sensor.registers.hflip, on);
        const VFLIP: bool = cid::VFLIP,
            set: |sensor, on| write(&mut sensor.registers.vflip, on);
        const PATTERN: Pattern = cid::TEST_PATTERN.menu(),
            set: |sensor, pattern| write(&mut sensor.registers.pattern, pattern);
        const SPEED: i32 = Definition::<i32>::new(PRIVATE_BASE, "Motion Speed")
            .range(0, 8)
            .default(1),
            set: |sensor, speed| write(&mut sensor.registers.speed, speed);

        const MAINS: PowerLineFrequency = cid::POWER_LINE_FREQUENCY
            .range(PowerLineFrequency::Disabled, PowerLineFrequency::Hz60)
            .default(PowerLineFrequency::Hz50);

        // While a mode is automatic its partner is inactive, and reads as what the sensor chose.
        const AUTO_EXPOSURE: ExposureAuto = cid::EXPOSURE_AUTO
            .range(ExposureAuto::Auto, ExposureAuto::Manual)
            .auto_volatile(ExposureAuto::Manual) => cluster {
            // `set_frame_time` lowers the maximum before the node appears.
            const EXPOSURE: i32 = cid::EXPOSURE_ABSOLUTE.range(1, 10_000).default(DEFAULT_EXPOSURE);
        }, volatile: |sensor| sensor.set(Self::EXPOSURE, sensor.metered_exposure());

        const AUTO_GAIN: bool = cid::AUTOGAIN.default(true).auto_volatile(false) => cluster {
            const GAIN: i32 = cid::GAIN.range(0, 255).default(UNITY_GAIN);
        }, volatile: |sensor| sensor.set(Self::GAIN, sensor.metered_gain());

        const AUTO_WHITE_BALANCE: bool = cid::AUTO_WHITE_BALANCE
            .default(true)
            .auto_volatile(false) => cluster {
            const TEMPERATURE: i32 = cid::WHITE_BALANCE_TEMPERATURE
                .range(2800, 6500)
                .step(100)
                .default(4600);
        }, volatile: |sensor| sensor.set(Self::TEMPERATURE, SCENE_TEMPERATURE);

        const FRAMES: i64 = Definition::<i64>::new(PRIVATE_BASE + 1, "Frames Captured")
            .range(0, i64::MAX)
            .flags(Flags::READ_ONLY);
    }
}

impl Sensor {
    fn metered_exposure(&self) -> i32 {
        SCENE_EXPOSURE.min(self.longest_exposure)
    }

    /// Makes up for the light that a short frame time keeps out.
    fn metered_gain(&self) -> i32 {
        UNITY_GAIN * SCENE_EXPOSURE / self.metered_exposure().max(1)
    }
}

/// Stands for a bus transfer, which can fail.
fn write<T>(register: &mut T, value: impl TryInto<T>) -> Result {
    *register = value.try_into().map_err(|_| ERANGE)?;
    Ok(())
}

/// Limits the exposure to the length of a frame.
pub(crate) fn set_frame_time(sensor: &mut Locked<'_, Sensor>, interval: Delta) -> Result {
    let longest = i32::try_from(interval / EXPOSURE_UNIT)?;
    let range = Range::new(1, longest).with_default(DEFAULT_EXPOSURE);
    sensor.longest_exposure = longest;
    sensor.modify_range(Sensor::EXPOSURE, range)
}

/// Prepares the sensor for a stream.
pub(crate) fn power_on(sensor: &mut Locked<'_, Sensor>) -> Result {
    // A sensor wakes up with its registers reset, so all controls are written again.
    sensor.registers = Settings::default();
    sensor.replay()?;
    sensor.set(Sensor::FRAMES, 0)?;
    // The flicker filter is part of the sensor's timing, which cannot change while it runs.
    sensor.grab(Sensor::MAINS, true)
}

/// Undoes what [`power_on`] grabbed.
pub(crate) fn power_off(sensor: &mut Locked<'_, Sensor>) -> Result {
    sensor.grab(Sensor::MAINS, false)
}

/// Counts a frame, which tells subscribers, and returns the settings to draw it with.
pub(crate) fn begin_frame(sensor: &mut Locked<'_, Sensor>) -> Result<Settings> {
    sensor.set(Sensor::FRAMES, sensor.get(Sensor::FRAMES).saturating_add(1))?;
    Ok(sensor.registers)
}
