// SPDX-License-Identifier: GPL-2.0

//! Looking up the items of a batch, gathering them by cluster, and giving them their results.

use core::{cell::Cell, mem::take};

use kernel::prelude::*;

use super::{Item, Payloads, RequestValues};
use crate::{
    ctrl_handler::{
        model::{class_of, Flags, Value, ID_MASK},
        state::{Context, ControlRef, ControlSet, Row, Traits},
    },
    sys::{
        bug::OrWarn,
        room::{List, Room},
        uapi,
    },
};

/// What the items of a batch have in common.
pub(super) struct Call<'a> {
    pub(super) set: &'a ControlSet,
    pub(super) request: Option<&'a RequestValues>,
    pub(super) given_which: u32,
    pub(super) payloads: &'a dyn Payloads,
    /// The position of the item at fault, or the number of items if no single one is.
    pub(super) blamed: usize,
}

/// What is known of one item.
pub(super) struct Step<'a> {
    pub(super) item: &'a mut Item,
    pub(super) control: ControlRef<'a>,
    /// For an item with a number that has its result already, the number that it had before.
    pub(super) value: Value,
    /// The item's `size` as the caller gave it.
    room: u32,
    links: Links,
}

#[derive(Default)]
#[repr(align(8))]
struct Links {
    /// How far ahead the next step of this cluster is, or 0.
    next: Cell<u16>,
    /// How far back the previous one is, or 0. If there is one, it carries out this step.
    previous: Cell<u16>,
    /// [`gather`] keeps its hash table in these: the position of a step after the first, or 0.
    bucket: Cell<u16>,
    collision: Cell<u16>,
}

/// The steps of a batch, and the flags and the traits of all their controls together.
pub(super) struct Plan<'r, 'a> {
    pub(super) steps: List<'r, Step<'a>>,
    pub(super) flags: Flags,
    pub(super) traits: Traits,
}

impl<'a> Call<'a> {
    /// Returns `which` without the bits that select nothing.
    #[inline]
    pub(super) fn which(&self) -> u32 {
        class_of(self.given_which)
    }

    /// Returns whether all items must be in the class that `which` names.
    #[inline]
    fn names_class(&self) -> bool {
        let selectors = uapi::V4L2_CTRL_WHICH_DEF_VAL..=uapi::V4L2_CTRL_WHICH_MAX_VAL;
        self.which() != 0 && !selectors.contains(&self.which())
    }

    /// An empty batch asks whether a class exists.
    #[cold]
    pub(super) fn probe_class(&self) -> Result {
        match self.names_class() {
            true => self.set.find(self.which() | 1).map(drop),
            false => Ok(()),
        }
    }

    /// Returns whether a `which` other than 0 can reach a control.
    #[inline(never)]
    fn selects(&self, row: &Row, flags: Flags) -> bool {
        let allowed = match self.which() {
            uapi::V4L2_CTRL_WHICH_MIN_VAL | uapi::V4L2_CTRL_WHICH_MAX_VAL => {
                flags.contains(Flags::HAS_WHICH_MIN_MAX)
            }
            which => which == class_of(row.id) || !self.names_class(),
        };
        allowed && !(self.request.is_some() && row.is(Row::FOREIGN))
    }

    /// Finds each item's control, has `check_size` look at each item with a payload, and links the
    /// steps of each cluster.
    #[inline(always)]
    pub(super) fn plan<'r>(
        &mut self,
        items: &'a mut [Item],
        room: &'r mut Room<'_, Step<'a>>,
        mut check_size: impl FnMut(&Self, &mut Item, ControlRef<'a>) -> Result,
    ) -> Result<Plan<'r, 'a>> {
        let (set, count) = (self.set, items.len());
        let selective = self.which() != 0 || self.request.is_some();
        let (mut flags, mut traits, mut error) = (Flags::NONE, Traits::default(), EINVAL);
        let steps = room.map_while(items, |item| {
            let row = set.table.find(item.id & ID_MASK)?;
            let (control, room) = (set.resolve(row).ok()?, item.size);
            (flags, traits) = (flags | control.flags(), traits | control.traits);
            if flags.contains(Flags::DISABLED) || selective && !self.selects(row, control.flags()) {
                return None;
            }
            if control.has(Traits::PAYLOAD) {
                let checked = check_size(self, item, control);
                checked.map_err(|other| error = other).ok()?;
            }
            let (value, links) = Default::default();
            Some(Step {
                item,
                control,
                value,
                room,
                links,
            })
        })?;
        if steps.len() < count {
            self.blamed = steps.len();
            return Err(error);
        }
        // Without a cluster in the batch, even two items for one control are carried out apart.
        if traits.intersects(Traits::CLUSTERED) {
            gather(&steps);
        }
        Ok(Plan {
            steps,
            flags,
            traits,
        })
    }
}

/// Links the steps of each cluster, in linear time.
#[inline(never)]
fn gather(steps: &[Step<'_>]) {
    let cluster_of =
        |step: &Step<'_>| (step.control.leader, core::ptr::from_ref(step.control.owner));
    // Backwards, so that the step met first in a bucket is the nearest later one.
    for (position, step) in steps.iter().enumerate().rev() {
        // Fibonacci hashing, scaled to the number of steps.
        let hash = usize::from(step.control.leader.wrapping_mul(0x9e37));
        let home = steps.get(hash.wrapping_mul(steps.len()) >> u16::BITS);
        let home = home.or_warn().unwrap_or(step);
        // CAST: There are at most 1,024 steps.
        let position = position as u16;
        let mut candidate = home.links.bucket.replace(position);
        step.links.collision.set(candidate);
        while let Some(later) = steps.get(usize::from(candidate)).filter(|_| candidate != 0) {
            if cluster_of(later) == cluster_of(step) {
                step.links.next.set(candidate.wrapping_sub(position));
                later.links.previous.set(step.links.next.get());
                break;
            }
            candidate = later.links.collision.get();
        }
    }
}

impl Step<'_> {
    /// Returns whether an earlier step carries out this one.
    #[inline]
    pub(super) fn follows(&self) -> bool {
        self.links.previous.get() != 0
    }

    /// Returns whether the control is outside clusters, and no later step is carried out with this.
    #[inline]
    pub(super) fn is_alone(&self) -> bool {
        self.links.next.get() == 0 && !self.control.is_clustered()
    }

    /// Puts a number into the item.
    #[inline]
    pub(super) fn give_scalar(&mut self, scalar: i64) {
        self.value.scalar = i64::from_ne_bytes(self.item.value);
        self.control.kind.write_union(&mut self.item.value, scalar);
    }

    /// Puts a number into the item, or keeps a payload until [`Group::deliver_payloads`].
    #[inline]
    pub(super) fn give(&mut self, value: Value) {
        match value.payload {
            None => self.give_scalar(value.scalar),
            Some(_) => self.value = value,
        }
    }

    /// Gives the step its control's pending value, unless that is the payload that it has.
    #[inline(always)]
    pub(super) fn give_pending(&mut self, context: &Context<'_>) {
        if !self.control.has(Traits::PAYLOAD) {
            self.give_scalar(context.scalar(self.control));
        } else if self.value.payload.is_none() || context.is_overridden(self.control) {
            self.value = context.value(self.control);
        }
    }

    /// Copies the step's payload out, or sets the item's size to what that takes. After a write, a
    /// dynamic array is cut to the item's size: the last item for it wins, but each gets back only
    /// as much as it gave.
    #[inline(never)]
    pub(super) fn deliver_payload(&mut self, payloads: &dyn Payloads, after_write: bool) -> Result {
        let (all, size) = (self.value.bytes(), self.item.size as usize);
        let is_string = self.control.is_string();
        let is_cut = self.control.has(Traits::DYNAMIC) && (after_write || size == 0);
        let bytes = match (is_string, is_cut) {
            (true, _) => self.value.string_with_nul(),
            (_, true) => all.get(..size).unwrap_or(all),
            _ => all,
        };
        let fits = bytes.len() <= self.room as usize;
        if !fits || !is_string && !is_cut {
            // CAST: No payload exceeds `MAX_PAYLOAD`.
            self.item.size = all.len() as u32;
        }
        let result = if fits {
            payloads.write(self.item, bytes)
        } else {
            Err(ENOSPC)
        };
        self.control.recycle(take(&mut self.value));
        result
    }
}

/// The steps that are carried out together: one that [is alone](Step::is_alone), or the first of a
/// slice and those that are linked to it.
pub(super) trait Group<'a> {
    /// Visits each step, until one fails.
    fn try_each(&mut self, visit: impl FnMut(&mut Step<'a>) -> Result) -> Result;

    #[inline(always)]
    fn each(&mut self, mut visit: impl FnMut(&mut Step<'a>)) {
        let _ = self.try_each(|step| {
            visit(step);
            Ok(())
        });
    }

    /// Copies out the payloads that the steps were given. After a failure, the group's later items
    /// are as they were.
    #[inline]
    fn deliver_payloads(&mut self, payloads: &dyn Payloads, after_write: bool) -> Result {
        let mut result = Ok(());
        self.each(|step| match (step.control.has(Traits::PAYLOAD), result) {
            (true, Ok(())) => result = step.deliver_payload(payloads, after_write),
            (false, Err(_)) => step.item.value = step.value.scalar.to_ne_bytes(),
            _ => {}
        });
        result
    }
}

impl<'a> Group<'a> for Step<'a> {
    #[inline(always)]
    fn try_each(&mut self, mut visit: impl FnMut(&mut Self) -> Result) -> Result {
        visit(self)
    }
}

impl<'a> Group<'a> for [Step<'a>] {
    #[inline(always)]
    fn try_each(&mut self, mut visit: impl FnMut(&mut Step<'a>) -> Result) -> Result {
        let mut position = 0;
        while let Some(step) = self.get_mut(position) {
            visit(step)?;
            match step.links.next.get() {
                0 => break,
                distance => position = position.wrapping_add(distance.into()),
            }
        }
        Ok(())
    }
}

/// Visits the groups in the order of their first steps, until one fails. Leaves the position of the
/// last one in `blamed`, as C does even after a success.
#[inline(always)]
pub(super) fn each_group<'a>(
    steps: &mut [Step<'a>],
    blamed: &mut usize,
    mut visit: impl FnMut(ControlRef<'a>, &mut [Step<'a>]) -> Result,
) -> Result {
    let mut position = 0;
    while let Some(rest @ [_, ..]) = steps.get_mut(position..) {
        if let Some(control) = rest.first().filter(|it| !it.follows()).map(|it| it.control) {
            *blamed = position;
            visit(control, rest)?;
        }
        position = position.wrapping_add(1);
    }
    Ok(())
}
