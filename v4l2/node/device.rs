// SPDX-License-Identifier: GPL-2.0

//! A `video_device`, from its registration until the core lets go of it.
//!
//! C header: [`include/media/v4l2-dev.h`](srctree/include/media/v4l2-dev.h)

use super::{
    processor::Processor,
    File, //
};
use crate::{
    ctrl_handler::AnyHandler,
    sys::{
        bindings,
        module::FRAMEWORK, //
    },
    v4l2::{
        media::{
            registration_error,
            Identity,
            Member,
            NodeId, //
        },
        support::{
            c_name,
            raw_device,
            Gate,
            ModulePin,
            MutexExt,
            Tied, //
        },
    },
};
use kernel::{
    container_of,
    error::to_result,
    new_mutex,
    prelude::*,
    sync::{
        Arc,
        ArcBorrow,
        Mutex,
        SpinLockIrq, //
    },
    types::Opaque,
};

/// Where a file gets its controls from.
#[derive(Clone)]
pub(crate) enum Handlers {
    Shared(AnyHandler),
    PerFile(Arc<dyn Fn() -> Result<AnyHandler> + Send + Sync>),
    WithState(Arc<dyn Fn() -> Result<Opened> + Send + Sync>),
}

/// What a new file is given.
pub(crate) struct Opened {
    pub(crate) handler: AnyHandler,
    /// Whose values a request holds when this file sets them.
    pub(crate) id: NodeId,
    /// What the node's role keeps for this file.
    pub(crate) state: Option<KBox<dyn Send + Sync>>,
}

/// What a node does besides serving controls.
pub(crate) trait Role: Send + Sync {
    /// The core holds the media device's `req_queue_mutex`, if a sibling has requests.
    fn close(&self, file: ArcBorrow<'_, File>);

    /// Returns whether [`shut_down`](Self::shut_down) would wait for the current task.
    fn is_calling_current(&self, device: &Device) -> bool;

    /// Wakes the calls that wait, and drops the driver's part. The node is no longer visible.
    fn shut_down(&self, device: &Device);
}

pub(crate) struct Description {
    pub(crate) identity: Identity,
    pub(crate) member: Member,
    pub(crate) handlers: Handlers,
    pub(crate) role: Arc<dyn Role>,
    pub(crate) file_ops: &'static bindings::v4l2_file_operations,
    pub(crate) ioctl_ops: &'static bindings::v4l2_ioctl_ops,
    pub(crate) capabilities: u32,
    pub(crate) requests: bool,
    /// The `MEDIA_ENT_F_PROC_*` of a memory-to-memory node.
    pub(crate) processor: Option<u32>,
}

/// A video node.
///
/// # Invariants
///
/// A `Device` lives in an `Arc`. From the registration of `video` until its release, the core owns
/// one reference. The C structs are initialised before anything but `new` can see them.
#[pin_data]
pub(crate) struct Device {
    #[pin]
    video: Opaque<bindings::video_device>,
    #[pin]
    v4l2: Opaque<bindings::v4l2_device>,
    #[pin]
    pad: Opaque<bindings::media_pad>,
    processor: Option<Pin<KBox<Processor>>>,
    /// `None` once the node is removed, because the core may keep it for longer than the driver.
    #[pin]
    handlers: Mutex<Option<Handlers>>,
    /// Calls that enter it have ended by the time the node is removed.
    #[pin]
    pub(crate) fence: Gate,
    /// Held by a task that makes a file's controls inside the fence, so that it can be recognised.
    #[pin]
    pub(crate) opening: Mutex<()>,
    pub(crate) role: Arc<dyn Role>,
    pub(crate) identity: Identity,
    pub(crate) member: Member,
    pub(crate) requests: bool,
}

// SAFETY: The C structs belong to no thread, and the core locks what it changes in them.
unsafe impl Send for Device {}
// SAFETY: As above.
unsafe impl Sync for Device {}

impl Device {
    pub(crate) fn new(description: Description) -> Result<Arc<Self>> {
        let Description {
            identity,
            member,
            handlers,
            role,
            file_ops,
            ioctl_ops,
            capabilities,
            requests,
            processor,
        } = description;
        let processor = processor.map(|function| Processor::new(&member.name, function));
        let processor = processor.transpose()?;
        let this = Arc::pin_init(
            pin_init!(Self {
                video <- pin_init::init_zeroed(),
                v4l2 <- pin_init::init_zeroed(),
                pad <- pin_init::init_zeroed(),
                processor,
                handlers <- new_mutex!(Some(handlers), "v4l2::Device::handlers"),
                fence <- Gate::new(),
                opening <- new_mutex!((), "v4l2::Device::opening"),
                role,
                identity,
                member,
                requests,
            }),
            GFP_KERNEL,
        )?;

        let (video, v4l2, pad) = (this.video.get(), this.v4l2.get(), this.pad.get());
        // SAFETY: The structs are new and zero. Every pointer stored here is to a constant or to
        // something that the device keeps alive and in place.
        unsafe {
            (*v4l2).name = c_name(this.identity.parent.name().to_bytes());
            (*v4l2).mdev = this.member.media.as_raw();
            // Given the parent, the core would take over its driver data.
            to_result(bindings::v4l2_device_register(core::ptr::null_mut(), v4l2))?;

            (*video).name = c_name(&this.member.name);
            (*video).v4l2_dev = v4l2;
            (*video).dev_parent = raw_device(&this.identity.parent);
            (*video).fops = file_ops;
            (*video).ioctl_ops = ioctl_ops;
            (*video).release = Some(Self::release);
            (*video).device_caps = capabilities;
            if this.processor.is_some() {
                (*video).vfl_dir = bindings::VFL_DIR_M2M;
            }

            (*pad).flags = bindings::MEDIA_PAD_FL_SINK as c_ulong;
            to_result(bindings::media_entity_pads_init(
                &raw mut (*video).entity,
                1,
                pad,
            ))?;
        }
        Ok(this)
    }

    /// Creates the node. Whatever comes of it, [`Tied::remove`] undoes it.
    ///
    /// # Safety
    ///
    /// Must be called at most once, while the parent is bound.
    pub(crate) unsafe fn register(this: &Arc<Self>) -> Result {
        const ANY_NUMBER: c_int = -1;
        let (video, kind) = (this.video.get(), bindings::VFL_TYPE_VIDEO);

        // SAFETY: `video` is described and not registered, and no sibling edits the graph.
        this.member.appear(this.requests, || unsafe {
            // The core would pin the driver's module without waiting for its `init` to succeed, so
            // each `File` does that itself.
            let owner = FRAMEWORK.as_ptr();
            let status = bindings::__video_register_device(video, kind, ANY_NUMBER, 0, owner);
            if status != 0 {
                // When `device_register` fails, the core leaves the `struct device` and its name
                // behind. It sets `class` just before it initialises `dev`.
                if !(*video).dev.class.is_null() {
                    (*video).dev.release = Some(release_nothing);
                    bindings::put_device(&raw mut (*video).dev);
                }
                return Err(registration_error(status));
            }
            // INVARIANT: This is the core's reference. Only `hide` can lead to the release.
            let _ = Arc::into_raw(this.clone());

            if let Some(processor) = &this.processor {
                return processor.add(this.member.media.as_raw(), (*video).minor.try_into()?);
            }
            // The core ignores its own failure to add the node to the media graph, and on release
            // would remove what is not there. It leaves memory-to-memory nodes alone. `vfl_dir` has
            // no writer but this one, and both values allow the same capture ioctls.
            if (*video).intf_devnode.is_null() || (*video).entity.graph_obj.mdev.is_null() {
                (*video).vfl_dir = bindings::VFL_DIR_M2M;
                return Err(ENOMEM);
            }
            Ok(())
        })
    }

    /// Takes the node out of `/dev` and of the media graph. It waits for no driver.
    fn hide(&self) {
        let video = self.video.get();
        // SAFETY: This runs once, while no sibling edits the graph. A node that is registered with
        // its own direction is in the graph; its release finds it gone, and frees the interface.
        self.member.leave(|| unsafe {
            if self.is_registered() && (*video).vfl_dir != bindings::VFL_DIR_M2M {
                bindings::media_device_unregister_entity(&raw mut (*video).entity);
                bindings::media_devnode_unlink((*video).intf_devnode);
            }
            if let Some(processor) = &self.processor {
                processor.remove();
            }
            bindings::video_unregister_device(video);
        });
    }

    /// Returns whether the current task has locked controls that the node serves.
    fn has_controls_locked_by_current(&self) -> bool {
        let is_locked = |handler: &AnyHandler| handler.mutexes().any(MutexExt::is_held_by_current);
        if let Some(Handlers::Shared(handler)) = &*self.handlers.lock() {
            return is_locked(handler);
        }
        let video = self.video.get();
        // SAFETY: `register` has initialised the list, unless it is still zero. Its lock keeps each
        // entry, which is the handle of an open `File`.
        unsafe {
            let (head, lock) = (&raw mut (*video).fh_list, &raw mut (*video).fh_lock);
            if (&raw const (*head).next).read_volatile().is_null() {
                return false;
            }
            let _guard = SpinLockIrq::<()>::from_raw(lock).lock();
            core::iter::successors(Some((*head).next), |&entry| Some((*entry).next))
                .take_while(|&entry| entry != head)
                .map(|entry| container_of!(entry, bindings::v4l2_fh, list))
                .any(|handle| is_locked(File::from_handle(handle).handler()))
        }
    }

    /// # Safety
    ///
    /// `video` must be the `video` of a `Device` that the core holds during `'a`.
    pub(crate) unsafe fn from_raw<'a>(video: *mut bindings::video_device) -> ArcBorrow<'a, Self> {
        // SAFETY: By the invariants the device is in an `Arc`, of which the core has a reference.
        unsafe { ArcBorrow::from_raw(container_of!(Opaque::cast_from(video), Self, video)) }
    }

    /// # Safety
    ///
    /// Only for the core to call, as the `release` of a `Device`'s `video`.
    unsafe extern "C" fn release(video: *mut bindings::video_device) {
        // SAFETY: The core is done with `video` and gives back its reference. As `v4l2` has no
        // `release`, the core touches neither struct again.
        drop(unsafe { Arc::from_raw(container_of!(Opaque::cast_from(video), Self, video)) });
    }

    #[inline]
    pub(crate) fn as_raw(&self) -> *mut bindings::video_device {
        self.video.get()
    }

    /// Waits until the driver's module has been initialised, and keeps it loaded.
    pub(crate) fn pin_driver(&self) -> Result<ModulePin> {
        ModulePin::new(self.member.media.module)
    }

    /// The caller pins the driver's module.
    pub(super) fn open(&self) -> Result<Opened> {
        let handlers = self.handlers.lock().clone();
        let handler = match handlers.ok_or(ENODEV)? {
            Handlers::Shared(handler) => handler,
            Handlers::PerFile(open) => open()?,
            Handlers::WithState(open) => return open(),
        };
        Ok(Opened {
            handler,
            id: self.member.id,
            state: None,
        })
    }

    pub(crate) fn is_registered(&self) -> bool {
        // SAFETY: `video` is valid, and the flag is read atomically.
        unsafe { bindings::video_is_registered(self.video.get()) }
    }

    pub(crate) fn number(&self) -> u32 {
        // SAFETY: `video` is valid, and `num` does not change after registration.
        unsafe { (*self.video.get()).num }.into()
    }

    /// Returns the name that the core puts around `VIDIOC_LOG_STATUS`.
    pub(crate) fn log_prefix(&self) -> &CStr {
        // SAFETY: `new` stored a terminated name, which never changes.
        unsafe { CStr::from_char_ptr((&raw const (*self.v4l2.get()).name).cast()) }
    }
}

impl Tied for Device {
    fn remove(&self) {
        self.hide();
        self.role.shut_down(self);
        self.fence.close();
        // The driver's state is dropped after the guard.
        let handlers = self.handlers.lock().take();
        drop(handlers);
    }

    fn postpone(&self) -> bool {
        self.role.is_calling_current(self)
            || self.opening.is_held_by_current()
            || self.has_controls_locked_by_current()
    }
}

extern "C" fn release_nothing(_device: *mut bindings::device) {}
