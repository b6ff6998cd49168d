// SPDX-License-Identifier: GPL-2.0

//! Taking log prefixes and quoting off a line.
//!
//! A control's line shows what the prefix is: all that stands before the name. The lines around
//! it lose a prefix of the same shape.

/// Longer than any log prefix. What stands before a control beyond that is prose.
const MAX_PREFIX_BYTES: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Prefix(String);

impl Prefix {
    pub(super) fn new(before_name: &str) -> Self {
        let prefix = trim_marks(before_name).trim_end();
        Self(
            if prefix.len() > MAX_PREFIX_BYTES {
                ""
            } else {
                prefix
            }
            .to_owned(),
        )
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn strip<'a>(&self, line: &'a str) -> &'a str {
        let line = trim_marks(line);
        trim_marks(self.strip_shape(line).unwrap_or(line))
    }

    fn strip_shape<'a>(&self, mut line: &'a str) -> Option<&'a str> {
        // Beside a time or a line number, words change too: the month, the level, the thread.
        let words_vary = self.0.contains(|c: char| c.is_ascii_digit());
        let is_word = |token: &str| token.starts_with(char::is_alphanumeric);
        let mut prefix = self.0.as_str();
        while let Some((expected, rest)) = first_token(prefix) {
            let found;
            (prefix, (found, line)) = (rest, first_token(line)?);
            if found != expected && !(words_vary && is_word(found) && is_word(expected)) {
                return None;
            }
        }
        Some(line)
    }
}

/// Splits off a run of letters and digits, or else one character.
fn first_token(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let word = text.len() - text.trim_start_matches(char::is_alphanumeric).len();
    Some(text.split_at(word.max(text.chars().next()?.len_utf8())))
}

/// Takes off indentation and the marks of mail quotes, comments, lists, diffs and code blocks.
pub(super) fn trim_marks(mut line: &str) -> &str {
    loop {
        line = line.trim_start_matches([' ', '\t', '>', '|', '#', '*', '`', '~', '+', ';', '"']);
        match ["//", "- ", "-\t"]
            .iter()
            .find_map(|mark| line.strip_prefix(mark))
        {
            Some(rest) => line = rest,
            None => return line,
        }
    }
}
