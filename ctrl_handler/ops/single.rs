// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_G_CTRL` and `VIDIOC_S_CTRL`.

use kernel::prelude::*;

use crate::ctrl_handler::{
    model::{Flags, Value},
    state::{Changes, ControlSet, FileId, Found},
};

impl ControlSet {
    #[inline(always)]
    fn find_32_bit(&self, id: u32) -> Result<Found<'_>> {
        let found = self.find(id)?;
        found.control.is_32_bit().then_some(found).ok_or(EINVAL)
    }

    #[inline(always)]
    pub(crate) fn get_single(&self, id: u32) -> Result<i32> {
        let found = self.find_32_bit(id)?;
        let flags = found.control.flags();
        if flags.contains(Flags::WRITE_ONLY) {
            return Err(EACCES);
        }
        if flags.contains(Flags::VOLATILE) {
            return get_volatile(found);
        }
        Ok(found.control.scalar_snapshot() as i32)
    }

    /// Returns the value that the control has afterwards.
    #[inline(always)]
    pub(crate) fn set_single(&self, id: u32, value: i32, origin: FileId) -> Result<i32> {
        let Found { owner, control } = self.find_32_bit(id)?;
        let flags = control.flags();
        if flags.contains(Flags::READ_ONLY) {
            return Err(EACCES);
        }
        if flags.contains(Flags::DISABLED) {
            return Err(EINVAL);
        }
        owner.write(
            #[inline(always)]
            |writer| {
                let value = control.fit_scalar(&control.bounds(), value.into())?;
                if control.is_lone() {
                    writer.set_lone(control, value, Some(origin))?;
                } else {
                    writer.set(
                        control,
                        Value::from_scalar(value),
                        Some(origin),
                        Changes::NONE,
                    )?;
                }
                Ok(control.scalar() as i32)
            },
        )
    }
}

#[inline(never)]
fn get_volatile(found: Found<'_>) -> Result<i32> {
    let value = found
        .owner
        .write(|writer| writer.get_volatile(found.control))?;
    Ok(value.scalar as i32)
}
