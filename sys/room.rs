// SPDX-License-Identifier: GPL-2.0

//! Room for a list that lives as long as one call.

use core::{
    mem::MaybeUninit,
    ops::{
        Deref,
        DerefMut, //
    },
};

use kernel::prelude::*;

use super::bug::OrWarn;

/// Uninitialised room: in an array on the stack if that is long enough, and otherwise on the heap.
pub(crate) struct Room<'a, T> {
    stack: &'a mut [MaybeUninit<T>],
    /// Not an empty vector, which calls the allocator when it is dropped.
    heap: Option<KVVec<T>>,
}

impl<'a, T> Room<'a, T> {
    #[inline]
    pub(crate) fn new(stack: &'a mut [MaybeUninit<T>]) -> Self {
        Self { stack, heap: None }
    }

    /// Returns room for exactly `count` elements.
    #[inline]
    pub(crate) fn take(&mut self, count: usize) -> Result<&mut [MaybeUninit<T>]> {
        match self.stack.get_mut(..count) {
            Some(room) => Ok(room),
            None => {
                let heap = self
                    .heap
                    .insert(KVVec::with_capacity(count, GFP_KERNEL_ACCOUNT)?);
                heap.spare_capacity_mut().get_mut(..count).or_warn()
            }
        }
    }
}

/// The elements in a [`Room`].
///
/// # Invariants
///
/// `room` has at least `length` elements, and the first `length` are initialised and owned.
pub(crate) struct List<'a, T> {
    room: &'a mut [MaybeUninit<T>],
    length: usize,
}

impl<'a, T> List<'a, T> {
    #[inline]
    pub(crate) fn new(room: &'a mut [MaybeUninit<T>]) -> Self {
        // INVARIANT: The list is empty.
        Self { room, length: 0 }
    }

    /// Fills an empty list with what `convert` returns for each of `sources`, up to the first `None`.
    #[inline]
    pub(crate) fn fill_while<'s, S>(
        &mut self,
        sources: &'s mut [S],
        mut convert: impl FnMut(&'s mut S) -> Option<T>,
    ) {
        let mut length = 0usize;
        for (place, source) in self.room.iter_mut().zip(sources) {
            let Some(element) = convert(source) else {
                break;
            };
            place.write(element);
            length = length.wrapping_add(1);
        }
        // INVARIANT: The loop has written the first `length` places. Earlier elements would leak.
        self.length = length;
    }

    /// Ends the list. Without `owns_anything`, it saves looking at each element, which then leaks.
    #[inline]
    pub(crate) fn end(self, owns_anything: bool) {
        if !owns_anything {
            core::mem::forget(self);
        }
    }
}

impl<T> Deref for List<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: By the invariants these elements are initialised.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.length) }
    }
}

impl<T> DerefMut for List<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: By the invariants these elements are initialised.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.length) }
    }
}

impl<T> Drop for List<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: By the invariants the list owns its elements, and nothing uses them after this.
        unsafe { core::ptr::drop_in_place(self.deref_mut()) }
    }
}
