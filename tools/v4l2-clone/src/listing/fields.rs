// SPDX-License-Identifier: GPL-2.0

//! Reading the rest of a control's line: `min=0 max=255 ... flags=slider`.

use crate::flags;

/// More than the text of a menu item or two 64-bit numbers, in parentheses.
const MAX_LABEL_CHARS: usize = 48;

/// A value as it is printed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Printed {
    Number(i64),
    Text(Vec<u8>),
    /// The members of an area or a rectangle, in the order of the struct.
    Members(Vec<i64>),
    /// `unsupported payload type`
    Hidden,
}

#[derive(Clone, Default)]
pub(super) struct Fields {
    pub(super) minimum: Option<i64>,
    pub(super) maximum: Option<i64>,
    pub(super) step: Option<i64>,
    pub(super) default: Option<i64>,
    pub(super) type_code: Option<u32>,
    pub(super) value: Option<Printed>,
    /// The menu item in parentheses after the value.
    pub(super) label: Option<String>,
    pub(super) elems: Option<i64>,
    pub(super) dims: Option<Vec<u32>>,
    pub(super) flags: Option<u32>,
    /// How many fields and flags were read.
    pub(super) count: usize,
    /// The words that were not.
    pub(super) unread: Vec<String>,
}

impl Fields {
    pub(super) fn parse(mut text: &str) -> Self {
        let mut fields = Self::default();
        loop {
            text = text.trim_start_matches([' ', '\t', ',']);
            if text.is_empty() {
                return fields;
            }
            if let Some(rest) = fields.read_field(text).or_else(|| fields.read_bare(text)) {
                fields.count += 1;
                text = rest;
                continue;
            }
            let word;
            (word, text) = text.split_at(text.find([' ', '\t']).unwrap_or(text.len()));
            if word.contains(|c: char| !c.is_ascii_punctuation()) {
                fields.unread.push(word.to_owned());
            }
        }
    }

    /// Reads `key=value`, unless the key was read before, and returns what follows.
    fn read_field<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (key, rest) = split_while(text, |c| c.is_ascii_lowercase());
        let rest = rest.trim_start().strip_prefix('=')?.trim_start();
        match key {
            "min" => fill(&mut self.minimum, rest, number),
            "max" => fill(&mut self.maximum, rest, number),
            "step" => fill(&mut self.step, rest, number),
            "default" => fill(&mut self.default, rest, number),
            "elems" => fill(&mut self.elems, rest, number),
            "type" => fill(&mut self.type_code, rest, type_code),
            "value" => fill(&mut self.value, rest, value),
            "dims" => fill(&mut self.dims, rest, dimensions),
            "flags" => fill(&mut self.flags, rest, flag),
            _ => None,
        }
    }

    /// Reads what has no key: a further flag, the value's menu item, or dimensions before 2020.
    fn read_bare<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        if let Some(flags) = &mut self.flags {
            let (flag, rest) = flag(text)?;
            *flags |= flag;
            Some(rest)
        } else if matches!(self.value, Some(Printed::Number(_))) {
            fill(&mut self.label, text, label)
        } else {
            fill(&mut self.dims, text, dimensions)
        }
    }
}

/// What was read from the start of a text, and the rest of the text.
type Read<'a, T> = Option<(T, &'a str)>;

fn fill<'a, T>(
    field: &mut Option<T>,
    text: &'a str,
    read: fn(&str) -> Read<'_, T>,
) -> Option<&'a str> {
    let (found, rest) = field.is_none().then(|| read(text))??;
    *field = Some(found);
    Some(rest)
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(belongs).len())
}

/// A number in decimal or hexadecimal. One with a fraction or with grouped digits is none.
pub(super) fn number(text: &str) -> Read<'_, i64> {
    let sign = usize::from(text.starts_with('-'));
    let (digits, rest) = split_while(&text[sign..], |c| c.is_alphanumeric() || c == '_');
    let after_mark = rest.strip_prefix(['.', ',', '\'', '\u{fffd}']);
    if after_mark.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    let number = match digits.strip_prefix("0x") {
        Some(hex) if sign == 0 => u64::from_str_radix(hex, 16).ok()? as i64,
        _ => text[..sign + digits.len()].parse().ok()?,
    };
    Some((number, rest))
}

fn type_code(text: &str) -> Read<'_, u32> {
    let (digits, rest) = split_while(text, char::is_alphanumeric);
    Some((
        u32::from_str_radix(digits.trim_start_matches("0x"), 16).ok()?,
        rest,
    ))
}

fn flag(text: &str) -> Read<'_, u32> {
    let (word, rest) = split_while(text, |c| c.is_alphanumeric() || c == '-' || c == '_');
    Some((flags::from_word(word)?, rest))
}

fn dimensions(mut text: &str) -> Read<'_, Vec<u32>> {
    let mut dims = Vec::new();
    while let Some(inside) = text.strip_prefix('[') {
        let (digits, rest) = split_while(inside, |c| c.is_ascii_digit());
        dims.push(digits.parse().ok()?);
        text = rest.strip_prefix(']')?;
    }
    (!dims.is_empty()).then_some((dims, text))
}

fn label(text: &str) -> Read<'_, String> {
    let inside = text.strip_prefix('(')?;
    let (mut depth, mut close) = (1, None);
    // A name that was cut short can lack a parenthesis of its own: the last one ends the label.
    for (index, character) in inside.char_indices().take(MAX_LABEL_CHARS) {
        match character {
            '(' => depth += 1,
            ')' => (depth, close) = (depth - 1, Some(index)),
            _ => {}
        }
        if depth == 0 {
            break;
        }
    }
    Some((inside[..close?].trim().to_owned(), &inside[close? + 1..]))
}

fn value(text: &str) -> Read<'_, Printed> {
    const QUOTES: [char; 4] = ['\'', '\u{2018}', '\u{2019}', '\u{2032}'];
    if let Some(inside) = text.strip_prefix(QUOTES) {
        let (string, rest) = inside.rsplit_once(QUOTES)?;
        return Some((Printed::Text(unescape(string.as_bytes())), rest));
    }
    let hidden = ["unsupported", "payload", "type"].iter();
    if let Some(rest) = hidden
        .into_iter()
        .try_fold(text, |text, word| text.trim_start().strip_prefix(word))
    {
        return Some((Printed::Hidden, rest));
    }
    let (word, rest) = split_while(text, |c| !c.is_whitespace());
    match members(word) {
        Some(members) => Some((Printed::Members(members), rest)),
        None => number(text).map(|(number, rest)| (Printed::Number(number), rest)),
    }
}

/// Reads `WxH`, `(L,T)/WxH` or `WxH@LxT`.
fn members(word: &str) -> Option<Vec<i64>> {
    let pair = |text: &str, separator| {
        let (first, second) = text.split_once(separator)?;
        Some([first.parse::<i64>().ok()?, second.parse().ok()?])
    };
    if let Some((corner, size)) = word
        .strip_prefix('(')
        .and_then(|word| word.split_once(")/"))
    {
        Some([pair(corner, ',')?, pair(size, 'x')?].concat())
    } else if let Some((size, corner)) = word.split_once('@') {
        Some([pair(corner, 'x')?, pair(size, 'x')?].concat())
    } else {
        // A bitmask's value was printed with eight digits; an area of width 0 has fewer.
        let is_hexadecimal = word.starts_with("0x") && word != "0x0";
        pair(word, 'x').filter(|_| !is_hexadecimal).map(Vec::from)
    }
}

/// Undoes the escapes in a string's value.
fn unescape(mut text: &[u8]) -> Vec<u8> {
    let hex = |digits: &[u8]| u8::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok();
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(&first) = text.first() {
        let (byte, length) = match text {
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'f', ..] => (b'\x0c', 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'x', _, _, ..] => hex(&text[2..4])
                .filter(|&byte| byte != 0)
                .map_or((first, 1), |byte| (byte, 4)),
            _ => (first, 1),
        };
        bytes.push(byte);
        text = &text[length..];
    }
    bytes
}
