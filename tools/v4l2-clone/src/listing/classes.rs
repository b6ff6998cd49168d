// SPDX-License-Identifier: GPL-2.0

//! The class controls, which a listing shows as headings.

use super::merge::Device;
use crate::{
    catalogue::{self, class_control},
    diagnostic::quoted,
    Control, Diagnostic, Type,
};
use std::collections::BTreeSet;
use v4l2_sys::{CTRL_FLAG_READ_ONLY, CTRL_FLAG_WRITE_ONLY};

pub(super) fn class_controls(device: &Device, warnings: &mut Vec<Diagnostic>) -> Vec<Control> {
    let mut controls = Vec::new();
    for (&id, heading) in &device.headings {
        match device.entries.get(&id) {
            None => controls.push(class(id, &heading.name, heading.line)),
            Some(entry) => warnings.push(entry.remark("has the ID of its class; heading skipped")),
        }
    }

    // An excerpt may have lost its headings, but `--all` without any shows a driver without any.
    let has_no_classes = device.card.is_some() && device.headings.is_empty();
    let mut seen = BTreeSet::new();
    for entry in device.entries.values() {
        let id = class_control(entry.id);
        let is_missing = !device.headings.contains_key(&id) && !device.entries.contains_key(&id);
        let Some(standard) = catalogue::standard(id).filter(|_| is_missing && seen.insert(id))
        else {
            continue;
        };
        let name = quoted(standard.name);
        let message = if has_no_classes {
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
