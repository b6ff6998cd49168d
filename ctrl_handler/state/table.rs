// SPDX-License-Identifier: GPL-2.0

//! The sorted table of the IDs that a handler answers for.
//!
//! A hash index beside it finds a known ID in constant time; the order serves enumeration.

use kernel::prelude::*;

use super::{Record, Traits};
use crate::{
    ctrl_handler::model::{is_private_user_control, FIRST_ALIAS},
    sys::bug::OrWarn,
};

/// Positions are 16 bits wide, and this one is never used.
const NONE: u16 = u16::MAX;

/// The most controls that a handler can have, those it includes counted.
pub(crate) const MAX_CONTROLS: usize = NONE as usize - 1;

/// Where the control with an ID lives.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) id: u32,
    /// The place in the store of `source`.
    pub(crate) index: u16,
    /// 0 for the handler's own controls, otherwise the number of an included handler.
    pub(crate) source: u8,
    marks: u8,
}

impl Row {
    /// Enumerated by `V4L2_CTRL_FLAG_NEXT_COMPOUND` rather than `V4L2_CTRL_FLAG_NEXT_CTRL`.
    pub(crate) const COMPOUND: u8 = 1 << 0;
    /// Has a `V4L2_CID_PRIVATE_BASE` alias.
    pub(crate) const ALIASED: u8 = 1 << 1;
    /// Belongs to another device, and so to none of this one's requests.
    pub(crate) const FOREIGN: u8 = 1 << 2;

    /// Returns the row of one of the handler's own controls.
    pub(crate) fn of(record: &Record) -> Self {
        let is_compound = record.kind.is_compound() || record.has(Traits::ARRAY);
        let is_aliased = is_private_user_control(record.id) && record.is_32_bit();
        let row = Self {
            id: record.id,
            index: record.index,
            source: 0,
            marks: 0,
        };
        row.marked_if(Self::COMPOUND, is_compound)
            .marked_if(Self::ALIASED, is_aliased)
    }

    pub(crate) fn marked_if(mut self, mark: u8, condition: bool) -> Self {
        self.marks = (self.marks & !mark) | if condition { mark } else { 0 };
        self
    }

    /// Returns the handler in `included` that has the control, or `None` for an own control.
    pub(crate) fn owner_among<'a, H>(&self, included: &'a [H]) -> Result<Option<&'a H>> {
        let place = self.source.checked_sub(1).map(usize::from);
        place.map(|place| included.get(place).or_warn()).transpose()
    }

    pub(crate) fn is(&self, mark: u8) -> bool {
        self.marks & mark != 0
    }
}

/// Which controls an enumeration visits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Among {
    Simple,
    Compound,
    All,
}

/// # Invariants
///
/// `rows` ascends strictly by ID. `buckets` has a power-of-two length and an empty bucket.
pub(crate) struct Table {
    rows: KVVec<Row>,
    /// For each row, the next that differs from it in [`Row::COMPOUND`].
    next_of_other_kind: KVVec<u16>,
    /// Positions in `rows`, hashed by ID with linear probing.
    buckets: KVVec<u16>,
    hash_shift: u32,
    aliases: KVVec<u16>,
}

impl Table {
    /// Indexes at most [`MAX_CONTROLS`] rows that ascend strictly by ID.
    pub(crate) fn new(rows: KVVec<Row>) -> Result<Self> {
        // INVARIANT: At least half of the buckets stay empty.
        let buckets = rows.len().max(1).saturating_mul(2).next_power_of_two();
        let mut table = Self {
            next_of_other_kind: KVVec::from_elem(NONE, rows.len(), GFP_KERNEL_ACCOUNT)?,
            buckets: KVVec::from_elem(NONE, buckets, GFP_KERNEL_ACCOUNT)?,
            hash_shift: u32::BITS.wrapping_sub(buckets.trailing_zeros()),
            aliases: KVVec::new(),
            rows,
        };
        for (position, row) in (0..NONE).zip(table.rows.iter()) {
            let home = table.home_bucket(row.id);
            let (before, after) = table.buckets.split_at_mut_checked(home).or_warn()?;
            let mut buckets = Iterator::chain(after.iter_mut(), before);
            *buckets.find(|bucket| **bucket == NONE).or_warn()? = position;
            if row.is(Row::ALIASED) {
                table.aliases.push(position, GFP_KERNEL_ACCOUNT)?;
            }
        }

        let (mut next_simple, mut next_compound) = (NONE, NONE);
        let links = table.rows.iter().zip(table.next_of_other_kind.iter_mut());
        for (position, (row, link)) in (0..NONE).zip(links).rev() {
            if row.is(Row::COMPOUND) {
                (*link, next_compound) = (next_simple, position);
            } else {
                (*link, next_simple) = (next_compound, position);
            }
        }
        Ok(table)
    }

    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline]
    fn home_bucket(&self, id: u32) -> usize {
        // Fibonacci hashing spreads runs of consecutive IDs evenly.
        id.wrapping_mul(0x9e37_79b9).wrapping_shr(self.hash_shift) as usize
    }

    #[inline]
    fn probe(&self, id: u32) -> Option<(usize, &Row)> {
        let at = |bucket: usize| {
            let position = usize::from(*self.buckets.get(bucket).or_warn().ok()?);
            Some((position, self.rows.get(position)?))
        };
        let mut bucket = self.home_bucket(id);
        let mut found = at(bucket)?;
        while found.1.id != id {
            bucket = bucket.wrapping_add(1) & self.buckets.len().wrapping_sub(1);
            found = at(bucket)?;
        }
        Some(found)
    }

    /// Finds a control by its real ID.
    #[inline]
    pub(crate) fn find(&self, id: u32) -> Option<&Row> {
        self.probe(id).map(|(_, row)| row)
    }

    /// Finds a control by its real ID or its alias.
    pub(crate) fn find_or_alias(&self, id: u32) -> Option<&Row> {
        self.find(id).or_else(|| {
            let position = self.aliases.get(id.checked_sub(FIRST_ALIAS)? as usize)?;
            self.rows.get(usize::from(*position))
        })
    }

    /// Finds the first control above `id`, which need not be in use.
    pub(crate) fn next(&self, id: u32, among: Among) -> Option<&Row> {
        let position = match self.probe(id) {
            Some((position, _)) => position.wrapping_add(1),
            None => self.rows.partition_point(|row| row.id < id),
        };
        let row = self.rows.get(position)?;
        if among == Among::All || row.is(Row::COMPOUND) == (among == Among::Compound) {
            return Some(row);
        }
        let other = self.next_of_other_kind.get(position).or_warn().ok()?;
        self.rows.get(usize::from(*other))
    }
}
