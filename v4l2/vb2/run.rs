// SPDX-License-Identifier: GPL-2.0

//! One run of a stream, from its start to its stop, and the way back for its buffers.

use super::list::Ring;
use crate::{
    sys::{
        bindings,
        bug::broken_invariant, //
    },
    v4l2::{
        media::{
            Queued,
            Request,
            ValuesIndex, //
        },
        support::{workers, Gate},
    },
};
use kernel::{
    impl_has_work, new_spinlock_irq, new_work,
    prelude::*,
    sync::{Arc, SpinLockIrq},
    workqueue::{
        Work,
        WorkItem, //
    },
};

/// A buffer that videobuf2 has handed over.
///
/// It is *held* from `buf_queue` until one of the methods here gives it back, or until the gate of
/// its [`Run`] is closed. While it is held, videobuf2 keeps the buffer, its memory and its request,
/// and writes to none of the fields used here.
#[derive(Clone, Copy)]
pub(super) struct Active {
    pub(super) raw: *mut bindings::vb2_buffer,
    /// Its values in its request.
    pub(super) values: Option<ValuesIndex>,
}

// SAFETY: Any thread may fill and return an active buffer.
unsafe impl Send for Active {}
// SAFETY: Every use of the pointer is unsafe, and states its own reason.
unsafe impl Sync for Active {}

impl Active {
    /// # Safety
    ///
    /// The buffer must be held while the result is used.
    pub(super) unsafe fn request(&self) -> Option<&Queued> {
        // SAFETY: A buffer is made active only when its request is queued, and stays in it.
        unsafe { Request::of_buffer(self.raw) }
    }

    /// Sets the controls of the buffer's request, unless that has been done. It may sleep.
    ///
    /// # Safety
    ///
    /// The buffer must be held during the call.
    pub(super) unsafe fn apply_controls(&self) -> Result {
        // SAFETY: Guaranteed by the caller.
        unsafe { self.request() }.map_or(Ok(()), |request| request.apply(self.values))
    }

    /// Gives the buffer to the application. It may sleep if the buffer has a request.
    ///
    /// # Safety
    ///
    /// The buffer must be active, with nothing else able to use it now or later.
    pub(super) unsafe fn finish(self, is_good: bool) {
        // Whoever dequeues the buffer may read the request's values at once.
        // SAFETY: Guaranteed by the caller.
        if let Some(request) = unsafe { self.request() } {
            request.complete(self.values);
        }
        // SAFETY: Guaranteed by the caller.
        unsafe { self.done(is_good) };
    }

    /// The part of [`finish`](Self::finish) that never sleeps.
    ///
    /// # Safety
    ///
    /// As for that.
    pub(super) unsafe fn done(self, is_good: bool) {
        let state = if is_good {
            bindings::VB2_BUF_STATE_DONE
        } else {
            bindings::VB2_BUF_STATE_ERROR
        };
        // SAFETY: Guaranteed by the caller.
        unsafe { bindings::vb2_buffer_done(self.raw, state) };
    }
}

/// What the buffers of one run share. It may be dropped in any context.
///
/// # Invariants
///
/// The buffers in `finished` are held for as long as `gate` is open, and are in no other place.
#[pin_data]
pub(super) struct Run {
    /// Closed when the queue takes its buffers back, whoever has them.
    #[pin]
    pub(super) gate: Gate,
    /// Buffers whose requests wait for process context, and whether each is good.
    #[pin]
    finished: SpinLockIrq<Ring<(Active, bool)>>,
    #[pin]
    work: Work<Self>,
    pub(super) is_for_dma: bool,
}

impl Run {
    pub(super) fn new(is_for_dma: bool) -> Result<Arc<Self>> {
        let run = pin_init!(Self {
            gate <- Gate::new(),
            finished <- new_spinlock_irq!(Ring::new(), "v4l2::Run::finished"),
            work <- new_work!("v4l2::Run::work"),
            is_for_dma,
        });
        Arc::pin_init(run, GFP_KERNEL_ACCOUNT)
    }

    /// As [`Active::finish`], in any context.
    ///
    /// # Safety
    ///
    /// The caller must be inside the gate, and must hold `buffer`, of this run, and give it up.
    pub(super) unsafe fn finish(this: &Arc<Self>, buffer: Active, is_good: bool) {
        // SAFETY: Guaranteed by the caller. Without a request nothing sleeps.
        unsafe {
            if buffer.request().is_none() {
                return buffer.finish(is_good);
            }
        }
        // Either all buffers of a run have requests or none has, so their order is kept.
        // INVARIANT: Guaranteed by the caller.
        let overflow = this.finished.lock().push((buffer, is_good));
        if overflow.is_some() {
            broken_invariant();
        }
        // If it is queued already, that will do.
        let _ = workers::chores().enqueue(this.clone());
    }
}

impl_has_work! {
    impl HasWork<Self> for Run { self.work }
}

impl WorkItem for Run {
    type Pointer = Arc<Self>;

    fn run(this: Arc<Self>) {
        let next = || this.finished.lock().pop();
        while let (Ok(_pass), Some((buffer, is_good))) = (this.gate.enter(), next()) {
            // SAFETY: By the invariants the buffer is held, and only here.
            unsafe { buffer.finish(is_good && buffer.apply_controls().is_ok()) };
        }
    }
}
