// SPDX-License-Identifier: GPL-2.0

//! The ioctls that reach a node through `video_ioctl2`: all but the control ones.
//!
//! The core has copied each argument in, checked its buffer type and cleared its output fields.

use super::{buffer_ioctls, event, file::File, identity::c_name, video::Format};
use crate::sys::bindings;
use kernel::{error::from_result, prelude::*};

/// Makes the C callback for a `fn(&File, &mut Argument) -> Result`.
macro_rules! callback {
    ($serve:ident, $argument:ident) => {{
        /// # Safety
        ///
        /// `raw` must be an open `File`, and `argument` valid and not otherwise in use.
        unsafe extern "C" fn callback(
            raw: *mut bindings::file,
            _private: *mut c_void,
            argument: *mut Argument,
        ) -> c_int {
            // SAFETY: Guaranteed by the caller.
            let (file, argument) = unsafe { (File::from_raw(raw), &mut *argument) };
            from_result(|| $serve(file, argument).map(|()| 0))
        }
        type Argument = bindings::$argument;
        Some(callback)
    }};
}

pub(super) const IOCTL_OPS: &bindings::v4l2_ioctl_ops = &bindings::v4l2_ioctl_ops {
    vidioc_querycap: callback!(query_capabilities, v4l2_capability),
    vidioc_log_status: Some(log_status),
    vidioc_subscribe_event: Some(event::subscribe),
    vidioc_unsubscribe_event: Some(event::unsubscribe),

    vidioc_enum_input: callback!(enumerate_inputs, v4l2_input),
    vidioc_g_input: callback!(get_input, __u32),
    vidioc_s_input: Some(set_input),

    vidioc_enum_fmt_vid_cap: callback!(enumerate_formats, v4l2_fmtdesc),
    vidioc_enum_framesizes: callback!(enumerate_sizes, v4l2_frmsizeenum),
    vidioc_enum_frameintervals: callback!(enumerate_intervals, v4l2_frmivalenum),
    vidioc_g_fmt_vid_cap: callback!(get_format, v4l2_format),
    vidioc_try_fmt_vid_cap: callback!(try_format, v4l2_format),
    vidioc_s_fmt_vid_cap: callback!(set_format, v4l2_format),
    vidioc_g_parm: callback!(get_parameters, v4l2_streamparm),
    vidioc_s_parm: callback!(set_parameters, v4l2_streamparm),

    vidioc_reqbufs: Some(bindings::vb2_ioctl_reqbufs),
    vidioc_create_bufs: Some(bindings::vb2_ioctl_create_bufs),
    vidioc_remove_bufs: Some(buffer_ioctls::remove),
    vidioc_prepare_buf: Some(buffer_ioctls::prepare),
    vidioc_querybuf: Some(bindings::vb2_ioctl_querybuf),
    vidioc_qbuf: Some(buffer_ioctls::queue),
    vidioc_dqbuf: Some(bindings::vb2_ioctl_dqbuf),
    vidioc_expbuf: Some(bindings::vb2_ioctl_expbuf),
    vidioc_streamon: Some(bindings::vb2_ioctl_streamon),
    vidioc_streamoff: Some(bindings::vb2_ioctl_streamoff),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

fn query_capabilities(file: &File, capability: &mut bindings::v4l2_capability) -> Result {
    let identity = &file.device.identity;
    capability.driver = c_name(identity.driver.to_bytes());
    capability.card = identity.card;
    capability.bus_info = identity.bus_info;
    Ok(())
}

/// # Safety
///
/// `raw` must be an open `File`.
unsafe extern "C" fn log_status(raw: *mut bindings::file, _private: *mut c_void) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let file = unsafe { File::from_raw(raw) };
    let logged = crate::ctrl_handler::ops::log_status(file.handler(), file.device.log_prefix());
    logged.map_or_else(Error::to_errno, |()| 0)
}

fn enumerate_inputs(_file: &File, input: &mut bindings::v4l2_input) -> Result {
    if input.index != 0 {
        return Err(EINVAL);
    }
    input.name = c_name(b"Camera");
    input.type_ = bindings::V4L2_INPUT_TYPE_CAMERA;
    Ok(())
}

fn get_input(_file: &File, index: &mut u32) -> Result {
    *index = 0;
    Ok(())
}

extern "C" fn set_input(_raw: *mut bindings::file, _private: *mut c_void, index: c_uint) -> c_int {
    match index {
        0 => 0,
        _ => EINVAL.to_errno(),
    }
}

fn entry<T: Copy>(list: &[T], index: u32) -> Result<T> {
    list.get(index as usize).copied().ok_or(EINVAL)
}

fn enumerate_formats(file: &File, format: &mut bindings::v4l2_fmtdesc) -> Result {
    format.pixelformat = entry(file.device.queue.modes.pixel_formats, format.index)?.fourcc();
    Ok(())
}

fn enumerate_sizes(file: &File, size: &mut bindings::v4l2_frmsizeenum) -> Result {
    let modes = &file.device.queue.modes;
    modes.find(size.pixel_format).ok_or(EINVAL)?;
    let (width, height) = entry(modes.sizes, size.index)?;
    size.type_ = bindings::V4L2_FRMSIZE_TYPE_DISCRETE;
    size.__bindgen_anon_1.discrete = bindings::v4l2_frmsize_discrete { width, height };
    Ok(())
}

fn enumerate_intervals(file: &File, interval: &mut bindings::v4l2_frmivalenum) -> Result {
    let modes = &file.device.queue.modes;
    if modes.rates.is_empty() {
        return Err(ENOTTY);
    }
    modes.find(interval.pixel_format).ok_or(EINVAL)?;
    if !modes.sizes.contains(&(interval.width, interval.height)) {
        return Err(EINVAL);
    }
    interval.__bindgen_anon_1.discrete = time_per_frame(entry(modes.rates, interval.index)?);
    interval.type_ = bindings::V4L2_FRMIVAL_TYPE_DISCRETE;
    Ok(())
}

fn get_format(file: &File, raw: &mut bindings::v4l2_format) -> Result {
    report_format(file.device.queue.format(), raw);
    Ok(())
}

fn try_format(file: &File, raw: &mut bindings::v4l2_format) -> Result {
    report_format(nearest_format(file, raw)?, raw);
    Ok(())
}

fn set_format(file: &File, raw: &mut bindings::v4l2_format) -> Result {
    let format = nearest_format(file, raw)?;
    file.device.queue.set_format(format)?;
    report_format(format, raw);
    Ok(())
}

fn nearest_format(file: &File, raw: &bindings::v4l2_format) -> Result<Format> {
    // SAFETY: The core has initialised the whole union, and `pix` is made of integers.
    let wish = unsafe { raw.fmt.pix };
    let modes = &file.device.queue.modes;
    let format = modes.nearest_format(wish.pixelformat, wish.width, wish.height);
    format.ok_or(EINVAL)
}

fn report_format(format: Format, raw: &mut bindings::v4l2_format) {
    raw.fmt.pix = bindings::v4l2_pix_format {
        width: format.width,
        height: format.height,
        pixelformat: format.pixel_format.fourcc(),
        field: bindings::V4L2_FIELD_NONE,
        bytesperline: format.stride(),
        sizeimage: format.image_size(),
        colorspace: bindings::V4L2_COLORSPACE_SRGB,
        ..Default::default()
    };
}

fn get_parameters(file: &File, raw: &mut bindings::v4l2_streamparm) -> Result {
    let queue = &file.device.queue;
    raw.parm.capture = bindings::v4l2_captureparm {
        capability: bindings::V4L2_CAP_TIMEPERFRAME,
        timeperframe: time_per_frame(queue.rate().ok_or(ENOTTY)?),
        readbuffers: super::capture::MIN_BUFFERS,
        ..Default::default()
    };
    Ok(())
}

fn set_parameters(file: &File, raw: &mut bindings::v4l2_streamparm) -> Result {
    // SAFETY: The core has initialised the whole union, and `capture` is made of integers.
    let wish = unsafe { raw.parm.capture.timeperframe };
    let queue = &file.device.queue;
    let rate = queue.modes.nearest_rate(wish.denominator, wish.numerator);
    queue.set_rate(rate.ok_or(ENOTTY)?)?;
    get_parameters(file, raw)
}

fn time_per_frame(rate: u32) -> bindings::v4l2_fract {
    bindings::v4l2_fract {
        numerator: 1,
        denominator: rate,
    }
}
