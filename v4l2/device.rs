// SPDX-License-Identifier: GPL-2.0

//! A `video_device`, from its registration until the core lets go of it.
//!
//! C header: [`include/media/v4l2-dev.h`](srctree/include/media/v4l2-dev.h)

use super::{
    capture::Queue,
    file_ops::FILE_OPS,
    identity::{c_name, Identity},
    ioctl_ops::IOCTL_OPS,
    media::Media,
};
use crate::ctrl_handler::AnyHandler;
use crate::sys::bindings;
use core::ptr;
use kernel::{
    container_of,
    error::to_result,
    prelude::*,
    sync::{aref::ARef, Arc, ArcBorrow},
    types::Opaque,
};

/// Where a file gets its controls from.
pub(super) enum Handlers {
    Shared(AnyHandler),
    PerFile(KBox<dyn Fn() -> Result<AnyHandler> + Send + Sync>),
}

/// A video node.
///
/// # Invariants
///
/// A `Device` lives in an `Arc`. From the registration of `video` until its release, the core owns
/// one reference. The C structs are initialised before anything but `register` can see them.
#[pin_data]
pub(super) struct Device {
    #[pin]
    video: Opaque<bindings::video_device>,
    #[pin]
    v4l2: Opaque<bindings::v4l2_device>,
    #[pin]
    pad: Opaque<bindings::media_pad>,
    pub(super) identity: Identity,
    pub(super) queue: Arc<Queue>,
    pub(super) media: Option<ARef<Media>>,
    handlers: Handlers,
}

// SAFETY: The C structs belong to no thread, and the core locks what it changes in them.
unsafe impl Send for Device {}
// SAFETY: As above.
unsafe impl Sync for Device {}

impl Device {
    pub(super) fn register(
        identity: Identity,
        handlers: Handlers,
        queue: Arc<Queue>,
        media: Option<ARef<Media>>,
    ) -> Result<Arc<Self>> {
        let device = Arc::pin_init(
            pin_init!(Self {
                video <- pin_init::init_zeroed(),
                v4l2 <- pin_init::init_zeroed(),
                pad <- pin_init::init_zeroed(),
                identity,
                queue,
                media,
                handlers,
            }),
            GFP_KERNEL,
        )?;
        // SAFETY: The device is new, so the core does not know it yet.
        unsafe { device.describe() }?;
        // SAFETY: It has just been described.
        unsafe { Self::add_node(&device) }?;

        if let Err(error) = device.add_media_device() {
            // SAFETY: The node has just been registered, and the caller will never see it.
            unsafe { device.unregister() };
            return Err(error);
        }
        Ok(device)
    }

    /// Fills in the C structs.
    ///
    /// # Safety
    ///
    /// They must still be zero, and nothing else may be using them.
    unsafe fn describe(&self) -> Result {
        let (video, v4l2, pad) = (self.video.get(), self.v4l2.get(), self.pad.get());
        // SAFETY: The caller gives exclusive access. Every pointer stored here is to a constant or
        // to something that `self` keeps alive and in place.
        unsafe {
            (*v4l2).name = c_name(self.identity.parent.name().to_bytes());
            (*v4l2).mdev = self.media.as_deref().map_or(ptr::null_mut(), Media::as_raw);
            // Given the parent, the core would take over its driver data.
            to_result(bindings::v4l2_device_register(ptr::null_mut(), v4l2))?;

            (*video).name = c_name(&self.identity.card);
            (*video).v4l2_dev = v4l2;
            (*video).dev_parent = self.identity.raw_parent();
            (*video).queue = self.queue.as_raw();
            (*video).fops = FILE_OPS;
            (*video).ioctl_ops = IOCTL_OPS;
            (*video).release = Some(Self::release);
            (*video).device_caps = bindings::V4L2_CAP_VIDEO_CAPTURE
                | bindings::V4L2_CAP_STREAMING
                | bindings::V4L2_CAP_READWRITE;

            (*pad).flags = bindings::MEDIA_PAD_FL_SINK as c_ulong;
            to_result(bindings::media_entity_pads_init(
                &raw mut (*video).entity,
                1,
                pad,
            ))
        }
    }

    /// # Safety
    ///
    /// Must be called once, after `describe` has succeeded.
    unsafe fn add_node(this: &Arc<Self>) -> Result {
        const ANY_NUMBER: c_int = -1;
        let video = this.video.get();
        let kind = bindings::VFL_TYPE_VIDEO;
        let owner = this.identity.owner.as_ptr();

        // SAFETY: `video` is described, and the reference below keeps it until its release.
        let status =
            unsafe { bindings::__video_register_device(video, kind, ANY_NUMBER, 0, owner) };
        if status == 0 {
            // INVARIANT: This is the core's reference. Only `unregister` can lead to the release.
            let _ = Arc::into_raw(this.clone());
            return Ok(());
        }

        // When `device_register` fails, the core leaves the `struct device` and its name behind.
        // SAFETY: The core has forgotten `video`. It sets `class` just before it initialises `dev`,
        // whose only reference is then ours.
        unsafe {
            if !(*video).dev.class.is_null() {
                (*video).dev.release = Some(release_nothing);
                bindings::put_device(&raw mut (*video).dev);
            }
        }
        Err(registration_error(status))
    }

    fn add_media_device(&self) -> Result {
        let Some(media) = &self.media else {
            return Ok(());
        };
        // The core ignores its own failure to add the node to the media graph, and on release
        // would remove what is not there. It leaves memory-to-memory nodes alone.
        let video = self.video.get();
        // SAFETY: `video` is registered, and the media device is not, so the graph is at rest.
        // `vfl_dir` has no writer but this one, and both values allow the same capture ioctls.
        unsafe {
            if (*video).intf_devnode.is_null() || (*video).entity.graph_obj.mdev.is_null() {
                (*video).vfl_dir = bindings::VFL_DIR_M2M;
                return Err(ENOMEM);
            }
        }
        // SAFETY: `register` is the only caller, and `media` serves this device alone.
        unsafe { media.register() }
    }

    /// Removes the node, stops its stream and cancels its requests.
    ///
    /// # Safety
    ///
    /// Must be called at most once, on a device whose node was registered.
    pub(super) unsafe fn unregister(&self) {
        // The node's release edits the media graph without its lock, so it must wait until the
        // media device is unregistered.
        // SAFETY: The node is registered, so its `struct device` is live.
        let node: ARef<kernel::device::Device> =
            unsafe { kernel::device::Device::get_device(&raw mut (*self.video.get()).dev) };
        // SAFETY: The node is registered.
        unsafe { bindings::video_unregister_device(self.video.get()) };

        // Buffers must not leave a request while another thread queues it.
        let no_queueing = self.media.as_deref().map(Media::lock_queueing);
        let source = self.queue.shut_down();
        if let Some(media) = &self.media {
            // SAFETY: `no_queueing` holds the lock, and `Media::register` has returned.
            unsafe { media.unregister() };
        }
        drop(no_queueing);
        drop(node);
        drop(source);
    }

    /// # Safety
    ///
    /// `video` must be the `video` of a `Device` that the core holds during `'a`.
    pub(super) unsafe fn from_raw<'a>(video: *mut bindings::video_device) -> ArcBorrow<'a, Self> {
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
    pub(super) fn as_raw(&self) -> *mut bindings::video_device {
        self.video.get()
    }

    pub(super) fn handler_for_new_file(&self) -> Result<AnyHandler> {
        match &self.handlers {
            Handlers::Shared(handler) => Ok(handler.clone()),
            Handlers::PerFile(open) => open(),
        }
    }

    pub(super) fn is_registered(&self) -> bool {
        // SAFETY: `video` is valid, and the flag is read atomically.
        unsafe { bindings::video_is_registered(self.video.get()) }
    }

    pub(super) fn number(&self) -> u32 {
        // SAFETY: `video` is valid, and `num` does not change after registration.
        unsafe { (*self.video.get()).num }.into()
    }

    /// Returns the name that the core puts around `VIDIOC_LOG_STATUS`.
    pub(super) fn log_prefix(&self) -> &CStr {
        // SAFETY: `describe` stored a terminated name, which never changes.
        unsafe { CStr::from_char_ptr((&raw const (*self.v4l2.get()).name).cast()) }
    }
}

extern "C" fn release_nothing(_device: *mut bindings::device) {}

/// Names the cause of a failed registration of a video or media node.
///
/// The core does not check the allocation of the node's name, and later finds it missing.
pub(super) fn registration_error(status: c_int) -> Error {
    match Error::from_errno(status) {
        error if error == EINVAL => ENOMEM,
        error => error,
    }
}
