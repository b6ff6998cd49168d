// SPDX-License-Identifier: GPL-2.0

//! Joining what is said more than once about one camera.

use super::{
    clash::{
        conflict,
        redefinition,
        state_differs, //
    },
    entry::{
        Entry,
        Heading, //
    },
    runs::{Mention, Run},
};
use crate::{
    diagnostic::quoted,
    limits::{MAX_DRIVER_BYTES, MAX_NAME_BYTES},
    name::fit,
    Diagnostic,
    Result, //
};
use std::collections::{
    btree_map,
    BTreeMap, //
};

/// All that a text says about the names and the controls of its one device.
#[derive(Default)]
pub(super) struct Device {
    pub(super) card: Option<String>,
    pub(super) driver: Option<String>,
    /// Whether the controls come after the card's name, and so are a whole report.
    pub(super) is_whole: bool,
    pub(super) headings: BTreeMap<u32, Heading>,
    pub(super) entries: BTreeMap<u32, Entry>,
}

/// Takes the names, the headings and the controls out of `runs`.
pub(super) fn merge(runs: &mut [Run], warnings: &mut Vec<Diagnostic>) -> Result<Device> {
    let mut device = Device::default();
    let mut has_repeats = false;
    let card_line = runs
        .iter()
        .filter_map(|run| Some(run.card.as_ref()?.1))
        .min();
    for run in runs {
        device.card = device
            .card
            .or_else(|| name(run.card.take(), MAX_NAME_BYTES, warnings));
        device.driver = device
            .driver
            .or_else(|| name(run.driver.take(), MAX_DRIVER_BYTES, warnings));
        for heading in run.headings.drain(..) {
            let Some(id) = heading.id else {
                let name = quoted(&heading.name);
                let message = format!("{name} is not a control class; line skipped");
                warnings.push(Diagnostic::at(heading.line, message));
                continue;
            };
            device.headings.entry(id).or_insert(heading);
        }
        for entry in run.entries.drain(..) {
            device.is_whole |= card_line.is_some_and(|line| line < entry.line) && !entry.is_terse;
            match device.entries.entry(entry.id) {
                btree_map::Entry::Vacant(slot) => drop(slot.insert(entry)),
                btree_map::Entry::Occupied(mut first) => {
                    if !std::mem::replace(&mut has_repeats, true) {
                        let line = first.get().line;
                        let message = format!("also on line {line}; repeated controls are merged");
                        warnings.push(entry.remark(message));
                    }
                    join(first.get_mut(), entry, warnings)?;
                }
            }
        }
    }
    Ok(device)
}

fn name(mention: Mention, limit: usize, warnings: &mut Vec<Diagnostic>) -> Option<String> {
    let (name, line) = mention?;
    let mut fitted = fit(&name);
    while fitted.len() > limit {
        fitted.pop();
    }
    if fitted != name {
        let message = format!(
            "the name is too long or unprintable; using {}",
            quoted(&fitted)
        );
        warnings.push(Diagnostic::at(line, message));
    }
    Some(fitted)
}

/// Fills the gaps of `first` from `second`. The two may differ in state, but not in definition.
fn join(first: &mut Entry, second: Entry, warnings: &mut Vec<Diagnostic>) -> Result {
    if let Some(cause) = redefinition(first, &second) {
        return Err(cause.and(": the text lists two different devices; choose with --part"));
    }
    match (&first.failure, &second.failure) {
        (None, None) => {}
        (Some(_), Some(_)) => return Ok(()),
        (Some(_), None) | (None, Some(_)) => {
            let failed = match first.failure {
                Some(_) => std::mem::replace(first, second),
                None => second,
            };
            let read = first.line;
            warnings.push(failed.remark(format!(
                "the error is skipped, since line {read} has a value; --fail-read makes reads fail"
            )));
            return Ok(());
        }
    }
    if state_differs(first, &second) {
        let line = first.line;
        let message = format!("the value or the flags differ; using those of line {line}");
        warnings.push(second.remark(message));
    }

    if !first.shows_flags() {
        first.fields.flags = second.fields.flags.or(first.fields.flags);
    }
    let (ours, theirs) = (&mut first.fields, second.fields);
    ours.minimum = ours.minimum.or(theirs.minimum);
    ours.maximum = ours.maximum.or(theirs.maximum);
    ours.step = ours.step.or(theirs.step);
    ours.default = ours.default.or(theirs.default);
    ours.elems = ours.elems.or(theirs.elems);
    ours.dims = ours.dims.take().or(theirs.dims);
    if !conflict(&ours.value, &theirs.value) {
        ours.value = ours.value.take().or(theirs.value);
        ours.label = ours.label.take().or(theirs.label);
    }
    first.type_ = match first.is_terse && !second.is_terse {
        true => second.type_.or(first.type_),
        false => first.type_.or(second.type_),
    };
    if first.items.is_empty() || !second.is_terse {
        first.items.extend(second.items);
    }
    first.reported_name = first.reported_name.take().or(second.reported_name);
    first.shows_items |= second.shows_items;
    first.is_terse &= second.is_terse;
    Ok(())
}
