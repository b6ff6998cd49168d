// SPDX-License-Identifier: GPL-2.0

//! A `vb2_queue`, its lock and its owner.

use super::{
    callbacks::QUEUE_OPS,
    pages,
    run::Run,
    Buffer,
    BufferList,
    Caller,
    Memory, //
};
use crate::{
    ctrl_handler::AnyHandler,
    sys::{
        bindings,
        bug::broken_invariant,
        lock::{
            as_raw,
            lock_interruptible, //
        },
    },
    v4l2::{
        media::{
            NodeId,
            RequestCheck, //
        },
        support::raw_device, //
    },
};
use core::ptr;
use kernel::{
    container_of,
    device::Device,
    error::to_result,
    new_mutex,
    prelude::*,
    sync::{
        aref::ARef,
        atomic::{
            Atomic,
            Relaxed, //
        },
        Arc, Mutex, MutexGuard,
    },
    types::Opaque,
};

/// One buffer is filled while the application reads the other.
pub(crate) const MIN_BUFFERS: u32 = 2;

pub(crate) const MAX_PLANES: usize = 4;

/// `VIDIOC_CREATE_BUFS` may ask for planes of twice the largest size, or this much more than it.
/// v4l2-compliance adds a mebibyte, however small the image.
const MAX_SURPLUS: u32 = 1 << 20;

/// What the format in force asks of a buffer.
pub(crate) struct Layout {
    /// The sizes of the planes, followed by zeros.
    pub(crate) sizes: [u32; MAX_PLANES],
    /// The largest plane of any format.
    pub(crate) largest: u32,
    pub(crate) field: u32,
}

impl Layout {
    pub(super) fn sizes(&self) -> impl Iterator<Item = u32> + '_ {
        self.sizes.iter().copied().take_while(|&size| size != 0)
    }

    pub(super) fn limit(&self) -> u32 {
        self.largest.saturating_add(self.largest.max(MAX_SURPLUS))
    }
}

/// Whoever fills a queue's buffers. The queue is locked during each call.
pub(crate) trait Client: Send + Sync {
    /// Must not change while the queue has buffers. Fails once the node is gone.
    fn layout(&self) -> Result<Layout>;

    fn start(&self) -> Result;

    /// Called only between a successful `start` and its `stop`.
    fn queue(&self, buffer: Buffer);

    fn stop(&self);
}

/// What a queue's buffers are for.
#[derive(Clone)]
pub(crate) enum Purpose {
    /// A capture node's frames.
    Frames,
    /// What a memory-to-memory node reads.
    Sources {
        /// Whether a buffer can ask for its target to be kept for the next one.
        can_hold: bool,
        needs_request: bool,
        check: Arc<dyn RequestCheck>,
    },
    /// What a memory-to-memory node writes, and may read again.
    Targets,
}

pub(crate) struct Options {
    pub(crate) purpose: Purpose,
    pub(crate) buffer_type: u32,
    pub(crate) memory: Memory,
    pub(crate) device: ARef<Device>,
    pub(crate) node: NodeId,
    pub(crate) requests: bool,
}

/// What the callbacks keep. videobuf2 takes the queue's lock without a guard, so this has its own.
#[derive(Default)]
pub(super) struct State {
    /// The controls of the owner.
    pub(super) handler: Option<AnyHandler>,
    pub(super) run: Option<Arc<Run>>,
    /// videobuf2 hands these over just before it starts the stream.
    pub(super) early: BufferList,
}

/// A queue.
///
/// The V4L2 core is not told of it. It would lock the queue around each buffer ioctl, and a call
/// that then waits for something else could not be interrupted while it takes the lock back.
///
/// # Invariants
///
/// `raw` is initialised, with `lock` as its lock and `QUEUE_OPS` as its operations. Its `drv_priv`
/// is null, or points to the `check` of its purpose.
#[pin_data]
pub(crate) struct Queue {
    #[pin]
    raw: Opaque<bindings::vb2_queue>,
    lock: Arc<Mutex<()>>,
    #[pin]
    pub(super) state: Mutex<State>,
    /// Keeps `mmap()` away while buffers are allocated. videobuf2 lets it find one that has no
    /// memory yet, or that is being freed because it got none.
    #[pin]
    pub(super) allocating: Mutex<()>,
    /// The [`Caller::id`] of the file that has the buffers, or zero. Written under `lock`.
    owner: Atomic<usize>,
    /// A call is waiting for a filled buffer.
    pub(super) is_awaited: Atomic<bool>,
    pub(super) own_allocator: bindings::vb2_mem_ops,
    pub(super) options: Options,
    pub(super) client: Arc<dyn Client>,
}

// SAFETY: `raw` belongs to no thread, and is used under `lock` or videobuf2's own locks.
unsafe impl Send for Queue {}
// SAFETY: As above.
unsafe impl Sync for Queue {}

impl Queue {
    pub(crate) fn new(options: Options, client: Arc<dyn Client>) -> Result<Pin<KBox<Self>>> {
        let lock = Arc::pin_init(new_mutex!((), "v4l2::Queue::lock"), GFP_KERNEL_ACCOUNT)?;
        Self::with_lock(lock, options, client)
    }

    /// Makes a queue that shares its lock with this one.
    pub(crate) fn peer(
        &self,
        options: Options,
        client: Arc<dyn Client>,
    ) -> Result<Pin<KBox<Self>>> {
        Self::with_lock(self.lock.clone(), options, client)
    }

    fn with_lock(
        lock: Arc<Mutex<()>>,
        options: Options,
        client: Arc<dyn Client>,
    ) -> Result<Pin<KBox<Self>>> {
        let queue = KBox::pin_init(
            pin_init!(Self {
                raw <- pin_init::init_zeroed(),
                lock,
                state <- new_mutex!(State::default(), "v4l2::Queue::state"),
                allocating <- new_mutex!((), "v4l2::Queue::allocating"),
                owner: Atomic::new(0),
                is_awaited: Atomic::new(false),
                // SAFETY: The operations are a constant of a module that the driver depends on.
                own_allocator: pages::operations(unsafe { &*options.memory.operations }),
                options,
                client,
            }),
            GFP_KERNEL_ACCOUNT,
        )?;

        let (raw, options) = (queue.as_raw(), &queue.options);
        // INVARIANT: Established here, before anyone else sees the queue.
        // SAFETY: Nothing else is using `raw`. It gets pointers to what the queue keeps in place.
        to_result(unsafe {
            (*raw).type_ = options.buffer_type;
            (*raw).io_modes = options.memory.io_modes();
            (*raw).timestamp_flags = bindings::V4L2_BUF_FLAG_TIMESTAMP_COPY;
            match &options.purpose {
                Purpose::Frames => {
                    (*raw).timestamp_flags = bindings::V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC;
                    (*raw).min_reqbufs_allocation = MIN_BUFFERS;
                    if !queue.is_multi_planar() {
                        (*raw).io_modes |= bindings::VB2_READ;
                    }
                }
                Purpose::Sources {
                    can_hold,
                    needs_request,
                    check,
                } => {
                    (*raw).set_requires_requests((*needs_request).into());
                    (*raw).drv_priv = ptr::from_ref(check).cast_mut().cast();
                    if *can_hold {
                        (*raw).subsystem_flags =
                            bindings::VB2_V4L2_FL_SUPPORTS_M2M_HOLD_CAPTURE_BUF;
                    }
                }
                Purpose::Targets => (*raw).set_bidirectional(1),
            }
            (*raw).set_supports_requests(options.requests.into());
            (*raw).lock = as_raw(&queue.lock);
            (*raw).ops = QUEUE_OPS;
            (*raw).mem_ops = &raw const queue.own_allocator;
            // The application chooses the size, which may be more than the page allocator has.
            (*raw).gfp_flags = bindings::GFP_KERNEL_ACCOUNT | bindings::__GFP_NOWARN;
            if options.memory.is_for_dma {
                (*raw).dev = raw_device(&options.device);
                bindings::dma_allow_long_segments((*raw).dev);
            }
            bindings::vb2_queue_init(raw)
        })?;
        Ok(queue)
    }

    pub(super) fn as_raw(&self) -> *mut bindings::vb2_queue {
        self.raw.get()
    }

    /// # Safety
    ///
    /// `raw` must belong to a `Queue` that lives during `'a`.
    pub(super) unsafe fn from_raw<'a>(raw: *mut bindings::vb2_queue) -> &'a Self {
        // SAFETY: Guaranteed by the caller.
        unsafe { &*container_of!(Opaque::cast_from(raw), Self, raw) }
    }

    /// Fails with `ERESTARTSYS` if a signal comes first.
    pub(crate) fn lock(&self) -> Result<Locked<'_>> {
        Ok(Locked {
            queue: self,
            _guard: lock_interruptible(&self.lock)?,
        })
    }

    pub(crate) fn lock_uninterruptibly(&self) -> Locked<'_> {
        Locked {
            queue: self,
            _guard: self.lock.lock(),
        }
    }

    /// Returns the lock, to wait for it or to ask who holds it.
    pub(crate) fn mutex(&self) -> &Mutex<()> {
        &self.lock
    }

    pub(crate) fn buffer_type(&self) -> u32 {
        self.options.buffer_type
    }

    /// Such a queue has no `read()`, which knows of one plane.
    pub(crate) fn is_multi_planar(&self) -> bool {
        matches!(
            self.buffer_type(),
            bindings::V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE
                | bindings::V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE
        )
    }

    /// Without the lock, only a file that is making no other call can rely on the answer.
    pub(crate) fn is_owned_by(&self, caller: Caller<'_>) -> bool {
        self.owner.load(Relaxed) == caller.id
    }

    pub(crate) fn has_owner(&self) -> bool {
        self.owner.load(Relaxed) != 0
    }
}

/// A queue whose lock is held.
pub(crate) struct Locked<'a> {
    pub(super) queue: &'a Queue,
    _guard: MutexGuard<'a, ()>,
}

impl<'a> Locked<'a> {
    /// Goes over to a queue with the same lock, which stays held.
    pub(crate) fn turn_to(&mut self, peer: &'a Queue) -> &mut Self {
        if Arc::ptr_eq(&self.queue.lock, &peer.lock) {
            self.queue = peer;
        } else {
            broken_invariant();
        }
        self
    }

    pub(crate) fn has_buffers(&self) -> bool {
        // SAFETY: The queue is initialised and locked.
        unsafe { bindings::vb2_is_busy(self.queue.as_raw()) }
    }

    pub(crate) fn is_streaming(&self) -> bool {
        self.queue.state.lock().run.is_some()
    }

    /// Fails with `EBUSY` if the buffers are another file's.
    pub(super) fn admit(&self, caller: Caller<'_>) -> Result {
        if self.queue.has_owner() && !self.queue.is_owned_by(caller) {
            return Err(EBUSY);
        }
        Ok(())
    }

    pub(super) fn set_owner(&self, owner: Option<Caller<'_>>) {
        self.queue
            .owner
            .store(owner.map_or(0, |owner| owner.id), Relaxed);
        // The old owner has a reference of its own, so no driver state is dropped here.
        self.queue.state.lock().handler = owner.map(|owner| owner.handler.clone());
    }

    /// Stops the stream and frees the buffers.
    ///
    /// The caller holds the media device's `req_queue_mutex`, if the node has requests.
    pub(crate) fn release(&self) {
        // SAFETY: The queue is initialised and locked.
        unsafe { bindings::vb2_queue_release(self.queue.as_raw()) };
        self.set_owner(None);
    }
}
