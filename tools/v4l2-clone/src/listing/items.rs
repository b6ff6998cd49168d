// SPDX-License-Identifier: GPL-2.0

//! The lines like `1: 50 Hz` under a menu.

use super::entry::Entry;
use crate::{
    diagnostic::quoted,
    Diagnostic, //
};
use std::collections::BTreeSet;

pub(super) struct Item {
    pub(super) line: usize,
    pub(super) index: u32,
    pub(super) text: String,
}

/// The index and the text of `1: 50 Hz`.
pub(super) fn item(body: &str) -> Option<(u32, &str)> {
    let (index, text) = body.split_once(':')?;
    let is_time_of_day = text.starts_with(|c: char| c.is_ascii_digit());
    let index = index.parse().ok().filter(|_| !is_time_of_day)?;
    Some((index, text.trim().trim_end_matches('`')))
}

/// Where the words like `2:` start, outside parentheses.
pub(super) fn starts(text: &str) -> impl Iterator<Item = usize> + '_ {
    let (mut offset, mut depth) = (0, 0);
    text.split_inclusive([' ', '\t']).filter_map(move |word| {
        let start = offset;
        offset += word.len();
        depth += word.matches('(').count();
        depth = depth.saturating_sub(word.matches(')').count());
        let index = word.trim_end().strip_suffix(':')?;
        (depth == 0 && index.parse::<u32>().is_ok()).then_some(start)
    })
}

/// Gives `entry` its items. Returns whether any had to be dropped.
pub(super) fn settle(entry: &mut Entry, items: Vec<Item>, warnings: &mut Vec<Diagnostic>) -> bool {
    let minimum = entry.fields.minimum.unwrap_or(0);
    let range = minimum..=entry.fields.maximum.unwrap_or(i32::MAX.into());
    let listed: BTreeSet<_> = items.iter().map(|item| item.index).collect();
    let is_free = |index: u32| range.contains(&index.into()) && !listed.contains(&index);
    let mut separated = Vec::new();
    for item in items {
        match entry.fields.label.as_ref() == Some(&item.text) {
            true => separated.push(item),
            false => separate(item, is_free, &mut separated, warnings),
        }
    }

    let mut has_dropped = false;
    for Item { line, index, text } in separated {
        let text = text.replace('\t', " ");
        if !range.contains(&index.into()) {
            has_dropped = true;
            let name = &entry.name;
            let message = format!("menu item {index} is outside the range of {name}; skipped");
            warnings.push(Diagnostic::at(line, message));
        } else if entry
            .items
            .insert(index, text.clone())
            .is_some_and(|other| other != text)
        {
            entry.items.clear();
            warnings.push(entry.remark(format!(
                "line {line} has a second item {index}, as when lines are sorted; all items skipped"
            )));
            return true;
        }
    }
    has_dropped
}

/// Splits `0: Dark  1: Lit` into its items.
fn separate(
    whole: Item,
    is_free: impl Fn(u32) -> bool,
    items: &mut Vec<Item>,
    warnings: &mut Vec<Diagnostic>,
) {
    let Item {
        line,
        mut index,
        text,
    } = whole;
    let mut from = 0;
    let mut is_doubtful = false;
    for start in starts(&text) {
        let Some((digits, _)) = text[start..].split_once(':') else {
            continue;
        };
        let has_gap = text[..start].ends_with("  ") || text[..start].ends_with('\t');
        match digits.parse() {
            Ok(next) if next > index && (has_gap || is_free(next)) => {
                let text = text[from..start].trim().to_owned();
                items.push(Item { line, index, text });
                (index, from) = (next, start + digits.len() + 1);
                is_doubtful |= !has_gap;
            }
            _ => {}
        }
    }
    if is_doubtful {
        let message = format!("{} is taken as several menu items", quoted(&text));
        warnings.push(Diagnostic::at(line, message));
    }
    let text = text[from..].trim().to_owned();
    items.push(Item { line, index, text });
}
