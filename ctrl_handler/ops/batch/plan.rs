// SPDX-License-Identifier: GPL-2.0

//! Looking up the items of a batch, and gathering them by cluster.

use kernel::prelude::*;

use super::{Batch, Item, SMALL_BATCH};
use crate::ctrl_handler::{
    model::{class_of, Flags, Value, ID_MASK},
    state::{ControlSet, Found, Limit, Row},
};

/// What is known of one item.
#[derive(Clone, Default)]
pub(super) struct Step<'a> {
    /// Set for every step once [`Batch::look_up`] has succeeded.
    pub(super) found: Option<Found<'a>>,
    pub(super) value: Value,
    /// The item's `size` as the caller gave it.
    pub(super) room: u32,
    /// The next step of this cluster, or 0.
    next: u16,
    /// An earlier step carries out this one.
    pub(super) follows: bool,
    /// [`gather`] keeps its hash table in these: one more than a position, or 0.
    bucket: u16,
    collision: u16,
}

/// Runs `work` on `count` blank steps, which are on the stack if they are few.
#[inline(always)]
pub(super) fn with_steps<'a>(count: usize, work: impl FnOnce(&mut [Step<'a>]) -> Result) -> Result {
    if count == 1 {
        return work(&mut [Step::default()]);
    }
    with_many_steps(count, work)
}

#[inline(never)]
fn with_many_steps<'a>(count: usize, work: impl FnOnce(&mut [Step<'a>]) -> Result) -> Result {
    if count > SMALL_BATCH {
        return work(&mut KVVec::from_elem(
            Step::default(),
            count,
            GFP_KERNEL_ACCOUNT,
        )?);
    }
    let mut steps: [Step<'a>; SMALL_BATCH] = Default::default();
    work(steps.get_mut(..count).unwrap_or_default())
}

impl Batch<'_> {
    /// Finds each item's control, lets `check` look at it, and links the steps of each cluster.
    #[inline(always)]
    pub(super) fn look_up<'a>(
        &mut self,
        handler: &'a ControlSet,
        in_request: bool,
        steps: &mut [Step<'a>],
        mut check: impl FnMut(&mut Item, Found<'a>, Flags) -> Result,
    ) -> Result {
        let class = self.class();
        let required = match self.limit() {
            Some(Limit::Minimum | Limit::Maximum) => Flags::HAS_WHICH_MIN_MAX,
            _ => Flags::NONE,
        };
        let mut has_clusters = false;
        for (position, (item, step)) in self.items.iter_mut().zip(steps.iter_mut()).enumerate() {
            self.error_index = position as u32;
            let id = item.id & ID_MASK;
            let row = handler.table.find(id).ok_or(EINVAL)?;
            if class.is_some_and(|class| class != class_of(id))
                || (in_request && row.is(Row::FOREIGN))
            {
                return Err(EINVAL);
            }
            let found = handler.resolve(row).ok_or(EINVAL)?;
            let flags = found.control.flags();
            if flags.contains(Flags::DISABLED) || !flags.contains(required) {
                return Err(EINVAL);
            }
            has_clusters |= found.control.is_clustered();
            step.found = Some(found);
            step.room = item.size;
            check(item, found, flags)?;
        }
        // Without a cluster in the batch, even two items for one control are carried out apart.
        if has_clusters && steps.len() > 1 {
            gather(steps);
        }
        Ok(())
    }
}

/// Links the steps of each cluster, in linear time.
fn gather(steps: &mut [Step<'_>]) {
    let cluster_of = |step: &Step<'_>| {
        step.found
            .map(|found| core::ptr::from_ref(found.control.leader().record()).addr())
    };
    let count = steps.len() as u64;
    // Backwards, so that the step met first in a bucket is the nearest later one.
    for position in (0..steps.len()).rev() {
        let Some(cluster) = steps.get(position).and_then(cluster_of) else {
            continue;
        };
        let hash = (cluster as u32).wrapping_mul(0x9e37_79b9);
        let bucket = (u64::from(hash).wrapping_mul(count) >> u32::BITS) as usize;
        let Some(home) = steps.get_mut(bucket) else {
            continue;
        };
        let collision = core::mem::replace(&mut home.bucket, (position as u16).wrapping_add(1));

        let (mut candidate, mut next) = (collision.wrapping_sub(1), 0);
        while let Some(later) = steps.get_mut(usize::from(candidate)) {
            if cluster_of(later) == Some(cluster) {
                (later.follows, next) = (true, candidate);
                break;
            }
            candidate = later.collision.wrapping_sub(1);
        }
        if let Some(step) = steps.get_mut(position) {
            (step.collision, step.next) = (collision, next);
        }
    }
}

/// The steps that are carried out together, starting at `first`.
pub(super) struct Group<'s, 'a> {
    steps: &'s mut [Step<'a>],
    first: usize,
    /// The control of the first step.
    pub(super) found: Found<'a>,
}

impl<'s, 'a> Group<'s, 'a> {
    /// Returns the group that starts at `first`, if one does.
    #[inline(always)]
    pub(super) fn at(steps: &'s mut [Step<'a>], first: usize) -> Option<Self> {
        let found = steps.get(first).filter(|step| !step.follows)?.found?;
        Some(Self {
            steps,
            first,
            found,
        })
    }

    #[inline(always)]
    pub(super) fn has_one_step(&self) -> bool {
        self.steps
            .get(self.first)
            .is_some_and(|step| step.next == 0)
    }

    /// Visits each step with its position and its control, until one fails.
    #[inline(always)]
    pub(super) fn try_each(
        &mut self,
        mut visit: impl FnMut(usize, &mut Step<'a>, Found<'a>) -> Result,
    ) -> Result {
        let mut position = self.first;
        loop {
            let step = self.steps.get_mut(position).ok_or(EINVAL)?;
            let found = step.found.ok_or(EINVAL)?;
            visit(position, step, found)?;
            position = usize::from(step.next);
            if position == 0 {
                return Ok(());
            }
        }
    }

    /// Gives each step the value that `read` returns for its control.
    #[inline(always)]
    pub(super) fn fill(&mut self, mut read: impl FnMut(Found<'a>) -> Value) -> Result {
        self.try_each(|_, step, found| {
            step.value = read(found);
            Ok(())
        })
    }
}
