// SPDX-License-Identifier: GPL-2.0

//! Making a control of an entry, with a default and a warning for all that the entry omits.

use super::{entry::Entry, fields::Printed, menu, value};
use crate::{
    camera::Budget,
    catalogue,
    diagnostic::quoted,
    limits::MAX_READ_ERROR,
    name::{fit, mangle, unmangle},
    Control, Diagnostic, Result, Type,
};
use std::fmt::Display;
use v4l2_sys::{
    CTRL_FLAG_DISABLED, CTRL_FLAG_DYNAMIC_ARRAY, CTRL_FLAG_HAS_PAYLOAD, CTRL_TYPE_HEVC_PPS,
    CTRL_TYPE_HEVC_SPS,
};

/// The size of a struct whose type is unknown.
const UNKNOWN_STRUCT_SIZE: u32 = 1024;

/// The code of a struct whose type is known by a word alone.
const UNKNOWN_STRUCT: Type = Type(0xffff);

/// The maximum of a string that has none listed, unless its value is longer.
const STRING_LENGTH: i64 = 255;

/// An entry, and the warnings about what is made of it.
pub(super) struct Gaps<'a> {
    pub(super) entry: &'a Entry,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Gaps<'_> {
    /// Warns, unless the entry is an error line, which gets one warning for all that it omits.
    pub(super) fn warn(&mut self, message: impl Display) {
        if self.entry.failure.is_none() {
            self.warnings.push(self.entry.remark(message));
        }
    }

    /// Returns what is `listed`, or else `default`.
    pub(super) fn fill<T: Display>(&mut self, what: &str, listed: Option<T>, default: T) -> T {
        listed.unwrap_or_else(|| {
            if !self.entry.is_terse {
                self.warn(format!("no {what} is listed; using {default}"));
            }
            default
        })
    }
}

pub(super) fn complete(
    entry: &Entry,
    budget: &mut Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Control> {
    let name = name(entry, warnings);
    let gaps = &mut Gaps { entry, warnings };
    let mut control = Control {
        id: entry.id,
        name,
        type_: type_(gaps),
        flags: entry.fields.flags.unwrap_or(0),
        line: Some(entry.line),
        ..Control::default()
    };
    fill_range(&mut control, gaps);
    fill_shape(&mut control, gaps);
    menu::fill(&mut control, gaps);
    budget.charge(&control)?;
    value::fill(&mut control, gaps)?;
    if control.flags & CTRL_FLAG_DISABLED != 0 {
        gaps.warn("it is disabled, so v4l2-ctl does not list it");
    }
    if let Some(failure) = &entry.failure {
        if !(1..=MAX_READ_ERROR).contains(&failure.errno) {
            control.read_error = Some(v4l2_sys::EIO.0 as u32);
            warnings.push(entry.remark(format!(
                "{} is not an error number; using EIO",
                failure.errno
            )));
        }
        control.read_error.get_or_insert(failure.errno);
        warnings.push(entry.remark(format!(
            "only an error is listed; using type {}, range {} to {}",
            control.type_, control.minimum, control.maximum
        )));
    }
    Ok(control)
}

/// A name that `v4l2-ctl` prints as the listing has it: a known one if there is one.
fn name(entry: &Entry, warnings: &mut Vec<Diagnostic>) -> String {
    let known = catalogue::named(&entry.name);
    let known = known
        .iter()
        .find(|known| known.id == entry.id)
        .or(known.first());
    let name = match (&entry.reported_name, known) {
        (Some(reported), _) => reported.clone(),
        (None, Some(known)) => known.name.to_owned(),
        (None, None) if entry.name.is_empty() => {
            let standard = catalogue::standard(entry.id).map(|standard| standard.name.to_owned());
            standard.unwrap_or_else(|| format!("Control {:#010x}", entry.id))
        }
        (None, None) => unmangle(&entry.name),
    };
    let fitted = fit(&name);
    if fitted != name || mangle(&name) != entry.name {
        warnings.push(entry.remark(format!(
            "the name is missing, too long or unprintable; using {}",
            quoted(&fitted)
        )));
    }
    fitted
}

fn type_(gaps: &mut Gaps<'_>) -> Type {
    let Entry {
        id, type_, fields, ..
    } = gaps.entry;
    let standard = catalogue::standard(*id).map(|standard| standard.type_);
    let standard = standard.filter(|&standard| standard != Type::CLASS);
    // v4l2-ctl has one word for both of these.
    if (*type_, standard)
        == (
            Some(Type(CTRL_TYPE_HEVC_SPS)),
            Some(Type(CTRL_TYPE_HEVC_PPS)),
        )
    {
        return Type(CTRL_TYPE_HEVC_PPS);
    }
    let is_struct = fields
        .flags
        .is_some_and(|flags| flags & CTRL_FLAG_HAS_PAYLOAD != 0);
    let fallback = if is_struct {
        UNKNOWN_STRUCT
    } else {
        Type::INTEGER
    };
    gaps.fill("known type", *type_, standard.unwrap_or(fallback))
}

fn fill_range(control: &mut Control, gaps: &mut Gaps<'_>) {
    let fields = &gaps.entry.fields;
    let (number, length) = match &fields.value {
        Some(Printed::Number(number)) => (Some(*number), 0),
        Some(Printed::Text(text)) => (None, text.len() as i64),
        _ => (None, 0),
    };
    let (minimum, maximum, step);
    if let Some(bounds) = control.type_.integer_bounds() {
        minimum = gaps.fill("minimum", fields.minimum, *bounds.start());
        maximum = gaps.fill("maximum", fields.maximum, *bounds.end());
        step = gaps.fill("step", fields.step, 1);
    } else if control.type_ == Type::STRING {
        minimum = gaps.fill("minimum", fields.minimum, 0);
        maximum = gaps.fill("maximum", fields.maximum, length.max(STRING_LENGTH));
        step = gaps.fill("step", fields.step, 1);
    } else if control.type_.is_menu() {
        minimum = gaps.fill("minimum", fields.minimum, 0);
        let last = menu::last_index(control, gaps.entry)
            .max(number)
            .max(fields.default);
        maximum = gaps.fill("maximum", fields.maximum, last.unwrap_or(0).max(minimum));
        step = 1;
    } else if control.type_ == Type::BITMASK {
        (minimum, step) = (0, 0);
        maximum = gaps.fill("maximum", fields.maximum, u32::MAX.into());
    } else if control.type_ == Type::BOOLEAN {
        (minimum, maximum) = (fields.minimum.unwrap_or(0), fields.maximum.unwrap_or(1));
        step = fields.step.unwrap_or(1);
    } else {
        return;
    }
    (control.minimum, control.maximum, control.step) = (minimum, maximum, step as u64);
    control.default = match control.type_ {
        Type::STRING => 0,
        Type::BITMASK => gaps.fill("default", fields.default, number.unwrap_or(0) & maximum),
        _ => gaps.fill(
            "default",
            fields.default,
            number.unwrap_or(0.min(maximum).max(minimum)),
        ),
    };
}

/// Fills in the size of an element and the dimensions.
fn fill_shape(control: &mut Control, gaps: &mut Gaps<'_>) {
    let fields = &gaps.entry.fields;
    control.elem_size = gaps.fill("size in bytes", control.type_.size(), UNKNOWN_STRUCT_SIZE);
    if control.type_ == Type::STRING {
        let length = match &fields.value {
            Some(Printed::Text(text)) => text.len() as i64,
            _ => 0,
        };
        let longest = u32::try_from(control.maximum.max(length)).unwrap_or(u32::MAX);
        control.elem_size = longest.saturating_add(1);
    }

    control.dims = fields.dims.clone().unwrap_or_default();
    let says_payload = control.flags & CTRL_FLAG_HAS_PAYLOAD != 0;
    let is_array = control.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0
        || says_payload && !control.type_.has_payload();
    if control.dims.is_empty() && is_array {
        let length = fields
            .elems
            .and_then(|elems| u32::try_from(elems).ok())
            .unwrap_or(1)
            .max(1);
        control.dims.push(length);
        gaps.warn(format!("no dimensions are listed; using [{length}]"));
    }
    if control.has_payload() && !says_payload {
        control.flags |= CTRL_FLAG_HAS_PAYLOAD;
        gaps.warn("the flag has-payload is not listed; adding it");
    }
}
