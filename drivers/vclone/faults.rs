// SPDX-License-Identifier: GPL-2.0

//! How one control is to misbehave, as its attributes describe it.

use crate::{
    failure::Failure,
    limits::MAX_DELAY_MS,
    text::number, //
};
use core::fmt::{
    self,
    Write, //
};
use kernel::{
    prelude::*,
    str::kstrtobool_bytes, //
};

#[derive(Clone, Copy)]
pub(crate) enum Attribute {
    ReadError,
    WriteError,
    QueryError,
    Delay,
    Busy,
    Follows,
}

/// What a control's maximum follows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leader {
    /// The value of the control with this ID.
    Control(u32),
    Interval,
}

#[derive(Default)]
pub(crate) struct Faults {
    pub(crate) read: Failure,
    pub(crate) write: Failure,
    pub(crate) query: Failure,
    pub(crate) delay_ms: u32,
    /// Whether the control is grabbed while the clone streams.
    pub(crate) is_busy: bool,
    pub(crate) leader: Option<Leader>,
}

impl Faults {
    pub(crate) fn show(&self, attribute: Attribute, out: &mut dyn Write) -> fmt::Result {
        match (attribute, self.leader) {
            (Attribute::ReadError, _) => write!(out, "{}", self.read),
            (Attribute::WriteError, _) => write!(out, "{}", self.write),
            (Attribute::QueryError, _) => write!(out, "{}", self.query),
            (Attribute::Delay, _) => write!(out, "{}", self.delay_ms),
            (Attribute::Busy, _) => write!(out, "{}", u8::from(self.is_busy)),
            (Attribute::Follows, Some(Leader::Control(id))) => write!(out, "{id:#010x}"),
            (Attribute::Follows, Some(Leader::Interval)) => out.write_str("interval"),
            (Attribute::Follows, None) => Ok(()),
        }
    }

    /// Changes an attribute, or else nothing.
    pub(crate) fn store(&mut self, attribute: Attribute, text: &str) -> Result {
        match (attribute, text) {
            (Attribute::ReadError, _) => self.read = Failure::parse(text, true)?,
            (Attribute::WriteError, _) => self.write = Failure::parse(text, true)?,
            (Attribute::QueryError, _) => self.query = Failure::parse(text, false)?,
            (Attribute::Delay, _) => match number(text)? {
                delay @ 0..=MAX_DELAY_MS => self.delay_ms = delay,
                _ => return Err(EINVAL),
            },
            (Attribute::Busy, _) => self.is_busy = kstrtobool_bytes(text.as_bytes())?,
            (Attribute::Follows, "") => self.leader = None,
            (Attribute::Follows, "interval") => self.leader = Some(Leader::Interval),
            (Attribute::Follows, _) => self.leader = Some(Leader::Control(number(text)?)),
        }
        Ok(())
    }
}
