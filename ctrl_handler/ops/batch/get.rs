// SPDX-License-Identifier: GPL-2.0

//! Reading a batch.

use core::mem::{replace, MaybeUninit};

use kernel::prelude::*;

use super::{
    plan::{each_group, Call, Group, Step},
    Item, Payloads, RequestValues, SMALL_BATCH,
};
use crate::{
    ctrl_handler::{
        model::Flags,
        state::{Cluster, ControlRef, Limit, Traits, Wait, WriteGuard, Writer},
    },
    sys::{bug::OrWarn, room::Room, uapi},
};

/// Values other than the current ones.
#[derive(Clone, Copy)]
enum Source<'a> {
    Request(&'a RequestValues),
    Limit(Limit),
}

#[inline(always)]
pub(super) fn read<'a>(call: &mut Call<'a>, items: &'a mut [Item]) -> Result {
    let count = items.len();
    let mut stack = [const { MaybeUninit::uninit() }; SMALL_BATCH];
    let mut room = Room::new(&mut stack);
    let plan = call.plan(items, &mut room, |call, item, control| {
        check_room(item, control, call.which(), call.request)
    });
    call.blamed = count;
    let mut plan = plan?;
    if plan.flags.contains(Flags::WRITE_ONLY) {
        return Err(EACCES);
    }

    let (payloads, steps) = (call.payloads, &mut *plan.steps);
    let limit = Limit::of_which(call.given_which).map(Source::Limit);
    if let Some(source) = call.request.map(Source::Request).or(limit) {
        return read_from(source, steps, payloads, &mut call.blamed);
    }
    if plan.traits.intersects(Traits::CLUSTERED | Traits::PAYLOAD)
        || plan.flags.contains(Flags::VOLATILE)
    {
        return read_groups(steps, payloads, &mut call.blamed);
    }
    // Each group is one load, which sees one moment by itself.
    for Step { item, control, .. } in steps {
        let number = control.acquire_scalar();
        control.kind.write_union(&mut item.value, number);
    }
    call.blamed = count.wrapping_sub(1);
    Ok(())
}

/// Sets `item.size` to that of the value, and fails if the caller offers less.
#[inline(never)]
fn check_room(
    item: &mut Item,
    control: ControlRef<'_>,
    which: u32,
    request: Option<&RequestValues>,
) -> Result {
    if control.is_string() {
        // A string needs only as much room as it is long, which shows when it is delivered.
        return Ok(());
    }
    let size = match request {
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        Some(request) => request.value(control)?.bytes().len() as u32,
        // With stray bits in `which`, C takes the length of a dynamic array from no request.
        None if which == uapi::V4L2_CTRL_WHICH_REQUEST_VAL && control.has(Traits::DYNAMIC) => 0,
        None => control.layout().or_warn()?.size.load(),
    };
    if replace(&mut item.size, size) < size {
        return Err(ENOSPC);
    }
    Ok(())
}

#[inline(never)]
fn read_groups(steps: &mut [Step<'_>], payloads: &dyn Payloads, blamed: &mut usize) -> Result {
    // The mutex is kept from one group to the next, until user memory is touched.
    let (mut held, mut wait) = (None, Wait::Interruptible);
    each_group(steps, blamed, |control, group| {
        let leader = control.cluster().leader();
        let is_volatile = leader.flags().contains(Flags::VOLATILE) || leader.has_volatile_members();
        let has_payload = if is_volatile {
            // Reading a register may clear it, so a call that has read one does not start again.
            let wait = replace(&mut wait, Wait::Killable);
            let guard = WriteGuard::keep(&mut held, control.owner, wait)?;
            match group {
                [step, ..] if step.is_alone() => read_volatile(&mut guard.writer(), control, step)?,
                _ => read_volatile(&mut guard.writer(), control.cluster(), group)?,
            }
        } else {
            match group {
                [step, ..] if step.is_alone() => read_committed(control, step),
                _ => read_committed(control, group),
            }
        };
        if has_payload {
            held = None;
            group.deliver_payloads(payloads, false)?;
        }
        Ok(())
    })
}

/// Reads the group's values as they are at one moment, and returns whether one is a payload.
#[inline]
fn read_committed<'a>(first: ControlRef<'a>, group: &mut (impl Group<'a> + ?Sized)) -> bool {
    let (store, mut traits) = (&first.owner.store, first.traits);
    if !traits.intersects(Traits::PAYLOAD) {
        store.snapshot(|| {
            group.each(|step| {
                traits = traits | step.control.traits;
                step.value.scalar = step.control.scalar();
            })
        });
    }
    if traits.intersects(Traits::PAYLOAD) {
        let mut frozen = store.freeze();
        group.each(|step| step.give(step.control.value_in(&mut frozen)));
        return true;
    }
    group.each(|step| step.give_scalar(step.value.scalar));
    false
}

/// As [`read_committed`], for the values that the `volatile` callback leaves.
#[inline(always)]
fn read_volatile<'a>(
    writer: &mut Writer<'_>,
    cluster: impl Cluster<'a>,
    group: &mut (impl Group<'a> + ?Sized),
) -> Result<bool> {
    let mut traits = Traits::default();
    writer.open(cluster)?;
    let result = writer.take_readings(cluster.leader());
    if result.is_ok() {
        group.each(|step| {
            traits = traits | step.control.traits;
            step.give_pending(&writer.context);
        });
    }
    writer.close(cluster);
    result.map(|()| traits.intersects(Traits::PAYLOAD))
}

/// Makes or fetches one value at a time, so that a long batch does not hold many payloads.
#[inline(never)]
fn read_from(
    source: Source<'_>,
    steps: &mut [Step<'_>],
    payloads: &dyn Payloads,
    blamed: &mut usize,
) -> Result {
    each_group(steps, blamed, |_, group| {
        group.try_each(|step| {
            step.give(match source {
                Source::Request(request) => request.value(step.control)?,
                Source::Limit(limit) => step.control.limit(limit)?,
            });
            match step.control.has(Traits::PAYLOAD) {
                true => step.deliver_payload(payloads, false),
                false => Ok(()),
            }
        })
    })
}
