// SPDX-License-Identifier: GPL-2.0

//! The class controls, which a listing shows as headings.

use super::{entry::Entry, merge::Device};
use crate::{
    catalogue::{self, class_control},
    diagnostic::quoted,
    Control, Diagnostic, Type,
};
use std::collections::BTreeSet;
use v4l2_sys::{CTRL_COMPOUND_TYPES, CTRL_FLAG_READ_ONLY, CTRL_FLAG_WRITE_ONLY};

pub(super) fn class_controls(device: &Device, warnings: &mut Vec<Diagnostic>) -> Vec<Control> {
    let mut controls = Vec::new();
    for (&id, heading) in &device.headings {
        match device.entries.get(&id) {
            None => controls.push(class(id, &heading.name, heading.line)),
            Some(entry) => warnings.push(entry.remark("has the ID of its class; heading skipped")),
        }
    }

    let mut seen = BTreeSet::new();
    // The kernel adds no class control for a compound type.
    let is_plain = |entry: &&Entry| {
        entry
            .type_
            .is_none_or(|type_| type_.0 < CTRL_COMPOUND_TYPES)
    };
    for entry in device.entries.values().filter(is_plain) {
        let id = class_control(entry.id);
        let is_missing = !device.headings.contains_key(&id) && !device.entries.contains_key(&id);
        let Some(standard) = catalogue::standard(id).filter(|_| is_missing && seen.insert(id))
        else {
            continue;
        };
        let name = quoted(standard.name);
        // An excerpt may have lost a heading, but a whole report shows that the driver has none.
        let message = if device.is_whole {
            format!("the device lacks the class control {name}; cloned as it is")
        } else {
            controls.push(class(id, standard.name, entry.line));
            format!("the heading {name} is not listed; using the standard class control")
        };
        warnings.push(Diagnostic::at(entry.line, message));
    }
    controls
}

fn class(id: u32, name: &str, line: usize) -> Control {
    Control {
        id,
        name: name.to_owned(),
        type_: Type::CLASS,
        flags: CTRL_FLAG_READ_ONLY | CTRL_FLAG_WRITE_ONLY,
        elem_size: 4,
        line: Some(line),
        ..Control::default()
    }
}
