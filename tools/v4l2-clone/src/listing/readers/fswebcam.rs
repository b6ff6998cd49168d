// SPDX-License-Identifier: GPL-2.0

//! The output of `fswebcam --list-controls`.
//!
//! ```text
//! Available Controls        Current Value   Range
//! ------------------        -------------   -----
//! Gain                      20 (50%)        0 - 40
//! Power Line Frequency      50 Hz           Disabled | 50 Hz | 60 Hz
//! ```

use crate::{
    catalogue,
    errno,
    limits::MAX_NAME_BYTES,
    listing::{
        entry::{
            Entry,
            Failure,
            Heading, //
        },
        fields::Printed,
        paste::{
            Findings,
            Line,
            Statement, //
        },
        prefix::Prefix,
        words::{
            after,
            integer,
            QUOTES, //
        },
    },
    Type, //
};

/// The width of the first column, with the space after it.
const NAME_COLUMN: usize = 26;

/// More words than a name and two menu items of 31 bytes each can have.
const MAX_WORDS: usize = 48;

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let mut prefix = Prefix::default();
    let mut in_table = false;
    // A line in the table that is no row. A second one ends the table.
    let mut stray: Option<&Line> = None;
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        if let Some(node) = after(&line.text, "--- Opening ") {
            findings.say(
                line.number,
                Statement::Node(node.trim_end_matches('.').to_owned()),
            );
            findings.take(line);
            continue;
        }
        let header = line.text.split_once("Available Controls");
        let header = header.filter(|(_, rest)| rest.contains("Current Value"));
        let body = prefix.strip(header.map_or(&line.text, |_| ""));
        let body = body.trim_end_matches([' ', '\t', '"', ',', '`']);
        // A percentage before a range is enough to tell a row by, if the header is lost.
        let is_telling = || body.contains("%)") && number(line.number, body).is_some();
        if header.is_some() || !in_table && is_telling() {
            findings.warn(
                line.number,
                "fswebcam lists no IDs, steps, defaults or flags; \
                 using standard IDs, step 1, the values as defaults, and no flags",
            );
            (in_table, stray) = (true, None);
        }
        if let Some((before, rest)) = header {
            prefix = Prefix::new(before);
            findings.take(line);
            if rest.contains(|c: char| c.is_ascii_digit()) {
                findings.warn(
                    line.number,
                    "rows that have lost their line ends are skipped",
                );
            }
            continue;
        }
        if !in_table || !line.is_taken && !body.contains(char::is_alphanumeric) {
            continue;
        }
        if let Some(heading) = heading(line.number, body) {
            findings.say(line.number, Statement::Heading(heading));
            findings.take(line);
            continue;
        }
        let entry = row(line.number, body, findings).or_else(|| {
            let cause = lines
                .peek()
                .copied()
                .filter(|next| next.text.contains("VIDIOC_"));
            let entry = unreadable(line.number, body, cause, findings)?;
            findings
                .taken
                .extend(cause.and_then(|_| lines.next()).map(|cause| cause.number));
            Some(entry)
        });
        let Some(entry) = entry else {
            // The last row has none after it, so only its looks tell it from what follows.
            if body.contains(" | ") || body.contains("  ") && !body.contains(':') {
                findings.skip(line.number, body);
                findings.take(line);
            } else {
                in_table = stray.replace(line).is_none();
            }
            continue;
        };
        if let Some(stray) = stray.take() {
            findings.skip(stray.number, &stray.text);
            findings.take(stray);
        }
        findings.take(line);
        findings.control(entry);
    }
}

/// Reads the row of a class control, whose type fswebcam does not know.
fn heading(line: usize, body: &str) -> Option<Heading> {
    let name = body
        .strip_suffix("[Unknown Control Type]")?
        .trim_end()
        .strip_suffix("N/A")?
        .trim_end();
    let id = catalogue::headings()
        .iter()
        .find(|known| known.name == name)?
        .id;
    Some(Heading {
        line,
        name: name.to_owned(),
        id: Some(id),
    })
}

fn row(line: usize, body: &str, findings: &mut Findings) -> Option<Entry> {
    let before = |ending: &[&str]| {
        let mut words = ending.iter().rev();
        words.try_fold(body, |text, word| Some(text.strip_suffix(word)?.trim_end()))
    };
    let typed = |name, type_, value: Option<i64>| {
        let mut entry = named(line, name)?;
        (entry.type_, entry.fields.value) = (type_, value.map(Printed::Number));
        Some(entry)
    };
    if let Some(name) = before(&["True", "True", "|", "False"]) {
        typed(name, Some(Type::BOOLEAN), Some(1))
    } else if let Some(name) = before(&["False", "True", "|", "False"]) {
        typed(name, Some(Type::BOOLEAN), Some(0))
    } else if let Some(name) = before(&["-", "[Button]"]) {
        typed(name, Some(Type::BUTTON), None)
    } else if let Some(name) = before(&["N/A", "[Unknown Control Type]"]) {
        let is_terse = false;
        typed(name, None, None).map(|entry| Entry { is_terse, ..entry })
    } else {
        number(line, body).or_else(|| menu(line, body, findings))
    }
}

fn named(line: usize, name: &str) -> Option<Entry> {
    (1..=MAX_NAME_BYTES)
        .contains(&name.len())
        .then(|| Entry::terse(line, name))
}

fn last_word(text: &str) -> Option<(&str, &str)> {
    let (before, word) = text.rsplit_once([' ', '\t'])?;
    Some((before.trim_end(), word))
}

/// Reads `Gain 20 (50%) 0 - 40`.
fn number(line: usize, body: &str) -> Option<Entry> {
    let (rest, maximum) = last_word(body)?;
    let (rest, minimum) = last_word(rest.strip_suffix(['-', '\u{2013}'])?.trim_end())?;
    let share = last_word(rest).filter(|(_, word)| word.ends_with("%)"));
    let (name, value) = last_word(share.map_or(rest, |(rest, _)| rest))?;
    let mut entry = named(line, name)?;
    entry.type_ = Some(Type::INTEGER);
    entry.fields.minimum = Some(integer(minimum)?);
    entry.fields.maximum = Some(integer(maximum)?);
    entry.fields.value = Some(Printed::Number(integer(value)?));
    Some(entry)
}

/// Reads a menu, whose name, current item and first item may have only one space between them.
fn menu(line: usize, body: &str, findings: &mut Findings) -> Option<Entry> {
    let mut pieces = body.split('|').map(str::trim);
    let front = pieces.next()?;
    let others: Vec<_> = pieces.filter(|item| !item.is_empty()).collect();
    let is_start = |&at: &usize| front[..at].ends_with(' ') && !front[at..].starts_with(' ');
    let starts = front.char_indices().map(|(at, _)| at).filter(is_start);
    let starts: Vec<_> = starts.take(MAX_WORDS).collect();

    let mut readings = Vec::new();
    for (position, &current) in starts.iter().enumerate() {
        for &first in &starts[position + 1..] {
            let (name, text) = (
                front[..current].trim_end(),
                front[current..first].trim_end(),
            );
            if text == &front[first..] || others.contains(&text) {
                let entry = named(line, name);
                let is_known = entry
                    .as_ref()
                    .is_some_and(|it| !catalogue::named(&it.name).is_empty());
                let is_aligned = current == NAME_COLUMN || front[..current].ends_with("  ");
                readings.extend(entry.map(|it| ((is_aligned, is_known), it, text, first)));
            }
        }
    }
    let (_, mut entry, current, first) = readings.into_iter().max_by_key(|reading| reading.0)?;

    let texts = [&[&front[first..]], &others[..]].concat();
    let indices = standard_indices(&entry.name, &texts).unwrap_or_else(|| {
        let message = "the items have no indices; counting from 0";
        findings.warnings.push(entry.remark(message));
        (0..).take(texts.len()).collect()
    });
    for (index, text) in indices.into_iter().zip(texts) {
        if text == current {
            entry.fields.value = Some(Printed::Number(index.into()));
        }
        entry.items.insert(index, text.to_owned());
    }
    entry.type_ = Some(Type::MENU);
    Some(entry)
}

fn standard_indices(name: &str, texts: &[&str]) -> Option<Vec<u32>> {
    let standard = catalogue::standard(catalogue::named(name).first()?.id)?;
    let index = |text| Some(standard.texts.iter().position(|known| known == text)? as u32);
    texts.iter().map(index).collect()
}

/// Reads the error that stands in for a row. The line after it names the `cause`.
fn unreadable(line: usize, body: &str, cause: Option<&Line>, out: &mut Findings) -> Option<Entry> {
    let rest = after(body, "Error reading value of ")?;
    let name = after(rest, "control ")?
        .trim_end_matches('.')
        .trim_matches(QUOTES);
    let mut entry = named(line, name)?;
    match after(rest, "menu item ") {
        Some(rest) => {
            let index = integer(rest.split(' ').next()?)?;
            entry.type_ = Some(Type::MENU);
            entry.fields.value = Some(Printed::Number(index));
            out.warnings.push(entry.remark(format!(
                "the real menu lacks item {index}, which is its value; the clone's may have it"
            )));
        }
        None => {
            let errno = cause.and_then(|cause| errno::find(&cause.text));
            entry.failure = Some(Failure {
                errno: errno.unwrap_or(libc::EIO as u32),
                is_plain: false,
            });
        }
    }
    Some(entry)
}
