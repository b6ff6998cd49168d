// SPDX-License-Identifier: GPL-2.0

//! Reading what programs print about a camera, in whatever state it was pasted.
//!
//! | step | module | result |
//! | --- | --- | --- |
//! | 1 | `decode` | clean lines of text |
//! | 2 | `readers` | statements, the same whichever program made them |
//! | 3 | `runs` | what each run of a program says |
//! | 4 | `parts` | the runs that are about one camera |
//! | 5 | `identify` | an ID for every control |
//! | 6 | `merge` | one entry an ID |
//! | 7 | `complete`, `classes`, `formats`, `bus`, `complaints` | a camera with nothing missing |

mod bus;
mod clash;
mod classes;
mod complaints;
mod complete;
mod context;
mod decode;
mod draft;
mod entry;
mod enumeration;
mod fields;
mod formats;
mod frames;
mod head;
mod identify;
mod items;
mod markup;
mod menu;
mod merge;
mod parts;
mod paste;
mod prefix;
mod readers;
mod reflow;
mod runs;
mod value;
mod words;

use crate::{
    camera::Budget,
    diagnostic::quoted,
    review::review,
    Camera,
    Diagnostic,
    Result, //
};
use std::{
    io::Read,
    num::NonZeroUsize, //
};

/// The size of the largest text that is read.
pub const MAX_LISTING_BYTES: usize = 4 << 20;

/// Like [`parse`]. It stops reading as soon as the text is too large.
pub fn read(source: impl Read) -> Result<Camera> {
    read_part(source, None)
}

/// Like [`parse_part`]. It stops reading as soon as the text is too large.
pub fn read_part(source: impl Read, part: Option<NonZeroUsize>) -> Result<Camera> {
    let mut bytes = Vec::new();
    let mut source = source.take(MAX_LISTING_BYTES as u64 + 1);
    source.read_to_end(&mut bytes).map_err(Diagnostic::new)?;
    parse_part(&bytes, part)
}

/// Describes the one camera that is listed in `bytes`.
pub fn parse(bytes: &[u8]) -> Result<Camera> {
    parse_part(bytes, None)
}

/// Describes one `part` of a text that lists several cameras, or one camera several times.
pub fn parse_part(bytes: &[u8], part: Option<NonZeroUsize>) -> Result<Camera> {
    if bytes.len() > MAX_LISTING_BYTES {
        return Err(Diagnostic::new(format!(
            "the text is over the limit of {MAX_LISTING_BYTES} bytes; cut it down to the listing"
        )));
    }
    let mut warnings = Vec::new();
    let text = decode::decode(bytes, &mut warnings);
    let mut findings = readers::read(&text)?;
    warnings.append(&mut findings.warnings);
    let runs = runs::divide(findings.statements);
    if !runs.iter().any(runs::Run::has_camera) {
        return Err(no_camera(&text));
    }
    let mut runs = parts::choose(runs, part, &mut warnings)?;
    identify::identify(&mut runs, &mut warnings)?;
    let device = merge::merge(&mut runs, &mut warnings)?;

    let mut budget = Budget::default();
    let mut controls = Vec::new();
    for entry in device.entries.values() {
        controls.push(complete::complete(entry, &mut budget, &mut warnings)?);
    }
    for class in classes::class_controls(&device, &mut warnings) {
        budget.charge(&class)?;
        controls.push(class);
    }
    controls.sort_by_key(|control| control.id);
    if controls.is_empty() {
        warnings.push(Diagnostic::new(
            "no control is listed, so the clone has none",
        ));
    }

    let mut camera = Camera {
        card: device.card,
        driver: device.driver,
        controls,
        warnings,
        ..Camera::default()
    };
    formats::complete(&mut runs, &mut camera)?;
    bus::complete(&runs, &mut camera)?;
    complaints::apply(&runs, &mut camera);
    review(&mut camera);
    Ok(camera)
}

fn no_camera(text: &str) -> Diagnostic {
    const EXPECTED: &str = "expected the output of `v4l2-ctl -L` or `--list-formats-ext`, yavta, \
                            uvcdynctrl, fswebcam or `ffmpeg -list_formats`, with lines like \
                            \"brightness 0x00980900 (int) : min=0 max=255 ...\"";
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|(_, line)| !line.trim().is_empty());
    let near_miss = lines.clone().find(|(_, line)| context::looks_listed(line));
    match near_miss.or_else(|| lines.next()) {
        Some((number, line)) => {
            let line = quoted(line.trim());
            let message = format!("no control here ({line}) or in any other line; {EXPECTED}");
            Diagnostic::at(number, message)
        }
        None => Diagnostic::new(format!("no control: the text is empty; {EXPECTED}")),
    }
}
