// SPDX-License-Identifier: GPL-2.0

//! JPEG frames of any size, laid from tiles that user space has encoded. `v4l2-clone` compiles this
//! file too.
//!
//! With a restart marker after each of its smallest units, a JPEG consists of tiles that do not
//! depend on each other. So copying them in another order, under a header with another size, gives
//! another valid JPEG, and the kernel needs no encoder.

use crate::scene::{
    Band,
    PALETTE, //
};

const BASELINE_FRAME: u8 = 0xc0;
const FIRST_RESTART: u8 = 0xd0;
const START_OF_IMAGE: u8 = 0xd8;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;

/// The width and the height of a tile, which with 4:2:2 sampling is one unit.
pub const TILE: (usize, usize) = (16, 8);

/// The bytes of the longest tile. One of a flat colour has about 8.
const MAX_TILE_BYTES: usize = 64;

/// A baseline JPEG of one row of tiles, one for each colour of the [`PALETTE`], taken apart.
pub struct Tiles<'a> {
    /// The header up to the height and the width.
    before_size: &'a [u8],
    after_size: &'a [u8],
    tiles: [&'a [u8]; PALETTE.len()],
}

impl<'a> Tiles<'a> {
    /// Returns `None` if `jpeg` is not of that shape. What the tiles hold is not checked.
    pub fn parse(jpeg: &'a [u8]) -> Option<Self> {
        let mut rest = jpeg.strip_prefix(&[0xff, START_OF_IMAGE])?;
        let mut size_at = None;
        loop {
            let &[0xff, marker, high, low, ..] = rest else {
                return None;
            };
            if marker == BASELINE_FRAME {
                // The marker, the length and the precision come first.
                size_at = Some(jpeg.len() - rest.len() + 5);
            }
            rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?;
            if marker == START_OF_SCAN {
                break;
            }
        }
        let header = jpeg.get(..jpeg.len() - rest.len())?;
        let (before_size, size) = header.split_at_checked(size_at?)?;

        let mut tiles = [&[][..]; PALETTE.len()];
        for tile in &mut tiles {
            // Within a tile, each 0xff is followed by 0.
            let end = rest
                .windows(2)
                .position(|pair| matches!(pair, [0xff, 1..=0xff]))?;
            *tile = rest
                .get(..end)
                .filter(|tile| tile.len() <= MAX_TILE_BYTES)?;
            rest = rest.get(end + 2..)?;
        }
        let is_whole = rest.is_empty() && jpeg.ends_with(&[0xff, END_OF_IMAGE]);
        is_whole.then_some(Self {
            before_size,
            after_size: size.get(4..)?,
            tiles,
        })
    }

    /// The bytes that a frame of this size has at most.
    pub fn largest_frame(&self, width: u16, height: u16) -> usize {
        let (columns, rows) = grid(width, height);
        let longest = self.tiles.iter().map(|tile| tile.len()).max().unwrap_or(0);
        let header = self.before_size.len() + 4 + self.after_size.len();
        (columns * rows)
            .saturating_mul(longest + 2)
            .saturating_add(header)
    }

    /// Hands the frame with this sequence number to `write`, piece by piece.
    pub fn lay<E>(
        &self,
        (width, height): (u16, u16),
        sequence: u32,
        mut write: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let size = [height.to_be_bytes(), width.to_be_bytes()];
        for piece in [self.before_size, size.as_flattened(), self.after_size] {
            write(piece)?;
        }
        let (columns, rows) = grid(width, height);
        let mut restart = 0;
        for row in 0..rows {
            let band = Band::at(row, rows, sequence);
            for column in 0..columns {
                let is_last = (row + 1, column + 1) == (rows, columns);
                let marker = if is_last {
                    END_OF_IMAGE
                } else {
                    FIRST_RESTART + restart
                };
                write(
                    self.tiles
                        .get(band.colour(column, columns))
                        .unwrap_or(&&[][..]),
                )?;
                write(&[0xff, marker])?;
                restart = (restart + 1) % 8;
            }
        }
        Ok(())
    }
}

/// The tiles across and down.
fn grid(width: u16, height: u16) -> (usize, usize) {
    (
        usize::from(width).div_ceil(TILE.0),
        usize::from(height).div_ceil(TILE.1),
    )
}
