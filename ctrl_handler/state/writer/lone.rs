// SPDX-License-Identifier: GPL-2.0

//! Setting a number that is in no cluster, which is what most writes do.
//!
//! The steps are those of `commit.rs`, without the loops; and one store needs no publishing.

use kernel::prelude::*;

use super::{pending::Slot, Hook, Writer};
use crate::ctrl_handler::{
    model::Flags,
    state::{
        event::{Changes, FileId},
        store::ControlRef,
    },
};

impl Writer<'_> {
    /// Sets a lone control that is not open to a valid number, and returns what the callbacks left.
    #[inline(always)]
    pub(crate) fn set_lone(
        &mut self,
        control: ControlRef<'_>,
        scalar: i64,
        origin: Option<FileId>,
    ) -> Result<i64> {
        if control.flags().contains(Flags::GRABBED) {
            return Err(EBUSY);
        }
        *self.lone_slot(control)? = Slot {
            scalar,
            open: true,
            written: true,
            changed: false,
        };
        let outcome = self.run_callbacks(control);
        let slot = self.lone_slot(control)?;
        slot.open = false;
        let Slot {
            scalar, changed, ..
        } = *slot;
        outcome?;
        if changed {
            control.store_scalar(scalar);
            self.context.announce(control, Changes::VALUE, origin);
        }
        Ok(scalar)
    }

    #[inline(always)]
    fn run_callbacks(&mut self, control: ControlRef<'_>) -> Result {
        self.attempt(control)?;
        let slot = self.lone_slot(control)?;
        let flags = control.flags();
        let executes = flags.contains(Flags::EXECUTE_ON_WRITE);
        slot.changed =
            control.stores_writes(flags) && (executes || slot.scalar != control.scalar());
        if executes || slot.changed {
            self.call(Hook::Set, control)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn lone_slot(&mut self, control: ControlRef<'_>) -> Result<&mut Slot> {
        self.context
            .work
            .slots
            .get_mut(usize::from(control.leader))
            .ok_or(EINVAL)
    }
}
