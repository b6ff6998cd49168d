// SPDX-License-Identifier: GPL-2.0

//! From staged values to committed ones.

use kernel::prelude::*;

use super::{Hook, Writer};
use crate::ctrl_handler::{
    model::{Flags, Value},
    state::{
        event::{Changes, FileId},
        store::{Contents, ControlRef, Traits},
    },
};

impl Writer<'_> {
    /// Sets one control that is not open to a valid value. `changes` adds to what events announce.
    #[inline(never)]
    pub(crate) fn set(
        &mut self,
        control: ControlRef<'_>,
        value: Value,
        origin: Option<FileId>,
        changes: Changes,
    ) -> Result {
        if control.is_lone() && changes == Changes::NONE {
            return self.set_lone(control, value.scalar, origin).map(drop);
        }
        self.with_cluster(control, |writer| {
            let leader = control.leader();
            let scalar = value.scalar;
            writer.context.stage(control, value);
            if leader.index() == control.index() {
                writer.hand_over(leader, scalar);
            }
            writer.commit(leader, origin, changes)
        })
    }

    /// If `mode` switches a volatile auto cluster to manual, stages what the automation last chose,
    /// so that the picture does not jump.
    #[inline]
    pub(crate) fn hand_over(&mut self, leader: ControlRef<'_>, mode: i64) {
        if leader.has_volatile_members() && leader.is_manual_at(mode) {
            self.stage_automatic_values(leader);
        }
    }

    fn stage_automatic_values(&mut self, leader: ControlRef<'_>) {
        let were_written = leader
            .cluster()
            .skip(1)
            .all(|member| self.context.is_written(member));
        leader
            .cluster()
            .skip(1)
            .for_each(|member| self.context.open(member));
        let was_read = self.call(Hook::Volatile, leader).is_ok();
        for member in leader.cluster().skip(1) {
            if was_read || were_written {
                self.context.mark_written(member);
            } else {
                self.context.open(member);
            }
        }
    }

    /// Lets the driver refuse or adjust the pending values of an open cluster.
    #[inline(always)]
    pub(crate) fn attempt(&mut self, leader: ControlRef<'_>) -> Result {
        if leader.has(Traits::TRIES) {
            self.call(Hook::Try, leader)?;
        }
        Ok(())
    }

    /// Tries, sets, publishes and announces the pending values of an open cluster.
    ///
    /// Nothing changes if it fails.
    pub(crate) fn commit(
        &mut self,
        leader: ControlRef<'_>,
        origin: Option<FileId>,
        changes: Changes,
    ) -> Result {
        let is_grabbed = |member: ControlRef<'_>| member.flags().contains(Flags::GRABBED);
        if leader
            .cluster()
            .any(|member| self.context.is_written(member) && is_grabbed(member))
        {
            return Err(EBUSY);
        }
        self.attempt(leader)?;
        if !self.mark_changes(leader) {
            return Ok(());
        }
        self.call(Hook::Set, leader)?;
        self.publish_cluster(leader, origin, changes);
        Ok(())
    }

    /// Marks the values to publish, and returns whether the driver has something to do.
    #[inline]
    fn mark_changes(&mut self, leader: ControlRef<'_>) -> bool {
        let mut any = false;
        for member in leader.cluster() {
            let flags = member.flags();
            let executes = flags.contains(Flags::EXECUTE_ON_WRITE);
            let changed = member.stores_writes(flags) && (executes || self.context.differs(member));
            self.context.update(member, |slot| slot.changed = changed);
            any |= executes || changed;
        }
        any
    }

    #[inline(never)]
    fn publish_cluster(
        &mut self,
        leader: ControlRef<'_>,
        origin: Option<FileId>,
        changes: Changes,
    ) {
        let manual = leader.is_manual_at(self.context.slot(leader).scalar);
        let switches = manual != leader.is_manual_at(leader.scalar());
        let volatile = leader.has(Traits::VOLATILE_MEMBERS);
        if switches && manual && volatile {
            for member in leader.cluster().skip(1) {
                self.context.update(member, |slot| slot.changed = true);
            }
        }

        leader.store.publish(|contents| {
            leader
                .cluster()
                .for_each(|member| self.store_pending(member, contents));
            if switches {
                let automatic = !leader.is_manual_at(leader.scalar());
                for member in leader.cluster().skip(1) {
                    let flags = member.flags().with(Flags::INACTIVE, automatic);
                    member.store_flags(flags.with(Flags::VOLATILE, automatic && volatile));
                }
            }
        });

        for member in leader.cluster() {
            let slot = self.context.slot(member);
            let follows = switches && member.index() != leader.index();
            let changes = changes
                .and_if(Changes::VALUE, slot.changed)
                .and_if(Changes::FLAGS, follows);
            // The caller knows only of the changes that it asked for.
            self.context
                .announce(member, changes, origin.filter(|_| slot.written && !follows));
        }
    }

    fn store_pending(&self, member: ControlRef<'_>, contents: &mut [Contents]) {
        if let Some(range) = self.context.pending_range(member) {
            member.store_range(range);
        }
        let slot = self.context.slot(member);
        if !slot.changed {
            return;
        }
        member.store_scalar(slot.scalar);
        let contents = member
            .layout()
            .and_then(|layout| contents.get_mut(layout.slot));
        if let (Some(contents), Some(slot)) = (contents, self.context.payload_slot(member)) {
            contents.payload = slot.pending.clone();
        }
    }
}
