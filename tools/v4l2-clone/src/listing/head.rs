// SPDX-License-Identifier: GPL-2.0

//! Recognising the start of a control's line, `name 0x00980900 (int) :`, wherever it stands.

use crate::Type;

pub(super) struct Head<'a> {
    /// Where it starts in the line.
    pub(super) start: usize,
    /// Where the fields start in the line.
    pub(super) end: usize,
    pub(super) name: &'a str,
    /// The hexadecimal digits of the ID.
    pub(super) id: Option<&'a str>,
    pub(super) type_word: &'a str,
}

/// The heads in `line`. There are several if line ends were lost.
pub(super) fn heads(line: &str) -> impl Iterator<Item = Head<'_>> {
    let mut resume = 0;
    line.match_indices('(').filter_map(move |(open, _)| {
        let head = (open >= resume).then(|| head_at(line, resume, open))??;
        resume = head.end;
        Some(head)
    })
}

/// The head whose type is in the parentheses at `open`, and which starts at `from` or later.
fn head_at(line: &str, from: usize, open: usize) -> Option<Head<'_>> {
    let inside = &line[open + 1..];
    let after_word = inside.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '-');
    let type_word = &inside[..inside.len() - after_word.len()];
    let after = after_word.strip_prefix(')')?.trim_start();

    let (mut before, mut name) = last_word(&line[from..open]);
    let is_hex =
        |digits: &&str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_hexdigit());
    let id = name.strip_prefix("0x").filter(is_hex);
    if id.is_some() {
        (before, name) = last_word(before);
    }
    // Programs that imitate v4l2-ctl print the name as it is, so it may be several words.
    if name.contains(|c: char| c.is_ascii_uppercase()) {
        (before, name) = last_phrase(&line[from..from + before.len() + name.len()]);
    }

    let is_known = type_word == "unknown" || Type::from_word(type_word).is_some();
    let is_named = id.is_some() || name.contains(|c: char| c.is_ascii_alphabetic());
    let fields = match after.strip_prefix(':') {
        Some(fields) if is_named && (is_known || id.is_some() && !name.is_empty()) => fields,
        None if is_named && is_known => {
            let has_fields = ["min=", "max=", "default="]
                .iter()
                .any(|key| after.starts_with(key));
            // Until 2010, a button's line ended with its type.
            let is_alone = || after.is_empty() && !before.contains(char::is_alphanumeric);
            let is_button = type_word == "button" && is_alone();
            (has_fields || is_button).then_some(after)?
        }
        _ => return None,
    };
    Some(Head {
        start: from + before.len(),
        end: line.len() - fields.len(),
        name,
        id,
        type_word,
    })
}

/// Splits off the words that `text` ends with, back to a gap or to the punctuation of a prefix.
fn last_phrase(text: &str) -> (&str, &str) {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || " ,_&-/".contains(c));
    let phrase = text[before.len()..].rsplit("  ").next().unwrap_or_default();
    let phrase = phrase.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    text.split_at(text.len() - phrase.len())
}

/// Splits off the word that `text` ends with, which Markdown may have marked up.
fn last_word(text: &str) -> (&str, &str) {
    let text = text.trim_end().trim_end_matches(['*', '`']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    text.split_at(before.len())
}
