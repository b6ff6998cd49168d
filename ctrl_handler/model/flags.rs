// SPDX-License-Identifier: GPL-2.0

//! Control flags.

use core::ops::BitOr;

use crate::sys::uapi;

/// A set of `V4L2_CTRL_FLAG_*` bits.
// Not `impl_flags!`: definitions combine flags in constant expressions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u32);

impl Flags {
    /// No flag.
    pub const NONE: Self = Self(0);
    /// Applications should ignore the control, and cannot set it.
    pub const DISABLED: Self = Self(uapi::V4L2_CTRL_FLAG_DISABLED);
    /// Setting the control fails with `EBUSY` for now.
    pub const GRABBED: Self = Self(uapi::V4L2_CTRL_FLAG_GRABBED);
    /// Only the driver can set the control.
    pub const READ_ONLY: Self = Self(uapi::V4L2_CTRL_FLAG_READ_ONLY);
    /// Setting the control may change others.
    pub const UPDATE: Self = Self(uapi::V4L2_CTRL_FLAG_UPDATE);
    /// The control has no effect for now, but can be set.
    pub const INACTIVE: Self = Self(uapi::V4L2_CTRL_FLAG_INACTIVE);
    /// A user interface should show a slider.
    pub const SLIDER: Self = Self(uapi::V4L2_CTRL_FLAG_SLIDER);
    /// Applications cannot read the control.
    pub const WRITE_ONLY: Self = Self(uapi::V4L2_CTRL_FLAG_WRITE_ONLY);
    /// Reads ask the `volatile` callback, and writes are not stored.
    pub const VOLATILE: Self = Self(uapi::V4L2_CTRL_FLAG_VOLATILE);
    /// The value is passed by pointer. Follows from the control's type.
    pub const HAS_PAYLOAD: Self = Self(uapi::V4L2_CTRL_FLAG_HAS_PAYLOAD);
    /// Writing the current value again still calls the `set` callback.
    pub const EXECUTE_ON_WRITE: Self = Self(uapi::V4L2_CTRL_FLAG_EXECUTE_ON_WRITE);
    /// Setting the control may change the layout of the buffers.
    pub const MODIFY_LAYOUT: Self = Self(uapi::V4L2_CTRL_FLAG_MODIFY_LAYOUT);
    /// The array's length is that of the last write.
    pub const DYNAMIC_ARRAY: Self = Self(uapi::V4L2_CTRL_FLAG_DYNAMIC_ARRAY);
    /// Applications can read the minimum and maximum as values.
    pub const HAS_WHICH_MIN_MAX: Self = Self(uapi::V4L2_CTRL_FLAG_HAS_WHICH_MIN_MAX);

    /// Takes the bits as applications see them, unknown ones included.
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// Returns the bits as applications see them.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// Returns the flags of both sets: `|` for constant expressions.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Returns whether every flag of `other` is in the set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub(crate) const fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) const fn with(self, other: Self, present: bool) -> Self {
        if present {
            self.union(other)
        } else {
            Self(self.0 & !other.0)
        }
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}
