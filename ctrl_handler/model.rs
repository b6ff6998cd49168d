// SPDX-License-Identifier: GPL-2.0

//! The terms in which controls are described: IDs, kinds, flags, ranges, menus and values.

pub(super) mod compound;
pub(super) mod flags;
pub(super) mod id;
pub(super) mod kind;
pub(super) mod menu;
pub(super) mod range;
pub(super) mod sort;
pub(super) mod types;
pub(super) mod value;

pub(super) use self::{
    compound::{Area, Bytes, Compound, CompoundType, Rect},
    flags::Flags,
    id::{class_control, class_of, is_private_user_control, Id, FIRST_ALIAS, ID_MASK},
    kind::{Kind, FIRST_COMPOUND_CODE},
    menu::MenuItem,
    range::Range,
    sort::sort_by_key,
    types::{
        Any, Array, Bitmask, Button, Class, Element, IntegerMenu, Menu, Ranged, Shape, Text, Type,
    },
    value::{copy_prefix, end_string, until_nul, Input, Payload, Value},
};
