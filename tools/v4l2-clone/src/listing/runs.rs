// SPDX-License-Identifier: GPL-2.0

//! Dividing the statements of a paste into runs: the output of one program, started once.

use super::{
    entry::{
        Entry,
        Heading, //
    },
    paste::{
        BusFact,
        Command,
        Complaint,
        Statement, //
    },
};
use crate::{
    catalogue::{
        self,
        class_control, //
    },
    video::{
        Format,
        Interval, //
    },
};
use std::collections::{
    HashMap,
    HashSet, //
};

/// A text, and the number of its line.
pub(super) type Mention = Option<(String, usize)>;

#[derive(Clone, Default)]
pub(super) struct Run {
    pub(super) first_line: usize,
    pub(super) last_line: usize,
    /// The author's last line before it.
    pub(super) title: Option<String>,
    pub(super) command: Command,
    pub(super) node: Mention,
    pub(super) driver: Mention,
    pub(super) card: Mention,
    pub(super) headings: Vec<Heading>,
    pub(super) entries: Vec<Entry>,
    pub(super) formats: Vec<Format>,
    pub(super) format_in_force: Option<Format>,
    pub(super) interval_in_force: Option<Interval>,
    pub(super) stride: Option<u32>,
    pub(super) image_size: Option<u32>,
    /// Each with its line.
    pub(super) bus: Vec<(usize, BusFact)>,
    pub(super) complaints: Vec<Complaint>,
}

impl Run {
    pub(super) fn has_video(&self) -> bool {
        !self.formats.is_empty() || self.format_in_force.is_some()
    }

    /// Whether it shows that there is a camera.
    pub(super) fn has_camera(&self) -> bool {
        !self.entries.is_empty() || self.has_video() || self.card.is_some() || !self.bus.is_empty()
    }
}

pub(super) fn divide(statements: Vec<(usize, Statement)>) -> Vec<Run> {
    let mut lengths = Vec::new();
    let mut rest = &statements[..];
    while !rest.is_empty() {
        let length = first_run_length(rest);
        lengths.push(length);
        rest = &rest[length..];
    }
    let mut statements = statements.into_iter();
    let mut title = None;
    let runs = lengths.into_iter();
    runs.map(|length| collect(statements.by_ref().take(length), &mut title))
        .filter(|run| run.has_camera() || run.driver.is_some() || !run.complaints.is_empty())
        .collect()
}

/// How many of `statements` one run can have said. That is at least one.
fn first_run_length(statements: &[(usize, Statement)]) -> usize {
    let mut controls = Controls::default();
    let mut headings = HashSet::new();
    let (mut has_node, mut has_driver, mut has_card) = (false, false, false);
    let (mut has_formats, mut has_format_in_force) = (false, false);
    for (index, (_, statement)) in statements.iter().enumerate() {
        let has_listing = controls.has_any || has_formats || has_format_in_force;
        let is_new = match statement {
            Statement::Command(_) => index > 0,
            Statement::Node(_) => std::mem::replace(&mut has_node, true) || has_card || has_listing,
            Statement::Driver(_) => std::mem::replace(&mut has_driver, true) || has_listing,
            Statement::Card(_) => std::mem::replace(&mut has_card, true) || has_listing,
            Statement::Formats(_) => std::mem::replace(&mut has_formats, true),
            Statement::FormatInForce(_) => std::mem::replace(&mut has_format_in_force, true),
            Statement::Heading(Heading { id, .. }) => {
                controls.heading = *id;
                let is_repeated = id.is_some_and(|id| !headings.insert(id));
                controls.has_any && is_repeated
                    || id.is_some_and(|id| controls.classes.contains(&id))
            }
            Statement::Control(entry) => match controls.add(index, entry) {
                // The headings right above the first control go with it.
                Some(start) => {
                    let is_heading =
                        |(_, it): &&(_, Statement)| matches!(it, Statement::Heading(_));
                    return start
                        - statements[..start]
                            .iter()
                            .rev()
                            .take_while(is_heading)
                            .count();
                }
                None => false,
            },
            _ => false,
        };
        if is_new {
            return index;
        }
    }
    statements.len()
}

/// The controls of a run so far, by the indices of their statements.
#[derive(Default)]
struct Controls<'a> {
    has_any: bool,
    heading: Option<u32>,
    by_id: HashMap<u32, usize>,
    /// Controls of two classes, or with two IDs, may have one name.
    by_name: HashMap<(&'a str, Option<u32>), (usize, u32)>,
    /// The class controls of the IDs that are listed.
    classes: HashSet<u32>,
    last_id: u32,
    /// The last control whose ID is below that of the one before.
    last_descent: usize,
    descents: usize,
}

impl<'a> Controls<'a> {
    /// Returns where the next run starts, if `entry` is in this one already.
    fn add(&mut self, index: usize, entry: &'a Entry) -> Option<usize> {
        self.has_any = true;
        if let Some(id) = likely_id(entry) {
            if id < std::mem::replace(&mut self.last_id, id) {
                (self.last_descent, self.descents) = (index, self.descents + 1);
            }
        }
        let namesake = self
            .by_name
            .insert((&entry.name, self.heading), (index, entry.id));
        let mut earlier = namesake
            .filter(|&(_, id)| id == 0 || entry.id == 0)
            .map(|it| it.0);
        if entry.id != 0 {
            self.classes.insert(class_control(entry.id));
            earlier = self.by_id.insert(entry.id, index).or(earlier);
        }
        // The second listing may begin with controls that the first lacks. If both are in the order
        // of their IDs, that shows.
        let is_inside = |earlier| self.last_descent > earlier && self.descents == 1;
        earlier.map(|earlier| {
            if is_inside(earlier) {
                self.last_descent
            } else {
                index
            }
        })
    }
}

/// The ID that is listed, or else the one that the name suggests.
fn likely_id(entry: &Entry) -> Option<u32> {
    let known = || Some(catalogue::named(&entry.name).first()?.id);
    Some(entry.id).filter(|&id| id != 0).or_else(known)
}

fn collect(
    statements: impl Iterator<Item = (usize, Statement)>,
    title: &mut Option<String>,
) -> Run {
    let mut run = Run::default();
    let mut has_lost_items = false;
    for (line, statement) in statements {
        if let Statement::Prose(text) = statement {
            *title = Some(text);
            continue;
        }
        let title = title.take();
        if run.first_line == 0 {
            (run.first_line, run.title) = (line, title);
        }
        run.last_line = line;
        match statement {
            Statement::Command(command) => {
                run.node = command.node.clone().map(|node| (node, line));
                run.command = command;
            }
            Statement::Node(node) => run.node = Some((node, line)),
            Statement::Driver(driver) => run.driver = Some((driver, line)),
            Statement::Card(card) => run.card = Some((card, line)),
            Statement::Heading(heading) => run.headings.push(heading),
            Statement::Control(mut entry) => {
                entry.heading = run.headings.len().checked_sub(1);
                run.entries.push(*entry);
            }
            Statement::LostItems => has_lost_items = true,
            Statement::Formats(formats) => run.formats = formats,
            Statement::FormatInForce(format) => run.format_in_force = Some(format),
            Statement::IntervalInForce(interval) => run.interval_in_force = Some(interval),
            // A multi-planar format has these for each plane.
            Statement::Stride(bytes) => run.stride = run.stride.or(Some(bytes)),
            Statement::ImageSize(bytes) => run.image_size = run.image_size.or(Some(bytes)),
            Statement::Bus(fact) => run.bus.push((line, fact)),
            Statement::Complaint(complaint) => run.complaints.push(complaint),
            Statement::Prose(_) => {}
        }
    }
    // A listing under a command that only sets a control is the output of some other command.
    let Command {
        lists,
        reads,
        writes,
        ..
    } = &run.command;
    if !lists && reads.len() + writes.len() > 0 && !run.entries.is_empty() {
        run.node = None;
    }
    if run.entries.is_empty() {
        run.headings.clear();
    }
    let has_items = run.entries.iter().any(|entry| !entry.items.is_empty());
    let shows_items = (has_items || run.command.asks_for_menus) && !has_lost_items;
    for entry in &mut run.entries {
        entry.shows_items = shows_items && !entry.may_omit_items;
    }
    run
}
