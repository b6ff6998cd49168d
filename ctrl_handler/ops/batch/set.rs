// SPDX-License-Identifier: GPL-2.0

//! Trying and setting a batch.

use core::mem::{replace, MaybeUninit};

use kernel::prelude::*;

use super::{
    plan::{each_group, Call, Group, Step},
    Item, Mode, Payloads, SMALL_BATCH,
};
use crate::{
    ctrl_handler::{
        model::Flags,
        ops::request::LockedValues,
        state::{Changes, Cluster, ControlRef, ControlSet, FileId, Fit, Traits, Wait, Writer},
    },
    sys::{bug::OrWarn, room::Room},
};

/// How many payload bytes a call may bring beyond one value for each control.
const REPEATED_PAYLOAD_ALLOWANCE: usize = 256 << 10;

#[inline(never)]
pub(super) fn write<'a>(call: &mut Call<'a>, items: &'a mut [Item], mode: Mode) -> Result {
    let (count, is_try) = (items.len(), mode == Mode::Try);
    let mut stack = [const { MaybeUninit::uninit() }; SMALL_BATCH];
    let (mut room, mut payload_bytes) = (Room::new(&mut stack), 0usize);
    let plan = call.plan(items, &mut room, |_, item, control| {
        payload_bytes = payload_bytes.saturating_add(check_size(item, control)?);
        Ok(())
    });
    let blame = |position| if is_try { position } else { count };
    let mut plan = plan.inspect_err(|_| call.blamed = blame(call.blamed))?;
    let refused = Flags::READ_ONLY.with(Flags::GRABBED, !is_try);
    let may_refuse = plan.flags.intersects(refused);
    for (position, step) in plan.steps.iter_mut().enumerate() {
        let flags = may_refuse.then(|| step.control.flags());
        let checked = match flags.filter(|flags| flags.intersects(refused)) {
            Some(flags) if flags.contains(Flags::READ_ONLY) => Err(EACCES),
            Some(_) => Err(EBUSY),
            None => round(step),
        };
        checked.inspect_err(|_| call.blamed = blame(position))?;
    }

    let steps = &mut *plan.steps;
    if plan.traits.intersects(Traits::PAYLOAD) {
        let excess = payload_bytes.checked_sub(REPEATED_PAYLOAD_ALLOWANCE);
        if excess.is_some_and(|excess| excess > payload_capacity(call.set)) {
            return Err(E2BIG);
        }
        write_with_payloads(call, steps, mode)
    } else if is_try && !plan.traits.intersects(Traits::CLUSTERED | Traits::TRIES) {
        // The items hold their results, and the driver has no say.
        call.blamed = count.wrapping_sub(1);
        Ok(())
    } else {
        write_numbers(call, steps, mode)
    }
}

/// Keeps the mutexes from one group to the next, as no user memory is touched in between.
#[inline(never)]
fn write_numbers(call: &mut Call<'_>, steps: &mut [Step<'_>], mode: Mode) -> Result {
    let (mut wait, mut position) = (Wait::Interruptible, 0);
    let mut target = Target::new(call, mode, wait)?;
    while let Some(owner) = steps.get(position).map(|step| step.control.owner) {
        // Once a callback has run, the call cannot start again.
        let mut guard = owner
            .lock(replace(&mut wait, Wait::Killable))
            .inspect_err(|_| call.blamed = position)?;
        let writer = &mut guard.writer();
        while let Some(group @ [_, ..]) = steps.get_mut(position..) {
            match group {
                [first, ..] if first.follows() => {}
                [first, ..] if !first.control.owner.is(owner) => break,
                _ => {
                    call.blamed = position;
                    write_group(writer, group, &mut target)?;
                }
            }
            position = position.wrapping_add(1);
        }
    }
    Ok(())
}

/// Holds the mutexes for one group at a time, and copies its payloads out after that.
#[inline(never)]
fn write_with_payloads(call: &mut Call<'_>, steps: &mut [Step<'_>], mode: Mode) -> Result {
    let (payloads, mut blamed, mut wait) = (call.payloads, call.blamed, Wait::Interruptible);
    if mode != Mode::Try {
        each_group(steps, &mut 0, |_, group| load_payloads(payloads, group))?;
    }
    let result = each_group(steps, &mut blamed, |control, group| {
        if mode == Mode::Try {
            load_payloads(payloads, group).inspect_err(|_| only_hand_over(control, group))?;
        }
        let wait = replace(&mut wait, Wait::Killable);
        let mut target = Target::new(call, mode, wait)?;
        write_group(&mut control.owner.lock(wait)?.writer(), group, &mut target)?;
        drop(target);
        group.deliver_payloads(payloads, true)
    });
    call.blamed = blamed;
    result
}

/// Where the values go once the driver has accepted them.
enum Target<'a> {
    Nowhere,
    Controls(FileId),
    /// The request's mutex is taken before any handler's.
    Request(LockedValues<'a>),
}

impl<'a> Target<'a> {
    #[inline]
    fn new(call: &Call<'a>, mode: Mode, wait: Wait) -> Result<Self> {
        Ok(match (mode, call.request) {
            (Mode::Try, _) => Self::Nowhere,
            (Mode::Set(origin), None) => Self::Controls(origin),
            (Mode::Set(_), Some(request)) => Self::Request(request.lock(wait)?),
        })
    }
}

/// Rounds the item's number, if it has one, and makes that the step's value.
#[inline]
fn round(step: &mut Step<'_>) -> Result {
    let (item, control, value) = (&mut *step.item, step.control, &mut step.value);
    let store = &control.owner.store;
    if !control.has(Traits::PAYLOAD) {
        value.scalar = control.kind.read_union(&item.value);
        if !store.snapshot(|| control.is_plainly_valid(value.scalar)) {
            value.scalar = store.snapshot(|| control.fit_to_bounds(value.scalar))?;
            control.kind.write_union(&mut item.value, value.scalar);
        }
    }
    Ok(())
}

/// Returns the size of the largest values of all controls together.
#[cold]
fn payload_capacity(set: &ControlSet) -> usize {
    let rows = set.table.rows().iter();
    let sizes =
        rows.filter_map(|row| Some(set.resolve(row).ok()?.layout()?.capacity.load() as usize));
    sizes.fold(0, usize::saturating_add)
}

/// Cuts `item.size` to what will be read, and returns the size of the buffer that takes.
#[inline(never)]
fn check_size(item: &mut Item, control: ControlRef<'_>) -> Result<usize> {
    let layout = control.layout().or_warn()?;
    let capacity = layout.capacity.load();
    if control.is_string() {
        return Ok(layout.element_size);
    } else if control.has(Traits::DYNAMIC) {
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        let partial = item.size % (layout.element_size as u32).max(1);
        item.size = item.size.saturating_sub(partial);
        if item.size > capacity {
            item.size = capacity;
            return Err(ENOSPC);
        }
    } else if item.size >= capacity {
        item.size = capacity;
    } else {
        return Err(EFAULT);
    }
    (item.size != 0).then_some(item.size as usize).ok_or(EFAULT)
}

#[inline(never)]
fn load_payloads(payloads: &dyn Payloads, group: &mut [Step<'_>]) -> Result {
    group.try_each(|step| {
        let (item, control) = (&*step.item, step.control);
        let Some(layout) = control.layout() else {
            return Ok(());
        };
        let size = match (control.is_string(), item.size as usize) {
            (true, 0) => return Err(ERANGE),
            (true, size) => size.min(layout.element_size),
            (false, size) => size,
        };
        step.value = control.new_payload(layout, Fit::Present, size, |bytes| {
            payloads.read(item, bytes)?;
            // The last byte of a short buffer counts as a NUL. A string that fills the control
            // without one may well be longer, and is refused.
            if let (Some(last), true) = (bytes.last_mut(), size < layout.element_size) {
                *last = 0;
            }
            Ok(())
        })?;
        Ok(())
    })
}

#[inline(always)]
fn write_group(writer: &mut Writer<'_>, group: &mut [Step<'_>], target: &mut Target<'_>) -> Result {
    match group {
        [step, ..] if step.is_alone() => carry_out(writer, step.control, step, target),
        [step, ..] => carry_out(writer, step.control.cluster(), group, target),
        [] => Ok(()),
    }
}

/// Takes the group's values through the driver's callbacks, and gives the steps the outcome.
#[inline(never)]
fn carry_out<'a>(
    writer: &mut Writer<'_>,
    cluster: impl Cluster<'a>,
    group: &mut (impl Group<'a> + ?Sized),
    target: &mut Target<'_>,
) -> Result {
    writer.open(cluster)?;
    if cluster.leader().has(Traits::AUTO) {
        hand_over(writer, group);
    }
    let staged = group.try_each(|Step { control, value, .. }| {
        // The range may have moved since the check, not least in an earlier item's callback.
        control.refit(value)?;
        writer.context.stage(*control, value);
        Ok(())
    });
    let result = match target {
        _ if staged.is_err() => staged,
        Target::Controls(origin) => writer.commit(cluster, Some(*origin), Changes::NONE),
        Target::Nowhere => writer.attempt(cluster.leader()),
        Target::Request(request) => request.try_and_record(writer, cluster),
    };
    if result.is_ok() {
        group.each(|step| step.give_pending(&writer.context));
    }
    writer.close(cluster);
    result
}

/// Passes the mode that the last item for the leader of an auto cluster asks for to the writer.
#[inline(never)]
fn hand_over<'a>(writer: &mut Writer<'_>, group: &mut (impl Group<'a> + ?Sized)) {
    let mut last = None;
    group.each(|step| {
        if step.control.has(Traits::AUTO) {
            last = Some((step.control, step.value.scalar));
        }
    });
    if let Some((leader, mode)) = last {
        writer.hand_over(leader, mode);
    }
}

/// C has asked the `volatile` callback by the time it refuses a payload that is only tried.
#[cold]
fn only_hand_over(first: ControlRef<'_>, group: &mut [Step<'_>]) {
    let is_automatic = first.cluster().leader().has_volatile_members();
    if let Some(Ok(mut guard)) = is_automatic.then(|| first.owner.lock(Wait::Killable)) {
        // The caller gets the payload's error in any case.
        let _ = guard.writer().with_open(first.cluster(), |writer| {
            hand_over(writer, group);
            Ok(())
        });
    }
}
