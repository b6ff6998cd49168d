// SPDX-License-Identifier: GPL-2.0

//! The control values of a media request.

use core::mem::replace;

use kernel::{
    prelude::*,
    sync::{new_mutex, Arc, Mutex, MutexGuard},
};

use crate::{
    ctrl_handler::{
        driver::handle::Handle,
        model::{Flags, Range, Type, Value},
        state::{
            AnyCluster, AnyHandler, Cause, Changes, Cluster, ControlRef, ControlSet, FileId, Lone,
            Row, Traits, Wait, Writer,
        },
    },
    sys::bug::OrWarn,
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
/// Its mutex is taken before any handler's. Applying and completing cannot start again, and may
/// run in an application's call, so they wait for a handler until the task is killed.
pub(crate) struct RequestValues {
    handler: AnyHandler,
    /// One for each control of the handler, then of each handler that it includes.
    slots: Pin<KBox<Mutex<KVVec<Slot>>>>,
}

pub(super) struct LockedValues<'a> {
    set: &'a ControlSet,
    slots: MutexGuard<'a, KVVec<Slot>>,
}

fn count_controls<'a>(sets: impl Iterator<Item = &'a ControlSet>) -> usize {
    sets.map(|set| set.store.records.len())
        .fold(0, usize::saturating_add)
}

impl RequestValues {
    pub(crate) fn new(handler: &AnyHandler) -> Result<Arc<Self>> {
        let count = count_controls(handler.sources());
        let slots = KVVec::from_elem(Slot::default(), count, GFP_KERNEL_ACCOUNT)?;
        let slots = new_mutex!(slots, "RequestValues::slots");
        let values = Self {
            handler: handler.clone(),
            slots: KBox::pin_init(slots, GFP_KERNEL_ACCOUNT)?,
        };
        Arc::init(values, GFP_KERNEL_ACCOUNT)
    }

    pub(crate) fn handler(&self) -> &AnyHandler {
        &self.handler
    }

    pub(super) fn lock(&self, wait: Wait) -> Result<LockedValues<'_>> {
        Ok(LockedValues {
            set: &self.handler,
            slots: wait.lock(&self.slots)?,
        })
    }

    /// Returns the request's value for a control, or the current one if it has none.
    pub(super) fn value(&self, control: ControlRef<'_>) -> Result<Value> {
        let value = self.lock(Wait::Interruptible)?.slot(control)?.value.clone();
        Ok(value.unwrap_or_else(|| control.value()))
    }

    /// Returns the request's own value for one of the handler's controls, if it has one.
    pub(crate) fn get<S, H: Handle<S>>(&self, handle: H) -> Option<<H::Type as Type>::Value> {
        let control = handle.location().find(&self.handler).ok()?;
        let mut values = self.lock(Wait::Killable).ok()?;
        values
            .slot(control)
            .ok()?
            .value
            .clone()
            .map(H::Type::decode)
    }

    /// The rows of the controls that belong in a request, by ascending ID.
    fn rows(&self) -> impl Iterator<Item = &Row> {
        let rows = self.handler.table.rows().iter();
        rows.filter(|row| !row.is(Row::FOREIGN))
    }

    /// Sets each cluster that the request has values for, until one fails.
    pub(crate) fn apply(&self) -> Result {
        let (mut values, mut held) = (self.lock(Wait::Killable)?, None);
        for row in self.rows() {
            // A request has values for all members of a cluster or for none.
            if values.slot_of(row)?.value.is_none() {
                continue;
            }
            let control = self.handler.resolve(row)?;
            let is_read_only = control.flags().contains(Flags::READ_ONLY);
            if is_read_only || replace(&mut values.slot(control.head())?.applied, true) {
                continue;
            }
            // The mutex is kept from one cluster to the next.
            let same = held.take().filter(|(source, _)| *source == row.source);
            let guard = same.map_or_else(|| control.owner.lock(Wait::Killable), |it| Ok(it.1))?;
            let writer = &mut held.insert((row.source, guard)).1.writer();
            match (control.is_clustered(), control.has(Traits::PAYLOAD)) {
                (true, _) => values.apply(writer, AnyCluster::of(control))?,
                (_, true) => values.apply(writer, Lone::<true>(control))?,
                (_, false) => values.apply(writer, Lone::<false>(control))?,
            }
        }
        Ok(())
    }

    /// Records the values in force: volatile ones afresh, and those that the request did not set.
    pub(crate) fn complete(&self) {
        // There is nobody to tell of a failure. Where a value is missing, the current one stands in.
        let Ok(mut values) = self.lock(Wait::Killable) else {
            return;
        };
        for control in self.rows().flat_map(|row| self.handler.resolve(row)) {
            let _ = match values.slot(control) {
                Ok(slot) if control.flags().contains(Flags::VOLATILE) => {
                    read_volatile(control).map(|value| slot.value = Some(value))
                }
                Ok(Slot { value: Some(_), .. }) | Err(_) => continue,
                Ok(_) if control.is_clustered() => values.record_committed(control),
                Ok(slot) => {
                    slot.value = Some(control.value());
                    continue;
                }
            };
        }
    }
}

#[inline(never)]
fn read_volatile(control: ControlRef<'_>) -> Result<Value> {
    let (mut guard, cluster) = (control.owner.lock(Wait::Killable)?, AnyCluster::of(control));
    guard.writer().with_open(cluster, |writer| {
        // If the callback fails, what it left stands in.
        let _ = writer.take_readings(cluster.leader());
        Ok(writer.context.value(control))
    })
}

impl Drop for RequestValues {
    /// Leaves the buffers to the next request.
    fn drop(&mut self) {
        let mut slots = self.slots.lock();
        let mut slots = slots.iter_mut();
        for set in self.handler.sources() {
            for (control, slot) in set.own().zip(&mut slots) {
                if control.has(Traits::PAYLOAD) {
                    control.recycle(slot.value.take().unwrap_or_default());
                }
            }
        }
    }
}

impl LockedValues<'_> {
    fn slot(&mut self, control: ControlRef<'_>) -> Result<&mut Slot> {
        let mut position = usize::from(control.index);
        if !self.set.is(control.owner) {
            let earlier = self.set.sources().take_while(|set| !set.is(control.owner));
            position = position.saturating_add(count_controls(earlier));
        }
        self.slots.get_mut(position).or_warn()
    }

    fn slot_of(&mut self, row: &Row) -> Result<&mut Slot> {
        match row.source {
            0 => self.slots.get_mut(usize::from(row.index)).or_warn(),
            _ => self.slot(self.set.resolve(row)?),
        }
    }

    /// Keeps the pending values of an open cluster, as the driver's `try` callback leaves them.
    #[inline(never)]
    pub(super) fn try_and_record<'c>(
        &mut self,
        writer: &mut Writer<'_>,
        cluster: impl Cluster<'c>,
    ) -> Result {
        writer.attempt(cluster.leader())?;
        for control in cluster.members() {
            let slot = self.slot(control)?;
            slot.bounds = control.bounds();
            if let Some(old) = slot.value.replace(writer.context.value(control)) {
                control.recycle(old);
            }
        }
        Ok(())
    }

    /// Keeps the committed values of a whole cluster at once, so that they belong together.
    #[inline(never)]
    fn record_committed(&mut self, control: ControlRef<'_>) -> Result {
        let mut frozen = control.owner.store.freeze();
        for member in AnyCluster::of(control).members() {
            let value = &mut self.slot(member)?.value;
            value.get_or_insert_with(|| member.value_in(&mut frozen));
        }
        Ok(())
    }

    #[inline(never)]
    fn apply<'c>(&mut self, writer: &mut Writer<'_>, cluster: impl Cluster<'c>) -> Result {
        writer.with_open(cluster, |writer| {
            for control in cluster.members() {
                let Slot { value, bounds, .. } = self.slot(control)?;
                let Some(value) = value else { continue };
                // If the range is the same, the value stays: it may be a default off the step grid.
                // Otherwise the request will report what was really set.
                let has_payload = cluster.has(control, Traits::PAYLOAD);
                if !control.has_changeable_range() || *bounds != control.bounds() {
                    control.refit(has_payload, value)?;
                }
                writer.context.stage(control, has_payload, value);
            }
            let leader = cluster.leader();
            if cluster.has(leader, Traits::AUTO) {
                writer.hand_over(leader, writer.context.scalar(leader));
            }
            writer.commit(cluster, Cause(FileId::DRIVER, Changes::NONE))
        })
    }
}
