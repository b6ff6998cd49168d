// SPDX-License-Identifier: GPL-2.0

//! The controls of one handler, and the state of theirs that readers see.
//!
//! Readers take no mutex. Numbers are atomics under a sequence count; a reader that overlaps a
//! change repeats its reads under the spinlock that the change holds, so it waits only for a few
//! stores that cannot be preempted. Payloads are references under that spinlock.

mod fit;
mod items;
mod record;

use kernel::{
    prelude::*,
    sync::{
        barrier::{smp_mb, Write},
        new_spinlock, Arc, SpinLock,
    },
};

pub(crate) use fit::Limit;
pub(crate) use items::{Items, OwnedItem};
pub(crate) use record::{Detail, Layout, Name, Record, Traits};

use crate::{
    ctrl_handler::{
        define::MAX_DIMENSIONS,
        model::{Payload, Range, Value},
    },
    sys::word::{order_loads, Word},
};

/// The changing part of a control with a payload.
#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub(crate) payload: Option<Arc<Payload>>,
    pub(crate) dimensions: [u32; MAX_DIMENSIONS],
}

pub(crate) struct Store {
    /// In the order of creation, so that each cluster is one run.
    records: KVVec<Record>,
    details: KVVec<Detail>,
    /// Odd while a change is being published.
    sequence: Word<u32>,
    /// Indexed by [`Layout::slot`].
    contents: Pin<KBox<SpinLock<KVVec<Contents>>>>,
}

impl Store {
    pub(crate) fn new(
        records: KVVec<Record>,
        details: KVVec<Detail>,
        contents: KVVec<Contents>,
    ) -> Result<Self> {
        Ok(Self {
            records,
            details,
            sequence: Word::new(0),
            contents: KBox::pin_init(
                new_spinlock!(contents, "Store::contents"),
                GFP_KERNEL_ACCOUNT,
            )?,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: u16) -> Option<ControlRef<'_>> {
        Some(ControlRef::new(self, self.records.get(usize::from(index))?))
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = ControlRef<'_>> {
        self.records
            .iter()
            .map(|record| ControlRef::new(self, record))
    }

    /// Runs `read`, perhaps twice, and returns a result that no change overlapped.
    #[inline(always)]
    pub(crate) fn snapshot<R>(&self, mut read: impl FnMut() -> R) -> R {
        let mut lock = None;
        loop {
            let before = self.sequence.load();
            // These pair with the barriers in `publish`.
            order_loads();
            let result = read();
            order_loads();
            if self.sequence.load() == before & !1 {
                return result;
            }
            // Nothing changes while this is held, so the second round is the last.
            lock.get_or_insert_with(|| self.contents.lock());
        }
    }

    /// Runs `read`, which must not sleep, while nothing changes.
    #[inline]
    pub(crate) fn inspect<R>(&self, read: impl FnOnce(&[Contents]) -> R) -> R {
        read(&self.contents.lock())
    }

    /// Makes all that `change` stores appear at once. The handler's mutex must be held.
    ///
    /// `change` must not sleep, so it must not drop the last reference to a payload.
    pub(crate) fn publish(&self, change: impl FnOnce(&mut [Contents])) {
        let mut contents = self.contents.lock();
        let sequence = self.sequence.load();
        self.sequence.store(sequence.wrapping_add(1));
        smp_mb(Write);
        change(&mut contents);
        smp_mb(Write);
        self.sequence.store(sequence.wrapping_add(2));
    }
}

/// A control in its [`Store`].
#[derive(Clone, Copy)]
pub(crate) struct ControlRef<'a> {
    pub(crate) store: &'a Store,
    record: &'a Record,
}

impl core::ops::Deref for ControlRef<'_> {
    type Target = Record;

    #[inline(always)]
    fn deref(&self) -> &Record {
        self.record
    }
}

impl<'a> ControlRef<'a> {
    /// Pairs `store` with one of its records.
    #[inline(always)]
    pub(crate) fn new(store: &'a Store, record: &'a Record) -> Self {
        Self { store, record }
    }

    /// Returns the place in the store. It is derived, so that a `ControlRef` fits two registers.
    #[inline(always)]
    pub(crate) fn index(self) -> u16 {
        let start = self.store.records.as_ptr().addr();
        (core::ptr::from_ref(self.record).addr().wrapping_sub(start) / size_of::<Record>()) as u16
    }

    #[inline(always)]
    pub(crate) fn record(self) -> &'a Record {
        self.record
    }

    #[inline(always)]
    pub(crate) fn detail(self) -> Option<&'a Detail> {
        self.store.details.get(usize::from(self.record.detail))
    }

    /// Returns `None` for a control without a payload.
    #[inline(always)]
    pub(crate) fn layout(self) -> Option<&'a Layout> {
        if !self.has(Traits::PAYLOAD) {
            return None;
        }
        self.detail()?.layout.as_deref()
    }

    #[inline(always)]
    pub(crate) fn type_code(self) -> u32 {
        match self.detail() {
            Some(detail) => detail.type_code,
            None => self.kind.code().unwrap_or_default(),
        }
    }

    /// Returns the first control of the cluster. A control outside clusters leads one of its own.
    #[inline(always)]
    pub(crate) fn leader(self) -> Self {
        if !self.is_clustered() {
            return self;
        }
        self.store.get(self.record.leader).unwrap_or(self)
    }

    /// Returns the controls of the cluster, its leader first.
    #[inline(always)]
    pub(crate) fn cluster(self) -> impl Iterator<Item = ControlRef<'a>> {
        let from_leader = self.store.records.get(usize::from(self.record.leader)..);
        let members =
            from_leader.and_then(|rest| rest.get(..usize::from(self.record.cluster_size)));
        members
            .unwrap_or_default()
            .iter()
            .map(move |record| Self::new(self.store, record))
    }

    /// Returns whether `value` switches off the automation of the cluster that this control leads.
    #[inline(always)]
    pub(crate) fn is_manual_at(self, value: i64) -> bool {
        self.has(Traits::AUTO) && self.detail().is_some_and(|d| i64::from(d.manual) == value)
    }

    /// Returns whether the cluster that this control leads has volatile members at the moment.
    #[inline(always)]
    pub(crate) fn has_volatile_members(self) -> bool {
        self.has(Traits::VOLATILE_MEMBERS) && !self.is_manual_at(self.scalar())
    }

    /// Returns the range, for a caller that does not hold the handler's mutex.
    #[inline(always)]
    pub(crate) fn range_snapshot(self) -> Range {
        self.store.snapshot(|| self.range())
    }

    /// As [`range_snapshot`](Self::range_snapshot), without the default.
    #[inline(always)]
    pub(crate) fn bounds_snapshot(self) -> Range {
        self.store.snapshot(|| self.bounds())
    }

    /// Returns the size of the committed payload.
    pub(crate) fn payload_size(self) -> usize {
        let slot = self.layout().map(|layout| layout.slot);
        let size = self
            .store
            .inspect(|all| Some(all.get(slot?)?.payload.as_ref()?.bytes().len()));
        size.unwrap_or(0)
    }

    pub(crate) fn contents(self) -> Contents {
        let slot = self.layout().map(|layout| layout.slot);
        self.store
            .inspect(|all| all.get(slot?).cloned())
            .unwrap_or_default()
    }

    /// Returns the committed value.
    #[inline(always)]
    pub(crate) fn value(self) -> Value {
        if self.has(Traits::PAYLOAD) {
            Value::from_payload(self.contents().payload)
        } else {
            Value::from_scalar(self.scalar_snapshot())
        }
    }

    /// Returns the committed number. Once a member of a cluster has shown a change, all do.
    #[inline(always)]
    pub(crate) fn scalar_snapshot(self) -> i64 {
        if self.is_clustered() {
            self.store.snapshot(|| self.scalar())
        } else {
            self.scalar()
        }
    }

    /// Returns the committed value, inside [`Store::inspect`].
    pub(crate) fn value_in(self, contents: &[Contents]) -> Value {
        let contents = self.layout().and_then(|layout| contents.get(layout.slot));
        Value {
            scalar: self.scalar(),
            payload: contents.and_then(|contents| contents.payload.clone()),
        }
    }
}
