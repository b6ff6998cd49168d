// SPDX-License-Identifier: GPL-2.0

//! What the compiler checks in a [`controls!`](crate::controls) table. None of it runs in the kernel.

use super::{Definition, Fault};
use crate::ctrl_handler::model::Flags;

/// What the compiler knows of one control of a table.
#[derive(Clone, Copy)]
pub struct Declared {
    /// `None` for a control that is defined at probe.
    id: Option<u32>,
    fault: Option<Fault>,
    is_auto: bool,
    /// It makes the other members of its cluster volatile.
    is_auto_volatile: bool,
    may_be_volatile: bool,
    /// How many of the controls after it are in the cluster that it leads.
    members: usize,
    has_volatile_callback: bool,
}

impl Declared {
    /// A control that is defined at probe, and checked then.
    pub const AT_PROBE: Self = Self {
        id: None,
        fault: None,
        is_auto: false,
        is_auto_volatile: false,
        may_be_volatile: true,
        members: 0,
        has_volatile_callback: false,
    };

    /// The verdict on a control without a fault.
    pub(super) const VALID: u8 = u8::MAX;

    /// A control with a constant definition.
    pub const fn constant<T: ?Sized>(definition: Definition<'_, T>) -> Self {
        let spec = &definition.spec;
        let is_auto_volatile = matches!(spec.auto, Some(auto) if auto.volatile);
        Self {
            id: Some(spec.id),
            fault: match spec.check() {
                Ok(_) => None,
                Err(fault) => Some(fault),
            },
            is_auto: spec.auto.is_some(),
            is_auto_volatile,
            may_be_volatile: is_auto_volatile || spec.flags.contains(Flags::VOLATILE),
            ..Self::AT_PROBE
        }
    }

    /// Adds the names of the members of its cluster, and those of its callbacks.
    pub const fn leading(mut self, members: &[&str], mut callbacks: &[&str]) -> Self {
        self.members = members.len();
        let mut seen = [false; 3];
        while let [name, rest @ ..] = callbacks {
            callbacks = rest;
            let kind = match name.as_bytes() {
                b"try" => 0,
                b"set" => 1,
                b"volatile" => 2,
                // The macro reports it.
                _ => continue,
            };
            if seen[kind] {
                self.fault = Some(Fault::RepeatedCallback);
            }
            seen[kind] = true;
        }
        [_, _, self.has_volatile_callback] = seen;
        self
    }

    /// Returns the parameter of the [`Verdict`](super::Verdict) on the control at `position`.
    pub const fn verdict(table: &[Self], position: usize) -> u8 {
        match Self::fault_at(table, position) {
            // CAST: There are fewer faults than `VALID`.
            Some(fault) => fault as u8,
            None => Self::VALID,
        }
    }

    const fn fault_at(table: &[Self], position: usize) -> Option<Fault> {
        let (earlier, rest) = table.split_at(position);
        let control = &rest[0];
        if control.fault.is_some() {
            control.fault
        } else if control.is_auto && control.members == 0 {
            Some(Fault::MisplacedAuto)
        } else if control.is_auto_volatile && !control.has_volatile_callback {
            Some(Fault::NoVolatileCallback)
        } else if control.has_volatile_callback
            && !Self::may_any_be_volatile(rest.split_at(control.members + 1).0)
        {
            Some(Fault::NothingVolatile)
        } else if control.repeats_an_id_of(earlier) {
            Some(Fault::DuplicateId)
        } else {
            None
        }
    }

    const fn may_any_be_volatile(mut controls: &[Self]) -> bool {
        while let [control, rest @ ..] = controls {
            if control.may_be_volatile {
                return true;
            }
            controls = rest;
        }
        false
    }

    const fn repeats_an_id_of(&self, mut others: &[Self]) -> bool {
        while let [other, rest @ ..] = others {
            if matches!((self.id, other.id), (Some(id), Some(other)) if id == other) {
                return true;
            }
            others = rest;
        }
        false
    }
}
