// SPDX-License-Identifier: GPL-2.0

//! Trying and setting a batch.

use core::mem::{replace, MaybeUninit};

use kernel::prelude::*;

use super::{
    group::{Group, Groups, Step},
    plan::Call,
    Item, Mode, Payloads, RequestValues, SMALL_BATCH,
};
use crate::{
    ctrl_handler::{
        model::Flags,
        ops::request::LockedValues,
        state::{
            AnyCluster, Cause, Changes, Cluster, ControlRef, ControlSet, FileId, Fit, Lone, Traits,
            Wait, Writer,
        },
    },
    sys::room::{List, Room},
};

/// How many payload bytes a call may bring beyond one value for each control.
const REPEATED_PAYLOAD_ALLOWANCE: usize = 256 << 10;

#[inline(never)]
pub(super) fn write<'a>(
    call: &mut Call<'a, impl Payloads>,
    items: &'a mut [Item],
    mode: Mode,
) -> Result {
    let (count, is_try) = (items.len(), mode == Mode::Try);
    let mut stack = [const { MaybeUninit::uninit() }; SMALL_BATCH];
    let (mut room, mut payload_bytes) = (Room::new(&mut stack), 0usize);
    let mut steps = List::new(room.take(count)?);
    let plan = call.plan(items, &mut steps, |_, item, control| {
        payload_bytes = payload_bytes.saturating_add(check_size(item, control)?);
        Ok(())
    });
    let blame = |position| if is_try { position } else { count };
    let (flags, traits) = plan.inspect_err(|_| call.blamed = blame(call.blamed))?;
    let refused = Flags::READ_ONLY.with(Flags::GRABBED, !is_try);
    let (mut allowed, has_payloads) = (count, traits.intersects(Traits::PAYLOAD));
    if flags.intersects(refused) {
        let is_refused = |step: &Step<'_>| step.control.flags().intersects(refused);
        allowed = steps.iter().position(is_refused).unwrap_or(count);
    }
    for (position, step) in steps.iter_mut().enumerate() {
        let checked = match position == allowed {
            true if step.control.flags().contains(Flags::READ_ONLY) => Err(EACCES),
            true => Err(EBUSY),
            false => round(step),
        };
        checked.inspect_err(|_| call.blamed = blame(position))?;
    }

    if has_payloads {
        let excess = payload_bytes.checked_sub(REPEATED_PAYLOAD_ALLOWANCE);
        if excess.is_some_and(|excess| excess > payload_capacity(call.set)) {
            return Err(E2BIG);
        }
        if !is_try {
            Groups::walk(&mut steps, &mut 0, |group| {
                load_payloads(call.payloads, group)
            })?;
        }
    }
    let (mut blamed, mut wait) = (count.wrapping_sub(1), Wait::Interruptible);
    let mut result = Ok(());
    // Otherwise the items hold their results, and the driver has no say.
    if !is_try || traits.intersects(Traits::CLUSTERED | Traits::TRIES | Traits::PAYLOAD) {
        result = Groups::walk(&mut steps, &mut blamed, |groups| {
            if is_try && groups.first.carries_payload() {
                load_to_try(call.payloads, groups)?;
            }
            // Once a callback has run, the call cannot start again.
            write_locked(
                call.request,
                groups,
                mode,
                replace(&mut wait, Wait::Killable),
            )?;
            groups.deliver_payloads(call.payloads, true)
        });
    }
    call.blamed = blamed;
    steps.end(has_payloads);
    result
}

/// Carries out a group. Keeps the mutexes for those that follow, until user memory must be touched.
fn write_locked(
    request: Option<&RequestValues>,
    groups: &mut Groups<'_, '_>,
    mode: Mode,
    wait: Wait,
) -> Result {
    let target = &mut match (mode, request) {
        (Mode::Try, _) => Target::Nowhere,
        (Mode::Set(origin), None) => Target::Controls(origin),
        (Mode::Set(_), Some(request)) => Target::Request(request.lock(wait)?),
    };
    let owner = groups.first.control.owner;
    let mut guard = owner.lock(wait)?;
    let writer = &mut guard.writer();
    let joins = |next: &Step<'_>| next.control.owner.is(owner) && !next.carries_payload();
    loop {
        match (groups.first.is_alone(), groups.first.carries_payload()) {
            (true, false) => carry_out_numbers(writer, groups, target)?,
            (true, true) => return carry_out_payload(writer, groups.first, target),
            (false, _) => carry_out_cluster(writer, groups, target)?,
        }
        if groups.first.carries_payload() || !groups.advance_if(joins) {
            return Ok(());
        }
    }
}

/// Where the values go once the driver has accepted them.
enum Target<'a> {
    Nowhere,
    Controls(FileId),
    /// The request's mutex is taken before any handler's.
    Request(LockedValues<'a>),
}

/// Rounds the item's number, if it has one, and makes that the step's value.
fn round(step: &mut Step<'_>) -> Result {
    let (control, store) = (step.control, &step.control.owner.store);
    if !control.has(Traits::PAYLOAD) {
        let mut number = control.kind.read_union(&step.item.value);
        if !store.snapshot(|| control.is_plainly_valid(number)) {
            number = store.snapshot(|| control.fit_to_bounds(number))?;
            control.kind.write_union(&mut step.item.value, number);
        }
        step.value.scalar = number;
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
fn check_size(item: &mut Item, control: ControlRef<'_>) -> Result<usize> {
    let layout = control.payload_layout()?;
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

#[inline]
fn load_payloads(payloads: impl Payloads, group: &mut Groups<'_, '_>) -> Result {
    match group.first.is_alone() {
        true => load_payload(payloads, group.first),
        false => group.try_each(|step| load_payload(payloads, step)),
    }
}

#[inline(never)]
fn load_payload(payloads: impl Payloads, step: &mut Step<'_>) -> Result {
    let (item, control) = (&*step.item, step.control);
    let Some(layout) = control.layout() else {
        return Ok(());
    };
    let size = match (control.is_string(), item.size as usize) {
        (true, 0) => return Err(ERANGE),
        (true, size) => size.min(layout.element_size),
        (false, size) => size,
    };
    let (value, is_same) = control.new_payload(layout, Fit::Present, size, |bytes| {
        payloads.read(item, bytes)?;
        // The last byte of a short buffer counts as a NUL. A string that fills the control
        // without one may well be longer, and is refused.
        if let (Some(last), true) = (bytes.last_mut(), size < layout.element_size) {
            *last = 0;
        }
        Ok(())
    })?;
    (step.value.payload, step.is_same) = (value.payload, is_same);
    Ok(())
}

/// Carries out a run of plain steps.
#[inline(never)]
fn carry_out_numbers(
    writer: &mut Writer<'_>,
    groups: &mut Groups<'_, '_>,
    target: &mut Target<'_>,
) -> Result {
    loop {
        carry_out(
            writer,
            Lone::<false>(groups.first.control),
            groups.first,
            target,
        )?;
        if !groups.advance_to_plain(|next| next.owner.is(writer.context.set)) {
            return Ok(());
        }
    }
}

#[inline(never)]
fn carry_out_payload(
    writer: &mut Writer<'_>,
    step: &mut Step<'_>,
    target: &mut Target<'_>,
) -> Result {
    carry_out(writer, Lone::<true>(step.control), step, target)
}

#[inline(never)]
fn carry_out_cluster(
    writer: &mut Writer<'_>,
    group: &mut Groups<'_, '_>,
    target: &mut Target<'_>,
) -> Result {
    carry_out(writer, AnyCluster::of(group.first.control), group, target)
}

/// Takes the group's values through the driver's callbacks, and gives the steps the outcome.
fn carry_out<'a>(
    writer: &mut Writer<'_>,
    cluster: impl Cluster<'a>,
    group: &mut impl Group<'a>,
    target: &mut Target<'_>,
) -> Result {
    writer.open(cluster)?;
    if cluster.has(cluster.leader(), Traits::AUTO) {
        hand_over(writer, group);
    }
    let staged = group.try_each(|Step { control, value, .. }| {
        let has_payload = cluster.has(*control, Traits::PAYLOAD);
        // The range may have moved since the check, not least in an earlier item's callback.
        control.refit(has_payload, value)?;
        writer.context.stage(*control, has_payload, value);
        Ok(())
    });
    let result = match target {
        _ if staged.is_err() => staged,
        Target::Controls(origin) => writer.commit(cluster, Cause(*origin, Changes::NONE)),
        Target::Nowhere => writer.attempt(cluster.leader()),
        Target::Request(request) => request.try_and_record(writer, cluster),
    };
    if result.is_ok() {
        group.each(|step| {
            step.give_pending(&writer.context, cluster.has(step.control, Traits::PAYLOAD))
        });
    }
    writer.close(cluster);
    result
}

/// Passes the mode that the last item for the leader of an auto cluster asks for to the writer.
#[inline(never)]
fn hand_over<'a>(writer: &mut Writer<'_>, group: &mut impl Group<'a>) {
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
#[inline(never)]
fn load_to_try(payloads: impl Payloads, group: &mut Groups<'_, '_>) -> Result {
    let (loaded, first) = (load_payloads(payloads, group), group.first.control);
    let is_automatic = loaded.is_err() && first.head().has_volatile_members();
    if let Some(Ok(mut guard)) = is_automatic.then(|| first.owner.lock(Wait::Killable)) {
        // The caller gets the payload's error in any case.
        let _ = guard.writer().with_open(AnyCluster::of(first), |writer| {
            hand_over(writer, group);
            Ok(())
        });
    }
    loaded
}
