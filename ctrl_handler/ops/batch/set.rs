// SPDX-License-Identifier: GPL-2.0

//! Trying and setting a batch.

use kernel::prelude::*;

use super::{
    deliver_payload,
    lone::set_item,
    plan::{with_steps, Group, Step},
    Batch, Item, Payloads,
};
use crate::ctrl_handler::{
    model::{until_nul, Flags, Kind, Value},
    ops::request::RequestValues,
    state::{Changes, ControlRef, ControlSet, FileId, Found, Layout, Traits, Writer},
};

/// How many payload bytes a call may bring beyond one value for each control.
const REPEATED_PAYLOAD_ALLOWANCE: usize = 256 << 10;

/// What becomes of the values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Try,
    Set(FileId),
}

impl ControlSet {
    /// Tries or sets the values: in `request` if there is one, else at once.
    #[inline(always)]
    pub(crate) fn set_batch(
        &self,
        batch: &mut Batch<'_>,
        mode: Mode,
        request: Option<&RequestValues>,
    ) -> Result {
        let common = request.is_none().then(|| self.set_lone_batch(batch, mode));
        common
            .flatten()
            .unwrap_or_else(|| self.set_any_batch(batch, mode, request))
    }

    #[inline(never)]
    fn set_any_batch(
        &self,
        batch: &mut Batch<'_>,
        mode: Mode,
        request: Option<&RequestValues>,
    ) -> Result {
        batch.blame_none();
        if batch.limit().is_some() {
            return Err(EINVAL);
        }
        batch.trim_which();
        if batch.items.is_empty() {
            return batch.probe_class(self);
        }
        with_steps(batch.items.len(), |steps| {
            self.write_steps(batch, mode, request, steps)
        })
    }

    fn write_steps<'a>(
        &'a self,
        batch: &mut Batch<'_>,
        mode: Mode,
        request: Option<&RequestValues>,
        steps: &mut [Step<'a>],
    ) -> Result {
        let checked = self.check_steps(batch, mode, request.is_some(), steps);
        if mode != Mode::Try {
            batch.blame_none();
        }
        let has_payloads = checked?;
        if has_payloads && mode != Mode::Try {
            for first in 0..steps.len() {
                if let Some(mut group) = Group::at(steps, first) {
                    load_payloads(batch, &mut group)?;
                }
            }
        }

        for first in 0..steps.len() {
            let Some(mut group) = Group::at(steps, first) else {
                continue;
            };
            batch.error_index = first as u32;
            let control = group.found.control;
            let is_alone = control.is_lone() && group.has_one_step();
            match mode {
                // The item holds the rounded value already, and the driver has no say.
                Mode::Try if is_alone && !control.has(Traits::TRIES) => continue,
                Mode::Try if has_payloads => {
                    load_payloads(batch, &mut group).inspect_err(|_| only_hand_over(&mut group))?
                }
                Mode::Set(origin) if is_alone && request.is_none() => {
                    let item = batch.items.get_mut(first).ok_or(EINVAL)?;
                    group
                        .found
                        .owner
                        .write(|writer| set_item(writer, item, control, origin))?;
                    continue;
                }
                _ => {}
            }
            carry_out(&mut group, mode, request)?;
            deliver(batch, &mut group)?;
        }
        Ok(())
    }

    /// Checks all but the payloads' contents, rounds the numbers, and says if there are payloads.
    #[inline(always)]
    fn check_steps<'a>(
        &'a self,
        batch: &mut Batch<'_>,
        mode: Mode,
        in_request: bool,
        steps: &mut [Step<'a>],
    ) -> Result<bool> {
        let mut payload_bytes = None;
        let mut seen = Flags::NONE;
        batch.look_up(self, in_request, steps, |item, found, flags| {
            seen = seen | flags;
            if let Some(layout) = found.control.layout() {
                let size = check_size(item, found.control, layout)?;
                payload_bytes = Some(size.saturating_add(payload_bytes.unwrap_or(0)));
            }
            Ok(())
        })?;

        let may_refuse = seen.contains(Flags::READ_ONLY) || seen.contains(Flags::GRABBED);
        for (position, (item, step)) in batch.items.iter_mut().zip(steps).enumerate() {
            batch.error_index = position as u32;
            let control = step.found.ok_or(EINVAL)?.control;
            if may_refuse {
                check_writable(control.flags(), mode)?;
            }
            if !control.has(Traits::PAYLOAD) {
                let range = control.bounds_snapshot();
                step.value.scalar = control.fit_scalar(&range, item.scalar(control.kind))?;
                item.set_scalar(control.kind, step.value.scalar);
            }
        }

        let excess = payload_bytes.and_then(|bytes| bytes.checked_sub(REPEATED_PAYLOAD_ALLOWANCE));
        if excess.is_some_and(|excess| excess > self.payload_capacity()) {
            batch.blame_none();
            return Err(E2BIG);
        }
        Ok(payload_bytes.is_some())
    }

    /// Returns the size of the largest values of all controls together.
    #[cold]
    fn payload_capacity(&self) -> usize {
        let controls = self
            .table
            .rows()
            .iter()
            .filter_map(|row| self.resolve(*row));
        controls
            .filter_map(|found| Some(found.control.capacity(found.control.layout()?)))
            .fold(0, usize::saturating_add)
    }
}

fn check_writable(flags: Flags, mode: Mode) -> Result {
    if flags.contains(Flags::READ_ONLY) {
        return Err(EACCES);
    }
    if flags.contains(Flags::GRABBED) && mode != Mode::Try {
        return Err(EBUSY);
    }
    Ok(())
}

/// Cuts `item.size` to what will be read, and returns the size of the buffer that takes.
#[inline(never)]
fn check_size(item: &mut Item, control: ControlRef<'_>, layout: &Layout) -> Result<usize> {
    if control.kind == Kind::String && !control.has(Traits::ARRAY) {
        return Ok(layout.element_size);
    }
    let capacity = control.capacity(layout) as u32;
    if control.has(Traits::DYNAMIC) {
        let partial = item
            .size
            .checked_rem(layout.element_size as u32)
            .unwrap_or(0);
        item.size = item.size.saturating_sub(partial);
        if item.size > capacity {
            item.size = capacity;
            return Err(ENOSPC);
        }
        if item.size == 0 {
            return Err(EFAULT);
        }
    } else if item.size < capacity {
        return Err(EFAULT);
    } else {
        item.size = capacity;
    }
    Ok(item.size as usize)
}

#[inline(never)]
fn load_payloads(batch: &Batch<'_>, group: &mut Group<'_, '_>) -> Result {
    group.try_each(|position, step, Found { control, .. }| {
        let Some(layout) = control.layout() else {
            return Ok(());
        };
        let item = batch.items.get(position).ok_or(EINVAL)?;
        let mut bytes;
        if control.kind == Kind::String && !control.has(Traits::ARRAY) {
            bytes = read_string(batch.payloads, item, layout.element_size)?;
        } else {
            bytes = KVVec::with_capacity(item.size as usize, GFP_KERNEL_ACCOUNT)?;
            batch.payloads.read(item, item.size as usize, &mut bytes)?;
        }
        step.value = control.seal(layout, &control.range_snapshot(), bytes)?;
        Ok(())
    })
}

/// The last byte of the caller's buffer counts as a NUL, unless the string would fill the control
/// without it: then it may well be longer.
fn read_string(payloads: &dyn Payloads, item: &Item, size: usize) -> Result<KVVec<u8>> {
    if item.size == 0 {
        return Err(ERANGE);
    }
    let mut bytes = KVVec::with_capacity(size, GFP_KERNEL_ACCOUNT)?;
    payloads.read(item, size.min(item.size as usize), &mut bytes)?;
    if until_nul(&bytes).len() == size {
        return Err(ERANGE);
    }
    bytes.pop();
    bytes.resize(size, 0, GFP_KERNEL_ACCOUNT)?;
    Ok(bytes)
}

/// Takes the group's values through the driver's callbacks, and replaces them with the outcome.
#[inline(always)]
fn carry_out(group: &mut Group<'_, '_>, mode: Mode, request: Option<&RequestValues>) -> Result {
    let found = group.found;
    let leader = found.control.leader();
    // Before the handler's mutex, as when the request is applied.
    let mut request = request
        .filter(|_| mode != Mode::Try)
        .map(RequestValues::lock);
    found.owner.write(|writer| {
        writer.with_cluster(leader, |writer| {
            stage(writer, leader, group)?;
            match (mode, &mut request) {
                (Mode::Set(origin), None) => writer.commit(leader, Some(origin), Changes::NONE)?,
                (Mode::Try, None) => writer.attempt(leader)?,
                (_, Some(request)) => {
                    writer.attempt(leader)?;
                    request.record_cluster(found, &writer.context);
                }
            }
            group.fill(|found| writer.context.value(found.control))
        })
    })
}

#[inline(always)]
fn stage(writer: &mut Writer<'_>, leader: ControlRef<'_>, group: &mut Group<'_, '_>) -> Result {
    hand_over(writer, leader, group)?;
    group.try_each(|_, step, found| writer.context.restage(found.control, &step.value))
}

/// C has asked the `volatile` callback by the time it refuses a payload that is only tried.
#[cold]
fn only_hand_over(group: &mut Group<'_, '_>) {
    let Found { owner, control } = group.found;
    let leader = control.leader();
    if leader.has_volatile_members() {
        // The caller gets the payload's error.
        let _ = owner
            .write(|writer| writer.with_cluster(leader, |writer| hand_over(writer, leader, group)));
    }
}

#[inline(always)]
fn hand_over(writer: &mut Writer<'_>, leader: ControlRef<'_>, group: &mut Group<'_, '_>) -> Result {
    if leader.has(Traits::AUTO) {
        let mut mode = None;
        group.try_each(|_, step, found| {
            if found.control.index() == leader.index() {
                mode = Some(step.value.scalar);
            }
            Ok(())
        })?;
        if let Some(mode) = mode {
            writer.hand_over(leader, mode);
        }
    }
    Ok(())
}

#[inline(always)]
fn deliver(batch: &mut Batch<'_>, group: &mut Group<'_, '_>) -> Result {
    group.try_each(|position, step, Found { control, .. }| {
        let item = batch.items.get_mut(position).ok_or(EINVAL)?;
        if !control.has(Traits::PAYLOAD) {
            item.set_scalar(control.kind, step.value.scalar);
            return Ok(());
        }
        let value: Value = core::mem::take(&mut step.value);
        if control.has(Traits::DYNAMIC) {
            // The last item for a control wins, but each gets back only as much as it gave.
            let given = value
                .bytes()
                .get(..item.size as usize)
                .unwrap_or(value.bytes());
            return batch.payloads.write(item, given);
        }
        deliver_payload(batch.payloads, item, step.room, control, value.bytes())
    })
}
