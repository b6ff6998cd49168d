// SPDX-License-Identifier: GPL-2.0

//! The small pieces of syntax that the output of several programs has in common.

use super::fields::number;
use crate::video::{
    Interval,
    Span, //
};

/// The quotation marks that programs print, and those that word processors make of them.
pub(super) const QUOTES: [char; 7] = [
    '\'', '`', '"', '\u{2018}', '\u{2019}', '\u{201c}', '\u{201d}',
];

/// Each `Key : value` in `line` that has one of `keys`. There are several if line ends were lost.
pub(super) fn labelled<'a>(line: &'a str, keys: &[&'static str]) -> Vec<(&'static str, &'a str)> {
    let mut found = Vec::new();
    for (colon, _) in line.match_indices(':') {
        let before = line[..colon].trim_end_matches([' ', '\t', '*']);
        found.extend(keys.iter().find_map(|&key| {
            let start = before.strip_suffix(key)?;
            (!start.ends_with(char::is_alphanumeric)).then_some((key, start.len(), colon + 1))
        }));
    }
    let ends = found.iter().skip(1).map(|&(_, start, _)| start);
    let values = found.iter().zip(ends.chain([line.len()]));
    values
        .map(|(&(key, _, value), end)| (key, line[value..end].trim()))
        .collect()
}

/// What follows the first `mark` in `line`.
pub(super) fn after<'a>(line: &'a str, mark: &str) -> Option<&'a str> {
    Some(line.split_once(mark)?.1.trim())
}

/// A number that is all of `word`.
pub(super) fn integer(word: &str) -> Option<i64> {
    number(word).and_then(|(number, rest)| rest.is_empty().then_some(number))
}

/// The numbers in `text`, whatever stands between them, up to the first that is too large.
pub(super) fn naturals(text: &str) -> Vec<u32> {
    let words = text.split(|c: char| !c.is_ascii_digit());
    let words = words.filter(|word| !word.is_empty());
    words.map_while(|word| word.parse().ok()).collect()
}

/// Reads `640x480`.
pub(super) fn pixels(word: &str) -> Option<(u32, u32)> {
    let (width, height) = word.split_once(['x', '\u{d7}'])?;
    Some((width.parse().ok()?, height.parse().ok()?))
}

/// Reads `1/30`.
pub(super) fn fraction(word: &str) -> Option<Interval> {
    let (numerator, denominator) = word.trim().split_once('/')?;
    Interval::new(numerator.parse().ok()?, denominator.parse().ok()?)
}

/// The text inside the parentheses that `text` starts with, or to its end if they stay open.
pub(super) fn parenthesised(text: &str) -> Option<&str> {
    let inside = text.trim_start().strip_prefix('(')?;
    let mut depth = 1;
    let end = inside.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    Some(&inside[..end.unwrap_or(inside.len())])
}

/// `video0` and `0` become `/dev/video0`.
pub(super) fn node(word: &str) -> String {
    match word.strip_prefix("video").unwrap_or(word).parse::<u8>() {
        Ok(number) => format!("/dev/video{number}"),
        Err(_) => word.to_owned(),
    }
}

/// The code in `'YUYV' (YUYV 4:2:2)`, and what follows it.
pub(super) fn quoted_code(text: &str) -> Option<(&str, &str)> {
    let (code, rest) = text.strip_prefix(QUOTES)?.split_once(QUOTES)?;
    (code.len() <= "Y16 -BE".len()).then_some((code, rest))
}

/// Reads one to three fractions, whatever stands between them: an interval or a range of them.
pub(super) fn fractions(text: &str) -> Option<Span<Interval>> {
    let words = text
        .split([' ', '(', ')'])
        .filter(|word| word.contains('/'));
    Span::new(&words.map(fraction).collect::<Option<Vec<_>>>()?)
}

/// Reads one to three pairs of numbers, whatever stands between them: a size or a range of them.
pub(super) fn sizes(text: &str) -> Option<Span<(u32, u32)>> {
    let numbers = naturals(text);
    let pairs = numbers.chunks(2).map(|pair| Some((pair[0], *pair.get(1)?)));
    Span::new(&pairs.collect::<Option<Vec<_>>>()?)
}
