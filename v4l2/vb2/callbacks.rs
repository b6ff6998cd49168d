// SPDX-License-Identifier: GPL-2.0

//! What videobuf2 asks of a queue.

use super::{
    pages::LARGEST_CONTIGUOUS,
    run::{
        Active,
        Run, //
    },
    Buffer,
    Purpose,
    Queue, //
};
use crate::{
    sys::{
        bindings,
        bug::OrWarn, //
    },
    v4l2::media::Request, //
};
use kernel::{
    error::from_result,
    prelude::*, //
};

/// videobuf2 calls these with the lock of a live [`Queue`] held, and with valid pointers to that
/// queue or to one of its buffers. That is their safety requirement.
pub(super) const QUEUE_OPS: &bindings::vb2_ops = &bindings::vb2_ops {
    queue_setup: Some(queue_setup),
    buf_out_validate: Some(validate_output),
    buf_prepare: Some(buffer_prepare),
    buf_queue: Some(buffer_queue),
    buf_request_complete: Some(buffer_request_complete),
    prepare_streaming: Some(prepare_streaming),
    start_streaming: Some(start_streaming),
    stop_streaming: Some(stop_streaming),
    unprepare_streaming: Some(unprepare_streaming),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

type PlaneSizes = [c_uint; bindings::VB2_MAX_PLANES as usize];

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn queue_setup(
    raw: *mut bindings::vb2_queue,
    _buffers: *mut c_uint,
    planes: *mut c_uint,
    sizes: *mut c_uint,
    _devices: *mut *mut bindings::device,
) -> c_int {
    // SAFETY: Guaranteed by the caller; `sizes` has an entry for each possible plane.
    let (queue, planes, sizes) = unsafe {
        (
            Queue::from_raw(raw),
            &mut *planes,
            &mut *sizes.cast::<PlaneSizes>(),
        )
    };
    from_result(|| {
        let layout = queue.client.layout()?;
        let count = layout.sizes().count().try_into()?;
        if *planes != 0 && *planes != count {
            return Err(EINVAL);
        }
        for (size, needed) in sizes.iter_mut().zip(layout.sizes()) {
            match *size {
                _ if *planes == 0 => *size = needed,
                size if size > layout.limit() => return Err(ENOMEM),
                size if size < needed => return Err(EINVAL),
                _ => (),
            }
        }
        *planes = count;
        let used = sizes.iter().take(layout.sizes().count());
        // SAFETY: Guaranteed by the caller.
        unsafe { choose_allocator(queue, used.copied().fold(0, u32::max).try_into()?) }
    })
}

/// # Safety
///
/// The queue must be locked, and about to get buffers whose largest plane has this size.
unsafe fn choose_allocator(queue: &Queue, largest: usize) -> Result<c_int> {
    let (raw, memory) = (queue.as_raw(), queue.options.memory);
    let own = &raw const queue.own_allocator;
    // Larger contiguous planes need the DMA API's allocator, which can draw on reserved memory.
    let is_possible = !memory.is_for_dma || largest <= LARGEST_CONTIGUOUS;
    // SAFETY: The queue is locked, and no buffer exists that the old allocator would have to serve.
    unsafe {
        if bindings::vb2_get_num_buffers(raw) == 0 {
            let is_ours = is_possible && (*raw).memory == bindings::VB2_MEMORY_MMAP;
            (*raw).mem_ops = if is_ours { own } else { memory.operations };
        } else if (*raw).mem_ops == own && !is_possible {
            return Err(ENOMEM);
        }
    }
    Ok(0)
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_prepare(raw: *mut bindings::vb2_buffer) -> c_int {
    // SAFETY: Guaranteed by the caller. A buffer that is being prepared is the driver's to write,
    // and on this queue it is the start of a `vb2_v4l2_buffer`.
    from_result(|| unsafe {
        let queue = Queue::from_raw((*raw).vb2_queue);
        let layout = queue.client.layout()?;
        for (plane, needed) in layout.sizes().enumerate() {
            let plane = (&raw mut (*raw).planes)
                .cast::<bindings::vb2_plane>()
                .add(plane);
            if (*plane).length < needed || overruns_shared_memory(raw, plane) {
                return Err(EINVAL);
            }
            if !matches!(queue.options.purpose, Purpose::Sources { .. }) {
                (*plane).bytesused = needed;
            }
        }
        (*raw.cast::<bindings::vb2_v4l2_buffer>()).field = layout.field;
        Ok(0)
    })
}

/// videobuf2 checks the length of an imported plane only if no earlier one has its DMA buffer.
///
/// # Safety
///
/// `plane` must be one of the planes of `buffer`, which must be being prepared.
unsafe fn overruns_shared_memory(
    buffer: *mut bindings::vb2_buffer,
    plane: *const bindings::vb2_plane,
) -> bool {
    // SAFETY: Nothing else writes to a buffer that is being prepared.
    let (planes, plane) = unsafe { (&(*buffer).planes, &*plane) };
    let checked = planes.iter().find(|first| first.mem_priv == plane.mem_priv);
    checked.is_some_and(|first| plane.length > first.length)
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn validate_output(raw: *mut bindings::vb2_buffer) -> c_int {
    // SAFETY: As in `buffer_prepare`.
    from_result(|| unsafe {
        let layout = Queue::from_raw((*raw).vb2_queue).client.layout()?;
        (*raw.cast::<bindings::vb2_v4l2_buffer>()).field = layout.field;
        Ok(0)
    })
}

/// Makes sure that the buffer's request will report values, even if it was given none.
///
/// # Safety
///
/// `raw` must be a buffer of `queue`. Its request, if any, must be queued.
unsafe fn activate(queue: &Queue, raw: *mut bindings::vb2_buffer) -> Active {
    // SAFETY: Guaranteed by the caller.
    let values = unsafe { Request::of_buffer(raw) }.and_then(|request| {
        request.prepare_result(queue.options.node, queue.state.lock().handler.as_ref()?)
    });
    Active { raw, values }
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_queue(raw: *mut bindings::vb2_buffer) {
    // SAFETY: Guaranteed by the caller.
    let (queue, active, is_started) = unsafe {
        let queue = Queue::from_raw((*raw).vb2_queue);
        let is_started = bindings::vb2_start_streaming_called(queue.as_raw());
        (queue, activate(queue, raw), is_started)
    };
    let mut state = queue.state.lock();
    let Ok(run) = state.run.clone().or_warn() else {
        return;
    };
    // SAFETY: videobuf2 takes the buffer back only after `stop_streaming` has closed the gate, or
    // after a failing `start_streaming` has given it back.
    let buffer = unsafe { Buffer::new(active, run) };
    if is_started {
        drop(state);
        queue.client.queue(buffer);
    } else {
        state.early.push_back(buffer);
    }
}

/// Completes the queued request of a buffer that is cancelled before the stream has started.
///
/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_request_complete(raw: *mut bindings::vb2_buffer) {
    // SAFETY: Guaranteed by the caller, who keeps the buffer in its request during the call.
    unsafe {
        let values = activate(Queue::from_raw((*raw).vb2_queue), raw).values;
        if let Some(request) = Request::of_buffer(raw) {
            request.complete(values);
        }
    }
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn prepare_streaming(raw: *mut bindings::vb2_queue) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let queue = unsafe { Queue::from_raw(raw) };
    from_result(|| {
        queue.state.lock().run = Some(Run::new(queue.options.memory.is_for_dma)?);
        Ok(0)
    })
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn unprepare_streaming(raw: *mut bindings::vb2_queue) {
    // SAFETY: Guaranteed by the caller.
    unsafe { Queue::from_raw(raw) }.state.lock().run = None;
}

/// The client gets buffers only once it has started, so it has none to return if it cannot.
///
/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn start_streaming(raw: *mut bindings::vb2_queue, _queued: c_uint) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let queue = unsafe { Queue::from_raw(raw) };
    let started = queue.client.start();
    for buffer in core::iter::from_fn(|| queue.state.lock().early.pop_front()) {
        match started {
            Ok(()) => queue.client.queue(buffer),
            Err(_) => buffer.requeue(),
        }
    }
    from_result(|| started.map(|()| 0))
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn stop_streaming(raw: *mut bindings::vb2_queue) {
    // SAFETY: Guaranteed by the caller.
    let queue = unsafe { Queue::from_raw(raw) };
    queue.client.stop();
    let run = queue.state.lock().run.clone();
    if let Ok(run) = run.or_warn() {
        run.gate.close();
    }
    for index in 0..bindings::VB2_MAX_FRAME {
        // SAFETY: The queue is locked. Behind the closed gate, nobody else can use a buffer.
        unsafe {
            let buffer = bindings::vb2_get_buffer(raw, index);
            if !buffer.is_null() && (*buffer).state == bindings::VB2_BUF_STATE_ACTIVE {
                activate(queue, buffer).finish(false);
            }
        }
    }
}
