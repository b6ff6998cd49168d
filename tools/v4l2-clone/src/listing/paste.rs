// SPDX-License-Identifier: GPL-2.0

//! The lines of a paste, and what its readers make of them.

use super::entry::{
    Entry,
    Heading, //
};
use crate::{
    diagnostic::quoted,
    ioctl::Ioctl,
    video::{
        Format,
        Interval, //
    },
    Diagnostic, //
};
use std::{
    collections::BTreeMap,
    fmt::Display, //
};

pub(super) struct Line {
    /// Counted from 1.
    pub(super) number: usize,
    /// Empty once a reader has taken the line.
    pub(super) text: String,
    pub(super) is_taken: bool,
}

/// Something that a paste says, in the same terms whichever program printed it.
pub(super) enum Statement {
    Command(Command),
    /// The node that a program says it has opened.
    Node(String),
    Driver(String),
    Card(String),
    Heading(Heading),
    Control(Box<Entry>),
    /// There are menu items that belong to no control.
    LostItems,
    /// All that one enumeration found.
    Formats(Vec<Format>),
    /// The format in force, with its one size.
    FormatInForce(Format),
    IntervalInForce(Interval),
    /// The bytes of a line in the format in force.
    Stride(u32),
    /// The bytes of a buffer for the format in force.
    ImageSize(u32),
    Bus(BusFact),
    Complaint(Complaint),
    /// A line of the paste's author, which may be the title of what follows.
    Prose(String),
}

/// Something about the format of a sub-device that has this media bus code.
#[derive(Clone, Copy)]
pub(super) enum BusFact {
    Code(u32),
    /// The least and the greatest size of a range.
    Sizes(u32, (u32, u32), (u32, u32)),
    InForce(u32, (u32, u32)),
}

/// The command line of a program that talks to a camera.
#[derive(Clone, Default)]
pub(super) struct Command {
    pub(super) node: Option<String>,
    /// Whether it prints controls or the card's name.
    pub(super) lists: bool,
    pub(super) asks_for_menus: bool,
    /// The code of the format whose sizes or intervals it lists, and the size for the latter.
    pub(super) format: Option<String>,
    pub(super) pixels: Option<(u32, u32)>,
    /// The names of the controls that it reads.
    pub(super) reads: Vec<String>,
    /// The names of the controls that it writes, and their values.
    pub(super) writes: Vec<(String, Option<i64>)>,
}

/// An error message.
#[derive(Clone)]
pub(super) struct Complaint {
    pub(super) line: usize,
    pub(super) ioctl: Option<Ioctl>,
    /// The mangled name of the control, or its ID as `0x` and eight digits.
    pub(super) control: Option<String>,
    /// The whole message, mangled, with `_` at both ends. It may hold a control's name.
    pub(super) words: String,
    pub(super) errno: u32,
}

/// What the readers have found so far.
#[derive(Default)]
pub(super) struct Findings {
    /// Each with the number of its line.
    pub(super) statements: Vec<(usize, Statement)>,
    /// The commands among them, by their lines.
    pub(super) commands: BTreeMap<usize, Command>,
    pub(super) warnings: Vec<Diagnostic>,
    /// The numbers of the lines that no other reader is to see.
    pub(super) taken: Vec<usize>,
}

impl Findings {
    pub(super) fn say(&mut self, line: usize, statement: Statement) {
        self.statements.push((line, statement));
    }

    pub(super) fn control(&mut self, entry: Entry) {
        self.say(entry.line, Statement::Control(Box::new(entry)));
    }

    pub(super) fn take(&mut self, line: &Line) {
        self.taken.push(line.number);
    }

    pub(super) fn warn(&mut self, line: usize, message: impl Display) {
        self.warnings.push(Diagnostic::at(line, message));
    }

    pub(super) fn skip(&mut self, line: usize, text: &str) {
        let text = quoted(text.trim());
        self.warn(line, format!("{text} is not understood; line skipped"));
    }
}
