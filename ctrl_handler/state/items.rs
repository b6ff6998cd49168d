// SPDX-License-Identifier: GPL-2.0

//! The items of a menu.

use kernel::prelude::*;

use crate::ctrl_handler::{
    define::{Items, NAME_SIZE},
    model::{padded, sort_by_key},
};

/// An index, and what `VIDIOC_QUERYMENU` reports: a text, or a number in the first eight bytes.
type OwnedItem = (u32, [u8; NAME_SIZE]);

#[derive(Default)]
pub(crate) enum MenuItems {
    #[default]
    None,
    Static(&'static [&'static str]),
    /// The items by index, without the holes; and one more than the last index, which may be a hole.
    Owned(KBox<(KVVec<OwnedItem>, usize)>),
}

impl MenuItems {
    pub(crate) fn new(items: Items<'_>) -> Result<Self> {
        match items {
            Items::None => Ok(Self::None),
            Items::StaticTexts(texts) => Ok(Self::Static(texts)),
            Items::Texts(texts) => {
                let items = (0..=u32::MAX).zip(texts).filter(|(_, it)| !it.is_empty());
                let items = items.map(|(index, text)| (index, padded(text.as_bytes())));
                Self::collect(items, texts.len())
            }
            Items::Integers(numbers) => {
                let fields = numbers.iter().map(|number| padded(&number.to_ne_bytes()));
                Self::collect((0..=u32::MAX).zip(fields), numbers.len())
            }
        }
    }

    /// Takes items in any order. The menu ends after the last of them, or at `end` if that is later.
    pub(crate) fn collect(
        items: impl Iterator<Item = OwnedItem> + Clone,
        mut end: usize,
    ) -> Result<Self> {
        let mut sorted = KVVec::with_capacity(items.clone().count(), GFP_KERNEL_ACCOUNT)?;
        for item in items {
            end = end.max((item.0 as usize).saturating_add(1));
            sorted.push(item, GFP_KERNEL_ACCOUNT)?;
        }
        sort_by_key(&mut sorted, |(index, _)| *index)?;
        Ok(match end {
            0 => Self::None,
            _ => Self::Owned(KBox::new((sorted, end), GFP_KERNEL_ACCOUNT)?),
        })
    }

    /// Returns whether the menu has no holes.
    pub(crate) fn is_full(&self) -> bool {
        match self {
            Self::None => true,
            Self::Static(texts) => texts.iter().all(|text| !text.is_empty()),
            Self::Owned(owned) => owned.0.len() == owned.1,
        }
    }

    /// Returns one more than the last index.
    pub(crate) fn end(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Static(texts) => texts.len(),
            Self::Owned(owned) => owned.1,
        }
    }

    /// Returns the start of the item's field, whose rest is zero; `None` for a hole.
    pub(crate) fn get(&self, index: u32) -> Option<&[u8]> {
        match self {
            Self::None => None,
            Self::Static(texts) => {
                let text = texts.get(index as usize)?;
                (!text.is_empty()).then_some(text.as_bytes())
            }
            Self::Owned(owned) => find(&owned.0, index),
        }
    }
}

#[inline(never)]
fn find(items: &[OwnedItem], index: u32) -> Option<&[u8]> {
    let position = items.binary_search_by_key(&index, |item| item.0).ok()?;
    Some(&items.get(position)?.1)
}
