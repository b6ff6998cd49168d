// SPDX-License-Identifier: GPL-2.0

//! Recognising the lines that stand between and around controls.

use super::{entry::Failure, prefix::trim_marks};
use crate::limits::MAX_NAME_BYTES;

/// A command line that lists controls, or names the card.
pub(super) struct Command {
    pub(super) node: Option<String>,
    pub(super) asks_for_menus: bool,
}

pub(super) fn command(line: &str) -> Option<Command> {
    let (before, arguments) = line.split_once("v4l2-ctl ")?;
    let before = trim_marks(before).trim_end();
    // A sentence that mentions a command is less exact than a prompt.
    let is_prompt =
        before.is_empty() || before.ends_with(['$', '#', '%']) || before.ends_with("sudo");
    let (mut lists, mut asks_for_menus, mut node) = (false, false, None);
    let words = arguments
        .split([' ', '\t', '='])
        .filter(|word| !word.is_empty());
    let mut words = words.map(|word| word.trim_matches(['`', '\'', '"', ':', ',']));
    while let Some(word) = words.next() {
        match word {
            "|" | ";" | "&&" => {
                asks_for_menus = false;
                break;
            }
            "-l" | "--list-ctrls" | "--all" | "-D" | "--info" => lists = true,
            _ if word == "-L" || word.starts_with("--list-ctrls-") => {
                (lists, asks_for_menus) = (true, is_prompt);
            }
            "-d" | "--device" => node = words.next(),
            _ => node = word.strip_prefix("-d").or(node),
        }
    }
    let node = node
        .or(is_prompt.then_some("0"))
        .map(|node| match node.parse::<u8>() {
            Ok(number) => format!("/dev/video{number}"),
            Err(_) => node.to_owned(),
        });
    lists.then_some(Command {
        node,
        asks_for_menus,
    })
}

/// The name in `Card type : Name`.
pub(super) fn card(line: &str) -> Option<&str> {
    let (_, rest) = line.split_once("Card type")?;
    Some(rest.trim_start().strip_prefix(':')?.trim()).filter(|name| !name.is_empty())
}

/// What stands before `error 5 getting ext_ctrl Name`, and what that says.
pub(super) fn failure(line: &str) -> Option<(&str, Failure)> {
    let (left, right) = line.split_once(" getting ")?;
    let (before, errno) = left.rsplit_once("error ")?;
    let (call, name) = right.trim_start().split_once(' ')?;
    let failure = Failure {
        errno: errno.trim().parse().ok()?,
        name: name.trim().trim_end_matches('`').to_owned(),
        is_plain: call == "ctrl",
    };
    (matches!(call, "ctrl" | "ext_ctrl") && !failure.name.is_empty()).then_some((before, failure))
}

/// The index and the text of `1: 50 Hz`.
pub(super) fn item(body: &str) -> Option<(u32, &str)> {
    let (index, text) = body.split_once(':')?;
    let is_time_of_day = text.starts_with(|c: char| c.is_ascii_digit());
    let index = index.parse().ok().filter(|_| !is_time_of_day)?;
    Some((index, text.trim().trim_end_matches('`')))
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

/// Whether `line` holds fields of a control, and so must not be skipped in silence.
pub(super) fn has_fields(line: &str) -> bool {
    let keys = ["min=", "max=", "step=", "default=", "value=", "flags="];
    keys.iter().any(|key| line.contains(key))
}
