// SPDX-License-Identifier: GPL-2.0

//! Pointing out where a camera breaks the specification, which is often the bug being sought.

use crate::{catalogue, diagnostic::quoted, name::mangle, Camera, Control, Type};
use std::io;

/// Adds a warning for each fault of `camera`, and puts all warnings in the order of their lines.
pub(crate) fn review(camera: &mut Camera) {
    for control in &camera.controls {
        let mut faults = Vec::new();
        compare_with_standard(control, &mut faults);
        match control.read_error {
            Some(errno) => {
                let error = io::Error::from_raw_os_error(errno as i32);
                faults.push(format!("reading it fails: {error}"));
            }
            None => {
                check_range(control, &mut faults);
                check_values(control, &mut faults);
            }
        }
        let warning = |fault| control.remark(format!("{fault}; cloned as it is"));
        camera.warnings.extend(faults.into_iter().map(warning));
    }
    camera.warnings.sort_by_key(|warning| warning.line());
}

fn compare_with_standard(control: &Control, faults: &mut Vec<String>) {
    let Some(standard) = catalogue::standard(control.id) else {
        return;
    };
    let id = control.id;
    if mangle(&control.name) != mangle(standard.name) {
        let name = quoted(standard.name);
        faults.push(format!("the standard name of {id:#010x} is {name}"));
    }
    if control.type_ != standard.type_ {
        let (theirs, ours) = (standard.type_, control.type_);
        faults.push(format!(
            "the standard type of {id:#010x} is {theirs}, not {ours}"
        ));
    }
}

fn has_step(control: &Control) -> bool {
    control.type_.integer_bounds().is_some() || control.type_ == Type::STRING
}

fn check_range(control: &Control, faults: &mut Vec<String>) {
    let (minimum, maximum) = (control.minimum, control.maximum);
    if minimum > maximum && control.type_ != Type::BITMASK {
        faults.push(format!("minimum {minimum} is above maximum {maximum}"));
    } else if has_step(control) && is_off_step(control, maximum) {
        faults.push(format!(
            "maximum {maximum} is not on a step of {}",
            control.step
        ));
    }
    if has_step(control) && control.step as i64 <= 0 {
        faults.push(format!("step is {}", control.step as i64));
    }
    let bounds = control.type_.integer_bounds();
    if bounds.is_some_and(|bounds| !bounds.contains(&minimum) || !bounds.contains(&maximum)) {
        faults.push(format!("the range does not fit the type {}", control.type_));
    }
    if control.type_.is_menu() && control.menu.is_empty() {
        faults.push("the menu has no item".to_owned());
    }
}

fn check_values(control: &Control, faults: &mut Vec<String>) {
    let is_number = control.type_.integer_bounds().is_some()
        || control.type_.is_menu()
        || matches!(control.type_, Type::BOOLEAN | Type::BITMASK);
    let is_text = control.type_ == Type::STRING && control.dims.is_empty();
    let is_readable = control.is_readable();
    for (what, number) in [
        ("default", is_number.then_some(control.default)),
        (
            "value",
            control.number().filter(|_| is_number && is_readable),
        ),
        (
            "length",
            (is_text && is_readable).then(|| control.text().len() as i64),
        ),
    ] {
        if let Some((number, fault)) = number.and_then(|n| Some((n, misfit(control, n)?))) {
            faults.push(format!("{what} {number} {fault}"));
        }
    }
}

/// Why `control` should not hold `number`.
pub(crate) fn misfit(control: &Control, number: i64) -> Option<String> {
    let (minimum, maximum) = (control.minimum, control.maximum);
    let is_item = || u32::try_from(number).is_ok_and(|index| control.menu.contains_key(&index));
    if control.type_ == Type::BITMASK {
        let is_outside = (number & !maximum) as u32 != 0;
        is_outside.then(|| format!("has bits outside the mask {maximum:#010x}"))
    } else if !(minimum..=maximum).contains(&number) {
        Some(format!("is outside the range {minimum} to {maximum}"))
    } else if control.type_.is_menu() {
        (!control.menu.is_empty() && !is_item()).then(|| "is not a menu item".to_owned())
    } else {
        is_off_step(control, number).then(|| format!("is not on a step of {}", control.step))
    }
}

fn is_off_step(control: &Control, number: i64) -> bool {
    let rest = number.abs_diff(control.minimum).checked_rem(control.step);
    rest.is_some_and(|rest| rest != 0)
}
