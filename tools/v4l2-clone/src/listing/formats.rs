// SPDX-License-Identifier: GPL-2.0

//! Making one list of formats of all that a paste says, with nothing missing or impossible.

use super::runs::Run;
use crate::{
    layout::Layout,
    limits::{
        MAX_FORMATS,
        MAX_IMAGE_BYTES,
        MAX_INTERVALS,
        MAX_RATE,
        MAX_SECONDS,
        MAX_SIDE,
        MAX_SIZES, //
    },
    video::{
        Format,
        Fourcc,
        Interval,
        Mode,
        Size,
        Span,
        COMPRESSED, //
    },
    Camera,
    Diagnostic,
    Result, //
};
use std::{
    collections::HashMap,
    fmt::Display, //
};

pub(super) const USUAL_SIZE: (u32, u32) = (640, 480);

const USUAL_INTERVAL: Interval = Interval(1, 30);

/// The formats that are compressed, for the programs that do not say so.
const CODECS: [&[u8; 4]; 8] = [
    b"MJPG", b"JPEG", b"H264", b"HEVC", b"MPEG", b"MPG4", b"VP80", b"VP90",
];

pub(super) fn complete(runs: &mut [Run], camera: &mut Camera) -> Result {
    let warnings = &mut camera.warnings;
    let mut formats = merge(runs, warnings);
    let interval = runs.iter().find_map(|run| run.interval_in_force);
    let interval = interval.filter(|&interval| is_possible(interval));
    let mode = runs
        .iter_mut()
        .find_map(|run| Some((run.format_in_force.take()?, &*run)));
    let mode = mode.and_then(|(format, run)| {
        let line = format.line;
        let mut mode = Mode {
            interval,
            stride: run.stride.unwrap_or(0),
            image_size: run.image_size.unwrap_or(0),
            ..add_in_force(format, &mut formats, warnings)?
        };
        if !has_room(&mode) {
            (mode.stride, mode.image_size) = (0, 0);
            let message = "the bytes of a line or an image do not fit the format; using the usual";
            warnings.push(Diagnostic::at(line, message));
        }
        Some(mode)
    });

    let mut has_warned = false;
    for format in &mut formats {
        let (code, line) = (format.fourcc, format.line);
        let mut warn = |message: &dyn Display| {
            warnings.push(Diagnostic::at(line, format!("{code}: {message}")));
        };
        keep_possible(&mut format.sizes, &mut warn);
        if format.sizes.is_empty() {
            let (width, height) = mode.map_or(USUAL_SIZE, |mode| mode.pixels);
            warn(&format!(
                "no size is listed (--list-formats-ext shows them); using {width}x{height}"
            ));
            format
                .sizes
                .push(Size::new(Span::Discrete((width, height))));
        }
        for size in format
            .sizes
            .iter_mut()
            .filter(|size| size.intervals.is_empty())
        {
            size.intervals
                .push(Span::Discrete(interval.unwrap_or(USUAL_INTERVAL)));
            if interval.is_none() && !std::mem::replace(&mut has_warned, true) {
                warn(&"a size has no interval listed; using 30 frames a second for each such size");
            }
        }
        if CODECS.contains(&&code.0.to_le_bytes()) {
            format.flags |= COMPRESSED;
        }
        if Layout::of(code.0).is_none() && !code.is_jpeg() {
            warn(&"the clone cannot draw this format; its frames are filled with the byte 0x80");
        }
    }
    check_limits(&formats)?;
    (camera.formats, camera.mode) = (formats, mode);
    Ok(())
}

/// The longest list, with the sizes and intervals that other lists have more of.
fn merge(runs: &mut [Run], warnings: &mut Vec<Diagnostic>) -> Vec<Format> {
    let mut lists: Vec<_> = runs
        .iter_mut()
        .map(|run| std::mem::take(&mut run.formats))
        .collect();
    lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
    let mut formats: Vec<Format> = Vec::new();
    // The position of each code, and the last list that had it.
    let mut known: HashMap<Fourcc, (usize, usize)> = HashMap::new();
    for (number, list) in lists.into_iter().enumerate() {
        for format in list {
            let Some((position, list)) = known.get_mut(&format.fourcc) else {
                known.insert(format.fourcc, (formats.len(), number));
                formats.push(format);
                continue;
            };
            if std::mem::replace(list, number) == number {
                let message = format!("{} is listed twice; using the first", format.fourcc);
                warnings.push(Diagnostic::at(format.line, message));
            } else {
                join(&mut formats[*position], format);
            }
        }
    }
    formats
}

/// Keeps the longer list of sizes, and takes from the other what that one lacks.
fn join(format: &mut Format, mut other: Format) {
    if other.sizes.len() > format.sizes.len() {
        std::mem::swap(&mut format.sizes, &mut other.sizes);
    }
    let intervals: HashMap<_, _> = other
        .sizes
        .into_iter()
        .map(|it| (it.pixels.ends(), it.intervals))
        .collect();
    for size in format
        .sizes
        .iter_mut()
        .filter(|size| size.intervals.is_empty())
    {
        size.intervals = intervals
            .get(&size.pixels.ends())
            .cloned()
            .unwrap_or_default();
    }
    if format.description.is_empty() {
        format.description = other.description;
    }
    format.flags |= other.flags;
}

/// Makes sure that the format in force is on offer.
fn add_in_force(
    mut format: Format,
    formats: &mut Vec<Format>,
    warnings: &mut Vec<Diagnostic>,
) -> Option<Mode> {
    let (fourcc, line) = (format.fourcc, format.line);
    let mut warn = |message: &dyn Display| {
        warnings.push(Diagnostic::at(line, format!("{fourcc}: {message}")));
    };
    keep_possible(&mut format.sizes, &mut warn);
    let [pixels, _] = format.sizes.first()?.pixels.ends();
    let listed = formats.iter().find(|listed| listed.fourcc == fourcc);
    let has_size =
        |it: &Format| it.sizes.is_empty() || it.sizes.iter().any(|it| it.contains(pixels));
    if formats.is_empty() {
        warn(&"only the format in force is listed; --list-formats-ext shows the others");
        formats.push(format);
    } else if !listed.is_some_and(has_size) {
        warn(&"the format in force is not in the list; the clone starts with the first that is");
        return None;
    }
    Some(Mode {
        fourcc,
        pixels,
        ..Mode::default()
    })
}

/// Whether the picture fits into the lines and the buffer of `mode`, and those into the limit.
fn has_room(mode: &Mode) -> bool {
    let (width, height) = (mode.pixels.0 as usize, mode.pixels.1 as usize);
    let (stride, image_size) = (mode.stride as usize, mode.image_size as usize);
    let fits = |layout: Layout| {
        let line = layout.line_length(width);
        let needed = layout.image_size(width, height, stride.max(line));
        (stride == 0 || stride >= line) && (image_size == 0 || image_size >= needed)
    };
    stride.saturating_mul(height).max(image_size) <= MAX_IMAGE_BYTES
        && Layout::of(mode.fourcc.0).is_none_or(fits)
}

fn is_possible(interval: Interval) -> bool {
    interval.rate() <= MAX_RATE.into() && interval.seconds() <= MAX_SECONDS.into()
}

/// Cuts a range of intervals down to what the driver can offer.
fn fit_range(least: &mut Interval, most: &mut Interval, warn: &mut dyn FnMut(&dyn Display)) {
    if least.rate() > MAX_RATE.into() {
        warn(&format!(
            "the intervals are cut off at {MAX_RATE} frames a second"
        ));
        *least = Interval(1, MAX_RATE);
    }
    if most.seconds() > MAX_SECONDS.into() {
        warn(&format!(
            "the intervals are cut off at {MAX_SECONDS} seconds"
        ));
        *most = Interval(MAX_SECONDS, 1);
    }
}

/// Drops the sizes and intervals that the driver cannot offer.
fn keep_possible(sizes: &mut Vec<Size>, warn: &mut dyn FnMut(&dyn Display)) {
    let is_alone = sizes.len() == 1;
    sizes.retain_mut(|size| {
        let [least, most] = size.pixels.ends();
        let is_side = |least, most| 1 <= least && least <= most && most <= MAX_SIDE;
        if !is_side(least.0, most.0) || !is_side(least.1, most.1) {
            let (width, height) = most;
            warn(&format!("a side is 1 to {MAX_SIDE} pixels, so {width}x{height} is skipped"));
            return false;
        }
        if !is_alone && !size.pixels.is_discrete() {
            warn(&"a range of sizes among other sizes is skipped");
            return false;
        }
        if let Span::Stepwise(_, _, step @ ((0, _) | (_, 0))) = &mut size.pixels {
            warn(&"the sizes have a step of 0; using 1");
            *step = (step.0.max(1), step.1.max(1));
        }
        if let [Span::Continuous(least, most) | Span::Stepwise(least, most, _)] = &mut size.intervals[..] {
            fit_range(least, most, warn);
        }
        if matches!(size.intervals[..], [Span::Continuous(a, b)] if b.seconds() - a.seconds() >= 1.0) {
            warn(&"the clone lists so wide a range of intervals in steps of a microsecond");
        }
        let count = size.intervals.len();
        size.intervals.retain(|span| {
            let [least, most] = span.ends();
            let is_ordered = least.seconds() <= most.seconds();
            is_possible(least) && is_possible(most) && is_ordered && (count == 1 || span.is_discrete())
        });
        if size.intervals.len() < count {
            let (width, height) = most;
            warn(&format!(
                "{width}x{height}: intervals outside 1/{MAX_RATE} to {MAX_SECONDS} seconds, \
                 and ranges that are reversed or among other intervals, are skipped"
            ));
        }
        true
    });
}

pub(super) fn check_limits(formats: &[Format]) -> Result {
    let (mut sizes, mut intervals) = (0, 0);
    for (count, format) in (1..).zip(formats) {
        sizes += format.sizes.len();
        intervals += format
            .sizes
            .iter()
            .map(|size| size.intervals.len())
            .sum::<usize>();
        for (used, limit, what) in [
            (count, MAX_FORMATS, "formats"),
            (sizes, MAX_SIZES, "frame sizes"),
            (intervals, MAX_INTERVALS, "frame intervals"),
        ] {
            if used > limit {
                let message = format!("over the limit of {limit} {what} in a clone");
                return Err(Diagnostic::at(format.line, message));
            }
        }
    }
    Ok(())
}
