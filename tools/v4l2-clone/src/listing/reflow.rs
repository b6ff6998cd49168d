// SPDX-License-Identifier: GPL-2.0

//! Line ends that a terminal added, or that Markdown removed from text outside a code block.

use super::{fields::Fields, head::heads, items};
use crate::{catalogue, Type};

/// The width of the terminal that `lines` were copied from, if it shows that they were cut there.
pub(super) fn terminal_margin<'a>(lines: impl Iterator<Item = &'a str>) -> Option<usize> {
    let measure = |line: &str| {
        let fields = Fields::parse(&line[heads(line).next()?.end..]);
        let has_range_only = fields.count > 0 && fields.value.is_none() && fields.dims.is_none();
        let is_unfinished = has_range_only && fields.flags.is_none() || !fields.unread.is_empty();
        Some((line.chars().count(), is_unfinished))
    };
    let lines: Vec<_> = lines.filter_map(measure).collect();
    let margin = lines.iter().map(|&(width, _)| width).max()?;
    // A space at the margin may have been trimmed.
    let ends_early = lines
        .iter()
        .any(|&(width, is_unfinished)| is_unfinished && width + 1 < margin);
    let widest: Vec<_> = lines
        .iter()
        .filter(|&&(width, _)| width == margin)
        .collect();
    (!ends_early && !matches!(widest[..], [(_, false)])).then_some(margin)
}

/// The lines that `line` was made of. An ordinary line comes back whole.
pub(super) fn split(line: &str) -> Vec<String> {
    // A program that logs the listing as one string escapes its line ends.
    if line.contains("\\n") && heads(line).nth(1).is_some() {
        let lines = line
            .split("\\n")
            .map(|line| line.replace("\\r", "").replace("\\t", "\t"));
        return lines.flat_map(|line| split_at_heads(&line)).collect();
    }
    split_at_stamps(line)
        .into_iter()
        .flat_map(split_at_heads)
        .collect()
}

/// Splits the lines of a log that are run together, where each starts with a time in brackets.
fn split_at_stamps(line: &str) -> Vec<&str> {
    let is_stamp = |&start: &usize| {
        let inside = &line[start + 1..];
        let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit() || " /-:.".contains(c));
        rest.starts_with(']') && inside.len() - rest.len() >= "00:00:00".len()
    };
    let stamps = line
        .match_indices('[')
        .map(|(start, _)| start)
        .filter(is_stamp);
    let cuts: Vec<_> = stamps.skip(1).collect();
    // The prefix of one line may have two.
    let cuts = if cuts.len() < 2 { Vec::new() } else { cuts };
    let starts = [0].into_iter().chain(cuts.iter().copied());
    let ends = cuts.iter().copied().chain([line.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| &line[start..end])
        .collect()
}

fn split_at_heads(line: &str) -> Vec<String> {
    let mut cuts = Vec::new();
    let mut heads = heads(line).peekable();
    if let Some(first) = heads.peek() {
        let heading = heading_at_end(&line[..first.start]);
        cuts.extend(heading.iter().flat_map(|&start| [start, first.start]));
    }
    while let Some(head) = heads.next() {
        let next = heads.peek().map(|next| next.start);
        let tail = &line[head.end..next.unwrap_or(line.len())];
        let heading = heading_at_end(tail);
        if Type::from_word(head.type_word).is_some_and(Type::is_menu) {
            let items = items::starts(&tail[..heading.unwrap_or(tail.len())]);
            cuts.extend(items.map(|start| head.end + start));
        }
        cuts.extend(heading.map(|start| head.end + start));
        cuts.extend(next);
    }
    let starts = [0].into_iter().chain(cuts.iter().copied());
    let ends = cuts.iter().copied().chain([line.len()]);
    starts
        .zip(ends)
        .map(|(start, end)| line[start..end].to_owned())
        .collect()
}

fn heading_at_end(text: &str) -> Option<usize> {
    let headings = catalogue::headings().iter();
    let before = headings.filter_map(|heading| text.trim_end().strip_suffix(heading.name));
    before.map(str::len).min()
}

/// Where in `body` a control starts, even if the `next` line has the rest of its head.
pub(super) fn next_control(body: &str, next: &str) -> Option<usize> {
    let split = || {
        let joined = next
            .starts_with(['0', '(', ':'])
            .then(|| format!("{body} {next}"))?;
        let head = heads(&joined).next()?;
        let is_mangled = !head.name.contains(char::is_uppercase);
        (is_mangled && head.start < body.len()).then_some(head.start)
    };
    heads(body).next().map(|head| head.start).or_else(split)
}

/// Splits what is left of a control into its last fields, its items and the next heading.
pub(super) fn split_rest(text: &str, is_menu: bool) -> Vec<&str> {
    let (text, heading) = text.split_at(heading_at_end(text).unwrap_or(text.len()));
    let first_item = items::starts(text).next().filter(|_| is_menu);
    let (fields, items) = text.split_at(first_item.unwrap_or(0));
    let pieces = [fields, items, heading].into_iter();
    pieces.filter(|piece| !piece.trim().is_empty()).collect()
}
