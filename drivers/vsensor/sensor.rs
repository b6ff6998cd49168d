// SPDX-License-Identifier: GPL-2.0

//! The sensor's state and its controls.

use crate::registers;
use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid, controls,
    ctrl::{
        Flags,
        IntegerMenu,
        Locked,
        Menu,
        Range, //
    },
    i2c::{
        Register,
        Registers, //
    },
    subdev::{
        Bus,
        Endpoint,
        Pad, //
    },
};

const PIXEL_RATE: i64 = 19_200_000;

/// The default length of a line and of a frame, which makes 30 frames a second.
const USUAL_LENGTH: i32 = 800;
const LONGEST_LENGTH: i32 = 8000;
const LEAST_BLANKING: i32 = 16;
/// The lines of a frame in which the sensor cannot expose.
const EXPOSURE_MARGIN: i32 = 4;
const USUAL_EXPOSURE: i32 = 200;

/// How the board has wired the sensor.
pub(crate) struct Link {
    pub(crate) bus: Bus,
    pub(crate) lanes: u8,
    frequency: i64,
}

impl Link {
    /// Returns `None` if the sensor cannot drive this bus.
    pub(crate) fn of(endpoint: &Endpoint) -> Option<Self> {
        let lanes = endpoint.csi2_lanes()?;
        let hertz: u32 = match lanes {
            1 => 96_000_000,
            2 => 48_000_000,
            _ => return None,
        };
        let is_allowed = endpoint.link_frequencies().contains(&hertz.into());
        is_allowed.then(|| Self {
            bus: endpoint.bus(hertz.into()),
            lanes,
            frequency: hertz.into(),
        })
    }
}

pub(crate) struct Sensor {
    pub(crate) registers: Registers,
    pub(crate) link: Link,
    /// The active settings, from registration on.
    pub(crate) pad: Option<Pad>,
    is_awake: bool,
    /// What the exposure's register holds, if that is known.
    written_exposure: Option<i32>,
}

controls! {
    impl Sensor {
        const PIXEL_RATE: i64 = cid::PIXEL_RATE.range(PIXEL_RATE, PIXEL_RATE);
        let LINK_FREQUENCY: IntegerMenu = |sensor| cid::LINK_FREQ
            .integers(core::slice::from_ref(&sensor.link.frequency))
            .flags(Flags::READ_ONLY);

        // `fit_controls` gives these three their true ranges.
        const HBLANK: i32 = cid::HBLANK.range(0, 0),
            set: |sensor, pixels| sensor.write(registers::LINE_LENGTH, sensor.size()?.0 + pixels);
        const VBLANK: i32 = cid::VBLANK.range(0, 0), set: Self::set_vertical_blanking;
        const EXPOSURE: i32 = cid::EXPOSURE.range(1, USUAL_EXPOSURE).default(USUAL_EXPOSURE),
            set: |sensor, lines| sensor.write_exposure(lines);

        const ANALOGUE_GAIN: i32 = cid::ANALOGUE_GAIN.range(16, 256),
            set: |sensor, gain| sensor.write(registers::ANALOGUE_GAIN, gain);
        const DIGITAL_GAIN: i32 = cid::DIGITAL_GAIN.range(256, 1024),
            set: |sensor, gain| sensor.write(registers::DIGITAL_GAIN, gain);

        const HFLIP: bool = cid::HFLIP.flags(Flags::MODIFY_LAYOUT) => cluster {
            const VFLIP: bool = cid::VFLIP.flags(Flags::MODIFY_LAYOUT);
        }, set: |sensor, mirrored| {
            let upside_down = sensor.get(Self::VFLIP);
            sensor.write(registers::FLIPS, u8::from(mirrored) | (u8::from(upside_down) << 1))
        };

        const TEST_PATTERN: Menu = cid::TEST_PATTERN.items(&["Disabled", "Colour Bars", "Grey Ramp"]),
            set: |sensor, pattern| sensor.write(registers::TEST_PATTERN, pattern);
    }
}

impl Sensor {
    pub(crate) fn new(registers: Registers, link: Link) -> Self {
        Self {
            registers,
            link,
            pad: None,
            is_awake: false,
            written_exposure: None,
        }
    }

    pub(crate) fn wake(&mut self) -> Result {
        self.registers.write(registers::AWAKE, true)?;
        (self.is_awake, self.written_exposure) = (true, None);
        Ok(())
    }

    pub(crate) fn sleep(&mut self) {
        self.is_awake = false;
        // If the sensor does not hear this, the next start sets all its registers anyway.
        let _ = self.registers.write(registers::AWAKE, false);
    }

    /// While the sensor sleeps, a control only keeps its value for the next start.
    fn write(&self, register: Register, value: impl TryInto<u32>) -> Result {
        if self.is_awake {
            self.registers.write(register, value)?;
        }
        Ok(())
    }

    fn write_exposure(&mut self, lines: i32) -> Result {
        if self.written_exposure.take() != Some(lines) {
            self.write(registers::EXPOSURE, lines)?;
        }
        self.written_exposure = Some(lines);
        Ok(())
    }

    fn size(&self) -> Result<(i32, i32)> {
        let format = self.pad.ok_or(EINVAL)?.format;
        Ok((format.width.try_into()?, format.height.try_into()?))
    }

    /// Writes both registers before the exposure's range moves, so that an error changes no control.
    fn set_vertical_blanking(this: &mut Locked<'_, Self>, lines: i32) -> Result {
        let frame_length = this.size()?.1 + lines;
        let longest = frame_length - EXPOSURE_MARGIN;
        let exposure = this.get(Self::EXPOSURE);
        this.write_exposure(exposure.min(longest))?;
        if let Err(error) = this.write(registers::FRAME_LENGTH, frame_length) {
            // If this fails too, the next start puts the register right.
            let _ = this.write_exposure(exposure);
            return Err(error);
        }
        Self::limit_exposure(this, longest)
    }

    fn limit_exposure(this: &mut Locked<'_, Self>, longest: i32) -> Result {
        let range = Range::new(1, longest).with_default(USUAL_EXPOSURE);
        this.modify_range(Self::EXPOSURE, range)
    }

    /// Fits the blanking and the exposure to the active size, and returns to 30 frames a second.
    pub(crate) fn fit_controls(this: &mut Locked<'_, Self>) -> Result {
        let (width, height) = this.size()?;
        for (blanking, length) in [(Self::HBLANK, width), (Self::VBLANK, height)] {
            let usual = USUAL_LENGTH - length;
            let range = Range::new(LEAST_BLANKING, LONGEST_LENGTH - length);
            this.modify_range(blanking, range.with_default(usual))?;
            this.set(blanking, usual)?;
        }
        // The blanking may have kept its value while the height changed.
        Self::limit_exposure(this, USUAL_LENGTH - EXPOSURE_MARGIN)
    }
}
