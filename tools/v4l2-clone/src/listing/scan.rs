// SPDX-License-Identifier: GPL-2.0

//! Sorting the lines of a text into runs of `v4l2-ctl`, headings, controls and menu items.

use super::{
    context,
    draft::Draft,
    entry::{Entry, Heading, Run},
    head::heads,
    prefix::{trim_marks, Prefix},
    reflow,
};
use crate::{
    catalogue,
    diagnostic::quoted,
    name::{fit, mangle},
    Diagnostic, Result,
};
use std::mem;

/// Returns the runs that list a control. There is at least one.
pub(super) fn scan(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Run>> {
    let margin = reflow::terminal_margin(text);
    let first_prefix = |line: &str| Some(Prefix::new(&line[..heads(line).next()?.start]));
    let mut scanner = Scanner {
        prefix: text.lines().find_map(first_prefix).unwrap_or_default(),
        ..Scanner::default()
    };
    for (number, line) in (1..).zip(text.lines()) {
        for line in line.split('\r').flat_map(reflow::split) {
            scanner.read(number, &line)?;
        }
        scanner.was_cut = Some(line.chars().count()) == margin;
    }
    scanner.end_control();
    scanner.forget_stray();
    scanner.take_headings(false);
    scanner.end_run();
    warnings.append(&mut scanner.warnings);
    match scanner.runs.is_empty() {
        true => Err(no_control(text)),
        false => Ok(scanner.runs),
    }
}

fn no_control(text: &str) -> Diagnostic {
    const EXPECTED: &str = "expected the output of `v4l2-ctl -L`, with lines like \
                            \"brightness 0x00980900 (int) : min=0 max=255 ...\"";
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty());
    let near_miss = lines.clone().find(|(_, line)| context::has_fields(line));
    match near_miss.or_else(|| lines.next()) {
        Some((number, line)) => {
            let line = quoted(line.trim());
            Diagnostic::at(
                number,
                format!("no control here ({line}) or in any other line; {EXPECTED}"),
            )
        }
        None => Diagnostic::new(format!("no control: the text is empty; {EXPECTED}")),
    }
}

/// A line that is none of those that `v4l2-ctl` prints, as far as can be told yet.
struct Stray {
    number: usize,
    line: String,
    /// Whether a control or a menu item is on the line before.
    follows_listing: bool,
}

#[derive(Default)]
struct Scanner {
    runs: Vec<Run>,
    run: Run,
    draft: Option<Draft>,
    /// The prefix of the last control, or before that of the first.
    prefix: Prefix,
    /// Lines since the last control that may be headings. The next control's prefix tells.
    headings: Vec<(usize, String)>,
    /// The line before, if it is a stray.
    stray: Option<Stray>,
    /// Whether the line before is a control or a menu item.
    in_listing: bool,
    /// Whether the last menu item had no menu.
    is_losing_items: bool,
    /// Whether the line before reaches the margin of a terminal.
    was_cut: bool,
    warnings: Vec<Diagnostic>,
}

impl Scanner {
    fn read(&mut self, number: usize, line: &str) -> Result {
        let follows_listing = mem::replace(&mut self.in_listing, true);
        let body = self.prefix.strip(line);
        if self.read_wrapped_head(body)? || self.read_control(number, line)? {
            return Ok(());
        }
        if let Some((index, text)) = context::item(body) {
            self.read_item(number, index, text);
        } else if !self.read_continuation(line, body) {
            self.in_listing = false;
            self.read_other(number, line, follows_listing);
        }
        Ok(())
    }

    fn read_control(&mut self, number: usize, line: &str) -> Result<bool> {
        if let Some(head) = heads(line).next() {
            self.begin_control(&line[..head.start]);
            self.draft = Some(Draft::new(number, line, &head)?);
        } else if let Some((before, failure)) = context::failure(line) {
            self.begin_control(before);
            self.add(Entry {
                line: number,
                name: mangle(&failure.name),
                failure: Some(failure),
                ..Entry::default()
            });
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads a control whose line was wrapped before its ID, its type or its colon.
    fn read_wrapped_head(&mut self, body: &str) -> Result<bool> {
        let Some(stray) = self
            .stray
            .as_ref()
            .filter(|_| body.starts_with(['0', '(', ':']))
        else {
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
        let is_text = body.contains(|c: char| c.is_alphanumeric() || ")]'".contains(c));
        let was_cut = self.was_cut && !line.starts_with([' ', '\t']);
        let draft = self.draft.as_mut().filter(|_| is_text);
        draft.is_some_and(|draft| draft.continue_with(body, was_cut))
    }

    fn read_item(&mut self, number: usize, index: u32, text: &str) {
        self.explain_stray();
        if self
            .draft
            .as_mut()
            .is_some_and(|draft| draft.add_item(number, index, text))
        {
            return;
        }
        self.run.has_lost_items = true;
        if !mem::replace(&mut self.is_losing_items, true) {
            self.warn(number, "menu items that follow no menu are skipped");
        }
    }

    fn read_other(&mut self, number: usize, line: &str, follows_listing: bool) {
        // One foreign line may stand within a menu, but no more.
        if self.stray.is_some() {
            self.end_control();
            self.forget_stray();
        }
        if let Some(command) = context::command(line) {
            self.end_listing();
            // The card of `v4l2-ctl -D` holds for a listing of the same node.
            let earlier = self.run.node.as_ref().map(|(node, _)| node);
            if earlier.is_some() && earlier != command.node.as_ref() {
                self.run.card = None;
            }
            self.run.node = command.node.map(|node| (node, number));
            self.run.asks_for_menus = command.asks_for_menus;
        } else if let Some(card) = context::card(line) {
            self.end_listing();
            self.run.card = Some((fit(card), number));
        } else if context::may_be_heading(line) {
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
        let message = match self
            .draft
            .as_mut()
            .and_then(|draft| draft.continue_item(body))
        {
            Some(text) => format!("taken as the rest of the menu item {}", quoted(text)),
            None => format!("{} is not understood; line skipped", quoted(body)),
        };
        self.warn(stray.number, message);
    }

    /// Skips a stray outside the listing, in silence unless it looks like a part of one.
    fn forget_stray(&mut self) {
        let Some(stray) = self.stray.take() else {
            return;
        };
        let body = trim_marks(&stray.line).trim_end();
        let is_word = !body.contains(|c: char| !c.is_alphanumeric());
        if context::has_fields(body) || stray.follows_listing && is_word {
            self.warn(
                stray.number,
                format!("{} is not understood; line skipped", quoted(body)),
            );
        }
    }

    fn begin_control(&mut self, before_name: &str) {
        self.explain_stray();
        self.end_control();
        self.prefix = Prefix::new(before_name);
        self.is_losing_items = false;
        self.take_headings(true);
    }

    fn end_control(&mut self) {
        if let Some(draft) = self.draft.take() {
            let (entry, has_lost_items) = draft.finish(&mut self.warnings);
            self.run.has_lost_items |= has_lost_items;
            entry.into_iter().for_each(|entry| self.add(entry));
        }
    }

    fn add(&mut self, mut entry: Entry) {
        entry.heading = self.run.headings.len().checked_sub(1);
        self.run.entries.push(entry);
    }

    /// Keeps the known headings, and an unknown one that has a control right under it.
    fn take_headings(&mut self, control_follows: bool) {
        let mut lines = mem::take(&mut self.headings).into_iter().peekable();
        while let Some((line, text)) = lines.next() {
            let Some(name) = context::heading_name(self.prefix.strip(&text)).map(fit) else {
                continue;
            };
            let mut known = catalogue::headings().iter();
            let id = known
                .find(|known| known.name.eq_ignore_ascii_case(&name))
                .map(|known| known.id);
            if id.is_some() && self.run.headings.iter().any(|other| other.id == id) {
                if self.run.entries.is_empty() {
                    self.run.headings.clear();
                }
                self.end_run();
            }
            if id.is_some() || control_follows && lines.peek().is_none() {
                self.run.headings.push(Heading { line, name, id });
            }
        }
    }

    /// Ends what came before the start of another run.
    fn end_listing(&mut self) {
        self.end_control();
        self.take_headings(false);
        self.end_run();
        self.run.headings.clear();
    }

    fn end_run(&mut self) {
        if self.run.entries.is_empty() {
            return;
        }
        let mut run = mem::take(&mut self.run);
        let has_items = run.entries.iter().any(|entry| !entry.items.is_empty());
        let shows_items = (has_items || run.asks_for_menus) && !run.has_lost_items;
        for entry in &mut run.entries {
            entry.shows_items = shows_items;
        }
        self.runs.push(run);
    }

    fn warn(&mut self, line: usize, message: impl std::fmt::Display) {
        self.warnings.push(Diagnostic::at(line, message));
    }
}
