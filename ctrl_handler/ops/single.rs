// SPDX-License-Identifier: GPL-2.0

//! The calls on one control: `VIDIOC_G_CTRL`, `VIDIOC_S_CTRL` and subscriptions.

use core::mem::ManuallyDrop;

use kernel::prelude::*;

use crate::{
    ctrl_handler::{
        model::{Flags, Value},
        state::{Cause, Changes, ControlRef, ControlSet, FileId, Subscriber, Wait},
    },
    sys::bug::OrWarn,
};

pub(crate) fn get_single(set: &ControlSet, id: u32) -> Result<i32> {
    let control = set.find(id)?;
    if !control.is_32_bit() {
        return Err(EINVAL);
    }
    let flags = control.flags();
    if flags.contains(Flags::WRITE_ONLY) {
        return Err(EACCES);
    }
    let value = match flags.contains(Flags::VOLATILE) {
        true => get_volatile(control)?,
        false => control.committed_scalar(),
    };
    // CAST: The control has 32 bits.
    Ok(value as i32)
}

#[inline(never)]
fn get_volatile(control: ControlRef<'_>) -> Result<i64> {
    let mut guard = control.owner.lock(Wait::Interruptible)?;
    Ok(guard.writer().get_volatile(control)?.scalar)
}

/// Returns the value that the control has afterwards.
pub(crate) fn set_single(set: &ControlSet, id: u32, value: i32, origin: FileId) -> Result<i32> {
    let control = set.find(id)?;
    if !control.is_32_bit() {
        return Err(EINVAL);
    }
    let flags = control.flags();
    if flags.contains(Flags::READ_ONLY) {
        return Err(EACCES);
    }
    if flags.contains(Flags::DISABLED) {
        return Err(EINVAL);
    }
    let mut guard = control.owner.lock(Wait::Interruptible)?;
    // A number owns nothing.
    let value = ManuallyDrop::new(Value::from_scalar(control.fit(value.into())?));
    let cause = Cause(origin, Changes::NONE);
    guard.writer().set(control, &value, cause)?;
    // CAST: The control has 32 bits.
    Ok(control.scalar() as i32)
}

/// Starts a subscription, which `key` tells from all others.
pub(crate) fn subscribe(set: &ControlSet, id: u32, key: usize, new: Subscriber) -> Result {
    let control = set.find(id)?;
    let mut guard = control.owner.lock(Wait::Interruptible)?;
    guard.writer().context.subscribe(control, key, new)
}

/// Ends a subscription and drops its [`Subscriber`], without waiting for any callback.
pub(crate) fn unsubscribe(set: &ControlSet, id: u32, key: usize) {
    let control = set.find(id).ok().or_warn();
    let _ = control.and_then(|control| control.owner.unsubscribe(control, key));
}
