// SPDX-License-Identifier: GPL-2.0

//! Reading a batch.

use core::mem::{replace, MaybeUninit};

use kernel::prelude::*;

use super::{
    group::{Group, Groups, Step},
    plan::Call,
    Item, Payloads, RequestValues, SMALL_BATCH,
};
use crate::{
    ctrl_handler::{
        model::Flags,
        state::{AnyCluster, Cluster, ControlRef, Limit, Lone, Traits, Wait, Writer},
    },
    sys::{
        room::{List, Room},
        uapi,
    },
};

/// Values other than the current ones.
#[derive(Clone, Copy)]
enum Source<'a> {
    Request(&'a RequestValues),
    Limit(Limit),
}

#[inline(never)]
pub(super) fn read<'a>(call: &mut Call<'a, impl Payloads>, items: &'a mut [Item]) -> Result {
    let count = items.len();
    let mut stack = [const { MaybeUninit::uninit() }; SMALL_BATCH];
    let mut room = Room::new(&mut stack);
    let mut steps = List::new(room.take(count)?);
    let plan = call.plan(items, &mut steps, check_room);
    call.blamed = count;
    let (flags, traits) = plan?;
    if flags.contains(Flags::WRITE_ONLY) {
        return Err(EACCES);
    }

    let limit = Limit::of_which(call.given_which).map(Source::Limit);
    let needs_groups = traits.intersects(Traits::CLUSTERED | Traits::PAYLOAD);
    let result = if let Some(source) = call.request.map(Source::Request).or(limit) {
        read_from(source, &mut steps, call)
    } else if needs_groups || flags.contains(Flags::VOLATILE) {
        read_groups(&mut steps, call.payloads, &mut call.blamed)
    } else {
        // Each group is one load, which sees one moment by itself.
        for step in steps.iter_mut() {
            let (record, union) = (&*step.control, &mut step.item.value);
            record.kind.write_union(union, record.acquire_scalar());
        }
        call.blamed = count.wrapping_sub(1);
        Ok(())
    };
    steps.end(traits.intersects(Traits::PAYLOAD));
    result
}

/// Sets `item.size` to that of the value, and fails if the caller offers less.
fn check_room<P>(call: &Call<'_, P>, item: &mut Item, control: ControlRef<'_>) -> Result {
    if control.is_string() {
        // A string needs only as much room as it is long, which shows when it is delivered.
        return Ok(());
    }
    let looks_like_request = call.which() == uapi::V4L2_CTRL_WHICH_REQUEST_VAL;
    let size = match call.request {
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        Some(request) => request.value(control)?.size() as u32,
        // With stray bits in `which`, C takes the length of a dynamic array from no request.
        None if looks_like_request && control.has(Traits::DYNAMIC) => 0,
        None => control.payload_layout()?.size.load(),
    };
    if replace(&mut item.size, size) < size {
        return Err(ENOSPC);
    }
    Ok(())
}

#[inline(never)]
fn read_groups(steps: &mut [Step<'_>], payloads: impl Payloads, blamed: &mut usize) -> Result {
    let mut wait = Wait::Interruptible;
    Groups::walk(steps, blamed, |groups| {
        if groups.first.control.needs_readings() {
            // Reading a register may clear it, so a call that has read one does not start again.
            read_volatile(groups, replace(&mut wait, Wait::Killable))?;
        } else {
            read_committed(groups);
        }
        groups.deliver_payloads(payloads, false)
    })
}

/// Reads the group's values as they are at one moment.
fn read_committed(group: &mut Groups<'_, '_>) {
    let store = &group.first.control.owner.store;
    if group.first.is_alone() {
        group.first.give(group.first.control.value());
    } else if group.first.carries_payload() {
        let mut frozen = store.freeze();
        group.each(|step| step.give(step.control.value_in(&mut frozen)));
    } else {
        store.snapshot(|| group.each(|step| step.give_scalar(step.control.scalar())));
    }
}

/// Reads the values that the `volatile` callback leaves. Keeps the mutex for a run of volatile
/// numbers.
#[inline(never)]
fn read_volatile(groups: &mut Groups<'_, '_>, wait: Wait) -> Result {
    let owner = groups.first.control.owner;
    let mut guard = owner.lock(wait)?;
    let writer = &mut guard.writer();
    let is_volatile =
        |it: ControlRef<'_>| it.owner.is(owner) && it.flags().contains(Flags::VOLATILE);
    while groups.first.is_plain() {
        take_readings(writer, Lone::<false>(groups.first.control), groups.first)?;
        if !groups.advance_to_plain(is_volatile) {
            return Ok(());
        }
    }
    take_readings(writer, AnyCluster::of(groups.first.control), groups)
}

fn take_readings<'a>(
    writer: &mut Writer<'_>,
    cluster: impl Cluster<'a>,
    group: &mut impl Group<'a>,
) -> Result {
    writer.open(cluster)?;
    let result = writer.take_readings(cluster.leader());
    if result.is_ok() {
        group.each(|step| {
            step.give_pending(&writer.context, cluster.has(step.control, Traits::PAYLOAD))
        });
    }
    writer.close(cluster);
    result
}

/// Makes or fetches one value at a time, so that a long batch does not hold many payloads.
#[inline(never)]
fn read_from(
    source: Source<'_>,
    steps: &mut [Step<'_>],
    call: &mut Call<'_, impl Payloads>,
) -> Result {
    let (payloads, blamed) = (call.payloads, &mut call.blamed);
    let mut read = |step: &mut Step<'_>| {
        step.give(match source {
            Source::Request(request) => request.value(step.control)?,
            Source::Limit(limit) => step.control.limit(limit)?,
        });
        match step.control.has(Traits::PAYLOAD) {
            true => step.deliver_payload(payloads, false),
            false => Ok(()),
        }
    };
    Groups::walk(steps, blamed, |group| group.try_each(&mut read))
}
