// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_EXT_CTRLS`, `VIDIOC_TRY_EXT_CTRLS` and `VIDIOC_S_EXT_CTRLS`.
//!
//! A batch is checked item by item, then carried out cluster by cluster in the order in which the
//! clusters first appear. Payloads are copied only while no lock is held.

mod get;
mod group;
mod plan;
mod set;

use kernel::prelude::*;
use zerocopy_derive::Immutable;

use super::RequestValues;
use crate::{
    ctrl_handler::state::{ControlSet, FileId, Limit},
    sys::uapi,
};
use plan::Call;

/// Batches of up to this many items keep their bookkeeping on the stack.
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

/// The caller's memory.
pub(crate) trait Payloads: Copy {
    /// Fills `bytes` from the start of the item's payload.
    fn read(self, item: &Item, bytes: &mut [u8]) -> Result;
    /// Overwrites the start of the item's payload.
    fn write(self, item: &Item, bytes: &[u8]) -> Result;
    /// As `write`, for bytes that are there already, but for the last. Only fails as that would.
    fn confirm(self, item: &Item, bytes: &[u8]) -> Result;
}

/// What becomes of the values of a write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Try,
    Set(FileId),
}

/// The arguments of a call. All of them go back to the caller, whether it fails or not.
pub(crate) struct Batch<'a, P> {
    pub(crate) which: u32,
    pub(crate) error_index: u32,
    /// At most `V4L2_CID_MAX_CTRLS`.
    pub(crate) items: &'a mut [Item],
    pub(crate) payloads: P,
}

impl<P: Payloads> Batch<'_, P> {
    /// Says that no single item is at fault, or that nothing has happened.
    pub(crate) fn blame_none(&mut self) {
        // CAST: The items are few.
        self.error_index = self.items.len() as u32;
    }

    pub(crate) fn is_for_request(&self) -> bool {
        self.which == uapi::V4L2_CTRL_WHICH_REQUEST_VAL
    }

    /// Reads the values or, with a `mode`, tries or sets them. They are those of `request` if there
    /// is one, and otherwise those that `which` selects.
    #[inline(always)]
    pub(crate) fn run(
        &mut self,
        set: &ControlSet,
        request: Option<&RequestValues>,
        mode: Option<Mode>,
    ) -> Result {
        if mode.is_some() && Limit::of_which(self.which).is_some() {
            self.blame_none();
            return Err(EINVAL);
        }
        let mut call = Call {
            set,
            request,
            given_which: self.which,
            payloads: self.payloads,
            blamed: self.items.len(),
        };
        self.which = call.which();
        let result = match (&mut *self.items, mode) {
            ([], _) => call.probe_class(),
            (items, None) => get::read(&mut call, items),
            (items, Some(mode)) => set::write(&mut call, items, mode),
        };
        // CAST: The items are few.
        self.error_index = call.blamed as u32;
        result
    }
}
