// SPDX-License-Identifier: GPL-2.0

//! The items of a batch that are carried out together, and their results.

use core::{cell::Cell, mem::take};

use kernel::prelude::*;

use super::{Item, Payloads};
use crate::{
    ctrl_handler::{
        model::Value,
        state::{Context, ControlRef, Traits},
    },
    sys::bug::OrWarn,
};

/// An earlier step carries out this one.
const FOLLOWS: u8 = 1 << 0;
/// The control is in a cluster, or another step is carried out together with this one.
const JOINS: u8 = 1 << 1;
/// This step or a later one of its group has a payload.
const CARRIES: u8 = 1 << 2;

/// What is known of one item.
pub(super) struct Step<'a> {
    pub(super) item: &'a mut Item,
    pub(super) control: ControlRef<'a>,
    /// The item's payload, or its number. Once the item has its result, the number from before.
    pub(super) value: Value,
    /// For a payload, the item's `size` as the caller gave it.
    room: u32,
    /// The payload is as the caller gave it.
    pub(super) is_same: bool,
    /// How far ahead the next step of this cluster is, or 0.
    next: Cell<u16>,
    /// A set of `FOLLOWS`, `JOINS` and `CARRIES`.
    role: Cell<u8>,
    /// [`gather`] keeps its hash table in these: the position of a step after the first, or 0.
    bucket: Cell<u16>,
    collision: Cell<u16>,
}

/// Links the steps of each cluster, in linear time.
#[inline(never)]
pub(super) fn gather(steps: &[Step<'_>]) {
    // Backwards, so that the step met first in a bucket is the nearest later one.
    let (mut rest, mut later) = (steps, None::<&Step<'_>>);
    while let [earlier @ .., step] = rest {
        // CAST: There are at most 1,024 steps.
        let position = earlier.len() as u16;
        step.add_role(if step.control.is_clustered() {
            JOINS
        } else {
            0
        });
        match later {
            // A neighbour needs no table, so only the first of each run of them enters it.
            Some(later) if later.shares_cluster(step) => step.link(later, 1),
            Some(later) => {
                let first = later.home(steps).bucket.replace(position.wrapping_add(1));
                later.collision.set(first);
                let mut candidate = step.home(steps).bucket.get();
                while let Some(other) = steps.get(usize::from(candidate)).filter(|_| candidate != 0)
                {
                    if other.shares_cluster(step) {
                        step.link(other, candidate.wrapping_sub(position));
                        break;
                    }
                    candidate = other.collision.get();
                }
            }
            None => {}
        }
        (rest, later) = (earlier, Some(step));
    }
}

impl<'a> Step<'a> {
    pub(super) fn new(item: &'a mut Item, control: ControlRef<'a>) -> Self {
        let (value, room, is_same, next, role, bucket, collision) = Default::default();
        Self {
            item,
            control,
            value,
            room,
            is_same,
            next,
            role,
            bucket,
            collision,
        }
    }

    /// Must come before the item's size is changed.
    pub(super) fn note_payload(&mut self) {
        self.room = self.item.size;
        self.add_role(CARRIES);
    }

    fn add_role(&self, role: u8) {
        self.role.set(self.role.get() | role);
    }

    fn shares_cluster(&self, other: &Self) -> bool {
        self.control.leader == other.control.leader && self.control.owner.is(other.control.owner)
    }

    /// Returns the step that has the bucket for this one's cluster.
    fn home<'s>(&'s self, steps: &'s [Self]) -> &'s Self {
        // Fibonacci hashing, scaled to the number of steps.
        let hash = usize::from(self.control.leader.wrapping_mul(0x9e37));
        let home = steps.get(hash.wrapping_mul(steps.len()) >> u16::BITS);
        home.or_warn().unwrap_or(self)
    }

    fn link(&self, later: &Self, distance: u16) {
        self.next.set(distance);
        self.add_role(JOINS | (later.role.get() & CARRIES));
        later.add_role(JOINS | FOLLOWS);
    }

    /// Returns whether the group that this step starts has a payload.
    pub(super) fn carries_payload(&self) -> bool {
        self.role.get() & CARRIES != 0
    }

    /// Returns whether the control is outside clusters, and no later step is carried out with this.
    pub(super) fn is_alone(&self) -> bool {
        self.role.get() & JOINS == 0
    }

    /// Returns whether the step is alone, and has a number.
    pub(super) fn is_plain(&self) -> bool {
        self.role.get() == 0
    }

    /// Puts a number into the item.
    pub(super) fn give_scalar(&mut self, scalar: i64) {
        self.value.scalar = i64::from_ne_bytes(self.item.value);
        self.control.kind.write_union(&mut self.item.value, scalar);
    }

    /// Puts a number into the item, or keeps a payload until [`Groups::deliver_payloads`].
    pub(super) fn give(&mut self, value: Value) {
        match value.payload {
            None => self.give_scalar(value.scalar),
            payload => self.value.payload = payload,
        }
    }

    /// Gives the step its control's pending value, unless that is the payload that it has.
    #[inline(always)]
    pub(super) fn give_pending(&mut self, context: &Context<'_>, has_payload: bool) {
        if !has_payload {
            self.give_scalar(context.scalar(self.control));
        } else if self.value.payload.is_none() || context.is_overridden(self.control) {
            (self.value, self.is_same) = (context.value(self.control), false);
        }
    }

    /// Copies the step's payload out, or sets the item's size to what that takes. After a write, a
    /// dynamic array is cut to the item's size: the last item for it wins, but each gets back only
    /// as much as it gave.
    #[inline(never)]
    pub(super) fn deliver_payload(&mut self, payloads: impl Payloads, after_write: bool) -> Result {
        let (payload, size) = (
            self.value.payload.as_ref().or_warn()?,
            self.item.size as usize,
        );
        let all = payload.bytes();
        // CAST: No payload exceeds `MAX_PAYLOAD`.
        let whole = all.len() as u32;
        let bytes = if self.control.is_string() {
            all.get(..=payload.used()).or_warn()?
        } else if self.control.has(Traits::DYNAMIC) && (after_write || size == 0) {
            all.get(..size).unwrap_or(all)
        } else {
            self.item.size = whole;
            all
        };
        if bytes.len() > self.room as usize {
            self.item.size = whole;
            return Err(ENOSPC);
        }
        match self.is_same {
            true => payloads.confirm(self.item, bytes)?,
            false => payloads.write(self.item, bytes)?,
        }
        self.control
            .payload_layout()?
            .recycle(take(&mut self.value));
        Ok(())
    }
}

/// The steps that are carried out together: one that [is alone](Step::is_alone), or the present
/// group of a [`Groups`].
pub(super) trait Group<'a> {
    /// Visits each step, until one fails.
    fn try_each(&mut self, visit: impl FnMut(&mut Step<'a>) -> Result) -> Result;

    fn each(&mut self, mut visit: impl FnMut(&mut Step<'a>)) {
        let _ = self.try_each(|step| {
            visit(step);
            Ok(())
        });
    }
}

impl<'a> Group<'a> for Step<'a> {
    fn try_each(&mut self, mut visit: impl FnMut(&mut Self) -> Result) -> Result {
        visit(self)
    }
}

/// A walk through the groups of a batch, in the order of their first steps.
pub(super) struct Groups<'s, 'a> {
    /// The first step of the present group.
    pub(super) first: &'s mut Step<'a>,
    later: &'s mut [Step<'a>],
}

impl<'a> Group<'a> for Groups<'_, 'a> {
    fn try_each(&mut self, mut visit: impl FnMut(&mut Step<'a>) -> Result) -> Result {
        let (mut step, mut position) = (&mut *self.first, usize::MAX);
        loop {
            visit(step)?;
            match step.next.get() {
                0 => return Ok(()),
                distance => position = position.wrapping_add(distance.into()),
            }
            step = self.later.get_mut(position).or_warn()?;
        }
    }
}

impl<'s, 'a> Groups<'s, 'a> {
    /// Visits each group, until one fails. `visit` may go on to later groups by itself.
    /// Leaves the position of the group that it ended at in
    /// `blamed`, as C does even after a success.
    pub(super) fn walk(
        steps: &'s mut [Step<'a>],
        blamed: &mut usize,
        mut visit: impl FnMut(&mut Self) -> Result,
    ) -> Result {
        let (first, later) = steps.split_first_mut().or_warn()?;
        let (last, mut groups) = (later.len(), Self { first, later });
        let result = loop {
            let result = visit(&mut groups);
            if result.is_err() || !groups.advance_if(|_| true) {
                break result;
            }
        };
        *blamed = last.wrapping_sub(groups.later.len());
        result
    }

    /// Goes on to the next group, if there is one and `accept` accepts its first step.
    pub(super) fn advance_if(&mut self, accept: impl FnOnce(&Step<'a>) -> bool) -> bool {
        if self.later.is_empty() {
            return false;
        }
        let mut heads = self.later.iter().enumerate();
        let next = heads.find(|(_, step)| step.role.get() & FOLLOWS == 0);
        let skipped = next
            .filter(|(_, step)| accept(step))
            .map(|(skipped, _)| skipped);
        skipped.is_some_and(|skipped| self.skip(skipped).is_some())
    }

    /// Goes on to the very next step, if it is plain and `accept` accepts its control.
    pub(super) fn advance_to_plain(&mut self, accept: impl FnOnce(ControlRef<'a>) -> bool) -> bool {
        let next = self.later.first();
        next.is_some_and(|step| step.is_plain() && accept(step.control)) && self.skip(0).is_some()
    }

    fn skip(&mut self, count: usize) -> Option<()> {
        (self.first, self.later) = take(&mut self.later).get_mut(count..)?.split_first_mut()?;
        Some(())
    }

    /// Copies out the payloads that the present group was given, if any.
    #[inline]
    pub(super) fn deliver_payloads(&mut self, memory: impl Payloads, after_write: bool) -> Result {
        match (self.first.carries_payload(), self.first.is_alone()) {
            (false, _) => Ok(()),
            (true, true) => self.first.deliver_payload(memory, after_write),
            (true, false) => self.deliver_each(memory, after_write),
        }
    }

    /// After a failure, the group's later items are as they were.
    #[inline(never)]
    fn deliver_each(&mut self, payloads: impl Payloads, after_write: bool) -> Result {
        let mut result = Ok(());
        self.each(|step| match (step.control.has(Traits::PAYLOAD), result) {
            (true, Ok(())) => result = step.deliver_payload(payloads, after_write),
            (false, Err(_)) => step.item.value = step.value.scalar.to_ne_bytes(),
            _ => {}
        });
        result
    }
}
