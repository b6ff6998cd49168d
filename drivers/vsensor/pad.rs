// SPDX-License-Identifier: GPL-2.0

//! The sensor's output: its formats, and starting and stopping it.

use crate::{
    registers,
    sensor::Sensor, //
};
use kernel::prelude::*;
use rust_v4l2_ctrls::{
    ctrl::{
        Locked,
        Rect, //
    },
    subdev::{
        Bayer,
        Bus,
        Driver,
        Format,
        Pad,
        SizeRange,
        Target, //
    },
    video::Size,
};

const fn rect(left: i32, top: i32, width: u32, height: u32) -> Rect {
    Rect {
        left,
        top,
        width,
        height,
    }
}

const WHOLE_ARRAY: Rect = rect(0, 0, 656, 496);
const ACTIVE_AREA: Rect = rect(8, 8, 640, 480);

struct Mode {
    size: Size,
    /// Larger than `size` if pixels are binned.
    crop: Rect,
}

const fn mode(width: u32, height: u32, crop: Rect) -> Mode {
    let size = Size { width, height };
    Mode { size, crop }
}

/// The first of each list is the default.
const MODES: [Mode; 3] = [
    mode(640, 480, ACTIVE_AREA),
    mode(480, 360, rect(88, 68, 480, 360)),
    mode(320, 240, ACTIVE_AREA),
];
const SAMPLE_BITS: [u32; 2] = [10, 8];

/// Returns the bits of a sample in `code`, or the default if the sensor has no such samples.
fn sample_bits(code: u32) -> u32 {
    let bits = Bayer::of_code(code).map(|(_, bits)| bits);
    bits.filter(|bits| SAMPLE_BITS.contains(bits))
        .unwrap_or(SAMPLE_BITS[0])
}

/// Returns the code for samples of `bits`, in the order that the flips give them.
fn flipped_code(this: &Locked<'_, Sensor>, bits: u32) -> Result<u32> {
    let order = Bayer::Rggb.flipped(this.get(Sensor::HFLIP), this.get(Sensor::VFLIP));
    order.code(bits).ok_or(EINVAL)
}

fn grab_flips(this: &mut Locked<'_, Sensor>, grabbed: bool) -> Result {
    this.grab(Sensor::HFLIP, grabbed)?;
    this.grab(Sensor::VFLIP, grabbed)
}

fn program_and_stream(this: &mut Locked<'_, Sensor>) -> Result {
    let Pad { format, crop, .. } = this.pad.ok_or(EINVAL)?;
    let binning = crop.width.checked_div(format.width).ok_or(EINVAL)?;
    this.registers.write_all(&[
        (registers::LANES, this.link.lanes.into()),
        (registers::SAMPLE_BITS, sample_bits(format.code)),
        (registers::CROP_LEFT, crop.left.try_into()?),
        (registers::CROP_TOP, crop.top.try_into()?),
        (registers::OUTPUT_WIDTH, format.width),
        (registers::OUTPUT_HEIGHT, format.height),
        (registers::BINNING, binning),
    ])?;
    this.replay()?;
    this.registers.write(registers::STREAMING, true)?;
    grab_flips(this, true)
}

#[vtable]
impl Driver for Sensor {
    fn init_pad(this: &Locked<'_, Self>, pad: &mut Pad) -> Result {
        let Size { width, height } = MODES[0].size;
        Self::set_format(this, pad, &Format::raw(0, width, height))
    }

    fn code(this: &Locked<'_, Self>, _pad: &Pad, index: usize) -> Result<u32> {
        flipped_code(this, *SAMPLE_BITS.get(index).ok_or(EINVAL)?)
    }

    fn frame_size(
        this: &Locked<'_, Self>,
        _pad: &Pad,
        code: u32,
        index: usize,
    ) -> Result<SizeRange> {
        if code != flipped_code(this, sample_bits(code))? {
            return Err(EINVAL);
        }
        Ok(MODES.get(index).ok_or(EINVAL)?.size.into())
    }

    fn format(this: &Locked<'_, Self>, pad: &Pad) -> Result<Format> {
        let mut format = pad.format;
        format.code = flipped_code(this, sample_bits(format.code))?;
        Ok(format)
    }

    fn selection(_this: &Locked<'_, Self>, pad: &Pad, target: Target) -> Result<Rect> {
        match target {
            Target::Crop => Ok(pad.crop),
            Target::CropDefault | Target::CropBounds => Ok(ACTIVE_AREA),
            Target::NativeSize => Ok(WHOLE_ARRAY),
            _ => Err(EINVAL),
        }
    }

    fn set_format(this: &Locked<'_, Self>, pad: &mut Pad, wish: &Format) -> Result {
        let mode = wish.nearest(&MODES, |mode| mode.size).ok_or(EINVAL)?;
        let Size { width, height } = mode.size;
        pad.format = Format::raw(flipped_code(this, sample_bits(wish.code))?, width, height);
        pad.crop = mode.crop;
        Ok(())
    }

    /// The format fixes the size of the crop, which leaves its place. Even steps keep the colours.
    fn set_selection(
        _this: &Locked<'_, Self>,
        pad: &mut Pad,
        target: Target,
        wish: Rect,
    ) -> Result {
        if target != Target::Crop {
            return Err(EINVAL);
        }
        let place = |wish: i32, first: i32, room: u32| {
            wish.min(first.saturating_add_unsigned(room)).max(first) & !1
        };
        pad.crop.left = place(
            wish.left,
            ACTIVE_AREA.left,
            ACTIVE_AREA.width - pad.crop.width,
        );
        pad.crop.top = place(
            wish.top,
            ACTIVE_AREA.top,
            ACTIVE_AREA.height - pad.crop.height,
        );
        Ok(())
    }

    fn activate(this: &mut Locked<'_, Self>, pad: &Pad) -> Result {
        let size = |pad: Pad| (pad.format.width, pad.format.height);
        if this.pad.replace(*pad).map(size) != Some(size(*pad)) {
            Self::fit_controls(this)?;
        }
        Ok(())
    }

    fn bus(this: &Locked<'_, Self>, _pad: u32) -> Result<Bus> {
        Ok(this.link.bus)
    }

    fn start(this: &mut Locked<'_, Self>) -> Result {
        this.wake()?;
        program_and_stream(this).inspect_err(|_| this.sleep())
    }

    fn stop(this: &mut Locked<'_, Self>) {
        this.sleep();
        // Grabbing fails only for a control of another handler.
        let _ = grab_flips(this, false);
    }
}
