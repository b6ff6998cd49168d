// SPDX-License-Identifier: GPL-2.0

//! What `v4l2-ctl --all` prints before the controls: the names, and the format in force.

use crate::{
    diagnostic::quoted,
    listing::{
        head::heads,
        paste::{
            Findings,
            Line,
            Statement, //
        },
        words::{
            fraction,
            labelled,
            naturals,
            parenthesised,
            quoted_code, //
        },
    },
    name::{fit, mangle},
    video::{
        Format,
        Fourcc,
        Interval,
        Size,
        Span, //
    },
};

/// The titles of sections, and the fields. Some are here only to end the value before them.
const KEYS: [&str; 18] = [
    "Media Driver Info",
    "Driver Info",
    "Driver Info (not using libv4l2)",
    "Driver Info (using libv4l2)",
    "Format Video Output",
    "Format Video Output Multiplanar",
    "Parameters Video Output",
    "Video Capture",
    "Video Capture Multiplanar",
    "Driver name",
    "Card type",
    "Bus info",
    "Model",
    "Width/Height",
    "Pixel Format",
    "Bytes per Line",
    "Size Image",
    "Frames per second",
];

/// The fields that no clone takes over, each with the value that it has anyway, if there is one.
const LEFT_OUT: [(&str, Option<&str>); 12] = [
    ("Bus info", None),
    ("Driver version", None),
    ("Device Caps", None),
    ("Media Driver Info", None),
    ("Video input", Some("0 (Camera")),
    ("Audio input", None),
    ("Field", Some("None")),
    ("Colorspace", Some("sRGB")),
    ("Number of planes", None),
    ("Bounds", None),
    ("Selection Video Capture", None),
    ("Sample Format", None),
];

/// Names those fields in one warning, each at its first line.
fn warn_of_the_rest(lines: &[Line], findings: &mut Findings) {
    let keys = LEFT_OUT.map(|(key, _)| key);
    let mut found: Vec<(&str, usize)> = Vec::new();
    for line in lines {
        for (key, value) in labelled(&line.text, &keys) {
            let is_usual = |(other, usual): (_, Option<&str>)| {
                other == key && usual.is_some_and(|usual| mangle(value).starts_with(&mangle(usual)))
            };
            if !LEFT_OUT.into_iter().any(is_usual) && found.iter().all(|known| known.0 != key) {
                found.push((key, line.number));
            }
        }
    }
    if let Some(&(_, first)) = found.first() {
        let names: Vec<_> = found
            .iter()
            .map(|(key, line)| format!("{key} (line {line})"))
            .collect();
        findings.warn(first, format!("not cloned: {}", names.join(", ")));
    }
}

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    warn_of_the_rest(lines, findings);
    // Whether the section is about the media device or about output.
    let mut is_foreign = false;
    let mut pixels = None;
    for line in lines {
        is_foreign &= !line.is_taken;
        let number = line.number;
        let mut is_ours = false;
        for (key, value) in labelled(&line.text, &KEYS) {
            let size = pixels.take();
            match key {
                "Card type" if !value.is_empty() => {
                    findings.say(number, Statement::Card(value.to_owned()))
                }
                "Driver name" if !is_foreign && !value.is_empty() => {
                    findings.say(number, Statement::Driver(value.to_owned()))
                }
                "Width/Height" => pixels = Some(naturals(value)),
                "Pixel Format" => match size {
                    // Without a size before it, it is a line of `--list-formats`.
                    None => continue,
                    Some(_) if is_foreign => findings.warn(number, "an output format is skipped"),
                    Some(size) => read_format(number, &size, value, findings),
                },
                "Bytes per Line" | "Size Image" if !is_foreign => match naturals(value).first() {
                    Some(&bytes) if key == "Size Image" => {
                        findings.say(number, Statement::ImageSize(bytes))
                    }
                    Some(&bytes) => findings.say(number, Statement::Stride(bytes)),
                    None => findings.skip(number, &line.text),
                },
                "Frames per second" if !is_foreign => {
                    let rate = value
                        .find('(')
                        .and_then(|open| parenthesised(&value[open..]));
                    // A driver without intervals prints "invalid (0/0)".
                    if let Some(Interval(frames, seconds)) = rate.and_then(fraction) {
                        findings.say(
                            number,
                            Statement::IntervalInForce(Interval(seconds, frames)),
                        );
                    }
                }
                _ if key.contains("Info") || key.contains("Video") => {
                    is_foreign = key.contains("Media") || key.contains("Output");
                }
                _ => {}
            }
            is_ours = true;
        }
        if is_ours && heads(&line.text).next().is_none() && !line.text.contains("VIDIOC_") {
            findings.take(line);
        }
    }
}

fn read_format(line: usize, size: &[u32], text: &str, findings: &mut Findings) {
    let code = quoted_code(text).and_then(|(code, rest)| Some((Fourcc::parse(code)?, rest)));
    let (Some((fourcc, rest)), &[width @ (1..), height @ (1..)]) = (code, size) else {
        let text = quoted(text);
        return findings.warn(
            line,
            format!("the format {text} has no code or no size; skipped"),
        );
    };
    let format = Format {
        fourcc,
        description: fit(parenthesised(rest).unwrap_or_default()),
        sizes: vec![Size::new(Span::Discrete((width, height)))],
        line: Some(line),
        ..Format::default()
    };
    findings.say(line, Statement::FormatInForce(format));
}
