// SPDX-License-Identifier: GPL-2.0

//! What applications ask of a queue. Each wait here ends when a signal comes.

use super::{
    Locked,
    Queue, //
};
use crate::{
    ctrl_handler::AnyHandler,
    sys::{
        bindings,
        lock::{
            lock_interruptible,
            lock_killable, //
        },
    },
    v4l2::media::Media, //
};
use kernel::{
    error::to_result,
    prelude::*,
    sync::atomic::Relaxed, //
};

/// The open file that a call comes through.
#[derive(Clone, Copy)]
pub(crate) struct Caller<'a> {
    /// Tells it from the other files, and is not zero.
    pub(crate) id: usize,
    pub(crate) handler: &'a AnyHandler,
    pub(crate) media: &'a Media,
}

/// How far a buffer goes: `VIDIOC_PREPARE_BUF` or `VIDIOC_QBUF`.
#[derive(Clone, Copy)]
pub(crate) enum Submission {
    Prepare,
    Queue,
}

impl Locked<'_> {
    fn raw(&self) -> *mut bindings::vb2_queue {
        self.queue.as_raw()
    }

    /// Refuses a user pointer that is overlong or wraps around. By `buf_prepare`, its pages would be
    /// pinned already.
    ///
    /// # Safety
    ///
    /// `buffer` must be the argument of an ioctl, as the core has copied it in.
    unsafe fn check_length(&self, buffer: &bindings::v4l2_buffer) -> Result {
        // SAFETY: The queue is locked.
        let memory = unsafe { (*self.raw()).memory };
        if [memory, buffer.memory] != [bindings::V4L2_MEMORY_USERPTR; 2]
            || buffer.type_ != self.queue.buffer_type()
        {
            return Ok(());
        }
        let limit = self.queue.client.layout()?.limit();
        let check = |start: c_ulong, length: u32| {
            if length > limit {
                return Err(ENOMEM);
            }
            start
                .checked_add(length.try_into()?)
                .map(drop)
                .ok_or(EFAULT)
        };
        if !self.queue.is_multi_planar() {
            // SAFETY: The core has initialised the union, and this member is an integer.
            return check(unsafe { buffer.m.userptr }, buffer.length);
        }
        (0..buffer.length.try_into()?).try_for_each(|index: usize| {
            // SAFETY: For this type the core has copied `length` planes into the kernel.
            let plane = unsafe { &*buffer.m.planes.add(index) };
            // SAFETY: As for a single plane.
            check(unsafe { plane.m.userptr }, plane.length)
        })
    }

    /// As `admit`, but a wrong kind of buffer is the first fault to report.
    fn admit_allocation(&self, caller: Caller<'_>, memory: u32, buffer_type: u32) -> Result {
        self.admit(caller).or_else(|busy| {
            // SAFETY: The queue is initialised and locked.
            to_result(unsafe {
                bindings::vb2_verify_memory_type(self.raw(), memory, buffer_type)
            })?;
            Err(busy)
        })
    }

    fn is_reading(&self) -> bool {
        // SAFETY: The queue is initialised and locked.
        !unsafe { (*self.raw()).fileio }.is_null()
    }
}

/// The ioctls. On a node with requests, the core holds `req_queue_mutex` around `request_buffers`,
/// `stream_on` and `stream_off`.
impl Queue {
    fn lock_for(&self, caller: Caller<'_>) -> Result<Locked<'_>> {
        let queue = self.lock()?;
        queue.admit(caller)?;
        Ok(queue)
    }

    /// Runs `serve` while no request is being queued or reinitialised, which the core does not see
    /// to. Locking around `video_ioctl2` would let any caller stall the device with a page fault.
    fn apart_from_requests(&self, caller: Caller<'_>, serve: impl FnOnce() -> Result) -> Result {
        let queueing = self.options.requests.then(|| caller.media.lock_queueing());
        let _no_queueing = queueing.transpose()?;
        serve()
    }

    /// Repeats `attempt` until it finds a filled buffer, if the call is `blocking`.
    ///
    /// videobuf2's own wait takes the lock back in a way that no signal ends.
    fn when_filled<R>(
        &self,
        caller: Caller<'_>,
        blocking: bool,
        mut attempt: impl FnMut(&Locked<'_>) -> Result<R>,
    ) -> Result<R> {
        loop {
            let queue = self.lock_for(caller)?;
            if self.is_awaited.load(Relaxed) {
                return Err(EBUSY);
            }
            match attempt(&queue) {
                Err(error) if error == EAGAIN && blocking && queue.is_streaming() => (),
                outcome => return outcome,
            }
            self.is_awaited.store(true, Relaxed);
            drop(queue);
            // SAFETY: The queue is initialised.
            let status = unsafe { bindings::vb2_wait_for_filled(self.as_raw()) };
            self.is_awaited.store(false, Relaxed);
            to_result(status)?;
        }
    }

    pub(crate) fn request_buffers(
        &self,
        caller: Caller<'_>,
        wish: &mut bindings::v4l2_requestbuffers,
    ) -> Result {
        let queue = self.lock()?;
        queue.admit_allocation(caller, wish.memory, wish.type_)?;
        let _no_mapping = lock_interruptible(&self.allocating)?;
        // SAFETY: The queue is initialised and locked.
        to_result(unsafe { bindings::vb2_reqbufs(queue.raw(), wish) })?;
        queue.set_owner((wish.count != 0).then_some(caller));
        Ok(())
    }

    pub(crate) fn create_buffers(
        &self,
        caller: Caller<'_>,
        wish: &mut bindings::v4l2_create_buffers,
    ) -> Result {
        let queue = self.lock()?;
        // With no count, anyone may ask what the queue can do.
        let allocates = wish.count != 0;
        if allocates {
            queue.admit_allocation(caller, wish.memory, wish.format.type_)?;
            // If the node is gone, nothing would free what videobuf2 allocates before it asks.
            self.client.layout()?;
        }
        let _no_mapping = lock_interruptible(&self.allocating)?;
        // SAFETY: The queue is initialised and locked.
        to_result(unsafe { bindings::vb2_create_bufs(queue.raw(), wish) })?;
        if allocates {
            queue.set_owner(Some(caller));
        }
        Ok(())
    }

    pub(crate) fn remove_buffers(
        &self,
        caller: Caller<'_>,
        range: &mut bindings::v4l2_remove_buffers,
    ) -> Result {
        if range.type_ != self.buffer_type() {
            return Err(EINVAL);
        }
        if range.count == 0 {
            return Ok(());
        }
        self.apart_from_requests(caller, || {
            let queue = self.lock_for(caller)?;
            if queue.is_reading() {
                return Err(EBUSY);
            }
            // SAFETY: The queue is initialised and locked.
            to_result(unsafe {
                bindings::vb2_core_remove_bufs(queue.raw(), range.index, range.count)
            })
        })
    }

    pub(crate) fn export_buffer(
        &self,
        caller: Caller<'_>,
        export: &mut bindings::v4l2_exportbuffer,
    ) -> Result {
        let queue = self.lock_for(caller)?;
        // SAFETY: The queue is initialised and locked.
        to_result(unsafe { bindings::vb2_expbuf(queue.raw(), export) })
    }

    /// # Safety
    ///
    /// `buffer` must be the argument of an ioctl, as the core has copied it in.
    pub(crate) unsafe fn query_buffer(&self, buffer: &mut bindings::v4l2_buffer) -> Result {
        let queue = self.lock()?;
        // SAFETY: The queue is initialised and locked, and the caller vouches for `buffer`.
        to_result(unsafe { bindings::vb2_querybuf(queue.raw(), buffer) })
    }

    /// Even a failure may have freed imported memory. `afterwards` sees the queue as that left it.
    ///
    /// # Safety
    ///
    /// As for [`query_buffer`](Self::query_buffer).
    pub(crate) unsafe fn submit_buffer(
        &self,
        caller: Caller<'_>,
        step: Submission,
        buffer: &mut bindings::v4l2_buffer,
        afterwards: impl FnOnce(&Locked<'_>),
    ) -> Result {
        let submit = || {
            let (queue, media) = (self.lock_for(caller)?, caller.media.as_raw());
            // SAFETY: The queue is initialised and locked, and the caller vouches for `buffer`.
            let status = unsafe {
                queue.check_length(buffer)?;
                match step {
                    Submission::Prepare => bindings::vb2_prepare_buf(queue.raw(), media, buffer),
                    Submission::Queue => bindings::vb2_qbuf(queue.raw(), media, buffer),
                }
            };
            afterwards(&queue);
            to_result(status)
        };
        match step {
            Submission::Prepare => submit(),
            Submission::Queue => self.apart_from_requests(caller, submit),
        }
    }

    /// # Safety
    ///
    /// As for [`query_buffer`](Self::query_buffer).
    pub(crate) unsafe fn dequeue_buffer(
        &self,
        caller: Caller<'_>,
        buffer: &mut bindings::v4l2_buffer,
        blocking: bool,
    ) -> Result {
        self.when_filled(caller, blocking, |queue| {
            // SAFETY: The queue is initialised and locked, and the caller vouches for `buffer`.
            to_result(unsafe { bindings::vb2_dqbuf(queue.raw(), buffer, true) })
        })
    }

    pub(crate) fn stream_on(&self, caller: Caller<'_>, buffer_type: u32) -> Result {
        let queue = self.lock_for(caller)?;
        // SAFETY: The queue is initialised and locked.
        to_result(unsafe { bindings::vb2_streamon(queue.raw(), buffer_type) })
    }

    pub(crate) fn stream_off(&self, caller: Caller<'_>, buffer_type: u32) -> Result {
        let queue = self.lock_for(caller)?;
        // SAFETY: The queue is initialised and locked.
        to_result(unsafe { bindings::vb2_streamoff(queue.raw(), buffer_type) })
    }

    pub(crate) fn read(
        &self,
        caller: Caller<'_>,
        to: UserPtr,
        length: usize,
        position: &mut bindings::loff_t,
        blocking: bool,
    ) -> Result<isize> {
        if self.is_multi_planar() {
            return Err(EINVAL);
        }
        self.when_filled(caller, blocking, |queue| {
            let to = to.as_mut_ptr().cast();
            // SAFETY: The queue is initialised and locked. `vb2_read` checks the user's address.
            let status = unsafe { bindings::vb2_read(queue.raw(), to, length, position, 1) };
            if queue.is_reading() {
                queue.set_owner(Some(caller));
            }
            match c_int::try_from(status) {
                Ok(errno) if errno < 0 => Err(Error::from_errno(errno)),
                _ => Ok(status),
            }
        })
    }

    /// # Safety
    ///
    /// `file` and `table` must be the arguments of a running `poll` callback for `caller`.
    pub(crate) unsafe fn poll(
        &self,
        caller: Caller<'_>,
        file: *mut bindings::file,
        table: *mut bindings::poll_table_struct,
    ) -> Result<bindings::__poll_t> {
        let queue = self.lock()?;
        let was_reading = queue.is_reading();
        // SAFETY: The queue is initialised and locked, and the caller vouches for the rest.
        let ready = unsafe { bindings::vb2_poll(queue.raw(), file, table) };
        // Polling a queue without buffers starts a stream for `read()`.
        if !was_reading && queue.is_reading() {
            queue.set_owner(Some(caller));
        }
        Ok(ready)
    }

    /// # Safety
    ///
    /// `area` must be the argument of a running `mmap` callback.
    pub(crate) unsafe fn map(&self, area: *mut bindings::vm_area_struct) -> Result {
        let _no_allocation = lock_killable(&self.allocating)?;
        // SAFETY: The queue is initialised, and locks itself against freeing. Each buffer that can
        // be found has its memory: `read()` allocates too, but then the queue refuses to map.
        to_result(unsafe { bindings::vb2_mmap(self.as_raw(), area) })
    }
}
