// SPDX-License-Identifier: GPL-2.0

//! What a listing says, before anything is filled in.

use super::fields::Fields;
use crate::{Diagnostic, Type};
use std::{collections::BTreeMap, fmt};

/// The output of one run of `v4l2-ctl`.
#[derive(Default)]
pub(super) struct Run {
    /// The node on the command line, and the number of that line.
    pub(super) node: Option<(String, usize)>,
    /// The `Card type` that `--all` prints, and the number of that line.
    pub(super) card: Option<(String, usize)>,
    /// Whether the command line asks for menu items.
    pub(super) asks_for_menus: bool,
    /// Whether there are menu items that belong to no control.
    pub(super) has_lost_items: bool,
    pub(super) headings: Vec<Heading>,
    pub(super) entries: Vec<Entry>,
}

/// The name of a class control.
pub(super) struct Heading {
    pub(super) line: usize,
    pub(super) name: String,
    /// The ID of the class control, once it is known.
    pub(super) id: Option<u32>,
}

/// One control.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) line: usize,
    /// The name as `v4l2-ctl` mangles it.
    pub(super) name: String,
    /// 0 until it is known.
    pub(super) id: u32,
    pub(super) type_: Option<Type>,
    pub(super) fields: Fields,
    pub(super) items: BTreeMap<u32, String>,
    /// Whether `items` would hold the items if the menu had any.
    pub(super) shows_items: bool,
    /// The index in [`Run::headings`] of the heading above it.
    pub(super) heading: Option<usize>,
    pub(super) failure: Option<Failure>,
}

/// An `error 5 getting ext_ctrl Name` line, which stands in for the control's own.
pub(super) struct Failure {
    pub(super) errno: u32,
    /// The name as the driver reports it.
    pub(super) name: String,
    /// Whether the control is of the user class or private, and 32 bits wide.
    pub(super) is_plain: bool,
}

impl Entry {
    pub(super) fn remark(&self, message: impl fmt::Display) -> Diagnostic {
        match self.name.char_indices().nth(60) {
            None if self.name.is_empty() => {
                Diagnostic::at(self.line, format!("{:#010x}: {message}", self.id))
            }
            None => Diagnostic::at(self.line, format!("{}: {message}", self.name)),
            Some((end, _)) => {
                Diagnostic::at(self.line, format!("{}...: {message}", &self.name[..end]))
            }
        }
    }
}
