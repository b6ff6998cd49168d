// SPDX-License-Identifier: GPL-2.0

//! The buffers of one file that wait for a job, and the rules that pair them.
//!
//! Nothing here but `new` sleeps.

use super::{
    formats::Both,
    job::Picture,
    Side, //
};
use crate::{
    sys::bindings,
    v4l2::vb2::{
        Buffer,
        BufferList, //
    },
};
use kernel::prelude::*;

/// A capture buffer that is being filled, by one job or by several.
pub(super) struct Frame {
    pub(super) buffer: Buffer,
    is_damaged: bool,
}

/// The buffers of the next job.
pub(super) struct Pair {
    pub(super) source: Buffer,
    pub(super) frame: Frame,
    pub(super) begins_frame: bool,
}

// CAST: A small constant.
pub(super) const MAX_BUFFERS: usize = bindings::VB2_MAX_FRAME as usize;

pub(super) struct Waiting {
    buffers: Both<KBox<BufferList>>,
    /// The frame that waits for further slices.
    held: Option<Frame>,
    /// How many buffers have gone back since their queue started.
    returned: Both<u32>,
    /// How many output buffers have come since their queue started.
    queued: u32,
    /// A [`bit`] for each output buffer that was the last when the application flushed.
    flushed: u32,
    /// The picture in each capture buffer, by the buffer's index. Only a decoder has any.
    pub(super) pictures: KVec<Option<Picture>>,
}

/// Tells the output buffers that are under way apart, by their place in the stream.
fn bit(sequence: u32) -> u32 {
    const _: () = assert!(bindings::VB2_MAX_FRAME <= u32::BITS);
    1 << (sequence % u32::BITS)
}

impl Waiting {
    pub(super) fn new() -> Result<Self> {
        Ok(Self {
            buffers: Both::try_new(|_| Ok(KBox::new(BufferList::new(), GFP_KERNEL_ACCOUNT)?))?,
            held: None,
            returned: Both::default(),
            queued: 0,
            flushed: 0,
            pictures: KVec::from_elem(None, MAX_BUFFERS, GFP_KERNEL_ACCOUNT)?,
        })
    }

    pub(super) fn push(&mut self, side: Side, buffer: Buffer) {
        self.buffers[side].push_back(buffer);
        if side == Side::Output {
            self.queued = self.queued.wrapping_add(1);
        }
    }

    /// Returns whether [`pair`](Self::pair) has something to do.
    pub(super) fn is_ready(&self) -> bool {
        self.buffers.output.front().is_some()
            && (self.held.is_some() || self.buffers.capture.front().is_some())
    }

    /// Takes the buffers of the next job. A held frame that the next source is not a part of goes
    /// to the application first.
    pub(super) fn pair(&mut self) -> Option<Pair> {
        let timestamp = self.buffers.output.front()?.timestamp();
        if self.held.as_ref().map(|frame| frame.buffer.timestamp()) != Some(timestamp) {
            self.release_held();
        }
        let begins_frame = self.held.is_none();
        let frame = self.held.take().or_else(|| {
            Some(Frame {
                buffer: self.buffers.capture.pop_front()?,
                is_damaged: false,
            })
        })?;
        Some(Pair {
            source: self.buffers.output.pop_front()?,
            frame,
            begins_frame,
        })
    }

    /// Makes `frame` the one that its timestamp refers to.
    pub(super) fn remember(&mut self, frame: &Frame) -> Result {
        let picture = Picture {
            buffer: frame.buffer.id()?,
            timestamp: frame.buffer.timestamp()?,
            is_damaged: frame.is_damaged,
        };
        for slot in self.pictures.iter_mut() {
            slot.take_if(|old| old.timestamp == picture.timestamp);
        }
        *self
            .pictures
            .get_mut(picture.buffer.index())
            .ok_or(EINVAL)? = Some(picture);
        Ok(())
    }

    /// Gives the buffers of a job back, but for a frame that has more slices to come. The source's
    /// request has been completed.
    pub(super) fn finish(&mut self, pair: Pair, is_good: bool) {
        let Pair {
            mut source,
            mut frame,
            ..
        } = pair;
        frame.is_damaged |= !is_good;
        let index = frame.buffer.id().map(|id| id.index());
        if let Ok(Some(Some(picture))) = index.map(|index| self.pictures.get_mut(index)) {
            picture.is_damaged = frame.is_damaged;
        }

        let own = bit(self.returned.output);
        self.held = Some(frame);
        if !source.holds_capture(self.flushed & own != 0) {
            self.release_held();
        }
        self.flushed &= !own;
        // This ends the request, whose reader expects to find the frame done.
        self.hand_back(Side::Output, source, is_good);
    }

    /// Ends the frame of the last output buffer, whether that has been processed or not.
    pub(super) fn flush(&mut self) {
        if self.queued == self.returned.output {
            self.release_held();
        } else {
            self.flushed |= bit(self.queued.wrapping_sub(1));
        }
    }

    fn release_held(&mut self) {
        if let Some(frame) = self.held.take() {
            self.hand_back(Side::Capture, frame.buffer, !frame.is_damaged);
        }
    }

    fn hand_back(&mut self, side: Side, buffer: Buffer, is_good: bool) {
        let sequence = &mut self.returned[side];
        buffer.hand_back(*sequence, is_good);
        *sequence = sequence.wrapping_add(1);
    }

    /// Takes one buffer of a queue that is stopping. With the last gone, the queue is as new.
    pub(super) fn evict(&mut self, side: Side) -> Option<Buffer> {
        self.returned[side] = 0;
        match side {
            Side::Output => (self.queued, self.flushed) = (0, 0),
            Side::Capture => {
                self.pictures.fill(None);
                if let Some(frame) = self.held.take() {
                    return Some(frame.buffer);
                }
            }
        }
        self.buffers[side].pop_front()
    }
}
