// SPDX-License-Identifier: GPL-2.0

//! The one door for controls that break the specification.

use kernel::prelude::*;

use super::draft::Draft;
use crate::ctrl_handler::{
    catalogue as cid,
    define::{payload_size, Fault, MAX_PAYLOAD, NAME_SIZE},
    model::{copy_prefix, end_string, padded, until_nul, Flags, Input, Kind, Range, ID_MASK},
    state::{Contents, Detail, Layout, MenuItems, Name, Record, Traits},
};

/// A control as some device described it, for [`Builder::add_reported`](crate::ctrl::Builder::add_reported).
///
/// Queries return these fields unchanged, and no class control is added for it. Only what could not
/// be stored or reported at all is refused. Writes are fitted as well as the range allows: step 0
/// acts as 1, a number's reversed bounds as if they were swapped, and a menu takes only those of its
/// items that are inside the range.
///
/// Start from `Reported::default()` and assign the fields.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Reported<'a> {
    /// Any ID from 1 to `V4L2_CTRL_ID_MASK`.
    pub id: u32,
    /// Up to 31 bytes.
    pub name: &'a [u8],
    /// `V4L2_CTRL_TYPE_*`. An unknown code below 0x100 acts as an integer. A struct is validated if
    /// its code and size are standard.
    pub type_code: u32,
    /// Any range; `skipped` is ignored.
    pub range: Range,
    /// All flags; none is added. Writes are stored even if [`Flags::VOLATILE`] is among them.
    pub flags: Flags,
    /// The size of a struct or a string. If 0, it follows from the type or the range.
    pub elem_size: u32,
    /// Up to four dimensions, none of them 0.
    pub dims: &'a [u32],
    /// The items of a menu, in any order.
    pub menu: &'a [ReportedItem<'a>],
    /// The first value, which is not fitted to the range; if `None`, the default.
    pub value: Option<Input<'a>>,
    /// For a struct, one element that is its default. If empty, the type's default.
    pub default_struct: &'a [u8],
    /// For a struct, one element that is its minimum. If empty, zeros.
    pub minimum_struct: &'a [u8],
    /// For a struct, one element that is its maximum. If empty, zeros.
    pub maximum_struct: &'a [u8],
}

/// An item of a [`Reported`] menu.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ReportedItem<'a> {
    /// The index, and a text of up to 31 bytes.
    Text(u32, &'a [u8]),
    /// The index and the number of an integer menu's item.
    Integer(u32, i64),
}

impl Reported<'_> {
    pub(super) fn add_to(&self, draft: &mut Draft) -> Result<(), Fault> {
        if self.id == 0 || self.id > ID_MASK {
            return Err(Fault::InvalidId);
        }
        if self.name.len() >= NAME_SIZE {
            return Err(Fault::LongName);
        }
        let kind = Kind::from_code(self.type_code);
        let traits = Traits::of_shape(kind, self.dims, self.flags) | Traits::REPORTED;
        let record = Record::new(self.id, kind, traits, self.flags, &self.range);
        let detail = Detail {
            type_code: self.type_code,
            manual: 0,
            items: self.items()?,
        };
        let name = Name::copy_of(until_nul(self.name))?;
        match self.value {
            _ if record.has(Traits::PAYLOAD) => {
                let layout = self.layout(detail, kind)?;
                let first = self.contents(&record, &layout)?;
                return draft.push_payload(record, name, layout, first);
            }
            Some(Input::Scalar(value)) => record.store_scalar(kind.narrow(value)),
            Some(Input::Bytes(_)) => return Err(Fault::InvalidValue),
            None => {}
        }
        draft.push(record, name, Some(detail))
    }

    fn items(&self) -> Result<MenuItems, Fault> {
        let is_long =
            |item: &_| matches!(item, ReportedItem::Text(_, text) if text.len() >= NAME_SIZE);
        if self.menu.iter().any(is_long) {
            return Err(Fault::LongItem);
        }
        let items = self.menu.iter().map(|item| match *item {
            ReportedItem::Text(index, text) => (index, padded(until_nul(text))),
            ReportedItem::Integer(index, number) => (index, padded(&number.to_ne_bytes())),
        });
        Ok(MenuItems::collect(items, 0)?)
    }

    fn layout(&self, detail: Detail, kind: Kind) -> Result<Layout, Fault> {
        let known = (kind == Kind::Compound).then_some(self.type_code);
        let known = known.and_then(cid::compound_type);
        let element_size = match (kind.size(), self.elem_size as usize) {
            (Some(size), _) => size,
            (None, 0) if kind == Kind::String => {
                (self.range.maximum.clamp(0, MAX_PAYLOAD as i64) as usize).saturating_add(1)
            }
            (None, 0) => known.ok_or(Fault::InvalidType)?.size,
            (None, given) => given,
        };
        let compound = known.filter(|compound| compound.size == element_size);
        let limits = [
            self.default_struct,
            self.minimum_struct,
            self.maximum_struct,
        ];
        Layout::new(detail, element_size, self.dims, compound, limits)
    }

    fn contents(&self, record: &Record, layout: &Layout) -> Result<Contents, Fault> {
        let capacity = payload_size(layout.element_size, self.dims)?;
        let given = match self.value {
            None => return layout.default_contents(record, &self.range, self.dims),
            Some(Input::Scalar(value)) if record.kind.size().is_some() => {
                return layout.default_contents(record, &self.range.with_default(value), self.dims)
            }
            Some(Input::Bytes(text)) if record.is_string() && text.len() <= capacity => text,
            Some(Input::Bytes(bytes)) if layout.holds(record, capacity, bytes.len()) => bytes,
            Some(_) => return Err(Fault::InvalidValue),
        };
        let size = given.len().max(layout.element_size);
        layout.contents(self.dims, size, |bytes| {
            copy_prefix(bytes, given);
            let mut elements = bytes.chunks_exact_mut(layout.element_size.max(1));
            let is_ended =
                record.kind != Kind::String || elements.all(|it| end_string(it).is_some());
            is_ended.then_some(()).ok_or(Fault::InvalidValue)
        })
    }
}
