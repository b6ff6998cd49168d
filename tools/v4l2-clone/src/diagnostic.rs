// SPDX-License-Identifier: GPL-2.0

//! Warnings and errors.

use std::fmt;

/// The result of an operation that explains its failure to the user.
pub type Result<T = ()> = std::result::Result<T, Diagnostic>;

/// A warning or an error. It holds no control character, whatever it quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    line: Option<usize>,
    message: String,
}

impl Diagnostic {
    /// A message about no line in particular.
    pub fn new(message: impl fmt::Display) -> Self {
        Self::at(None, message)
    }

    pub(crate) fn at(line: impl Into<Option<usize>>, message: impl fmt::Display) -> Self {
        Self {
            line: line.into(),
            message: printable(&message.to_string()),
        }
    }

    /// The same message, with `more` at its end.
    pub(crate) fn and(self, more: impl fmt::Display) -> Self {
        Self::at(self.line, format!("{}{more}", self.message))
    }

    /// The line of the listing that this is about, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Diagnostic {}

/// `text` with its control characters written as escapes, so that a terminal does not obey them.
pub fn printable(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped
}

/// The start of `text` in quotes, short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
