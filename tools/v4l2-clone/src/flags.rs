// SPDX-License-Identifier: GPL-2.0

//! The words that `v4l2-ctl` has for control flags.

use v4l2_sys::*;

/// In the order in which they are printed.
const WORDS: &[(u32, &str)] = &[
    (CTRL_FLAG_GRABBED, "grabbed"),
    (CTRL_FLAG_DISABLED, "disabled"),
    (CTRL_FLAG_READ_ONLY, "read-only"),
    (CTRL_FLAG_UPDATE, "update"),
    (CTRL_FLAG_INACTIVE, "inactive"),
    (CTRL_FLAG_SLIDER, "slider"),
    (CTRL_FLAG_WRITE_ONLY, "write-only"),
    (CTRL_FLAG_VOLATILE, "volatile"),
    (CTRL_FLAG_HAS_PAYLOAD, "has-payload"),
    (CTRL_FLAG_EXECUTE_ON_WRITE, "execute-on-write"),
    (CTRL_FLAG_MODIFY_LAYOUT, "modify-layout"),
    (CTRL_FLAG_DYNAMIC_ARRAY, "dynamic-array"),
    (CTRL_FLAG_HAS_WHICH_MIN_MAX, "has-min-max"),
];

/// The flags that `word` stands for. Hyphens do not count: early versions wrote `readonly`.
pub(crate) fn from_word(word: &str) -> Option<u32> {
    if let Some(digits) = word.strip_prefix("0x") {
        return u32::from_str_radix(digits, 16).ok();
    }
    let letters = |word| str::bytes(word).filter(u8::is_ascii_alphanumeric);
    let known = WORDS
        .iter()
        .find(|known| letters(known.1).eq(letters(word)));
    known.map(|known| known.0)
}

/// What follows `flags=`.
pub(crate) fn to_words(mut flags: u32) -> String {
    let mut words = Vec::new();
    for &(flag, word) in WORDS {
        if flags & flag != 0 {
            words.push(word.to_owned());
            flags &= !flag;
        }
    }
    if flags != 0 {
        words.push(format!("{flags:#010x}"));
    }
    words.join(", ")
}
