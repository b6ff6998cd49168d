// SPDX-License-Identifier: GPL-2.0

//! Brightness, contrast, saturation and hue, in integers and the BT.601 colour model.

use super::Settings;

pub(super) type Rgb = [u8; 3];

/// The fixed-point 1 of the coefficients here.
const ONE: i32 = 1024;
/// The level of mid-grey, of no colour, and of a setting that changes nothing.
const NEUTRAL: i32 = 128;

/// The colour settings of one frame.
pub(super) struct Adjustment {
    brightness: i32,
    contrast: i32,
    /// The hue's cosine and sine, scaled by the saturation.
    rotation: (i32, i32),
}

impl Adjustment {
    pub(super) fn new(settings: &Settings) -> Self {
        let hue = settings.hue % 360;
        let saturate = |value| value * i32::from(settings.saturation) / NEUTRAL;
        Self {
            brightness: settings.brightness.into(),
            contrast: settings.contrast.into(),
            rotation: (saturate(sine(hue + 90)), saturate(sine(hue))),
        }
    }

    /// Returns one RGB24 pixel.
    pub(super) fn rgb(&self, colour: Rgb) -> [u8; 3] {
        let [luma, cb, cr] = self.adjust(colour);
        let offsets = [1436 * cr, -352 * cb - 731 * cr, 1815 * cb];
        offsets.map(|offset| clip(self.brightness + luma + round(offset)))
    }

    /// Returns two YUYV pixels, in limited range.
    pub(super) fn yuyv(&self, colour: Rgb) -> [u8; 4] {
        let [luma, cb, cr] = self.adjust(colour);
        let luma = clip(self.brightness + luma * 219 / 255);
        let [cb, cr] = [cb, cr].map(|chroma| clip(NEUTRAL + chroma * 224 / 255));
        [luma, cb, luma, cr]
    }

    /// Returns Y, Cb and Cr as distances from mid-grey, with all settings but the brightness.
    fn adjust(&self, colour: Rgb) -> [i32; 3] {
        let [red, green, blue] = colour.map(i32::from);
        let luma = round(306 * red + 601 * green + 117 * blue);
        let cb = round(578 * (blue - luma));
        let cr = round(730 * (red - luma));

        let (cosine, sine) = self.rotation;
        [
            (luma - NEUTRAL) * self.contrast / NEUTRAL,
            round(cb * cosine - cr * sine),
            round(cb * sine + cr * cosine),
        ]
    }
}

/// Bhaskara's approximation, which is within 0.002, and exact at multiples of 90 degrees.
fn sine(degrees: i32) -> i32 {
    let degrees = degrees.rem_euclid(360);
    let sign = if degrees < 180 { 1 } else { -1 };
    let arch = degrees % 180 * (180 - degrees % 180);
    sign * ONE * 4 * arch / (40_500 - arch)
}

fn round(fixed_point: i32) -> i32 {
    (fixed_point + ONE / 2).div_euclid(ONE)
}

fn clip(level: i32) -> u8 {
    level.clamp(0, 255) as u8
}
