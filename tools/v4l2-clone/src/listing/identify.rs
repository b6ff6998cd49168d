// SPDX-License-Identifier: GPL-2.0

//! Finding IDs for headings, and for controls that are listed without one.

use super::{entry::Entry, runs::Run};
use crate::{
    catalogue::{self, class_control, Known},
    diagnostic::quoted,
    limits::MAX_CONTROLS,
    Diagnostic, Result,
};
use std::collections::{HashMap, HashSet};
use v4l2_sys::{CID_PRIVATE_BASE, CTRL_CLASS_USER, CTRL_ID_MASK};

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
        let next_ids = next_ids(&run.entries);
        for (entry, next) in run.entries.iter_mut().zip(next_ids) {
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
                warnings.extend(ids.assign(entry, class, previous, next));
                ids.record(entry, class)?;
            }
            previous = entry.id;
        }
    }
    Ok(())
}

/// For each entry, the next ID that is listed, and how many entries further on that is.
fn next_ids(entries: &[Entry]) -> Vec<Option<(u32, u32)>> {
    let mut next = None;
    let mut ids = vec![None; entries.len()];
    for (slot, entry) in ids.iter_mut().zip(entries).rev() {
        *slot = next;
        next = match entry.id {
            0 => next.map(|(id, distance)| (id, distance + 1)),
            id => Some((id, 1)),
        };
    }
    ids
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
        next: Option<(u32, u32)>,
    ) -> Option<Diagnostic> {
        let earlier = self.by_name.get(&entry.name).map_or(&[][..], Vec::as_slice);
        let is_same = |other: Option<u32>| other == class || other.is_none() || class.is_none();
        if let Some(&(id, _)) = earlier.iter().find(|(_, other)| is_same(*other)) {
            entry.id = id;
            return None;
        }
        let known = self.look_up(entry, class);
        let (id, origin) = match (self.among_own(entry, known, class, previous, next), known) {
            (Some(id), _) => (id, "which fits between its neighbours".to_owned()),
            (None, Some(known)) if entry.is_terse => {
                entry.id = known.id;
                return None;
            }
            (None, Some(known)) => (known.id, format!("that of {}", quoted(known.name))),
            (None, None) => {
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

    /// The ID of an error line that stands among the driver's own IDs, which are listed in order.
    fn among_own(
        &self,
        entry: &Entry,
        known: Option<Known>,
        class: Option<u32>,
        previous: u32,
        next: Option<(u32, u32)>,
    ) -> Option<u32> {
        let failure = entry.failure.as_ref()?;
        let is_own = |id: u32| {
            let (is_user, is_private) = (
                class_control(id) - 1 == CTRL_CLASS_USER,
                id >= CID_PRIVATE_BASE,
            );
            catalogue::standard(id).is_none()
                && (is_private || class.is_none_or(|class| class == class_control(id)))
                && (is_private || is_user || !failure.is_plain)
        };
        let room = previous + 1..next.map_or(CTRL_ID_MASK, |(id, _)| id);
        let after = Some(previous + 1).filter(|_| previous != CTRL_CLASS_USER && is_own(previous));
        let before = next
            .filter(|&(id, _)| is_own(id))
            .and_then(|(id, far)| id.checked_sub(far));
        // A standard name is the driver's own only where the standard ID cannot stand.
        if known.is_some_and(|known| room.contains(&known.id) || after.and(before).is_none()) {
            return None;
        }
        let is_free = |id: &u32| room.contains(id) && is_own(*id) && !self.taken.contains(id);
        after.filter(is_free).or(before.filter(is_free))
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
