// SPDX-License-Identifier: GPL-2.0

//! Setting a control from a context that cannot sleep.

use crate::{
    ctrl::{
        Control,
        Controls,
        Handler,
        Type, //
    },
    ctrl_handler::AnyHandler,
    v4l2::support::{
        workers,
        Gated,
        MutexExt,
        Tether,
        Tied, //
    },
};
use kernel::{
    device::{
        Bound,
        Device, //
    },
    impl_has_work, new_spinlock_irq, new_work,
    prelude::*,
    sync::{Arc, SpinLockIrq},
    workqueue::{
        Work,
        WorkItem, //
    },
    ModuleMetadata,
};

/// Sets one control from any context, a hard interrupt included.
///
/// Setting a control takes its handler's mutex, so a worker does it a moment later, as
/// [`Locked::set`](crate::ctrl::Locked::set) would: with callbacks and events. Of values that follow
/// each other faster than that, the last one counts. Dropping the publisher may sleep.
pub struct Publisher<V> {
    latest: Arc<SpinLockIrq<Option<V>>>,
    relay: Arc<Relay>,
    _tether: Tether,
}

/// It has no type parameter, so that a work item that is left over runs no code of the driver's.
#[pin_data]
struct Relay {
    #[pin]
    target: Gated<Target>,
    #[pin]
    work: Work<Self>,
}

struct Target {
    handler: AnyHandler,
    set_latest: KBox<dyn Fn() + Send + Sync>,
}

impl<V: Copy + Send + Unpin + 'static> Publisher<V> {
    /// Prepares to set `control`, for as long as `device` is bound to the module `M`.
    pub fn new<M: ModuleMetadata, S: Controls, T: for<'a> Type<Input<'a> = V> + ?Sized>(
        device: &Device<Bound>,
        handler: &Handler<S>,
        control: Control<S, T>,
    ) -> Result<Self> {
        let latest = Arc::pin_init(
            new_spinlock_irq!(None, "v4l2::Publisher::latest"),
            GFP_KERNEL,
        )?;
        let (source, controls) = (latest.clone(), handler.clone());
        let set_latest = move || {
            let Some(value) = source.lock().take() else {
                return;
            };
            if let Err(error) = controls.lock(|controls| controls.set(control, value)) {
                pr_debug!("cannot publish a value: {error:?}\n");
            }
        };
        let relay = Relay::new(Target {
            handler: handler.share(),
            set_latest: KBox::new(set_latest, GFP_KERNEL)?,
        })?;
        let tether = Tether::new(kernel::module::this_module::<M>(), device)?;
        Relay::tie(&relay, &tether)?;
        Ok(Self {
            latest,
            relay,
            _tether: tether,
        })
    }

    /// Makes `value` the control's next value. If a callback refuses it, the old one stays.
    pub fn publish(&self, value: V) {
        *self.latest.lock() = Some(value);
        Relay::wake(&self.relay);
    }
}

impl Relay {
    #[inline(never)]
    fn new(target: Target) -> Result<Arc<Self>> {
        let relay = pin_init!(Self {
            target <- Gated::new(target),
            work <- new_work!("v4l2::Relay::work"),
        });
        Arc::pin_init(relay, GFP_KERNEL)
    }

    fn tie(this: &Arc<Self>, tether: &Tether) -> Result {
        tether.tie(this.clone(), || Ok(()))
    }

    fn wake(this: &Arc<Self>) {
        // If it is queued already, that will do.
        let _ = workers::chores().enqueue(this.clone());
    }
}

impl_has_work! {
    impl HasWork<Self> for Relay { self.work }
}

impl WorkItem for Relay {
    type Pointer = Arc<Self>;

    fn run(this: Arc<Self>) {
        if let Ok(target) = this.target.access() {
            (target.set_latest)();
        }
    }
}

impl Tied for Relay {
    fn remove(&self) {
        drop(self.target.take());
    }

    fn postpone(&self) -> bool {
        // Another task that is removing the relay may be waiting for a mutex that this one holds.
        let target = self.target.access().ok();
        target.is_none_or(|target| target.handler.mutexes().any(MutexExt::is_held_by_current))
    }
}
