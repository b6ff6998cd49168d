// SPDX-License-Identifier: GPL-2.0

//! Write access to a buffer's picture.

use super::Format;
use crate::sys::bindings;
use core::{
    marker::PhantomData,
    ops::{Bound, RangeBounds},
    ptr::NonNull,
};

/// A picture that is being drawn.
///
/// An application may read and write the memory at any time, so it is never lent as a slice. Lines
/// that the driver does not write keep what the buffer held before, which is never kernel data.
//
// # Invariants
//
// `memory` is valid for reads and writes of `format.height` lines of `format.bytes_per_line()`
// bytes during `'a`, and no Rust reference points into it.
pub struct Frame<'a> {
    memory: NonNull<u8>,
    format: Format,
    sequence: u32,
    _buffer: PhantomData<&'a mut ()>,
}

impl Frame<'_> {
    /// # Safety
    ///
    /// `memory` must satisfy the type's invariants for `format` and the chosen lifetime.
    pub(crate) unsafe fn new(memory: NonNull<u8>, format: Format, sequence: u32) -> Self {
        // INVARIANT: Guaranteed by the caller.
        Self {
            memory,
            format,
            sequence,
            _buffer: PhantomData,
        }
    }

    /// Returns the format of the stream.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Returns the number of frames that came before this one in the stream.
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
        for row in (first..self.format.height).take_while(|row| rows.contains(row)) {
            // SAFETY: `row` is below the height.
            unsafe { self.write_line(row, bytes) };
        }
    }

    /// # Safety
    ///
    /// `row` must be below the height.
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
