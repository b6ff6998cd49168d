// SPDX-License-Identifier: GPL-2.0

//! The standard controls, looked up by ID or by the name that `v4l2-ctl` prints.

mod other_names;
mod tables;

use crate::{name::mangle, Type};
use other_names::OTHER_NAMES;
use std::{collections::HashMap, sync::LazyLock};

/// A standard control.
pub(crate) struct Standard {
    pub(crate) id: u32,
    pub(crate) name: &'static str,
    pub(crate) type_: Type,
    /// The items of a menu, from index 0. An empty text is a hole.
    pub(crate) texts: &'static [&'static str],
    /// The items of an integer menu, from index 0.
    pub(crate) integers: &'static [i64],
}

/// A name that a control has or had.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    pub(crate) id: u32,
    pub(crate) name: &'static str,
}

fn standard_controls() -> impl Iterator<Item = &'static Standard> {
    tables::TABLES.iter().copied().flatten()
}

/// Every known name, today's first.
fn names() -> impl Iterator<Item = Known> {
    let current = standard_controls().map(|control| (control.id, control.name));
    let names = current.chain(OTHER_NAMES.iter().copied());
    names.map(|(id, name)| Known { id, name })
}

pub(crate) fn standard(id: u32) -> Option<&'static Standard> {
    static BY_ID: LazyLock<HashMap<u32, &Standard>> =
        LazyLock::new(|| standard_controls().map(|known| (known.id, known)).collect());
    BY_ID.get(&id).copied()
}

/// The controls whose name `v4l2-ctl` prints, or used to print, as `mangled`.
pub(crate) fn named(mangled: &str) -> &'static [Known] {
    static BY_NAME: LazyLock<HashMap<String, Vec<Known>>> = LazyLock::new(|| {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for known in names().filter(|known| !is_class_control(known.id)) {
            by_name.entry(mangle(known.name)).or_default().push(known);
        }
        by_name
    });
    BY_NAME.get(mangled).map_or(&[], Vec::as_slice)
}

/// The class controls, whose names are the headings of a listing.
pub(crate) fn headings() -> &'static [Known] {
    static HEADINGS: LazyLock<Vec<Known>> =
        LazyLock::new(|| names().filter(|known| is_class_control(known.id)).collect());
    &HEADINGS
}

/// The ID of the class control that `id` is listed under.
pub(crate) fn class_control(id: u32) -> u32 {
    id & 0x0fff_0000 | 1
}

fn is_class_control(id: u32) -> bool {
    class_control(id) == id
}
