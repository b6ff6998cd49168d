// SPDX-License-Identifier: GPL-2.0

//! The picture that stands in for a frame that is not decoded: a few words on grey.

use crate::layout::{
    Layout,
    Model, //
};

const PAPER: u8 = 64;
const INK: u8 = 235;
/// A character has three dots by five, and one more each way to keep it from the next.
const CELL: (usize, usize) = (4, 6);
/// The pixels of a dot, each way.
const DOT: usize = 2;
const COLUMNS: usize = 16;
const LINES: usize = 5;

/// Returns the dots of a character, with an octal digit for each line.
fn glyph(character: u8) -> u16 {
    const DIGITS: [u16; 10] = [
        0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
    ];
    match character {
        b'0'..=b'9' => DIGITS[usize::from(character - b'0')],
        b'A' => 0o25755,
        b'B' => 0o65656,
        b'C' => 0o34443,
        b'E' => 0o74647,
        b'G' => 0o34553,
        b'H' => 0o55755,
        b'I' => 0o72227,
        b'M' => 0o57755,
        b'P' => 0o65644,
        b'V' => 0o55552,
        b'x' => 0o05250,
        b'/' => 0o11244,
        _ => 0,
    }
}

/// Returns what a component is in any grey, or `None` if it follows the brightness.
fn fixed_value(layout: &Layout, component: usize) -> Option<u8> {
    match (layout.model, component) {
        (_, 3) => Some(u8::MAX),
        (Model::Yuv, 1 | 2) => Some(128),
        (Model::Hsv, 0 | 2) => Some(0),
        _ => None,
    }
}

pub(crate) fn clear(layout: &Layout, size: (usize, usize), picture: &mut [u8]) {
    for (component, grid) in layout.grids(size.0, size.1).enumerate() {
        let value = fixed_value(layout, component).unwrap_or(PAPER);
        for y in 0..grid.height {
            grid.line(picture, 0, y).for_each(|sample| *sample = value);
        }
    }
}

/// Writes a word on each line at the top left, in place of those that were there.
pub(crate) fn write(text: &[u8], layout: &Layout, size: (usize, usize), picture: &mut [u8]) {
    let grids = layout.grids(size.0, size.1).enumerate();
    for (_, grid) in grids.filter(|&(component, _)| fixed_value(layout, component).is_none()) {
        for y in 0..LINES * CELL.1 * DOT {
            let (line, row) = (y / DOT / CELL.1, y / DOT % CELL.1);
            let word = text.split(|&byte| byte == b' ').nth(line);
            let samples = grid.line(picture, DOT, y + DOT);
            for (x, sample) in (0..COLUMNS * CELL.0 * DOT).zip(samples) {
                let (index, column) = (x / DOT / CELL.0, x / DOT % CELL.0);
                let character = word.and_then(|word| word.get(index));
                let dots = character.map_or(0, |&character| glyph(character));
                let is_ink = row < 5 && column < 3 && dots & (0o40000 >> (3 * row + column)) != 0;
                *sample = if is_ink { INK } else { PAPER };
            }
        }
    }
}
