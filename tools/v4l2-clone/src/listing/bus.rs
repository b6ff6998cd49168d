// SPDX-License-Identifier: GPL-2.0

//! Making the formats of a sub-device of all that a paste says about them.

use super::{
    formats::{
        check_limits,
        USUAL_SIZE, //
    },
    paste::BusFact,
    runs::Run,
};
use crate::{
    limits::MAX_SIDE,
    video::{
        Format,
        Fourcc,
        Mode,
        Size,
        Span, //
    },
    Camera,
    Diagnostic,
    Result, //
};
use std::slice;

pub(super) fn complete(runs: &[Run], camera: &mut Camera) -> Result {
    let (mut formats, mut mode) = (Vec::<Format>::new(), None);
    let mut facts: Vec<_> = runs.iter().flat_map(|run| &run.bus).collect();
    // The list of codes gives the order, wherever it stands.
    facts.sort_by_key(|(_, fact)| !matches!(fact, BusFact::Code(_)));
    for &(line, fact) in facts {
        let (code, sizes) = match fact {
            BusFact::Code(code) => (code, None),
            BusFact::Sizes(code, least, most) => (code, Some((least, most))),
            BusFact::InForce(code, pixels) => (code, Some((pixels, pixels))),
        };
        let is_side = |least, most| 1 <= least && least <= most && most <= MAX_SIDE;
        if sizes.is_some_and(|(least, most)| !is_side(least.0, most.0) || !is_side(least.1, most.1))
        {
            let message = format!("a side is 1 to {MAX_SIDE} pixels; line skipped");
            camera.warnings.push(Diagnostic::at(line, message));
            continue;
        }
        let (fourcc, line) = (Fourcc(code), Some(line));
        let known = formats.iter().position(|format| format.fourcc == fourcc);
        let position = known.unwrap_or(formats.len());
        formats.extend(known.is_none().then(|| Format {
            fourcc,
            line,
            ..Format::default()
        }));
        let format = &mut formats[position];
        match fact {
            BusFact::Code(_) => {}
            BusFact::InForce(_, pixels) => {
                mode = mode.or(Some(Mode {
                    fourcc,
                    pixels,
                    ..Mode::default()
                }))
            }
            BusFact::Sizes(_, least, most) => {
                let size = Size::new(if least == most {
                    Span::Discrete(most)
                } else {
                    Span::Continuous(least, most)
                });
                let is_range = |size: &Size| !size.pixels.is_discrete();
                if format.sizes.contains(&size) {
                    continue;
                } else if format
                    .sizes
                    .first()
                    .is_some_and(|first| is_range(first) || is_range(&size))
                {
                    let message = "a range of sizes cannot stand beside other sizes; line skipped";
                    camera.warnings.push(Diagnostic::at(line, message));
                } else {
                    format.sizes.push(size);
                }
                check_limits(slice::from_ref(format))?;
            }
        }
        if known.is_none() {
            check_limits(&formats)?;
        }
    }
    for format in formats.iter_mut().filter(|format| format.sizes.is_empty()) {
        let (width, height) = mode.map_or(USUAL_SIZE, |mode| mode.pixels);
        let message = format!(
            "{:#06x}: no size is listed (--list-subdev-framesizes shows them); using {width}x{height}",
            format.fourcc.0
        );
        camera.warnings.push(Diagnostic::at(format.line, message));
        format
            .sizes
            .push(Size::new(Span::Discrete((width, height))));
    }
    check_limits(&formats)?;
    (camera.bus_formats, camera.bus_mode) = (formats, mode);
    Ok(())
}
