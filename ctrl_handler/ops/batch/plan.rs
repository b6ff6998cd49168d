// SPDX-License-Identifier: GPL-2.0

//! Looking up the items of a batch, and gathering them by cluster.

use kernel::prelude::*;

use super::{
    group::{gather, Step},
    Item, RequestValues,
};
use crate::{
    ctrl_handler::{
        model::{class_of, Flags, ID_MASK},
        state::{ControlRef, ControlSet, Row, Traits},
    },
    sys::{room::List, uapi},
};

/// What the items of a batch have in common.
pub(super) struct Call<'a, P> {
    pub(super) set: &'a ControlSet,
    pub(super) request: Option<&'a RequestValues>,
    pub(super) given_which: u32,
    pub(super) payloads: P,
    /// The position of the item at fault, or the number of items if no single one is.
    pub(super) blamed: usize,
}

impl<'a, P> Call<'a, P> {
    /// Returns `which` without the bits that select nothing.
    pub(super) fn which(&self) -> u32 {
        class_of(self.given_which)
    }

    /// Returns whether all items must be in the class that `which` names.
    fn names_class(&self) -> bool {
        let selectors = uapi::V4L2_CTRL_WHICH_DEF_VAL..=uapi::V4L2_CTRL_WHICH_MAX_VAL;
        self.which() != 0 && !selectors.contains(&self.which())
    }

    /// An empty batch asks whether a class exists.
    pub(super) fn probe_class(&self) -> Result {
        match self.names_class() {
            true => self.set.find(self.which() | 1).map(drop),
            false => Ok(()),
        }
    }

    /// Returns the position of the first control that this call cannot reach.
    #[inline(never)]
    fn first_unreachable(&self, steps: &[Step<'_>]) -> Option<usize> {
        let limits = [uapi::V4L2_CTRL_WHICH_MIN_VAL, uapi::V4L2_CTRL_WHICH_MAX_VAL];
        let needed = Flags::NONE.with(Flags::HAS_WHICH_MIN_MAX, limits.contains(&self.which()));
        let class = self.names_class().then_some(self.which());
        let is_foreign = |id| {
            self.set
                .table
                .find(id)
                .is_some_and(|it| it.is(Row::FOREIGN))
        };
        steps.iter().position(|Step { control, .. }| {
            control.flags().contains(Flags::DISABLED)
                || !control.flags().contains(needed)
                || class.is_some_and(|class| class != class_of(control.id))
                || !control.owner.is(self.set) && self.request.is_some() && is_foreign(control.id)
        })
    }

    /// Makes a step of each item, has `check_size` look at each item with a payload, and links the
    /// steps of each cluster. Returns the flags and the traits of all the controls together.
    pub(super) fn plan(
        &mut self,
        items: &'a mut [Item],
        steps: &mut List<'_, Step<'a>>,
        mut check_size: impl FnMut(&Self, &mut Item, ControlRef<'a>) -> Result,
    ) -> Result<(Flags, Traits)> {
        let (set, count) = (self.set, items.len());
        let (mut flags, mut traits) = (Flags::NONE, Traits::default());
        steps.fill_while(items, |item| {
            let control = set.resolve(set.table.find(item.id & ID_MASK)?).ok()?;
            (flags, traits) = (flags | control.flags(), traits | control.traits);
            Some(Step::new(item, control))
        });
        let mut reachable = steps.len();
        if self.which() != 0 || flags.contains(Flags::DISABLED) || self.request.is_some() {
            reachable = self.first_unreachable(steps).unwrap_or(reachable);
        }
        if traits.intersects(Traits::PAYLOAD) {
            for (position, step) in (0..reachable).zip(steps.iter_mut()) {
                if step.control.has(Traits::PAYLOAD) {
                    step.note_payload();
                    check_size(self, step.item, step.control)
                        .inspect_err(|_| self.blamed = position)?;
                }
            }
        }
        if reachable < count {
            self.blamed = reachable;
            return Err(EINVAL);
        }
        // Without a cluster in the batch, even two items for one control are carried out apart.
        if traits.intersects(Traits::CLUSTERED) {
            gather(steps);
        }
        Ok((flags, traits))
    }
}
