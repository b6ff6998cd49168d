// SPDX-License-Identifier: GPL-2.0

//! Reading a batch.

use kernel::prelude::*;

use super::{
    deliver_payload,
    plan::{with_steps, Group, Step},
    Batch, Item,
};
use crate::ctrl_handler::{
    model::{Flags, Kind, Value},
    ops::request::RequestValues,
    state::{ControlSet, Found, Limit, Traits},
};

/// Which values a batch reads.
#[derive(Clone, Copy)]
enum Source<'a> {
    Current,
    Limit(Limit),
    Request(&'a RequestValues),
}

impl ControlSet {
    /// Reads from `request` if there is one, else what `batch.which` selects.
    #[inline(always)]
    pub(crate) fn get_batch(
        &self,
        batch: &mut Batch<'_>,
        request: Option<&RequestValues>,
    ) -> Result {
        let common = request.is_none().then(
            #[inline(always)]
            || self.get_lone_batch(batch),
        );
        common
            .flatten()
            .unwrap_or_else(|| self.get_any_batch(batch, request))
    }

    #[inline(never)]
    fn get_any_batch(&self, batch: &mut Batch<'_>, request: Option<&RequestValues>) -> Result {
        let source = match (request, batch.limit()) {
            (Some(request), _) => Source::Request(request),
            (None, Some(limit)) => Source::Limit(limit),
            (None, None) => Source::Current,
        };
        batch.blame_none();
        batch.trim_which();
        if batch.items.is_empty() {
            return batch.probe_class(self);
        }
        with_steps(batch.items.len(), |steps| {
            self.read_steps(batch, source, steps)
        })
    }

    fn read_steps<'a>(
        &'a self,
        batch: &mut Batch<'_>,
        source: Source<'_>,
        steps: &mut [Step<'a>],
    ) -> Result {
        let in_request = matches!(source, Source::Request(_));
        // With stray bits in `which`, C takes the length of a dynamic array from no request: 0.
        let has_no_lengths = !in_request && batch.is_for_request();
        let mut seen = Flags::NONE;
        let checked = batch.look_up(self, in_request, steps, |item, found, flags| {
            seen = seen | flags;
            if has_no_lengths && found.control.has(Traits::DYNAMIC) {
                item.size = 0;
            } else if found.control.has(Traits::PAYLOAD) {
                check_room(item, found, source)?;
            }
            Ok(())
        });
        batch.blame_none();
        checked?;
        if seen.contains(Flags::WRITE_ONLY) {
            return Err(EACCES);
        }

        if let Source::Limit(limit) = source {
            return read_limits(batch, limit, steps);
        }

        for first in 0..steps.len() {
            let Some(mut group) = Group::at(steps, first) else {
                continue;
            };
            batch.error_index = first as u32;
            let control = group.found.control;
            if in_request || control.is_clustered() || control.flags().contains(Flags::VOLATILE) {
                read_group(batch, source, group)?;
            } else {
                // Every step of the group is for this one control.
                let value = control.value();
                group.try_each(|position, step, _| deliver(batch, position, step, &value))?;
            }
        }
        Ok(())
    }
}

/// Sets `item.size` to that of the value, and fails if the caller offers less.
#[inline]
fn check_room(item: &mut Item, found: Found<'_>, source: Source<'_>) -> Result {
    let control = found.control;
    if control.kind == Kind::String && !control.has(Traits::ARRAY) {
        // A string needs only as much room as it is long, which shows when it is delivered.
        return Ok(());
    }
    let size = match source {
        Source::Request(request) => request.value(found).bytes().len(),
        _ => control.payload_size(),
    } as u32;
    let room = core::mem::replace(&mut item.size, size);
    if room < size {
        return Err(ENOSPC);
    }
    Ok(())
}

#[inline(never)]
fn read_group(batch: &mut Batch<'_>, source: Source<'_>, mut group: Group<'_, '_>) -> Result {
    match source {
        Source::Request(request) => group.fill(|found| request.value(found))?,
        _ => read_current(&mut group)?,
    }
    group.try_each(|position, step, _| {
        // Taking it keeps a long batch from holding on to many outdated payloads.
        let value = core::mem::take(&mut step.value);
        deliver(batch, position, step, &value)
    })
}

#[inline(always)]
fn deliver(batch: &mut Batch<'_>, position: usize, step: &Step<'_>, value: &Value) -> Result {
    let item = batch.items.get_mut(position).ok_or(EINVAL)?;
    let control = step.found.ok_or(EINVAL)?.control;
    if !control.has(Traits::PAYLOAD) {
        item.set_scalar(control.kind, value.scalar);
        return Ok(());
    }
    if item.size == 0 && control.has(Traits::DYNAMIC) {
        return Ok(());
    }
    deliver_payload(batch.payloads, item, step.room, control, value.bytes())
}

/// Reads defaults, minimums or maximums. Such a payload is made on demand, one at a time.
#[inline(never)]
fn read_limits(batch: &mut Batch<'_>, limit: Limit, steps: &mut [Step<'_>]) -> Result {
    let (mut made_for, mut bytes) = (None, KVVec::new());
    for first in 0..steps.len() {
        let Some(mut group) = Group::at(steps, first) else {
            continue;
        };
        batch.error_index = first as u32;
        group.try_each(|position, step, Found { control, .. }| {
            let item = batch.items.get_mut(position).ok_or(EINVAL)?;
            let range = control.range_snapshot();
            let Some(layout) = control.layout() else {
                item.set_scalar(control.kind, limit.of(&range));
                return Ok(());
            };
            if made_for.replace(control.id) != Some(control.id) {
                let size = control.payload_size();
                bytes = layout.fill(control.kind, &range, limit, size)?;
            }
            deliver_payload(batch.payloads, item, step.room, control, &bytes)
        })?;
    }
    Ok(())
}

/// Reads the group's values as they are at one moment.
fn read_current(group: &mut Group<'_, '_>) -> Result {
    let Found { owner, control } = group.found;
    let leader = control.leader();
    if leader.flags().contains(Flags::VOLATILE) || leader.has_volatile_members() {
        return owner.write(|writer| {
            writer.read_volatile(leader, |context| {
                group.fill(|found| context.value(found.control))
            })?
        });
    }
    let mut has_payload = false;
    control.store.snapshot(|| {
        group.fill(|found| {
            has_payload |= found.control.has(Traits::PAYLOAD);
            Value::from_scalar(found.control.scalar())
        })
    })?;
    if has_payload {
        control
            .store
            .inspect(|contents| group.fill(|found| found.control.value_in(contents)))?;
    }
    Ok(())
}
