// SPDX-License-Identifier: GPL-2.0

//! A [`Driver`] that has a [`Capture`] draw each frame, at the frame rate.
//!
//! A timer counts the frames that are due, and a work item draws them. Unlike a kernel thread, that
//! can be stopped while a system suspend has frozen it.

use super::{
    Buffer,
    BufferList,
    Capture,
    Driver,
    Format,
    Frame,
    Interval, //
};
use crate::sys::{
    bug::OrWarn,
    lock::lock_interruptible, //
};
use crate::v4l2::support::{
    workers,
    MutexExt,
    Patience, //
};
use kernel::{
    impl_has_hr_timer, impl_has_work, new_mutex, new_work,
    prelude::*,
    sync::{
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, ArcBorrow, Mutex,
    },
    time::{
        hrtimer::{
            ArcHrTimerHandle,
            HrTimer,
            HrTimerCallback,
            HrTimerCallbackContext,
            HrTimerPointer,
            HrTimerRestart,
            RelativeMode, //
        },
        Delta, Monotonic,
    },
    workqueue::{
        Work,
        WorkItem, //
    },
};

/// How far a stream may fall behind the clock. Up to that its frames are only late, so that a
/// hiccup of the scheduler is no loss; then those that it has not drawn count as lost.
const MAX_LAG: Delta = Delta::from_millis(500);

/// The queue's lock is held around everything here but the work item. That never takes the queue's
/// lock, so its holder can wait for a frame.
#[pin_data]
pub(super) struct Pump {
    /// Held during each call of the driver. `None` once the node is removed.
    #[pin]
    source: Mutex<Option<KBox<dyn Capture>>>,
    /// Never held for long, so that queueing a buffer does not wait for a frame to be drawn.
    #[pin]
    state: Mutex<State>,
    /// In nanoseconds, or zero if buffers are filled as they come.
    interval: Atomic<i64>,
    /// The intervals that have ended since the work item last looked.
    due: Atomic<u32>,
    pauses: Atomic<i32>,
    #[pin]
    timer: HrTimer<Self>,
    #[pin]
    work: Work<Self>,
}

#[derive(Default)]
struct State {
    /// `None` while the stream is stopped.
    format: Option<Format>,
    timer: Option<ArcHrTimerHandle<Pump>>,
    /// The number of the next frame, once the first has been drawn.
    sequence: Option<u32>,
    /// The intervals for which no frame was drawn, and which `sequence` does not count yet.
    lag: u32,
    waiting: BufferList,
}

/// Keeps the timer from starting another frame.
pub(super) struct Pause<'a>(&'a Pump);

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.pauses.fetch_add(-1, Relaxed);
    }
}

impl Pump {
    pub(super) fn new(source: KBox<dyn Capture>) -> Result<Arc<Self>> {
        let pump = pin_init!(Self {
            source <- new_mutex!(Some(source), "v4l2::Pump::source"),
            state <- new_mutex!(State::default(), "v4l2::Pump::state"),
            interval: Atomic::new(0),
            due: Atomic::new(0),
            pauses: Atomic::new(0),
            timer <- HrTimer::new(),
            work <- new_work!("v4l2::Pump::work"),
        });
        Arc::pin_init(pump, GFP_KERNEL)
    }

    /// Waits for the frame that is being drawn, and lets no other begin.
    pub(super) fn pause(&self, patience: Patience) -> Result<Pause<'_>> {
        self.pauses.fetch_add(1, kernel::sync::atomic::Full);
        let pause = Pause(self);
        self.source.wait_until_free(patience)?;
        Ok(pause)
    }

    pub(super) fn is_calling_current(&self) -> bool {
        self.source.is_held_by_current()
    }

    pub(super) fn is_paced(&self) -> bool {
        self.interval.load(Relaxed) != 0
    }

    /// For a format that offers no intervals.
    pub(super) fn forget_interval(&self) {
        self.interval.store(0, Relaxed);
    }

    fn call(&self, method: impl FnOnce(&mut dyn Capture) -> Result) -> Result {
        let mut source = lock_interruptible(&self.source)?;
        method(source.as_deref_mut().or_warn()?)
    }

    /// Fills the oldest buffer, now that `due` more intervals have ended.
    fn advance(&self, source: &mut dyn Capture, due: u32) {
        let mut state = self.state.lock();
        let (Some(format), Some(mut buffer)) = (state.format, state.waiting.pop_front()) else {
            let lost = core::mem::take(&mut state.lag).wrapping_add(due);
            state.sequence = state.sequence.map(|next| next.wrapping_add(lost));
            return;
        };
        let sequence = state.sequence.map_or(0, |next| {
            state.lag = state.lag.saturating_add(due.saturating_sub(1));
            let behind = self.interval.load(Relaxed).saturating_mul(state.lag.into());
            if behind < MAX_LAG.as_nanos() {
                return next;
            }
            next.wrapping_add(core::mem::take(&mut state.lag))
        });
        state.sequence = Some(sequence.wrapping_add(1));
        drop(state);

        let applied = buffer.begin();
        let drawn = Frame::draw(&mut buffer, format, sequence, |frame| source.fill(frame));
        buffer.deliver(sequence, applied.and(drawn).is_ok());
    }
}

impl_has_hr_timer! {
    impl HasHrTimer<Self> for Pump {
        mode: RelativeMode<Monotonic>, field: self.timer
    }
}

impl HrTimerCallback for Pump {
    type Pointer<'a> = Arc<Self>;

    fn run(
        this: ArcBorrow<'_, Self>,
        mut timer: HrTimerCallbackContext<'_, Self>,
    ) -> HrTimerRestart {
        let ended = timer.forward_now(Delta::from_nanos(this.interval.load(Relaxed)));
        // CAST: Sequence numbers wrap around.
        this.due.fetch_add(ended as u32, Relaxed);
        // If it is queued already, that will do.
        let _ = workers::frames().enqueue(Arc::from(this));
        HrTimerRestart::Restart
    }
}

impl_has_work! {
    impl HasWork<Self> for Pump { self.work }
}

impl WorkItem for Pump {
    type Pointer = Arc<Self>;

    /// It may run after the stream has stopped, or the node has gone, and then finds nothing due.
    fn run(this: Arc<Self>) {
        let mut source = this.source.lock();
        if this.pauses.load(Relaxed) == 0 {
            if let (Some(source), due @ 1..) = (source.as_deref_mut(), this.due.xchg(0, Relaxed)) {
                this.advance(source, due);
            }
        }
    }
}

/// Owns the [`Capture`], while a stale work item may keep the pump.
pub(super) struct Paced(pub(super) Arc<Pump>);

impl Driver for Paced {
    fn adjust_format(&self, format: &mut Format, wish: &Format) -> Result {
        self.0.call(|source| source.adjust_format(format, wish))
    }

    fn set_input(&self, input: u32) -> Result {
        self.0.call(|source| source.set_input(input))
    }

    fn set_interval(&self, interval: Interval) -> Result {
        self.0
            .call(|source| source.set_interval(interval.to_delta()))?;
        self.0
            .interval
            .store(interval.to_delta().as_nanos(), Relaxed);
        Ok(())
    }

    fn start(&self, format: &Format) -> Result {
        self.0.call(|source| source.start(format))?;
        let interval = Delta::from_nanos(self.0.interval.load(Relaxed));
        let mut state = self.0.state.lock();
        (state.format, state.sequence, state.lag) = (Some(*format), None, 0);
        state.timer = self.0.is_paced().then(|| self.0.clone().start(interval));
        Ok(())
    }

    fn queue(&self, buffer: Buffer) {
        self.0.state.lock().waiting.push_back(buffer);
        if !self.0.is_paced() {
            if let Ok(source) = self.0.source.lock().as_deref_mut().or_warn() {
                self.0.advance(source, 1);
            }
        }
    }

    fn stop(&self) {
        self.0.state.lock().timer = None;
        self.0.due.store(0, Relaxed);
        if let Ok(source) = self.0.source.lock().as_deref_mut().or_warn() {
            source.stop();
        }
        let mut state = self.0.state.lock();
        state.format = None;
        state.waiting.clear();
    }
}

impl Drop for Paced {
    fn drop(&mut self) {
        // The driver's value is dropped after the guard.
        let source = self.0.source.lock().take();
        drop(source);
    }
}
