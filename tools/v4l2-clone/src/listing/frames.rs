// SPDX-License-Identifier: GPL-2.0

//! The lines of a box or a Markdown table that has been drawn around a program's output.

use super::{
    paste::Line,
    prefix::trim_marks, //
};
use crate::Type;

const BARS: [char; 5] = ['|', '\u{2502}', '\u{2503}', '\u{2551}', '\u{2506}'];

fn is_drawing(character: char) -> bool {
    ('\u{2500}'..='\u{257f}').contains(&character)
}

/// Whether `line` is drawn between two rows.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| is_drawing(c) && !BARS.contains(&c) || "-=".contains(c);
    let is_joint = |c: char| BARS.contains(&c) || "+: \t>".contains(c);
    let has_joint = line.contains(|c: char| is_drawing(c) || "|+".contains(c));
    has_joint && line.contains(is_stroke) && line.chars().all(|c| is_stroke(c) || is_joint(c))
}

/// The cells of a line with bars in it.
pub(super) fn cells(line: &str) -> Option<Vec<&str>> {
    let line = line.trim().trim_start_matches(['>', ' ']);
    let inner = line.strip_prefix(BARS).unwrap_or(line);
    let inner = inner.strip_suffix(BARS).unwrap_or(inner);
    let cells = inner.split(BARS);
    let cells = cells.map(|cell| cell.trim().trim_matches(['`', '*']));
    line.contains(BARS).then(|| cells.collect())
}

/// Turns each row of a table back into the line that it was made of.
pub(super) fn remove(lines: &mut [Line]) {
    // The index and the cells of the row that the next line may continue.
    let mut above: Option<(usize, Vec<String>)> = None;
    for index in 0..lines.len() {
        let text = &mut lines[index].text;
        if is_rule(text) {
            text.clear();
        }
        let Some(mut row) = row(text) else {
            above = None;
            continue;
        };
        let mut target = index;
        // A narrow first column wraps after the name.
        let goes_on = row
            .first()
            .is_some_and(|cell| cell.starts_with("0x") || cell.starts_with('('));
        if let Some((first, upper)) = above.filter(|above| goes_on && above.1.len() == row.len()) {
            let join = |(upper, lower)| format!("{upper} {lower}");
            row = upper.iter().zip(&row).map(join).collect();
            text.clear();
            target = first;
        }
        lines[target].text = row.join("  ").replace("<br>", "  ");
        above = Some((target, row)).filter(|_| target == index);
    }
}

/// The cells of `line`, unless its bars are a part of what a program printed.
fn row(line: &str) -> Option<Vec<String>> {
    // A string's value may hold any character.
    let (front, string) = match line.find("value='").zip(line.rfind('\'')) {
        Some((start, end)) => line.split_at(start.min(end)),
        None => (line, ""),
    };
    let (string, back) = string.split_at(string.rfind('\'').unwrap_or(0));
    let is_boxed = front.contains(|c| c != '|' && BARS.contains(&c));
    let is_enclosed = line.trim_end().ends_with('|') && front.trim_start().starts_with(['|', '>']);
    let is_cut = |(_, fields): (&str, &str)| {
        let fields = trim_marks(fields);
        ["min=", "max=", "default="]
            .iter()
            .any(|key| fields.starts_with(key))
    };
    if !is_boxed
        && !is_enclosed
        && !front
            .trim_start_matches([' ', '|'])
            .rsplit_once('|')
            .is_some_and(is_cut)
    {
        return None;
    }
    let mut row: Vec<_> = cells(front)?
        .into_iter()
        .map(|cell| match Type::from_word(cell) {
            Some(_) => format!("({cell})"),
            None => cell.to_owned(),
        })
        .collect();
    if !string.is_empty() {
        row.push(string.to_owned() + back.replace(BARS, " ").trim_end());
    }
    Some(row)
}
