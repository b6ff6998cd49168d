// SPDX-License-Identifier: GPL-2.0

//! Feeds arbitrary bytes to the parser of `v4l2-clone`.

#![no_main]

use v4l2_clone::{limits::*, listing, Control, MenuItem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let camera = match listing::parse(bytes) {
        Ok(camera) => camera,
        Err(error) => return assert_printable(&error.to_string()),
    };
    for warning in &camera.warnings {
        assert_printable(&warning.to_string());
    }
    assert_printable(&camera.to_string().replace(['\n', '\t'], ""));

    assert!((1..=MAX_CONTROLS).contains(&camera.controls.len()));
    assert!(camera.controls.is_sorted_by(|a, b| a.id < b.id));
    camera.card.iter().for_each(|card| assert_name(card));
    camera.controls.iter().for_each(assert_acceptable);
});

fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}

fn assert_name(name: &str) {
    assert!(name.len() <= MAX_NAME_BYTES, "{name:?}");
    assert_printable(name);
}

/// Checks what the driver demands of a control.
fn assert_acceptable(control: &Control) {
    assert!((1..=0x0fff_ffff).contains(&control.id));
    assert!(control
        .read_error
        .is_none_or(|errno| (1..=MAX_READ_ERROR).contains(&errno)));
    assert_name(&control.name);
    for item in control.menu.values() {
        if let MenuItem::Text(text) = item {
            assert_name(text);
        }
    }

    let element = control.elem_size as usize;
    let capacity = control
        .dims
        .iter()
        .fold(element, |size, &dim| size * dim as usize);
    assert!((1..=MAX_PAYLOAD_BYTES).contains(&capacity) && control.dims.len() <= 4);
    let payloads = &control.payloads;
    assert!(payloads.current.len() <= capacity * usize::from(control.has_payload()));
    for limit in [&payloads.default, &payloads.minimum, &payloads.maximum] {
        assert!(limit.is_empty() || limit.len() == element);
    }
}
