// SPDX-License-Identifier: GPL-2.0

//! The controls of a handler that is still being built.

use kernel::prelude::*;

use super::Origin;
use crate::ctrl_handler::{
    define::{payload_size, DefinitionError, Fault, Spec},
    model::{Any, Bytes, Flags, Id, Kind, Payload, Range},
    state::{
        AnyHandler, Contents, Detail, Items, Layout, Limit, Name, Record, Row, Traits, MAX_CONTROLS,
    },
};
use crate::sys::bug::OrWarn;

#[derive(Default)]
pub(super) struct Draft {
    pub(super) records: KVVec<Record>,
    pub(super) names: KVVec<Name>,
    pub(super) details: KVVec<Detail>,
    pub(super) contents: KVVec<Contents>,
    pub(super) included: KVec<AnyHandler>,
    /// In the order in which they were included.
    pub(super) included_rows: KVVec<Row>,
}

impl Record {
    pub(super) fn error(&self, names: &[Name], fault: Fault) -> DefinitionError {
        let name = names.get(usize::from(self.index)).map(Name::bytes);
        DefinitionError::new(self.id, name.or_warn().unwrap_or_default(), fault)
    }
}

pub(super) fn copy_of(bytes: &[u8]) -> Result<KVVec<u8>, Fault> {
    let mut copy = KVVec::with_capacity(bytes.len(), GFP_KERNEL_ACCOUNT)?;
    copy.extend_from_slice(bytes, GFP_KERNEL_ACCOUNT)?;
    Ok(copy)
}

impl Layout {
    /// Returns the contents that a control starts with: `bytes`, or else its default.
    pub(super) fn initial(
        &self,
        record: &Record,
        range: &Range,
        dimensions: &[u32],
        bytes: Option<KVVec<u8>>,
    ) -> Result<Contents, Fault> {
        let capacity = payload_size(self.element_size, dimensions)?;
        let size = if record.has(Traits::DYNAMIC) {
            self.element_size
        } else {
            capacity
        };
        let bytes = bytes.map_or_else(|| self.fill(record.kind, range, Limit::Default, size), Ok);
        let payload = bytes.and_then(|bytes| Payload::new(bytes, self.element_size));
        let payload = payload.map_err(|_| Fault::OutOfMemory)?;
        Ok(Contents::new(payload, dimensions))
    }
}

impl Draft {
    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    pub(super) fn add(&mut self, spec: &Spec<'_>) -> Result<(), DefinitionError> {
        self.try_add(spec)
            .map_err(|fault| DefinitionError::new(spec.id, spec.name.get().as_bytes(), fault))
    }

    fn try_add(&mut self, spec: &Spec<'_>) -> Result<(), Fault> {
        let range = spec.check()?;
        let flags = spec.effective_flags();
        let mut traits = Traits::default();
        traits.add_if(Traits::PAYLOAD, spec.has_payload());
        traits.add_if(Traits::ARRAY, spec.rank.is_some());
        traits.add_if(Traits::DYNAMIC, flags.contains(Flags::DYNAMIC_ARRAY));
        traits.add_if(Traits::PRIVATE, spec.private);
        traits.add_if(Traits::AUTO, spec.auto.is_some());
        traits.add_if(
            Traits::VOLATILE_MEMBERS,
            spec.auto.is_some_and(|auto| auto.volatile),
        );
        let is_plain = matches!(spec.kind, Kind::Integer | Kind::Integer64 | Kind::Boolean);
        traits.add_if(Traits::DENSE, is_plain);
        let name = Name::new(spec.name)?;
        let mut record = Record::new(spec.id, spec.kind, traits, flags);
        record.store_range(&range);
        if !spec.has_payload() {
            record.store_scalar(spec.kind.narrow(range.default));
        }
        if !spec.has_payload() && !spec.kind.is_menu() && spec.auto.is_none() {
            return self.push(record, name, None, None);
        }

        let mut detail = Detail {
            type_code: spec
                .compound
                .map_or(spec.kind.code(), |compound| compound.code),
            manual: spec.auto.map_or(0, |auto| auto.manual as i32),
            items: Items::new(spec.items)?,
            layout: None,
        };
        let is_full_menu = spec.kind.is_menu() && !detail.items.has_holes();
        record.traits.add_if(Traits::DENSE, is_full_menu);
        let mut contents = None;
        if spec.has_payload() {
            let layout = self.layout_for(spec, &range)?;
            contents = Some(layout.initial(&record, &range, spec.given_dimensions(), None)?);
            detail.layout = Some(KBox::new(layout, GFP_KERNEL_ACCOUNT)?);
        }
        self.push(record, name, Some(detail), contents)
    }

    fn layout_for(&self, spec: &Spec<'_>, range: &Range) -> Result<Layout, Fault> {
        let copy = |value: Option<&dyn Bytes>| copy_of(value.map_or(&[], Bytes::bytes));
        let type_default = spec.compound.map(|compound| compound.default);
        Ok(Layout {
            slot: self.contents.len(),
            element_size: spec.element_size(range),
            rank: spec.given_dimensions().len() as u32,
            compound: spec.compound,
            default: copy(spec.default_struct.or(type_default))?,
            minimum: copy(spec.limit_structs.map(|(minimum, _)| minimum))?,
            maximum: copy(spec.limit_structs.map(|(_, maximum)| maximum))?,
            ..Layout::default()
        })
    }

    pub(super) fn push(
        &mut self,
        mut record: Record,
        name: Name,
        detail: Option<Detail>,
        contents: Option<Contents>,
    ) -> Result<(), Fault> {
        if self.len() >= MAX_CONTROLS {
            return Err(Fault::TooMany);
        }
        // A later failure leaves these unused, which is harmless.
        if let Some(contents) = contents {
            self.contents.push(contents, GFP_KERNEL_ACCOUNT)?;
        }
        if let Some(detail) = detail {
            record.detail = u16::try_from(self.details.len()).map_err(|_| Fault::TooMany)?;
            self.details.push(detail, GFP_KERNEL_ACCOUNT)?;
        }
        record.index = self.len() as u16;
        record.leader = record.index;
        self.names.push(name, GFP_KERNEL_ACCOUNT)?;
        let pushed = self.records.push(record, GFP_KERNEL_ACCOUNT);
        Ok(pushed.inspect_err(|_| drop(self.names.pop()))?)
    }

    /// Makes a cluster of the controls from position `first` on.
    pub(super) fn cluster_from(&mut self, first: usize) -> Result<(), DefinitionError> {
        let cluster = self.records.get_mut(first..).unwrap_or_default();
        if let Some(nested) = cluster.iter().find(|member| member.is_clustered()) {
            return Err(nested.error(&self.names, Fault::InvalidCluster));
        }
        let size = cluster.len() as u16;
        for member in cluster.iter_mut() {
            (member.leader, member.cluster_size) = (first as u16, size);
            member.traits.add_if(Traits::CLUSTERED, size > 1);
        }
        let has_volatile = cluster
            .iter()
            .any(|member| member.flags().contains(Flags::VOLATILE));
        let (leader, members) = cluster.split_first_mut().ok_or(Fault::InvalidCluster)?;
        if !leader.has(Traits::AUTO) {
            leader.traits.add_if(
                Traits::VOLATILE_MEMBERS,
                has_volatile && !members.is_empty(),
            );
            return Ok(());
        }

        let manual = self
            .details
            .get(usize::from(leader.detail))
            .map(|detail| detail.manual);
        if manual.map(i64::from) != Some(leader.scalar()) {
            let volatile = leader.has(Traits::VOLATILE_MEMBERS);
            let automatic = Flags::INACTIVE.with(Flags::VOLATILE, volatile);
            members
                .iter()
                .for_each(|member| member.store_flags(member.flags() | automatic));
        }
        Ok(())
    }

    /// Refuses a cluster, the last one added, whose `volatile` callback nothing would call.
    pub(super) fn require_volatile_from(&self, first: usize) -> Result<(), DefinitionError> {
        let is_volatile = |member: &Record| {
            member.has(Traits::VOLATILE_MEMBERS) || member.flags().contains(Flags::VOLATILE)
        };
        match self.records.get(first..) {
            Some(cluster @ [leader, ..]) if !cluster.iter().any(is_volatile) => {
                Err(leader.error(&self.names, Fault::NothingVolatile))
            }
            _ => Ok(()),
        }
    }

    /// Refuses an auto cluster with volatile members and no callback to read them.
    pub(super) fn check_auto_volatile(
        &self,
        has_volatile_callback: impl Fn(usize) -> bool,
    ) -> Result<(), DefinitionError> {
        for (position, record) in self.records.iter().enumerate() {
            let is_auto_volatile = record.has(Traits::AUTO) && record.has(Traits::VOLATILE_MEMBERS);
            if is_auto_volatile && !has_volatile_callback(position) {
                return Err(record.error(&self.names, Fault::NoVolatileCallback));
            }
        }
        Ok(())
    }

    pub(super) fn position_of(&self, id: u32) -> Result<usize, DefinitionError> {
        // Backwards, as it is nearly always among the last.
        let position = self.records.iter().rposition(|record| record.id == id);
        position.ok_or_else(|| DefinitionError::new(id, &[], Fault::NotAdded))
    }

    pub(super) fn note_callbacks(
        &mut self,
        position: usize,
        tries: bool,
    ) -> Result<(), DefinitionError> {
        let record = self.records.get_mut(position).ok_or(Fault::NotAdded)?;
        if usize::from(record.leader) != position {
            return Err(record.error(&self.names, Fault::MisplacedCallbacks));
        }
        record.traits.add_if(Traits::TRIES, tries);
        Ok(())
    }

    pub(super) fn include(
        &mut self,
        other: &AnyHandler,
        filter: &dyn Fn(Id<Any>) -> bool,
        origin: Origin,
    ) -> Result<(), Fault> {
        let mut rows = KVVec::new();
        for mut row in other.table.rows().iter().copied() {
            let owner = match row.source.checked_sub(1) {
                None => other,
                Some(included) => other
                    .included
                    .get(usize::from(included))
                    .or_warn()
                    .unwrap_or(other),
            };
            let is_passed_on = owner.store.get(row.index).is_some_and(|control| {
                control.kind != Kind::Class && !control.has(Traits::PRIVATE)
            });
            if is_passed_on && filter(Id::new(row.id)) {
                row.source = self.source_number(owner)?;
                rows.push(
                    row.marked_if(Row::FOREIGN, origin == Origin::OtherDevice),
                    GFP_KERNEL_ACCOUNT,
                )?;
            }
        }
        Ok(self
            .included_rows
            .extend_from_slice(&rows, GFP_KERNEL_ACCOUNT)?)
    }

    fn source_number(&mut self, handler: &AnyHandler) -> Result<u8, Fault> {
        let known = self
            .included
            .iter()
            .position(|other| AnyHandler::same(other, handler));
        let position = known.unwrap_or(self.included.len());
        let number = u8::try_from(position.saturating_add(1)).map_err(|_| Fault::TooMany)?;
        if known.is_none() {
            self.included.push(handler.clone(), GFP_KERNEL_ACCOUNT)?;
        }
        Ok(number)
    }
}
