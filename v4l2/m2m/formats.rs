// SPDX-License-Identifier: GPL-2.0

//! The formats of a file's two queues, and how one follows the other.

use super::{
    binding::Binding,
    Side, //
};
use crate::{
    sys::{
        bindings,
        bug::OrWarn, //
    },
    v4l2::video::{
        format_ioctls,
        Colorspace,
        Encoding,
        Format,
        Formats,
        Size,
        Sizes, //
    },
};
use core::ops::{
    Index,
    IndexMut, //
};
use kernel::prelude::*;

/// A value for each queue.
#[derive(Clone, Copy, Default)]
pub(super) struct Both<T> {
    pub(super) output: T,
    pub(super) capture: T,
}

impl<T> Both<T> {
    pub(super) fn try_new(mut make: impl FnMut(Side) -> Result<T>) -> Result<Self> {
        Ok(Self {
            output: make(Side::Output)?,
            capture: make(Side::Capture)?,
        })
    }
}

impl<T> Index<Side> for Both<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Output => &self.output,
            Side::Capture => &self.capture,
        }
    }
}

impl<T> IndexMut<Side> for Both<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Output => &mut self.output,
            Side::Capture => &mut self.capture,
        }
    }
}

/// What the application says of the colours of the output queue. The capture queue repeats it.
#[derive(Clone, Copy)]
pub(super) struct Colours {
    space: u32,
    encoding: u32,
    quantization: u32,
    transfer: u32,
}

impl Colours {
    const DEFAULT: Self = Self {
        space: bindings::V4L2_COLORSPACE_REC709,
        encoding: 0,
        quantization: 0,
        transfer: 0,
    };

    /// The core has replaced values that it does not know.
    pub(super) fn of(raw: &bindings::v4l2_format) -> Self {
        // SAFETY: The core has initialised the whole union, and all members are made of integers.
        unsafe {
            let (single, multi) = (raw.fmt.pix, raw.fmt.pix_mp);
            if format_ioctls::is_multi_planar(raw) {
                return Self {
                    space: multi.colorspace,
                    encoding: multi.__bindgen_anon_1.ycbcr_enc.into(),
                    quantization: multi.quantization.into(),
                    transfer: multi.xfer_func.into(),
                };
            }
            Self {
                space: single.colorspace,
                encoding: single.__bindgen_anon_1.ycbcr_enc,
                quantization: single.quantization,
                transfer: single.xfer_func,
            }
        }
    }

    /// Fills `raw` in with `format` in these colours.
    pub(super) fn report(self, format: &Format, raw: &mut bindings::v4l2_format) -> Result {
        format_ioctls::report(format, raw)?;
        if format_ioctls::is_multi_planar(raw) {
            raw.fmt.pix_mp.colorspace = self.space;
            raw.fmt.pix_mp.__bindgen_anon_1.ycbcr_enc = self.encoding.try_into()?;
            raw.fmt.pix_mp.quantization = self.quantization.try_into()?;
            raw.fmt.pix_mp.xfer_func = self.transfer.try_into()?;
        } else {
            raw.fmt.pix.colorspace = self.space;
            raw.fmt.pix.__bindgen_anon_1.ycbcr_enc = self.encoding;
            raw.fmt.pix.quantization = self.quantization;
            raw.fmt.pix.xfer_func = self.transfer;
        }
        Ok(())
    }

    /// What a driver sees. sRGB stands in for a colour space that it has no name for.
    fn colorspace(self) -> Colorspace {
        use Colorspace::*;
        let mut named = [Smpte170m, Rec709, Jpeg, Raw].into_iter();
        // CAST: The enum is `repr(u32)`.
        let found = named.find(|&space| space as u32 == self.space);
        found.unwrap_or(Srgb)
    }
}

/// The formats in force for one file.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub(super) formats: Both<Format>,
    pub(super) colours: Colours,
}

/// What a node offers.
pub(super) struct Offers {
    pub(super) formats: Both<Formats>,
    /// The largest plane of any format, before the driver has adjusted it.
    pub(super) largest: Both<u32>,
    pub(super) is_decoder: bool,
}

impl Offers {
    pub(super) fn new(formats: Both<Formats>, is_decoder: bool) -> Result<Self> {
        let largest = Both::try_new(|side| {
            let mut largest = 0;
            for offer in formats[side].offers.iter() {
                for mode in offer.modes.iter() {
                    let format = formats[side].lay_out(&offer.encoding, mode.sizes.largest())?;
                    largest = format.largest_plane().max(largest);
                }
            }
            Ok(largest)
        })?;
        Ok(Self {
            formats,
            largest,
            is_decoder,
        })
    }

    pub(super) fn buffer_type(&self, side: Side) -> u32 {
        match (side, self.formats[side].is_multi_planar) {
            (Side::Output, false) => bindings::V4L2_BUF_TYPE_VIDEO_OUTPUT,
            (Side::Output, true) => bindings::V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE,
            (Side::Capture, false) => bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE,
            (Side::Capture, true) => bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
        }
    }

    /// Fails with `EINVAL` if neither queue has this type.
    pub(super) fn side(&self, buffer_type: u32) -> Result<Side> {
        let mut sides = [Side::Output, Side::Capture].into_iter();
        sides
            .find(|&side| self.buffer_type(side) == buffer_type)
            .ok_or(EINVAL)
    }

    /// Returns the settings of a new file.
    // Its formats would stay on the caller's stack.
    #[inline(never)]
    pub(super) fn defaults(&self, driver: &dyn Binding) -> Result<Settings> {
        let wishes = Both::try_new(|side| {
            let formats = &self.formats[side];
            let first = formats.offers.first().or_warn()?;
            let wish = match formats.preferred {
                Some((wish, _)) => wish,
                None => {
                    let sizes = first.modes.first().or_warn()?.sizes;
                    Format::new(first.encoding.fourcc, sizes.largest())
                }
            };
            Ok(wish)
        })?;
        let mut settings = Settings {
            formats: Both::try_new(|side| self.formats[side].nearest_format(&wishes[side]))?,
            colours: Colours::DEFAULT,
        };
        for side in [Side::Output, Side::Capture] {
            settings.formats[side] = self.fit(driver, &settings, side, &wishes[side])?;
        }
        Ok(settings)
    }

    /// Returns the pixel formats that one queue can have now.
    pub(super) fn possible<'a>(
        &'a self,
        driver: &'a dyn Binding,
        settings: &'a Settings,
        side: Side,
    ) -> impl Iterator<Item = &'a Encoding> {
        let all = self.formats[side].offers.iter();
        all.map(|offer| &offer.encoding).filter(move |encoding| {
            side == Side::Output || driver.can_produce(settings, encoding.fourcc)
        })
    }

    /// Returns the possible format that is closest to a wish.
    pub(super) fn fit(
        &self,
        driver: &dyn Binding,
        settings: &Settings,
        side: Side,
        wish: &Format,
    ) -> Result<Format> {
        let formats = &self.formats[side];
        let possible = || self.possible(driver, settings, side);
        // If the controls allow none, any will do until they change.
        let offer = possible()
            .find(|encoding| encoding.fourcc == wish.fourcc)
            .or_else(|| possible().next())
            .map_or(formats.offers.first(), |encoding| {
                formats.find(encoding.fourcc)
            })
            .or_warn()?;

        let size = match side {
            Side::Capture if self.is_decoder => settings.formats.output.size(),
            _ => wish.size(),
        };
        let size = if self.is_decoder {
            // A decoder cannot leave out the edge of a picture.
            let rounded = offer.modes.iter().map(|mode| round_up(mode.sizes, size));
            rounded.min_by_key(|&it| (!holds(it, size), it.distance(size)))
        } else {
            offer.nearest_mode(size).map(|it| it.sizes.nearest(size))
        };
        let size = size.or_warn()?;

        let mut offered = formats.lay_out(&offer.encoding, size)?;
        offered.colorspace = settings.colours.colorspace();
        let is_compressed = offer.encoding.flags & bindings::V4L2_FMT_FLAG_COMPRESSED != 0;
        if let (true, [plane]) = (is_compressed, offered.planes_mut()) {
            // The application may know of a frame that needs more room than is usual.
            let wished = wish.first_plane().size.min(self.largest[side]);
            plane.size = plane.size.max(wished);
        }
        formats.adjust(offered, |format| {
            driver.adjust(settings, side, format, wish)?;
            format.colorspace = offered.colorspace;
            Ok(())
        })
    }

    /// Returns `settings` with a capture format that suits the output format and the controls.
    pub(super) fn refit_capture(
        &self,
        driver: &dyn Binding,
        mut settings: Settings,
    ) -> Result<Settings> {
        let old = settings.formats.capture;
        let size = if self.is_decoder {
            settings.formats.output.size()
        } else {
            old.size()
        };
        let wish = Format::new(old.fourcc, size);
        settings.formats.capture = self.fit(driver, &settings, Side::Capture, &wish)?;
        Ok(settings)
    }
}

pub(super) fn holds(outer: Size, inner: Size) -> bool {
    outer.width >= inner.width && outer.height >= inner.height
}

/// Returns the smallest of `sizes` that holds `wish`, or as much of it as any does.
fn round_up(sizes: Sizes, wish: Size) -> Size {
    let nearest = sizes.nearest(wish);
    let Sizes::Stepwise { step, .. } = sizes else {
        return nearest;
    };
    let up = |nearest: u32, wish, step| match nearest < wish {
        true => nearest.saturating_add(step),
        false => nearest,
    };
    sizes.nearest(Size {
        width: up(nearest.width, wish.width, step.width),
        height: up(nearest.height, wish.height, step.height),
    })
}
