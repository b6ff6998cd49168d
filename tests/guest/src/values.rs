// SPDX-License-Identifier: GPL-2.0

//! Shorthands for extended calls on one control, and for its events.

use v4l2_sys::{text, Device, Entry, FromBytes, Immutable, IntoBytes, Result, Which};

/// Shorthands for a [`Device`].
pub trait Values {
    /// Reads a 64-bit control.
    fn get64(&self, id: u32) -> Result<i64>;
    /// Writes a 64-bit control, and returns the value that the driver chose.
    fn set64(&self, id: u32, value: i64) -> Result<i64>;
    /// Reads a control without payload.
    fn get_in(&self, which: Which, id: u32) -> Result<i32>;
    /// Writes a control without payload, and returns the value that the driver chose.
    fn set_in(&self, which: Which, id: u32, value: i32) -> Result<i32>;
    /// Reads a payload as elements of type `T`.
    fn get_array<T: FromBytes>(&self, which: Which, id: u32) -> Result<Vec<T>>;
    /// Writes a payload, and returns the one that the driver chose.
    fn set_array<T>(&self, which: Which, id: u32, elements: &[T]) -> Result<Vec<T>>
    where
        T: FromBytes + IntoBytes + Immutable;
    /// Reads a string.
    fn get_text(&self, id: u32) -> Result<String>;
    /// Writes a string.
    fn set_text(&self, id: u32, value: &str) -> Result;
    /// Whether the control has all of `flags`.
    fn has_flags(&self, id: u32, flags: u32) -> bool;
    /// Takes the pending events, as their ID, changes and value.
    fn changes(&self) -> Vec<(u32, u32, i32)>;
}

/// The returned part of a payload, as elements of type `T`.
pub fn elements<T: FromBytes>(entry: &Entry) -> Vec<T> {
    let chunks = entry.returned().chunks(size_of::<T>());
    let read = |chunk| T::read_from_bytes(chunk).expect("the payload ends within an element");
    chunks.map(read).collect()
}

fn get(device: &Device, which: Which, entry: Entry) -> Result<Entry> {
    let mut batch = [entry];
    device.get_ext(which, &mut batch)?;
    let [entry] = batch;
    Ok(entry)
}

fn set(device: &Device, which: Which, entry: Entry) -> Result<Entry> {
    let mut batch = [entry];
    device.set_ext(which, &mut batch)?;
    let [entry] = batch;
    Ok(entry)
}

impl Values for Device {
    fn get64(&self, id: u32) -> Result<i64> {
        Ok(get(self, Which::Current, Entry::scalar(id, 0))?.value64)
    }

    fn set64(&self, id: u32, value: i64) -> Result<i64> {
        Ok(set(self, Which::Current, Entry::scalar(id, value))?.value64)
    }

    fn get_in(&self, which: Which, id: u32) -> Result<i32> {
        Ok(get(self, which, Entry::scalar(id, 0))?.value())
    }

    fn set_in(&self, which: Which, id: u32, value: i32) -> Result<i32> {
        Ok(set(self, which, Entry::scalar(id, value))?.value())
    }

    fn get_array<T: FromBytes>(&self, which: Which, id: u32) -> Result<Vec<T>> {
        Ok(elements(&self.get_any(which, &self.query_ext(id)?)?))
    }

    fn set_array<T>(&self, which: Which, id: u32, values: &[T]) -> Result<Vec<T>>
    where
        T: FromBytes + IntoBytes + Immutable,
    {
        Ok(elements(&set(self, which, Entry::payload(id, values))?))
    }

    fn get_text(&self, id: u32) -> Result<String> {
        Ok(text(&self.get_array(Which::Current, id)?))
    }

    fn set_text(&self, id: u32, value: &str) -> Result {
        let terminated = format!("{value}\0");
        set(
            self,
            Which::Current,
            Entry::payload(id, terminated.as_str()),
        )
        .map(drop)
    }

    #[track_caller]
    fn has_flags(&self, id: u32, flags: u32) -> bool {
        self.query_ext(id).expect("cannot query the control").flags & flags == flags
    }

    #[track_caller]
    fn changes(&self) -> Vec<(u32, u32, i32)> {
        let events = self.events().expect("cannot dequeue events").into_iter();
        events
            .map(|event| (event.id, event.ctrl.changes, event.ctrl.value()))
            .collect()
    }
}
