// SPDX-License-Identifier: GPL-2.0

//! Fallible allocation, which a test can make fail.

use core::{
    cell::Cell,
    mem::MaybeUninit,
    ops::{Deref, DerefMut},
    pin::Pin,
};
use std::sync::Arc;

use crate::error::Result;

#[derive(Clone, Copy, Debug)]
pub struct AllocError;

#[derive(Clone, Copy)]
pub struct Flags;

pub const GFP_KERNEL: Flags = Flags;
pub const GFP_KERNEL_ACCOUNT: Flags = Flags;

std::thread_local! {
    /// How many of this thread's allocations succeed before one fails. It then becomes `None`.
    pub static FAIL_AFTER: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(crate) fn allocate() -> Result<(), AllocError> {
    match FAIL_AFTER.replace(FAIL_AFTER.get().and_then(|left| left.checked_sub(1))) {
        Some(0) => Err(AllocError),
        _ => Ok(()),
    }
}

pub struct KBox<T>(Box<T>);

impl<T> KBox<T> {
    pub fn new(value: T, _: Flags) -> Result<Self, AllocError> {
        allocate().map(|()| Self(Box::new(value)))
    }

    pub fn pin_init(value: T, flags: Flags) -> Result<Pin<Self>>
    where
        T: Unpin,
    {
        Ok(Pin::new(Self::new(value, flags)?))
    }
}

impl<T> Deref for KBox<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

pub trait InPlaceInit<T>: Sized {
    fn init(value: T, flags: Flags) -> Result<Self>;

    fn pin_init(value: T, flags: Flags) -> Result<Self> {
        Self::init(value, flags)
    }
}

impl<T> InPlaceInit<T> for Arc<T> {
    fn init(value: T, _: Flags) -> Result<Self> {
        allocate()?;
        Ok(Arc::new(value))
    }
}

pub struct UniqueArc<T>(T);

impl<T> InPlaceInit<T> for UniqueArc<T> {
    fn init(value: T, _: Flags) -> Result<Self> {
        allocate()?;
        Ok(Self(value))
    }
}

impl<T> From<UniqueArc<T>> for Arc<T> {
    fn from(unique: UniqueArc<T>) -> Self {
        Self::new(unique.0)
    }
}

impl<T> Deref for UniqueArc<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for UniqueArc<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

pub trait IntoUnique<T> {
    fn into_unique_or_drop(this: Self) -> Option<Pin<UniqueArc<T>>>;
}

impl<T: Unpin> IntoUnique<T> for Arc<T> {
    fn into_unique_or_drop(this: Self) -> Option<Pin<UniqueArc<T>>> {
        Self::into_inner(this).map(UniqueArc).map(Pin::new)
    }
}

pub struct KVec<T>(Vec<T>);

pub type KVVec<T> = KVec<T>;

impl<T> KVec<T> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    pub fn with_capacity(capacity: usize, flags: Flags) -> Result<Self, AllocError> {
        let mut vector = Self::new();
        vector.reserve(capacity, flags).map(|()| vector)
    }

    pub fn reserve(&mut self, additional: usize, _: Flags) -> Result<(), AllocError> {
        if additional > self.0.capacity() - self.0.len() {
            allocate()?;
        }
        self.0.try_reserve(additional).map_err(|_| AllocError)
    }

    pub fn push(&mut self, value: T, flags: Flags) -> Result<(), AllocError> {
        self.reserve(1, flags).map(|()| self.0.push(value))
    }

    pub fn insert_within_capacity(&mut self, index: usize, value: T) -> Result {
        let fits = index <= self.len() && self.len() < self.0.capacity();
        fits.then(|| self.0.insert(index, value))
            .ok_or(crate::error::code::EINVAL)
    }

    pub fn retain(&mut self, keep: impl FnMut(&mut T) -> bool) {
        self.0.retain_mut(keep);
    }

    pub fn capacity(&self) -> usize {
        self.0.capacity()
    }

    pub fn spare_capacity_mut(&mut self) -> &mut [MaybeUninit<T>] {
        self.0.spare_capacity_mut()
    }

    pub fn push_within_capacity(&mut self, value: T) -> Result {
        self.insert_within_capacity(self.len(), value)
    }

    pub fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    pub fn remove(&mut self, index: usize) -> Result<T> {
        let removed = (index < self.len()).then(|| self.0.remove(index));
        removed.ok_or(crate::error::code::EINVAL)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T: Clone> KVec<T> {
    pub fn from_elem(value: T, length: usize, flags: Flags) -> Result<Self, AllocError> {
        let mut vector = Self::new();
        vector.resize(length, value, flags).map(|()| vector)
    }

    pub fn zeroed(length: usize, flags: Flags) -> Result<Self, AllocError>
    where
        T: Default,
    {
        Self::from_elem(T::default(), length, flags)
    }

    pub fn resize(&mut self, length: usize, value: T, flags: Flags) -> Result<(), AllocError> {
        self.reserve(length.saturating_sub(self.len()), flags)
            .map(|()| self.0.resize(length, value))
    }

    pub fn extend_from_slice(&mut self, other: &[T], flags: Flags) -> Result<(), AllocError> {
        self.reserve(other.len(), flags)
            .map(|()| self.0.extend_from_slice(other))
    }
}

impl<T> Default for KVec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for KVec<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for KVec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> IntoIterator for KVec<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
