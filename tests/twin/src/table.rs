// SPDX-License-Identifier: GPL-2.0

//! Describing controls.

use v4l2_sys::*;

use crate::protocol::{option, Control, Op, Rule, Standard, TEXT};

/// Controls, in the order in which a driver adds them, and how to build them.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// A cluster's members follow their leader.
    pub controls: Vec<Control>,
    /// Whether callbacks and operations leave records.
    pub logging: bool,
    /// Whether to build only the handlers.
    pub without_node: bool,
    /// Whether the Rust node has a `Driver`, as hardware does, instead of a `Capture`.
    pub owns_buffers: bool,
    /// The kind of its node.
    pub node: NodeKind,
    /// How many more main handlers to build and hold.
    pub copies: u32,
    pub(crate) data: Vec<u8>,
}

/// What serves the controls.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NodeKind {
    /// A video node, with a queue and requests.
    #[default]
    Video,
    /// The node of a sub-device.
    Subdevice,
    /// The read-only node of a sub-device.
    ReadOnlySubdevice,
}

pub(crate) fn padded(text: &str) -> [u8; TEXT] {
    assert!(text.len() < TEXT, "{text:?} is too long");
    std::array::from_fn(|index| text.as_bytes().get(index).copied().unwrap_or(0))
}

impl Table {
    /// A table with a node, no copies and no log.
    pub fn of(controls: impl IntoIterator<Item = Control>) -> Self {
        Self {
            controls: controls.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Gives `control` the numbers of its integer menu; or its default struct, and perhaps a
    /// minimum and a maximum.
    pub fn with_items<T: IntoBytes + Immutable>(
        &mut self,
        control: Control,
        items: &[T],
    ) -> Control {
        let data_offset = self.data.len() as u32;
        self.data.extend(items.as_bytes());
        self.data.resize(self.data.len().next_multiple_of(TEXT), 0);
        let (items, item_size) = (items.len() as u32, size_of::<T>() as u32);
        Control {
            data_offset,
            items,
            item_size,
            ..control
        }
    }

    /// Gives `control` the texts of its menu. An empty one is a hole.
    pub fn with_texts(&mut self, control: Control, texts: &[impl AsRef<str>]) -> Control {
        let items: Vec<_> = texts.iter().map(|text| padded(text.as_ref())).collect();
        self.with_items(control, &items)
    }

    /// Adds a cluster, which the first control leads.
    pub fn push_cluster(&mut self, members: &[Control]) {
        let followers = members.len() as u32 - 1;
        self.controls.push(Control {
            followers,
            ..members[0]
        });
        self.controls.extend(&members[1..]);
    }
}

impl Control {
    /// A control of the driver's own. `range` is as in [`Control::range`].
    pub fn private(id: u32, name: &str, type_: u32, range: [i64; 4]) -> Self {
        Self {
            id,
            type_,
            range,
            name: padded(name),
            ..Self::default()
        }
    }

    /// Adds bits of [`option`].
    pub fn with(self, options: u32) -> Self {
        Self {
            options: self.options | options,
            ..self
        }
    }

    /// Replaces the range.
    pub fn ranged(self, range: [i64; 4]) -> Self {
        Self { range, ..self }
    }

    /// Adds flags.
    pub fn flagged(self, flags: u32) -> Self {
        Self {
            flags: self.flags | flags,
            ..self
        }
    }

    /// Makes it an array.
    pub fn array(mut self, dimensions: &[u32]) -> Self {
        self.dims[..dimensions.len()].copy_from_slice(dimensions);
        self
    }

    /// Whether it is an array.
    pub fn is_array(&self) -> bool {
        self.dims[0] != 0
    }

    /// Whether its value is passed through a pointer.
    pub fn has_payload(&self) -> bool {
        self.is_array() || self.type_ == CTRL_TYPE_STRING || self.type_ >= CTRL_COMPOUND_TYPES
    }
}

impl Standard {
    /// The control, with some valid range, length and items where the standard leaves them open.
    pub fn control(&self, table: &mut Table) -> Control {
        let mut control = Control {
            id: self.id,
            type_: self.type_,
            ..Control::default()
        };
        if self.flags & CTRL_FLAG_DYNAMIC_ARRAY != 0 {
            control = control.array(&[3]);
        }
        match self.type_ {
            _ if self.has_range != 0 => control.with(option::STANDARD_RANGE),
            _ if self.items != 0 => control
                .ranged([0, i64::from(self.items) - 1, 0, 0])
                .with(option::STANDARD_RANGE),
            CTRL_TYPE_MENU => table.with_texts(control.ranged([0, 1, 0, 0]), &["One", "Other"]),
            CTRL_TYPE_INTEGER_MENU => {
                table.with_items(control.ranged([0, 1, 0, 0]), &[-1i64, 1 << 40])
            }
            CTRL_TYPE_BITMASK => control.ranged([0, 0xff, 0, 0]),
            CTRL_TYPE_STRING => control.ranged([0, 16, 1, 0]),
            CTRL_TYPE_AREA.. => control,
            _ => control.ranged([0, 255, 1, 128]),
        }
    }
}

impl Op {
    /// `code` for the control at `position`. Missing arguments are zero.
    pub fn new(code: u32, position: usize, args: &[i64]) -> Self {
        let args = std::array::from_fn(|index| args.get(index).copied().unwrap_or(0));
        Self {
            code,
            control: position as u32,
            args,
        }
    }

    /// Makes this a part of the callback `hook` of the cluster that the control `leader` leads.
    pub fn during(self, hook: u32, leader: u32) -> Rule {
        Rule {
            hook,
            leader,
            op: self,
        }
    }
}
