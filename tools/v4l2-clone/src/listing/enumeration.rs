// SPDX-License-Identifier: GPL-2.0

//! A list of formats that is still being read, whichever program printed it.

use super::paste::{
    Findings,
    Statement, //
};
use crate::{
    diagnostic::quoted,
    name::fit,
    video::{
        Format,
        Fourcc,
        Interval,
        Size,
        Span, //
    },
};

/// What the next line can add to.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Depth {
    #[default]
    List,
    Format,
    Size,
}

#[derive(Default)]
pub(super) struct Enumeration {
    formats: Vec<Format>,
    depth: Depth,
}

impl Enumeration {
    /// Begins a format.
    pub(super) fn format(&mut self, line: usize, code: &str, findings: &mut Findings) {
        self.depth = Depth::List;
        let Some(fourcc) = Fourcc::parse(code) else {
            let code = quoted(code);
            return findings.warn(line, format!("{code} is no pixel format; line skipped"));
        };
        self.formats.push(Format {
            fourcc,
            line: Some(line),
            ..Format::default()
        });
        self.depth = Depth::Format;
    }

    pub(super) fn len(&self) -> usize {
        self.formats.len()
    }

    /// The format that is being read.
    pub(super) fn current(&mut self) -> Option<&mut Format> {
        self.formats.last_mut().filter(|_| self.depth > Depth::List)
    }

    /// Gives the format its description and adds to its flags.
    pub(super) fn describe(&mut self, description: &str, flags: u32) {
        if let Some(format) = self.current() {
            format.description = fit(description.trim());
            format.flags |= flags;
        }
    }

    /// Adds a size, or else warns that `text` was not understood as one.
    pub(super) fn size(
        &mut self,
        line: usize,
        text: &str,
        pixels: Option<Span<(u32, u32)>>,
        findings: &mut Findings,
    ) {
        match (self.current(), pixels) {
            (Some(format), Some(pixels)) => {
                format.sizes.push(Size::new(pixels));
                self.depth = Depth::Size;
            }
            (Some(_), None) => {
                findings.skip(line, text);
                self.depth = Depth::Format;
            }
            (None, _) => findings.warn(line, "a size that follows no format is skipped"),
        }
    }

    /// Adds an interval, or else warns that `text` was not understood as one.
    pub(super) fn interval(
        &mut self,
        line: usize,
        text: &str,
        interval: Option<Span<Interval>>,
        findings: &mut Findings,
    ) {
        let format = self
            .formats
            .last_mut()
            .filter(|_| self.depth == Depth::Size);
        match (format.and_then(|format| format.sizes.last_mut()), interval) {
            (Some(size), Some(interval)) => size.intervals.push(interval),
            (Some(_), None) => findings.skip(line, text),
            (None, _) => findings.warn(line, "an interval that follows no size is skipped"),
        }
    }

    /// Keeps what follows from being added to the last format.
    pub(super) fn end_format(&mut self) {
        self.depth = Depth::List;
    }

    /// Hands the list over, and begins another.
    pub(super) fn finish(&mut self, findings: &mut Findings) {
        let formats = std::mem::take(self).formats;
        if let Some(line) = formats.first().and_then(|format| format.line) {
            findings.say(line, Statement::Formats(formats));
        }
    }
}
