// SPDX-License-Identifier: GPL-2.0

//! What a clone with formats of its own shows. `v4l2-clone` compiles this file too.

/// Eight bars at three quarters of full intensity, the last of them black, and then white.
pub const PALETTE: [[u8; 3]; 9] = [
    [191, 191, 191],
    [191, 191, 0],
    [0, 191, 191],
    [0, 191, 0],
    [191, 0, 191],
    [191, 0, 0],
    [0, 0, 191],
    [0, 0, 0],
    [255, 255, 255],
];

const BLACK: usize = 7;
const WHITE: usize = 8;

/// The places that the mark goes through.
const PLACES: usize = 32;

/// Rows that look alike.
#[derive(Clone, Copy, PartialEq)]
pub enum Band {
    /// The colour bars.
    Bars,
    /// The lowest eighth, with a mark at this place.
    Mark(usize),
}

impl Band {
    /// The band of one of so many `rows`, in the frame with this sequence number.
    pub fn at(row: usize, rows: usize, sequence: u32) -> Self {
        match row < rows - rows / 8 {
            true => Self::Bars,
            // CAST: A `u32` fits into a `usize`.
            false => Self::Mark(sequence as usize % PLACES),
        }
    }

    /// The index in [`PALETTE`] of one of so many `columns`.
    pub fn colour(self, column: usize, columns: usize) -> usize {
        let share = |parts: usize| column.saturating_mul(parts) / columns.max(1);
        match self {
            Self::Bars => share(BLACK + 1).min(BLACK),
            Self::Mark(place) if share(PLACES) == place => WHITE,
            Self::Mark(_) => BLACK,
        }
    }
}
