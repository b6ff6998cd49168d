// SPDX-License-Identifier: GPL-2.0

//! A `v4l2_subdev` that lives as long as a bridge or a node can reach it.

use super::driver::AnyDriver;
use crate::{
    sys::{
        bindings,
        lock::lock_killable,
        module::FRAMEWORK, //
    },
    v4l2::support::{
        raw_device,
        workers,
        Gated,
        ModulePin, //
    },
};
use core::ptr::NonNull;
use kernel::{
    container_of, impl_has_work, new_mutex, new_work,
    prelude::*,
    sync::{
        aref::{
            ARef,
            AlwaysRefCounted, //
        },
        atomic::{
            Acquire,
            Atomic,
            Full,
            Relaxed,
            Release, //
        },
        Arc, Mutex, MutexGuard, Refcount,
    },
    time::{
        delay::fsleep,
        Delta, //
    },
    types::Opaque,
    workqueue::{
        Work,
        WorkItem, //
    },
};

pub(super) type Name = [u8; 52];

pub(super) struct Description {
    pub(super) module: &'static ThisModule,
    pub(super) parent: ARef<kernel::device::Device>,
    pub(super) name: Name,
    pub(super) function: u32,
    pub(super) pads: u16,
    pub(super) is_alone: bool,
    pub(super) driver: Arc<dyn AnyDriver>,
    pub(super) ops: Operations,
}

/// The tables of the core's callbacks.
pub(super) struct Operations {
    pub(super) internal: &'static bindings::v4l2_subdev_internal_ops,
    pub(super) core: &'static bindings::v4l2_subdev_core_ops,
    pub(super) video: &'static bindings::v4l2_subdev_video_ops,
    pub(super) pad: bindings::v4l2_subdev_pad_ops,
}

/// A sub-device.
///
/// # Invariants
///
/// A `Device` is a pinned `KBox` that `references` keeps alive, and `raw` is initialised. The core
/// owns one reference while `is_held` is set. `module` is in memory until `driver` has been taken.
#[pin_data(PinnedDrop)]
pub(super) struct Device {
    #[pin]
    raw: Opaque<bindings::v4l2_subdev>,
    #[pin]
    ops: Opaque<bindings::v4l2_subdev_ops>,
    #[pin]
    pad_ops: Opaque<bindings::v4l2_subdev_pad_ops>,
    /// What stands in for the bridge if `is_alone`.
    #[pin]
    pub(super) own_bridge: Opaque<bindings::v4l2_device>,
    pads: KVec<Opaque<bindings::media_pad>>,
    /// Taken at removal, because the core may keep the rest for longer than the driver's module.
    #[pin]
    pub(super) driver: Gated<Arc<dyn AnyDriver>>,
    /// Held while the core opens a file, for which it relies on the bridge.
    #[pin]
    opening: Mutex<()>,
    has_bridge: Atomic<bool>,
    is_held: Atomic<bool>,
    /// Changes only while the active state is locked.
    is_streaming: Atomic<bool>,
    is_alone: bool,
    module: *mut bindings::module,
    parent: ARef<kernel::device::Device>,
    references: Refcount,
    /// The core still writes to `raw` after it has given its reference back, so that goes later.
    #[pin]
    reap: Work<Self>,
}

// SAFETY: The C structs belong to no thread, and the core locks what it changes in them.
unsafe impl Send for Device {}
// SAFETY: As above.
unsafe impl Sync for Device {}

impl Device {
    /// The caller must take `driver` before the module goes.
    pub(super) fn new(description: Description) -> Result<ARef<Self>> {
        let Description { ops, driver, .. } = description;
        let mut pads = KVec::with_capacity(description.pads.into(), GFP_KERNEL)?;
        for _ in 0..description.pads {
            let pad = bindings::media_pad {
                // CAST: A `long` has at least 32 bits.
                flags: bindings::MEDIA_PAD_FL_SOURCE as c_ulong,
                ..Default::default()
            };
            pads.push(Opaque::new(pad), GFP_KERNEL)?;
        }
        let (pad_ops, parent) = (ops.pad, description.parent);
        let this = KBox::pin_init(
            pin_init!(Self {
                raw <- pin_init::init_zeroed(),
                ops <- pin_init::init_zeroed(),
                pad_ops: Opaque::new(pad_ops),
                own_bridge <- pin_init::init_zeroed(),
                pads,
                driver <- Gated::new(driver),
                opening <- new_mutex!((), "v4l2::subdev::Device::opening"),
                has_bridge: Atomic::new(false),
                is_held: Atomic::new(false),
                is_streaming: Atomic::new(false),
                is_alone: description.is_alone,
                module: description.module.as_ptr(),
                parent,
                references: Refcount::new(1),
                reap <- new_work!("v4l2::subdev::Device::reap"),
            }),
            GFP_KERNEL,
        )?;

        let (raw, tables) = (this.raw.get(), this.ops.get());
        // SAFETY: The structs are new and zero. Every pointer stored here is to a constant or to
        // something that the device keeps alive and in place.
        kernel::error::to_result(unsafe {
            (*tables).core = ops.core;
            (*tables).video = ops.video;
            (*tables).pad = this.pad_ops.get();
            bindings::v4l2_subdev_init(raw, tables);
            (*raw).internal_ops = ops.internal;
            (*raw).flags =
                bindings::V4L2_SUBDEV_FL_HAS_DEVNODE | bindings::V4L2_SUBDEV_FL_HAS_EVENTS;
            (*raw).name = description.name;
            (*raw).dev = raw_device(&this.parent);
            // The core would pin the driver's module for longer than a failing `init` can wait.
            (*raw).owner = FRAMEWORK.as_ptr();
            (*raw).entity.function = description.function;
            let pads = Opaque::cast_into(this.pads.as_ptr());
            bindings::media_entity_pads_init(&raw mut (*raw).entity, description.pads, pads)
        })?;
        // INVARIANT: The one reference counted above goes to the caller.
        // SAFETY: The box is never moved out of, and `dec_ref` pins it again.
        Ok(unsafe { ARef::from_raw(KBox::leak(Pin::into_inner_unchecked(this)).into()) })
    }

    /// # Safety
    ///
    /// `raw` must belong to a `Device` that stays alive during `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut bindings::v4l2_subdev) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) }
    }

    pub(super) fn as_raw(&self) -> *mut bindings::v4l2_subdev {
        self.raw.get()
    }

    pub(super) fn name(&self) -> &CStr {
        // SAFETY: `new` stored a terminated name, which nothing changes once there is a node.
        unsafe { CStr::from_char_ptr((&raw const (*self.as_raw()).name).cast()) }
    }

    pub(super) fn pad_count(&self) -> usize {
        self.pads.len()
    }

    /// Returns the node, which may have been unregistered, or null.
    pub(super) fn node(&self) -> *mut bindings::video_device {
        // SAFETY: The field is valid and aligned, and the core writes it with single stores.
        unsafe { Atomic::from_ptr(&raw mut (*self.as_raw()).devnode) }.load(Acquire)
    }

    /// Waits until the driver's module has been initialised, and keeps it loaded.
    pub(super) fn pin_driver(&self) -> Result<ModulePin> {
        ModulePin::new(self.module)
    }

    /// Keeps the bridge from letting go of the sub-device. Fails with `ENODEV` if it has.
    pub(super) fn keep_bridge(&self) -> Result<MutexGuard<'_, ()>> {
        let guard = lock_killable(&self.opening)?;
        self.has_bridge.load(Relaxed).then_some(guard).ok_or(ENODEV)
    }

    /// Returns the active settings, or null while they are being made.
    pub(super) fn active_state(&self) -> *mut bindings::v4l2_subdev_state {
        // SAFETY: The field is written before the device is registered, and when it is dropped.
        unsafe { (*self.as_raw()).active_state }
    }

    pub(super) fn lock_active_state(&self) -> Option<MutexGuard<'_, ()>> {
        let state = NonNull::new(self.active_state())?;
        // SAFETY: The state has an initialised mutex, and lives as long as the device.
        Some(unsafe { Mutex::from_raw((*state.as_ptr()).lock) }.lock())
    }

    pub(super) fn is_streaming(&self) -> bool {
        self.is_streaming.load(Relaxed)
    }

    pub(super) fn set_streaming(&self, on: bool) -> Result {
        let _active = self.lock_active_state();
        if on == self.is_streaming() {
            return Ok(());
        }
        let driver = self.driver.access()?;
        if !on {
            driver.stop();
        } else if self.has_bridge.load(Relaxed) {
            driver.start()?;
        } else {
            return Err(ENODEV);
        }
        self.is_streaming.store(on, Relaxed);
        Ok(())
    }

    /// Notes that a bridge has taken the sub-device.
    ///
    /// # Safety
    ///
    /// The core must be registering `raw` with a bridge, and `driver` must not have been taken.
    pub(super) unsafe fn attach(&self) -> Result {
        if !self.node().is_null() {
            // The core would make no new node, and would count its references wrongly.
            dev_err!(self.parent, "its node of an earlier bridge is still open\n");
            return Err(EBUSY);
        }
        // As with a C driver, the module stays while a bridge relies on it. `detach` comes before
        // the module is freed even if its `init` fails.
        // SAFETY: By the invariants the module is in memory.
        if !self.is_alone && !unsafe { bindings::try_module_get(self.module) } {
            return Err(ENODEV);
        }
        // SAFETY: No bridge is using the fields. The last one may have left without stopping.
        unsafe {
            (*self.as_raw()).s_stream_enabled = false;
            (*self.as_raw()).enabled_pads = 0;
        }
        // INVARIANT: This is the core's reference. Without a node it has released the last one.
        self.inc_ref();
        self.is_held.store(true, Release);
        self.has_bridge.store(true, Release);
        Ok(())
    }

    /// Notes that the bridge is letting go of the sub-device, and stops what it has left running.
    pub(super) fn detach(&self) {
        let opening = self.opening.lock();
        if !self.has_bridge.xchg(false, Full) {
            return;
        }
        drop(opening);
        // Stopping cannot fail while the driver is there, and that is taken only after this.
        let _ = self.set_streaming(false);
        if !self.is_alone {
            // SAFETY: `attach` took this reference.
            unsafe { bindings::module_put(self.module) };
        }
    }

    /// Takes back the core's reference.
    ///
    /// # Safety
    ///
    /// Only for the core to call, as the `release` of a `Device`.
    pub(super) unsafe extern "C" fn release(raw: *mut bindings::v4l2_subdev) {
        // SAFETY: The core still holds the device.
        let this = unsafe { Self::from_raw(raw) };
        if !this.has_bridge.load(Acquire) && this.is_held.xchg(false, Full) {
            // SAFETY: By the invariants this reference was the core's.
            unsafe { Self::dec_ref(this.into()) };
        } else {
            // A bridge that fails to make all its nodes releases each sub-device twice, and gives
            // up two references to its owner for the one that it took.
            // SAFETY: This module is running.
            unsafe { bindings::__module_get(FRAMEWORK.as_ptr()) };
        }
    }
}

// SAFETY: By the invariants the allocation lives until `references` reaches zero.
unsafe impl AlwaysRefCounted for Device {
    fn inc_ref(&self) {
        self.references.inc();
    }

    unsafe fn dec_ref(this: NonNull<Self>) {
        // SAFETY: The caller's reference has not been given up yet.
        if unsafe { this.as_ref() }.references.dec_and_test() {
            // SAFETY: That was the last reference to the box that `new` leaked.
            let device = KBox::into_pin(unsafe { KBox::from_raw(this.as_ptr()) });
            workers::chores().enqueue(device);
        }
    }
}

impl_has_work! {
    impl HasWork<Self> for Device { self.reap }
}

impl WorkItem for Device {
    type Pointer = Pin<KBox<Self>>;

    fn run(this: Pin<KBox<Self>>) {
        // Clearing this pointer is the last that the core does, and it tells no one.
        while !this.node().is_null() {
            fsleep(Delta::from_millis(1));
        }
    }
}

#[pinned_drop]
impl PinnedDrop for Device {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: `raw` is initialised, and neither a bridge nor a node refers to it any more.
        unsafe { bindings::v4l2_subdev_cleanup(self.as_raw()) };
    }
}
