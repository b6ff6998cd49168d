// SPDX-License-Identifier: GPL-2.0

//! What a listing says, before anything is filled in.

use super::fields::Fields;
use crate::{name::mangle, Diagnostic, Type};
use std::{collections::BTreeMap, fmt};

/// The name of a class control.
#[derive(Clone)]
pub(super) struct Heading {
    pub(super) line: usize,
    pub(super) name: String,
    /// The ID of the class control, once it is known.
    pub(super) id: Option<u32>,
}

/// One control.
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub(super) line: usize,
    /// The name as `v4l2-ctl` mangles it.
    pub(super) name: String,
    /// The name as the driver reports it, if the program prints that.
    pub(super) reported_name: Option<String>,
    /// 0 until it is known.
    pub(super) id: u32,
    pub(super) type_: Option<Type>,
    pub(super) fields: Fields,
    pub(super) items: BTreeMap<u32, String>,
    /// Whether `items` would hold the items if the menu had any.
    pub(super) shows_items: bool,
    /// Whether the items may be missing even where other menus have theirs.
    pub(super) may_omit_items: bool,
    /// Whether the program prints only some fields. Its reader has warned of that, once for all.
    pub(super) is_terse: bool,
    /// The index, among the headings of its run, of the heading above it.
    pub(super) heading: Option<usize>,
    pub(super) failure: Option<Failure>,
}

/// An `error 5 getting ext_ctrl Name` line, which stands in for the control's own.
#[derive(Clone)]
pub(super) struct Failure {
    pub(super) errno: u32,
    /// Whether the control is of the user class or private, and 32 bits wide.
    pub(super) is_plain: bool,
}

impl Entry {
    /// An entry with the name that the driver reports.
    pub(super) fn reported(line: usize, name: &str) -> Self {
        Self {
            line,
            name: mangle(name),
            reported_name: Some(name.to_owned()),
            ..Self::default()
        }
    }

    /// The same, from a program that prints only some fields.
    pub(super) fn terse(line: usize, name: &str) -> Self {
        Self {
            is_terse: true,
            may_omit_items: true,
            ..Self::reported(line, name)
        }
    }

    /// A line without flags says that there are none, unless it is cut short before the value.
    pub(super) fn shows_flags(&self) -> bool {
        !self.is_terse && (self.fields.value.is_some() || self.fields.flags.is_some())
    }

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
