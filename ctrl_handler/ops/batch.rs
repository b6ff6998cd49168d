// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_EXT_CTRLS`, `VIDIOC_TRY_EXT_CTRLS` and `VIDIOC_S_EXT_CTRLS`.
//!
//! A batch is checked item by item, then carried out cluster by cluster in the order in which the
//! clusters first appear. Payloads are copied only while no lock is held.

mod get;
mod lone;
mod plan;
mod set;

use kernel::prelude::*;
use zerocopy_derive::Immutable;

pub(crate) use set::Mode;

use crate::{
    ctrl_handler::{
        model::{class_of, until_nul, Kind},
        state::{ControlRef, ControlSet, Limit, Traits},
    },
    sys::uapi,
};

/// Batches of up to this many numbers allocate nothing.
pub(crate) const SMALL_BATCH: usize = 16;

/// One control of a batch, laid out as `struct v4l2_ext_control`.
#[derive(Clone, Copy, Debug, FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(crate) struct Item {
    pub(crate) id: u32,
    pub(crate) size: u32,
    pub(crate) reserved: u32,
    /// A number, or what [`Payloads`] needs in order to find the payload.
    pub(crate) value: [u8; 8],
}

impl Item {
    #[inline]
    fn scalar(&self, kind: Kind) -> i64 {
        let [a, b, c, d, ..] = self.value;
        match kind {
            Kind::Integer64 => i64::from_ne_bytes(self.value),
            _ => i32::from_ne_bytes([a, b, c, d]).into(),
        }
    }

    #[inline]
    fn set_scalar(&mut self, kind: Kind, value: i64) {
        if kind == Kind::Integer64 {
            self.value = value.to_ne_bytes();
        } else if let Some(narrow) = self.value.first_chunk_mut() {
            *narrow = (value as i32).to_ne_bytes();
        }
    }
}

/// The caller's memory.
pub(crate) trait Payloads {
    /// Appends the first `size` bytes of the item's payload to `bytes`.
    fn read(&self, item: &Item, size: usize, bytes: &mut KVVec<u8>) -> Result;
    /// Overwrites the start of the item's payload.
    fn write(&self, item: &Item, bytes: &[u8]) -> Result;
}

/// The arguments of a call. All of them go back to the caller, whether it fails or not.
pub(crate) struct Batch<'a> {
    pub(crate) which: u32,
    pub(crate) error_index: u32,
    /// At most `V4L2_CID_MAX_CTRLS`.
    pub(crate) items: &'a mut [Item],
    pub(crate) payloads: &'a dyn Payloads,
}

impl Batch<'_> {
    /// Says that no single item is at fault, or that nothing has happened.
    #[inline]
    pub(crate) fn blame_none(&mut self) {
        self.error_index = self.items.len() as u32;
    }

    #[inline]
    pub(crate) fn is_for_request(&self) -> bool {
        self.which == uapi::V4L2_CTRL_WHICH_REQUEST_VAL
    }

    #[inline]
    fn limit(&self) -> Option<Limit> {
        match self.which {
            uapi::V4L2_CTRL_WHICH_DEF_VAL => Some(Limit::Default),
            uapi::V4L2_CTRL_WHICH_MIN_VAL => Some(Limit::Minimum),
            uapi::V4L2_CTRL_WHICH_MAX_VAL => Some(Limit::Maximum),
            _ => None,
        }
    }

    /// Drops the bits of `which` that select nothing.
    #[inline]
    fn trim_which(&mut self) {
        self.which = class_of(self.which);
    }

    /// Returns the class that all items must be in, if `which` names one.
    #[inline]
    fn class(&self) -> Option<u32> {
        let selectors = uapi::V4L2_CTRL_WHICH_DEF_VAL..=uapi::V4L2_CTRL_WHICH_MAX_VAL;
        Some(self.which).filter(|which| *which != 0 && !selectors.contains(which))
    }

    /// An empty batch asks whether a class exists.
    fn probe_class(&self, handler: &ControlSet) -> Result {
        self.class()
            .map_or(Ok(()), |class| handler.find(class | 1).map(drop))
    }
}

/// Copies a payload out, or sets `item.size` to what it takes. `room` is the caller's first size.
fn deliver_payload(
    payloads: &dyn Payloads,
    item: &mut Item,
    room: u32,
    control: ControlRef<'_>,
    value: &[u8],
) -> Result {
    let is_string = control.kind == Kind::String && !control.has(Traits::ARRAY);
    let length = if is_string {
        until_nul(value).len().saturating_add(1)
    } else {
        value.len()
    };
    let fits = length <= room as usize;
    if !is_string || !fits {
        item.size = value.len() as u32;
    }
    if !fits {
        return Err(ENOSPC);
    }
    payloads.write(item, value.get(..length).unwrap_or(value))
}
