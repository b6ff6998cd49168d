// SPDX-License-Identifier: GPL-2.0

//! The test picture of the virtual cameras.
//!
//! The picture is a coarse grid of flat cells. So colours are worked out once a cell, a line is
//! rendered once for each row of cells that differs from the last, and all the rest is copying.

#[path = "colour.rs"]
mod colour;

use colour::{Adjustment, Rgb};
use kernel::prelude::*;
use rust_v4l2_ctrls::{
    menu,
    video::{Frame, Modes, PixelFormat},
};

/// Each width is a multiple of `2 * COLUMNS`, and each height of `ROWS`.
pub(crate) const MODES: Modes = Modes::new(
    &[PixelFormat::Yuyv, PixelFormat::Rgb24],
    &[(640, 480), (320, 240), (1280, 720), (1920, 1080)],
    &[30, 15, 60],
);

const COLUMNS: usize = 32;
const ROWS: u32 = 8;

const WHITE: Rgb = [255, 255, 255];
const GREY: Rgb = [128, 128, 128];
const BLACK: Rgb = [0, 0, 0];

/// At three quarters of full intensity, which leaves room for more brightness and saturation.
const BARS: [Rgb; 8] = [
    [191, 191, 191],
    [191, 191, 0],
    [0, 191, 191],
    [0, 191, 0],
    [191, 0, 191],
    [191, 0, 0],
    [0, 0, 191],
    BLACK,
];

menu! {
    /// What the picture shows.
    pub(crate) enum Pattern {
        /// Eight bars above a grey ramp and a moving mark.
        Bars = "Colour Bars",
        /// Every luma or RGB byte equals the brightness, and nothing moves.
        Grey = "Flat Grey",
        /// Squares above a grey ramp and a moving mark.
        Chequerboard = "Chequerboard",
    }
}

/// Everything that decides how a frame looks. 128 is neutral for the three levels.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) pattern: Pattern,
    pub(crate) brightness: u8,
    pub(crate) contrast: u8,
    pub(crate) saturation: u8,
    /// In degrees.
    pub(crate) hue: i32,
    pub(crate) hflip: bool,
    pub(crate) vflip: bool,
    /// Cells that the mark moves in a frame.
    pub(crate) speed: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            pattern: Pattern::Bars,
            brightness: 128,
            contrast: 128,
            saturation: 128,
            hue: 0,
            hflip: false,
            vflip: false,
            speed: 1,
        }
    }
}

impl Settings {
    /// Returns one row of the grid as it appears in the frame with this sequence number.
    fn cells(&self, row: u32, sequence: u32) -> [Rgb; COLUMNS] {
        let row = if self.vflip { ROWS - 1 - row } else { row };
        let mark = sequence.wrapping_mul(self.speed.into()) as usize % COLUMNS;

        let mut cells = core::array::from_fn(|column| match (self.pattern, row) {
            (Pattern::Grey, _) => GREY,
            (Pattern::Bars, 0..=5) => BARS[column * BARS.len() / COLUMNS],
            (Pattern::Chequerboard, 0..=5) if (column / 4 + row as usize) % 2 == 0 => WHITE,
            (_, 6) => [(column * 255 / (COLUMNS - 1)) as u8; 3],
            (_, 7) if column == mark => WHITE,
            _ => BLACK,
        });
        if self.hflip {
            cells.reverse();
        }
        cells
    }
}

/// Draws frames. It owns the line that is rendered and then copied.
#[derive(Default)]
pub(crate) struct Picture {
    line: KVec<u8>,
}

impl Picture {
    /// Draws a frame in one of the [`MODES`].
    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>, settings: &Settings) -> Result {
        let format = frame.format();
        let adjustment = Adjustment::new(settings);
        let lines = format.height / ROWS;
        self.line.resize(format.bytes_per_line(), 0, GFP_KERNEL)?;

        let mut rendered = None;
        for row in 0..ROWS {
            let cells = settings.cells(row, frame.sequence());
            if rendered != Some(cells) {
                match format.pixel_format {
                    PixelFormat::Yuyv => self.render(&cells, |colour| adjustment.yuyv(colour)),
                    PixelFormat::Rgb24 => self.render(&cells, |colour| adjustment.rgb(colour)),
                    _ => return Err(EINVAL),
                }
                rendered = Some(cells);
            }
            frame.write_lines(row * lines..(row + 1) * lines, &self.line);
        }
        Ok(())
    }

    fn render<const N: usize>(&mut self, cells: &[Rgb; COLUMNS], encode: impl Fn(Rgb) -> [u8; N]) {
        let cell_length = (self.line.len() / COLUMNS).max(N);
        for (span, &colour) in self.line.chunks_mut(cell_length).zip(cells) {
            let bytes = encode(colour);
            for pixels in span.chunks_exact_mut(N) {
                pixels.copy_from_slice(&bytes);
            }
        }
    }
}
