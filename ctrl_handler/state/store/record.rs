// SPDX-License-Identifier: GPL-2.0

//! The record of one control.

use kernel::prelude::*;

use super::Items;
use crate::{
    ctrl_handler::{
        define::{Fault, Source, NAME_SIZE},
        model::{copy_prefix, until_nul, CompoundType, Flags, Kind, Range},
    },
    sys::word::Word,
};

/// What never changes about a control and is not one of its [`Flags`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Traits(u8);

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

    pub(crate) fn add_if(&mut self, other: Self, condition: bool) {
        if condition {
            self.0 |= other.0;
        }
    }
}

pub(crate) enum Name {
    Static(&'static str),
    Owned(KBox<[u8; NAME_SIZE]>),
}

impl Name {
    pub(crate) fn new(source: Source<'_, str>) -> Result<Self, Fault> {
        match source {
            Source::Static(name) => Ok(Self::Static(name)),
            Source::Borrowed(name) => Self::copy_of(name.as_bytes()),
        }
    }

    pub(crate) fn copy_of(name: &[u8]) -> Result<Self, Fault> {
        let mut copy = [0; NAME_SIZE];
        copy_prefix(&mut copy, name);
        Ok(Self::Owned(KBox::new(copy, GFP_KERNEL_ACCOUNT)?))
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Static(name) => name.as_bytes(),
            Self::Owned(name) => until_nul(name.as_slice()),
        }
    }

    /// Writes the name into a zeroed field.
    #[inline(always)]
    pub(crate) fn copy_to(&self, field: &mut [u8; NAME_SIZE]) {
        match self {
            Self::Static(name) => copy_prefix(field, name.as_bytes()),
            Self::Owned(name) => *field = **name,
        }
    }
}

/// The value of [`Record::detail`] for a control that has none.
const NO_DETAIL: u16 = u16::MAX;

/// What every control has. It is kept small; the rest is in a [`Detail`].
///
/// The words change only under the handler's mutex.
pub(crate) struct Record {
    scalar: Word<i64>,
    minimum: Word<i64>,
    maximum: Word<i64>,
    /// For a menu, whose step is 1, the skipped items.
    step: Word<u64>,
    default: Word<i64>,
    flags: Word<u32>,
    pub(crate) id: u32,
    pub(crate) name: Name,
    pub(crate) detail: u16,
    pub(crate) leader: u16,
    pub(crate) cluster_size: u16,
    pub(crate) kind: Kind,
    pub(crate) traits: Traits,
}

/// What only menus, payloads, auto controls and reported controls have.
pub(crate) struct Detail {
    pub(crate) type_code: u32,
    pub(crate) manual: i32,
    pub(crate) items: Items,
    pub(crate) layout: Option<KBox<Layout>>,
}

/// The fixed part of a control with a payload.
pub(crate) struct Layout {
    /// The place of the changing part among the store's [`Contents`](super::Contents).
    pub(crate) slot: usize,
    pub(crate) element_size: usize,
    pub(crate) rank: u32,
    pub(crate) compound: Option<&'static CompoundType>,
    /// One element each, for a struct. Empty means all zero.
    pub(crate) default: KVVec<u8>,
    pub(crate) minimum: KVVec<u8>,
    pub(crate) maximum: KVVec<u8>,
}

impl Record {
    pub(crate) fn new(id: u32, name: Name, kind: Kind, traits: Traits, flags: Flags) -> Self {
        Self {
            scalar: Word::new(0),
            minimum: Word::new(0),
            maximum: Word::new(0),
            step: Word::new(0),
            default: Word::new(0),
            flags: Word::new(flags.bits()),
            id,
            name,
            detail: NO_DETAIL,
            leader: 0,
            cluster_size: 1,
            kind,
            traits,
        }
    }

    #[inline(always)]
    pub(crate) fn has(&self, traits: Traits) -> bool {
        self.traits.0 & traits.0 != 0
    }

    #[inline(always)]
    pub(crate) fn is_clustered(&self) -> bool {
        self.cluster_size > 1
    }

    /// Returns whether this is a number outside any cluster.
    #[inline(always)]
    pub(crate) fn is_lone(&self) -> bool {
        !self.is_clustered() && !self.has(Traits::PAYLOAD)
    }

    /// Returns whether the value fits `struct v4l2_control`.
    #[inline(always)]
    pub(crate) fn is_32_bit(&self) -> bool {
        !self.has(Traits::PAYLOAD) && self.kind != Kind::Integer64
    }

    /// Returns whether a write is stored, given the control's `flags`.
    #[inline(always)]
    pub(crate) fn stores_writes(&self, flags: Flags) -> bool {
        !flags.contains(Flags::VOLATILE) || self.has(Traits::REPORTED)
    }

    #[inline(always)]
    pub(crate) fn flags(&self) -> Flags {
        Flags::from_bits(self.flags.load())
    }

    #[inline(always)]
    pub(crate) fn store_flags(&self, flags: Flags) {
        self.flags.store(flags.bits());
    }

    #[inline(always)]
    pub(crate) fn scalar(&self) -> i64 {
        self.scalar.load()
    }

    #[inline(always)]
    pub(crate) fn store_scalar(&self, value: i64) {
        self.scalar.store(value);
    }

    #[inline(always)]
    fn keeps_skipped_items(&self) -> bool {
        self.kind.is_menu() && !self.has(Traits::REPORTED)
    }

    /// Returns the range without its default, which checking a value has no use for.
    #[inline(always)]
    pub(crate) fn bounds(&self) -> Range {
        let range = Range::between(self.minimum.load(), self.maximum.load());
        let step = self.step.load();
        if self.keeps_skipped_items() {
            range.with_skipped(step)
        } else {
            range.with_step(step)
        }
    }

    #[inline(always)]
    pub(crate) fn range(&self) -> Range {
        self.bounds().with_default(self.default.load())
    }

    pub(crate) fn store_range(&self, range: &Range) {
        let step = if self.keeps_skipped_items() {
            range.skipped
        } else {
            range.step
        };
        self.minimum.store(range.minimum);
        self.maximum.store(range.maximum);
        self.step.store(step);
        self.default.store(range.default);
    }
}
