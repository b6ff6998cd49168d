// SPDX-License-Identifier: GPL-2.0

//! Control events and who gets them.

use kernel::{prelude::*, sync::Arc};

use super::{
    control_set::ControlSet,
    store::{ControlRef, Traits},
    writer::Context,
};
use crate::{
    ctrl_handler::model::{Flags, Kind, Range, Value},
    sys::uapi,
    v4l2::event_record::EventRecord,
};

/// Tells open files apart, so that one does not hear of its own changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FileId(pub(crate) usize);

/// A set of `V4L2_EVENT_CTRL_CH_*` bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Changes(pub(crate) u32);

impl Changes {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const VALUE: Self = Self(uapi::V4L2_EVENT_CTRL_CH_VALUE);
    pub(crate) const FLAGS: Self = Self(uapi::V4L2_EVENT_CTRL_CH_FLAGS);
    pub(crate) const RANGE: Self = Self(uapi::V4L2_EVENT_CTRL_CH_RANGE);
    pub(crate) const DIMENSIONS: Self = Self(uapi::V4L2_EVENT_CTRL_CH_DIMENSIONS);

    #[inline]
    pub(crate) fn and_if(self, other: Self, condition: bool) -> Self {
        Self(self.0 | if condition { other.0 } else { 0 })
    }
}

/// The ID and the fields of `struct v4l2_event_ctrl`.
pub(crate) struct Event {
    pub(crate) id: u32,
    pub(crate) changes: u32,
    pub(crate) type_code: u32,
    pub(crate) flags: u32,
    pub(crate) value64: i64,
    pub(crate) minimum: i32,
    pub(crate) maximum: i32,
    pub(crate) step: i32,
    pub(crate) default: i32,
    /// For listeners inside the kernel.
    pub(crate) value: Value,
}

impl Event {
    fn new(control: ControlRef<'_>, range: Range, changes: Changes) -> Self {
        let value = control.value();
        // A 32-bit value is the first half of a union whose other half is zero.
        let mut union = value.scalar.to_ne_bytes();
        if control.kind != Kind::Integer64 && !control.has(Traits::PAYLOAD) {
            let [a, b, c, d] = (value.scalar as i32).to_ne_bytes();
            union = [a, b, c, d, 0, 0, 0, 0];
        }
        Self {
            id: control.id,
            changes: changes.0,
            type_code: control.type_code(),
            flags: control.flags().bits(),
            value64: i64::from_ne_bytes(union),
            minimum: range.minimum as i32,
            maximum: range.maximum as i32,
            step: range.step as i32,
            default: range.default as i32,
            value,
        }
    }
}

pub(crate) trait Listener: Send + Sync {
    /// Called in process context, with the mutex of the control's handler held.
    fn deliver(&self, event: &Event, record: &EventRecord);
}

pub(crate) struct Subscriber {
    /// Names the subscription when it ends.
    pub(crate) key: usize,
    pub(crate) file: FileId,
    /// Hears of the changes that `file` itself makes.
    pub(crate) feedback: bool,
    pub(crate) listener: Arc<dyn Listener>,
}

/// The subscribers of each control, oldest first. Empty until somebody subscribes.
#[derive(Default)]
pub(crate) struct Subscribers(KVVec<KVec<Subscriber>>);

impl Subscribers {
    fn add(&mut self, control: ControlRef<'_>, subscriber: Subscriber) -> Result {
        if self.0.is_empty() {
            self.0.reserve(control.store.len(), GFP_KERNEL_ACCOUNT)?;
            for _ in 0..control.store.len() {
                self.0.push(KVec::new(), GFP_KERNEL_ACCOUNT)?;
            }
        }
        let list = self.0.get_mut(usize::from(control.index())).ok_or(EINVAL)?;
        Ok(list.push(subscriber, GFP_KERNEL_ACCOUNT)?)
    }

    fn remove(&mut self, control: ControlRef<'_>, key: usize) -> Option<Subscriber> {
        let list = self.0.get_mut(usize::from(control.index()))?;
        let position = list.iter().position(|subscriber| subscriber.key == key)?;
        let subscriber = list.remove(position).ok();
        if list.is_empty() {
            *list = KVec::new();
        }
        subscriber
    }
}

impl Context<'_> {
    /// Sends an event with the committed state, if there are changes, to all but `origin`.
    #[inline(always)]
    pub(crate) fn announce(
        &self,
        control: ControlRef<'_>,
        changes: Changes,
        origin: Option<FileId>,
    ) {
        if let Some(list) = self.work.subscribers.0.get(usize::from(control.index())) {
            if !list.is_empty() && changes != Changes::NONE {
                self.send(list, control, changes, origin);
            }
        }
    }

    #[inline(never)]
    fn send(
        &self,
        list: &[Subscriber],
        control: ControlRef<'_>,
        changes: Changes,
        origin: Option<FileId>,
    ) {
        // A range that is on its way will hold whatever becomes of the value.
        let event = Event::new(control, self.range(control), changes);
        EventRecord::with(&event, |record| {
            for subscriber in list {
                if subscriber.feedback || Some(subscriber.file) != origin {
                    subscriber.listener.deliver(&event, record);
                }
            }
        });
    }
}

impl ControlSet {
    pub(crate) fn subscribe(&self, id: u32, subscriber: Subscriber, send_initial: bool) -> Result {
        let found = self.find(id)?;
        let control = found.control;
        // Also keeps a failure from dropping the listener under the mutex.
        let listener = subscriber.listener.clone();
        found.owner.write(|writer| {
            writer.context.work.subscribers.add(control, subscriber)?;
            if send_initial && control.kind != Kind::Class {
                let readable = !control.flags().contains(Flags::WRITE_ONLY);
                let changes = Changes::FLAGS.and_if(Changes::VALUE, readable);
                let event = Event::new(control, control.range(), changes);
                EventRecord::with(&event, |record| listener.deliver(&event, record));
            }
            Ok(())
        })
    }

    /// Ends a subscription. Once this returns, its listener is not called for it again.
    pub(crate) fn unsubscribe(&self, id: u32, key: usize) {
        if let Ok(found) = self.find(id) {
            let removed = found
                .owner
                .write(|writer| writer.context.work.subscribers.remove(found.control, key));
            drop(removed);
        }
    }
}
