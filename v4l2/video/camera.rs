// SPDX-License-Identifier: GPL-2.0

//! What a capture node adds to a [`Device`].

use super::{
    filter::Filter,
    pump::Pause,
    stream::Stream,
    Events, //
};
use crate::v4l2::{
    node::{
        Device,
        File,
        Role, //
    },
    support::{
        workers,
        MutexExt,
        Patience, //
    },
    vb2::{
        Caller,
        Queue, //
    },
};
use kernel::{
    prelude::*,
    sync::{
        Arc,
        ArcBorrow, //
    },
};

pub(super) type InputName = [u8; 32];

pub(super) struct Camera {
    pub(super) queue: Pin<KBox<Queue>>,
    pub(super) stream: Arc<Stream>,
    pub(super) inputs: KVec<InputName>,
    pub(super) events: Option<Events>,
    pub(super) filter: Option<Filter>,
}

/// An open file of a capture node.
#[derive(Clone, Copy)]
pub(super) struct Open<'a> {
    pub(super) file: &'a File,
    pub(super) camera: &'a Camera,
}

impl<'a> Open<'a> {
    /// # Safety
    ///
    /// The role of the file's node must be a [`Camera`].
    pub(super) unsafe fn new(file: &'a File) -> Self {
        // SAFETY: Guaranteed by the caller. The file keeps its node, and that its role.
        let camera = unsafe { &*Arc::as_ptr(&file.device.role).cast() };
        Self { file, camera }
    }

    pub(super) fn caller(self) -> Caller<'a> {
        Caller {
            id: self.file.as_raw().addr(),
            handler: self.file.handler(),
            media: &self.file.device.member.media,
        }
    }

    /// Waits until the driver has nothing else to do, and holds its next frame back.
    ///
    /// A driver takes its handler's mutex in a way that no signal ends, and by then the core's
    /// `req_queue_mutex` may be held, which every `close()` needs. So a call that is going to reach
    /// the driver waits here first, with no lock held.
    pub(super) fn wait_for_driver(self, patience: Patience) -> Result<Option<Pause<'a>>> {
        let Camera { queue, stream, .. } = self.camera;
        queue.mutex().wait_until_free(patience)?;
        // Another file's stream is not this one's to hold up.
        let pump = stream
            .pump
            .as_ref()
            .filter(|_| queue.is_owned_by(self.caller()));
        let pause = pump.map(|pump| pump.pause(patience)).transpose()?;
        self.wait_for_controls(patience)?;
        Ok(pause)
    }

    pub(super) fn wait_for_controls(self, patience: Patience) -> Result {
        let mut mutexes = self.file.handler().mutexes();
        mutexes.try_for_each(|mutex| mutex.wait_until_free(patience))
    }

    /// Frees the buffers of a file that has been closed. For a worker, which no signal reaches.
    fn release_late(self) {
        let _pause = self.wait_for_driver(Patience::Killable);
        let _no_queueing = self.caller().media.queueing().lock();
        self.release();
    }

    fn release(self) {
        let queue = self.camera.queue.lock_uninterruptibly();
        if self.camera.queue.is_owned_by(self.caller()) {
            queue.release();
        }
    }
}

impl Role for Camera {
    fn close(&self, file: ArcBorrow<'_, File>) {
        let open = Open {
            file: &file,
            camera: self,
        };
        if !self.queue.is_owned_by(open.caller()) {
            return;
        }
        let patience = Patience::for_closing();
        // Without a stream to stop, the driver is not called.
        let is_idle = || !self.queue.lock_uninterruptibly().is_streaming();
        let pause = match self.queue.mutex().wait_until_free(patience) {
            Ok(()) if is_idle() => Ok(None),
            _ => open.wait_for_driver(patience),
        };
        if pause.is_err() {
            // The task has been killed, so a worker waits for the driver in its place.
            let file = Arc::from(file);
            // SAFETY: The file's node has this role.
            let release = move || unsafe { Open::new(&file) }.release_late();
            if workers::chores().try_spawn(GFP_KERNEL, release).is_ok() {
                return;
            }
        }
        open.release();
    }

    fn is_calling_current(&self, device: &Device) -> bool {
        self.queue.mutex().is_held_by_current()
            || device.member.media.queueing().is_held_by_current()
            || self
                .stream
                .pump
                .as_ref()
                .is_some_and(|pump| pump.is_calling_current())
    }

    fn shut_down(&self, device: &Device) {
        // If this wait is cut short, the one in `release` takes over.
        let pump = self.stream.pump.as_ref();
        let pause = pump.map(|pump| pump.pause(Patience::Killable));
        // Buffers must not leave a request while another thread queues it.
        let no_queueing = device
            .requests
            .then(|| device.member.media.queueing().lock());
        let queue = self.queue.lock_uninterruptibly();
        queue.release();
        let driver = self.stream.take_driver(&queue);
        drop((queue, no_queueing, pause));

        if let Some(events) = &self.events {
            events.detach();
        }
        if let Some(filter) = &self.filter {
            filter.remove();
        }
        drop(driver);
    }
}
