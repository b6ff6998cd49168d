// SPDX-License-Identifier: GPL-2.0

//! The terms in which controls are described: IDs, kinds, flags, ranges, menus and values.

pub(super) mod compound;
pub(super) mod flags;
pub(super) mod id;
mod kind;
pub(super) mod menu;
pub(super) mod range;
mod sort;
pub(super) mod types;
pub(super) mod value;

pub(super) use self::{
    compound::*, flags::*, id::*, kind::*, menu::MenuItem, range::*, sort::*, types::*, value::*,
};
