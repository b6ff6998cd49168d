// SPDX-License-Identifier: GPL-2.0

//! A `vb2_queue` and its callbacks.

use super::{buffer::Buffer, stream::Stream};
use crate::sys::bindings;
use crate::v4l2::{
    file::File,
    media::{Queued, Request},
    video::{Capture, Format, Modes},
};
use core::ptr;
use kernel::{
    container_of,
    error::{from_result, to_result},
    new_mutex,
    prelude::*,
    sync::{Arc, Mutex},
    types::{Opaque, ScopeGuard},
};

/// One buffer is drawn while the application reads the other.
pub(crate) const MIN_BUFFERS: u32 = 2;

/// `VIDIOC_CREATE_BUFS` may ask for buffers of twice the largest image, or this much more than it.
/// v4l2-compliance adds a mebibyte, however small the image.
const MAX_SURPLUS: u32 = 1 << 20;

/// A capture queue.
///
/// # Invariants
///
/// `raw` is initialised, with `lock` as its lock and `QUEUE_OPS` as its operations. Its `owner` is
/// null or the handle of an open [`File`].
#[pin_data]
pub(crate) struct Queue {
    #[pin]
    raw: Opaque<bindings::vb2_queue>,
    #[pin]
    lock: Mutex<()>,
    pub(crate) modes: Modes,
    stream: Arc<Stream>,
}

// SAFETY: `raw` belongs to no thread, and is used under `lock` or videobuf2's own locks.
unsafe impl Send for Queue {}
// SAFETY: As above.
unsafe impl Sync for Queue {}

impl Queue {
    pub(crate) fn new(
        modes: Modes,
        format: Format,
        source: KBox<dyn Capture>,
        requests: bool,
    ) -> Result<Arc<Self>> {
        let stream = Stream::new(format, source)?;
        if let Some(&rate) = modes.rates.first() {
            stream.set_rate(rate)?;
        }
        let queue = Arc::pin_init(
            pin_init!(Self {
                raw <- pin_init::init_zeroed(),
                lock <- new_mutex!((), "v4l2::Queue::lock"),
                modes,
                stream,
            }),
            GFP_KERNEL,
        )?;

        let raw = queue.as_raw();
        // INVARIANT: Established here, before anyone else sees the queue.
        // SAFETY: Nothing else is using `raw`. A `Mutex<()>` is a `struct mutex`, and is pinned.
        to_result(unsafe {
            (*raw).type_ = bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE;
            (*raw).io_modes = bindings::VB2_MMAP
                | bindings::VB2_USERPTR
                | bindings::VB2_DMABUF
                | bindings::VB2_READ;
            (*raw).timestamp_flags = bindings::V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
            (*raw).min_reqbufs_allocation = MIN_BUFFERS;
            (*raw).set_supports_requests(requests.into());
            (*raw).lock = ptr::from_ref(&queue.lock).cast_mut().cast();
            (*raw).ops = QUEUE_OPS;
            (*raw).mem_ops = &raw const bindings::vb2_vmalloc_memops;
            bindings::vb2_queue_init(raw)
        })?;
        Ok(queue)
    }

    pub(crate) fn as_raw(&self) -> *mut bindings::vb2_queue {
        self.raw.get()
    }

    /// # Safety
    ///
    /// `raw` must belong to a `Queue` that lives during `'a`.
    unsafe fn from_raw<'a>(raw: *mut bindings::vb2_queue) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) }
    }

    fn largest_buffer(&self) -> u32 {
        let image = self.modes.largest_image();
        image.saturating_add(image.max(MAX_SURPLUS))
    }

    /// Refuses an overlong user pointer. By `buffer_prepare`, its pages would be pinned already.
    ///
    /// # Safety
    ///
    /// The caller must hold `lock`.
    pub(crate) unsafe fn check_length(&self, buffer: &bindings::v4l2_buffer) -> Result {
        // SAFETY: The queue is locked.
        let memory = unsafe { (*self.as_raw()).memory };
        let is_user_pointer = [memory, buffer.memory] == [bindings::V4L2_MEMORY_USERPTR; 2];
        if is_user_pointer && buffer.length > self.largest_buffer() {
            return Err(ENOMEM);
        }
        Ok(())
    }

    /// Runs `work` without `lock`, and takes the lock again.
    ///
    /// # Safety
    ///
    /// The caller must hold `lock`, without a guard, and must not rely on the queue staying as it is.
    pub(crate) unsafe fn unlocked<R>(&self, work: impl FnOnce() -> R) -> R {
        // SAFETY: By the invariants this is `lock`, and the field never changes.
        let lock = unsafe { (*self.as_raw()).lock };
        // SAFETY: The caller holds it.
        unsafe { bindings::mutex_unlock(lock) };
        let result = work();
        // SAFETY: The mutex lives as long as `self`.
        unsafe { bindings::mutex_lock(lock) };
        result
    }

    /// Serves `read()`. When `vb2_fop_read` fails, it takes the queue from the file that has buffers.
    ///
    /// # Safety
    ///
    /// `file` must be an open file of this queue's node, and `position` valid for reads and writes.
    pub(crate) unsafe fn read(
        &self,
        file: &File,
        to: *mut c_char,
        length: usize,
        position: *mut bindings::loff_t,
        blocking: bool,
    ) -> isize {
        let (raw, reader) = (self.as_raw(), file.as_raw().cast());
        // SAFETY: By the invariants this is `lock`.
        if unsafe { bindings::mutex_lock_interruptible((*raw).lock) } != 0 {
            return ERESTARTSYS.to_errno() as isize;
        }
        // SAFETY: The lock has just been taken.
        let _guard = ScopeGuard::new(move || unsafe { bindings::mutex_unlock((*raw).lock) });
        // INVARIANT: `owner` becomes the caller's open file, or null.
        // SAFETY: The queue is initialised and locked. `vb2_read` checks the user's address, and
        // returns with the lock held even if it drops it to wait.
        unsafe {
            let owner = (*raw).owner;
            if !owner.is_null() && owner != reader {
                return EBUSY.to_errno() as isize;
            }
            (*raw).owner = reader;
            let status = bindings::vb2_read(raw, to, length, position, (!blocking).into());
            if (*raw).fileio.is_null() {
                (*raw).owner = owner;
            }
            status
        }
    }

    pub(crate) fn format(&self) -> Format {
        self.stream.format()
    }

    /// Fails with `EBUSY` while there are buffers, which were sized for the old format.
    pub(crate) fn set_format(&self, format: Format) -> Result {
        let _guard = self.lock.lock();
        // SAFETY: The queue is initialised and locked.
        if unsafe { bindings::vb2_is_busy(self.as_raw()) } {
            return Err(EBUSY);
        }
        self.stream.set_format(format);
        Ok(())
    }

    pub(crate) fn rate(&self) -> Option<u32> {
        self.stream.rate()
    }

    pub(crate) fn set_rate(&self, rate: u32) -> Result {
        let _guard = self.lock.lock();
        self.stream.set_rate(rate)
    }

    /// Stops the stream and frees the buffers, unless they are another file's than `closing`.
    pub(crate) fn release_for(&self, closing: &File) {
        let _guard = self.lock.lock();
        // SAFETY: The queue is initialised and locked.
        unsafe {
            let owner = (*self.as_raw()).owner;
            if owner.is_null() || owner == closing.as_raw().cast() {
                self.release();
            }
        }
    }

    /// Stops the stream and frees the buffers for good, and hands back the driver's part.
    pub(crate) fn shut_down(&self) -> Option<KBox<dyn Capture>> {
        let _guard = self.lock.lock();
        // SAFETY: The queue is locked.
        unsafe { self.release() };
        self.stream.take_source()
    }

    /// # Safety
    ///
    /// The caller must hold `lock`.
    unsafe fn release(&self) {
        // SAFETY: The queue is initialised and locked.
        unsafe {
            bindings::vb2_queue_release(self.as_raw());
            (*self.as_raw()).owner = ptr::null_mut();
        }
    }

    /// Makes sure that a queued request will report values, even if it was given none.
    ///
    /// # Safety
    ///
    /// The caller must hold `lock`.
    unsafe fn prepare_result(&self, request: &Queued) {
        // SAFETY: The queue is locked.
        let owner = unsafe { (*self.as_raw()).owner };
        if !owner.is_null() {
            // SAFETY: By the invariants this is an open file, which needs the lock to close.
            request.prepare_result(unsafe { File::from_handle(owner.cast()) }.handler());
        }
    }
}

/// videobuf2 calls these with the lock of a live [`Queue`] held, and with valid pointers to that
/// queue or to one of its buffers. That is their safety requirement.
const QUEUE_OPS: &bindings::vb2_ops = &bindings::vb2_ops {
    queue_setup: Some(queue_setup),
    buf_prepare: Some(buffer_prepare),
    buf_queue: Some(buffer_queue),
    buf_request_complete: Some(buffer_request_complete),
    start_streaming: Some(start_streaming),
    stop_streaming: Some(stop_streaming),
    // SAFETY: The other fields are pointers that may be null.
    ..unsafe { core::mem::zeroed() }
};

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
    let (queue, planes, size) = unsafe { (Queue::from_raw(raw), &mut *planes, &mut *sizes) };
    let needed = queue.format().image_size();
    from_result(|| match *planes {
        // `read()` and `poll()` can get here just after the node is unregistered.
        0 if !queue.stream.has_source() => Err(ENODEV),
        0 => {
            (*planes, *size) = (1, needed);
            Ok(0)
        }
        1 if *size > queue.largest_buffer() => Err(ENOMEM),
        1 if *size >= needed => Ok(0),
        _ => Err(EINVAL),
    })
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_prepare(raw: *mut bindings::vb2_buffer) -> c_int {
    // SAFETY: Guaranteed by the caller. A buffer that is being prepared is the driver's to write,
    // and on this queue it is the start of a `vb2_v4l2_buffer`.
    unsafe {
        let queue = Queue::from_raw((*raw).vb2_queue);
        let (length, needed) = ((*raw).planes[0].length, queue.format().image_size());
        if length < needed {
            return EINVAL.to_errno();
        }
        (*raw).planes[0].bytesused = needed;
        (*raw.cast::<bindings::vb2_v4l2_buffer>()).field = bindings::V4L2_FIELD_NONE;
    }
    0
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_queue(raw: *mut bindings::vb2_buffer) {
    // SAFETY: Guaranteed by the caller. `Stream::stop` and a failing `Stream::start` consume every
    // buffer that was pushed.
    let (queue, buffer) = unsafe { (Queue::from_raw((*raw).vb2_queue), Buffer::from_raw(raw)) };
    if let Some(request) = buffer.request() {
        // SAFETY: The caller holds the lock.
        unsafe { queue.prepare_result(request) };
    }
    queue.stream.push(buffer);
}

/// Completes the queued request of a buffer that is cancelled before the stream has started.
///
/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn buffer_request_complete(raw: *mut bindings::vb2_buffer) {
    // SAFETY: Guaranteed by the caller, who keeps the buffer in its request during the call.
    unsafe {
        if let Some(request) = Request::of_buffer(raw) {
            Queue::from_raw((*raw).vb2_queue).prepare_result(request);
            request.complete();
        }
    }
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn start_streaming(raw: *mut bindings::vb2_queue, _queued: c_uint) -> c_int {
    // SAFETY: Guaranteed by the caller.
    let queue = unsafe { Queue::from_raw(raw) };
    from_result(|| Stream::start(&queue.stream).map(|()| 0))
}

/// # Safety
///
/// See [`QUEUE_OPS`].
unsafe extern "C" fn stop_streaming(raw: *mut bindings::vb2_queue) {
    // SAFETY: Guaranteed by the caller.
    unsafe { Queue::from_raw(raw) }.stream.stop();
}
