// SPDX-License-Identifier: GPL-2.0

//! The controls of a handler that is still being built.

use kernel::prelude::*;

use crate::{
    ctrl_handler::{
        catalogue as cid,
        define::{DefinitionError, Fault, Spec},
        model::{class_control, sort_by_key, Any, Bytes, Flags, Id, Kind, Range},
        state::{
            trim, AnyHandler, Columns, Contents, Detail, Layout, MenuItems, Name, Record, Row,
            Table, Traits, MAX_CONTROLS,
        },
    },
    sys::bug::OrWarn,
};

/// Room for the class controls that [`Draft::finish`] adds.
const LIKELY_CLASSES: usize = 14;

#[derive(Default)]
pub(super) struct Draft {
    columns: Columns,
    included: KVec<AnyHandler>,
    /// In the order in which they were included.
    included_rows: KVVec<Row>,
}

impl Draft {
    pub(super) fn len(&self) -> usize {
        self.columns.records.len()
    }

    pub(super) fn reserve(&mut self, additional: usize) -> Result<(), Fault> {
        let Columns { records, names, .. } = &mut self.columns;
        let additional = additional.min(MAX_CONTROLS).saturating_add(LIKELY_CLASSES);
        records.reserve(additional, GFP_KERNEL_ACCOUNT)?;
        Ok(names.reserve(additional, GFP_KERNEL_ACCOUNT)?)
    }

    pub(super) fn add(&mut self, spec: &Spec<'_>) -> Result<(), DefinitionError> {
        let added = self.try_add(spec);
        added.map_err(|fault| DefinitionError::new(spec.id, spec.name().as_bytes(), fault))
    }

    fn try_add(&mut self, spec: &Spec<'_>) -> Result<(), Fault> {
        let (range, flags, kind) = (spec.check()?, spec.effective_flags(), spec.kind);
        let items = MenuItems::new(spec.items)?;
        let is_number = matches!(kind, Kind::Integer | Kind::Integer64 | Kind::Boolean);
        let is_auto_volatile = spec.auto.is_some_and(|auto| auto.volatile);
        let traits = Traits::of_shape(kind, spec.given_dimensions(), flags)
            .and_if(Traits::PRIVATE, spec.private)
            .and_if(Traits::AUTO, spec.auto.is_some())
            .and_if(Traits::VOLATILE_MEMBERS, is_auto_volatile)
            .and_if(
                Traits::DENSE,
                is_number || kind.is_menu() && items.is_full(),
            );
        let name = Name::new(spec.name)?;
        let record = Record::new(spec.id, kind, traits, flags, &range);
        if !spec.has_payload() && !kind.is_menu() && spec.auto.is_none() {
            return self.push(record, name, None);
        }

        let detail = Detail {
            type_code: spec.compound.map_or(kind.code(), |compound| compound.code),
            // CAST: An auto control has 32 bits.
            manual: spec.auto.map_or(0, |auto| auto.manual as i32),
            items,
        };
        if !spec.has_payload() {
            return self.push(record, name, Some(detail));
        }
        let (minimum, maximum) = spec.limit_structs.unzip();
        let structs = [spec.default_struct, minimum, maximum];
        let structs = structs.map(|given| given.map_or(&[][..], Bytes::bytes));
        let (size, dimensions) = (spec.element_size(&range), spec.given_dimensions());
        let layout = Layout::new(detail, size, dimensions, spec.compound, structs)?;
        let first = layout.default_contents(&record, &range, dimensions)?;
        self.push_payload(record, name, layout, first)
    }

    pub(super) fn push_payload(
        &mut self,
        mut record: Record,
        name: Name,
        layout: Layout,
        first: Contents,
    ) -> Result<(), Fault> {
        let all = &mut self.columns;
        record.detail = u16::try_from(all.layouts.len()).map_err(|_| Fault::TooMany)?;
        layout.note_sizes(&first);
        // The two stay equally long. A later failure leaves them unused, which is harmless.
        all.layouts.reserve(1, GFP_KERNEL_ACCOUNT)?;
        all.contents.push(first, GFP_KERNEL_ACCOUNT)?;
        all.layouts.push(layout, GFP_KERNEL_ACCOUNT)?;
        self.push(record, name, None)
    }

    #[inline(always)]
    pub(super) fn push(
        &mut self,
        mut record: Record,
        name: Name,
        detail: Option<Detail>,
    ) -> Result<(), Fault> {
        let all = &mut self.columns;
        if all.records.len().max(all.details.len()) >= MAX_CONTROLS {
            return Err(Fault::TooMany);
        }
        // CAST: `MAX_CONTROLS` has 16 bits.
        if let Some(detail) = detail {
            record.detail = all.details.len() as u16;
            all.details.push(detail, GFP_KERNEL_ACCOUNT)?;
        }
        record.index = all.records.len() as u16;
        record.leader = record.index;
        all.names.push(name, GFP_KERNEL_ACCOUNT)?;
        let pushed = all.records.push(record, GFP_KERNEL_ACCOUNT);
        Ok(pushed.inspect_err(|_| drop(all.names.pop()))?)
    }

    /// Makes a cluster of the controls from position `first` on.
    pub(super) fn cluster_from(&mut self, first: usize) -> Result<(), DefinitionError> {
        let all = &mut self.columns;
        let cluster = all.records.get_mut(first..).ok_or(Fault::InvalidCluster)?;
        if let Some(nested) = cluster.iter().find(|member| member.is_clustered()) {
            return Err(blame(nested, &all.names, Fault::InvalidCluster));
        }
        // CAST: `MAX_CONTROLS` has 16 bits.
        let (size, mut flags) = (cluster.len() as u16, Flags::NONE);
        for member in cluster.iter_mut() {
            (member.leader, member.cluster_size) = (first as u16, size);
            member.traits = member.traits.and_if(Traits::CLUSTERED, size > 1);
            flags = flags | member.flags();
        }
        let (leader, members) = cluster.split_first_mut().ok_or(Fault::InvalidCluster)?;
        let detail = all.details.get(usize::from(leader.detail));
        if !leader.has(Traits::AUTO) {
            let volatile = flags.contains(Flags::VOLATILE) && size > 1;
            leader.traits = leader.traits.and_if(Traits::VOLATILE_MEMBERS, volatile);
        } else if detail.is_some_and(|detail| i64::from(detail.manual) != leader.scalar()) {
            let volatile = leader.has(Traits::VOLATILE_MEMBERS);
            for member in members {
                member
                    .store_flags(member.flags() | Flags::INACTIVE.with(Flags::VOLATILE, volatile));
            }
        }
        Ok(())
    }

    /// Refuses a cluster, the last one added, whose `volatile` callback nothing would call.
    pub(super) fn require_volatile_from(&self, first: usize) -> Result<(), DefinitionError> {
        let is_volatile = |member: &Record| {
            member.has(Traits::VOLATILE_MEMBERS) || member.flags().contains(Flags::VOLATILE)
        };
        match self.columns.records.get(first..) {
            Some(cluster @ [leader, ..]) if !cluster.iter().any(is_volatile) => {
                Err(blame(leader, &self.columns.names, Fault::NothingVolatile))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn position_of(&self, id: u32) -> Result<usize, DefinitionError> {
        // Backwards, as it is nearly always among the last.
        let position = self.columns.records.iter().rposition(|it| it.id == id);
        position.ok_or_else(|| DefinitionError::new(id, &[], Fault::NotAdded))
    }

    /// Checks each control against its place in its cluster, and against its callbacks. `hooks`
    /// returns `None` for a position without any, or whether it has `try` and `volatile`.
    pub(super) fn check_clusters(
        &mut self,
        hooks: impl Fn(usize) -> Option<[bool; 2]>,
    ) -> Result<(), DefinitionError> {
        for record in self.columns.records.iter_mut() {
            let (hooks, is_auto) = (hooks(record.index.into()), record.has(Traits::AUTO));
            let [tries, reads] = hooks.unwrap_or([false; 2]);
            let follows = record.leader != record.index;
            let fault = if is_auto && record.has(Traits::VOLATILE_MEMBERS) && !reads {
                Fault::NoVolatileCallback
            } else if follows && hooks.is_some() {
                Fault::MisplacedCallbacks
            } else if is_auto && (follows || !record.is_clustered()) {
                Fault::MisplacedAuto
            } else {
                record.traits = record.traits.and_if(Traits::TRIES, tries);
                continue;
            };
            return Err(blame(record, &self.columns.names, fault));
        }
        Ok(())
    }

    /// Takes the controls of `other` that `filter` accepts. A `foreign` one joins no request.
    pub(super) fn include(
        &mut self,
        other: &AnyHandler,
        filter: &dyn Fn(Id<Any>) -> bool,
        foreign: bool,
    ) -> Result<(), Fault> {
        let mut rows = KVVec::new();
        for mut row in other.table.rows().iter().copied() {
            let control = other.resolve(&row)?;
            let is_passed_on = control.kind != Kind::Class && !control.has(Traits::PRIVATE);
            if is_passed_on && filter(Id::new(row.id)) {
                let owner = row.owner_among(&other.included)?.unwrap_or(other);
                row.source = self.source_number(owner)?;
                rows.push(row.marked_if(Row::FOREIGN, foreign), GFP_KERNEL_ACCOUNT)?;
            }
        }
        let all = &mut self.included_rows;
        Ok(all.extend_from_slice(&rows, GFP_KERNEL_ACCOUNT)?)
    }

    fn source_number(&mut self, handler: &AnyHandler) -> Result<u8, Fault> {
        let known = self.included.iter().position(|other| other.is(handler));
        let position = known.unwrap_or(self.included.len());
        let number = u8::try_from(position.saturating_add(1)).map_err(|_| Fault::TooMany)?;
        if known.is_none() {
            self.included.push(handler.clone(), GFP_KERNEL_ACCOUNT)?;
        }
        Ok(number)
    }

    /// Adds the class controls, and returns the table and what its rows point to.
    pub(super) fn finish(mut self) -> Result<(Table, Columns, KVec<AnyHandler>), DefinitionError> {
        let mut rows = self.sorted_rows()?;
        // Of the rows with one ID the first wins, and the handler's own come first.
        let (mut last_id, mut duplicate) = (None, None);
        rows.retain(|row| {
            let is_first = last_id.replace(row.id) != Some(row.id);
            if !is_first && row.source == 0 {
                duplicate.get_or_insert(*row);
            }
            is_first
        });
        if let Some(row) = duplicate {
            return Err(self.blame_row(&row, Fault::DuplicateId));
        }
        for class in self.add_classes(&rows)? {
            let position = rows.partition_point(|row| row.id < class.id);
            rows.reserve(1, GFP_KERNEL_ACCOUNT).map_err(Fault::from)?;
            let inserted = rows.insert_within_capacity(position, class).ok();
            inserted.or_warn().map_err(Fault::from)?;
        }
        if rows.len() > MAX_CONTROLS {
            return Err(Fault::TooMany.into());
        }
        let table = trim(rows).and_then(Table::new).map_err(Fault::from)?;
        Ok((table, self.columns, self.included))
    }

    fn sorted_rows(&self) -> Result<KVVec<Row>, Fault> {
        let count = self.len().saturating_add(self.included_rows.len());
        let mut rows = KVVec::new();
        rows.reserve(count.saturating_add(LIKELY_CLASSES), GFP_KERNEL_ACCOUNT)?;
        for record in self.columns.records.iter() {
            rows.push(Row::of(record), GFP_KERNEL_ACCOUNT)?;
        }
        rows.extend_from_slice(&self.included_rows, GFP_KERNEL_ACCOUNT)?;
        sort_by_key(&mut rows, |row| row.id)?;
        Ok(rows)
    }

    /// Adds the class control of each class that has a control of a simple type.
    fn add_classes(&mut self, rows: &[Row]) -> Result<KVec<Row>, DefinitionError> {
        let (mut added, mut last_class) = (KVec::<Row>::new(), None);
        let included = core::mem::take(&mut self.included_rows);
        // An included control brings its class even if another has taken its ID.
        for row in Iterator::chain(rows.iter(), included.iter()) {
            let id = class_control(row.id);
            let is_exempt = |it: &Record| it.kind.is_compound() || it.has(Traits::REPORTED);
            if last_class == Some(id) || is_exempt(self.locate(row).map_err(Fault::from)?.0) {
                continue;
            }
            last_class = Some(id);
            let is_added = added.iter().any(|class| class.id == id);
            if !is_added && rows.binary_search_by_key(&id, |row| row.id).is_err() {
                let outcome = self.add_class(id, &mut added);
                outcome.map_err(|fault| self.blame_row(row, fault))?;
            }
        }
        Ok(added)
    }

    fn add_class(&mut self, id: u32, added: &mut KVec<Row>) -> Result<(), Fault> {
        let inherited = self.included.iter().find_map(|other| other.find(id).ok());
        let name = match (cid::class_name(id), inherited) {
            (Some(name), _) => Name::Static(name),
            (None, Some(found)) => Name::copy_of(found.name()?.bytes())?,
            (None, None) => return Err(Fault::UnknownClass),
        };
        let flags = Flags::READ_ONLY | Flags::WRITE_ONLY;
        let record = Record::new(id, Kind::Class, Traits::default(), flags, &Range::ZERO);
        self.push(record, name, None)?;
        let row = Row::of(self.columns.records.last().or_warn()?);
        Ok(added.push(row, GFP_KERNEL_ACCOUNT)?)
    }

    /// Returns a row's record, and the names of its handler.
    fn locate(&self, row: &Row) -> Result<(&Record, &[Name])> {
        let (records, names) = match row.owner_among(&self.included)? {
            None => (&self.columns.records, &self.columns.names),
            Some(other) => (&other.store.records, &other.store.names),
        };
        Ok((records.get(usize::from(row.index)).or_warn()?, names))
    }

    fn blame_row(&self, row: &Row, fault: Fault) -> DefinitionError {
        match self.locate(row) {
            Ok((record, names)) => blame(record, names, fault),
            Err(_) => fault.into(),
        }
    }
}

fn blame(record: &Record, names: &[Name], fault: Fault) -> DefinitionError {
    let name = names.get(usize::from(record.index)).or_warn();
    DefinitionError::new(record.id, name.map_or(&[], Name::bytes), fault)
}
