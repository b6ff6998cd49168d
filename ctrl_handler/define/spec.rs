// SPDX-License-Identifier: GPL-2.0

//! What a definition holds, and its rules, which are the same for the compiler and for probe.

use super::Fault;
use crate::{
    ctrl_handler::model::{class_of, Bytes, CompoundType, Flags, Kind, Range, FIRST_ALIAS},
    sys::uapi,
};

/// The size of a name or a menu item, with its NUL.
pub(crate) const NAME_SIZE: usize = 32;
pub(crate) const MAX_DIMENSIONS: usize = uapi::V4L2_CTRL_MAX_DIMS as usize;
pub(crate) const MAX_PAYLOAD: usize = 16 << 20;

/// A [`Definition`](super::Definition) without its type parameter.
#[derive(Clone, Copy)]
pub(crate) struct Spec<'a> {
    pub(crate) id: u32,
    pub(crate) name: Source<'a>,
    pub(crate) kind: Kind,
    pub(super) flags: Flags,
    pub(super) bounds: Option<(i64, i64)>,
    pub(super) step: u64,
    pub(super) default: Option<i64>,
    pub(super) skipped: u64,
    /// An item was skipped that the mask cannot hold.
    pub(super) skips_too_far: bool,
    pub(crate) items: Items<'a>,
    pub(crate) dimensions: [u32; MAX_DIMENSIONS],
    /// How many dimensions were given, if this is an array.
    pub(crate) rank: Option<usize>,
    pub(crate) compound: Option<&'static CompoundType>,
    pub(crate) default_struct: Option<&'a dyn Bytes>,
    pub(crate) limit_structs: Option<(&'a dyn Bytes, &'a dyn Bytes)>,
    pub(crate) private: bool,
    pub(crate) auto: Option<Auto>,
}

/// A name, and whether a handler can point to it or has to copy it.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Static(&'static str),
    Borrowed(&'a str),
}

#[derive(Clone, Copy)]
pub(crate) enum Items<'a> {
    None,
    StaticTexts(&'static [&'static str]),
    Texts(&'a [&'a str]),
    Integers(&'a [i64]),
}

/// How the leader of an auto cluster governs the other members.
#[derive(Clone, Copy)]
pub(crate) struct Auto {
    pub(crate) manual: i64,
    pub(crate) volatile: bool,
}

/// Returns `$fault` unless `$condition` holds.
macro_rules! require {
    ($condition:expr, $fault:ident) => {
        if !$condition {
            return Err(Fault::$fault);
        }
    };
}

/// The `?` that a `const fn` lacks.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(fault) => return Err(fault),
        }
    };
}

/// Checks a range for a control of `kind` and returns it as applications see it. `items` is the
/// length of the menu, if there is one.
#[inline(always)]
pub(crate) const fn check_range(kind: Kind, range: Range, items: usize) -> Result<Range, Fault> {
    let (lowest, highest) = match (kind, kind.bounds()) {
        (_, Some(bounds)) => bounds,
        (Kind::String, _) => (0, i32::MAX as i64),
        _ => return Ok(Range::ZERO),
    };
    require!(range.minimum <= range.maximum, MinimumAboveMaximum);
    require!(lowest <= range.minimum, RangeExceedsType);
    require!(range.maximum <= highest, RangeExceedsType);
    if kind.is_menu() {
        require!((range.maximum as usize) < items, RangeExceedsMenu);
        let fits_mask = range.maximum < u64::BITS as i64;
        require!(range.skipped == 0 || fits_mask, SkipInLongMenu);
        require!(range.contains(range.default), DefaultOutOfRange);
        require!(!range.skips(range.default), DefaultSkipped);
        return Ok(range.with_step(1));
    }
    let mut range = range.with_skipped(0);
    if let Kind::Bitmask = kind {
        require!(range.minimum == 0 && range.maximum != 0, RangeExceedsType);
        require!(range.default & !range.maximum == 0, DefaultOutOfRange);
        return Ok(range.with_step(0));
    }
    require!(range.step != 0, ZeroStep);
    let widest_step = match kind {
        Kind::Boolean => 1,
        Kind::Integer64 => u64::MAX,
        _ => u32::MAX as u64,
    };
    require!(range.step <= widest_step, RangeExceedsType);
    match kind {
        Kind::String => range.default = 0,
        _ => require!(range.contains(range.default), DefaultOutOfRange),
    }
    Ok(range)
}

/// Returns the size of a value with these dimensions, of which there may be none.
pub(crate) const fn payload_size(element: usize, mut dimensions: &[u32]) -> Result<usize, Fault> {
    require!(dimensions.len() <= MAX_DIMENSIONS, InvalidDimensions);
    let mut size = element;
    while let [dimension, rest @ ..] = dimensions {
        require!(*dimension != 0, InvalidDimensions);
        size = size.saturating_mul(*dimension as usize);
        dimensions = rest;
    }
    require!(size <= MAX_PAYLOAD, TooLarge);
    Ok(size)
}

/// Returns the first four dimensions, and zero for those that are missing.
pub(crate) const fn pad_dimensions(dimensions: &[u32]) -> [u32; MAX_DIMENSIONS] {
    match *dimensions {
        [] => [0; MAX_DIMENSIONS],
        [a] => [a, 0, 0, 0],
        [a, b] => [a, b, 0, 0],
        [a, b, c] => [a, b, c, 0],
        [a, b, c, d, ..] => [a, b, c, d],
    }
}

impl<'a> Spec<'a> {
    pub(crate) const fn name(&self) -> &'a str {
        match self.name {
            Source::Static(name) => name,
            Source::Borrowed(name) => name,
        }
    }

    /// Checks all that does not depend on other controls, and returns the range.
    #[inline]
    pub(crate) const fn check(&self) -> Result<Range, Fault> {
        require!(class_of(self.id) != 0 && self.id < FIRST_ALIAS, InvalidId);
        require!(!self.name().is_empty(), EmptyName);
        require!(self.name().len() < NAME_SIZE, LongName);
        let range = attempt!(self.checked_range());
        attempt!(self.check_layout(&range));
        if let Some(auto) = self.auto {
            let is_wide = self.has_payload() || matches!(self.kind, Kind::Integer64);
            require!(!is_wide, MisplacedAuto);
            require!(range.contains(auto.manual), ManualOutOfRange);
        }
        Ok(range)
    }

    #[inline(always)]
    const fn checked_range(&self) -> Result<Range, Fault> {
        let (items, texts): (usize, &[&str]) = match self.items {
            Items::None => (0, &[]),
            Items::StaticTexts(texts) | Items::Texts(texts) => (texts.len(), texts),
            Items::Integers(numbers) => (numbers.len(), &[]),
        };
        require!(items != 0 || !self.kind.is_menu(), NoItems);
        require!(!self.skips_too_far, SkipInLongMenu);
        let (minimum, maximum) = match (self.bounds, self.kind) {
            (Some(bounds), _) => bounds,
            (None, Kind::Menu | Kind::IntegerMenu) => (0, items.saturating_sub(1) as i64),
            (None, Kind::Boolean) => (0, 1),
            (None, Kind::Button | Kind::Class | Kind::Compound) => (0, 0),
            (None, _) => return Err(Fault::NoRange),
        };
        let mut range = Range::between(minimum, maximum)
            .with_step(self.step)
            .with_skipped(self.skipped);
        range.default = match self.default {
            Some(default) => default,
            None => range.round(0),
        };
        let range = attempt!(check_range(self.kind, range, items));

        let (mut rest, mut index) = (texts, 0i64);
        while let [text, later @ ..] = rest {
            require!(text.len() < NAME_SIZE, LongItem);
            require!(index != range.default || !text.is_empty(), DefaultSkipped);
            (rest, index) = (later, index.wrapping_add(1));
        }
        Ok(range)
    }

    #[inline(always)]
    const fn check_layout(&self, range: &Range) -> Result<(), Fault> {
        let is_dynamic = self.flags.contains(Flags::DYNAMIC_ARRAY);
        if !self.has_payload() {
            require!(!is_dynamic, InvalidDynamicArray);
            require!(!self.flags.contains(Flags::HAS_PAYLOAD), PayloadFlag);
            return Ok(());
        }
        if let Some(compound) = self.compound {
            // The codes of the three unsigned integers come first.
            let has_own_code = compound.code > uapi::V4L2_CTRL_TYPE_U32;
            require!(has_own_code && compound.size != 0, InvalidType);
        }
        if is_dynamic {
            require!(matches!(self.rank, Some(1)), InvalidDynamicArray);
        }
        if let Some(rank) = self.rank {
            require!(0 < rank && rank <= MAX_DIMENSIONS, InvalidDimensions);
            let has_values = !matches!(self.kind, Kind::Button | Kind::Class);
            require!(has_values, ArrayWithoutValues);
        }
        let element_size = self.element_size(range);
        attempt!(payload_size(element_size, self.given_dimensions()));
        Ok(())
    }

    pub(crate) const fn given_dimensions(&self) -> &[u32] {
        let Some(rank) = self.rank else { return &[] };
        match self.dimensions.split_at_checked(rank) {
            Some((given, _)) => given,
            None => &[],
        }
    }

    pub(crate) const fn has_payload(&self) -> bool {
        self.rank.is_some() || self.kind.has_payload()
    }

    pub(crate) const fn element_size(&self, range: &Range) -> usize {
        match (self.kind.size(), self.compound) {
            (Some(size), _) => size,
            (None, Some(compound)) => compound.size,
            (None, None) => (range.maximum as usize).saturating_add(1),
        }
    }

    /// Returns the flags with those that follow from the rest of the definition.
    pub(crate) const fn effective_flags(&self) -> Flags {
        let implied = match self.kind {
            Kind::Button => Flags::WRITE_ONLY.union(Flags::EXECUTE_ON_WRITE),
            Kind::Class => Flags::WRITE_ONLY.union(Flags::READ_ONLY),
            kind if kind.has_payload() => Flags::NONE,
            _ => Flags::HAS_WHICH_MIN_MAX,
        };
        let flags = self.flags.union(implied);
        let flags = flags.with(Flags::HAS_PAYLOAD, self.has_payload());
        match self.auto {
            Some(_) => flags.union(Flags::UPDATE),
            None => flags,
        }
    }
}
