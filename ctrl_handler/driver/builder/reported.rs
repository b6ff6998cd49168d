// SPDX-License-Identifier: GPL-2.0

//! The one door for controls that break the specification.

use kernel::prelude::*;

use super::draft::{copy_of, Draft};
use crate::ctrl_handler::{
    catalogue as cid,
    define::{payload_size, DefinitionError, Fault, MAX_PAYLOAD, NAME_SIZE},
    model::{end_string, until_nul, Flags, Input, Kind, Range, ID_MASK},
    state::{Contents, Detail, Items, Layout, Name, OwnedItem, Record, Traits},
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

impl Draft {
    pub(super) fn add_reported(&mut self, reported: &Reported<'_>) -> Result<(), DefinitionError> {
        self.try_add_reported(reported)
            .map_err(|fault| DefinitionError::new(reported.id, reported.name, fault))
    }

    fn try_add_reported(&mut self, reported: &Reported<'_>) -> Result<(), Fault> {
        let record = reported.record()?;
        let mut detail = Detail {
            type_code: reported.type_code,
            manual: 0,
            items: reported.items()?,
            layout: None,
        };
        let mut contents = None;
        if record.has(Traits::PAYLOAD) {
            let layout = reported.layout(record.kind, self.contents.len())?;
            contents = Some(reported.contents(&record, &layout)?);
            detail.layout = Some(KBox::new(layout, GFP_KERNEL_ACCOUNT)?);
        } else {
            record.store_scalar(record.kind.narrow(match reported.value {
                None => reported.range.default,
                Some(Input::Scalar(value)) => value,
                Some(Input::Bytes(_)) => return Err(Fault::InvalidValue),
            }));
        }
        self.push(
            record,
            Name::copy_of(until_nul(reported.name))?,
            Some(detail),
            contents,
        )
    }
}

impl Reported<'_> {
    fn record(&self) -> Result<Record, Fault> {
        if self.id == 0 || self.id > ID_MASK {
            return Err(Fault::InvalidId);
        }
        if self.name.len() >= NAME_SIZE {
            return Err(Fault::LongName);
        }
        let kind = Kind::from_code(self.type_code);
        let mut traits = Traits::REPORTED;
        traits.add_if(Traits::PAYLOAD, kind.has_payload() || !self.dims.is_empty());
        traits.add_if(Traits::ARRAY, !self.dims.is_empty());
        traits.add_if(
            Traits::DYNAMIC,
            self.flags.contains(Flags::DYNAMIC_ARRAY) && self.dims.len() == 1,
        );
        let record = Record::new(self.id, kind, traits, self.flags);
        record.store_range(&self.range);
        Ok(record)
    }

    fn items(&self) -> Result<Items, Fault> {
        if self.menu.is_empty() {
            return Ok(Items::NONE);
        }
        let is_long =
            |item: &_| matches!(item, ReportedItem::Text(_, text) if text.len() >= NAME_SIZE);
        if self.menu.iter().any(is_long) {
            return Err(Fault::LongItem);
        }
        Items::collect(self.menu.iter().map(|item| match *item {
            ReportedItem::Text(index, text) => OwnedItem::new(index, until_nul(text)),
            ReportedItem::Integer(index, number) => OwnedItem::new(index, &number.to_ne_bytes()),
        }))
    }

    fn layout(&self, kind: Kind, slot: usize) -> Result<Layout, Fault> {
        let known = (kind == Kind::Compound)
            .then(|| cid::compound_type(self.type_code))
            .flatten();
        let element_size = match (kind.size(), self.elem_size as usize) {
            (Some(size), _) => size,
            (None, 0) if kind == Kind::String => {
                (self.range.maximum.clamp(0, MAX_PAYLOAD as i64) as usize).saturating_add(1)
            }
            (None, 0) => known.ok_or(Fault::InvalidType)?.size,
            (None, given) => given,
        };
        let compound = known.filter(|compound| compound.size == element_size);
        let element = |given: &[u8], otherwise: &[u8]| match given.len() {
            0 => copy_of(otherwise),
            size if size == element_size => copy_of(given),
            _ => Err(Fault::InvalidValue),
        };
        Ok(Layout {
            slot,
            element_size,
            rank: self.dims.len() as u32,
            compound,
            default: element(
                self.default_struct,
                compound.map_or(&[], |compound| compound.default.bytes()),
            )?,
            minimum: element(self.minimum_struct, &[])?,
            maximum: element(self.maximum_struct, &[])?,
            ..Layout::default()
        })
    }

    fn contents(&self, record: &Record, layout: &Layout) -> Result<Contents, Fault> {
        let capacity = payload_size(layout.element_size, self.dims)?;
        let mut range = self.range;
        let bytes = match self.value {
            None => None,
            Some(Input::Scalar(value)) if record.kind.size().is_some() => {
                range.default = value;
                None
            }
            Some(Input::Scalar(_)) => return Err(Fault::InvalidValue),
            Some(Input::Bytes(bytes)) => Some(payload_from(bytes, record, layout, capacity)?),
        };
        layout.initial(record, &range, self.dims, bytes)
    }
}

fn payload_from(
    given: &[u8],
    record: &Record,
    layout: &Layout,
    capacity: usize,
) -> Result<KVVec<u8>, Fault> {
    let is_whole = given.len().checked_rem(layout.element_size) == Some(0);
    let fits = if record.kind == Kind::String && !record.has(Traits::ARRAY) {
        given.len() <= capacity
    } else if record.has(Traits::DYNAMIC) {
        is_whole && (1..=capacity).contains(&given.len())
    } else {
        given.len() == capacity
    };
    if !fits {
        return Err(Fault::InvalidValue);
    }
    let mut bytes = copy_of(given)?;
    if !record.has(Traits::DYNAMIC) {
        bytes.resize(capacity, 0, GFP_KERNEL_ACCOUNT)?;
    }
    if record.kind == Kind::String {
        for element in bytes.chunks_exact_mut(layout.element_size.max(1)) {
            end_string(element).ok_or(Fault::InvalidValue)?;
        }
    }
    Ok(bytes)
}
