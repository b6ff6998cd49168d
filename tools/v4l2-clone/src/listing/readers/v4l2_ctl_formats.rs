// SPDX-License-Identifier: GPL-2.0

//! The output of `v4l2-ctl --list-formats`, `--list-formats-ext`, `--list-framesizes` and
//! `--list-frameintervals`.
//!
//! ```text
//! [0]: 'MJPG' (Motion-JPEG, compressed)
//!     Size: Discrete 640x480
//!         Interval: Discrete 0.033s (30.000 fps)
//! ```
//!
//! Old versions print the lines `Index`, `Type`, `Pixel Format` and `Name` in place of the first.

use crate::{
    listing::{
        enumeration::Enumeration,
        head::heads,
        paste::{
            Command,
            Findings,
            Line, //
        },
        words::{
            labelled,
            naturals,
            parenthesised,
            quoted_code, //
        },
    },
    video::{
        Interval,
        Span,
        COMPRESSED,
        EMULATED, //
    },
};

const KEYS: [&str; 8] = [
    "ioctl",
    "]",
    "Index",
    "Type",
    "Pixel Format",
    "Name",
    "Size",
    "Interval",
];

#[derive(Default)]
struct Reader {
    list: Enumeration,
    /// The index that the next format should have.
    next_index: u32,
    /// Whether the list is of another type than video capture.
    is_foreign: bool,
    /// Whether the field before is the `Pixel Format` that a `Name` belongs to.
    awaits_name: bool,
}

pub(super) fn read(lines: &[Line], findings: &mut Findings) {
    let mut reader = Reader::default();
    for line in lines {
        if line.is_taken {
            reader.finish(findings);
        }
        // Where line ends were lost, this is the format in force.
        if line.text.contains("Width/Height") && !line.text.contains("VIDIOC_ENUM_FMT") {
            continue;
        }
        // With the space, `]` is a key like the others, and the index ends the value before it.
        let text = line.text.replace("]:", " ]:");
        let mut is_ours = false;
        let before = text.split(" ]:").next().unwrap_or_default();
        let mut index = bracketed_index(before);
        for (key, value) in labelled(&text, &KEYS) {
            is_ours |= reader.read(line.number, key, value, index, findings);
            index = bracketed_index(value);
        }
        if is_ours && heads(&line.text).next().is_none() {
            findings.take(line);
        }
    }
    reader.finish(findings);
}

/// The number in a text that ends with `[0`.
fn bracketed_index(text: &str) -> Option<u32> {
    text.rsplit_once('[')?.1.trim_end().parse().ok()
}

impl Reader {
    fn finish(&mut self, findings: &mut Findings) {
        self.list.finish(findings);
        *self = Self::default();
    }

    /// Returns whether the field is one of a list of formats.
    fn read(
        &mut self,
        line: usize,
        key: &str,
        value: &str,
        index: Option<u32>,
        out: &mut Findings,
    ) -> bool {
        let awaits_name = std::mem::take(&mut self.awaits_name);
        let is_span = ["Discrete", "Stepwise", "Continuous"]
            .iter()
            .any(|it| value.starts_with(it));
        match (key, quoted_code(value)) {
            ("ioctl", _) if value.starts_with("VIDIOC_ENUM_FMT") => self.finish(out),
            ("ioctl", _) if value.starts_with("VIDIOC_ENUM_FRAME") => self.begin_asked(line, out),
            ("Type", _)
                if ["Video", "Meta", "SDR"]
                    .iter()
                    .any(|it| value.starts_with(it)) =>
            {
                self.is_foreign = !value.starts_with("Video Capture");
                if value.contains("Multiplanar") && !self.is_foreign && self.next_index <= 1 {
                    out.warn(
                        line,
                        "the device is multi-planar; the clone is single-planar",
                    );
                }
            }
            ("Index", _) if value == "0" => {
                self.finish(out);
                self.next_index = 1;
            }
            ("Index", _) if self.next_index > 0 => self.count(line, value.parse().ok(), out),
            ("]", Some((code, rest)))
                if index.is_some() && (code.len() >= 3 || rest.contains('(')) =>
            {
                self.count(line, index, out);
                self.format(line, code, rest, out);
            }
            ("Pixel Format", Some((code, rest))) => {
                self.format(line, code, rest, out);
                self.awaits_name = true;
            }
            ("Name", _) if awaits_name => self.list.describe(value, 0),
            ("Size" | "Interval", _) if !is_span && self.list.current().is_some() => {
                out.skip(line, &format!("{key}: {value}"));
            }
            ("Size", _) if is_span => self.list.size(line, value, size(value), out),
            ("Interval", _) if is_span => self.list.interval(line, value, interval(value), out),
            _ => return false,
        }
        true
    }

    /// Begins the sizes or intervals of the format that the command above asks about.
    fn begin_asked(&mut self, line: usize, findings: &mut Findings) {
        self.finish(findings);
        let command = findings
            .commands
            .range(..line)
            .next_back()
            .map(|(_, command)| command);
        let Some(Command {
            format: Some(code),
            pixels,
            ..
        }) = command.cloned()
        else {
            return;
        };
        // v4l2-ctl takes a format's index too.
        if code.len() < 3 {
            return;
        }
        self.list.format(line, &code, findings);
        if let Some(pixels) = pixels {
            self.list
                .size(line, "", Some(Span::Discrete(pixels)), findings);
        }
    }

    fn count(&mut self, line: usize, index: Option<u32>, findings: &mut Findings) {
        let index = index.unwrap_or(self.next_index);
        if index < self.next_index {
            self.list.finish(findings);
        }
        if index > self.next_index {
            let missing = self.next_index;
            findings.warn(
                line,
                format!("format {missing} is not listed before format {index}"),
            );
        }
        self.next_index = index.saturating_add(1);
    }

    fn format(&mut self, line: usize, code: &str, rest: &str, findings: &mut Findings) {
        if self.is_foreign {
            self.list.end_format();
            return findings.warn(line, "a format that is not for video capture is skipped");
        }
        let (mut words, mut flags) = (Vec::new(), 0);
        for word in parenthesised(rest).unwrap_or_default().split(", ") {
            match word {
                "compressed" => flags |= COMPRESSED,
                "emulated" => flags |= EMULATED,
                // The other flags, which describe codecs and colour conversion.
                _ if ["csc-", "dyn-", "continuous-", "enc-"]
                    .iter()
                    .any(|it| word.starts_with(it)) =>
                {
                    findings.warn(line, format!("the flag {word} is not cloned"));
                }
                _ => words.push(word),
            }
        }
        self.list.format(line, code, findings);
        self.list.describe(&words.join(", "), flags);
    }
}

/// The part of a value that is its own: where line ends were lost, other lines follow.
fn own(value: &str) -> &str {
    let rest = value.trim_start_matches(char::is_alphabetic);
    let is_foreign = |c: char| c == '[' || c.is_uppercase();
    rest.split(is_foreign).next().unwrap_or_default()
}

fn size(value: &str) -> Option<Span<(u32, u32)>> {
    match (value.split(' ').next()?, &naturals(own(value))[..]) {
        ("Discrete", &[a, b]) => Some(Span::Discrete((a, b))),
        ("Continuous", &[a, b, c, d]) => Some(Span::Continuous((a, b), (c, d))),
        ("Stepwise", &[a, b, c, d, e, f]) => Some(Span::Stepwise((a, b), (c, d), (e, f))),
        _ => None,
    }
}

/// Reads `0.033s (30.000 fps)` or `0.033s - 1.000s with step 0.001s (1.000-30.000 fps)`.
fn interval(value: &str) -> Option<Span<Interval>> {
    let decimals = |text: &str| -> Option<Vec<f64>> {
        let words = text.split(|c: char| !c.is_ascii_digit() && !".,".contains(c));
        let words = words.filter(|word| word.contains(|c: char| c.is_ascii_digit()));
        words
            .map(|word| word.replace(',', ".").parse().ok())
            .collect()
    };
    let (seconds, rates) = own(value).split_once('(').unwrap_or((own(value), ""));
    let (seconds, rates) = (decimals(seconds)?, decimals(rates.split(')').next()?)?);
    // A rate has more digits that count than its interval, unless the line was cut within it.
    let exact = |seconds: f64| {
        let rate = rates
            .iter()
            .find(|&&rate| (1.0 / rate - seconds).abs() < 0.001 + seconds / 100.0);
        rate.map_or_else(
            || Interval::from_seconds(seconds),
            |&rate| Interval::from_rate(rate),
        )
    };
    Some(match (value.split(' ').next()?, &seconds[..]) {
        ("Discrete", &[only]) => Span::Discrete(exact(only)?),
        ("Continuous", &[least, most]) => Span::Continuous(exact(least)?, exact(most)?),
        ("Stepwise", &[least, most, step]) => {
            Span::Stepwise(exact(least)?, exact(most)?, Interval::from_seconds(step)?)
        }
        _ => return None,
    })
}
