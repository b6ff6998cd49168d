// SPDX-License-Identifier: GPL-2.0

//! The control values of a media request.

use kernel::{
    prelude::*,
    sync::{new_mutex, Arc, Mutex, MutexGuard},
};

use crate::ctrl_handler::{
    model::{Flags, Range, Value},
    state::{AnyHandler, Changes, Context, ControlSet, Found, Hook, Row},
};

#[derive(Clone, Default)]
struct Slot {
    value: Option<Value>,
    /// The control's bounds when the request took the value.
    bounds: Range,
    /// This control leads a cluster that [`RequestValues::apply`] has dealt with.
    applied: bool,
}

/// The values that a request will set and, once it is complete, those that were in force.
///
/// Its mutex is taken before any handler's.
pub(crate) struct RequestValues {
    handler: AnyHandler,
    /// One for each control of the handler, then of each handler that it includes.
    slots: Pin<KBox<Mutex<KVVec<Slot>>>>,
}

pub(crate) struct LockedValues<'a> {
    handler: &'a ControlSet,
    slots: MutexGuard<'a, KVVec<Slot>>,
}

fn sources(handler: &ControlSet) -> impl Iterator<Item = &ControlSet> {
    Iterator::chain(
        core::iter::once(handler),
        handler.included.iter().map(|included| &**included),
    )
}

fn count_controls<'a>(handlers: impl Iterator<Item = &'a ControlSet>) -> usize {
    handlers
        .map(|handler| handler.store.len())
        .fold(0, usize::saturating_add)
}

impl RequestValues {
    pub(crate) fn new(handler: &AnyHandler) -> Result<Arc<Self>> {
        let slots = KVVec::from_elem(
            Slot::default(),
            count_controls(sources(handler)),
            GFP_KERNEL_ACCOUNT,
        )?;
        let values = Self {
            handler: handler.clone(),
            slots: KBox::pin_init(
                new_mutex!(slots, "RequestValues::slots"),
                GFP_KERNEL_ACCOUNT,
            )?,
        };
        Arc::init(values, GFP_KERNEL_ACCOUNT)
    }

    pub(crate) fn handler(&self) -> &AnyHandler {
        &self.handler
    }

    pub(crate) fn lock(&self) -> LockedValues<'_> {
        LockedValues {
            handler: &self.handler,
            slots: self.slots.lock(),
        }
    }

    /// Returns the request's value for a control, or the current one if it has none.
    pub(crate) fn value(&self, found: Found<'_>) -> Value {
        let value = self.lock().value(found);
        value.unwrap_or_else(|| found.control.value())
    }

    /// The controls that belong in a request, by ascending ID.
    fn controls(&self) -> impl Iterator<Item = Found<'_>> {
        let rows = self.handler.table.rows().iter();
        rows.filter(|row| !row.is(Row::FOREIGN))
            .filter_map(|row| self.handler.resolve(*row))
    }

    /// Sets each cluster that the request has values for, until one fails.
    pub(crate) fn apply(&self) -> Result {
        let mut values = self.lock();
        for found in self.controls() {
            // A request has values for all members of a cluster or for none.
            if values.slot(found).is_none_or(|slot| slot.value.is_none())
                || found.control.flags().contains(Flags::READ_ONLY)
            {
                continue;
            }
            let leader = Found {
                control: found.control.leader(),
                ..found
            };
            if values
                .slot(leader)
                .is_some_and(|slot| !core::mem::replace(&mut slot.applied, true))
            {
                values.apply_cluster(leader)?;
            }
        }
        Ok(())
    }

    /// Records the values in force: volatile ones afresh, and those that the request did not set.
    pub(crate) fn complete(&self) {
        let mut values = self.lock();
        for found in self.controls() {
            let Some(slot) = values.slot(found) else {
                continue;
            };
            let control = found.control;
            if control.flags().contains(Flags::VOLATILE) {
                let read = found.owner.write(|writer| {
                    writer.with_cluster(control, |writer| {
                        // There is nobody to tell of a failure; the stored value stands in.
                        let _ = writer.call(Hook::Volatile, control.leader());
                        Ok(writer.context.value(control))
                    })
                });
                slot.value = read.ok();
            } else if slot.value.is_none() {
                values.record_current(found);
            }
        }
    }
}

impl LockedValues<'_> {
    fn slot(&mut self, found: Found<'_>) -> Option<&mut Slot> {
        let earlier =
            sources(self.handler).take_while(|source| !core::ptr::eq(*source, found.owner));
        let position = count_controls(earlier).checked_add(found.control.index().into())?;
        self.slots.get_mut(position)
    }

    fn value(&mut self, found: Found<'_>) -> Option<Value> {
        self.slot(found)?.value.clone()
    }

    /// Keeps the pending values of the open cluster of `found`.
    pub(crate) fn record_cluster(&mut self, found: Found<'_>, context: &Context<'_>) {
        for control in found.control.cluster() {
            if let Some(slot) = self.slot(Found { control, ..found }) {
                slot.value = Some(context.value(control));
                slot.bounds = control.bounds();
            }
        }
    }

    /// Keeps the committed values of a whole cluster, so that they belong together.
    fn record_current(&mut self, found: Found<'_>) {
        if !found.control.is_clustered() {
            if let Some(slot) = self.slot(found) {
                slot.value = Some(found.control.value());
            }
            return;
        }
        found.control.store.inspect(|contents| {
            for control in found.control.cluster() {
                if let Some(slot) = self.slot(Found { control, ..found }) {
                    slot.value.get_or_insert_with(|| control.value_in(contents));
                }
            }
        });
    }

    fn apply_cluster(&mut self, found: Found<'_>) -> Result {
        let leader = found.control;
        found.owner.write(|writer| {
            writer.with_cluster(leader, |writer| {
                for control in leader.cluster() {
                    let Some(slot) = self.slot(Found { control, ..found }) else {
                        continue;
                    };
                    let Some(value) = &mut slot.value else {
                        continue;
                    };
                    if control.has_changeable_range() && slot.bounds == control.bounds() {
                        // Not rounded again: it may be a default that is off the step grid.
                        writer.context.stage(control, value.clone());
                    } else {
                        // The control has changed; the request reports what was really set.
                        writer.context.restage(control, value)?;
                        *value = writer.context.value(control);
                    }
                }
                writer.hand_over(leader, writer.context.value(leader).scalar);
                writer.commit(leader, None, Changes::NONE)
            })
        })
    }
}
