// SPDX-License-Identifier: GPL-2.0

//! Telling whether a run is about the same camera as the runs before it.

use super::{
    entry::Entry,
    runs::{
        Mention,
        Run, //
    },
};
use crate::{
    catalogue::class_control,
    diagnostic::quoted,
    video::{
        Format,
        Fourcc,
        Size, //
    },
    Diagnostic, //
};
use std::collections::HashMap;

/// A reason not to add a run to the others.
pub(super) enum Clash {
    /// It is another camera, or another driver.
    Certain(Diagnostic),
    /// It may be.
    Doubtful(Diagnostic),
    /// It is the same camera at another moment.
    State,
}

/// What the runs about one camera say.
#[derive(Default)]
pub(super) struct Summary<'a> {
    pub(super) node: Mention,
    pub(super) card: Mention,
    driver: Mention,
    count: usize,
    by_id: HashMap<u32, &'a Entry>,
    by_name: HashMap<&'a str, &'a Entry>,
    /// The line of the first control of each class.
    classes: HashMap<u32, usize>,
    /// The line of each heading.
    headings: HashMap<u32, usize>,
    formats: HashMap<Fourcc, &'a Format>,
    format_in_force: Option<&'a Format>,
}

impl<'a> Summary<'a> {
    pub(super) fn add(&mut self, run: &'a Run) {
        self.node = self.node.take().or(run.node.clone());
        self.card = self.card.take().or(run.card.clone());
        self.driver = self.driver.take().or(run.driver.clone());
        for entry in &run.entries {
            self.count += usize::from(self.find(entry).is_none());
            self.by_name.insert(&entry.name, entry);
            if entry.id != 0 {
                self.by_id.insert(entry.id, entry);
                self.classes
                    .entry(class_control(entry.id))
                    .or_insert(entry.line);
            }
        }
        for heading in &run.headings {
            self.headings
                .extend(heading.id.map(|id| (id, heading.line)));
        }
        for format in run.formats.iter().rev() {
            let known = self.formats.entry(format.fourcc).or_insert(format);
            if !format.sizes.is_empty() {
                *known = format;
            }
        }
        self.format_in_force = run.format_in_force.as_ref().or(self.format_in_force);
    }

    fn find(&self, entry: &Entry) -> Option<&'a Entry> {
        let namesake = self.by_name.get(&entry.name[..]);
        let namesake = namesake.filter(|other| other.id == 0 || entry.id == 0);
        self.by_id.get(&entry.id).or(namesake).copied()
    }

    pub(super) fn clash(&self, run: &Run) -> Option<Clash> {
        let pairs = run
            .entries
            .iter()
            .filter_map(|it| Some((self.find(it)?, it)));
        let pairs: Vec<_> = pairs.collect();
        let (adds, lacks) = (pairs.len() < run.entries.len(), pairs.len() < self.count);

        let names = differ(&self.card, &run.card, "card");
        if let Some(cause) = names.or_else(|| differ(&self.driver, &run.driver, "driver")) {
            return Some(Clash::Certain(cause));
        }
        // One device can have two names, as with a link in /dev/v4l.
        let nodes = differ(&self.node, &run.node, "node");
        if let Some(cause) = nodes.filter(|_| adds || lacks || pairs.is_empty()) {
            return Some(match self.is_complemented_by(run) {
                true => Clash::Doubtful(cause),
                false => Clash::Certain(cause),
            });
        }
        let mut headings = run.headings.iter().filter(|_| adds && lacks);
        let restart = headings.find_map(|heading| {
            let (name, first) = (quoted(&heading.name), self.headings.get(&heading.id?)?);
            let cause = format!("{name} starts again, with other controls than on line {first}");
            Some(Diagnostic::at(heading.line, cause))
        });
        let redefined = || {
            pairs
                .iter()
                .find_map(|(first, second)| redefinition(first, second))
        };
        if let Some(cause) = restart
            .or_else(redefined)
            .or_else(|| self.other_formats(run))
        {
            return Some(Clash::Certain(cause));
        }

        let late_heading = run.headings.iter().filter(|_| adds).find_map(|heading| {
            let id = heading.id.filter(|id| !self.headings.contains_key(id))?;
            let (name, line) = (quoted(&heading.name), self.classes.get(&id)?);
            let cause = format!("the control on line {line} stands before its own heading {name}");
            Some(Diagnostic::at(heading.line, cause))
        });
        let overlap = pairs
            .first()
            .filter(|_| adds && lacks)
            .map(|(first, second)| {
                second.remark(format!(
                    "also on line {}, but among other controls",
                    first.line
                ))
            });
        if let Some(cause) = late_heading.or(overlap) {
            return Some(Clash::Doubtful(cause));
        }

        let formats = self.format_in_force.zip(run.format_in_force.as_ref());
        let has_moved = formats.is_some_and(|(a, b)| (a.fourcc, &a.sizes) != (b.fourcc, &b.sizes));
        let has_changed = pairs
            .iter()
            .any(|(first, second)| state_differs(first, second));
        (has_moved || has_changed).then_some(Clash::State)
    }

    /// Whether one side has the controls and the other the formats, as a sensor's sub-device and
    /// its video node do, or a node and a link to it.
    fn is_complemented_by(&self, run: &Run) -> bool {
        let is_plain = |node: &Mention| {
            node.as_ref()
                .is_some_and(|it| it.0.starts_with("/dev/video"))
        };
        let has_video = !self.formats.is_empty() || self.format_in_force.is_some();
        !(is_plain(&self.node) && is_plain(&run.node))
            && (self.count == 0 || run.entries.is_empty())
            && !(has_video && run.has_video())
    }

    fn other_formats(&self, run: &Run) -> Option<Diagnostic> {
        let pairs = run
            .formats
            .iter()
            .filter_map(|it| Some((*self.formats.get(&it.fourcc)?, it)));
        let pairs: Vec<_> = pairs.collect();
        if pairs.len() < run.formats.len() && pairs.len() < self.formats.len() {
            let cause = "a list of other formats starts";
            return Some(Diagnostic::at(run.formats.first()?.line, cause));
        }
        // One list may be an excerpt of the other, or lack the intervals.
        let is_within = |part: &Format, whole: &Format| {
            let is_same = |a: &Size, b: &Size| {
                let lacks_intervals = a.intervals.is_empty() || b.intervals.is_empty();
                a.pixels == b.pixels && (lacks_intervals || a.intervals == b.intervals)
            };
            let mut sizes = whole.sizes.iter();
            part.sizes
                .iter()
                .all(|size| sizes.any(|other| is_same(size, other)))
        };
        let (first, second) = pairs
            .iter()
            .find(|(a, b)| !is_within(a, b) && !is_within(b, a))?;
        let (code, line) = (second.fourcc, first.line?);
        let cause = format!("{code} has other sizes or intervals than on line {line}");
        Some(Diagnostic::at(second.line, cause))
    }
}

fn differ(first: &Mention, second: &Mention, what: &str) -> Option<Diagnostic> {
    let ((first, first_line), (second, line)) = first.as_ref().zip(second.as_ref())?;
    (first != second).then(|| {
        let (first, second) = (quoted(first), quoted(second));
        Diagnostic::at(
            *line,
            format!("the {what} is {second}, but {first} on line {first_line}"),
        )
    })
}

pub(super) fn conflict<T: PartialEq>(first: &Option<T>, second: &Option<T>) -> bool {
    first.is_some() && second.is_some() && first != second
}

pub(super) fn state_differs(first: &Entry, second: &Entry) -> bool {
    let (ours, theirs) = (&first.fields, &second.fields);
    conflict(&ours.value, &theirs.value)
        || first.shows_flags() && second.shows_flags() && ours.flags != theirs.flags
}

/// Says in what part of the definition two entries of one control disagree.
pub(super) fn redefinition(first: &Entry, second: &Entry) -> Option<Diagnostic> {
    let (ours, theirs) = (&first.fields, &second.fields);
    let is_other_item = |(index, text)| first.items.get(index).is_some_and(|other| other != text);
    // The terse programs leave types and indices to be guessed.
    let is_exact = !first.is_terse && !second.is_terse;
    let differences = [
        ("name", first.name != second.name),
        ("type", is_exact && conflict(&first.type_, &second.type_)),
        ("minimum", conflict(&ours.minimum, &theirs.minimum)),
        ("maximum", conflict(&ours.maximum, &theirs.maximum)),
        ("step", conflict(&ours.step, &theirs.step)),
        ("default", conflict(&ours.default, &theirs.default)),
        ("size", conflict(&ours.dims, &theirs.dims)),
        ("menu", is_exact && second.items.iter().any(is_other_item)),
    ];
    let (what, _) = differences.into_iter().find(|&(_, differs)| differs)?;
    let name = quoted(&second.name);
    let cause = format!("{name} has another {what} than on line {}", first.line);
    Some(Diagnostic::at(second.line, cause))
}
