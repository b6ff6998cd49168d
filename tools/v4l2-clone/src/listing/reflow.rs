// SPDX-License-Identifier: GPL-2.0

//! Line ends that a terminal added, or that Markdown removed from text outside a code block.

use super::{fields::Fields, head::heads};
use crate::{catalogue, Type};

/// The width of the terminal that `text` was copied from, if it shows that lines were cut there.
pub(super) fn terminal_margin(text: &str) -> Option<usize> {
    let measure = |line: &str| {
        let fields = Fields::parse(&line[heads(line).next()?.end..]);
        let has_range_only = fields.count > 0 && fields.value.is_none() && fields.dims.is_none();
        let is_unfinished = has_range_only && fields.flags.is_none() || !fields.unread.is_empty();
        Some((line.chars().count(), is_unfinished))
    };
    let lines: Vec<_> = text.lines().filter_map(measure).collect();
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
    split_at_heads(line)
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
            let items = item_starts(&tail[..heading.unwrap_or(tail.len())]);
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

/// Where the words like `2:` start, after the value's own text in parentheses.
fn item_starts(tail: &str) -> impl Iterator<Item = usize> + '_ {
    let (mut offset, mut depth) = (0, 0);
    tail.split_inclusive([' ', '\t']).filter_map(move |word| {
        let start = offset;
        offset += word.len();
        depth += word.matches('(').count();
        depth = depth.saturating_sub(word.matches(')').count());
        let index = word.trim_end().strip_suffix(':')?;
        (depth == 0 && index.parse::<u32>().is_ok()).then_some(start)
    })
}
