// SPDX-License-Identifier: GPL-2.0

//! The controls of one handler, and how readers see them without its mutex.
//!
//! Numbers, flags and ranges are atomics under a sequence count. A reader that overlaps a change
//! reads again under the spinlock that the change holds, so it waits only for a few stores that
//! cannot be preempted. Payloads are references under that spinlock.

use kernel::{
    prelude::*,
    sync::{lock::spinlock::SpinLockGuard, new_spinlock, SpinLock},
};

use super::{Contents, Detail, Layout, Name, Record};
use crate::sys::{
    bug::OrWarn,
    word::{order_loads, order_stores, Word},
};

/// What a [`Store`] is made of, while it still grows.
#[derive(Default)]
pub(crate) struct Columns {
    pub(crate) records: KVVec<Record>,
    pub(crate) names: KVVec<Name>,
    pub(crate) details: KVVec<Detail>,
    pub(crate) layouts: KVVec<Layout>,
    pub(crate) contents: KVVec<Contents>,
}

pub(crate) struct Store {
    /// In the order of creation, so that each cluster is one run.
    pub(crate) records: KVVec<Record>,
    pub(crate) names: KVVec<Name>,
    pub(super) details: KVVec<Detail>,
    pub(super) layouts: KVVec<Layout>,
    /// Odd while a change is being published.
    sequence: Word<u32>,
    /// One for each of `layouts`.
    contents: Pin<KBox<SpinLock<KVVec<Contents>>>>,
}

impl Store {
    pub(crate) fn new(columns: Columns) -> Result<Self> {
        let contents = new_spinlock!(columns.contents, "Store::contents");
        Ok(Self {
            records: trim(columns.records)?,
            names: trim(columns.names)?,
            details: trim(columns.details)?,
            layouts: trim(columns.layouts)?,
            sequence: Word::new(0),
            contents: KBox::pin_init(contents, GFP_KERNEL_ACCOUNT)?,
        })
    }

    /// Runs `read`, perhaps twice, and returns a result that no change overlapped.
    #[inline(always)]
    pub(crate) fn snapshot<R>(&self, mut read: impl FnMut() -> R) -> R {
        let before = self.sequence.load();
        // Pairs with the barrier that ends a `Publication`: after an even count, `read` sees all
        // that was stored before it.
        order_loads();
        let result = read();
        // Pairs with the barrier in `publish`: if `read` saw any store of a later change, the next
        // load sees that change's odd count or a later one.
        order_loads();
        if self.sequence.load() == before & !1 {
            return result;
        }
        let _frozen = self.freeze_after_overlap();
        read()
    }

    #[cold]
    fn freeze_after_overlap(&self) -> Frozen<'_> {
        self.freeze()
    }

    /// Keeps changes from being published. The holder must not sleep.
    pub(crate) fn freeze(&self) -> Frozen<'_> {
        Frozen(self.contents.lock())
    }

    /// Starts a change of more than one word. The handler's mutex must be held.
    #[inline]
    pub(super) fn publish(&self) -> Publication<'_> {
        let frozen = self.freeze();
        self.sequence.store(self.sequence.load().wrapping_add(1));
        // Pairs with the second barrier in `snapshot`. Taking the lock does not order two stores.
        order_stores();
        let sequence = &self.sequence;
        Publication { sequence, frozen }
    }
}

/// Gives back the room that growing a vector left over, unless that is next to nothing.
pub(crate) fn trim<T>(grown: KVVec<T>) -> Result<KVVec<T>> {
    if grown.capacity().saturating_sub(grown.len()) <= grown.len() / 64 {
        return Ok(grown);
    }
    // `shrink_to` would leave a small vector in its slab.
    let mut exact = KVVec::with_capacity(grown.len(), GFP_KERNEL_ACCOUNT)?;
    for element in grown {
        exact.push(element, GFP_KERNEL_ACCOUNT)?;
    }
    Ok(exact)
}

/// Holds a store's spinlock, so the last reference to a payload must not be dropped meanwhile.
pub(crate) struct Frozen<'a>(SpinLockGuard<'a, KVVec<Contents>>);

impl Frozen<'_> {
    pub(crate) fn contents(&mut self, record: &Record) -> Result<&mut Contents> {
        self.0.get_mut(usize::from(record.detail)).or_warn()
    }
}

/// All that is stored while this exists appears to readers at once.
pub(super) struct Publication<'a> {
    sequence: &'a Word<u32>,
    pub(super) frozen: Frozen<'a>,
}

impl Drop for Publication<'_> {
    fn drop(&mut self) {
        // Pairs with the first barrier in `snapshot`.
        order_stores();
        self.sequence.store(self.sequence.load().wrapping_add(1));
    }
}
