// SPDX-License-Identifier: GPL-2.0

//! The kinds of element that a control can hold.

use crate::sys::uapi;

/// A control's type, with all structs as one kind. The discriminants are the type codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u16)]
pub(crate) enum Kind {
    /// Each struct has a code of its own.
    #[default]
    Compound = 0,
    // CAST: The codes are small.
    Integer = uapi::V4L2_CTRL_TYPE_INTEGER as u16,
    Boolean = uapi::V4L2_CTRL_TYPE_BOOLEAN as u16,
    Menu = uapi::V4L2_CTRL_TYPE_MENU as u16,
    Button = uapi::V4L2_CTRL_TYPE_BUTTON as u16,
    Integer64 = uapi::V4L2_CTRL_TYPE_INTEGER64 as u16,
    Class = uapi::V4L2_CTRL_TYPE_CTRL_CLASS as u16,
    String = uapi::V4L2_CTRL_TYPE_STRING as u16,
    Bitmask = uapi::V4L2_CTRL_TYPE_BITMASK as u16,
    IntegerMenu = uapi::V4L2_CTRL_TYPE_INTEGER_MENU as u16,
    U8 = uapi::V4L2_CTRL_TYPE_U8 as u16,
    U16 = uapi::V4L2_CTRL_TYPE_U16 as u16,
    U32 = uapi::V4L2_CTRL_TYPE_U32 as u16,
}

impl Kind {
    /// Returns `V4L2_CTRL_TYPE_*`; 0 for structs, which have a code each.
    pub(crate) const fn code(self) -> u32 {
        self as u32
    }

    /// Returns the kind of a type code. An unknown code acts as an integer or as a struct.
    pub(crate) fn from_code(code: u32) -> Self {
        use Kind::*;
        let simple = [Boolean, Menu, Button, Integer64, Class, String, Bitmask];
        let mut known = simple.into_iter().chain([IntegerMenu, U8, U16, U32]);
        match known.find(|kind| kind.code() == code) {
            Some(kind) => kind,
            None if code < uapi::V4L2_CTRL_COMPOUND_TYPES => Integer,
            None => Compound,
        }
    }

    pub(crate) const fn is_menu(self) -> bool {
        matches!(self, Self::Menu | Self::IntegerMenu)
    }

    /// Returns whether `V4L2_CTRL_FLAG_NEXT_COMPOUND` enumerates even a single element.
    pub(crate) const fn is_compound(self) -> bool {
        matches!(self, Self::U8 | Self::U16 | Self::U32 | Self::Compound)
    }

    /// Returns whether even a single element is passed by pointer.
    pub(crate) const fn has_payload(self) -> bool {
        self.is_compound() || matches!(self, Self::String)
    }

    /// Returns the size of an element, unless it depends on the control.
    pub(crate) const fn size(self) -> Option<usize> {
        match self {
            Self::String | Self::Compound => None,
            Self::U8 => Some(1),
            Self::U16 => Some(2),
            Self::Integer64 => Some(8),
            _ => Some(4),
        }
    }

    /// Returns the widest bounds of an element, if it is a number that a range restricts.
    pub(crate) const fn bounds(self) -> Option<(i64, i64)> {
        Some(match self {
            Self::Integer => (i32::MIN as i64, i32::MAX as i64),
            Self::Integer64 => (i64::MIN, i64::MAX),
            Self::Boolean => (0, 1),
            Self::Menu | Self::IntegerMenu => (0, i32::MAX as i64),
            Self::U8 => (0, u8::MAX as i64),
            Self::U16 => (0, u16::MAX as i64),
            Self::U32 | Self::Bitmask => (0, u32::MAX as i64),
            Self::Button | Self::Class | Self::String | Self::Compound => return None,
        })
    }

    /// Reads the union of a 32-bit and a 64-bit number, as items and events have it.
    pub(crate) fn read_union(self, union: &[u8; 8]) -> i64 {
        match (self, union.first_chunk()) {
            (Self::Integer64, _) | (_, None) => i64::from_ne_bytes(*union),
            (_, Some(half)) => i32::from_ne_bytes(*half).into(),
        }
    }

    /// Writes that union. A 32-bit number leaves its second half alone.
    pub(crate) fn write_union(self, union: &mut [u8; 8], value: i64) {
        match (self, union.first_chunk_mut()) {
            (Self::Integer64, _) | (_, None) => *union = value.to_ne_bytes(),
            // CAST: The control has 32 bits.
            (_, Some(half)) => *half = (value as i32).to_ne_bytes(),
        }
    }

    /// Cuts a scalar to the kind's width, so that equal values compare equal.
    #[inline]
    pub(crate) const fn narrow(self, value: i64) -> i64 {
        match self {
            Self::Integer64 => value,
            _ => value as i32 as i64,
        }
    }
}
