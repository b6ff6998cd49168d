// SPDX-License-Identifier: GPL-2.0

//! Reading a batch.

use kernel::prelude::*;

use super::{
    deliver_payload,
    plan::{with_steps, Group, Step},
    Batch, Item,
};
use crate::ctrl_handler::{
    kind::Kind,
    request::RequestValues,
    shared::{Found, Shared},
    store::{Limit, Traits},
    Flags, Value,
};

/// Which values a batch reads.
#[derive(Clone, Copy)]
enum Source<'a> {
    Current,
    Limit(Limit),
    Request(&'a RequestValues),
}

impl Shared {
    /// Reads from `request` if there is one, else what `batch.which` selects.
    #[inline(always)]
    pub(crate) fn get_batch(
        &self,
        batch: &mut Batch<'_>,
        request: Option<&RequestValues>,
    ) -> Result {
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
        with_steps(
            batch.items.len(),
            #[inline(always)]
            |steps| self.read_steps(batch, source, steps),
        )
    }

    #[inline(always)]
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

        let is_plain = matches!(source, Source::Current) && !seen.contains(Flags::VOLATILE);
        for first in 0..steps.len() {
            let Some(group) = Group::at(steps, first) else {
                continue;
            };
            batch.error_index = first as u32;
            let control = group.found.control;
            if is_plain && !control.is_clustered() && !control.has(Traits::PAYLOAD) {
                let mut group = group;
                let scalar = control.scalar();
                group.try_each(|position, _, _| {
                    batch
                        .items
                        .get_mut(position)
                        .ok_or(EINVAL)?
                        .set_scalar(control.kind, scalar);
                    Ok(())
                })?;
            } else {
                read_group(batch, source, group)?;
            }
        }
        Ok(())
    }
}

/// Sets `item.size` to that of the value, and fails if the caller offers less.
#[inline(never)]
fn check_room(item: &mut Item, found: Found<'_>, source: Source<'_>) -> Result {
    let control = found.control;
    if control.kind == Kind::String && !control.has(Traits::ARRAY) {
        // A string needs only as much room as it is long, which shows when it is delivered.
        return Ok(());
    }
    let value = match source {
        Source::Request(request) => request.value(found),
        _ => control.value(),
    };
    let size = value.bytes().len() as u32;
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
    group.try_each(|position, step, Found { control, .. }| {
        let item = batch.items.get_mut(position).ok_or(EINVAL)?;
        // Taking it keeps a long batch from holding on to many outdated payloads.
        let value = core::mem::take(&mut step.value);
        if item.size == 0 && control.has(Traits::DYNAMIC) {
            return Ok(());
        }
        if control.has(Traits::PAYLOAD) {
            return deliver_payload(batch.payloads, item, step.room, control, value.bytes());
        }
        item.set_scalar(control.kind, value.scalar);
        Ok(())
    })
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
                let size = control.value().bytes().len();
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
