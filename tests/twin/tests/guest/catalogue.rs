// SPDX-License-Identifier: GPL-2.0

//! Our catalogue of standard controls against the C framework's.

use std::collections::BTreeSet;

use twin::{differential::Pair, load_modules, protocol::option, standards, Framework, Table, Twin};
use v4l2_sys::*;

use crate::compare_controls;

#[test]
fn both_know_the_same_ids() {
    let _modules = load_modules();
    let [c, rust] = [Framework::C, Framework::Rust].map(|framework| {
        let all = standards(framework).unwrap();
        all.iter()
            .map(|standard| standard.id)
            .collect::<BTreeSet<_>>()
    });
    let (missing, extra) = (&c - &rust, &rust - &c);
    assert!(missing.is_empty(), "only C has {missing:#x?}");
    assert!(extra.is_empty(), "only we have {extra:#x?}");
    assert!(c.len() > 400, "only {} IDs", c.len());
}

#[test]
fn each_has_the_same_name_type_flags_menu_and_range() {
    let _modules = load_modules();
    let standards = standards(Framework::C).unwrap();
    let mut table = Table::default();
    table.controls = standards
        .iter()
        .map(|standard| standard.control(&mut table))
        .collect();

    let controls = compare_controls(&mut Pair::build(&table).unwrap());

    assert!(controls
        .iter()
        .map(|it| it.id)
        .eq(standards.iter().map(|it| it.id)));
    let classes = controls
        .iter()
        .filter(|it| it.type_ == CTRL_TYPE_CTRL_CLASS)
        .count();
    let items: u32 = standards.iter().map(|standard| standard.items).sum();
    println!(
        "{} controls in {classes} classes, with {items} menu items",
        controls.len()
    );
}

#[test]
fn we_dictate_no_range_or_menu_that_c_leaves_to_the_driver() {
    let _modules = load_modules();
    let standards = standards(Framework::C).unwrap();
    let open = standards
        .iter()
        .filter(|it| it.has_range == 0 && it.items == 0 && it.type_ < CTRL_TYPE_AREA);
    let mut checked = 0;
    for standard in open {
        let mut control = standard
            .control(&mut Table::default())
            .with(option::STANDARD_RANGE);
        (control.items, control.data_offset) = (0, 0);
        let mut table = Table::of([control]);
        table.without_node = true;
        assert!(
            Twin::build(Framework::Rust, &table).is_err(),
            "{standard:x?}"
        );
        checked += 1;
    }
    assert!(checked > 100, "only {checked} controls");
}
