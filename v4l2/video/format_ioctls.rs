// SPDX-License-Identifier: GPL-2.0

//! The ioctls that list and choose formats and frame intervals.

use super::{
    camera::Open,
    formats::is_continuous,
    Encoding,
    Format,
    Formats,
    Fourcc,
    Interval,
    Intervals,
    Plane,
    Size,
    Sizes, //
};
use crate::{
    sys::bindings,
    v4l2::{
        support::Patience,
        vb2::MIN_BUFFERS, //
    },
};
use kernel::prelude::*;

fn entry<T>(list: &[T], index: u32) -> Result<&T> {
    list.get(usize::try_from(index)?).ok_or(EINVAL)
}

/// The core lets the single-planar type through to a multi-planar node.
fn check_type(open: Open<'_>, buffer_type: u32) -> Result {
    (buffer_type == open.camera.queue.buffer_type())
        .then_some(())
        .ok_or(EINVAL)
}

pub(super) fn enumerate_formats(open: Open<'_>, raw: &mut bindings::v4l2_fmtdesc) -> Result {
    check_type(open, raw.type_)?;
    describe(
        &entry(&open.camera.stream.formats.offers, raw.index)?.encoding,
        raw,
    );
    Ok(())
}

pub(in crate::v4l2) fn describe(encoding: &Encoding, raw: &mut bindings::v4l2_fmtdesc) {
    raw.pixelformat = encoding.fourcc.to_u32();
    raw.flags = encoding.flags;
    raw.description = encoding.description;
}

pub(super) fn enumerate_sizes(open: Open<'_>, raw: &mut bindings::v4l2_frmsizeenum) -> Result {
    describe_sizes(&open.camera.stream.formats, raw)
}

pub(in crate::v4l2) fn describe_sizes(
    formats: &Formats,
    raw: &mut bindings::v4l2_frmsizeenum,
) -> Result {
    let offer = formats.find(Fourcc::from_u32(raw.pixel_format));
    match entry(&offer.ok_or(EINVAL)?.modes, raw.index)?.sizes {
        Sizes::Discrete(Size { width, height }) => {
            raw.type_ = bindings::V4L2_FRMSIZE_TYPE_DISCRETE;
            raw.__bindgen_anon_1.discrete = bindings::v4l2_frmsize_discrete { width, height };
        }
        Sizes::Stepwise { min, max, step } => {
            raw.type_ = match (step.width, step.height) {
                (1, 1) => bindings::V4L2_FRMSIZE_TYPE_CONTINUOUS,
                _ => bindings::V4L2_FRMSIZE_TYPE_STEPWISE,
            };
            raw.__bindgen_anon_1.stepwise = bindings::v4l2_frmsize_stepwise {
                min_width: min.width,
                max_width: max.width,
                step_width: step.width,
                min_height: min.height,
                max_height: max.height,
                step_height: step.height,
            };
        }
    }
    Ok(())
}

pub(super) fn enumerate_intervals(open: Open<'_>, raw: &mut bindings::v4l2_frmivalenum) -> Result {
    let formats = &open.camera.stream.formats;
    if !formats.has_intervals() {
        return Err(ENOTTY);
    }
    let offer = formats
        .find(Fourcc::from_u32(raw.pixel_format))
        .ok_or(EINVAL)?;
    let (width, height) = (raw.width, raw.height);
    match offer
        .mode_with(Size { width, height })
        .ok_or(EINVAL)?
        .intervals()
    {
        Intervals::Discrete(list) => {
            raw.__bindgen_anon_1.discrete = fraction(*entry(list, raw.index)?);
            raw.type_ = bindings::V4L2_FRMIVAL_TYPE_DISCRETE;
        }
        Intervals::Stepwise { .. } if raw.index != 0 => return Err(EINVAL),
        Intervals::Stepwise { min, max, step } => {
            raw.type_ = if is_continuous(min, max, step) {
                bindings::V4L2_FRMIVAL_TYPE_CONTINUOUS
            } else {
                bindings::V4L2_FRMIVAL_TYPE_STEPWISE
            };
            let [min, max, step] = [min, max, step].map(fraction);
            raw.__bindgen_anon_1.stepwise = bindings::v4l2_frmival_stepwise { min, max, step };
        }
    }
    Ok(())
}

pub(super) fn get(open: Open<'_>, raw: &mut bindings::v4l2_format) -> Result {
    report(&open.camera.stream.settings().format, raw)
}

pub(super) fn attempt(open: Open<'_>, raw: &mut bindings::v4l2_format) -> Result {
    let (stream, wish) = (&open.camera.stream, wish(raw)?);
    let format = if stream.adjusts_formats {
        open.wait_for_controls(Patience::Interruptible)?;
        stream.try_format(&open.camera.queue.lock()?, &wish)
    } else {
        stream.formats.nearest_format(&wish)
    };
    report(&format?, raw)
}

pub(super) fn set(open: Open<'_>, raw: &mut bindings::v4l2_format) -> Result {
    let (stream, wish) = (&open.camera.stream, wish(raw)?);
    if stream.adjusts_formats {
        open.wait_for_controls(Patience::Interruptible)?;
    }
    report(&stream.set_format(&open.camera.queue.lock()?, &wish)?, raw)
}

pub(in crate::v4l2) fn is_multi_planar(raw: &bindings::v4l2_format) -> bool {
    matches!(
        raw.type_,
        bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE | bindings::V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE
    )
}

pub(in crate::v4l2) fn wish(raw: &bindings::v4l2_format) -> Result<Format> {
    // SAFETY: The core has initialised the whole union, and both members are made of integers.
    let (single, multi) = unsafe { (raw.fmt.pix, raw.fmt.pix_mp) };
    // The two begin alike.
    let (width, height) = (single.width, single.height);
    let mut wish = Format::new(Fourcc::from_u32(single.pixelformat), Size { width, height });
    if is_multi_planar(raw) {
        wish.take_planes(&multi)?;
    } else {
        wish.set_planes(&[Plane {
            bytes_per_line: single.bytesperline,
            size: single.sizeimage,
        }])?;
    }
    Ok(wish)
}

pub(in crate::v4l2) fn report(format: &Format, raw: &mut bindings::v4l2_format) -> Result {
    // CAST: The enums are `repr(u32)`.
    let (field, colorspace) = (format.field as u32, format.colorspace as u32);
    if !is_multi_planar(raw) {
        raw.fmt.pix = bindings::v4l2_pix_format {
            width: format.width,
            height: format.height,
            pixelformat: format.fourcc.to_u32(),
            field,
            bytesperline: format.first_plane().bytes_per_line,
            sizeimage: format.first_plane().size,
            colorspace,
            ..Default::default()
        };
        return Ok(());
    }
    let mut plane_fmt = bindings::v4l2_pix_format_mplane::default().plane_fmt;
    for (raw, plane) in plane_fmt.iter_mut().zip(format.planes()) {
        (raw.bytesperline, raw.sizeimage) = (plane.bytes_per_line, plane.size);
    }
    raw.fmt.pix_mp = bindings::v4l2_pix_format_mplane {
        width: format.width,
        height: format.height,
        pixelformat: format.fourcc.to_u32(),
        field,
        colorspace,
        plane_fmt,
        num_planes: format.planes().len().try_into()?,
        ..Default::default()
    };
    Ok(())
}

pub(super) fn get_parameters(open: Open<'_>, raw: &mut bindings::v4l2_streamparm) -> Result {
    let interval = open.camera.stream.settings().interval.ok_or(ENOTTY)?;
    check_type(open, raw.type_)?;
    raw.parm.capture = bindings::v4l2_captureparm {
        capability: bindings::V4L2_CAP_TIMEPERFRAME,
        timeperframe: fraction(interval),
        readbuffers: if open.camera.stream.formats.is_multi_planar {
            0
        } else {
            MIN_BUFFERS
        },
        ..Default::default()
    };
    Ok(())
}

pub(super) fn set_parameters(open: Open<'_>, raw: &mut bindings::v4l2_streamparm) -> Result {
    let camera = open.camera;
    camera.stream.settings().interval.ok_or(ENOTTY)?;
    check_type(open, raw.type_)?;
    // SAFETY: The core has initialised the whole union, and `capture` is made of integers.
    let wish = unsafe { raw.parm.capture.timeperframe };
    let wish = Interval {
        numerator: wish.numerator,
        denominator: wish.denominator,
    };
    open.wait_for_controls(Patience::Interruptible)?;
    camera.stream.set_interval(&camera.queue.lock()?, wish)?;
    get_parameters(open, raw)
}

fn fraction(interval: Interval) -> bindings::v4l2_fract {
    bindings::v4l2_fract {
        numerator: interval.numerator,
        denominator: interval.denominator,
    }
}
