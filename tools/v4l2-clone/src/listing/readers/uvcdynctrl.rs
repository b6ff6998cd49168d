// SPDX-License-Identifier: GPL-2.0

//! The output of `uvcdynctrl -c`, `-c -v` and `-f`.
//!
//! ```text
//! Listing available controls for device video0:
//!   Gain
//!     ID      : 0x00000003,
//!     Type    : Dword,
//!     Flags   : { CAN_READ, CAN_WRITE },
//!     Values  : [ 0 .. 40, step size: 1 ],
//!     Default : 20
//! ```

use crate::{
    catalogue,
    limits::MAX_NAME_BYTES,
    listing::{
        entry::Entry,
        enumeration::Enumeration,
        paste::{
            Findings,
            Line,
            Statement, //
        },
        prefix::Prefix,
        words::{
            self,
            after,
            fractions,
            integer,
            labelled,
            parenthesised,
            sizes,
            QUOTES, //
        },
    },
    name::mangle,
    video::{
        Interval,
        Span, //
    },
    Type, //
};
use v4l2_sys::{
    CTRL_FLAG_READ_ONLY,
    CTRL_FLAG_WRITE_ONLY, //
};

const FIELDS: [&str; 5] = ["ID", "Type", "Flags", "Values", "Default"];

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let is_visible = |line: &&Line| line.is_taken || line.text.contains(char::is_alphanumeric);
    let lines: Vec<_> = lines.iter().filter(is_visible).collect();
    for (index, line) in lines.iter().enumerate() {
        let Some((before, rest)) = line.text.split_once("Listing available ") else {
            continue;
        };
        if let Some((node, _)) = after(rest, " for device ").and_then(|it| it.split_once(':')) {
            findings.say(line.number, Statement::Node(words::node(node)));
            if rest.trim_end().ends_with(':') {
                findings.take(line);
            }
            if rest.starts_with("controls") {
                read_names(before, &lines[index + 1..], findings);
            }
        }
    }
    read_controls(&lines, findings);
    read_formats(&lines, findings);
}

/// Reads the bare names that are printed without `-v`.
fn read_names(before: &str, lines: &[&Line], findings: &mut Findings) {
    if lines
        .get(1)
        .is_some_and(|line| id_start(&line.text).is_some())
    {
        return;
    }
    let prefix = Prefix::new(before);
    let name = |line: &Line| Some(prefix.strip(&line.text).trim_end().to_owned());
    let is_known = |name: String| !catalogue::named(&mangle(&name)).is_empty();
    for (index, line) in lines.iter().enumerate() {
        let text = name(line).unwrap_or_default();
        let is_indented = line.text.trim_end().len() > before.len() + text.len();
        let follows = lines[index..]
            .iter()
            .take(2)
            .flat_map(|line| name(line))
            .any(is_known);
        let fits = (1..=MAX_NAME_BYTES).contains(&text.len()) && !text.contains([':', '$', '=']);
        if !fits || !is_indented && !follows {
            return;
        }
        if index == 0 {
            findings.warn(
                line.number,
                "only names are listed; `uvcdynctrl -c -v` shows ranges",
            );
        }
        findings.take(line);
        findings.control(Entry {
            is_terse: false,
            ..Entry::terse(line.number, &text)
        });
    }
}

/// Where `ID : 0x...,` starts. The comma tells it from the IDs that other programs print.
fn id_start(line: &str) -> Option<usize> {
    let (_, value) = *labelled(line, &FIELDS)
        .first()
        .filter(|field| field.0 == "ID")?;
    integer(value.strip_suffix(',')?).and(line.rfind("ID"))
}

fn read_controls(lines: &[&Line], findings: &mut Findings) {
    let mut has_warned = false;
    for (index, pair) in lines.windows(2).enumerate() {
        let Some(start) = id_start(&pair[1].text) else {
            continue;
        };
        let prefix = Prefix::new(&pair[1].text[..start]);
        let name = prefix.strip(&pair[0].text).trim_end();
        if name.is_empty() || name.contains(':') {
            continue;
        }
        if !std::mem::replace(&mut has_warned, true) {
            findings.warn(
                pair[0].number,
                "uvcdynctrl lists no values, few flags and IDs of its own; \
                 using the defaults as values, and standard IDs",
            );
        }
        let mut entry = Entry::terse(pair[0].number, name);
        pair.iter().for_each(|line| findings.take(line));

        // The fields, with the lines that a long list of items was wrapped into.
        let mut text = String::new();
        for line in &lines[index + 2..] {
            let is_open = text.matches('{').count() > text.matches('}').count();
            let is_field = !labelled(&line.text, &FIELDS[1..]).is_empty();
            if text.contains("Default") || id_start(&line.text).is_some() || !is_open && !is_field {
                break;
            }
            text.extend([" ", prefix.strip(&line.text)]);
            findings.take(line);
        }
        for (key, value) in labelled(&text, &FIELDS) {
            if fill(&mut entry, key, value.trim_end_matches([',', '`'])).is_none() {
                findings.skip(entry.line, &format!("{key} : {value}"));
            }
        }
        // What is cut off is not omitted by design.
        entry.is_terse = entry.fields.default.is_some();
        findings.control(entry);
    }
}

fn fill(entry: &mut Entry, key: &str, value: &str) -> Option<()> {
    let fields = &mut entry.fields;
    match (key, value) {
        ("Type", "Byte" | "Word" | "Dword") => entry.type_ = Some(Type::INTEGER),
        ("Type", "Boolean") => entry.type_ = Some(Type::BOOLEAN),
        ("Type", "Choice") => entry.type_ = Some(Type::MENU),
        ("Type", "Button") => entry.type_ = Some(Type::BUTTON),
        ("Flags", _) => {
            fields.flags = match (value.contains("CAN_READ"), value.contains("CAN_WRITE")) {
                (true, false) => Some(CTRL_FLAG_READ_ONLY),
                (false, true) => Some(CTRL_FLAG_WRITE_ONLY),
                _ => None,
            }
        }
        ("Values", _) if value.starts_with('[') => {
            let (minimum, rest) = value.trim_matches(['[', ']']).split_once("..")?;
            let (maximum, step) = rest.split_once(", step size:")?;
            let [minimum, maximum, step] = [minimum, maximum, step].map(|it| integer(it.trim()));
            (fields.minimum, fields.maximum) = (Some(minimum?), Some(maximum?));
            fields.step = Some(step?);
        }
        ("Values", _) => {
            let mut rest = value.strip_prefix('{')?.strip_suffix('}')?.trim();
            while !rest.is_empty() {
                let inside = rest.strip_prefix(QUOTES)?;
                let is_end = |&(at, _): &(usize, _)| inside[..at].ends_with(QUOTES);
                let (text, tail) = inside.split_at(inside.match_indices('[').find(is_end)?.0);
                let (index, tail) = tail[1..].split_once(']')?;
                entry
                    .items
                    .insert(index.parse().ok()?, text.strip_suffix(QUOTES)?.to_owned());
                rest = tail.trim_start_matches([',', ' ']);
            }
        }
        ("Default", _) => fields.default = Some(integer(value)?),
        _ => return None,
    }
    Some(())
}

fn read_formats(lines: &[&Line], findings: &mut Findings) {
    const KEYS: [&str; 6] = [
        "Pixel format",
        "Frame size",
        "Frame sizes",
        "Frame rates",
        "Frame interval",
        "Frame intervals",
    ];
    let mut list = Enumeration::default();
    for line in lines {
        if line.is_taken || line.text.contains("Listing available ") {
            list.finish(findings);
        }
        let number = line.number;
        for (key, value) in labelled(&line.text, &KEYS) {
            match (key, value.find('(')) {
                ("Pixel format", Some(open)) if open <= "YUYV ".len() => {
                    let description = parenthesised(&value[open..]).unwrap_or_default();
                    list.format(number, value[..open].trim(), findings);
                    list.describe(description.split("; MIME").next().unwrap_or_default(), 0);
                }
                _ if key == "Pixel format" || list.current().is_none() => continue,
                ("Frame size" | "Frame sizes", _) => {
                    list.size(number, value, sizes(value), findings)
                }
                _ => {
                    for text in value.split(',') {
                        list.interval(number, text, interval(text.trim()), findings);
                    }
                }
            }
            findings.take(line);
        }
    }
    list.finish(findings);
}

/// Reads a rate, or one to three fractions.
fn interval(text: &str) -> Option<Span<Interval>> {
    if let Ok(rate) = text.parse() {
        return Interval::new(1, rate).map(Span::Discrete);
    }
    fractions(text)
}
