// SPDX-License-Identifier: GPL-2.0

//! Lays out and draws the frames of a clone that has formats of its own.

use crate::{
    layout::{
        self,
        Layout, //
    },
    limits::MAX_SIDE,
    offer::{
        Mode,
        Offer, //
    },
    scene::{
        Band,
        PALETTE, //
    },
    tiles::Tiles,
};
use kernel::prelude::*;
use rust_v4l2_ctrls::video::{
    Capture,
    Format,
    Frame,
    Plane, //
};

/// No pixel has more than four bytes.
// CAST: Linux has no `usize` of less than 32 bits, here and below.
const LONGEST_LINE: usize = 4 * MAX_SIDE as usize;

/// What a frame is made of in a format that cannot be drawn. In YUV that is grey.
const FILLER: u8 = 0x80;

pub(crate) struct Painter {
    mode: Option<Mode>,
    jpeg: KVVec<u8>,
    line: KVVec<u8>,
}

impl Painter {
    pub(crate) fn new(offer: &Offer) -> Result<Self> {
        let mut jpeg = KVVec::new();
        jpeg.extend_from_slice(&offer.jpeg, GFP_KERNEL)?;
        Ok(Self {
            mode: offer.mode,
            jpeg,
            line: KVVec::from_elem(0, LONGEST_LINE, GFP_KERNEL)?,
        })
    }

    fn tiles(&self, format: &Format) -> Option<Tiles<'_>> {
        let is_jpeg = layout::is_jpeg(format.fourcc.to_u32());
        is_jpeg.then(|| Tiles::parse(&self.jpeg))?
    }

    fn draw_planes(&mut self, frame: &mut Frame<'_>, layout: Layout) -> Result {
        let format = frame.format();
        let (width, height) = (format.width as usize, format.height as usize);
        let mut start = 0;
        for plane in layout.planes(width, height, format.bytes_per_line()) {
            let line = self
                .line
                .get_mut(..plane.stride.min(LONGEST_LINE))
                .ok_or(EINVAL)?;
            line.fill(0);
            // Within a band only the even and the odd lines differ, so few are rendered.
            for parity in 0..2 {
                let mut rendered = None;
                for row in (parity..plane.lines).step_by(2) {
                    let band = Band::at(row, plane.lines, frame.sequence());
                    if rendered.replace(band) != Some(band) {
                        plane.render(line, row, |at, count| PALETTE[band.colour(at, count)]);
                    }
                    frame.write_at(start + row * plane.stride, line)?;
                }
            }
            start += plane.lines * plane.stride;
        }
        Ok(())
    }

    fn draw_filler(&mut self, frame: &mut Frame<'_>) -> Result {
        let size = frame.format().planes().first().ok_or(EINVAL)?.size as usize;
        self.line.fill(FILLER);
        (0..size).step_by(LONGEST_LINE).try_for_each(|offset| {
            frame.write_at(offset, self.line.get(..size - offset).unwrap_or(&self.line))
        })
    }
}

impl Capture for Painter {
    fn adjust_format(&mut self, format: &mut Format, _wish: &Format) -> Result {
        let (width, height) = (format.width as usize, format.height as usize);
        let usual = *format.planes().first().ok_or(EINVAL)?;
        let mode = self.mode.filter(|mode| {
            (mode.fourcc, mode.size.width, mode.size.height)
                == (format.fourcc, format.width, format.height)
        });
        let (listed_stride, listed_size) = mode.map_or((0, 0), |it| (it.stride, it.image_size));

        let (stride, size) = if let Some(layout) = Layout::of(format.fourcc.to_u32()) {
            let stride = layout.line_length(width).max(listed_stride as usize);
            (stride, layout.image_size(width, height, stride))
        } else {
            // Of a format that the kernel does not know either, a pixel gets two bytes.
            let (stride, size) = match (usual.size, listed_size) {
                (_, 1..) => (listed_stride as usize, 0),
                (0, 0) => (2 * width, 2 * width * height),
                (size, 0) => (usual.bytes_per_line as usize, size as usize),
            };
            let (width, height) = (width.try_into()?, height.try_into()?);
            let largest = self
                .tiles(format)
                .map(|tiles| tiles.largest_frame(width, height));
            (stride, size.max(largest.unwrap_or(0)))
        };
        format.set_planes(&[Plane {
            bytes_per_line: stride.try_into()?,
            size: listed_size.max(size.try_into()?),
        }])
    }

    fn fill(&mut self, frame: &mut Frame<'_>) -> Result {
        let format = frame.format();
        if let Some(tiles) = self.tiles(&format) {
            let size = (format.width.try_into()?, format.height.try_into()?);
            let mut length = 0;
            tiles.lay(size, frame.sequence(), |piece| {
                frame
                    .write_at(length, piece)
                    .map(|()| length += piece.len())
            })?;
            return frame.set_bytes_used(length);
        }
        match Layout::of(format.fourcc.to_u32()) {
            Some(layout) => self.draw_planes(frame, layout),
            None => self.draw_filler(frame),
        }
    }
}
