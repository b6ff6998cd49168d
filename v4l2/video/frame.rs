// SPDX-License-Identifier: GPL-2.0

//! Write access to a buffer's picture.

use super::{Buffer, Format};
use crate::sys::bindings;
use core::{
    marker::PhantomData,
    ops::{Bound, RangeBounds},
    ptr::NonNull,
};
use kernel::prelude::*;

/// A picture that is being drawn.
///
/// An application may read and write the memory at any time, so it is never lent as a slice. Lines
/// that the driver does not write keep what the buffer held before, which is never kernel data.
//
// # Invariants
//
// `memory` is valid for reads and writes of `length` bytes during `'a`, and no Rust reference
// points into it.
pub struct Frame<'a> {
    memory: NonNull<u8>,
    length: usize,
    bytes_used: Option<usize>,
    format: Format,
    sequence: u32,
    _buffer: PhantomData<&'a mut ()>,
}

impl Frame<'_> {
    /// Lends the first plane of `buffer` to `fill`.
    pub(super) fn draw(
        buffer: &mut Buffer,
        format: Format,
        sequence: u32,
        fill: impl FnOnce(&mut Frame<'_>) -> Result,
    ) -> Result {
        let bytes_used = buffer.with_memory(0, |memory, length| {
            // INVARIANT: The plane stays mapped during this closure, and `fill` takes any lifetime.
            let mut frame = Frame {
                memory,
                length,
                bytes_used: None,
                format,
                sequence,
                _buffer: PhantomData,
            };
            fill(&mut frame).map(|()| frame.bytes_used)
        })?;
        bytes_used.map_or(Ok(()), |count| buffer.set_bytes_used(0, count))
    }

    /// Returns the format of the stream.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the number of frames that came before this one in the stream, lost ones included.
    pub fn sequence(&self) -> u32 {
        self.sequence
    }

    /// Fills each line in `rows` with `bytes`, repeated or cut to the length of a line.
    ///
    /// `bytes` is usually a whole line or one pixel. Rows outside the picture are ignored.
    pub fn write_lines(&mut self, rows: impl RangeBounds<u32>, bytes: &[u8]) {
        let first = match rows.start_bound() {
            Bound::Included(&row) => row,
            Bound::Excluded(&row) => row.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let room = self.length.checked_div(self.format.bytes_per_line());
        let room = room.map_or(0, |lines| u32::try_from(lines).unwrap_or(u32::MAX));
        for row in (first..self.format.height.min(room)).take_while(|row| rows.contains(row)) {
            // SAFETY: There is room for `row`.
            unsafe { self.write_line(row, bytes) };
        }
    }

    /// Copies `bytes` to `offset` in the buffer. Fails with `ENOSPC` if they do not fit.
    pub fn write_at(&mut self, offset: usize, bytes: &[u8]) -> Result {
        self.check_room(offset.checked_add(bytes.len()).ok_or(ENOSPC)?)?;
        // SAFETY: Both sides hold that many bytes, and no reference points into the buffer.
        unsafe {
            let to = self.memory.as_ptr().add(offset);
            bindings::memcpy(to.cast(), bytes.as_ptr().cast(), bytes.len());
        }
        Ok(())
    }

    /// Says how long this frame is, in a compressed format. Without this it has the size that the
    /// format gives. Fails with `ENOSPC` if the buffer is smaller.
    pub fn set_bytes_used(&mut self, count: usize) -> Result {
        self.check_room(count)?;
        self.bytes_used = Some(count);
        Ok(())
    }

    fn check_room(&self, count: usize) -> Result {
        (count <= self.length).then_some(()).ok_or(ENOSPC)
    }

    /// # Safety
    ///
    /// The whole of line `row` must lie within `length`.
    unsafe fn write_line(&mut self, row: u32, bytes: &[u8]) {
        let length = self.format.bytes_per_line();
        let mut written = bytes.len().min(length);
        if written == 0 {
            return;
        }
        // SAFETY: The line lies within `memory`, by the invariants and the caller's promise.
        let line = unsafe { self.memory.as_ptr().add(row as usize * length) };

        // The kernel's `memcpy`, unlike Rust's, may race with the application.
        // SAFETY: Both sides hold `written` bytes, and no reference points into the line.
        unsafe { bindings::memcpy(line.cast(), bytes.as_ptr().cast(), written) };
        while written < length {
            let count = written.min(length - written);
            // SAFETY: Both ranges lie within the line, and `count <= written` keeps them apart.
            unsafe { bindings::memcpy(line.add(written).cast(), line.cast(), count) };
            written += count;
        }
    }
}
