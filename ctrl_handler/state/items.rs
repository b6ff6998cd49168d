// SPDX-License-Identifier: GPL-2.0

//! The items of a menu.

use kernel::prelude::*;

use crate::ctrl_handler::{
    define::{self, Fault, NAME_SIZE},
    model::{copy_prefix, sort_by_key},
};

/// An item as `VIDIOC_QUERYMENU` reports it: a text, or a number in the first eight bytes.
#[derive(Clone, Copy)]
pub(crate) struct OwnedItem {
    index: u32,
    field: [u8; NAME_SIZE],
}

impl OwnedItem {
    pub(crate) fn new(index: u32, bytes: &[u8]) -> Self {
        let mut field = [0; NAME_SIZE];
        copy_prefix(&mut field, bytes);
        Self { index, field }
    }
}

pub(crate) enum Items {
    Static(&'static [&'static str]),
    Owned(KBox<OwnedItems>),
}

pub(crate) struct OwnedItems {
    /// Sorted by index, without the holes.
    sorted: KVVec<OwnedItem>,
    /// One more than the last index, which may be a hole.
    end: usize,
}

impl Items {
    pub(crate) const NONE: Self = Self::Static(&[]);

    pub(crate) fn new(items: define::Items<'_>) -> Result<Self, Fault> {
        match items {
            define::Items::None => Ok(Self::NONE),
            define::Items::StaticTexts(texts) => Ok(Self::Static(texts)),
            define::Items::Texts(texts) => Self::collect_up_to(
                texts.len(),
                (0..=u32::MAX)
                    .zip(texts)
                    .filter(|(_, text)| !text.is_empty())
                    .map(|(index, text)| OwnedItem::new(index, text.as_bytes())),
            ),
            define::Items::Integers(numbers) => Self::collect(
                (0..=u32::MAX)
                    .zip(numbers)
                    .map(|(index, number)| OwnedItem::new(index, &number.to_ne_bytes())),
            ),
        }
    }

    pub(crate) fn collect(items: impl Iterator<Item = OwnedItem> + Clone) -> Result<Self, Fault> {
        let last = items.clone().map(|item| item.index as usize).max();
        Self::collect_up_to(last.map_or(0, |last| last.saturating_add(1)), items)
    }

    fn collect_up_to(
        end: usize,
        items: impl Iterator<Item = OwnedItem> + Clone,
    ) -> Result<Self, Fault> {
        let mut sorted = KVVec::with_capacity(items.clone().count(), GFP_KERNEL_ACCOUNT)?;
        for item in items {
            sorted.push(item, GFP_KERNEL_ACCOUNT)?;
        }
        sort_by_key(&mut sorted, |item| item.index)?;
        let owned = OwnedItems { sorted, end };
        Ok(Self::Owned(KBox::new(owned, GFP_KERNEL_ACCOUNT)?))
    }

    pub(crate) fn has_holes(&self) -> bool {
        match self {
            Self::Static(texts) => texts.iter().any(|text| text.is_empty()),
            Self::Owned(owned) => owned.sorted.len() != owned.end,
        }
    }

    /// Returns one more than the last index.
    pub(crate) fn end(&self) -> usize {
        match self {
            Self::Static(texts) => texts.len(),
            Self::Owned(owned) => owned.end,
        }
    }

    /// Returns the start of the item's field, whose rest is zero; `None` for a hole.
    #[inline]
    pub(crate) fn get(&self, index: u32) -> Option<&[u8]> {
        match self {
            Self::Static(texts) => {
                let text = texts.get(index as usize)?;
                (!text.is_empty()).then_some(text.as_bytes())
            }
            Self::Owned(owned) => find(&owned.sorted, index),
        }
    }
}

#[inline(never)]
fn find(items: &[OwnedItem], index: u32) -> Option<&[u8]> {
    let position = items.binary_search_by_key(&index, |item| item.index).ok()?;
    Some(&items.get(position)?.field)
}
