// SPDX-License-Identifier: GPL-2.0

//! Freezing a draft: the checks across controls, the class controls and the table.

use kernel::prelude::*;

use super::{draft::Draft, LIKELY_CLASSES};
use crate::ctrl_handler::{
    catalogue as cid,
    define::{DefinitionError, Fault},
    model::{class_control, is_private_user_control, sort_by_key, Flags, Kind},
    state::{AnyHandler, Name, Record, Row, Scratch, Store, Table, Traits, MAX_CONTROLS},
};

impl Draft {
    pub(super) fn finish(
        mut self,
    ) -> Result<(Table, Store, KVec<AnyHandler>, Scratch), DefinitionError> {
        let is_misplaced = |(position, record): &(usize, &Record)| {
            let leads = record.is_clustered() && usize::from(record.leader) == *position;
            record.has(Traits::AUTO) && !leads
        };
        if let Some((_, record)) = self.records.iter().enumerate().find(is_misplaced) {
            return Err(record.error(&self.names, Fault::MisplacedAuto));
        }
        let mut rows = self.sorted_rows()?;
        self.add_classes(&mut rows)?;
        if rows.len() > MAX_CONTROLS {
            return Err(Fault::TooMany.into());
        }

        let freeze = || -> Result<_> {
            let scratch = Scratch::new(&self.contents)?;
            let table = Table::new(trim(rows)?)?;
            let store = Store::new(
                trim(self.records)?,
                trim(self.names)?,
                trim(self.details)?,
                self.contents,
            )?;
            Ok((table, store, self.included, scratch))
        };
        Ok(freeze().map_err(|_| Fault::OutOfMemory)?)
    }

    /// Returns one row for each ID.
    fn sorted_rows(&self) -> Result<KVVec<Row>, DefinitionError> {
        let own = (0..u16::MAX)
            .zip(self.records.iter())
            .map(|(index, record)| own_row(index, record));
        let count = self.records.len().saturating_add(self.included_rows.len());
        let mut rows =
            KVVec::with_capacity(count.saturating_add(LIKELY_CLASSES), GFP_KERNEL_ACCOUNT)
                .map_err(Fault::from)?;
        for row in Iterator::chain(own, self.included_rows.iter().copied()) {
            rows.push(row, GFP_KERNEL_ACCOUNT).map_err(Fault::from)?;
        }
        sort_by_key(&mut rows, |row| row.id).map_err(Fault::from)?;

        // Of the rows with one ID the first wins, and the handler's own come first.
        let (mut last_id, mut duplicate) = (None, None);
        rows.retain(|row| {
            let is_first = last_id.replace(row.id) != Some(row.id);
            if !is_first && row.source == 0 {
                duplicate.get_or_insert(*row);
            }
            is_first
        });
        duplicate.map_or(Ok(rows), |row| Err(self.error_at(row, Fault::DuplicateId)))
    }

    /// Adds the class control of each class that has a control of a simple type.
    fn add_classes(&mut self, rows: &mut KVVec<Row>) -> Result<(), DefinitionError> {
        let mut added = KVec::<Row>::new();
        let mut last_class = None;
        let included = core::mem::take(&mut self.included_rows);
        // An included control brings its class even if another has taken its ID.
        for &row in Iterator::chain(rows.iter(), included.iter()) {
            let id = class_control(row.id);
            let is_exempt =
                |record: &Record| record.kind.is_compound() || record.has(Traits::REPORTED);
            if last_class == Some(id) || self.record_at(row).is_none_or(is_exempt) {
                continue;
            }
            last_class = Some(id);
            let is_added = added.iter().any(|class| class.id == id);
            if !is_added && rows.binary_search_by_key(&id, |row| row.id).is_err() {
                let row = self
                    .add_class(id)
                    .map_err(|fault| self.error_at(row, fault))?;
                added.push(row, GFP_KERNEL_ACCOUNT).map_err(Fault::from)?;
            }
        }
        rows.reserve(added.len(), GFP_KERNEL_ACCOUNT)
            .map_err(Fault::from)?;
        for class in added {
            let position = rows.partition_point(|row| row.id < class.id);
            rows.insert_within_capacity(position, class)
                .map_err(|_| Fault::OutOfMemory)?;
        }
        Ok(())
    }

    fn add_class(&mut self, id: u32) -> Result<Row, Fault> {
        let inherited = self
            .included
            .iter()
            .find_map(|handler| handler.find(id).ok());
        let name = match (cid::class_name(id), inherited) {
            (Some(name), _) => Name::Static(name),
            (None, Some(found)) => Name::copy_of(found.name().map_or(&[], Name::bytes))?,
            (None, None) => return Err(Fault::UnknownClass),
        };
        let flags = Flags::READ_ONLY | Flags::WRITE_ONLY;
        let row = Row::new(id, 0, self.len() as u16);
        self.push(
            Record::new(id, Kind::Class, Traits::default(), flags),
            name,
            None,
            None,
        )?;
        Ok(row)
    }

    fn record_at(&self, row: Row) -> Option<&Record> {
        match row.source.checked_sub(1) {
            None => self.records.get(usize::from(row.index)),
            Some(source) => self.included.get(usize::from(source))?.store.get(row.index),
        }
    }

    fn error_at(&self, row: Row, fault: Fault) -> DefinitionError {
        let name = match row.source.checked_sub(1) {
            None => self.names.get(usize::from(row.index)),
            Some(source) => self
                .included
                .get(usize::from(source))
                .and_then(|other| other.get(row.index)?.name().ok()),
        };
        DefinitionError::new(row.id, name.map_or(&[], Name::bytes), fault)
    }
}

fn own_row(index: u16, record: &Record) -> Row {
    Row::new(record.id, 0, index)
        .marked_if(
            Row::COMPOUND,
            record.kind.is_compound() || record.has(Traits::ARRAY),
        )
        .marked_if(
            Row::ALIASED,
            is_private_user_control(record.id) && record.is_32_bit(),
        )
}

/// Gives back the room that growing a vector left over, unless that is next to nothing.
fn trim<T>(grown: KVVec<T>) -> Result<KVVec<T>> {
    if grown.capacity().saturating_sub(grown.len()) <= grown.len() / 64 {
        return Ok(grown);
    }
    let mut exact = KVVec::with_capacity(grown.len(), GFP_KERNEL_ACCOUNT)?;
    for element in grown {
        exact.push(element, GFP_KERNEL_ACCOUNT)?;
    }
    Ok(exact)
}
