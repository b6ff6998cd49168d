// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_LOG_STATUS`.

use core::fmt::Write;

use kernel::{fmt, prelude::*};

use super::query::Extent;
use crate::ctrl_handler::{
    model::{until_nul, Flags, Kind},
    state::{ControlRef, ControlSet, Traits},
};

/// The kernel's log cuts a message off at this length.
const LONGEST_LINE: usize = 1024;

/// Logs the stored value of each readable control of the handler's own.
pub(crate) fn log_status(set: &ControlSet, prefix: &CStr) -> Result {
    let mut line = Line(KVec::with_capacity(LONGEST_LINE, GFP_KERNEL_ACCOUNT)?);
    for control in set.own() {
        let flags = control.flags();
        if !flags.intersects(Flags::DISABLED | Flags::WRITE_ONLY) {
            // `printk` formats with interrupts off, where a driver's `Compound::log` must not run.
            line.0.clear();
            // A line that is too long, or that the driver gives up on, is printed as far as it got.
            let _ = line.describe(prefix, control);
            pr_info!("{}\n", line);
        }
    }
    Ok(())
}

/// Text in a buffer that does not grow.
struct Line(KVec<u8>);

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes()
            .try_for_each(|byte| self.0.push_within_capacity(byte).map_err(|_| fmt::Error))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut chunks = self.0.utf8_chunks();
        chunks.try_for_each(|chunk| f.write_str(chunk.valid()))
    }
}

impl Line {
    fn describe(&mut self, prefix: &CStr, control: ControlRef<'_>) -> fmt::Result {
        let name = Printable(control.name().map_err(|_| fmt::Error)?.bytes());
        write!(self, "{}: {name}: ", Printable(prefix.to_bytes()))?;
        if control.has(Traits::ARRAY) {
            let extent = Extent::of(control).map_err(|_| fmt::Error)?;
            for length in extent.dimensions.iter().filter(|length| **length != 0) {
                write!(self, "[{length}]")?;
            }
            self.write_str(" ")?;
        }
        write!(self, "{}", FirstElement(control))?;
        let states = [
            (Flags::INACTIVE, " inactive"),
            (Flags::GRABBED, " grabbed"),
            (Flags::VOLATILE, " volatile"),
        ];
        let flags = control.flags();
        let mut present = states.into_iter().filter(|(it, _)| flags.contains(*it));
        present.try_for_each(|(_, word)| self.write_str(word))
    }
}

struct FirstElement<'a>(ControlRef<'a>);

impl core::fmt::Display for FirstElement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(control) = *self;
        let value = control.value();
        // A number has no elements.
        let element = value.elements().next().unwrap_or_default();
        let number = value.first_number(control.kind);
        // CAST: Menu indices and bitmasks have 32 bits.
        let narrow = number as u32;
        let item = control.detail().and_then(|detail| detail.items.get(narrow));
        match (control.kind, item, item.and_then(<[u8]>::first_chunk)) {
            (Kind::Boolean, ..) => write!(f, "{}", number != 0),
            (Kind::Bitmask, ..) => write!(f, "{narrow:#010x}"),
            (Kind::Menu, Some(text), _) => write!(f, "{}", Printable(text)),
            (Kind::IntegerMenu, _, Some(bytes)) => write!(f, "{}", i64::from_ne_bytes(*bytes)),
            (Kind::String, ..) => write!(f, "{}", Printable(element)),
            (Kind::Compound, ..) => match control.layout().and_then(|layout| layout.compound) {
                Some(compound) => (compound.log)(element, f),
                None => write!(f, "unknown type {}", control.type_code()),
            },
            _ => write!(f, "{number}"),
        }
    }
}

/// Text that may come from user space, with all but printable ASCII escaped.
pub(crate) struct Printable<'a>(pub(crate) &'a [u8]);

impl core::fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        until_nul(self.0).iter().try_for_each(|&byte| match byte {
            b' '..=b'~' => write!(f, "{}", char::from(byte)),
            _ => write!(f, "\\x{byte:02x}"),
        })
    }
}
