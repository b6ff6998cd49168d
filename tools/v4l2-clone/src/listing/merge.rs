// SPDX-License-Identifier: GPL-2.0

//! Joining what is said more than once, and refusing text that is about two devices.

use super::entry::{Entry, Heading, Run};
use crate::{diagnostic::quoted, Diagnostic, Result, Type};
use std::{
    collections::{btree_map, BTreeMap, BTreeSet},
    fmt::Display,
};

/// All that a text says about its one device.
#[derive(Default)]
pub(super) struct Device {
    pub(super) card: Option<String>,
    pub(super) headings: BTreeMap<u32, Heading>,
    pub(super) entries: BTreeMap<u32, Entry>,
}

pub(super) fn merge(runs: Vec<Run>, warnings: &mut Vec<Diagnostic>) -> Result<Device> {
    let mut device = Device::default();
    let (mut card, mut node) = (None, None);
    let mut has_repeats = false;
    for run in runs {
        if let Some(fault) = differ(&card, &run.card, "card") {
            return Err(fault);
        }
        let ids: BTreeSet<_> = run.entries.iter().map(|entry| entry.id).collect();
        let shared = ids
            .iter()
            .filter(|id| device.entries.contains_key(id))
            .count();
        let (adds, lacks) = (shared < ids.len(), shared < device.entries.len());
        // One device can have two names, as with a link in /dev/v4l.
        if let Some(fault) = differ(&node, &run.node, "node").filter(|_| adds || lacks) {
            return Err(fault);
        }
        for heading in run.headings {
            let Some(id) = heading.id else {
                let message = format!(
                    "{} is not a control class; line skipped",
                    quoted(&heading.name)
                );
                warnings.push(Diagnostic::at(heading.line, message));
                continue;
            };
            match device.headings.entry(id) {
                btree_map::Entry::Vacant(slot) => drop(slot.insert(heading)),
                btree_map::Entry::Occupied(first) if adds && lacks => {
                    let (name, first) = (quoted(&heading.name), first.get().line);
                    let cause =
                        format!("{name} starts again, with other controls than on line {first}");
                    return Err(two_devices(heading.line, cause));
                }
                btree_map::Entry::Occupied(_) => {}
            }
        }
        for entry in run.entries {
            match device.entries.entry(entry.id) {
                btree_map::Entry::Vacant(slot) => drop(slot.insert(entry)),
                btree_map::Entry::Occupied(mut first) => {
                    if !std::mem::replace(&mut has_repeats, true) {
                        let line = first.get().line;
                        warnings.push(
                            entry.remark(format!(
                                "also on line {line}; repeated controls are merged"
                            )),
                        );
                    }
                    join(first.get_mut(), entry, warnings)?;
                }
            }
        }
        (card, node) = (card.or(run.card), node.or(run.node));
    }
    device.card = card.map(|(card, _)| card);
    Ok(device)
}

fn two_devices(line: usize, cause: impl Display) -> Diagnostic {
    Diagnostic::at(
        line,
        format!("{cause}: the text lists two different devices; keep one of them"),
    )
}

fn differ(
    first: &Option<(String, usize)>,
    second: &Option<(String, usize)>,
    what: &str,
) -> Option<Diagnostic> {
    let ((first, first_line), (second, line)) = first.as_ref().zip(second.as_ref())?;
    (first != second).then(|| {
        let (first, second) = (quoted(first), quoted(second));
        two_devices(
            *line,
            format!("the {what} is {second}, but {first} on line {first_line}"),
        )
    })
}

/// Fills the gaps of `first` from `second`. The two may differ in state, but not in definition.
fn join(first: &mut Entry, second: Entry, warnings: &mut Vec<Diagnostic>) -> Result {
    if let Some(what) = contradiction(first, &second) {
        let name = quoted(&second.name);
        let cause = format!(
            "{name} ({:#010x}) has another {what} than on line {}",
            second.id, first.line
        );
        return Err(two_devices(second.line, cause));
    }
    match (&first.failure, &second.failure) {
        (None, None) => {}
        (Some(_), Some(_)) => return Ok(()),
        (Some(_), None) | (None, Some(_)) => {
            let (failed, read) = match first.failure {
                Some(_) => (std::mem::replace(first, second), first.line),
                None => (second, first.line),
            };
            warnings.push(failed.remark(format!(
                "the error is skipped, since line {read} has a value"
            )));
            return Ok(());
        }
    }
    let (ours, theirs) = (&first.fields, &second.fields);
    // A line without flags says that there are none, unless it is cut short before the value.
    let is_whole = ours.value.is_some() || ours.flags.is_some();
    if conflict(&ours.value, &theirs.value)
        || is_whole && theirs.value.is_some() && ours.flags != theirs.flags
    {
        warnings.push(second.remark(format!(
            "the value or the flags differ; using those of line {}",
            first.line
        )));
    }

    let (ours, theirs) = (&mut first.fields, second.fields);
    ours.minimum = ours.minimum.or(theirs.minimum);
    ours.maximum = ours.maximum.or(theirs.maximum);
    ours.step = ours.step.or(theirs.step);
    ours.default = ours.default.or(theirs.default);
    ours.elems = ours.elems.or(theirs.elems);
    ours.dims = ours.dims.take().or(theirs.dims);
    if !is_whole {
        ours.flags = theirs.flags;
    }
    if !conflict(&ours.value, &theirs.value) {
        ours.value = ours.value.take().or(theirs.value);
        ours.label = ours.label.take().or(theirs.label);
    }
    first.type_ = first.type_.or(second.type_);
    first.shows_items |= second.shows_items;
    first.items.extend(second.items);
    Ok(())
}

fn conflict<T: PartialEq>(first: &Option<T>, second: &Option<T>) -> bool {
    first.is_some() && second.is_some() && first != second
}

/// The part of the definition in which two entries of one ID disagree.
fn contradiction(first: &Entry, second: &Entry) -> Option<&'static str> {
    let (ours, theirs) = (&first.fields, &second.fields);
    let is_other_item = |(index, text)| first.items.get(index).is_some_and(|other| other != text);
    let differences = [
        ("name", first.name != second.name),
        ("type", conflict::<Type>(&first.type_, &second.type_)),
        ("minimum", conflict(&ours.minimum, &theirs.minimum)),
        ("maximum", conflict(&ours.maximum, &theirs.maximum)),
        ("step", conflict(&ours.step, &theirs.step)),
        ("default", conflict(&ours.default, &theirs.default)),
        ("size", conflict(&ours.dims, &theirs.dims)),
        ("menu", second.items.iter().any(is_other_item)),
    ];
    differences
        .into_iter()
        .find_map(|(what, differs)| differs.then_some(what))
}
