// SPDX-License-Identifier: GPL-2.0

//! Where the samples of a decoded picture lie, in each pixel format.
//!
//! This file needs nothing of the kernel, so that the fuzzer can compile it.

/// What the components of a pixel mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Model {
    /// Y, Cb and Cr.
    Yuv,
    /// Green, blue, red and perhaps alpha, or grey alone.
    Rgb,
    /// Saturation, value, hue and perhaps alpha.
    Hsv,
}

#[derive(Clone, Copy)]
enum Arrangement {
    /// Three planes. The number is that of the chroma component that comes first.
    Planes(usize),
    /// A plane of luma and one of chroma pairs, likewise.
    Pairs(usize),
    /// As `Pairs(1)`, with two bytes a sample. Only the upper one is used.
    WidePairs,
    /// One plane with this many bytes a pixel, and the offset of each component's first sample.
    Packed(usize, &'static [usize]),
}

/// A pixel format.
pub(crate) struct Layout {
    pub(crate) fourcc: &'static [u8; 4],
    pub(crate) model: Model,
    /// How many pixels share a chroma sample, across and down.
    pub(crate) subsampling: (usize, usize),
    arrangement: Arrangement,
}

const fn yuv(fourcc: &'static [u8; 4], across: usize, down: usize, kind: Arrangement) -> Layout {
    Layout {
        fourcc,
        model: Model::Yuv,
        subsampling: (across, down),
        arrangement: kind,
    }
}

const fn whole(fourcc: &'static [u8; 4], model: Model, offsets: &'static [usize]) -> Layout {
    Layout {
        fourcc,
        model,
        subsampling: (1, 1),
        arrangement: Packed(offsets.len(), offsets),
    }
}

use Arrangement::*;

pub(crate) const LAYOUTS: &[Layout] = &[
    yuv(b"NV12", 2, 2, Pairs(1)),
    yuv(b"YU12", 2, 2, Planes(1)),
    yuv(b"P010", 2, 2, WidePairs),
    yuv(b"NV21", 2, 2, Pairs(2)),
    yuv(b"YV12", 2, 2, Planes(2)),
    yuv(b"422P", 2, 1, Planes(1)),
    yuv(b"NV16", 2, 1, Pairs(1)),
    yuv(b"NV61", 2, 1, Pairs(2)),
    yuv(b"NV24", 1, 1, Pairs(1)),
    yuv(b"NV42", 1, 1, Pairs(2)),
    yuv(b"YUYV", 2, 1, Packed(2, &[0, 1, 3])),
    yuv(b"YVYU", 2, 1, Packed(2, &[0, 3, 1])),
    yuv(b"UYVY", 2, 1, Packed(2, &[1, 0, 2])),
    yuv(b"VYUY", 2, 1, Packed(2, &[1, 2, 0])),
    whole(b"GREY", Model::Rgb, &[0]),
    whole(b"RGB3", Model::Rgb, &[1, 2, 0]),
    whole(b"BGR3", Model::Rgb, &[1, 0, 2]),
    whole(b"BA24", Model::Rgb, &[2, 3, 1, 0]),
    whole(b"BX24", Model::Rgb, &[2, 3, 1, 0]),
    whole(b"AR24", Model::Rgb, &[1, 0, 2, 3]),
    whole(b"XR24", Model::Rgb, &[1, 0, 2, 3]),
    whole(b"RA24", Model::Rgb, &[2, 1, 3, 0]),
    whole(b"RX24", Model::Rgb, &[2, 1, 3, 0]),
    whole(b"AB24", Model::Rgb, &[1, 2, 0, 3]),
    whole(b"XB24", Model::Rgb, &[1, 2, 0, 3]),
    whole(b"HSV3", Model::Hsv, &[1, 2, 0]),
    whole(b"HSV4", Model::Hsv, &[2, 3, 1, 0]),
];

/// The samples of one component within a picture's bytes.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    first: usize,
    /// From a sample to its right neighbour.
    step: usize,
    /// From a sample to the one below.
    stride: usize,
    pub(crate) width: usize,
    pub(crate) height: usize,
}

impl Grid {
    /// Returns the samples from (`x`, `y`) to the end of that line. There are none outside the grid.
    pub(crate) fn line(
        self,
        picture: &mut [u8],
        x: usize,
        y: usize,
    ) -> impl Iterator<Item = &mut u8> {
        let rest = if x < self.width && y < self.height {
            picture.get_mut(self.first + y * self.stride + x * self.step..)
        } else {
            None
        };
        let samples = rest.unwrap_or_default().iter_mut().step_by(self.step);
        samples.take(self.width.saturating_sub(x))
    }
}

impl Layout {
    pub(crate) fn find(fourcc: [u8; 4]) -> Option<&'static Self> {
        LAYOUTS.iter().find(|layout| *layout.fourcc == fourcc)
    }

    pub(crate) fn has_ten_bits(&self) -> bool {
        matches!(self.arrangement, WidePairs)
    }

    pub(crate) fn component_count(&self) -> usize {
        match self.arrangement {
            Packed(_, offsets) => offsets.len(),
            _ => 3,
        }
    }

    /// Returns how many pixels share a sample of a component, across and down.
    pub(crate) fn sharing(&self, component: usize) -> (usize, usize) {
        match component {
            1 | 2 => self.subsampling,
            _ => (1, 1),
        }
    }

    /// Returns the components of a picture without padding, whose sides are even and at most 16384.
    pub(crate) fn grids(&self, width: usize, height: usize) -> impl Iterator<Item = Grid> + '_ {
        (0..self.component_count()).map(move |component| {
            let (across, down) = self.sharing(component);
            let (columns, lines) = (width / across, height / down);
            let luma = width * height;
            let place = |leader| usize::from(component != leader);
            let (first, step) = match (self.arrangement, component) {
                (Packed(bytes, offsets), _) => (offsets[component], bytes * across),
                (WidePairs, 0) => (1, 2),
                (WidePairs, _) => (2 * (luma + place(1)) + 1, 4),
                (_, 0) => (0, 1),
                (Planes(leader), _) => (luma + place(leader) * columns * lines, 1),
                (Pairs(leader), _) => (luma + place(leader), 2),
            };
            Grid {
                first,
                step,
                stride: columns * step,
                width: columns,
                height: lines,
            }
        })
    }

    /// Returns the bytes of a line in the first plane, and of the whole picture.
    pub(crate) fn measure(&self, width: usize, height: usize) -> (usize, usize) {
        let bytes = if self.has_ten_bits() { 2 } else { 1 };
        let grids = || self.grids(width, height);
        let samples: usize = grids().map(|grid| grid.width * grid.height).sum();
        (
            grids().next().map_or(0, |grid| grid.stride),
            samples * bytes,
        )
    }
}
