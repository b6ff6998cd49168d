// SPDX-License-Identifier: GPL-2.0

//! Calls that are prepared once, so that repeating them costs little but the system call.

use v4l2_sys::*;

/// The argument of an extended call, and all that it points to.
pub struct Prepared {
    header: ExtControls,
    _items: Vec<ExtControl>,
    _entries: Vec<Entry>,
}

impl Prepared {
    pub fn new(which: Which, mut entries: Vec<Entry>) -> Self {
        let mut items: Vec<_> = entries.iter_mut().map(Entry::as_raw).collect();
        Self {
            header: which.header(&mut items),
            _items: items,
            _entries: entries,
        }
    }

    /// Makes the call, which must succeed.
    #[inline]
    pub fn call(&mut self, device: &Device, command: u32) {
        // SAFETY: The header points to the items, and those to payloads of the size that they
        // give. `self` owns both, on the heap.
        unsafe { device.call_raw(command, &mut self.header) }.unwrap()
    }
}

/// The controls `ids`, each with `value`.
pub fn numbers(ids: &[u32], value: i32) -> Vec<Entry> {
    ids.iter().map(|id| Entry::scalar(*id, value)).collect()
}

/// Makes an extended call on `entries`.
pub fn repeat(device: &Device, command: u32, entries: Vec<Entry>) -> impl FnMut() + '_ {
    let mut prepared = Prepared::new(Which::Current, entries);
    move || prepared.call(device, command)
}

/// Makes an extended call on `ids`, with their current values.
pub fn unchanged<'a>(device: &'a Device, command: u32, ids: &[u32]) -> impl FnMut() + 'a {
    let current = |id: &u32| Entry::scalar(*id, device.get(*id).unwrap());
    repeat(device, command, ids.iter().map(current).collect())
}

/// Writes each of two batches in turn, so that every call changes something.
pub fn alternate(device: &Device, batches: [Vec<Entry>; 2]) -> impl FnMut() + '_ {
    let mut prepared = batches.map(|entries| Prepared::new(Which::Current, entries));
    let mut turn = 0;
    move || {
        turn ^= 1;
        prepared[turn].call(device, VIDIOC_S_EXT_CTRLS)
    }
}

/// Makes an extended query.
pub fn query_ext(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut query = QueryExtCtrl::new_zeroed();
    move || {
        query.id = id;
        device.call(VIDIOC_QUERY_EXT_CTRL, &mut query).unwrap()
    }
}

/// Reads a control with `VIDIOC_G_CTRL`.
pub fn get(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut control = Control { id, value: 0 };
    move || device.call(VIDIOC_G_CTRL, &mut control).unwrap()
}

/// Changes a control between 0 and 1 with `VIDIOC_S_CTRL`.
pub fn toggle(device: &Device, id: u32) -> impl FnMut() + '_ {
    let mut control = Control { id, value: 0 };
    move || {
        control.value ^= 1;
        device.call(VIDIOC_S_CTRL, &mut control).unwrap()
    }
}
