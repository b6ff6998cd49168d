// SPDX-License-Identifier: GPL-2.0

//! The common batch: a few of the handler's own numbers, none of them in a cluster.
//!
//! Such a batch needs no plan, and takes the mutex once. Any other is left untouched for the general
//! path, which also reports all errors of access.

use kernel::prelude::*;

use super::{Batch, Item, Mode, SMALL_BATCH};
use crate::ctrl_handler::{
    model::{class_of, Flags},
    state::{ControlRef, ControlSet, FileId, Record, Traits, Writer},
};

type Entries<'a> = [Option<&'a Record>; SMALL_BATCH];

impl ControlSet {
    /// Finds all controls, if the batch is of the common kind and none has a flag of `excluded`.
    #[inline(always)]
    fn find_lone<'a>(
        &'a self,
        batch: &Batch<'_>,
        excluded: Flags,
        records: &mut Entries<'a>,
    ) -> Option<()> {
        if batch.items.is_empty() || batch.items.len() > SMALL_BATCH {
            return None;
        }
        for (position, item) in batch.items.iter().enumerate() {
            let row = self.table.find(item.id).filter(|row| row.source == 0)?;
            let control = self.store.get(row.index)?;
            let is_selected = batch.which == 0 || batch.which == class_of(item.id);
            if !is_selected || !control.is_lone() || control.flags().intersects(excluded) {
                return None;
            }
            *records.get_mut(position)? = Some(control.record());
        }
        // A reported ID could pass for a selector.
        (batch.which == 0 || batch.class().is_some()).then_some(())
    }

    /// Visits each item with its control and blames it, until one fails.
    #[inline(always)]
    fn for_each_lone(
        &self,
        batch: &mut Batch<'_>,
        records: &Entries<'_>,
        mut visit: impl FnMut(&mut Item, ControlRef<'_>) -> Result,
    ) -> Result {
        for (position, item) in batch.items.iter_mut().enumerate() {
            let record = records.get(position).copied().flatten().ok_or(EINVAL)?;
            let control = ControlRef::new(&self.store, record);
            visit(item, control).inspect_err(|_| batch.error_index = position as u32)?;
        }
        // Even after a success, C leaves the position of the last cluster there.
        batch.error_index = (batch.items.len() as u32).wrapping_sub(1);
        Ok(())
    }

    /// Reads a batch of the common kind. Returns `None` for any other.
    #[inline(always)]
    pub(super) fn get_lone_batch(&self, batch: &mut Batch<'_>) -> Option<Result> {
        let mut records = Entries::default();
        self.find_lone(
            batch,
            Flags::DISABLED | Flags::WRITE_ONLY | Flags::VOLATILE,
            &mut records,
        )?;
        Some(self.for_each_lone(batch, &records, |item, control| {
            item.set_scalar(control.kind, control.scalar());
            Ok(())
        }))
    }

    /// Tries or sets a batch of the common kind. Returns `None` for any other.
    #[inline(never)]
    pub(super) fn set_lone_batch(&self, batch: &mut Batch<'_>, mode: Mode) -> Option<Result> {
        let mut records = Entries::default();
        self.find_lone(
            batch,
            Flags::DISABLED | Flags::READ_ONLY | Flags::GRABBED,
            &mut records,
        )?;
        let Mode::Set(origin) = mode else {
            let asks_driver = records
                .iter()
                .flatten()
                .any(|record| record.has(Traits::TRIES));
            return (!asks_driver).then(|| self.round_lone(batch, &records));
        };
        Some(self.write(|writer| {
            self.round_lone(batch, &records)
                .inspect_err(|_| batch.blame_none())?;
            let mut driver_ran = false;
            self.for_each_lone(batch, &records, |item, control| {
                driver_ran = driver_ran || !is_idle(item, control);
                match driver_ran {
                    true => set_item(writer, item, control, origin),
                    false => Ok(()),
                }
            })
        }))
    }

    #[inline(never)]
    fn round_lone(&self, batch: &mut Batch<'_>, records: &Entries<'_>) -> Result {
        self.for_each_lone(
            batch,
            records,
            #[inline(always)]
            |item, control| {
                let value =
                    control.fit_scalar(&control.bounds_snapshot(), item.scalar(control.kind))?;
                item.set_scalar(control.kind, value);
                Ok(())
            },
        )
    }
}

/// Returns whether writing the item would neither call the driver nor fail.
#[inline(always)]
fn is_idle(item: &Item, control: ControlRef<'_>) -> bool {
    item.scalar(control.kind) == control.scalar()
        && !control.has(Traits::TRIES)
        && !control
            .flags()
            .intersects(Flags::EXECUTE_ON_WRITE | Flags::GRABBED)
}

#[inline(never)]
pub(super) fn set_item(
    writer: &mut Writer<'_>,
    item: &mut Item,
    control: ControlRef<'_>,
    origin: FileId,
) -> Result {
    // An earlier item's callback may have moved the range.
    let value = control.fit_scalar(&control.bounds(), item.scalar(control.kind))?;
    item.set_scalar(control.kind, writer.set_lone(control, value, Some(origin))?);
    Ok(())
}
