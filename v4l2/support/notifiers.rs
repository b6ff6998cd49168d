// SPDX-License-Identifier: GPL-2.0

//! News of modules that are about to be freed, and of devices that are about to be unbound.
//!
//! C header: [`include/linux/notifier.h`](srctree/include/linux/notifier.h)

use super::raw_device;
use crate::sys::bindings;
use kernel::{
    container_of,
    device::Device,
    error::to_result,
    prelude::*,
    types::Opaque, //
};

kernel::sync::global_lock! {
    // SAFETY: `Notifiers::new` initialises it before any driver can load.
    unsafe(uninit) static BUSES: Mutex<KVec<BusWatch>> = KVec::new();
}

/// A `notifier_block` that calls a function with the subject of some events.
struct Block<T> {
    raw: Opaque<bindings::notifier_block>,
    events: &'static [u32],
    notify: fn(*mut T),
}

// SAFETY: The chain locks `raw`, and nothing else changes.
unsafe impl<T> Send for Block<T> {}
// SAFETY: As above.
unsafe impl<T> Sync for Block<T> {}

impl<T> Block<T> {
    fn new(events: &'static [u32], notify: fn(*mut T)) -> Result<Pin<KBox<Self>>> {
        let raw = Opaque::new(bindings::notifier_block {
            notifier_call: Some(Self::call),
            ..Default::default()
        });
        let block = Self {
            raw,
            events,
            notify,
        };
        Ok(KBox::pin(block, GFP_KERNEL)?)
    }

    /// # Safety
    ///
    /// `raw` must belong to a `Block<T>` that lives during the call.
    unsafe extern "C" fn call(
        raw: *mut bindings::notifier_block,
        event: c_ulong,
        subject: *mut c_void,
    ) -> c_int {
        const DONE: c_int = 0;
        // SAFETY: Guaranteed by the caller.
        let this = unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) };
        if u32::try_from(event).is_ok_and(|event| this.events.contains(&event)) {
            (this.notify)(subject.cast());
        }
        DONE
    }
}

/// # Invariants
///
/// `block` is registered with `bus`, which is built into the kernel.
struct BusWatch {
    bus: *const bindings::bus_type,
    block: Pin<KBox<Block<bindings::device>>>,
}

// SAFETY: Any thread may unregister a notifier.
unsafe impl Send for BusWatch {}

impl Drop for BusWatch {
    fn drop(&mut self) {
        // SAFETY: By the invariants the block is registered.
        unsafe { bindings::bus_unregister_notifier(self.bus, self.block.raw.get()) };
    }
}

/// Has `notify` called for each device on the bus of `device` whose unbinding begins, or whose probe
/// has failed. Only the first call for a bus counts.
///
/// # Safety
///
/// `device` must be on a bus that is built into the kernel.
pub(super) unsafe fn watch_bus(device: &Device, notify: fn(*mut bindings::device)) -> Result {
    const EVENTS: &[u32] = &[
        bindings::bus_notifier_event_BUS_NOTIFY_UNBIND_DRIVER,
        bindings::bus_notifier_event_BUS_NOTIFY_DRIVER_NOT_BOUND,
    ];
    // SAFETY: The device is alive, and its bus never changes.
    let bus = unsafe { (*raw_device(device)).bus };
    let mut watches = BUSES.lock();
    if watches.iter().any(|watch| watch.bus == bus) {
        return Ok(());
    }
    let block = Block::new(EVENTS, notify)?;
    // SAFETY: The block is pinned, and the watch unregisters it.
    to_result(unsafe { bindings::bus_register_notifier(bus, block.raw.get()) })?;
    // INVARIANT: It has just been registered, and the caller vouches for the bus.
    Ok(watches.push(BusWatch { bus, block }, GFP_KERNEL)?)
}

/// Owns all notifiers.
///
/// # Invariants
///
/// The block is registered as a module notifier.
pub(super) struct Notifiers(Pin<KBox<Block<bindings::module>>>);

impl Notifiers {
    /// Has `notify` called after each module's exit or failed `init`, while its code is still there.
    ///
    /// # Safety
    ///
    /// For the module's `init` alone, which must keep the result until the module's exit.
    pub(super) unsafe fn new(notify: fn(*mut bindings::module)) -> Result<Self> {
        // SAFETY: This is the only call, and comes before any use.
        unsafe { BUSES.init() };
        let block = Block::new(&[bindings::module_state_MODULE_STATE_GOING], notify)?;
        // SAFETY: The block is pinned, and `drop` unregisters it.
        to_result(unsafe { bindings::register_module_notifier(block.raw.get()) })?;
        // INVARIANT: It has just been registered.
        Ok(Self(block))
    }
}

impl Drop for Notifiers {
    fn drop(&mut self) {
        // SAFETY: By the invariants the block is registered.
        unsafe { bindings::unregister_module_notifier(self.0.raw.get()) };
        *BUSES.lock() = KVec::new();
    }
}
