// SPDX-License-Identifier: GPL-2.0

//! One control, as its attributes describe it.

use crate::{
    faults::{self, Faults},
    text::{append_hex, number, Name},
};
use core::fmt::{self, Write};
use kernel::prelude::*;
use rust_v4l2_ctrls::ctrl::{
    Any, Builder, Controls, Flags, Id, Input, Range, Reported, ReportedItem,
};

// The `V4L2_CTRL_TYPE_*` codes that bear on the size of a value.
const INTEGER: u32 = 1;
const INTEGER64: u32 = 5;
const STRING: u32 = 7;
const U8: u32 = 0x100;
const U16: u32 = 0x101;
const U32: u32 = 0x102;

const MAX_DIMS: usize = 4;

/// An attribute of a control's directory.
#[derive(Clone, Copy)]
pub(crate) enum Attribute {
    Id,
    Name,
    Type,
    Minimum,
    Maximum,
    Step,
    Default,
    Flags,
    ElemSize,
    Dims,
    Value,
    Fault(faults::Attribute),
    MenuText,
    MenuInteger,
    Payload,
    DefaultPayload,
    MinimumPayload,
    MaximumPayload,
}

/// An amount of what the limits count.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    pub(crate) menu_items: usize,
    pub(crate) payload_bytes: usize,
}

/// What decides the size of a value.
#[derive(Clone, Copy)]
struct Shape {
    type_code: u32,
    elem_size: u32,
    /// Those in use come first, and the others are 0.
    dims: [u32; MAX_DIMS],
}

impl Shape {
    fn dims(&self) -> &[u32] {
        self.dims.split(|&dim| dim == 0).next().unwrap_or_default()
    }

    fn has_payload(&self) -> bool {
        self.type_code == STRING || self.type_code >= U8 || !self.dims().is_empty()
    }

    /// Returns the bytes of the largest payload, which the limits need before the control is built.
    fn capacity(&self) -> usize {
        let element = match self.type_code {
            _ if !self.has_payload() => 0,
            U8 => 1,
            U16 => 2,
            INTEGER64 => 8,
            code if code == STRING || code > U32 => self.elem_size as usize,
            _ => 4,
        };
        let dims = self.dims().iter();
        dims.fold(element, |size, &dim| size.saturating_mul(dim as usize))
    }
}

enum Item {
    Text(Name),
    Integer(i64),
}

pub(crate) struct Description {
    id: u32,
    name: Name,
    shape: Shape,
    range: Range,
    flags: u32,
    value: i64,
    faults: Faults,
    /// Sorted by index.
    menu: KVVec<(u32, Item)>,
    payload: KVVec<u8>,
    default_payload: KVVec<u8>,
    minimum_payload: KVVec<u8>,
    maximum_payload: KVVec<u8>,
}

impl Description {
    pub(crate) fn new() -> Self {
        Self {
            id: 0,
            name: Name::default(),
            shape: Shape {
                type_code: INTEGER,
                elem_size: 0,
                dims: [0; MAX_DIMS],
            },
            range: Range::new(0, 0),
            flags: 0,
            value: 0,
            faults: Faults::default(),
            menu: KVVec::new(),
            payload: KVVec::new(),
            default_payload: KVVec::new(),
            minimum_payload: KVVec::new(),
            maximum_payload: KVVec::new(),
        }
    }

    pub(crate) fn usage(&self) -> Usage {
        // A payload stays when the shape shrinks under it.
        let payloads = [
            &self.payload,
            &self.default_payload,
            &self.minimum_payload,
            &self.maximum_payload,
        ];
        let lengths = payloads.into_iter().map(KVVec::len);
        Usage {
            menu_items: self.menu.len(),
            payload_bytes: lengths.fold(self.shape.capacity(), usize::max),
        }
    }

    pub(crate) fn show(&self, attribute: Attribute, out: &mut dyn Write) -> fmt::Result {
        match attribute {
            Attribute::Id => write!(out, "{:#010x}", self.id),
            Attribute::Name => out.write_str(self.name.as_str()),
            Attribute::Type => write!(out, "{:#x}", self.shape.type_code),
            Attribute::Minimum => write!(out, "{}", self.range.minimum),
            Attribute::Maximum => write!(out, "{}", self.range.maximum),
            Attribute::Step => write!(out, "{}", self.range.step),
            Attribute::Default => write!(out, "{}", self.range.default),
            Attribute::Flags => write!(out, "{:#x}", self.flags),
            Attribute::ElemSize => write!(out, "{}", self.shape.elem_size),
            Attribute::Dims => {
                let mut dims = self.shape.dims().iter().zip(["", " ", " ", " "]);
                dims.try_for_each(|(dim, space)| write!(out, "{space}{dim}"))
            }
            Attribute::Value => write!(out, "{}", self.value),
            Attribute::Fault(attribute) => self.faults.show(attribute, out),
            Attribute::MenuText | Attribute::MenuInteger => write!(out, "{}", self.menu.len()),
            Attribute::Payload => write!(out, "{}", self.payload.len()),
            Attribute::DefaultPayload => write!(out, "{}", self.default_payload.len()),
            Attribute::MinimumPayload => write!(out, "{}", self.minimum_payload.len()),
            Attribute::MaximumPayload => write!(out, "{}", self.maximum_payload.len()),
        }
    }

    /// Changes an attribute, or else nothing. The control's usage must stay within `room`.
    pub(crate) fn store(&mut self, attribute: Attribute, text: &str, room: Usage) -> Result {
        let mut shape = self.shape;
        match attribute {
            Attribute::Id => self.id = number(text)?,
            Attribute::Name => self.name = Name::new(text)?,
            Attribute::Type => shape.type_code = number(text)?,
            Attribute::Minimum => self.range.minimum = number(text)?,
            Attribute::Maximum => self.range.maximum = number(text)?,
            Attribute::Step => self.range.step = number(text)?,
            Attribute::Default => self.range.default = number(text)?,
            Attribute::Flags => self.flags = number(text)?,
            Attribute::ElemSize => shape.elem_size = number(text)?,
            Attribute::Dims => shape.dims = dimensions(text)?,
            Attribute::Value => self.value = number(text)?,
            Attribute::Fault(attribute) => self.faults.store(attribute, text)?,
            Attribute::MenuText => {
                self.add_item(text, room, |text| Name::new(text).map(Item::Text))?
            }
            Attribute::MenuInteger => {
                self.add_item(text, room, |text| number(text).map(Item::Integer))?
            }
            Attribute::Payload => extend(&mut self.payload, text, shape)?,
            Attribute::DefaultPayload => extend(&mut self.default_payload, text, shape)?,
            Attribute::MinimumPayload => extend(&mut self.minimum_payload, text, shape)?,
            Attribute::MaximumPayload => extend(&mut self.maximum_payload, text, shape)?,
        }
        if shape.capacity() > room.payload_bytes {
            return Err(ENOSPC);
        }
        self.shape = shape;
        Ok(())
    }

    /// Adds or replaces the item in `INDEX ITEM`.
    fn add_item(&mut self, text: &str, room: Usage, parse: fn(&str) -> Result<Item>) -> Result {
        let (index, item) = text.split_once(' ').unwrap_or((text, ""));
        let (index, item) = (number(index)?, parse(item)?);
        match self.menu.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(position) => *self.menu.get_mut(position).ok_or(EINVAL)? = (index, item),
            Err(_) if self.menu.len() >= room.menu_items => return Err(ENOSPC),
            Err(position) => {
                self.menu.reserve(1, GFP_KERNEL)?;
                self.menu.insert_within_capacity(position, (index, item))?;
            }
        }
        Ok(())
    }

    pub(crate) fn id(&self) -> u32 {
        self.id
    }

    pub(crate) fn faults(&self) -> &Faults {
        &self.faults
    }

    /// Whether it takes `V4L2_CTRL_FLAG_NEXT_COMPOUND` to enumerate the control.
    pub(crate) fn is_compound(&self) -> bool {
        self.shape.type_code >= U8 || !self.shape.dims().is_empty()
    }

    /// The bits of the control's value, if it is one integer.
    pub(crate) fn integer_bits(&self) -> Option<u32> {
        match self.shape.type_code {
            _ if self.shape.has_payload() => None,
            INTEGER => Some(i32::BITS),
            INTEGER64 => Some(i64::BITS),
            _ => None,
        }
    }

    pub(crate) fn add_to<S: Controls>(&self, builder: &mut Builder<S>) -> Result<Id<Any>> {
        // The framework would choose a size, which the limits have not counted.
        if self.shape.has_payload() && self.shape.capacity() == 0 {
            pr_err!(
                "control {:#010x}: a string or a struct needs an elem_size\n",
                self.id
            );
            return Err(EINVAL);
        }
        let mut menu = KVVec::with_capacity(self.menu.len(), GFP_KERNEL)?;
        for (index, item) in &self.menu {
            menu.push_within_capacity(match item {
                Item::Text(name) => ReportedItem::Text(*index, name.as_str().as_bytes()),
                Item::Integer(number) => ReportedItem::Integer(*index, *number),
            })?;
        }

        let mut reported = Reported::default();
        reported.id = self.id;
        reported.name = self.name.as_str().as_bytes();
        reported.type_code = self.shape.type_code;
        reported.range = self.range;
        reported.flags = Flags::from_bits(self.flags);
        reported.elem_size = self.shape.elem_size;
        reported.dims = self.shape.dims();
        reported.menu = &menu;
        reported.value = match &self.payload[..] {
            [] if self.shape.has_payload() => None,
            [] => Some(Input::Scalar(self.value)),
            bytes => Some(Input::Bytes(bytes)),
        };
        reported.default_struct = &self.default_payload;
        reported.minimum_struct = &self.minimum_payload;
        reported.maximum_struct = &self.maximum_payload;
        // Only the reads of a volatile control reach the driver, where they can fail or wait.
        let is_slow = self.faults.delay_ms != 0 && !reported.flags.contains(Flags::WRITE_ONLY);
        if self.faults.read.is_set() || is_slow {
            reported.flags = reported.flags | Flags::VOLATILE;
        }
        Ok(builder.add_reported(&reported)?)
    }
}

fn dimensions(text: &str) -> Result<[u32; MAX_DIMS]> {
    let mut dims = [0; MAX_DIMS];
    for (position, word) in text.split_ascii_whitespace().enumerate() {
        let dim = Some(number(word)?).filter(|&dim| dim != 0);
        *dims.get_mut(position).ok_or(EINVAL)? = dim.ok_or(EINVAL)?;
    }
    Ok(dims)
}

/// Appends `digits` to `payload`. An empty line empties it.
fn extend(payload: &mut KVVec<u8>, digits: &str, shape: Shape) -> Result {
    if digits.is_empty() {
        *payload = KVVec::new();
        return Ok(());
    }
    if payload.len().saturating_add(digits.len() / 2) > shape.capacity() {
        return Err(EFBIG);
    }
    append_hex(payload, digits)
}
