// SPDX-License-Identifier: GPL-2.0

//! Values on their way to being committed.

use kernel::{alloc::AllocError, prelude::*, sync::Arc};

use crate::ctrl_handler::{
    model::{Payload, Range, Value},
    state::{
        control_set::ControlSet,
        event::Subscribers,
        store::{ControlRef, Traits},
    },
};

#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub(super) scalar: i64,
    /// The control's cluster is being changed or read, and the rest of the slot is valid.
    pub(super) open: bool,
    /// The caller gave a value for this control.
    pub(super) written: bool,
    /// The value will be published and announced.
    pub(super) changed: bool,
}

#[derive(Clone, Default)]
pub(super) struct PayloadSlot {
    /// Also keeps the old payload from being freed under the store's spinlock.
    committed: Option<Arc<Payload>>,
    pub(super) pending: Option<Arc<Payload>>,
}

/// A writer's scratch space, allocated with the handler so that writing a number allocates nothing.
pub(crate) struct Scratch {
    pub(super) slots: KVVec<Slot>,
    payloads: KVVec<PayloadSlot>,
    pub(crate) subscribers: Subscribers,
}

impl Scratch {
    pub(crate) fn new(controls: usize, payloads: usize) -> Result<Self, AllocError> {
        Ok(Self {
            slots: KVVec::from_elem(Slot::default(), controls, GFP_KERNEL_ACCOUNT)?,
            payloads: KVVec::from_elem(PayloadSlot::default(), payloads, GFP_KERNEL_ACCOUNT)?,
            subscribers: Subscribers::default(),
        })
    }
}

/// A new range that is published together with the value that it forces.
pub(super) struct PendingRange<'a> {
    pub(super) index: u16,
    pub(super) range: Range,
    /// The change whose callback made this one.
    pub(super) outer: Option<&'a PendingRange<'a>>,
}

/// A handler as the holder of its mutex sees it, apart from the driver's state.
pub(crate) struct Context<'a> {
    pub(crate) shared: &'a ControlSet,
    pub(crate) work: &'a mut Scratch,
    pub(super) ranges: Option<&'a PendingRange<'a>>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub(crate) fn new(shared: &'a ControlSet, work: &'a mut Scratch) -> Self {
        Self {
            shared,
            work,
            ranges: None,
        }
    }

    #[inline(always)]
    pub(crate) fn reborrow(&mut self) -> Context<'_> {
        Context {
            shared: self.shared,
            work: self.work,
            ranges: self.ranges,
        }
    }

    #[inline(always)]
    pub(super) fn slot(&self, control: ControlRef<'_>) -> Slot {
        self.work
            .slots
            .get(usize::from(control.index()))
            .copied()
            .unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn update(&mut self, control: ControlRef<'_>, update: impl FnOnce(&mut Slot)) {
        if let Some(slot) = self.work.slots.get_mut(usize::from(control.index())) {
            update(slot);
        }
    }

    pub(super) fn payload_slot(&self, control: ControlRef<'_>) -> Option<&PayloadSlot> {
        self.work.payloads.get(control.layout()?.slot)
    }

    #[inline(never)]
    fn update_payload(&mut self, control: ControlRef<'_>, update: impl FnOnce(&mut PayloadSlot)) {
        let slot = control.layout().map(|layout| layout.slot);
        if let Some(slot) = slot.and_then(|slot| self.work.payloads.get_mut(slot)) {
            update(slot);
        }
    }

    #[inline(always)]
    pub(crate) fn is_open(&self, control: ControlRef<'_>) -> bool {
        self.slot(control).open
    }

    #[inline(always)]
    pub(crate) fn is_written(&self, control: ControlRef<'_>) -> bool {
        let slot = self.slot(control);
        slot.open && slot.written
    }

    /// Makes the committed value the pending one.
    #[inline(always)]
    pub(super) fn open(&mut self, control: ControlRef<'_>) {
        let scalar = control.scalar();
        self.update(control, |slot| {
            *slot = Slot {
                scalar,
                open: true,
                ..Slot::default()
            }
        });
        if control.has(Traits::PAYLOAD) {
            self.update_payload(control, |slot| {
                slot.committed = control.contents().payload;
                slot.pending = slot.committed.clone();
            });
        }
    }

    #[inline(always)]
    pub(super) fn close(&mut self, control: ControlRef<'_>) {
        self.update(control, |slot| slot.open = false);
        if control.has(Traits::PAYLOAD) {
            self.update_payload(control, |slot| *slot = PayloadSlot::default());
        }
    }

    #[inline(always)]
    fn replace(&mut self, control: ControlRef<'_>, value: Value) {
        self.update(control, |slot| slot.scalar = value.scalar);
        if let Some(payload) = value.payload {
            self.update_payload(control, |slot| slot.pending = Some(payload));
        }
    }

    #[inline(always)]
    pub(crate) fn mark_written(&mut self, control: ControlRef<'_>) {
        self.update(control, |slot| slot.written = true);
    }

    /// Takes the caller's valid value for a control of an open cluster.
    #[inline(always)]
    pub(crate) fn stage(&mut self, control: ControlRef<'_>, value: Value) {
        self.replace(control, value);
        self.mark_written(control);
    }

    /// Stages a value that was validated before the mutex was taken.
    #[inline(always)]
    pub(crate) fn restage(&mut self, control: ControlRef<'_>, value: &Value) -> Result {
        self.stage(control, control.refit(&control.bounds(), value)?);
        Ok(())
    }

    /// Takes a callback's valid value for a control of an open cluster.
    pub(super) fn adjust(&mut self, control: ControlRef<'_>, value: Value) {
        self.replace(control, value);
        let changed = self.differs(control) && control.stores_writes(control.flags());
        self.update(control, |slot| slot.changed |= changed);
    }

    /// Returns whether the pending value is not the committed one.
    #[inline(always)]
    pub(super) fn differs(&self, control: ControlRef<'_>) -> bool {
        if !control.has(Traits::PAYLOAD) {
            return self.slot(control).scalar != control.scalar();
        }
        self.payload_slot(control)
            .is_some_and(|slot| match (&slot.committed, &slot.pending) {
                (Some(old), Some(new)) => !Arc::ptr_eq(old, new) && old.bytes() != new.bytes(),
                _ => false,
            })
    }

    /// Returns the pending value of a control whose cluster is open, else the committed one.
    #[inline(always)]
    pub(crate) fn value(&self, control: ControlRef<'_>) -> Value {
        let slot = self.slot(control);
        match (control.has(Traits::PAYLOAD), slot.open) {
            (false, true) => Value::from_scalar(slot.scalar),
            (false, false) => Value::from_scalar(control.scalar()),
            (true, _) => self.payload_value(control),
        }
    }

    fn payload_value(&self, control: ControlRef<'_>) -> Value {
        let pending = self
            .payload_slot(control)
            .and_then(|slot| slot.pending.clone());
        Value::from_payload(pending.or_else(|| control.contents().payload))
    }

    pub(super) fn pending_range(&self, control: ControlRef<'_>) -> Option<&'a Range> {
        core::iter::successors(self.ranges, |pending| pending.outer)
            .find(|pending| pending.index == control.index())
            .map(|pending| &pending.range)
    }

    pub(crate) fn range(&self, control: ControlRef<'_>) -> Range {
        self.pending_range(control)
            .copied()
            .unwrap_or_else(|| control.range())
    }
}
