// SPDX-License-Identifier: GPL-2.0

//! Lists with room for all buffers of a queue.

use super::Buffer;
use crate::sys::bindings;

// CAST: A small constant.
const CAPACITY: usize = bindings::VB2_MAX_FRAME as usize;

/// # Invariants
///
/// The `length` slots from `first` on, wrapping around, are the occupied ones.
pub(super) struct Ring<T> {
    slots: [Option<T>; CAPACITY],
    first: usize,
    length: usize,
}

impl<T> Ring<T> {
    pub(super) const fn new() -> Self {
        Self {
            slots: [const { None }; CAPACITY],
            first: 0,
            length: 0,
        }
    }

    /// Appends `item`. A full ring gives up its oldest item for it.
    pub(super) fn push(&mut self, item: T) -> Option<T> {
        let oldest = (self.length == CAPACITY).then(|| self.pop()).flatten();
        self.slots[(self.first + self.length) % CAPACITY] = Some(item);
        self.length += 1;
        oldest
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let item = self.slots[self.first % CAPACITY].take()?;
        self.first = (self.first + 1) % CAPACITY;
        self.length -= 1;
        Some(item)
    }
}

/// Buffers in the order in which they came. It never allocates, and works in any context.
///
/// It has room for all buffers of one node.
pub struct BufferList(Ring<Buffer>);

impl BufferList {
    /// Returns an empty list.
    pub const fn new() -> Self {
        Self(Ring::new())
    }

    /// Appends a buffer. If buffers of several nodes have filled the list, the oldest is dropped.
    pub fn push_back(&mut self, buffer: Buffer) {
        drop(self.0.push(buffer));
    }

    /// Removes the oldest buffer. Those of a stream that has stopped are skipped.
    pub fn pop_front(&mut self) -> Option<Buffer> {
        core::iter::from_fn(|| self.0.pop()).find(Buffer::is_held)
    }

    /// Returns the oldest buffer, even if its stream has stopped.
    pub(crate) fn front(&self) -> Option<&Buffer> {
        self.0.slots[self.0.first % CAPACITY].as_ref()
    }

    /// Drops all buffers, which gives them back as errors.
    pub fn clear(&mut self) {
        while self.0.pop().is_some() {}
    }
}

impl Default for BufferList {
    fn default() -> Self {
        Self::new()
    }
}
