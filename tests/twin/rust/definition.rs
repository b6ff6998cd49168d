// SPDX-License-Identifier: GPL-2.0

//! From one control of a table to its definition.

use kernel::prelude::*;
use rust_v4l2_ctrls::{
    cid,
    codec::Mpeg2Sequence,
    ctrl::{
        Any, Area, Bitmask, Button, Compound, Definition, Element, Flags, IntegerMenu, Menu, Range,
        Rect, Text,
    },
};

use crate::protocol::{option, Control, TEXT};

pub(crate) mod type_code {
    pub(crate) const INTEGER: u32 = 1;
    pub(crate) const BOOLEAN: u32 = 2;
    pub(crate) const MENU: u32 = 3;
    pub(crate) const BUTTON: u32 = 4;
    pub(crate) const INTEGER64: u32 = 5;
    pub(crate) const STRING: u32 = 7;
    pub(crate) const BITMASK: u32 = 8;
    pub(crate) const INTEGER_MENU: u32 = 9;
    pub(crate) const U8: u32 = 0x100;
    pub(crate) const U16: u32 = 0x101;
    pub(crate) const U32: u32 = 0x102;
}

/// The standard menus whose items are up to the driver. [`cid::find`] forgets that they are menus.
const OPEN_MENUS: &[Definition<'_, Menu>] = &[
    cid::HDR_SENSOR_MODE,
    cid::TEST_PATTERN,
    cid::DEINTERLACING_MODE,
];
const OPEN_INTEGER_MENUS: &[Definition<'_, IntegerMenu>] = &[
    cid::LINK_FREQ,
    cid::ISO_SENSITIVITY,
    cid::AUTO_EXPOSURE_BIAS,
];

fn text(bytes: &[u8]) -> Result<&str> {
    Ok(CStr::from_bytes_until_nul(bytes)
        .map_err(|_| EINVAL)?
        .to_str()?)
}

/// Returns the texts of a menu, and nothing for another control.
pub(crate) fn menu_texts<'a>(control: &Control, items: &'a [u8]) -> Result<KVec<&'a str>> {
    let mut texts = KVec::new();
    if control.type_ == type_code::MENU {
        for item in items.chunks(TEXT) {
            texts.push(text(item)?, GFP_KERNEL)?;
        }
    }
    Ok(texts)
}

pub(crate) fn range(control: &Control, [minimum, maximum, step, default]: [i64; 4]) -> Range {
    let range = Range::new(minimum, maximum).with_default(default);
    match control.type_ {
        type_code::MENU | type_code::INTEGER_MENU => range.with_skipped(step as u64),
        _ => range.with_step(step as u64),
    }
}

pub(crate) fn rank(control: &Control) -> usize {
    control
        .dims
        .iter()
        .take_while(|length| **length != 0)
        .count()
}

pub(crate) fn has_payload(control: &Control) -> bool {
    let [first_dimension, ..] = control.dims;
    first_dimension != 0 || control.type_ == type_code::STRING || control.type_ >= type_code::U8
}

/// Starts one of `standard` if the control has no name, else one of the driver's own.
fn start<'a, T: Element>(
    control: &'a Control,
    standard: &[Definition<'a, T>],
) -> Result<Definition<'a, T>> {
    match text(&control.name)? {
        "" => standard
            .iter()
            .find(|it| it.id().number() == control.id)
            .copied()
            .ok_or(ENOENT),
        name => Ok(Definition::<T>::new(control.id, "").named(name)),
    }
}

fn plain<T: Element>(control: &Control) -> Result<Definition<'_, Any>> {
    Ok(start::<T>(control, &[])?.erase())
}

fn compound<'a, C: Compound>(control: &'a Control, items: &'a [u8]) -> Result<Definition<'a, Any>> {
    let definition = start::<C>(control, &[])?;
    let definition = match <[C]>::ref_from_bytes(items).map_err(|_| EINVAL)? {
        [] => definition,
        [default] => definition.default_value(default),
        [default, minimum, maximum] => definition.default_value(default).limits(minimum, maximum),
        _ => return Err(EINVAL),
    };
    Ok(definition.erase())
}

fn of_type<'a>(
    control: &'a Control,
    items: &'a [u8],
    texts: &'a [&'a str],
) -> Result<Definition<'a, Any>> {
    match control.type_ {
        _ if matches!(control.name, [0, ..]) && items.is_empty() => {
            cid::find(control.id).ok_or(ENOENT)
        }
        type_code::INTEGER => plain::<i32>(control),
        type_code::BOOLEAN => plain::<bool>(control),
        type_code::BUTTON => plain::<Button>(control),
        type_code::INTEGER64 => plain::<i64>(control),
        type_code::STRING => plain::<Text>(control),
        type_code::BITMASK => plain::<Bitmask>(control),
        type_code::U8 => plain::<u8>(control),
        type_code::U16 => plain::<u16>(control),
        type_code::U32 => plain::<u32>(control),
        type_code::MENU => Ok(start(control, OPEN_MENUS)?.items(texts).erase()),
        type_code::INTEGER_MENU => {
            let numbers = <[i64]>::ref_from_bytes(items).map_err(|_| EINVAL)?;
            Ok(start(control, OPEN_INTEGER_MENUS)?
                .integers(numbers)
                .erase())
        }
        Area::TYPE => compound::<Area>(control, items),
        Rect::TYPE => compound::<Rect>(control, items),
        Mpeg2Sequence::TYPE => compound::<Mpeg2Sequence>(control, items),
        _ => Err(EINVAL),
    }
}

pub(crate) fn define<'a>(
    control: &'a Control,
    items: &'a [u8],
    texts: &'a [&'a str],
) -> Result<Definition<'a, Any>> {
    let has = |option: u32| control.options & option != 0;
    let mut definition = of_type(control, items, texts)?.flags(Flags::from_bits(control.flags));
    if !has(option::STANDARD_RANGE) {
        definition = definition.with_range(range(control, control.range));
    }
    if let Some(dimensions @ [_, ..]) = control.dims.get(..rank(control)) {
        definition = definition.with_dimensions(dimensions);
    }
    if has(option::PRIVATE) {
        definition = definition.private();
    }
    if has(option::AUTO_VOLATILE) {
        definition = definition.auto_volatile(control.manual.into());
    } else if has(option::AUTO) {
        definition = definition.auto(control.manual.into());
    }
    Ok(definition)
}
