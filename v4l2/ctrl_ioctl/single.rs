// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_CTRL` and `VIDIOC_S_CTRL`.

use kernel::prelude::*;

use super::{get_user_u32, get_user_u64, public_error, put_user_u64, trace, G_CTRL, S_CTRL};
use crate::{ctrl_handler::ops, sys::bindings::v4l2_control, v4l2::node::Client};

#[inline(never)]
pub(super) fn get(file: &Client, arg: UserPtr) -> Result {
    let id = get_user_u32(arg)?;
    let outcome = ops::get_single(file.handler(), id);
    reply(file, G_CTRL, arg, v4l2_control { id, value: 0 }, outcome)
}

#[inline(never)]
pub(super) fn set(file: &Client, arg: UserPtr) -> Result {
    let [id, value]: [u32; 2] = zerocopy::transmute!(get_user_u64(arg)?);
    // CAST: The field is signed.
    let asked = v4l2_control {
        id,
        value: value as i32,
    };
    let outcome = match file.check_priority() {
        Ok(()) => ops::set_single(file.handler(), asked.id, asked.value, file.id()),
        Err(error) => Err(error),
    };
    reply(file, S_CTRL, arg, asked, outcome)
}

#[inline]
fn reply(
    file: &Client,
    cmd: u32,
    arg: UserPtr,
    asked: v4l2_control,
    outcome: Result<i32>,
) -> Result {
    let answer = v4l2_control {
        id: asked.id,
        value: outcome.unwrap_or(asked.value),
    };
    trace::call(file, cmd, outcome.err(), || answer);
    outcome.map_err(public_error)?;
    // CAST: Only the bits matter.
    put_user_u64(arg, zerocopy::transmute!([answer.id, answer.value as u32]))
}
