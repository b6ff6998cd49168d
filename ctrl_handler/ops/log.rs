// SPDX-License-Identifier: GPL-2.0

//! `VIDIOC_LOG_STATUS`.

use kernel::{fmt, prelude::*};
use zerocopy::FromBytes;

use crate::ctrl_handler::{
    model::{until_nul, Flags, Kind},
    state::{ControlRef, ControlSet, Traits},
};

impl ControlSet {
    /// Logs the stored value of each readable control of the handler's own.
    pub(crate) fn log_status(&self, prefix: &CStr) {
        for control in self.store.iter() {
            let flags = control.flags();
            if !flags.contains(Flags::DISABLED) && !flags.contains(Flags::WRITE_ONLY) {
                pr_info!("{}\n", Line { prefix, control });
            }
        }
    }
}

struct Line<'a> {
    prefix: &'a CStr,
    control: ControlRef<'a>,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let control = self.control;
        write!(
            f,
            "{}: {}: ",
            Printable(self.prefix.to_bytes()),
            Printable(control.name.bytes())
        )?;
        if control.has(Traits::ARRAY) {
            for length in control
                .contents()
                .dimensions
                .iter()
                .take_while(|length| **length != 0)
            {
                write!(f, "[{length}]")?;
            }
            f.write_str(" ")?;
        }
        write_first_element(f, control)?;
        let states = [
            (Flags::INACTIVE, " inactive"),
            (Flags::GRABBED, " grabbed"),
            (Flags::VOLATILE, " volatile"),
        ];
        states
            .into_iter()
            .filter(|(flag, _)| control.flags().contains(*flag))
            .try_for_each(|(_, word)| f.write_str(word))
    }
}

fn write_first_element(f: &mut fmt::Formatter<'_>, control: ControlRef<'_>) -> fmt::Result {
    let value = control.value();
    let element = value.elements().next().unwrap_or_default();
    let number = match control.kind.size() {
        _ if element.is_empty() => Some(value.scalar),
        Some(1) => first::<u8>(element),
        Some(2) => first::<u16>(element),
        Some(4) if control.kind == Kind::U32 => first::<u32>(element),
        Some(4) => first::<i32>(element),
        _ => first::<i64>(element),
    };
    let number = number.unwrap_or_default();
    let item = control
        .detail()
        .and_then(|detail| detail.items.get(number as u32));
    match (control.kind, item) {
        (Kind::Boolean, _) => write!(f, "{}", number != 0),
        (Kind::Bitmask, _) => write!(f, "{:#010x}", number as u32),
        (Kind::Menu, Some(text)) => write!(f, "{}", Printable(text)),
        (Kind::IntegerMenu, Some(item)) => write!(f, "{}", first::<i64>(item).unwrap_or_default()),
        (Kind::String, _) => write!(f, "{}", Printable(element)),
        (Kind::Compound, _) => match control.layout().and_then(|layout| layout.compound) {
            Some(compound) => (compound.log)(element, f),
            None => write!(f, "unknown type {}", control.type_code()),
        },
        _ => write!(f, "{number}"),
    }
}

fn first<N: FromBytes + Into<i64>>(bytes: &[u8]) -> Option<i64> {
    N::read_from_prefix(bytes)
        .ok()
        .map(|(number, _)| number.into())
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
