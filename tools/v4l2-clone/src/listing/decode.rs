// SPDX-License-Identifier: GPL-2.0

//! Undoing what editors, terminals, browsers and mail programs do to characters.

use super::markup::unformat;
use crate::Diagnostic;
use std::{char::REPLACEMENT_CHARACTER, iter, str::Chars};

/// Turns bytes into text whose only control characters are tabs and line ends.
pub(super) fn decode(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> String {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        _ if is_mostly_zero(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if is_mostly_zero(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ if is_quoted_printable(bytes) => utf8(&unquote(bytes), warnings),
        _ => utf8(bytes, warnings),
    };
    let text = match text.contains('\n') {
        true => text,
        false => text.replace('\r', "\n"),
    };
    let mut cleaned = String::with_capacity(text.len());
    for line in text.split('\n') {
        cleaned.extend([&unformat(&clean(line)), "\n"]);
    }
    cleaned
}

/// Whether the first or the second bytes of pairs look like the high bytes of ASCII in UTF-16.
fn is_mostly_zero(bytes: &[u8], half: usize) -> bool {
    let pairs = bytes.chunks_exact(2);
    let zeros = pairs.filter(|pair| pair[half] == 0 && pair[1 - half] != 0);
    zeros.count() > bytes.len() / 4
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes
        .chunks_exact(2)
        .flat_map(<[u8; 2]>::try_from)
        .map(unit);
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes
        .chunks_exact(4)
        .flat_map(<[u8; 4]>::try_from)
        .map(unit);
    let characters = units.map(|unit| char::from_u32(unit).unwrap_or(REPLACEMENT_CHARACTER));
    characters.collect()
}

fn utf8(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> String {
    if let Err(error) = std::str::from_utf8(bytes) {
        let line = bytes[..error.valid_up_to()]
            .split(|&byte| byte == b'\n')
            .count();
        warnings.push(Diagnostic::at(
            line,
            "bytes that are not UTF-8 are read as Latin-1; convert any other code page with iconv",
        ));
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}

/// Whether this is the source of a mail, in which `=` is `=3D`.
fn is_quoted_printable(bytes: &[u8]) -> bool {
    let is_field = |window: &[u8]| {
        [b"min=3D", b"max=3D", b"ult=3D", b"ags=3D"]
            .contains(&&window.try_into().unwrap_or_default())
    };
    bytes.windows(6).any(is_field)
}

/// Decodes quoted-printable. Blank lines make up for soft line breaks, so line numbers hold.
fn unquote(mut bytes: &[u8]) -> Vec<u8> {
    let digit = |byte: &u8| {
        char::from(*byte)
            .to_digit(16)
            .filter(|_| !byte.is_ascii_lowercase())
    };
    let mut decoded = Vec::with_capacity(bytes.len());
    let mut soft_breaks = 0;
    loop {
        bytes = match bytes {
            [] => return decoded,
            [b'=', b'\n', rest @ ..] | [b'=', b'\r', b'\n', rest @ ..] => {
                soft_breaks += 1;
                rest
            }
            [b'\n', rest @ ..] => {
                decoded.extend(iter::repeat_n(b'\n', std::mem::take(&mut soft_breaks) + 1));
                rest
            }
            [b'=', high, low, rest @ ..] if digit(high).and(digit(low)).is_some() => {
                decoded.extend(digit(high).zip(digit(low)).map(|(h, l)| (h * 16 + l) as u8));
                rest
            }
            [byte, rest @ ..] => {
                decoded.push(*byte);
                rest
            }
        };
    }
}

/// Drops what is invisible, makes spaces plain, and marks other control characters as unreadable.
fn clean(line: &str) -> String {
    let is_debris = |character: char| character.is_control() && !matches!(character, '\t' | '\x1b');
    let mut characters = line.trim_matches(is_debris).chars();
    let mut cleaned = String::with_capacity(line.len());
    while let Some(character) = characters.next() {
        match character {
            '\x1b' if skip_escape_sequence(&mut characters) => {}
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => {}
            '\u{2060}'..='\u{2069}' | '\u{feff}' => {}
            '\t' | '\r' => cleaned.push(character),
            _ if character.is_control() => cleaned.push(REPLACEMENT_CHARACTER),
            _ if character.is_whitespace() => cleaned.push(' '),
            _ => cleaned.push(character),
        }
    }
    cleaned
}

/// Skips the rest of a terminal's colour, cursor or title sequence, if that is what follows.
fn skip_escape_sequence(characters: &mut Chars<'_>) -> bool {
    let Some(kind @ ('[' | ']' | '(')) = characters.clone().next() else {
        return false;
    };
    characters.next();
    let last = characters.find(|character| match kind {
        '[' => ('@'..='~').contains(character),
        ']' => matches!(character, '\x07' | '\x1b'),
        _ => true,
    });
    if kind == ']' && last == Some('\x1b') {
        characters.next();
    }
    true
}
