// SPDX-License-Identifier: GPL-2.0

//! The items of a menu: those listed, or else stand-ins for those that `-l` omits.

use super::{
    complete::Gaps,
    entry::Entry,
    fields::{number, Printed},
};
use crate::{
    catalogue::{self, Standard},
    diagnostic::quoted,
    name::fit,
    Control, MenuItem, Type,
};

/// The most items that are made up for one menu, whatever its range.
const MAX_MADE_UP_ITEMS: usize = 1024;

/// The highest index that is listed, or else the highest standard one.
pub(super) fn last_index(control: &Control, entry: &Entry) -> Option<i64> {
    let listed = entry.items.last_key_value().map(|(&index, _)| index.into());
    let count = standard(control).map(|standard| standard.texts.len() + standard.integers.len());
    listed.or(count.map(|count| count as i64 - 1))
}

pub(super) fn fill(control: &mut Control, gaps: &mut Gaps<'_>) {
    if !control.type_.is_menu() {
        return;
    }
    let entry = gaps.entry;
    let current = match (&entry.fields.value, &entry.fields.label) {
        (Some(Printed::Number(index)), Some(label)) => u32::try_from(*index).ok().zip(Some(label)),
        _ => None,
    };
    // The text beside the value proves that there are items, whatever the other menus show.
    if entry.items.is_empty() && (!entry.shows_items || current.is_some()) {
        make_up(control, current.map(|(index, _)| index), gaps);
    }
    if let Some((index, label)) = current.filter(|_| control.type_ == Type::MENU) {
        let words = |text: &str| text.split_whitespace().collect::<String>();
        if let Some(text) = entry
            .items
            .get(&index)
            .filter(|text| words(text) != words(label))
        {
            let (text, label) = (quoted(text), quoted(label));
            gaps.warn(format!(
                "item {index} is {text}, but {label} beside the value; using the first"
            ));
        }
    }
    let current = current.filter(|(index, _)| !entry.items.contains_key(index));
    let listed = entry.items.iter().map(|(&index, text)| (index, text));
    for (index, text) in listed.chain(current) {
        let item = read_item(control.type_, index, text, gaps);
        control.menu.insert(index, item);
    }
}

fn read_item(type_: Type, index: u32, text: &str, gaps: &mut Gaps<'_>) -> MenuItem {
    if type_ == Type::INTEGER_MENU {
        let listed = number(text).map(|(number, _)| number);
        return MenuItem::Integer(gaps.fill(
            &format!("number for item {index}"),
            listed,
            index.into(),
        ));
    }
    let fitted = fit(text);
    if fitted != text {
        gaps.warn(format!(
            "item {index} is too long or unprintable; using {}",
            quoted(&fitted)
        ));
    }
    MenuItem::Text(fitted)
}

/// The standard control whose items `control` can use.
fn standard(control: &Control) -> Option<&'static Standard> {
    catalogue::standard(control.id).filter(|standard| standard.type_ == control.type_)
}

/// Fills the range with stand-ins, but for the item that is `shown` beside the value.
fn make_up(control: &mut Control, shown: Option<u32>, gaps: &mut Gaps<'_>) {
    let standard = standard(control);
    let range = control.minimum.max(0)..=control.maximum.min(i32::MAX.into());
    let (mut standard_items, mut other_items) = (0, 0);
    let is_missing = |index: &i64| shown.map(i64::from) != Some(*index);
    for index in range.take(MAX_MADE_UP_ITEMS).filter(is_missing) {
        let text = standard.and_then(|standard| standard.texts.get(index as usize));
        let integer = standard.and_then(|standard| standard.integers.get(index as usize));
        let (item, count) = match (text, integer) {
            (Some(&""), _) => continue,
            (Some(&text), _) => (MenuItem::Text(text.to_owned()), &mut standard_items),
            (_, Some(&integer)) => (MenuItem::Integer(integer), &mut standard_items),
            _ if control.type_ == Type::MENU => {
                (MenuItem::Text(format!("Item {index}")), &mut other_items)
            }
            _ => (MenuItem::Integer(index), &mut other_items),
        };
        *count += 1;
        control.menu.insert(index as u32, item);
    }
    let source = match (standard_items, other_items) {
        (0, 0) => return,
        (_, 0) => format!("{standard_items} standard"),
        (0, _) => format!("{other_items} made-up"),
        _ => format!("{standard_items} standard and {other_items} made-up"),
    };
    gaps.warn(format!(
        "no menu items are listed; using {source} ones, but the real menu may have holes, \
         which `v4l2-ctl -L` shows"
    ));
}
