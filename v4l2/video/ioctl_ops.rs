// SPDX-License-Identifier: GPL-2.0

//! The ioctls that reach a capture node through `video_ioctl2`: all but the control ones.
//!
//! The core has copied each argument in, checked its buffer type and cleared its output fields.

use super::{camera::Open, events, file_ops::opened, format_ioctls as format};
use crate::{
    ctrl_handler::ops,
    sys::bindings,
    v4l2::{
        node::{event, is_blocking, File},
        support::Patience,
        vb2::Submission, //
    },
};
use kernel::{
    error::from_result,
    prelude::*, //
};

/// Makes a C callback whose last argument is a `$type`. The body has the file as `$open`.
macro_rules! callback {
    (|$raw:ident, $open:ident, $argument:ident: $type:ty| $body:expr) => {{
        /// # Safety
        ///
        /// The file must be open on a capture node, and the argument be that of its ioctl.
        unsafe extern "C" fn callback(
            $raw: *mut bindings::file,
            _private: *mut c_void,
            $argument: $type,
        ) -> c_int {
            // SAFETY: Guaranteed by the caller.
            let $open = unsafe { opened($raw) };
            from_result(|| $body.map(|()| 0))
        }
        Some(callback)
    }};
    // For a safe method of the queue.
    (queue.$method:ident, $type:ident) => {
        callback!(
            |open: Open<'_>, argument| open.camera.queue.$method(open.caller(), argument),
            $type
        )
    };
    // For a `fn(Open, &mut Argument) -> Result`.
    ($serve:expr, $type:ident) => {
        callback!(|raw, open, argument: *mut bindings::$type| {
            // SAFETY: The argument is the core's copy, which nothing else uses.
            $serve(open, unsafe { &mut *argument })
        })
    };
}

type RawBuffer = *mut bindings::v4l2_buffer;

const COMMON: bindings::v4l2_ioctl_ops = bindings::v4l2_ioctl_ops {
    vidioc_querycap: Some(query_capabilities),
    vidioc_log_status: Some(log_status),
    vidioc_subscribe_event: Some(events::subscribe),
    vidioc_unsubscribe_event: Some(event::unsubscribe),

    vidioc_enum_input: callback!(enumerate_inputs, v4l2_input),
    vidioc_g_input: callback!(get_input, __u32),
    vidioc_s_input: callback!(|raw, open, index: c_uint| set_input(open, index)),

    vidioc_enum_fmt_vid_cap: callback!(format::enumerate_formats, v4l2_fmtdesc),
    vidioc_enum_framesizes: callback!(format::enumerate_sizes, v4l2_frmsizeenum),
    vidioc_enum_frameintervals: callback!(format::enumerate_intervals, v4l2_frmivalenum),
    vidioc_g_parm: callback!(format::get_parameters, v4l2_streamparm),
    vidioc_s_parm: callback!(format::set_parameters, v4l2_streamparm),

    vidioc_reqbufs: callback!(queue.request_buffers, v4l2_requestbuffers),
    vidioc_create_bufs: callback!(queue.create_buffers, v4l2_create_buffers),
    vidioc_remove_bufs: callback!(queue.remove_buffers, v4l2_remove_buffers),
    vidioc_expbuf: callback!(queue.export_buffer, v4l2_exportbuffer),
    vidioc_querybuf: callback!(|raw, open, buffer: RawBuffer| {
        // SAFETY: The argument is the core's copy, which nothing else uses.
        unsafe { open.camera.queue.query_buffer(&mut *buffer) }
    }),
    vidioc_prepare_buf: callback!(|raw, open, buffer: RawBuffer| {
        let queue = &open.camera.queue;
        // SAFETY: As above.
        unsafe { queue.submit_buffer(open.caller(), Submission::Prepare, &mut *buffer, |_| ()) }
    }),
    vidioc_qbuf: callback!(|raw, open, buffer: RawBuffer| {
        let queue = &open.camera.queue;
        // SAFETY: As above.
        unsafe { queue.submit_buffer(open.caller(), Submission::Queue, &mut *buffer, |_| ()) }
    }),
    vidioc_dqbuf: callback!(|raw, open, buffer: RawBuffer| {
        // SAFETY: As above, and the file is open.
        unsafe {
            open.camera
                .queue
                .dequeue_buffer(open.caller(), &mut *buffer, is_blocking(raw))
        }
    }),
    vidioc_streamon: callback!(|raw, open, kind: u32| {
        open.camera.queue.stream_on(open.caller(), kind)
    }),
    vidioc_streamoff: callback!(|raw, open, kind: u32| {
        open.camera.queue.stream_off(open.caller(), kind)
    }),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

pub(super) const SINGLE_PLANAR_OPS: &bindings::v4l2_ioctl_ops = &bindings::v4l2_ioctl_ops {
    vidioc_g_fmt_vid_cap: callback!(format::get, v4l2_format),
    vidioc_try_fmt_vid_cap: callback!(format::attempt, v4l2_format),
    vidioc_s_fmt_vid_cap: callback!(format::set, v4l2_format),
    ..COMMON
};

pub(super) const MULTI_PLANAR_OPS: &bindings::v4l2_ioctl_ops = &bindings::v4l2_ioctl_ops {
    vidioc_g_fmt_vid_cap_mplane: SINGLE_PLANAR_OPS.vidioc_g_fmt_vid_cap,
    vidioc_try_fmt_vid_cap_mplane: SINGLE_PLANAR_OPS.vidioc_try_fmt_vid_cap,
    vidioc_s_fmt_vid_cap_mplane: SINGLE_PLANAR_OPS.vidioc_s_fmt_vid_cap,
    ..COMMON
};

/// # Safety
///
/// `raw` must be open on a [`Device`](crate::v4l2::node::Device), and `capability` be the core's
/// copy of the argument.
pub(in crate::v4l2) unsafe extern "C" fn query_capabilities(
    raw: *mut bindings::file,
    _private: *mut c_void,
    capability: *mut bindings::v4l2_capability,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let (device, capability) = unsafe { (&File::from_raw(raw).device, &mut *capability) };
    capability.driver = device.identity.driver;
    capability.card = device.identity.card;
    capability.bus_info = device.member.media.bus_info;
    0
}

/// # Safety
///
/// `raw` must be open on a [`Device`](crate::v4l2::node::Device).
pub(in crate::v4l2) unsafe extern "C" fn log_status(
    raw: *mut bindings::file,
    _private: *mut c_void,
) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let file = unsafe { File::from_raw(raw) };
    from_result(|| ops::log_status(file.handler(), file.device.log_prefix()).map(|()| 0))
}

fn enumerate_inputs(open: Open<'_>, input: &mut bindings::v4l2_input) -> Result {
    let (camera, stream) = (open.camera, &open.camera.stream);
    input.name = *camera
        .inputs
        .get(usize::try_from(input.index)?)
        .ok_or(EINVAL)?;
    input.type_ = bindings::V4L2_INPUT_TYPE_CAMERA;
    // Only the selected input has a status, and only hardware can lose its signal.
    let has_status = stream.pump.is_none() && input.index == stream.settings().input;
    if has_status && !stream.has_signal(&camera.queue.lock()?)? {
        input.status = bindings::V4L2_IN_ST_NO_SIGNAL;
    }
    Ok(())
}

fn get_input(open: Open<'_>, index: &mut u32) -> Result {
    *index = open.camera.stream.settings().input;
    Ok(())
}

fn set_input(open: Open<'_>, index: u32) -> Result {
    let camera = open.camera;
    camera.inputs.get(usize::try_from(index)?).ok_or(EINVAL)?;
    if index == camera.stream.settings().input {
        return Ok(());
    }
    open.wait_for_controls(Patience::Interruptible)?;
    camera.stream.set_input(&camera.queue.lock()?, index)
}
