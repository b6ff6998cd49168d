// SPDX-License-Identifier: GPL-2.0

//! One file's way to the driver: when it may have a job, and the course of that job.

use super::{
    binding::Binding,
    engine::Engine,
    formats::{
        holds,
        Both,
        Settings, //
    },
    job::Terms,
    waiting::{
        Pair,
        Waiting,
        MAX_BUFFERS, //
    },
    Side,
};
use crate::v4l2::{
    media::{
        NodeId,
        Request,
        RequestCheck, //
    },
    support::Gated,
    vb2::{
        Buffer,
        Client,
        Layout,
        Locked, //
    },
    video::Format,
};
use kernel::{
    list::{
        impl_list_arc_safe,
        impl_list_item,
        AtomicTracker,
        ListLinks,
        TryNewListArc, //
    },
    new_condvar, new_spinlock,
    prelude::*,
    sync::{
        Arc,
        CondVar,
        SpinLock, //
    },
};

struct State {
    waiting: Waiting,
    is_streaming: Both<bool>,
    is_running: bool,
    pauses: usize,
}

impl State {
    fn has_work(&self) -> bool {
        self.is_streaming.output
            && self.is_streaming.capture
            && !self.is_running
            && self.pauses == 0
            && self.waiting.is_ready()
    }
}

/// # Invariants
///
/// While a job `is_running`, neither queue stops, and the buffers of the waiting `pictures` keep
/// their memory: whatever could free it holds a [`Pause`], and drops those that it has freed.
#[pin_data]
pub(super) struct Lane {
    pub(super) engine: Arc<Engine>,
    pub(super) id: NodeId,
    /// Taken, under the queues' lock, when the file is closed or the node removed.
    #[pin]
    pub(super) driver: Gated<KBox<dyn Binding>>,
    /// Changed under the queues' lock.
    #[pin]
    settings: SpinLock<Settings>,
    /// A spinlock, so that nothing preempts the worker between the two buffers of a job.
    #[pin]
    state: SpinLock<State>,
    #[pin]
    job_ended: CondVar,
    /// For the engine's list of those that wait for their turn.
    #[pin]
    links: ListLinks,
    #[pin]
    tracker: AtomicTracker,
}

impl_list_arc_safe! {
    impl ListArcSafe<0> for Lane { tracked_by tracker: AtomicTracker; }
}

impl_list_item! {
    impl ListItem<0> for Lane { using ListLinks { self.links }; }
}

impl Lane {
    // The formats take much of the stack, which is free again before the queues are made.
    #[inline(never)]
    pub(super) fn new(engine: Arc<Engine>, driver: KBox<dyn Binding>) -> Result<Arc<Self>> {
        let settings = engine.offers.defaults(&*driver)?;
        driver.set_formats(&settings)?;
        let state = State {
            waiting: Waiting::new()?,
            is_streaming: Both::default(),
            is_running: false,
            pauses: 0,
        };
        let lane = pin_init!(Self {
            engine,
            id: NodeId::new(),
            driver <- Gated::new(driver),
            settings <- new_spinlock!(settings, "v4l2::Lane::settings"),
            state <- new_spinlock!(state, "v4l2::Lane::state"),
            job_ended <- new_condvar!("v4l2::Lane::job_ended"),
            links <- ListLinks::new(),
            tracker <- AtomicTracker::new(),
        });
        Arc::pin_init(lane, GFP_KERNEL_ACCOUNT)
    }

    pub(super) fn settings(&self) -> Settings {
        *self.settings.lock()
    }

    pub(super) fn change_settings(&self, _queues: &Locked<'_>, settings: Settings) -> Result {
        self.driver.access()?.set_formats(&settings)?;
        *self.settings.lock() = settings;
        Ok(())
    }

    /// Changes the state, and asks for a turn if that allows a job.
    fn change(self: &Arc<Self>, change: impl FnOnce(&mut State)) {
        let mut state = self.state.lock();
        change(&mut state);
        if state.has_work() {
            Engine::ask_for_turn(self);
        }
    }

    /// Waits for another processor that is between the two buffers of a job.
    pub(super) fn wait_for_handing_back(&self) {
        drop(self.state.lock());
    }

    pub(super) fn flush(self: &Arc<Self>) {
        self.change(|state| state.waiting.flush());
    }

    /// Waits for the end of the file's job, and holds its next one back.
    ///
    /// Fails with `ERESTARTSYS` if a signal comes first.
    pub(super) fn pause<'a>(self: &'a Arc<Self>) -> Result<Pause<'a>> {
        self.state.lock().pauses += 1;
        let pause = Pause(self);
        let mut state = self.state.lock();
        while state.is_running {
            if self.job_ended.wait_interruptible(&mut state) {
                return Err(ERESTARTSYS);
            }
        }
        Ok(pause)
    }

    /// Runs the file's next job to its end, if it still has one. Only the engine's worker calls it.
    pub(super) fn take_turn(self: &Arc<Self>) {
        let mut state = self.state.lock();
        let Some(mut pair) = state.has_work().then(|| state.waiting.pair()).flatten() else {
            return;
        };
        state.is_running = true;
        drop(state);

        let is_good = self.run(&mut pair).is_ok();
        pair.source.complete_request();
        self.change(|state| {
            state.waiting.finish(pair, is_good);
            state.is_running = false;
        });
        self.job_ended.notify_all();
    }

    fn run(&self, pair: &mut Pair) -> Result {
        pair.frame.buffer.inherit(&pair.source)?;
        let is_decoder = self.engine.offers.is_decoder;
        if is_decoder {
            self.state.lock().waiting.remember(&pair.frame)?;
        }
        pair.source.begin()?;

        let (driver, settings) = (self.driver.access()?, self.settings());
        let Both { output, capture } = &settings.formats;
        check_payload(&pair.source, output)?;
        let is_cut_off = is_decoder && !holds(capture.size(), output.size());
        if is_cut_off || !driver.can_produce(&settings, capture.fourcc) {
            return Err(EINVAL);
        }
        let mut pictures = KVec::new();
        if is_decoder {
            pictures.reserve(MAX_BUFFERS, GFP_KERNEL)?;
            for &picture in self.state.lock().waiting.pictures.iter().flatten() {
                pictures.push_within_capacity(picture)?;
            }
        }
        let terms = Terms {
            source: &pair.source,
            target: &mut pair.frame.buffer,
            pictures,
            begins_frame: pair.begins_frame,
            timeout: self.engine.timeout,
        };
        let abort = || {
            dev_err!(self.engine.parent, "a job has timed out\n");
            driver.abort();
        };
        // SAFETY: By the invariants, as the job is running.
        unsafe { terms.lend(|job| driver.run(&settings, job), abort) }
    }
}

/// Hardware reads an uncompressed picture whole, however little the application has filled.
fn check_payload(source: &Buffer, format: &Format) -> Result {
    for (index, plane) in format.planes().iter().enumerate() {
        if plane.bytes_per_line != 0 && source.payload(index)?.len() < plane.size.try_into()? {
            return Err(EINVAL);
        }
    }
    Ok(())
}

/// While this exists, the file has no job.
pub(super) struct Pause<'a>(&'a Arc<Lane>);

impl Pause<'_> {
    /// Keeps jobs from referring to pictures whose memory is gone.
    pub(super) fn forget_freed(&self, capture: &Locked<'_>) {
        for slot in self.0.state.lock().waiting.pictures.iter_mut() {
            slot.take_if(|picture| !capture.has_kept(picture.buffer));
        }
    }
}

impl Drop for Pause<'_> {
    fn drop(&mut self) {
        self.0.change(|state| state.pauses -= 1);
    }
}

impl RequestCheck for Lane {
    fn check(&self, request: &Request, buffers: u32) -> Result {
        if buffers != 1 {
            return Err(EINVAL);
        }
        let driver = self.driver.access()?;
        let values = request.values(self.id, &driver.handler());
        driver.check_request(&self.settings(), values.as_deref())
    }
}

/// What one of the two queues sees of a lane.
pub(super) struct Port {
    pub(super) lane: Arc<Lane>,
    pub(super) side: Side,
}

impl Client for Port {
    fn layout(&self) -> Result<Layout> {
        self.lane.driver.access()?;
        let largest = self.lane.engine.offers.largest[self.side];
        Ok(self.lane.settings().formats[self.side].layout(largest))
    }

    fn start(&self) -> Result {
        let Self { lane, side } = self;
        lane.driver.access()?.start(&lane.settings(), *side)?;
        lane.change(|state| state.is_streaming[*side] = true);
        Ok(())
    }

    fn queue(&self, buffer: Buffer) {
        self.lane
            .change(|state| state.waiting.push(self.side, buffer));
    }

    fn stop(&self) {
        let Self { lane, side } = self;
        let mut state = lane.state.lock();
        state.is_streaming[*side] = false;
        // The timeout ends a job whatever becomes of it.
        while state.is_running {
            lane.job_ended.wait(&mut state);
        }
        drop(state);

        for mut buffer in core::iter::from_fn(|| lane.state.lock().waiting.evict(*side)) {
            buffer.complete_request();
            buffer.hand_back(0, false);
        }
        if let Ok(driver) = lane.driver.access() {
            driver.stop(&lane.settings(), *side);
        }
    }
}
