// SPDX-License-Identifier: GPL-2.0

//! Ends what a driver has registered, even if the driver never drops it.
//!
//! Safe code can leak any value, so no `Drop` can be relied on. A [`Tether`] therefore also ends
//! its object when the parent device is unbound, and before the driver's module is freed.

use super::{
    notifiers::{
        self,
        Notifiers, //
    },
    raw_device,
    workers, //
};
use crate::sys::bindings;
use core::ptr;
use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::to_result,
    impl_has_work, new_mutex, new_work,
    prelude::*,
    sync::{
        aref::ARef,
        atomic::{
            Atomic,
            Full,
            Relaxed, //
        },
        Arc, Completion, Mutex,
    },
    workqueue::{
        Work,
        WorkItem, //
    },
};

kernel::sync::global_lock! {
    // SAFETY: `Tethers::new` initialises it before any driver can load.
    unsafe(uninit) static KNOTS: Mutex<KVec<Arc<Knot>>> = KVec::new();
}

/// An object that runs a driver's code.
pub(crate) trait Tied: Send + Sync {
    /// Ends the object. Once this returns it calls the driver no more, but for open files, which
    /// hold a [`ModulePin`]. Called once.
    fn remove(&self);

    /// Returns `true` if [`remove`](Self::remove) may wait for the current task itself, so that a
    /// worker has to call it. It may be called during `remove`.
    fn postpone(&self) -> bool {
        false
    }
}

/// # Invariants
///
/// `module` is in memory while the knot is in `KNOTS`.
#[pin_data]
struct Knot {
    /// Names the knot to the parent's action, which may run after the knot's address is reused.
    id: usize,
    module: &'static ThisModule,
    parent: ARef<Device>,
    /// Never held for long, because a driver's callback may take it.
    #[pin]
    object: Mutex<Option<Arc<dyn Tied>>>,
    /// Held while the object is published.
    #[pin]
    tying: Mutex<()>,
    drives_hardware: Atomic<bool>,
    /// The addresses of further devices whose hardware the object drives, or zeros.
    engines: [Atomic<usize>; 2],
    ends_before_unbinding: Atomic<bool>,
    /// The address of the task that removes or has removed the object, or zero.
    remover: Atomic<usize>,
    #[pin]
    removed: Completion,
    #[pin]
    work: Work<Self>,
}

fn current_task() -> usize {
    // SAFETY: Always safe to call.
    unsafe { bindings::get_current() }.addr()
}

impl Knot {
    fn find(matches: impl Fn(&Self) -> bool) -> Option<Arc<Self>> {
        KNOTS.lock().iter().find(|knot| matches(knot)).cloned()
    }

    fn cookie(&self) -> *mut c_void {
        ptr::without_provenance_mut(self.id)
    }

    /// Removes the object, or waits for the task that does.
    fn cut(&self) {
        match self.remover.cmpxchg(0, current_task(), Full) {
            Ok(_) => (),
            // Removing the object has dropped driver state that held the tether, or the parent.
            Err(remover) if remover == current_task() => return,
            Err(_) => return self.removed.wait_for_completion(),
        }
        drop(self.tying.lock());
        let object = self.object.lock().clone();
        if let Some(object) = object {
            object.remove();
            // The clone is dropped after the guard.
            *self.object.lock() = None;
        }
        let parent = raw_device(&self.parent);
        // SAFETY: The parent is alive. It is no fault if the action has run, or was never added.
        unsafe { bindings::devm_remove_action_nowarn(parent, Some(parent_unbound), self.cookie()) };
        KNOTS.lock().retain(|knot| !ptr::eq(&**knot, self));
        self.removed.complete_all();
    }

    fn cut_or_postpone(this: &Arc<Self>) {
        let postponed = this.object.lock().as_ref().is_some_and(|o| o.postpone());
        if postponed {
            // If it is queued already, that will do.
            let _ = workers::chores().enqueue(this.clone());
        } else {
            this.cut();
        }
    }

    fn cut_all(matches: impl Fn(&Self) -> bool) {
        let is_left = |knot: &Self| matches(knot) && knot.remover.load(Relaxed) != current_task();
        while let Some(knot) = Self::find(is_left) {
            knot.cut();
        }
    }
}

impl_has_work! {
    impl HasWork<Self> for Knot { self.work }
}

impl WorkItem for Knot {
    type Pointer = Arc<Self>;

    fn run(this: Arc<Self>) {
        this.cut();
    }
}

extern "C" fn parent_unbound(cookie: *mut c_void) {
    if let Some(knot) = Knot::find(|knot| knot.cookie() == cookie) {
        Knot::cut_or_postpone(&knot);
    }
}

/// Removes an object when it is dropped, when `parent` is unbound or when `module` goes, whichever
/// comes first.
pub(crate) struct Tether(Arc<Knot>);

impl Tether {
    pub(crate) fn new(module: &'static ThisModule, parent: &Device<Bound>) -> Result<Self> {
        static NEXT_ID: Atomic<usize> = Atomic::new(0);

        let knot = pin_init!(Knot {
            id: NEXT_ID.fetch_add(1, Relaxed),
            module,
            parent: parent.into(),
            object <- new_mutex!(None, "v4l2::Knot::object"),
            tying <- new_mutex!((), "v4l2::Knot::tying"),
            drives_hardware: Atomic::new(false),
            engines: [const { Atomic::new(0) }; 2],
            ends_before_unbinding: Atomic::new(false),
            remover: Atomic::new(0),
            removed <- Completion::new(),
            work <- new_work!("v4l2::Knot::work"),
        });
        let tether = Self(Arc::pin_init(knot, GFP_KERNEL)?);
        // INVARIANT: `module_going` cuts the knot before the module is freed.
        KNOTS.lock().push(tether.0.clone(), GFP_KERNEL)?;
        // SAFETY: The parent is bound, and the action only compares its argument.
        to_result(unsafe {
            bindings::devm_add_action(raw_device(parent), Some(parent_unbound), tether.0.cookie())
        })?;
        Ok(tether)
    }

    /// Takes charge of `object`, and runs `publish` while nothing can remove it.
    ///
    /// After an error the object is removed with the tether, or has been.
    pub(crate) fn tie(&self, object: Arc<dyn Tied>, publish: impl FnOnce() -> Result) -> Result {
        let tying = self.0.tying.lock();
        if self.0.remover.load(Relaxed) != 0 {
            drop(tying);
            object.remove();
            return Err(ENODEV);
        }
        *self.0.object.lock() = Some(object);
        publish()
    }

    /// Makes [`stop_hardware`](Self::stop_hardware) remove this tether's object, for the parent and
    /// for the devices at these addresses.
    pub(crate) fn mark_as_hardware(&self, engines: [Option<usize>; 2]) {
        self.0.drives_hardware.store(true, Relaxed);
        for (slot, engine) in self.0.engines.iter().zip(engines) {
            slot.store(engine.unwrap_or(0), Relaxed);
        }
    }

    /// Removes the objects that drive the hardware of `device`.
    pub(crate) fn stop_hardware(device: &Device) {
        let is_device = |engine: &Atomic<usize>| engine.load(Relaxed) == raw_device(device).addr();
        Knot::cut_all(|knot| {
            knot.drives_hardware.load(Relaxed)
                && (ptr::eq(&*knot.parent, device) || knot.engines.iter().any(is_device))
        });
    }

    /// Has the object removed before the parent loses any of its managed resources. The usual action
    /// is one of those, and so comes after all that are added later.
    ///
    /// # Safety
    ///
    /// The parent must be on a bus that is built into the kernel.
    pub(crate) unsafe fn end_before_unbinding(&self) -> Result {
        self.0.ends_before_unbinding.store(true, Relaxed);
        // SAFETY: Guaranteed by the caller.
        unsafe { notifiers::watch_bus(&self.0.parent, parent_unbinding) }
    }
}

/// Cuts the tethers that must end before `parent` is unbound.
///
/// A worker does it, so that no lock of a driver's comes below that of the bus's notifiers.
fn parent_unbinding(parent: *mut bindings::device) {
    let is_left = |knot: &Knot| {
        raw_device(&knot.parent) == parent
            && knot.ends_before_unbinding.load(Relaxed)
            && knot.remover.load(Relaxed) != current_task()
    };
    // Removing a node has dropped the parent's owner, perhaps through other devices. The worker
    // could wait for that node, so this case alone runs under the notifiers' lock.
    let is_nested = Knot::find(|knot| {
        knot.drives_hardware.load(Relaxed) && knot.remover.load(Relaxed) == current_task()
    });
    while let Some(knot) = Knot::find(is_left) {
        if is_nested.is_some() {
            knot.cut();
            continue;
        }
        // If it is queued already, that will do.
        let _ = workers::chores().enqueue(knot.clone());
        knot.removed.wait_for_completion();
    }
}

/// Cuts the tethers of a module that is about to be freed.
fn module_going(module: *mut bindings::module) {
    Knot::cut_all(|knot| knot.module.as_ptr() == module);
}

/// Owns the list of all tethers, and the notifiers that end them.
pub(crate) struct Tethers {
    _notifiers: Notifiers,
}

impl Tethers {
    /// # Safety
    ///
    /// For the module's `init` alone, which must keep the result until the module's exit.
    pub(crate) unsafe fn new() -> Result<Self> {
        // SAFETY: This is the only call, and comes before any use.
        let _notifiers = unsafe {
            KNOTS.init();
            Notifiers::new(module_going)
        }?;
        Ok(Self { _notifiers })
    }
}

impl Drop for Tethers {
    fn drop(&mut self) {
        *KNOTS.lock() = KVec::new();
    }
}

impl Drop for Tether {
    fn drop(&mut self) {
        Knot::cut_or_postpone(&self.0);
    }
}

/// Keeps a driver's module loaded.
///
/// # Invariants
///
/// The pointer is null, or to a module that has finished its `init`, and owns a reference to it.
pub(crate) struct ModulePin(*mut bindings::module);

// SAFETY: Any thread may give up a reference to a module.
unsafe impl Send for ModulePin {}
// SAFETY: A shared `ModulePin` can do nothing.
unsafe impl Sync for ModulePin {}

impl ModulePin {
    /// Pins a module that has a [`Tether`], and fails with `ENODEV` for any other.
    ///
    /// It waits for the module's `init`, because no reference saves a module whose `init` fails.
    pub(crate) fn new(module: *mut bindings::module) -> Result<Self> {
        const POLL_MILLISECONDS: c_uint = 2;
        loop {
            let knots = KNOTS.lock();
            if !knots.iter().any(|knot| knot.module.as_ptr() == module) {
                return Err(ENODEV);
            }
            // SAFETY: By the invariants of `Knot` the module is in memory, or built in and null.
            if !unsafe { bindings::module_is_initialising(module) } {
                // SAFETY: As above. This fails for a module that is going.
                let pinned = unsafe { bindings::try_module_get(module) };
                // INVARIANT: The module is neither coming nor going.
                return pinned.then(|| Self(module)).ok_or(ENODEV);
            }
            drop(knots);
            // SAFETY: Always safe to call in process context.
            if unsafe { bindings::msleep_interruptible(POLL_MILLISECONDS) } != 0 {
                return Err(ERESTARTSYS);
            }
        }
    }
}

impl Clone for ModulePin {
    fn clone(&self) -> Self {
        // SAFETY: By the invariants the module has a reference already.
        unsafe { bindings::__module_get(self.0) };
        // INVARIANT: This is a further one.
        Self(self.0)
    }
}

impl Drop for ModulePin {
    fn drop(&mut self) {
        // SAFETY: By the invariants this reference is ours.
        unsafe { bindings::module_put(self.0) };
    }
}
