// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_CTRL` and `VIDIOC_S_CTRL`.

use kernel::{prelude::*, transmute};

use super::{copy_in, copy_out, get_user_u32, public_error, trace, G_CTRL, S_CTRL};
use crate::{sys::bindings::v4l2_control, v4l2::file::File};

// SAFETY: The struct is two integers, so any bytes are a value.
unsafe impl transmute::FromBytes for v4l2_control {}
// SAFETY: The struct is two 32-bit integers, so it has no padding.
unsafe impl transmute::AsBytes for v4l2_control {}

#[inline(never)]
pub(super) fn get(file: &File, arg: UserPtr) -> Result {
    let id = get_user_u32(arg)?;
    let outcome = file.handler().get_single(id);
    reply(file, G_CTRL, arg, v4l2_control { id, value: 0 }, outcome)
}

#[inline(never)]
pub(super) fn set(file: &File, arg: UserPtr) -> Result {
    let asked: v4l2_control = copy_in(arg)?;
    let outcome = match file.check_priority() {
        Ok(()) => file.handler().set_single(asked.id, asked.value, file.id()),
        Err(error) => Err(error),
    };
    reply(file, S_CTRL, arg, asked, outcome)
}

#[inline(always)]
fn reply(file: &File, cmd: u32, arg: UserPtr, asked: v4l2_control, outcome: Result<i32>) -> Result {
    let answer = v4l2_control {
        id: asked.id,
        value: outcome.unwrap_or(asked.value),
    };
    trace::call(file, cmd, outcome.err(), || answer);
    outcome.map_err(public_error)?;
    copy_out(arg, &answer)
}
