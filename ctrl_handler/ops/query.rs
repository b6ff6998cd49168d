// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_QUERYCTRL`, `VIDIOC_QUERY_EXT_CTRL` and `VIDIOC_QUERYMENU`.

use kernel::prelude::*;

use crate::{
    ctrl_handler::{
        define::MAX_DIMENSIONS,
        model::{Flags, Kind, Range, FIRST_ALIAS, ID_MASK},
        state::{Among, ControlRef, ControlSet},
    },
    sys::uapi,
};

/// The answer to a query.
pub(crate) struct Description<'a> {
    /// The alias, if the query used one.
    pub(crate) id: u32,
    pub(crate) flags: Flags,
    pub(crate) range: Range,
    pub(crate) control: ControlRef<'a>,
}

/// The size of a control's value.
pub(crate) struct Extent {
    pub(crate) element_size: u32,
    pub(crate) elements: u32,
    pub(crate) rank: u32,
    pub(crate) dimensions: [u32; MAX_DIMENSIONS],
}

impl Extent {
    #[inline(always)]
    pub(crate) fn of(control: ControlRef<'_>) -> Result<Self> {
        let Some(layout) = control.layout() else {
            return Ok(Self {
                element_size: if control.is_32_bit() { 4 } else { 8 },
                elements: 1,
                rank: 0,
                dimensions: [0; MAX_DIMENSIONS],
            });
        };
        let mut frozen = control.owner.store.freeze();
        let contents = frozen.contents(&control)?;
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        Ok(Self {
            element_size: layout.element_size as u32,
            elements: (contents.value.size() / layout.element_size.max(1)) as u32,
            rank: layout.rank as u32,
            dimensions: contents.dimensions,
        })
    }
}

impl<'a> Description<'a> {
    /// Describes the control that `query`, an ID with `V4L2_CTRL_FLAG_NEXT_*` bits, selects.
    #[inline(always)]
    pub(crate) fn of(set: &'a ControlSet, query: u32) -> Result<Self> {
        let id = query & ID_MASK;
        let simple = query & uapi::V4L2_CTRL_FLAG_NEXT_CTRL != 0;
        let compound = query & uapi::V4L2_CTRL_FLAG_NEXT_COMPOUND != 0;
        let row = match (simple, compound) {
            (false, false) => set.table.find_or_alias(id),
            (true, false) => set.table.next(id, Among::Simple),
            (false, true) => set.table.next(id, Among::Compound),
            (true, true) => set.table.next(id, Among::All),
        };
        let control = set.resolve(row.ok_or(EINVAL)?)?;
        let store = &control.owner.store;
        let (range, flags) = store.snapshot(|| (control.range(), control.flags()));
        let is_alias = id >= FIRST_ALIAS && !simple && !compound;
        let id = if is_alias { id } else { control.id };
        Ok(Self {
            id,
            flags,
            range,
            control,
        })
    }

    /// Returns the range for `struct v4l2_queryctrl`, which is zero for types wider than it.
    pub(crate) fn narrow_range(&self) -> Range {
        if self.control.kind == Kind::Integer64 || self.control.kind.is_compound() {
            return Range::ZERO;
        }
        self.range
    }
}

/// Returns the start of the union in `struct v4l2_querymenu`, whose rest is zero.
pub(crate) fn query_menu(set: &ControlSet, id: u32, index: u32) -> Result<&[u8]> {
    let control = set.find(id)?;
    if !control.kind.is_menu() {
        return Err(EINVAL);
    }
    let range = control.owner.store.snapshot(|| control.bounds());
    control.menu_item(&range, index.into()).map_err(|_| EINVAL)
}
