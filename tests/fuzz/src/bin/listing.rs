// SPDX-License-Identifier: GPL-2.0

//! Feeds arbitrary bytes to the parser of `v4l2-clone`.

#![no_main]

use v4l2_clone::{limits::*, listing, video::Format, Control, MenuItem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Half of the inputs ask for a part.
    let part = [0, 0, 1, 2][bytes.len() % 4].try_into().ok();
    let camera = match listing::parse_part(bytes, part) {
        Ok(camera) => camera,
        Err(error) => return assert_printable(&error.to_string()),
    };
    for warning in &camera.warnings {
        assert_printable(&warning.to_string());
    }
    assert_printable(&camera.report().replace(['\n', '\t'], ""));

    assert!(camera.controls.len() <= MAX_CONTROLS && camera.formats.len() <= MAX_FORMATS);
    assert!(camera.controls.is_sorted_by(|a, b| a.id < b.id));
    camera
        .card
        .iter()
        .chain(&camera.driver)
        .for_each(|name| assert_name(name));
    camera.controls.iter().for_each(assert_acceptable);
    camera.formats.iter().for_each(assert_offerable);
    assert!(camera.bus_formats.len() <= MAX_FORMATS);
    camera.bus_formats.iter().for_each(assert_sizes);
    if let Some(mode) = camera.mode {
        assert!(camera
            .formats
            .iter()
            .any(|format| format.fourcc == mode.fourcc));
    }
});

/// Checks what the driver demands of a format.
fn assert_offerable(format: &Format) {
    assert_name(&format.description);
    assert_sizes(format);
    for size in &format.sizes {
        assert!(!size.intervals.is_empty());
        for interval in size.intervals.iter().flat_map(|span| span.ends()) {
            let (seconds, frames) = (u64::from(interval.0), u64::from(interval.1));
            assert!(
                frames <= seconds * u64::from(MAX_RATE)
                    && seconds <= frames * u64::from(MAX_SECONDS)
            );
        }
    }
}

fn assert_sizes(format: &Format) {
    assert!(!format.sizes.is_empty());
    for size in &format.sizes {
        let [least, most] = size.pixels.ends();
        assert!(least == most || format.sizes.len() == 1);
        for (least, most) in [(least.0, most.0), (least.1, most.1)] {
            assert!(1 <= least && least <= most && most <= MAX_SIDE);
        }
    }
}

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
