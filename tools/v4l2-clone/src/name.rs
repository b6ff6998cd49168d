// SPDX-License-Identifier: GPL-2.0

//! The names of controls, as drivers report them and as `v4l2-ctl` prints them.

use crate::limits::MAX_NAME_BYTES;

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// `"Pan, Absolute"` becomes `"pan_absolute"`.
pub(crate) fn mangle(name: &str) -> String {
    let words: Vec<_> = words(name).collect();
    words.join("_").to_ascii_lowercase()
}

/// `"lens_heater"` becomes `"Lens Heater"`, which [`mangle`] turns back.
pub(crate) fn unmangle(name: &str) -> String {
    let capitalised = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    words(name).map(capitalised).collect::<Vec<_>>().join(" ")
}

/// `text` as the driver takes it: short enough, and with `?` for what cannot be printed.
pub(crate) fn fit(text: &str) -> String {
    let mut fitted = String::new();
    for mut character in text.chars() {
        if character.is_control() || character == char::REPLACEMENT_CHARACTER {
            character = '?';
        }
        if fitted.len() + character.len_utf8() > MAX_NAME_BYTES {
            break;
        }
        fitted.push(character);
    }
    fitted
}
