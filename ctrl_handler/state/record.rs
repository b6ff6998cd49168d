// SPDX-License-Identifier: GPL-2.0

//! The record of one control.

use kernel::prelude::*;

use super::MenuItems;
use crate::{
    ctrl_handler::{
        define::{Source, NAME_SIZE},
        model::{copy_prefix, padded, until_nul, Flags, Kind, Range},
    },
    sys::word::{order_loads, order_stores, Word},
};

/// What never changes about a control and is not one of its [`Flags`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits(u16);

impl Traits {
    pub(crate) const PAYLOAD: Self = Self(1 << 0);
    pub(crate) const ARRAY: Self = Self(1 << 1);
    pub(crate) const DYNAMIC: Self = Self(1 << 2);
    /// Not passed on to including handlers.
    pub(crate) const PRIVATE: Self = Self(1 << 3);
    /// Added as a device reported it, so the range may be broken.
    pub(crate) const REPORTED: Self = Self(1 << 4);
    /// Leads an auto cluster.
    pub(crate) const AUTO: Self = Self(1 << 5);
    /// Leads a cluster whose members are volatile, unless it is an auto cluster in manual mode.
    pub(crate) const VOLATILE_MEMBERS: Self = Self(1 << 6);
    /// Leads a cluster that has a `try` callback.
    pub(crate) const TRIES: Self = Self(1 << 7);
    /// Is in a cluster with others.
    pub(crate) const CLUSTERED: Self = Self(1 << 8);
    /// Takes every number in its range as it is, unless the range has a step or skips items.
    pub(crate) const DENSE: Self = Self(1 << 9);
    /// Is an array of numbers whose range is all of their type.
    pub(crate) const UNBOUNDED: Self = Self(1 << 10);
    /// Is one string, not an array of them.
    const STRING: Self = Self(1 << 11);
    /// Is a menu that keeps its skipped items in the place of its step.
    const SKIPS: Self = Self(1 << 12);

    #[inline]
    pub(crate) fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn and_if(self, other: Self, condition: bool) -> Self {
        Self(self.0 | if condition { other.0 } else { 0 })
    }

    /// Returns the traits that say how a value is passed.
    pub(crate) fn of_shape(kind: Kind, dimensions: &[u32], flags: Flags) -> Self {
        let is_dynamic = flags.contains(Flags::DYNAMIC_ARRAY) && dimensions.len() == 1;
        Self::default()
            .and_if(Self::PAYLOAD, kind.has_payload())
            .and_if(Self::PAYLOAD | Self::ARRAY, !dimensions.is_empty())
            .and_if(Self::DYNAMIC, is_dynamic)
            .and_if(Self::STRING, kind == Kind::String && dimensions.is_empty())
    }
}

impl core::ops::BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub(crate) enum Name {
    Static(&'static str),
    Owned(KBox<[u8; NAME_SIZE]>),
}

impl Name {
    pub(crate) fn new(source: Source<'_>) -> Result<Self> {
        match source {
            Source::Static(name) => Ok(Self::Static(name)),
            Source::Borrowed(name) => Self::copy_of(name.as_bytes()),
        }
    }

    pub(crate) fn copy_of(name: &[u8]) -> Result<Self> {
        Ok(Self::Owned(KBox::new(padded(name), GFP_KERNEL_ACCOUNT)?))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Static(name) => name.as_bytes(),
            Self::Owned(name) => until_nul(name.as_slice()),
        }
    }

    /// Writes the name into a zeroed field.
    pub(crate) fn copy_to(&self, field: &mut [u8; NAME_SIZE]) {
        match self {
            Self::Static(name) => copy_prefix(field, name.as_bytes()),
            Self::Owned(name) => *field = **name,
        }
    }
}

/// The value of [`Record::detail`] for a control that has none.
const NO_DETAIL: u16 = u16::MAX;

/// What every control has. It is kept small; the rest is in a [`Name`] and a [`Detail`].
///
/// The words change only under the handler's mutex.
#[derive(Default)]
pub(crate) struct Record {
    scalar: Word<i64>,
    /// Differs from `scalar` only while the cluster is open. For a control with a payload, it is 1
    /// while another payload is pending. Readers use neither this nor `marks`.
    pub(super) pending: Word<i64>,
    pub(super) marks: Word<u32>,
    minimum: Word<i64>,
    maximum: Word<i64>,
    /// For a menu, whose step is 1, the mask of skipped items plus one.
    step: Word<u64>,
    default: Word<i64>,
    flags: Word<u32>,
    pub(crate) id: u32,
    /// The place in the store.
    pub(crate) index: u16,
    /// The place of its [`Detail`] or, with a payload, of its layout and its contents.
    pub(crate) detail: u16,
    pub(crate) leader: u16,
    pub(crate) cluster_size: u16,
    pub(crate) kind: Kind,
    pub(crate) traits: Traits,
}

/// What only menus, payloads, auto controls and reported controls have.
#[derive(Default)]
pub(crate) struct Detail {
    pub(crate) type_code: u32,
    pub(crate) manual: i32,
    pub(crate) items: MenuItems,
}

impl Record {
    /// Makes a control outside clusters, with its default as its number.
    #[inline]
    pub(crate) fn new(id: u32, kind: Kind, traits: Traits, flags: Flags, range: &Range) -> Self {
        let is_whole = range.step == 1 && kind.bounds() == Some((range.minimum, range.maximum));
        let is_number = !matches!(kind, Kind::Boolean | Kind::Bitmask) && !kind.is_menu();
        let is_unbounded = traits.intersects(Traits::ARRAY) && is_number && is_whole;
        let skips = kind.is_menu() && !traits.intersects(Traits::REPORTED);
        let traits = traits.and_if(Traits::UNBOUNDED, is_unbounded);
        let record = Self {
            flags: Word::new(flags.bits()),
            id,
            detail: NO_DETAIL,
            cluster_size: 1,
            kind,
            traits: traits.and_if(Traits::SKIPS, skips),
            ..Self::default()
        };
        record.store_range(range);
        if !record.has(Traits::PAYLOAD) {
            record.store_scalar(kind.narrow(range.default));
        }
        record
    }

    /// Returns whether the control has any of `traits`.
    #[inline]
    pub(crate) fn has(&self, traits: Traits) -> bool {
        self.traits.intersects(traits)
    }

    #[inline]
    pub(crate) fn is_clustered(&self) -> bool {
        self.has(Traits::CLUSTERED)
    }

    pub(crate) fn is_string(&self) -> bool {
        self.has(Traits::STRING)
    }

    pub(crate) fn has_changeable_range(&self) -> bool {
        self.kind.bounds().is_some() && !self.has(Traits::ARRAY)
    }

    /// Returns whether the value fits `struct v4l2_control`.
    pub(crate) fn is_32_bit(&self) -> bool {
        !self.has(Traits::PAYLOAD) && self.kind != Kind::Integer64
    }

    /// Returns whether a write is stored, given the control's `flags`.
    pub(crate) fn stores_writes(&self, flags: Flags) -> bool {
        !flags.contains(Flags::VOLATILE) || self.has(Traits::REPORTED)
    }

    pub(crate) fn flags(&self) -> Flags {
        Flags::from_bits(self.flags.load())
    }

    pub(crate) fn store_flags(&self, flags: Flags) {
        // As in `store_scalar`. Pairs with the second barrier in `Store::snapshot`.
        order_stores();
        self.flags.store(flags.bits());
    }

    #[inline]
    pub(crate) fn scalar(&self) -> i64 {
        self.scalar.load()
    }

    /// Returns the number, for a reader that holds no lock and reads nothing together with it.
    #[inline]
    pub(crate) fn acquire_scalar(&self) -> i64 {
        let value = self.scalar();
        // Pairs with the barrier in `store_scalar`.
        order_loads();
        value
    }

    pub(crate) fn store_scalar(&self, value: i64) {
        // Pairs with the barrier in `acquire_scalar` and the second in `Store::snapshot`: who sees
        // the number also sees the flags, ranges and numbers that were stored before it.
        order_stores();
        self.scalar.store(value);
        self.pending.store(value);
    }

    /// Returns whether `value` is valid, where three comparisons show that.
    pub(crate) fn is_plainly_valid(&self, value: i64) -> bool {
        self.has(Traits::DENSE)
            && self.step.load() == 1
            && self.minimum.load() <= value
            && value <= self.maximum.load()
    }

    /// Returns the range without its default, which checking a value has no use for.
    pub(crate) fn bounds(&self) -> Range {
        let range = Range::between(self.minimum.load(), self.maximum.load());
        let step = self.step.load();
        if self.has(Traits::SKIPS) {
            range.with_skipped(step.wrapping_sub(1))
        } else {
            range.with_step(step)
        }
    }

    pub(crate) fn range(&self) -> Range {
        self.bounds().with_default(self.default.load())
    }

    pub(crate) fn store_range(&self, range: &Range) {
        let step = if self.has(Traits::SKIPS) {
            range.skipped.wrapping_add(1)
        } else {
            range.step
        };
        self.minimum.store(range.minimum);
        self.maximum.store(range.maximum);
        self.step.store(step);
        self.default.store(range.default);
    }
}
