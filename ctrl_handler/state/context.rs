// SPDX-License-Identifier: GPL-2.0

//! Values on their way to being committed, and the events that follow them.

use core::mem::{swap, take};

use kernel::prelude::*;

use super::{
    Cause, Changes, Cluster, Contents, ControlRef, ControlSet, FileId, Lone, Publication,
    Subscriber, Traits, Watcher,
};
use crate::{
    ctrl_handler::model::{Flags, Kind, Range, Value},
    sys::bug::OrWarn,
};

/// What the holder of the mutex knows of a control. Closing its cluster leaves only `Heard`.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    /// The control leads a cluster that is being changed or read, and may have pending values.
    Open = 1 << 0,
    /// It leads an open cluster whose `volatile` callback is running.
    Reading = 1 << 1,
    /// The caller gave a value for it.
    Written = 1 << 2,
    /// Its value will be published and announced.
    Changed = 1 << 3,
    /// It has listeners, or had some until after its last event.
    Heard = 1 << 4,
    /// Its pending payload has taken the place of one that the caller gave.
    Overridden = 1 << 5,
}

struct PayloadSlot {
    /// A second reference to the store's value, which the holder of the mutex reads without the
    /// spinlock.
    committed: Value,
    /// The new value until it is committed, and then the old one until the cluster is closed, since
    /// that must not be freed under the spinlock.
    other: Value,
}

/// What writers keep beside the store. It comes with the handler, so a write allocates none of it.
pub(crate) struct Scratch {
    /// One for each of the store's layouts.
    payloads: KVVec<PayloadSlot>,
    /// The index of a control, a key and a watcher, oldest first.
    watchers: KVec<(u16, usize, Watcher)>,
    watchers_added: usize,
    /// The new ranges that wait for the values that they force, each with its control's index. Only
    /// a callback of such a change can add a second.
    pub(super) ranges: KVec<(u16, Range)>,
}

impl Scratch {
    pub(crate) fn new(contents: &[Contents]) -> Result<Self> {
        let mut payloads = KVVec::with_capacity(contents.len(), GFP_KERNEL_ACCOUNT)?;
        for contents in contents {
            let (committed, other) = (contents.value.clone(), Value::default());
            payloads.push(PayloadSlot { committed, other }, GFP_KERNEL_ACCOUNT)?;
        }
        Ok(Self {
            payloads,
            watchers: KVec::new(),
            watchers_added: 0,
            ranges: KVec::with_capacity(1, GFP_KERNEL_ACCOUNT)?,
        })
    }
}

/// A handler as the holder of its mutex sees it, apart from the driver's state.
pub(crate) struct Context<'a> {
    pub(crate) set: &'a ControlSet,
    pub(super) scratch: &'a mut Scratch,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn new(set: &'a ControlSet, scratch: &'a mut Scratch) -> Self {
        Self { set, scratch }
    }

    #[inline]
    pub(crate) fn reborrow(&mut self) -> Context<'_> {
        Context::new(self.set, self.scratch)
    }

    #[inline]
    pub(super) fn is(&self, control: ControlRef<'_>, mark: Mark) -> bool {
        control.marks.load() & mark as u32 != 0
    }

    pub(super) fn mark(&mut self, control: ControlRef<'_>, mark: Mark, present: bool) {
        let others = control.marks.load() & !(mark as u32);
        let own = if present { mark as u32 } else { 0 };
        control.marks.store(others | own);
    }

    pub(crate) fn is_written(&self, control: ControlRef<'_>) -> bool {
        self.is(control, Mark::Written)
    }

    /// Returns whether a payload that the caller gave is no longer the control's pending one.
    pub(crate) fn is_overridden(&self, control: ControlRef<'_>) -> bool {
        self.is(control, Mark::Overridden)
    }

    fn payload_slot(&mut self, control: ControlRef<'_>) -> Result<&mut PayloadSlot> {
        let payloads = &mut self.scratch.payloads;
        payloads.get_mut(usize::from(control.detail)).or_warn()
    }

    /// Returns the pending number of a control, which is the committed one in a closed cluster.
    #[inline]
    pub(crate) fn scalar(&self, control: ControlRef<'_>) -> i64 {
        control.pending.load()
    }

    /// As [`scalar`](Self::scalar), for any control.
    #[inline]
    pub(crate) fn value(&self, control: ControlRef<'_>) -> Value {
        let slot = || self.scratch.payloads.get(usize::from(control.detail));
        match control.has(Traits::PAYLOAD).then(|| slot().or_warn()) {
            Some(Ok(slot)) if self.differs(control) => slot.other.clone(),
            Some(Ok(slot)) => slot.committed.clone(),
            _ => Value::from_scalar(self.scalar(control)),
        }
    }

    pub(super) fn pending_range(&self, control: ControlRef<'_>) -> Option<&Range> {
        let mut rest = &*self.scratch.ranges;
        while let [(index, range), later @ ..] = rest {
            if *index == control.index {
                return Some(range);
            }
            rest = later;
        }
        None
    }

    pub(crate) fn range(&self, control: ControlRef<'_>) -> Range {
        self.pending_range(control)
            .map_or_else(|| control.range(), |range| *range)
    }

    /// A payload that equals the committed one is not even kept.
    #[inline(always)]
    fn replace(&mut self, control: ControlRef<'_>, has_payload: bool, value: &Value) {
        if !has_payload {
            return control.pending.store(value.scalar);
        }
        self.mark(control, Mark::Overridden, self.is_written(control));
        if let Ok(slot) = self.payload_slot(control) {
            let both = slot.committed.payload.as_ref().zip(value.payload.as_ref());
            let differs = both.is_some_and(|(old, new)| !old.equals(new));
            control.pending.store(differs.into());
            slot.other.payload = differs.then(|| value.payload.clone()).flatten();
        }
    }

    /// Takes the caller's valid value for a control of an open cluster.
    #[inline]
    pub(crate) fn stage(&mut self, control: ControlRef<'_>, has_payload: bool, value: &Value) {
        self.replace(control, has_payload, value);
        self.mark(control, Mark::Written, true);
    }

    /// Takes a callback's value for a control of an open cluster.
    pub(super) fn adjust(&mut self, control: ControlRef<'_>, value: &Value) {
        self.replace(control, control.has(Traits::PAYLOAD), value);
        if control.stores_writes(control.flags()) && self.differs(control) {
            self.mark(control, Mark::Changed, true);
        }
    }

    /// Takes a `volatile` callback's number. A commit that follows decides whether it is a change.
    #[inline]
    pub(super) fn report(&mut self, control: ControlRef<'_>, number: i64) {
        control.pending.store(control.kind.narrow(number));
    }

    /// Forgets the pending value and the marks of a control.
    #[inline(always)]
    pub(super) fn reset(&mut self, control: ControlRef<'_>, has_payload: bool) {
        let is_used = || self.differs(control) || self.is(control, Mark::Changed);
        if has_payload && is_used() {
            if let (Ok(slot), Ok(layout)) = (self.payload_slot(control), control.payload_layout()) {
                layout.recycle(take(&mut slot.other));
            }
        }
        control.pending.store(control.scalar());
        let marks = &control.marks;
        marks.store(marks.load() & Mark::Heard as u32);
    }

    /// Returns whether a control has a pending value that is not the committed one.
    #[inline]
    pub(super) fn differs(&self, control: ControlRef<'_>) -> bool {
        control.pending.load() != control.scalar()
    }

    /// Shows the changes of an open cluster to readers, and announces them.
    #[inline(always)]
    pub(super) fn publish<'c>(&mut self, cluster: impl Cluster<'c>, cause: Cause) {
        let leader = cluster.leader();
        let mut switches = false;
        if cluster.has(leader, Traits::CLUSTERED | Traits::PAYLOAD) {
            switches = self.publish_together(cluster);
        } else if !self.scratch.ranges.is_empty() {
            self.publish_with_range(leader);
        } else if self.is(leader, Mark::Changed) {
            // One store appears at once by itself.
            leader.store_scalar(self.scalar(leader));
        }
        for member in cluster.members() {
            if self.is(member, Mark::Heard) {
                let follows = switches && member.index != leader.index;
                let changes = cause
                    .1
                    .and_if(Changes::VALUE, self.is(member, Mark::Changed));
                // The caller knows only of the changes that it asked for.
                let knows = self.is_written(member) && !follows;
                let origin = if knows { cause.0 } else { FileId::DRIVER };
                self.send(member, origin, changes.and_if(Changes::FLAGS, follows));
            }
        }
    }

    #[cold]
    fn publish_with_range(&mut self, control: ControlRef<'_>) {
        self.publish_together(Lone::<false>(control));
    }

    /// Returns whether the change switches an auto cluster to its other mode.
    #[inline(always)]
    fn publish_together<'c>(&mut self, cluster: impl Cluster<'c>) -> bool {
        let leader = cluster.leader();
        let is_auto = cluster.has(leader, Traits::AUTO);
        let manual_value = is_auto.then(|| leader.manual_value()).flatten();
        let manual = manual_value == Some(self.scalar(leader));
        let switches = manual != (manual_value == Some(leader.scalar()));
        let volatile = leader.has(Traits::VOLATILE_MEMBERS);
        if switches && manual && volatile {
            for member in cluster.members().skip(1) {
                self.mark(member, Mark::Changed, true);
            }
        }
        let mut publication = self.set.store.publish();
        for member in cluster.members() {
            if let Some(range) = self.pending_range(member) {
                member.store_range(range);
            }
            if self.is(member, Mark::Changed) && self.differs(member) {
                match cluster.has(member, Traits::PAYLOAD) {
                    true => self.publish_payload(&mut publication, member),
                    false => member.store_scalar(self.scalar(member)),
                }
            }
        }
        // A leader that does not store its writes stays in its mode.
        if switches {
            let automatic = manual_value != Some(leader.scalar());
            for member in cluster.members().skip(1) {
                let flags = member.flags().with(Flags::INACTIVE, automatic);
                member.store_flags(flags.with(Flags::VOLATILE, automatic && volatile));
            }
        }
        switches
    }

    #[inline(always)]
    fn publish_payload(&mut self, publication: &mut Publication<'_>, control: ControlRef<'_>) {
        let contents = publication.frozen.contents(&control);
        let slot = self.payload_slot(control);
        if let (Ok(slot), Ok(contents), Ok(layout)) = (slot, contents, control.payload_layout()) {
            // CAST: No payload exceeds `MAX_PAYLOAD`.
            layout.size.store(slot.other.size() as u32);
            contents.value.payload = slot.other.payload.clone();
            swap(&mut slot.committed.payload, &mut slot.other.payload);
            control.pending.store(0);
        }
    }

    /// Replaces the value and the dimensions of an array whose cluster is closed.
    pub(super) fn publish_contents(
        &mut self,
        control: ControlRef<'_>,
        mut contents: Contents,
    ) -> Result {
        let (layout, value) = (control.payload_layout()?, contents.value.clone());
        let mut publication = self.set.store.publish();
        layout.note_sizes(&contents);
        swap(publication.frozen.contents(&control)?, &mut contents);
        drop(publication);
        self.payload_slot(control)?.committed = value;
        let changes = Changes::VALUE.and_if(Changes::DIMENSIONS, true);
        self.announce(control, changes);
        Ok(())
    }

    /// Tells of a change that the driver has made.
    pub(super) fn announce(&mut self, control: ControlRef<'_>, changes: Changes) {
        if self.is(control, Mark::Heard) {
            self.send(control, FileId::DRIVER, changes);
        }
    }

    /// Tells of `changes`, if there are any, to the watchers and to all subscribers but `origin`.
    #[inline(never)]
    fn send(&mut self, control: ControlRef<'_>, origin: FileId, changes: Changes) {
        if changes == Changes::NONE {
            return;
        }
        let is_watched = !self.scratch.watchers.is_empty() && self.notify(control, changes);
        // A range that is on its way will hold whatever becomes of the value.
        let event = changes.event(control, &self.range(control));
        if !self.set.subscribers.lock().send(control, &event, origin) && !is_watched {
            self.mark(control, Mark::Heard, false);
        }
    }

    /// Gives a new value to the control's watchers, and returns whether it has any.
    #[inline(never)]
    fn notify(&self, control: ControlRef<'_>, changes: Changes) -> bool {
        let watchers = self.scratch.watchers.iter();
        let mut watchers = watchers.filter(|it| it.0 == control.index).peekable();
        let is_watched = watchers.peek().is_some();
        if changes.is_write() {
            watchers.for_each(|(.., watcher)| watcher(control.value()));
        }
        is_watched
    }

    /// Adds a subscriber under `key`. The mutex makes its first event fit in with the later ones.
    pub(crate) fn subscribe(
        &mut self,
        control: ControlRef<'_>,
        key: usize,
        new: Subscriber,
    ) -> Result {
        self.mark(control, Mark::Heard, true);
        let (mut all, send_initial) = (self.set.subscribers.lock(), new.send_initial);
        let inbox = all.add(control.index.into(), key, new)?;
        if send_initial && control.kind != Kind::Class {
            let readable = !control.flags().contains(Flags::WRITE_ONLY);
            let changes = Changes::FLAGS.and_if(Changes::VALUE, readable);
            let event = changes.event(control, &control.range());
            event.send(core::iter::once(inbox));
        }
        Ok(())
    }

    /// Adds a watcher after the others, and returns its key.
    pub(crate) fn watch(&mut self, control: ControlRef<'_>, watcher: &Watcher) -> Result<usize> {
        self.mark(control, Mark::Heard, true);
        let (watchers, key) = (&mut self.scratch.watchers, self.scratch.watchers_added);
        self.scratch.watchers_added = key.checked_add(1).ok_or(EOVERFLOW)?;
        watchers.push((control.index, key, watcher.clone()), GFP_KERNEL_ACCOUNT)?;
        Ok(key)
    }

    /// Returns the watcher, so that the caller drops the driver's function outside the mutex.
    pub(crate) fn unwatch(&mut self, key: usize) -> Option<Watcher> {
        let watchers = &mut self.scratch.watchers;
        let position = watchers.iter().position(|it| it.1 == key).or_warn().ok()?;
        watchers.remove(position).ok().map(|(.., watcher)| watcher)
    }
}
