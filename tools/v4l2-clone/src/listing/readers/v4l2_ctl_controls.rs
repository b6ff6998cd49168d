// SPDX-License-Identifier: GPL-2.0

//! The output of `v4l2-ctl -l` and `-L`: headings, controls and menu items.

use crate::{
    catalogue,
    diagnostic::quoted,
    listing::{
        context,
        draft::Draft,
        entry::{
            Entry,
            Heading, //
        },
        head::heads,
        items,
        paste::{
            Findings,
            Line,
            Statement, //
        },
        prefix::{
            trim_marks,
            Prefix, //
        },
        reflow, //
    },
    name::fit,
    Result, //
};
use std::mem;

pub(super) fn read(lines: &[Line], findings: &mut Findings) -> Result {
    let texts = || lines.iter().map(|line| &line.text[..]);
    let margin = reflow::terminal_margin(texts());
    let first_prefix = |line: &str| Some(Prefix::new(&line[..heads(line).next()?.start]));
    let mut scanner = Scanner {
        findings,
        draft: None,
        prefix: texts().find_map(first_prefix).unwrap_or_default(),
        headings: Vec::new(),
        stray: None,
        in_listing: false,
        was_cut: false,
    };
    for (index, line) in lines.iter().enumerate() {
        if line.is_taken {
            scanner.end_listing();
            continue;
        }
        let mut pieces = line.text.split('\r').flat_map(reflow::split).peekable();
        while let Some(piece) = pieces.next() {
            let next = pieces
                .peek()
                .or(lines.get(index + 1).map(|next| &next.text));
            scanner.read_piece(line.number, &piece, next.map_or("", String::as_str))?;
        }
        scanner.was_cut = Some(line.text.chars().count()) == margin;
    }
    scanner.end_listing();
    Ok(())
}

/// A line that is none of those that `v4l2-ctl` prints, as far as can be told yet.
struct Stray {
    number: usize,
    line: String,
    /// Whether a control or a menu item is on the line before.
    follows_listing: bool,
}

struct Scanner<'a> {
    findings: &'a mut Findings,
    draft: Option<Draft>,
    /// The prefix of the last control, or before that of the first.
    prefix: Prefix,
    /// Lines since the last control that may be headings. The next control's prefix tells.
    headings: Vec<(usize, String)>,
    /// The line before, if it is a stray.
    stray: Option<Stray>,
    /// Whether the line before is a control or a menu item.
    in_listing: bool,
    /// Whether the line before reaches the margin of a terminal.
    was_cut: bool,
}

impl Scanner<'_> {
    /// Reads a line that may hold the end of one control and the start of another, as it does in
    /// text that was run together and then wrapped.
    fn read_piece(&mut self, number: usize, line: &str, next: &str) -> Result {
        let last_head = heads(line).last().map(|head| head.end);
        let split = last_head.and_then(|end| {
            Some(end + reflow::next_control(&line[end..], self.prefix.strip(next))?)
        });
        if let Some((control, name)) = split.map(|start| line.split_at(start)) {
            let prefix = &line[..line.len() - self.prefix.strip(line).len()];
            self.read_piece(number, control, "")?;
            return self.read(number, &format!("{prefix}{name}"));
        }
        let body = self.prefix.strip(line);
        let start = reflow::next_control(body, self.prefix.strip(next));
        let (front, control) = body.split_at(start.unwrap_or(body.len()));
        let is_listed = items::item(front).is_some() || context::has_fields(front);
        let is_rest = self.prefix.is_empty()
            && self.in_listing
            && front
                .trim_end()
                .ends_with(|c: char| c.is_alphanumeric() || c == ')');
        let is_menu = self.draft.as_ref().is_some_and(Draft::is_menu);
        let mut pieces = reflow::split_rest(front, is_menu);
        pieces.extend(Some(control).filter(|control| !control.is_empty()));
        if self.draft.is_none() || pieces.len() < 2 || !is_listed && !is_rest {
            return self.read(number, line);
        }
        let prefix = &line[..line.len() - body.len()];
        let mut pieces = pieces.into_iter();
        pieces.try_for_each(|piece| self.read(number, &format!("{prefix}{piece}")))
    }

    fn read(&mut self, number: usize, line: &str) -> Result {
        let follows_listing = mem::replace(&mut self.in_listing, true);
        let body = self.prefix.strip(line);
        if self.read_wrapped_head(body)? || self.read_control(number, line)? {
            return Ok(());
        }
        if let Some((index, text)) = items::item(body) {
            self.read_item(number, index, text);
        } else if !self.read_continuation(line, body) {
            self.in_listing = false;
            self.read_other(number, line, follows_listing);
        }
        Ok(())
    }

    fn read_control(&mut self, number: usize, line: &str) -> Result<bool> {
        if let Some(head) = heads(line).next() {
            self.begin_control(number, &line[..head.start]);
            self.draft = Some(Draft::new(number, line, &head)?);
        } else if let Some((before, name, failure)) = context::failure(line) {
            self.begin_control(number, before);
            self.findings.control(Entry {
                failure: Some(failure),
                ..Entry::reported(number, name)
            });
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads a control whose line was wrapped before its ID, its type or its colon.
    fn read_wrapped_head(&mut self, body: &str) -> Result<bool> {
        let stray = self.stray.as_ref();
        let Some(stray) = stray.filter(|_| body.starts_with(['0', '(', ':'])) else {
            return Ok(false);
        };
        let line = format!("{} {body}", stray.line);
        let is_split = heads(&line)
            .next()
            .is_some_and(|head| head.start < stray.line.len());
        match self.stray.take_if(|_| is_split) {
            Some(stray) => self.read_control(stray.number, &line),
            None => Ok(false),
        }
    }

    fn read_continuation(&mut self, line: &str, body: &str) -> bool {
        if self
            .draft
            .as_mut()
            .is_some_and(|draft| draft.complete_item(body))
        {
            return true;
        }
        let is_text = body.contains(|c: char| c.is_alphanumeric() || ")]'".contains(c));
        let was_cut = self.was_cut && !line.starts_with([' ', '\t']);
        let draft = self.draft.as_mut().filter(|_| is_text);
        draft.is_some_and(|draft| draft.continue_with(body, was_cut))
    }

    fn read_item(&mut self, number: usize, index: u32, text: &str) {
        self.explain_stray();
        let draft = self.draft.as_mut();
        if !draft.is_some_and(|draft| draft.add_item(number, index, text)) {
            self.findings.say(number, Statement::LostItems);
            let message = format!("menu item {index} follows no menu; skipped");
            self.findings.warn(number, message);
        }
    }

    fn read_other(&mut self, number: usize, line: &str, follows_listing: bool) {
        // One foreign line may stand within a menu, but no more.
        if self.stray.is_some() {
            self.end_control();
            self.forget_stray();
        }
        if context::may_be_heading(line) {
            self.end_control();
            self.headings.push((number, line.to_owned()));
        } else if !self.prefix.strip(line).is_empty() {
            let line = line.to_owned();
            self.stray = Some(Stray {
                number,
                line,
                follows_listing,
            });
        }
    }

    /// Deals with a stray that the listing goes on after.
    fn explain_stray(&mut self) {
        let Some(stray) = self.stray.take_if(|stray| stray.follows_listing) else {
            return self.forget_stray();
        };
        let body = self.prefix.strip(&stray.line).trim_end();
        match self
            .draft
            .as_mut()
            .and_then(|draft| draft.continue_item(body))
        {
            Some(text) => {
                let message = format!("taken as the rest of the menu item {}", quoted(text));
                self.findings.warn(stray.number, message);
            }
            None => {
                self.findings.skip(stray.number, body);
                self.findings
                    .say(stray.number, Statement::Prose(body.to_owned()));
            }
        }
    }

    /// Skips a stray outside the listing, in silence unless it looks like a part of one.
    fn forget_stray(&mut self) {
        let Some(stray) = self.stray.take() else {
            return;
        };
        let body = trim_marks(&stray.line).trim_end();
        let is_word = !body.contains(|c: char| !c.is_alphanumeric());
        if context::looks_listed(body) || stray.follows_listing && is_word {
            self.findings.skip(stray.number, body);
        } else if body.contains(char::is_alphabetic) && !stray.line.trim_start().starts_with("```")
        {
            self.findings
                .say(stray.number, Statement::Prose(body.to_owned()));
        }
    }

    fn begin_control(&mut self, number: usize, before_name: &str) {
        self.explain_stray();
        self.end_control();
        if context::has_fields(before_name) {
            let text = quoted(trim_marks(before_name).trim_end());
            self.findings
                .warn(number, format!("{text} belongs to no control; skipped"));
        }
        self.prefix = Prefix::new(before_name);
        self.take_headings(true);
    }

    fn end_control(&mut self) {
        let Some(draft) = self.draft.take() else {
            return;
        };
        let (entry, has_lost_items) = draft.finish(&mut self.findings.warnings);
        if let Some(entry) = entry {
            let line = entry.line;
            self.findings.control(entry);
            if has_lost_items {
                self.findings.say(line, Statement::LostItems);
            }
        }
    }

    /// Keeps the known headings, and an unknown one that has a control right under it.
    fn take_headings(&mut self, control_follows: bool) {
        let mut lines = mem::take(&mut self.headings).into_iter().peekable();
        while let Some((line, text)) = lines.next() {
            let Some(name) = context::heading_name(self.prefix.strip(&text)).map(fit) else {
                continue;
            };
            let mut known = catalogue::headings().iter();
            let id = known.find(|known| known.name.eq_ignore_ascii_case(&name));
            let id = id.map(|known| known.id);
            if id.is_some() || control_follows && lines.peek().is_none() {
                self.findings
                    .say(line, Statement::Heading(Heading { line, name, id }));
            }
        }
    }

    /// Ends what came before a line that another reader has taken.
    fn end_listing(&mut self) {
        self.end_control();
        self.forget_stray();
        self.take_headings(false);
        self.in_listing = false;
    }
}
