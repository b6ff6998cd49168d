// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_QUERYCTRL`, `VIDIOC_QUERY_EXT_CTRL` and `VIDIOC_QUERYMENU`.

use kernel::{prelude::*, transmute::AsBytes};

use super::{copy_out, get_user_u32, get_user_u64, trace, QUERYCTRL, QUERYMENU, QUERY_EXT_CTRL};
use crate::{
    ctrl_handler::{
        copy_prefix,
        ops::{query_menu, Description, Extent},
    },
    sys::bindings::{
        v4l2_query_ext_ctrl, v4l2_queryctrl, v4l2_querymenu, v4l2_querymenu__bindgen_ty_1,
    },
    v4l2::node::Client,
};

// The sums of the sizes of their fields.
static_assert!(size_of::<v4l2_queryctrl>() == 9 * 4 + 32);
static_assert!(size_of::<v4l2_query_ext_ctrl>() == 42 * 4 + 4 * 8 + 32);

// SAFETY: The struct has only integers, and no padding as asserted above.
unsafe impl AsBytes for v4l2_queryctrl {}
// SAFETY: The struct has only integers, and no padding as asserted above.
unsafe impl AsBytes for v4l2_query_ext_ctrl {}

/// # Invariants
///
/// The union was written as `name`, which covers all of it.
#[repr(transparent)]
struct MenuAnswer(v4l2_querymenu);

// SAFETY: The struct is packed and has only integers, and by the invariant its union is initialised.
unsafe impl AsBytes for MenuAnswer {}

#[inline(never)]
pub(super) fn control(file: &Client, arg: UserPtr) -> Result {
    let id = get_user_u32(arg)?;
    let description = Description::of(file.handler(), id)
        .map_err(|error| trace::refusal(file, QUERYCTRL, error, id))?;
    let range = description.narrow_range();
    let mut answer = v4l2_queryctrl {
        id: description.id,
        type_: description.control.type_code(),
        name: [0; 32],
        minimum: range.minimum as i32,
        maximum: range.maximum as i32,
        step: range.step as i32,
        default_value: range.default as i32,
        flags: description.flags.bits(),
        reserved: [0; 2],
    };
    description.control.name()?.copy_to(&mut answer.name);
    trace::call(file, QUERYCTRL, None, || &answer);
    copy_out(arg, &answer)
}

#[inline(never)]
pub(super) fn extended_control(file: &Client, arg: UserPtr) -> Result {
    let id = get_user_u32(arg)?;
    let description = Description::of(file.handler(), id)
        .map_err(|error| trace::refusal(file, QUERY_EXT_CTRL, error, id))?;
    let extent = Extent::of(description.control)?;
    let mut answer = v4l2_query_ext_ctrl {
        id: description.id,
        type_: description.control.type_code(),
        name: [0; 32],
        minimum: description.range.minimum,
        maximum: description.range.maximum,
        step: description.range.step,
        default_value: description.range.default,
        flags: description.flags.bits(),
        elem_size: extent.element_size,
        elems: extent.elements,
        nr_of_dims: extent.rank,
        dims: extent.dimensions,
        reserved: [0; 32],
    };
    description.control.name()?.copy_to(&mut answer.name);
    trace::call(file, QUERY_EXT_CTRL, None, || &answer);
    copy_out(arg, &answer)
}

#[inline(never)]
pub(super) fn menu(file: &Client, arg: UserPtr) -> Result {
    let [id, index]: [u32; 2] = zerocopy::transmute!(get_user_u64(arg)?);
    let query = move || trace::MenuQuery { id, index };
    let item = query_menu(file.handler(), id, index).inspect_err(|error| {
        trace::call(file, QUERYMENU, Some(*error), query);
    })?;
    trace::call(file, QUERYMENU, None, query);
    // INVARIANT: The union is written as `name`.
    let mut answer = MenuAnswer(v4l2_querymenu {
        id,
        index,
        __bindgen_anon_1: v4l2_querymenu__bindgen_ty_1 { name: [0; 32] },
        reserved: 0,
    });
    // SAFETY: By the invariant, `name` is initialised.
    copy_prefix(unsafe { &mut answer.0.__bindgen_anon_1.name }, item);
    copy_out(arg, &answer)
}
