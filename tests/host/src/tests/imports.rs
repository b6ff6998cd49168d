// SPDX-License-Identifier: GPL-2.0

//! The parts of the framework import in one direction only.

use std::{collections::BTreeSet, fs, mem::take, path::Path};

use proc_macro2::{TokenStream, TokenTree};

/// A part may name those before it. A module belongs to the longest of these that its path starts
/// with, so a folder's own file, which re-exports, comes after all that is in the folder.
const PARTS: &[&str] = &[
    "sys",
    "ctrl_handler::model",
    "ctrl_handler::codec",
    "ctrl_handler::define",
    "ctrl_handler::catalogue",
    "ctrl_handler::state",
    "ctrl_handler::driver",
    "ctrl_handler::ops",
    "ctrl_handler",
    "v4l2::support",
    "v4l2::media",
    "v4l2::vb2",
    "v4l2::node",
    "v4l2::ctrl_ioctl",
    "v4l2::properties",
    "v4l2::video",
    "v4l2::m2m",
    "v4l2::subdev",
    "v4l2::i2c",
    "v4l2::hardware",
    "v4l2",
];

type Segments = Vec<String>;

fn segments(path: &str) -> Segments {
    path.split("::").map(str::to_owned).collect()
}

/// Returns the position in `PARTS`. The crate's root comes after them all.
fn rank(path: &[String]) -> usize {
    // The root gives these of `ctrl_handler` their public names.
    if path
        .first()
        .is_some_and(|name| ["ctrl", "cid", "codec"].contains(&&**name))
    {
        return rank(&segments("ctrl_handler"));
    }
    let holders = (0..PARTS.len()).filter(|part| path.starts_with(&segments(PARTS[*part])));
    let innermost = holders.max_by_key(|part| PARTS[*part].len());
    innermost.unwrap_or(PARTS.len())
}

/// Collects the paths in `code` that start with `crate` or `super`, or that continue `prefix`.
fn paths(code: TokenStream, module: &[String], prefix: &[String], found: &mut Vec<Segments>) {
    let (mut path, mut previous) = (prefix.to_vec(), [String::new(), String::new()]);
    for token in code {
        let word = match &token {
            TokenTree::Group(_) => String::new(),
            other => other.to_string(),
        };
        match (&token, word.as_str()) {
            (TokenTree::Group(group), _) => {
                let inner = (previous[0] == "mod").then(|| previous[1].clone());
                let module: Segments = module.iter().cloned().chain(inner).collect();
                let is_list = previous[1] == ":";
                if !is_list && path.len() > 1 {
                    found.push(path.clone());
                }
                // `pub(super)` and its like import nothing.
                if previous[1] != "pub" {
                    paths(
                        group.stream(),
                        &module,
                        if is_list { &path } else { &[] },
                        found,
                    );
                }
                path.clear();
            }
            // In an exported macro, `$crate` is the way in for a driver.
            (_, "crate") if previous[1] != "$" => path = segments("crate"),
            (_, "super") => {
                if path.is_empty() {
                    path = [&segments("crate"), module].concat();
                }
                path.pop();
            }
            (_, "self") if !path.is_empty() => found.push(take(&mut path)),
            (_, ":") => {}
            (TokenTree::Ident(_), _) if !path.is_empty() => path.push(word.clone()),
            _ => {
                found.extend((!path.is_empty()).then(|| path.clone()));
                path = if word == "," { prefix.to_vec() } else { vec![] };
            }
        }
        previous = [previous[1].clone(), word];
    }
    found.extend((path.len() > prefix.len()).then_some(path));
}

/// Returns the paths in the code of `module` that lead to a later part.
fn wrong_way(module: &str, code: &str) -> Vec<String> {
    let (module, mut found) = (segments(module), Vec::new());
    paths(code.parse().unwrap(), &module, &[], &mut found);
    found.retain(|path| rank(&path[1..]) > rank(&module));
    found.iter().map(|path| path.join("::")).collect()
}

/// Checks a module's file and its folder, and returns how many files there were.
fn check(root: &Path, module: &str, faults: &mut Vec<String>) -> usize {
    let is_listed = PARTS.contains(&module);
    if module.matches("::").count() == 1 && !module.starts_with("sys") && !is_listed {
        faults.push(format!("{module} has no place in PARTS"));
    }
    let folder = root.join(module.replace("::", "/"));
    let code = fs::read_to_string(folder.with_extension("rs")).unwrap_or_default();
    let imports = wrong_way(module, &code).into_iter();
    faults.extend(imports.map(|path| format!("{module} uses {path}")));

    let entries = fs::read_dir(&folder).into_iter().flatten();
    let mut children: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    children.retain(|child| child.is_dir() || child.extension().is_some_and(|it| it == "rs"));
    let names = children.iter().map(|child| child.file_stem().unwrap());
    let names: BTreeSet<_> = names.map(|name| name.to_string_lossy()).collect();
    let check_child = |name| check(root, &format!("{module}::{name}"), faults);
    names.iter().map(check_child).sum::<usize>() + usize::from(!code.is_empty())
}

#[test]
fn imports_go_one_way() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut faults = Vec::new();
    for module in ["sys", "ctrl_handler", "v4l2"] {
        assert!(
            check(&root, module, &mut faults) > 5,
            "{module} is not there"
        );
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_way_of_naming_a_later_part_is_noticed() {
    for (code, path) in [
        ("use crate::v4l2::node::File;", "v4l2::node::File"),
        (
            "use crate::{sys::uapi, v4l2::{node::{File}}};",
            "v4l2::node::File",
        ),
        ("use crate::{v4l2::{self}, sys::uapi};", "v4l2"),
        ("use super::super::ops::*;", "ctrl_handler::ops"),
        (
            "use super::super::{model::Id, ops as o};",
            "ctrl_handler::ops::as::o",
        ),
        ("use crate::ctrl_handler::Handler;", "ctrl_handler::Handler"),
        ("use crate::ctrl::Handler;", "ctrl::Handler"),
        ("fn f() { g(crate::v4l2::h(1)) }", "v4l2::h"),
        (
            "mod m { type T = super::super::super::ops::Item; }",
            "ctrl_handler::ops::Item",
        ),
    ] {
        let found = wrong_way("ctrl_handler::state::store", code);
        assert_eq!(found, [format!("crate::{path}")], "{code}");
    }
    assert_eq!(
        wrong_way("sys::bug", "use crate::ctrl_handler::model::Id;").len(),
        1
    );
    assert_eq!(wrong_way("v4l2::media", "use super::video::Node;").len(), 1);
}

#[test]
fn earlier_parts_comments_and_visibility_are_let_through() {
    let code = "use super::{Row, super::model::Id}; use crate::sys::{self, uapi};
        /// See [`Node`](crate::video::Node).
        pub(in crate::ctrl_handler) struct S(pub(super) u8);
        mod m { use super::super::Row; }";
    assert_eq!(wrong_way("ctrl_handler::state::store", code), [""; 0]);
}

#[test]
fn a_new_folder_needs_a_place() {
    let mut faults = Vec::new();
    check(Path::new("/nonexistent"), "v4l2::radio", &mut faults);
    assert_eq!(faults, ["v4l2::radio has no place in PARTS"]);
}
