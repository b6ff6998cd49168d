// SPDX-License-Identifier: GPL-2.0

//! What the files of a node share: their list, and the worker that gives each its turn.

use super::{
    binding::Binding,
    formats::Offers,
    instance::Instance,
    lane::Lane, //
};
use crate::{
    sys::bindings,
    v4l2::{
        node::{
            Device,
            File,
            Opened,
            Role, //
        },
        support::{
            workers,
            MutexExt, //
        },
        video::Memory,
    },
};
use kernel::{
    device, impl_has_work,
    list::{
        List,
        ListArc, //
    },
    new_mutex, new_spinlock, new_work,
    prelude::*,
    sync::{
        aref::ARef,
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, ArcBorrow, Mutex, SpinLock,
    },
    time::Jiffies,
    workqueue::{
        Work,
        WorkItem, //
    },
};

/// Whether output buffers come in requests.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Requests {
    Refused,
    Allowed,
    Required,
}

/// The role of a memory-to-memory node.
#[pin_data]
pub(super) struct Engine {
    pub(super) offers: Offers,
    pub(super) memory: Memory,
    pub(super) parent: ARef<device::Device>,
    pub(super) requests: Requests,
    pub(super) timeout: Jiffies,
    /// `None` once the node is removed.
    #[pin]
    instances: Mutex<Option<KVVec<Arc<Instance>>>>,
    /// The files that wait for their turn, longest first.
    #[pin]
    turns: SpinLock<List<Lane>>,
    /// A work item never runs twice at once, and so neither do jobs.
    #[pin]
    work: Work<Self>,
    /// The address of the task that runs a job, or zero.
    worker: Atomic<usize>,
}

/// A file's hold on its [`Instance`].
pub(super) struct Seat(Arc<Instance>);

impl Seat {
    /// # Safety
    ///
    /// The role of the file's node must be an [`Engine`].
    pub(super) unsafe fn of(file: &File) -> Option<&Instance> {
        let seat = core::ptr::from_ref(&**file.state.as_ref()?).cast::<Self>();
        // SAFETY: `Engine::open` has made the file's state.
        Some(&unsafe { &*seat }.0)
    }
}

impl Drop for Seat {
    /// The file may never have been open, so this cannot be left to `close`.
    fn drop(&mut self) {
        self.0.end();
        if let Some(instances) = &mut *self.0.lane.engine.instances.lock() {
            instances.retain(|instance| !Arc::ptr_eq(instance, &self.0));
            if instances.is_empty() {
                *instances = KVVec::new();
            }
        }
    }
}

fn current_task() -> usize {
    // SAFETY: Always safe to call.
    unsafe { bindings::get_current() }.addr()
}

impl Engine {
    pub(super) fn new(
        offers: Offers,
        memory: Memory,
        parent: ARef<device::Device>,
        requests: Requests,
        timeout: Jiffies,
    ) -> Result<Arc<Self>> {
        let engine = pin_init!(Self {
            offers,
            memory,
            parent,
            requests,
            timeout,
            instances <- new_mutex!(Some(KVVec::new()), "v4l2::Engine::instances"),
            turns <- new_spinlock!(List::new(), "v4l2::Engine::turns"),
            work <- new_work!("v4l2::Engine::work"),
            worker: Atomic::new(0),
        });
        Arc::pin_init(engine, GFP_KERNEL)
    }

    pub(super) fn open(
        self: &Arc<Self>,
        bind: &dyn Fn() -> Result<KBox<dyn Binding>>,
    ) -> Result<Opened> {
        let driver = bind()?;
        let handler = driver.handler();
        let lane = Lane::new(self.clone(), driver)?;
        let id = lane.id;
        let seat = KBox::new(Seat(Instance::new(lane)?), GFP_KERNEL_ACCOUNT)?;
        let mut instances = self.instances.lock();
        let instances = Option::as_mut(&mut instances).ok_or(ENODEV)?;
        instances.push(seat.0.clone(), GFP_KERNEL_ACCOUNT)?;
        Ok(Opened {
            handler,
            id,
            state: Some(seat),
        })
    }

    /// Puts a file behind the others that wait, unless it is among them. It never sleeps.
    pub(super) fn ask_for_turn(lane: &Arc<Lane>) {
        if let Some(entry) = ListArc::try_from_arc_borrow(lane.as_arc_borrow()) {
            lane.engine.turns.lock().push_back(entry);
            lane.engine.wake();
        }
    }

    fn wake(self: &Arc<Self>) {
        // If it is queued already, that will do.
        let _ = workers::frames().enqueue(self.clone());
    }
}

impl_has_work! {
    impl HasWork<Self> for Engine { self.work }
}

impl WorkItem for Engine {
    type Pointer = Arc<Self>;

    /// Runs one job, so that a system suspend waits for no more than that.
    fn run(this: Arc<Self>) {
        let Some(entry) = this.turns.lock().pop_front() else {
            return;
        };
        this.worker.store(current_task(), Relaxed);
        entry.into_arc().take_turn();
        this.worker.store(0, Relaxed);
        if !this.turns.lock().is_empty() {
            this.wake();
        }
    }
}

impl Role for Engine {
    fn close(&self, file: ArcBorrow<'_, File>) {
        // SAFETY: The file's node has this role.
        if let Some(instance) = unsafe { Seat::of(&file) } {
            instance.end();
        }
    }

    fn is_calling_current(&self, device: &Device) -> bool {
        let is_locked = |instance: &Arc<Instance>| instance.mutex().is_held_by_current();
        self.worker.load(Relaxed) == current_task()
            || device.member.media.queueing().is_held_by_current()
            || self.instances.lock().iter().flatten().any(is_locked)
    }

    fn shut_down(&self, device: &Device) {
        let next = || {
            let mut instances = self.instances.lock();
            instances.take_if(|instances| instances.is_empty());
            Option::as_mut(&mut instances)?.pop()
        };
        for instance in core::iter::from_fn(next) {
            // Buffers must not leave a request while another thread queues it.
            let _no_queueing = device.member.media.queueing().lock();
            instance.end();
        }
    }
}
