// SPDX-License-Identifier: GPL-2.0

//! What there is to know about a camera.

use crate::{
    fault::Fault,
    limits::{MAX_CONTROLS, MAX_MENU_ITEMS, MAX_PAYLOAD_BYTES},
    name::mangle,
    video::{Format, Mode},
    Diagnostic, Result, Type,
};
use std::{collections::BTreeMap, fmt};
use v4l2_sys::{CTRL_FLAG_WRITE_ONLY, CTRL_MAX_DIMS};

/// A camera, as far as it is cloned. It need not obey the specification.
#[derive(Clone, Debug, Default)]
pub struct Camera {
    /// The name in `VIDIOC_QUERYCAP`, if it is known.
    pub card: Option<String>,
    /// The driver's name there, if it is known.
    pub driver: Option<String>,
    /// The controls, class controls included, in the order of their IDs.
    pub controls: Vec<Control>,
    /// The formats, in the driver's order. With none, the clone has the virtual camera's.
    pub formats: Vec<Format>,
    /// The format in force, if it is known.
    pub mode: Option<Mode>,
    /// The formats of a sub-device, with media bus codes for four-character codes.
    pub bus_formats: Vec<Format>,
    /// The one of those that is in force, if it is known.
    pub bus_mode: Option<Mode>,
    /// Whether the clone is a sub-device; see [`choose_node`](Self::choose_node).
    pub is_subdevice: bool,
    /// How it misbehaves, beyond what its controls say.
    pub faults: Vec<Fault>,
    /// What was left out, filled in or found to break the specification.
    pub warnings: Vec<Diagnostic>,
}

/// One control. Most fields are those of `struct v4l2_query_ext_ctrl`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Control {
    pub id: u32,
    pub name: String,
    pub type_: Type,
    pub minimum: i64,
    pub maximum: i64,
    pub step: u64,
    pub default: i64,
    pub flags: u32,
    pub elem_size: u32,
    pub dims: Vec<u32>,
    pub menu: BTreeMap<u32, MenuItem>,
    /// The value of a control without payload.
    pub value: i64,
    pub payloads: Payloads,
    /// The `errno` that reading the control fails with.
    pub read_error: Option<u32>,
    /// Where a listing describes it.
    pub line: Option<usize>,
}

/// The values of a string, an array or a struct. An empty one is left to the driver.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Payloads {
    /// The value in force. A string ends with a NUL.
    pub current: Vec<u8>,
    /// One element of a struct's default.
    pub default: Vec<u8>,
    /// One element of a struct's minimum.
    pub minimum: Vec<u8>,
    /// One element of a struct's maximum.
    pub maximum: Vec<u8>,
}

/// What `VIDIOC_QUERYMENU` answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MenuItem {
    /// The item of a menu.
    Text(String),
    /// The item of an integer menu.
    Integer(i64),
}

impl Camera {
    /// Decides on the kind of node, and warns of what that cannot have.
    pub fn choose_node(&mut self, is_subdevice: bool) {
        self.is_subdevice = is_subdevice;
        let (others, message) = match is_subdevice {
            true => (&self.formats, "the formats of a video node are skipped"),
            false => (
                &self.bus_formats,
                "the formats of a sub-device are cloned only with --subdev",
            ),
        };
        let warning = others
            .first()
            .map(|format| Diagnostic::at(format.line, message));
        self.warnings.extend(warning);
        for fault in std::mem::take(&mut self.faults) {
            match self.check_node(&fault) {
                Ok(()) => self.faults.push(fault),
                Err(refusal) => self.warnings.push(refusal.and("; skipped")),
            }
        }
    }

    /// The formats that the node has, and the one in force.
    pub(crate) fn offer(&self) -> (&[Format], Option<Mode>) {
        match self.is_subdevice {
            true => (&self.bus_formats, self.bus_mode),
            false => (&self.formats, self.mode),
        }
    }

    /// A sub-device has no stream, and its ioctls do not pass the driver.
    pub(crate) fn check_node(&self, fault: &Fault) -> Result {
        match fault {
            Fault::Read(..) | Fault::Write(..) | Fault::Slow(..) | Fault::Follow(_, Some(_)) => {
                Ok(())
            }
            _ if !self.is_subdevice => Ok(()),
            _ => Err(Diagnostic::new(format!(
                "a sub-device cannot have {}",
                self.option_for(fault)
            ))),
        }
    }

    pub(crate) fn add_fault(&mut self, fault: Fault) {
        self.faults.retain(|other| !fault.replaces(other));
        self.faults.push(fault);
    }

    /// The option that asks for `fault`.
    pub(crate) fn option_for(&self, fault: &Fault) -> String {
        let name = |&id: &u32| {
            let control = self.controls.iter().find(|control| control.id == id);
            Ok(control.map_or(format!("{id:#010x}"), |control| mangle(&control.name)))
        };
        fault
            .map(name)
            .map_or_else(|error| error.to_string(), |fault| fault.to_string())
    }
}

impl Control {
    /// Whether the value is passed through a pointer.
    pub fn has_payload(&self) -> bool {
        self.type_.has_payload() || !self.dims.is_empty()
    }

    pub(crate) fn is_readable(&self) -> bool {
        self.flags & CTRL_FLAG_WRITE_ONLY == 0 && !matches!(self.type_, Type::BUTTON | Type::CLASS)
    }

    /// The bytes of the largest payload.
    pub(crate) fn capacity(&self) -> usize {
        let element = usize::from(self.has_payload()) * self.elem_size as usize;
        let dims = self.dims.iter();
        dims.fold(element, |size, &dim| size.saturating_mul(dim as usize))
    }

    /// The value of a control that holds one number.
    pub(crate) fn number(&self) -> Option<i64> {
        match (self.type_, &self.payloads.current[..]) {
            _ if !self.has_payload() => Some(self.value),
            _ if !self.dims.is_empty() => None,
            (Type::U8, &[byte]) => Some(byte.into()),
            (Type::U16, bytes) => Some(u16::from_ne_bytes(bytes.try_into().ok()?).into()),
            (Type::U32, bytes) => Some(u32::from_ne_bytes(bytes.try_into().ok()?).into()),
            _ => None,
        }
    }

    /// The value of a string, without its NUL.
    pub(crate) fn text(&self) -> &[u8] {
        let mut pieces = self.payloads.current.split(|&byte| byte == 0);
        pieces.next().unwrap_or_default()
    }

    /// A message that names this control as `v4l2-ctl` does.
    pub(crate) fn remark(&self, message: impl fmt::Display) -> Diagnostic {
        Diagnostic::at(self.line, format!("{}: {message}", mangle(&self.name)))
    }
}

/// Counts controls against the driver's limits, before their payloads are allocated.
#[derive(Default)]
pub(crate) struct Budget {
    controls: usize,
    menu_items: usize,
    payload_bytes: usize,
}

impl Budget {
    pub(crate) fn charge(&mut self, control: &Control) -> Result {
        if control.dims.len() > CTRL_MAX_DIMS || control.dims.contains(&0) {
            return Err(control.remark(format!(
                "an array has at most {CTRL_MAX_DIMS} dimensions, none of them 0"
            )));
        }
        self.controls += 1;
        self.menu_items += control.menu.len();
        self.payload_bytes = self.payload_bytes.saturating_add(control.capacity());
        for (used, limit, what) in [
            (self.controls, MAX_CONTROLS, "controls"),
            (self.menu_items, MAX_MENU_ITEMS, "menu items"),
            (self.payload_bytes, MAX_PAYLOAD_BYTES, "bytes of payload"),
        ] {
            if used > limit {
                return Err(control.remark(format!("over the limit of {limit} {what} in a clone")));
            }
        }
        Ok(())
    }
}
