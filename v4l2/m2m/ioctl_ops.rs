// SPDX-License-Identifier: GPL-2.0

//! The ioctls that reach a memory-to-memory node through `video_ioctl2`: all but the control ones.
//!
//! The core has copied each argument in and cleared its output fields.

use super::{
    file_ops::{
        opened,
        Open,
        CAPTURE_OFFSET, //
    },
    Side,
};
use crate::{
    sys::bindings,
    v4l2::{
        node::{
            event,
            is_blocking, //
        },
        vb2::{
            Queue,
            Submission, //
        },
        video::ioctl_ops::{
            log_status,
            query_capabilities, //
        },
    },
};
use kernel::{
    error::from_result,
    prelude::*, //
};

/// Makes a C callback whose last argument points to a `$type`.
macro_rules! callback {
    (|$raw:ident, $open:ident, $argument:ident: $type:ident| $body:expr) => {{
        /// # Safety
        ///
        /// The file must be open on a memory-to-memory node, and the argument be the core's copy.
        unsafe extern "C" fn callback(
            $raw: *mut bindings::file,
            _private: *mut c_void,
            argument: *mut bindings::$type,
        ) -> c_int {
            from_result(|| {
                // SAFETY: Guaranteed by the caller.
                let ($open, $argument) = unsafe { (opened($raw)?, &mut *argument) };
                $body.map(|()| 0)
            })
        }
        Some(callback)
    }};
    (instance.$method:ident, $type:ident) => {
        callback!(|raw, open, argument: $type| open.instance.$method(argument))
    };
}

const COMMON: bindings::v4l2_ioctl_ops = bindings::v4l2_ioctl_ops {
    vidioc_querycap: Some(query_capabilities),
    vidioc_log_status: Some(log_status),
    vidioc_subscribe_event: Some(event::subscribe),
    vidioc_unsubscribe_event: Some(event::unsubscribe),

    vidioc_enum_fmt_vid_cap: ENUMERATE_FORMATS,
    vidioc_enum_fmt_vid_out: ENUMERATE_FORMATS,
    vidioc_enum_framesizes: callback!(instance.enumerate_sizes, v4l2_frmsizeenum),

    vidioc_reqbufs: callback!(|raw, open, wish: v4l2_requestbuffers| {
        open.queue_to_fill(wish.type_)?
            .request_buffers(open.caller, wish)
    }),
    vidioc_create_bufs: callback!(|raw, open, wish: v4l2_create_buffers| {
        open.queue_to_fill(wish.format.type_)?
            .create_buffers(open.caller, wish)
    }),
    vidioc_remove_bufs: callback!(|raw, open, range: v4l2_remove_buffers| {
        open.queue(range.type_)?.remove_buffers(open.caller, range)
    }),
    vidioc_expbuf: callback!(|raw, open, export: v4l2_exportbuffer| {
        open.queue(export.type_)?.export_buffer(open.caller, export)
    }),
    vidioc_querybuf: callback!(|raw, open, buffer: v4l2_buffer| {
        // SAFETY: The argument is the core's copy.
        unsafe { open.exchange(buffer, |queue, buffer| queue.query_buffer(buffer)) }
    }),
    vidioc_prepare_buf: callback!(|raw, open, buffer: v4l2_buffer| {
        // SAFETY: As above.
        unsafe { open.submit(buffer, Submission::Prepare) }
    }),
    vidioc_qbuf: callback!(|raw, open, buffer: v4l2_buffer| {
        let has_request = buffer.flags & bindings::V4L2_BUF_FLAG_REQUEST_FD != 0;
        if has_request && open.instance.side(buffer.type_)? == Side::Capture {
            return Err(EPERM);
        }
        // SAFETY: As above.
        unsafe { open.submit(buffer, Submission::Queue) }
    }),
    vidioc_dqbuf: callback!(|raw, open, buffer: v4l2_buffer| {
        // SAFETY: As above, and the file is open.
        unsafe {
            open.exchange(buffer, |queue, buffer| {
                queue.dequeue_buffer(open.caller, buffer, is_blocking(raw))
            })
        }
    }),
    vidioc_streamon: Some(stream_on),
    vidioc_streamoff: Some(stream_off),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

type Callback<T> = Option<unsafe extern "C" fn(*mut bindings::file, *mut c_void, *mut T) -> c_int>;

const ENUMERATE_FORMATS: Callback<bindings::v4l2_fmtdesc> =
    callback!(instance.enumerate_formats, v4l2_fmtdesc);
const GET_FORMAT: Callback<bindings::v4l2_format> = callback!(instance.get_format, v4l2_format);
const TRY_FORMAT: Callback<bindings::v4l2_format> = callback!(instance.try_format, v4l2_format);
const SET_FORMAT: Callback<bindings::v4l2_format> = callback!(instance.set_format, v4l2_format);

const SINGLE_PLANAR: bindings::v4l2_ioctl_ops = bindings::v4l2_ioctl_ops {
    vidioc_g_fmt_vid_cap: GET_FORMAT,
    vidioc_g_fmt_vid_out: GET_FORMAT,
    vidioc_try_fmt_vid_cap: TRY_FORMAT,
    vidioc_try_fmt_vid_out: TRY_FORMAT,
    vidioc_s_fmt_vid_cap: SET_FORMAT,
    vidioc_s_fmt_vid_out: SET_FORMAT,
    ..COMMON
};

const MULTI_PLANAR: bindings::v4l2_ioctl_ops = bindings::v4l2_ioctl_ops {
    vidioc_g_fmt_vid_cap_mplane: GET_FORMAT,
    vidioc_g_fmt_vid_out_mplane: GET_FORMAT,
    vidioc_try_fmt_vid_cap_mplane: TRY_FORMAT,
    vidioc_try_fmt_vid_out_mplane: TRY_FORMAT,
    vidioc_s_fmt_vid_cap_mplane: SET_FORMAT,
    vidioc_s_fmt_vid_out_mplane: SET_FORMAT,
    ..COMMON
};

const fn decoding(others: bindings::v4l2_ioctl_ops) -> bindings::v4l2_ioctl_ops {
    bindings::v4l2_ioctl_ops {
        // Applications take this for a promise that the size can change while there are buffers.
        // It would also free reference frames.
        vidioc_remove_bufs: None,
        vidioc_try_decoder_cmd: callback!(|raw, _open, command: v4l2_decoder_cmd| {
            accept_flush(command)
        }),
        vidioc_decoder_cmd: callback!(|raw, open, command: v4l2_decoder_cmd| {
            accept_flush(command).map(|()| open.instance.lane.flush())
        }),
        ..others
    }
}

pub(super) fn table(is_multi_planar: bool, is_decoder: bool) -> &'static bindings::v4l2_ioctl_ops {
    match (is_multi_planar, is_decoder) {
        (false, false) => &SINGLE_PLANAR,
        (true, false) => &MULTI_PLANAR,
        (false, true) => &const { decoding(SINGLE_PLANAR) },
        (true, true) => &const { decoding(MULTI_PLANAR) },
    }
}

/// A stateless decoder knows no other command.
fn accept_flush(command: &mut bindings::v4l2_decoder_cmd) -> Result {
    if command.cmd != bindings::V4L2_DEC_CMD_FLUSH {
        return Err(EINVAL);
    }
    command.flags = 0;
    Ok(())
}

/// # Safety
///
/// `raw` must be open on a memory-to-memory node.
unsafe extern "C" fn stream_on(raw: *mut bindings::file, _: *mut c_void, kind: u32) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let open = unsafe { opened(raw) };
    from_result(|| open?.queue(kind)?.stream_on(open?.caller, kind).map(|()| 0))
}

/// # Safety
///
/// `raw` must be open on a memory-to-memory node.
unsafe extern "C" fn stream_off(raw: *mut bindings::file, _: *mut c_void, kind: u32) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let open = unsafe { opened(raw) };
    from_result(|| {
        open?
            .queue(kind)?
            .stream_off(open?.caller, kind)
            .map(|()| 0)
    })
}

impl<'a> Open<'a> {
    fn queue(self, buffer_type: u32) -> Result<&'a Queue> {
        Ok(&self.instance.queues[self.instance.side(buffer_type)?])
    }

    /// Returns a queue that is about to get buffers, for the format that it would report.
    fn queue_to_fill(self, buffer_type: u32) -> Result<&'a Queue> {
        self.instance.lock_settled()?;
        self.queue(buffer_type)
    }

    /// Makes a call that fills `buffer` in, and then tells the two queues' offsets apart.
    ///
    /// # Safety
    ///
    /// `buffer` must be the argument of an ioctl, as the core has copied it in.
    unsafe fn exchange(
        self,
        buffer: &mut bindings::v4l2_buffer,
        call: impl FnOnce(&Queue, &mut bindings::v4l2_buffer) -> Result,
    ) -> Result {
        let side = self.instance.side(buffer.type_)?;
        let queue = &self.instance.queues[side];
        call(queue, buffer)?;
        if side == Side::Output || buffer.memory != bindings::V4L2_MEMORY_MMAP {
            return Ok(());
        }
        // SAFETY: videobuf2 has stored an offset in the buffer, or in each of `length` planes, which
        // it has found room for in the core's copy.
        unsafe {
            if !queue.is_multi_planar() {
                buffer.m.offset |= CAPTURE_OFFSET;
                return Ok(());
            }
            for plane in 0..usize::try_from(buffer.length)? {
                (*buffer.m.planes.add(plane)).m.mem_offset |= CAPTURE_OFFSET;
            }
        }
        Ok(())
    }

    /// Queues or prepares a buffer.
    ///
    /// # Safety
    ///
    /// As for [`exchange`](Self::exchange).
    unsafe fn submit(self, buffer: &mut bindings::v4l2_buffer, step: Submission) -> Result {
        // A buffer that imports memory lets go of what it had, which a job may be reading as a
        // reference frame. videobuf2 refuses a false `memory`.
        let lane = &self.instance.lane;
        let may_free = lane.engine.offers.is_decoder
            && buffer.memory != bindings::V4L2_MEMORY_MMAP
            && self.instance.side(buffer.type_)? == Side::Capture;
        let pause = may_free.then(|| lane.pause()).transpose()?;
        // SAFETY: Guaranteed by the caller.
        unsafe {
            self.exchange(buffer, |queue, buffer| {
                queue.submit_buffer(self.caller, step, buffer, |capture| {
                    if let Some(pause) = &pause {
                        pause.forget_freed(capture);
                    }
                })
            })
        }
    }
}
