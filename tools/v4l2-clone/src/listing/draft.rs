// SPDX-License-Identifier: GPL-2.0

//! A control that is still being read: further lines may continue it or hold its menu items.

use super::{
    entry::Entry,
    fields::Fields,
    head::Head,
    items::{self, Item},
};
use crate::{diagnostic::quoted, limits::MAX_NAME_BYTES, name::mangle, Diagnostic, Result, Type};
use v4l2_sys::CTRL_ID_MASK;

/// The lines that one control's line may have been wrapped into.
const MAX_PIECES: usize = 16;

pub(super) struct Draft {
    entry: Entry,
    type_word: String,
    /// The text of the fields so far.
    tail: String,
    /// How many more lines may continue `tail`.
    pieces_left: usize,
    items: Vec<Item>,
}

impl Draft {
    pub(super) fn new(number: usize, line: &str, head: &Head<'_>) -> Result<Self> {
        let tail = line[head.end..].to_owned();
        let mut entry = Entry {
            line: number,
            name: mangle(head.name),
            type_: Type::from_word(head.type_word),
            fields: Fields::parse(&tail),
            ..Entry::default()
        };
        if let Some(digits) = head.id {
            let id = u32::from_str_radix(digits, 16).ok();
            let id = id.filter(|id| (1..=CTRL_ID_MASK).contains(id));
            entry.id = id.ok_or_else(|| {
                let id = quoted(&format!("0x{digits}"));
                entry.remark(format!(
                    "{id} is not a control ID, which is 0x1 to {CTRL_ID_MASK:#x}"
                ))
            })?;
        }
        Ok(Self {
            entry,
            type_word: head.type_word.to_owned(),
            tail,
            pieces_left: MAX_PIECES,
            items: Vec::new(),
        })
    }

    /// Takes `body` as more fields, if the two lines make sense as one.
    ///
    /// Mail programs wrap between words, and terminals anywhere. `was_cut` says that the line
    /// before ends at a terminal's margin.
    pub(super) fn continue_with(&mut self, body: &str, was_cut: bool) -> bool {
        let pieces_left = std::mem::take(&mut self.pieces_left);
        if pieces_left == 0 {
            return false;
        }
        let before = &self.entry.fields;
        let join = |glue| {
            let text = format!("{}{glue}{body}", self.tail);
            (Fields::parse(&text), text)
        };
        let mut candidates = vec![join(" ")];
        let glued = join("");
        // Elsewhere, a lone number after a complete line is not the end of its last number.
        if was_cut || !before.unread.is_empty() || glued.0.count > before.count {
            candidates.insert(usize::from(!was_cut), glued);
        }

        let is_whole = |(fields, _): &(Fields, String)| before.unread.starts_with(&fields.unread);
        let is_cut_again = |(fields, text): &(Fields, String)| {
            let is_last = |word: &String| text.trim_end().ends_with(word.as_str());
            let is_open = |word: &String| word.starts_with('(') || word.starts_with("value=");
            let unread = fields.unread.first();
            fields.count > before.count && unread.is_some_and(|word| is_last(word) || is_open(word))
        };
        let chosen = candidates.iter().position(is_whole);
        let Some(chosen) = chosen.or_else(|| candidates.iter().position(is_cut_again)) else {
            return false;
        };
        (self.entry.fields, self.tail) = candidates.swap_remove(chosen);
        self.pieces_left = pieces_left - 1;
        true
    }

    pub(super) fn is_menu(&self) -> bool {
        self.type_().is_some_and(Type::is_menu)
    }

    /// Takes a menu item, if this is a menu.
    pub(super) fn add_item(&mut self, line: usize, index: u32, text: &str) -> bool {
        let is_menu = self.is_menu();
        if is_menu {
            let text = text.to_owned();
            self.items.push(Item { line, index, text });
            self.pieces_left = 0;
        }
        is_menu
    }

    /// Takes `body` as the text of the last menu item, if its line ends after several indices.
    pub(super) fn complete_item(&mut self, body: &str) -> bool {
        let is_open = |item: &&mut Item| {
            let last = items::starts(&item.text).last();
            last.is_some_and(|start| !item.text[start..].contains(' '))
        };
        let item = self
            .items
            .last_mut()
            .filter(|_| body.starts_with(char::is_alphanumeric));
        item.filter(is_open)
            .map(|item| item.text.extend([" ", body.trim_end()]))
            .is_some()
    }

    /// Takes `body` as the rest of the last menu item's text, if it can be, and returns that.
    pub(super) fn continue_item(&mut self, body: &str) -> Option<&str> {
        let item = self.items.last_mut()?;
        let is_text = body.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        // Of several items on a line, the last goes on, up to the first on the next.
        let start = items::starts(&item.text).last().unwrap_or(0);
        let end = items::starts(body).next().unwrap_or(body.len());
        (is_text && item.text.len() - start + end < MAX_NAME_BYTES).then(|| {
            item.text.extend([" ", body]);
            item.text.trim_start()
        })
    }

    fn type_(&self) -> Option<Type> {
        self.entry.type_.or(self.entry.fields.type_code.map(Type))
    }

    /// Returns the entry, unless the line was prose, and whether menu items had to be dropped.
    pub(super) fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> (Option<Entry>, bool) {
        self.entry.type_ = self
            .type_()
            .filter(|&type_| type_ != Type::CLASS && type_.0 != 0);
        let mut entry = self.entry;
        let unread = quoted(&entry.fields.unread.join(" "));
        if !entry.fields.unread.is_empty() {
            if entry.fields.count == 0 && entry.id == 0 {
                warnings.push(entry.remark(format!("{unread} is not a range; line skipped")));
                return (None, false);
            }
            warnings.push(entry.remark(format!("{unread} is not understood; skipped")));
        }
        if entry.type_.is_none() && self.type_word != "unknown" {
            warnings.push(entry.remark(format!("the type {} is unknown", quoted(&self.type_word))));
        }

        let has_dropped = items::settle(&mut entry, self.items, warnings);
        (Some(entry), has_dropped)
    }
}
