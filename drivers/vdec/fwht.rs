// SPDX-License-Identifier: GPL-2.0

//! A decoder for FWHT, the kernel's test codec.
//!
//! A frame holds its components one after the other. Each is stored as it is, or in blocks of 8x8
//! samples, line by line. A block is a header word and the run-length code of its Walsh-Hadamard
//! coefficients. Words have 16 bits, and are big-endian.
//!
//! This file needs nothing of the kernel, so that the fuzzer can compile it.

use super::layout::{
    Grid,
    Layout, //
};

const SIDE: usize = 8;
const AREA: usize = SIDE * SIDE;

/// In a block's header: it holds differences from the reference frame.
const IS_PREDICTED: u16 = 0x8000;
/// In a block's header: twice the number of further blocks that are the same.
const REPEATS: u16 = 0x1ffe;
/// The low bits of a coefficient's word count the zeros before it. This many ends the block.
const END: u16 = 0xf;

/// Why a frame cannot be decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// It does not fit into the picture.
    Size,
    /// It ends too early.
    Cut,
    /// It holds what no encoder writes.
    Corrupt,
}

/// What the frame's header says.
pub(crate) struct Header {
    pub(crate) width: u32,
    pub(crate) height: u32,
    /// The frame refers to no other.
    pub(crate) is_intra: bool,
    /// Which components are stored as they are.
    pub(crate) is_plain: [bool; 4],
}

/// What is known of the coefficient at one place of the scan.
#[derive(Clone, Copy)]
struct Place {
    /// Its index in the input of [`transform`].
    index: u8,
    /// How many bits the encoder has dropped, in a block on its own and in a predicted one.
    shifts: [u8; 2],
}

/// The coefficients are sent along the diagonals, each from the top down, and get coarser.
const SCAN: [Place; AREA] = {
    /// The stream numbers the Walsh functions by their changes of sign, a Hadamard matrix does not.
    const fn hadamard_row(changes: usize) -> usize {
        let gray = changes ^ (changes >> 1);
        gray.reverse_bits() >> (usize::BITS - SIDE.ilog2())
    }

    let mut scan = [Place {
        index: 0,
        shifts: [0; 2],
    }; AREA];
    let (mut count, mut candidate) = (0, 0);
    while count < AREA {
        let (diagonal, row) = (candidate / SIDE, candidate % SIDE);
        if row <= diagonal && diagonal - row < SIDE {
            scan[count] = Place {
                index: (hadamard_row(row) * SIDE + hadamard_row(diagonal - row)) as u8,
                shifts: match diagonal {
                    0..=8 => [2, 3],
                    9 => [3, 3],
                    10 | 11 => [6, 6],
                    12 | 13 => [6, 9],
                    _ => [8, 10],
                },
            };
            count += 1;
        }
        candidate += 1;
    }
    scan
};

/// Multiplies by the Hadamard matrix of 64 rows, which transforms a block both across and down.
///
/// The format's arithmetic has 16 bits, and wraps.
fn transform(values: &mut [i16; AREA]) {
    for half in [1, 2, 4, 8, 16, 32] {
        for group in values.chunks_exact_mut(2 * half) {
            let (left, right) = group.split_at_mut(half);
            for (a, b) in left.iter_mut().zip(right) {
                (*a, *b) = (a.wrapping_add(*b), a.wrapping_sub(*b));
            }
        }
    }
}

struct Block {
    /// 64 times the distance of each sample from its reference, or else from mid-grey.
    values: [i16; AREA],
    is_predicted: bool,
    /// How many places it fills.
    uses: u16,
}

impl Block {
    fn paint(&self, grid: Grid, picture: &mut [u8], x: usize, y: usize) {
        for (line, values) in (y..).zip(self.values.chunks_exact(SIDE)) {
            for (value, sample) in values.iter().zip(grid.line(picture, x, line)) {
                let base = if self.is_predicted { *sample } else { 128 };
                // CAST: The sum has just been brought into the range.
                *sample = (i16::from(base) + (value >> AREA.ilog2())).clamp(0, 255) as u8;
            }
        }
    }
}

/// The part of a frame that has not been read yet.
struct Stream<'a>(&'a [u8]);

impl<'a> Stream<'a> {
    fn bytes(&mut self, count: usize) -> Result<&'a [u8], Fault> {
        let (bytes, rest) = self.0.split_at_checked(count).ok_or(Fault::Cut)?;
        self.0 = rest;
        Ok(bytes)
    }

    fn word(&mut self) -> Result<u16, Fault> {
        let (word, rest) = self.0.split_first_chunk().ok_or(Fault::Cut)?;
        self.0 = rest;
        Ok(u16::from_be_bytes(*word))
    }

    fn block(&mut self, may_predict: bool) -> Result<Block, Fault> {
        let header = self.word()?;
        let is_predicted = header & IS_PREDICTED != 0;
        if header & !(IS_PREDICTED | REPEATS) != 0 || (is_predicted && !may_predict) {
            return Err(Fault::Corrupt);
        }
        let (mut values, mut scan) = ([0; AREA], SCAN.iter());
        while scan.len() != 0 {
            let word = self.word()?;
            if word & END == END {
                break;
            }
            let place = scan.nth((word & END).into()).ok_or(Fault::Corrupt)?;
            // CAST: The upper twelve bits are a signed number.
            let coefficient = word as i16 >> END.count_ones();
            values[usize::from(place.index)] =
                coefficient << place.shifts[usize::from(is_predicted)];
        }
        transform(&mut values);
        Ok(Block {
            values,
            is_predicted,
            uses: 1 + (header & REPEATS) / 2,
        })
    }

    fn plain_component(&mut self, area: (usize, usize), grid: Grid, picture: &mut [u8]) -> Outcome {
        for y in 0..area.1 {
            for (sample, byte) in grid.line(picture, 0, y).zip(self.bytes(area.0)?) {
                *sample = *byte;
            }
        }
        Ok(())
    }

    fn coded_component(
        &mut self,
        area: (usize, usize),
        grid: Grid,
        picture: &mut [u8],
        may_predict: bool,
    ) -> Outcome {
        let lines = (0..area.1).step_by(SIDE);
        let mut corners = lines.flat_map(|y| (0..area.0).step_by(SIDE).map(move |x| (x, y)));
        while let Some((x, y)) = corners.next() {
            let block = self.block(may_predict)?;
            block.paint(grid, picture, x, y);
            for _ in 1..block.uses {
                let (x, y) = corners.next().ok_or(Fault::Corrupt)?;
                block.paint(grid, picture, x, y);
            }
        }
        Ok(())
    }
}

type Outcome = Result<(), Fault>;

/// Decodes a frame into the top left of `picture`, which has this `layout` and `size`, and holds
/// the reference frame if there is one. After a fault the picture is partly changed.
pub(crate) fn decode(
    header: &Header,
    frame: &[u8],
    layout: &Layout,
    size: (usize, usize),
    picture: &mut [u8],
) -> Outcome {
    // The encoder has padded each component to whole blocks.
    let cover = |pixels: u32, sharing: usize, room: usize| {
        let samples = usize::try_from(pixels).map_err(|_| Fault::Size)? / sharing;
        let padded = samples.checked_next_multiple_of(SIDE);
        padded.filter(|&padded| padded <= room).ok_or(Fault::Size)
    };
    let mut stream = Stream(frame);
    let grids = layout.grids(size.0, size.1);
    for (component, (grid, is_plain)) in grids.zip(header.is_plain).enumerate() {
        let (across, down) = layout.sharing(component);
        let area = (
            cover(header.width, across, grid.width)?,
            cover(header.height, down, grid.height)?,
        );
        match is_plain {
            true => stream.plain_component(area, grid, picture)?,
            false => stream.coded_component(area, grid, picture, !header.is_intra)?,
        }
    }
    Ok(())
}
