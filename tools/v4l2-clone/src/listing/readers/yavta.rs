// SPDX-License-Identifier: GPL-2.0

//! The output of `yavta -l` and `yavta --enum-formats`.
//!
//! ```text
//! --- User Controls (class 0x00980001) ---
//! control 0x00980918 `Power Line Frequency' min 0 max 1 step 1 default 1 current 1.
//!   0: Disabled
//!   1: 50 Hz (*)
//! ```

use crate::{
    catalogue,
    errno,
    ioctl::Ioctl,
    listing::{
        entry::{
            Entry,
            Heading, //
        },
        enumeration::Enumeration,
        fields::{
            Fields,
            Printed, //
        },
        items::{
            self,
            Item, //
        },
        paste::{
            Complaint,
            Findings,
            Line,
            Statement, //
        },
        prefix::Prefix,
        words::{
            after,
            fractions,
            integer,
            labelled,
            naturals,
            parenthesised,
            sizes,
            QUOTES, //
        },
    },
    name::fit,
    video::{
        Format,
        Fourcc,
        Size,
        Span, //
    },
    Type, //
};
use v4l2_sys::CTRL_ID_MASK;

const CONTROL: &str = "control 0x";

const KEYS: [&str; 5] = ["min", "max", "step", "default", "current"];

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    read_formats(lines, findings);
    let mut has_warned = false;
    let is_visible = |line: &&Line| line.is_taken || line.text.contains(char::is_alphanumeric);
    let mut lines = lines.iter().filter(is_visible).peekable();
    while let Some(line) = lines.next() {
        if read_error(line, findings) {
            continue;
        }
        let mut pieces = line.text.split(CONTROL);
        let before = pieces.next().unwrap_or_default();
        let is_known =
            read_device(line.number, before, findings) | read_class(line.number, before, findings);
        let prefix = Prefix::new(if is_known { "" } else { before });
        let mut pieces = pieces.peekable();
        while let Some(piece) = pieces.next() {
            let mut text = piece.to_owned();
            let (mut listed, mut used) = (Vec::new(), vec![line]);
            if pieces.peek().is_none() {
                let goes_on = |text: &str, next: &Line| {
                    let first = prefix
                        .strip(&next.text)
                        .split(' ')
                        .next()
                        .unwrap_or_default();
                    let is_field = KEYS.contains(&first) || first == "n/a";
                    let is_whole = after(text, " current").is_some_and(|value| !value.is_empty());
                    !is_whole && (is_field || integer(first.trim_end_matches('.')).is_some())
                };
                while let Some(next) = lines.next_if(|next| used.len() < 4 && goes_on(&text, next))
                {
                    text.extend([" ", prefix.strip(&next.text)]);
                    used.push(next);
                }
            }
            let Some((mut entry, tail)) = control(line.number, &text) else {
                continue;
            };
            listed.extend(
                items::starts(tail)
                    .next()
                    .and_then(|at| item(line.number, &tail[at..])),
            );
            while let Some(next) = lines.peek().filter(|_| pieces.peek().is_none()) {
                let body = prefix.strip(&next.text);
                let Some(item) = item(next.number, body).filter(|_| !body.contains(CONTROL)) else {
                    break;
                };
                listed.push(item);
                used.extend(lines.next());
            }
            if !std::mem::replace(&mut has_warned, true) {
                let message = "yavta lists no types or flags; using standard types, and no flags";
                findings.warn(line.number, message);
            }
            let has_lost_items = items::settle(&mut entry, listed, &mut findings.warnings);
            guess_type(&mut entry, findings);
            findings.control(entry);
            if has_lost_items {
                findings.say(line.number, Statement::LostItems);
            }
            read_class(line.number, tail, findings);
            used.into_iter().for_each(|line| findings.take(line));
        }
        if is_known || has_warned && line.text.trim_end().ends_with(" controls found.") {
            findings.take(line);
        }
    }
}

fn item(line: usize, body: &str) -> Option<Item> {
    let (index, text) = items::item(body)?;
    // What follows the last item, if line ends were lost.
    let text = text
        .split("--- ")
        .next()?
        .replace("(*)", "")
        .trim()
        .to_owned();
    Some(Item { line, index, text })
}

fn id(digits: &str) -> Option<u32> {
    let id = u32::from_str_radix(digits.get(..8)?, 16).ok();
    id.filter(|id| (1..=CTRL_ID_MASK).contains(id))
}

/// Reads what follows `control 0x`, and returns what is left after the value.
fn control(line: usize, text: &str) -> Option<(Entry, &str)> {
    let id = id(text)?;
    let is_range = |&(at, _): &(usize, &str)| text[at..].split_whitespace().nth(2) == Some("max");
    let (start, _) = text.match_indices(" min ").find(is_range)?;
    let mut entry = Entry::terse(line, text.get(8..start)?.trim().trim_matches(QUOTES));
    entry.id = id;

    let (range, value) = text[start..]
        .split_once(" current")
        .unwrap_or((&text[start..], ""));
    let range = KEYS.iter().fold(range.to_owned(), |range, key| {
        range.replace(&format!(" {key} "), &format!(" {key}="))
    });
    entry.fields = Fields::parse(&range);
    let value = value.trim_start();
    let (word, tail) = value.split_once([' ', '\t']).unwrap_or((value, ""));
    entry.fields.value = integer(word.trim_end_matches(['.', '`'])).map(Printed::Number);
    let standard = catalogue::standard(id).map(|standard| standard.type_);
    entry.type_ = if word.starts_with("0x") {
        Some(Type::BITMASK)
    } else if word.is_empty() && entry.fields.step == Some(0) && entry.fields.maximum == Some(0) {
        Some(Type::BUTTON)
    } else {
        standard.filter(|&standard| standard != Type::CLASS)
    };
    if entry.type_ == Some(Type::STRING) {
        entry.fields.value = Some(Printed::Text(value.trim_end_matches('.').into()));
    }
    // Whatever else is missing, yavta did not leave out by design.
    entry.is_terse = entry.fields.value.is_some() && entry.fields.default.is_some();
    Some((entry, tail))
}

fn guess_type(entry: &mut Entry, findings: &mut Findings) {
    if !entry.fields.unread.is_empty() {
        findings.skip(entry.line, &entry.fields.unread.join(" "));
    }
    if !entry.items.is_empty() && !entry.type_.is_some_and(Type::is_menu) {
        entry.type_ = Some(Type::MENU);
    }
    let ends = [entry.fields.minimum, entry.fields.maximum];
    let is_wide = ends
        .iter()
        .flatten()
        .any(|&end| i32::try_from(end).is_err());
    let guess = match (entry.type_, ends) {
        (None | Some(Type::INTEGER), _) if is_wide => Type::INTEGER64,
        (None, [Some(0), Some(1)]) => Type::BOOLEAN,
        (None, _) => Type::INTEGER,
        (Some(Type::BOOLEAN), [_, Some(2..)]) => Type::INTEGER,
        (Some(_), _) => return,
    };
    entry.type_ = Some(guess);
    findings
        .warnings
        .push(entry.remark(format!("no standard type fits; using {guess}")));
}

/// Reads `--- User Controls (class 0x00980001) ---`.
fn read_class(line: usize, text: &str, findings: &mut Findings) -> bool {
    let Some((before, digits)) = text.split_once(" (class 0x") else {
        return false;
    };
    let name = before.rsplit(['-', '\u{2014}']).next().unwrap_or_default();
    let (name, id) = (fit(name.trim()), id(digits));
    findings.say(line, Statement::Heading(Heading { line, name, id }));
    true
}

/// Reads ``Device `Card' on `bus' (driver 'name') supports ...`` and the lines around it.
fn read_device(line: usize, text: &str, findings: &mut Findings) -> bool {
    if let Some((node, _)) = after(text, "Device /").and_then(|it| it.split_once(" opened.")) {
        findings.say(line, Statement::Node(format!("/{node}")));
        return true;
    }
    if let Some(format) = after(text, "Video format:").and_then(|text| format_in_force(line, text))
    {
        findings.say(line, Statement::FormatInForce(format));
        return true;
    }
    let device = after(text, "Device ").and_then(|rest| rest.strip_prefix(QUOTES));
    let is_end = |card: &(&str, &str)| card.0.ends_with(QUOTES) && card.1.contains("video");
    let Some((card, rest)) = device.and_then(|it| it.rsplit_once(" on ")).filter(is_end) else {
        return false;
    };
    if let Some((driver, _)) = after(rest, "(driver ").and_then(|it| it.split_once(')')) {
        findings.say(
            line,
            Statement::Driver(driver.trim_matches(QUOTES).to_owned()),
        );
    }
    findings.say(
        line,
        Statement::Card(card.trim_end_matches(QUOTES).to_owned()),
    );
    true
}

/// Reads `unable to get control 0x00980913: Broken pipe (32).`
fn read_error(line: &Line, findings: &mut Findings) -> bool {
    let complaint = || {
        let (verb, rest) = after(&line.text, "unable to ")?.split_once(" control 0x")?;
        let ioctl = match verb {
            "get" => "G_EXT_CTRLS",
            "set" => "S_EXT_CTRLS",
            _ => "QUERYCTRL",
        };
        Some(Complaint {
            line: line.number,
            ioctl: Ioctl::parse(ioctl),
            control: Some(format!("{:#010x}", id(rest)?)),
            words: String::new(),
            errno: errno::find(rest)?,
        })
    };
    let Some(complaint) = complaint() else {
        return false;
    };
    findings.say(line.number, Statement::Complaint(complaint));
    findings.take(line);
    true
}

/// The code in `YUYV (56595559)`, where the name is yavta's own, and what follows it.
fn code(text: &str) -> Option<(String, &str)> {
    let (_, rest) = text.split_once('(')?;
    let number = u32::from_str_radix(rest.get(..8)?, 16).ok()?;
    let code = Fourcc(number).to_string();
    Some((code.trim_matches('\'').to_owned(), after(rest, ")")?))
}

fn format_in_force(line: usize, text: &str) -> Option<Format> {
    let (code, rest) = code(text)?;
    let [width, height, ..] = naturals(rest)[..] else {
        return None;
    };
    Some(Format {
        fourcc: Fourcc::parse(&code)?,
        sizes: vec![Size::new(Span::Discrete((width, height)))],
        line: Some(line),
        ..Format::default()
    })
}

fn read_formats(lines: &[Line], findings: &mut Findings) {
    let mut list = Enumeration::default();
    for line in lines {
        let number = line.number;
        let start = after(&line.text, "Format ").and_then(|rest| rest.split_once(": "));
        let start = start.and_then(|(index, rest)| Some((index.parse::<u32>().ok()?, code(rest)?)));
        if let Some((index, (code, _))) = start {
            if index == 0 {
                list.finish(findings);
            }
            list.format(number, &code, findings);
            findings.take(line);
            continue;
        }
        let fields = labelled(&line.text, &["Type", "Name", "Frame size"]);
        if line.is_taken || fields.is_empty() && line.text.contains(char::is_alphabetic) {
            list.end_format();
        }
        for (key, value) in fields {
            match key {
                _ if list.current().is_none() => continue,
                "Name" => list.describe(value, 0),
                "Frame size" => read_size(number, value, &mut list, findings),
                _ => {}
            }
            findings.take(line);
        }
    }
    list.finish(findings);
}

/// Reads `640x480 (1/30, 1/15)` or `2x2 - 640x480 (by 2x2) (1/30 - 1/1)`.
fn read_size(line: usize, text: &str, list: &mut Enumeration, findings: &mut Findings) {
    let open = text
        .match_indices('(')
        .find(|&(at, _)| !text[at..].starts_with("(by"));
    let (size, intervals) = text.split_at(open.map_or(text.len(), |(at, _)| at));
    list.size(line, text, sizes(size), findings);
    let pieces = parenthesised(intervals).unwrap_or_default().split(',');
    if intervals.len() > 1 && !intervals.contains(')') {
        findings.warn(line, "the list of intervals is cut short");
    }
    for text in pieces.filter(|text| !text.trim().is_empty()) {
        list.interval(line, text, fractions(text), findings);
    }
}
