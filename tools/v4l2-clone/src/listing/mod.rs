// SPDX-License-Identifier: GPL-2.0

//! Reading the output of `v4l2-ctl -l`, `-L` or `--all`, in whatever state it was pasted.
//!
//! | step | module | result |
//! | --- | --- | --- |
//! | 1 | `decode` | clean lines of text |
//! | 2 | `scan` | what each run of `v4l2-ctl` says, word for word |
//! | 3 | `identify` | an ID for every control |
//! | 4 | `merge` | one entry an ID, all of one device |
//! | 5 | `complete`, `classes` | controls with nothing missing |

mod classes;
mod complete;
mod context;
mod decode;
mod draft;
mod entry;
mod fields;
mod head;
mod identify;
mod menu;
mod merge;
mod prefix;
mod reflow;
mod scan;
mod value;

use crate::{camera::Budget, review::review, Camera, Diagnostic, Result};
use std::io::Read;

/// The size of the largest text that is read.
pub const MAX_LISTING_BYTES: usize = 4 << 20;

/// Like [`parse`]. It stops reading as soon as the text is too large.
pub fn read(source: impl Read) -> Result<Camera> {
    let mut bytes = Vec::new();
    let mut source = source.take(MAX_LISTING_BYTES as u64 + 1);
    source.read_to_end(&mut bytes).map_err(Diagnostic::new)?;
    parse(&bytes)
}

/// Describes the one device whose controls are listed in `bytes`.
pub fn parse(bytes: &[u8]) -> Result<Camera> {
    if bytes.len() > MAX_LISTING_BYTES {
        return Err(Diagnostic::new(format!(
            "the text is over the limit of {MAX_LISTING_BYTES} bytes; cut it down to the listing"
        )));
    }
    let mut warnings = Vec::new();
    let text = decode::decode(bytes, &mut warnings);
    let mut runs = scan::scan(&text, &mut warnings)?;
    identify::identify(&mut runs, &mut warnings)?;
    let device = merge::merge(runs, &mut warnings)?;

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

    let mut camera = Camera {
        card: device.card,
        controls,
        warnings,
    };
    review(&mut camera);
    Ok(camera)
}
