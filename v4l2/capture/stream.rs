// SPDX-License-Identifier: GPL-2.0

//! The flow of buffers from the queue, through the driver, to the application.

use super::{buffer::Buffer, pacer::Pacer};
use crate::sys::bindings;
use crate::v4l2::video::{Capture, Format};
use kernel::{
    new_mutex,
    prelude::*,
    sync::{Arc, Mutex},
    time::Delta,
};

/// The state of a stream. The queue's lock is held around everything here but the pacer's calls
/// and the getters. The pacer never takes that lock, so its holder can wait for the pacer.
#[pin_data]
pub(super) struct Stream {
    /// Held during each call of the driver. `None` once the node is unregistered.
    #[pin]
    source: Mutex<Option<KBox<dyn Capture>>>,
    /// Never held for long, so that queueing a buffer does not wait for a frame to be drawn.
    #[pin]
    state: Mutex<State>,
}

struct State {
    format: Format,
    /// Frames a second, or `None` if buffers are filled as they come.
    rate: Option<u32>,
    motion: Motion,
    sequence: u32,
    /// Oldest first. There is room for all buffers of the queue.
    waiting: KVec<Buffer>,
}

enum Motion {
    Stopped,
    Unpaced,
    Paced { _pacer: Pacer },
}

impl Stream {
    pub(super) fn new(format: Format, source: KBox<dyn Capture>) -> Result<Arc<Self>> {
        let state = State {
            format,
            rate: None,
            motion: Motion::Stopped,
            sequence: 0,
            waiting: KVec::with_capacity(bindings::VB2_MAX_FRAME as usize, GFP_KERNEL)?,
        };
        Arc::pin_init(
            pin_init!(Self {
                source <- new_mutex!(Some(source), "v4l2::Stream::source"),
                state <- new_mutex!(state, "v4l2::Stream::state"),
            }),
            GFP_KERNEL,
        )
    }

    fn call(&self, method: impl FnOnce(&mut dyn Capture) -> Result) -> Result {
        method(self.source.lock().as_deref_mut().ok_or(ENODEV)?)
    }

    pub(super) fn has_source(&self) -> bool {
        self.source.lock().is_some()
    }

    pub(super) fn take_source(&self) -> Option<KBox<dyn Capture>> {
        self.source.lock().take()
    }

    pub(super) fn format(&self) -> Format {
        self.state.lock().format
    }

    pub(super) fn set_format(&self, format: Format) {
        self.state.lock().format = format;
    }

    pub(super) fn rate(&self) -> Option<u32> {
        self.state.lock().rate
    }

    pub(super) fn set_rate(&self, rate: u32) -> Result {
        if !matches!(self.state.lock().motion, Motion::Stopped) {
            return Err(EBUSY);
        }
        self.call(|source| source.set_interval(interval(rate)))?;
        self.state.lock().rate = Some(rate);
        Ok(())
    }

    pub(super) fn push(&self, buffer: Buffer) {
        let mut state = self.state.lock();
        let unpaced = matches!(state.motion, Motion::Unpaced);
        let pushed = state.waiting.push_within_capacity(buffer);
        drop(state);

        match pushed {
            Ok(()) if unpaced => self.fill_next(),
            Ok(()) => (),
            Err(full) => full.0.cancel(),
        }
    }

    /// Starts the stream. After an error no buffer is left in it.
    pub(super) fn start(this: &Arc<Self>) -> Result {
        Self::set_in_motion(this).inspect_err(|_| {
            while let Some(buffer) = this.pop() {
                buffer.requeue();
            }
        })
    }

    fn set_in_motion(this: &Arc<Self>) -> Result {
        let format = this.format();
        this.call(|source| source.start(&format))?;
        this.state.lock().sequence = 0;

        let Some(rate) = this.rate() else {
            this.state.lock().motion = Motion::Unpaced;
            while !this.state.lock().waiting.is_empty() {
                this.fill_next();
            }
            return Ok(());
        };
        let stream = this.clone();
        let pacer = Pacer::start(interval(rate), move || stream.fill_next());
        let _pacer = pacer.inspect_err(|_| this.stop_source())?;
        this.state.lock().motion = Motion::Paced { _pacer };
        Ok(())
    }

    /// Stops the stream, and leaves no buffer in it.
    pub(super) fn stop(&self) {
        // The pacer takes the lock, so it is dropped after the guard.
        let motion = core::mem::replace(&mut self.state.lock().motion, Motion::Stopped);
        drop(motion);
        self.stop_source();
        while let Some(buffer) = self.pop() {
            buffer.cancel();
        }
    }

    fn stop_source(&self) {
        if let Some(source) = self.source.lock().as_deref_mut() {
            source.stop();
        }
    }

    fn pop(&self) -> Option<Buffer> {
        self.state.lock().waiting.remove(0).ok()
    }

    fn fill_next(&self) {
        let mut state = self.state.lock();
        let Ok(mut buffer) = state.waiting.remove(0) else {
            return;
        };
        let (format, sequence) = (state.format, state.sequence);
        state.sequence = sequence.wrapping_add(1);
        drop(state);

        let applied = buffer.request().map_or(Ok(()), |request| request.apply());
        let drawn = self.call(|source| source.fill(&mut buffer.frame(format, sequence)?));
        buffer.deliver(sequence, applied.and(drawn));
    }
}

fn interval(rate: u32) -> Delta {
    Delta::from_nanos((1_000_000_000 / rate.max(1)).into())
}
