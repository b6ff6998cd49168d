// SPDX-License-Identifier: GPL-2.0

//! Finding IDs for headings, and for controls that are listed without one.

use super::entry::{Entry, Run};
use crate::{
    catalogue::{self, class_control, Known},
    diagnostic::quoted,
    limits::MAX_CONTROLS,
    Diagnostic, Result,
};
use std::collections::{HashMap, HashSet};
use v4l2_sys::CTRL_CLASS_USER;

/// Where in its class the IDs that are made up begin.
const FIRST_MADE_UP_INDEX: u32 = 0xe000;

/// The first class control that is made up, for a heading of the driver's own.
const FIRST_MADE_UP_CLASS: u32 = 0x00f0_0001;

/// The classes that fit between [`FIRST_MADE_UP_CLASS`] and `V4L2_CID_PRIVATE_BASE`, at least.
const MAX_MADE_UP_CLASSES: usize = 256;

pub(super) fn identify(runs: &mut [Run], warnings: &mut Vec<Diagnostic>) -> Result {
    let mut ids = Ids::default();
    for entry in runs
        .iter()
        .flat_map(|run| &run.entries)
        .filter(|entry| entry.id != 0)
    {
        ids.record(entry, None)?;
    }
    for run in runs {
        let mut previous = CTRL_CLASS_USER;
        let mut last_heading = None;
        for entry in &mut run.entries {
            let is_first = std::mem::replace(&mut last_heading, entry.heading) != entry.heading;
            let mut heading = entry.heading.map(|index| &mut run.headings[index]);
            if let Some(heading) = heading.as_mut().filter(|h| is_first && h.id.is_none()) {
                heading.id = ids.own_class(&heading.name, entry);
                if entry.id == 0 {
                    warnings.extend(heading.id.map(|id| {
                        let message =
                            format!("{} has no ID; using {id:#010x}", quoted(&heading.name));
                        Diagnostic::at(heading.line, message)
                    }));
                }
            }
            if entry.id == 0 {
                let class = heading.and_then(|heading| heading.id);
                warnings.extend(ids.assign(entry, class, previous));
                ids.record(entry, class)?;
            }
            previous = entry.id;
        }
    }
    Ok(())
}

#[derive(Default)]
struct Ids {
    taken: HashSet<u32>,
    /// The IDs of each name, with the class control of the heading that they were given under.
    by_name: HashMap<String, Vec<(u32, Option<u32>)>>,
    /// The headings that have a made-up class, in its order.
    own_classes: Vec<String>,
    /// The next index to try in each class.
    next_index: HashMap<u32, u32>,
}

impl Ids {
    fn record(&mut self, entry: &Entry, class: Option<u32>) -> Result {
        if self.taken.insert(entry.id) {
            self.by_name
                .entry(entry.name.clone())
                .or_default()
                .push((entry.id, class));
        }
        match self.taken.len() > MAX_CONTROLS {
            true => Err(entry.remark(format!(
                "over the limit of {MAX_CONTROLS} controls in a clone"
            ))),
            false => Ok(()),
        }
    }

    /// The class control of an unknown heading over `first`, unless it is the title of some prose.
    fn own_class(&mut self, heading: &str, first: &Entry) -> Option<u32> {
        if first.id != 0 {
            return Some(class_control(first.id)).filter(|&id| catalogue::standard(id).is_none());
        }
        if !catalogue::named(&first.name).is_empty() {
            return None;
        }
        let classes = &mut self.own_classes;
        if classes.len() < MAX_MADE_UP_CLASSES && !classes.iter().any(|name| name == heading) {
            classes.push(heading.to_owned());
        }
        let index = classes.iter().position(|name| name == heading)?;
        Some(FIRST_MADE_UP_CLASS + ((index as u32) << 16))
    }

    /// Gives `entry` an ID, and says where it is from unless another line has settled that.
    fn assign(
        &mut self,
        entry: &mut Entry,
        class: Option<u32>,
        previous: u32,
    ) -> Option<Diagnostic> {
        let earlier = self.by_name.get(&entry.name).map_or(&[][..], Vec::as_slice);
        let is_same = |other: Option<u32>| other == class || other.is_none() || class.is_none();
        if let Some(&(id, _)) = earlier.iter().find(|(_, other)| is_same(*other)) {
            entry.id = id;
            return None;
        }
        let (id, origin) = match self.look_up(entry, class) {
            Some(known) => (known.id, format!("that of {}", quoted(known.name))),
            None => {
                let class = match &entry.failure {
                    Some(failure) if failure.is_plain => CTRL_CLASS_USER,
                    _ => class.unwrap_or(previous),
                };
                (self.make_up(class), "which is made up".to_owned())
            }
        };
        entry.id = id;
        Some(entry.remark(format!("no ID is listed; using {id:#010x}, {origin}")))
    }

    /// The known control of this name that agrees best with the heading and the type.
    fn look_up(&self, entry: &Entry, class: Option<u32>) -> Option<Known> {
        let agreement = |known: &Known| {
            let type_ = catalogue::standard(known.id).map(|standard| standard.type_);
            let has_class = class.is_none_or(|class| class == class_control(known.id));
            (
                has_class,
                type_
                    .zip(entry.type_)
                    .is_none_or(|(theirs, ours)| theirs == ours),
            )
        };
        let candidates = catalogue::named(&entry.name).iter().rev();
        let free = candidates.filter(|known| !self.taken.contains(&known.id));
        // A driver's own `gain` in another class and of another type is not the standard one.
        free.max_by_key(|known| agreement(known))
            .filter(|known| agreement(known) != (false, false))
            .copied()
    }

    /// A free ID in the class of `neighbour`. There is one: fewer are in use than there is room for.
    fn make_up(&mut self, neighbour: u32) -> u32 {
        let class = class_control(neighbour) - 1;
        let index = self.next_index.entry(class).or_insert(FIRST_MADE_UP_INDEX);
        while self.taken.contains(&(class | *index)) {
            *index += 1;
        }
        class | *index
    }
}
