// SPDX-License-Identifier: GPL-2.0

//! Markdown and box-drawn tables with a column for each field.
//!
//! ```text
//! | Control | Type | Min | Max | Default |
//! | ------- | ---- | --- | --- | ------- |
//! | gain    | int  | 0   | 40  | 20      |
//! ```

use crate::{
    catalogue,
    diagnostic::quoted,
    listing::{
        entry::Entry,
        fields::{
            number,
            Fields,
            Printed, //
        },
        frames::{
            cells,
            is_rule, //
        },
        head::heads,
        paste::{
            Findings,
            Line, //
        },
        words::integer,
    },
    name::mangle,
    Type, //
};
use v4l2_sys::CTRL_ID_MASK;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Name,
    Id,
    Type,
    Minimum,
    Maximum,
    Range,
    Step,
    Default,
    Value,
    Flags,
    Items,
}

fn column(title: &str) -> Option<Column> {
    let title = mangle(title);
    let title = title.strip_prefix("v4l2_").unwrap_or(&title);
    let title = title.strip_prefix("control_").unwrap_or(title);
    Some(match title.strip_suffix("_value").unwrap_or(title) {
        "control" | "controls" | "ctrl" | "name" | "parameter" | "property" | "setting" => {
            Column::Name
        }
        "id" | "cid" => Column::Id,
        "type" => Column::Type,
        "min" | "minimum" => Column::Minimum,
        "max" | "maximum" => Column::Maximum,
        "range" | "min_max" => Column::Range,
        "step" => Column::Step,
        "def" | "default" => Column::Default,
        "current" | "value" => Column::Value,
        "flags" => Column::Flags,
        "items" | "menu" | "menu_items" | "options" => Column::Items,
        _ => return None,
    })
}

pub(super) fn read(mut lines: &[Line], findings: &mut Findings) {
    while let Some((header, rest)) = lines.split_first() {
        lines = rest;
        let titles = cells(&header.text).unwrap_or_default();
        let columns: Vec<_> = titles.iter().copied().map(column).collect();
        let has = |column| columns.contains(&Some(column));
        if !has(Column::Name) || !has(Column::Range) && !has(Column::Maximum) {
            continue;
        }
        let is_inside = |line: &&Line| is_rule(&line.text) || cells(&line.text).is_some();
        let body;
        (body, lines) = rest.split_at(rest.iter().take_while(is_inside).count());
        let rows = body.iter().filter(|line| !is_rule(&line.text));

        let mut table = Findings::default();
        let entries = rows.map(|line| row(line, &columns, &mut table));
        let entries: Vec<_> = entries.flatten().collect();
        // Other things than controls have ranges too.
        let is_control = |entry: &Entry| entry.id != 0 || !catalogue::named(&entry.name).is_empty();
        let has_fields = body.iter().any(|line| line.text.contains("min="));
        if has_fields || !entries.iter().any(is_control) {
            continue;
        }
        for (title, _) in titles
            .iter()
            .zip(&columns)
            .filter(|(_, known)| known.is_none())
        {
            findings.warn(
                header.number,
                format!("the column {} is skipped", quoted(title)),
            );
        }
        findings.warnings.append(&mut table.warnings);
        entries
            .into_iter()
            .for_each(|entry| findings.control(entry));
        body.iter()
            .chain([header])
            .for_each(|line| findings.take(line));
    }
}

fn row(line: &Line, columns: &[Option<Column>], findings: &mut Findings) -> Option<Entry> {
    let cells = cells(&line.text)?;
    let known = columns
        .iter()
        .zip(&cells)
        .filter_map(|(column, cell)| Some(((*column)?, *cell)));
    let is_blank = |cell: &str| !cell.contains(char::is_alphanumeric) || mangle(cell) == "n_a";
    let known: Vec<_> = known.filter(|(_, cell)| !is_blank(cell)).collect();
    let name = known.iter().find(|(column, _)| *column == Column::Name);
    let Some(&(_, name)) = name.filter(|_| cells.len() == columns.len() && known.len() > 1) else {
        findings.skip(line.number, &line.text);
        return None;
    };

    let mut entry = Entry {
        line: line.number,
        name: mangle(name),
        ..Entry::default()
    };
    // The first cell may be the whole start of a line of `v4l2-ctl`.
    if let Some(head) = heads(&format!("{name} :")).next() {
        (entry.name, entry.type_) = (mangle(head.name), Type::from_word(head.type_word));
        entry.id = head
            .id
            .and_then(|digits| id(&format!("0x{digits}")))
            .unwrap_or(0);
    }
    for (column, cell) in known {
        if fill(&mut entry, column, cell).is_none() {
            let message = format!("{} is not understood; skipped", quoted(cell));
            findings.warnings.push(entry.remark(message));
        }
    }
    if !entry.items.is_empty() {
        entry.type_.get_or_insert(Type::MENU);
    }
    // Such a table seldom has the items of all its menus.
    entry.may_omit_items = true;
    Some(entry)
}

fn id(cell: &str) -> Option<u32> {
    let id = u32::try_from(integer(cell)?).ok();
    id.filter(|id| (1..=CTRL_ID_MASK).contains(id))
}

fn fill(entry: &mut Entry, column: Column, cell: &str) -> Option<()> {
    let text = cell.replace('\u{2212}', "-");
    // The text of a menu item may follow.
    let value = || {
        let (number, rest) = number(text.trim_start_matches('+'))?;
        (rest.is_empty() || rest.trim_start().starts_with('(')).then_some(number)
    };
    let fields = &mut entry.fields;
    match column {
        Column::Name => {}
        Column::Id => entry.id = id(cell)?,
        Column::Type => entry.type_ = Some(type_(cell)?),
        Column::Minimum => fields.minimum = Some(value()?),
        Column::Maximum => fields.maximum = Some(value()?),
        Column::Range => {
            (fields.minimum, fields.maximum) = range(&text).map(|(a, b)| (Some(a), Some(b)))?
        }
        Column::Step => fields.step = Some(value()?),
        Column::Default => fields.default = Some(value()?),
        Column::Value => fields.value = Some(Printed::Number(value()?)),
        Column::Flags => {
            let read = Fields::parse(&format!("flags={cell}"));
            fields.flags = read.flags;
            read.unread.is_empty().then_some(())?;
        }
        Column::Items => {
            for item in cell.replace("<br>", ",").split([',', ';']) {
                let (index, text) = item.split_once([':', '='])?;
                entry
                    .items
                    .insert(index.trim().parse().ok()?, text.trim().to_owned());
            }
        }
    }
    Some(())
}

fn type_(cell: &str) -> Option<Type> {
    match &mangle(cell)[..] {
        "integer" => Some(Type::INTEGER),
        "boolean" => Some(Type::BOOLEAN),
        word => Type::from_word(word).filter(|&type_| type_ != Type::CLASS),
    }
}

/// Reads `0-40`, `-5 to 5`, `0..40`, `[0, 40]` and the like.
fn range(cell: &str) -> Option<(i64, i64)> {
    let text = cell.trim_matches(['[', ']']).replace(' ', "");
    let sign = usize::from(text.starts_with('-'));
    let end = sign + text[sign..].find(|c: char| !c.is_ascii_digit())?;
    let (minimum, rest) = text.split_at(end);
    let marks = [
        "...", "..", "to", "-", "\u{2013}", "\u{2014}", "\u{2026}", "~", "/", ",",
    ];
    let maximum = marks.iter().find_map(|mark| rest.strip_prefix(mark))?;
    Some((minimum.parse().ok()?, maximum.parse().ok()?))
}
