// SPDX-License-Identifier: GPL-2.0

//! Recognising the lines that stand between and around controls.

use super::{
    entry::Failure,
    words::{labelled, pixels},
};
use crate::{layout::Layout, limits::MAX_NAME_BYTES, video::Fourcc};

/// What stands before `error 5 getting ext_ctrl Name`, the name, and the error.
pub(super) fn failure(line: &str) -> Option<(&str, &str, Failure)> {
    let (left, right) = line.split_once(" getting ")?;
    let (before, errno) = left.rsplit_once("error ")?;
    let (call, name) = right.trim_start().split_once(' ')?;
    let name = name.trim().trim_end_matches('`');
    let failure = Failure {
        errno: errno.trim().parse().ok()?,
        is_plain: call == "ctrl",
    };
    (matches!(call, "ctrl" | "ext_ctrl") && !name.is_empty()).then_some((before, name, failure))
}

/// Whether `line` may be a heading once its prefix is off.
pub(super) fn may_be_heading(line: &str) -> bool {
    let name = heading(line);
    ["Controls", "controls", "Class"]
        .iter()
        .any(|word| name.ends_with(word))
}

/// The name in a heading without prefix.
pub(super) fn heading_name(body: &str) -> Option<&str> {
    Some(heading(body)).filter(|name| (1..=MAX_NAME_BYTES).contains(&name.len()))
}

fn heading(text: &str) -> &str {
    text.trim_end_matches([' ', '\t', ':', '*', '`'])
}

/// Whether `line` holds fields of a control.
pub(super) fn has_fields(line: &str) -> bool {
    let keys = ["min=", "max=", "step=", "default=", "value=", "flags="];
    keys.iter().any(|key| line.contains(key))
}

/// Whether `line` stands for lines that the author has left out.
fn is_gap(line: &str) -> bool {
    let inside = line.trim_matches([' ', '[', ']', '(', ')', '<', '>']);
    ["...", "....", "\u{2026}", "snip"].contains(&inside)
}

/// Whether `line` is like `MJPG 640x480 30`, as in a table that someone has made.
fn is_row_of_formats(line: &str) -> bool {
    let mut words = line.split([' ', '\t', ',', ':', '@']);
    let code = words.next().and_then(|word| Fourcc::parse(word.get(..4)?));
    code.is_some_and(|code| {
        code.is_jpeg() || Layout::of(code.0).is_some() || code.0.to_le_bytes() == *b"MJPE"
    }) && words.any(|word| pixels(word).is_some())
}

/// Whether `line` looks like a part of any program's listing, and so must not be skipped in silence.
pub(super) fn looks_listed(line: &str) -> bool {
    const MARKS: [&str; 14] = [
        "(int)",
        "(bool)",
        "(menu)",
        "(button)",
        "(int64)",
        "(intmenu)",
        " 0x009",
        "ID099",
        "ID100",
        "step size",
        "CAN_READ",
        "True | False",
        " fps)",
        "Discrete ",
    ];
    let has_word = |word: &str| {
        let mut words = line.split(|c: char| !c.is_alphabetic());
        words.any(|other| other.eq_ignore_ascii_case(word))
    };
    let has_range =
        has_word("min") && has_word("max") && line.contains(|c: char| c.is_ascii_digit());
    let keys = [
        "Frame size",
        "Frame rates",
        "Frame intervals",
        "Raw",
        "Compressed",
    ];
    let is_failure = line.contains("VIDIOC_") && (has_word("failed") || has_word("error"));
    has_fields(line)
        || is_failure
        || is_gap(line)
        || is_row_of_formats(line)
        || has_range
        || MARKS.iter().any(|mark| line.contains(mark))
        || !labelled(line, &keys).is_empty()
}
