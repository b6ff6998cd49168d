// SPDX-License-Identifier: GPL-2.0

//! Control events, and who gets them.

use kernel::{prelude::*, rbtree::RBTree, sync::Arc};

use super::ControlRef;
use crate::{
    ctrl_handler::model::{Range, Value},
    sys::{
        bug::OrWarn,
        event::{Ballast, Event, Inbox},
        uapi,
    },
};

/// Tells open files apart, so that one does not hear of its own changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FileId(pub(crate) usize);

impl FileId {
    /// No file has this address.
    pub(crate) const DRIVER: Self = Self(0);
}

/// Who makes a change, and what its events announce besides a new value.
#[derive(Clone, Copy)]
pub(crate) struct Cause(pub(crate) FileId, pub(crate) Changes);

/// A set of `V4L2_EVENT_CTRL_CH_*` bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Changes(u32);

impl Changes {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const VALUE: Self = Self(uapi::V4L2_EVENT_CTRL_CH_VALUE);
    pub(crate) const FLAGS: Self = Self(uapi::V4L2_EVENT_CTRL_CH_FLAGS);
    pub(crate) const RANGE: Self = Self(uapi::V4L2_EVENT_CTRL_CH_RANGE);
    pub(crate) const DIMENSIONS: Self = Self(uapi::V4L2_EVENT_CTRL_CH_DIMENSIONS);

    pub(crate) fn and_if(self, other: Self, condition: bool) -> Self {
        Self(self.0 | if condition { other.0 } else { 0 })
    }

    /// Returns whether somebody set the value. New dimensions only reset it.
    pub(super) fn is_write(self) -> bool {
        self.0 & (Self::VALUE.0 | Self::DIMENSIONS.0) == Self::VALUE.0
    }

    /// Returns the event that reports these changes, with the control's committed value.
    pub(super) fn event(self, control: ControlRef<'_>, range: &Range) -> Event {
        // A 32-bit value is the first half of a union whose other half is zero.
        let (mut value, step) = ([0; 8], range.step as i64);
        control.kind.write_union(&mut value, control.scalar());
        Event {
            id: control.id,
            changes: self.0,
            type_code: control.type_code(),
            flags: control.flags().bits(),
            value,
            // CAST: The event has only the low halves.
            range: [range.minimum, range.maximum, step, range.default].map(|it| it as i32),
        }
    }
}

/// A file's subscription to a control.
pub(crate) struct Subscriber {
    pub(crate) inbox: Inbox,
    /// Hears of the changes that the file itself makes.
    pub(crate) feedback: bool,
    /// Starts with an event that tells how things stand.
    pub(crate) send_initial: bool,
}

/// A driver's function that gets each new value of a control, under the handler's mutex.
pub(crate) type Watcher = Arc<dyn Fn(Value) + Send + Sync>;

struct Listed {
    inbox: Inbox,
    /// The file whose changes it does not hear of: its own, or one that does not exist.
    deaf_to: FileId,
    key: usize,
}

/// The subscribers of a handler. A user can add any number, so none is ever searched for.
#[derive(Default)]
pub(super) struct Subscribers {
    /// For each control up to the last that had one, in no order.
    lists: KVVec<KVVec<Listed>>,
    /// The position of each in its list, by key.
    positions: RBTree<usize, (usize, Ballast)>,
}

impl Subscribers {
    pub(super) fn add(&mut self, index: usize, key: usize, new: Subscriber) -> Result<&Inbox> {
        while self.lists.len() <= index {
            self.lists.push(KVVec::new(), GFP_KERNEL_ACCOUNT)?;
        }
        let list = self.lists.get_mut(index).or_warn()?;
        list.reserve(1, GFP_KERNEL_ACCOUNT)?;
        let (positions, position) = (&mut self.positions, (list.len(), Ballast::uninit()));
        positions.try_create_and_insert(key, position, GFP_KERNEL_ACCOUNT)?;
        let (inbox, feedback) = (new.inbox, new.feedback);
        let deaf_to = FileId(if feedback { !0 } else { inbox.address() });
        let listed = Listed {
            inbox,
            deaf_to,
            key,
        };
        list.push_within_capacity(listed).ok().or_warn()?;
        Ok(&list.last().or_warn()?.inbox)
    }

    /// Drops a subscriber. The last of the list takes its place.
    pub(super) fn remove(&mut self, control: ControlRef<'_>, key: usize) -> Option<()> {
        let (position, _) = self.positions.remove(&key)?;
        let list = self.lists.get_mut(usize::from(control.index))?;
        let last = list.pop()?;
        if let Some(place) = list.get_mut(position) {
            *place = last;
            self.positions.get_mut(&place.key)?.0 = position;
        } else if list.is_empty() {
            *list = KVVec::new();
        }
        Some(())
    }

    /// Sends an event to all subscribers of its control but `origin`. Returns whether it has any.
    pub(super) fn send(&self, control: ControlRef<'_>, event: &Event, origin: FileId) -> bool {
        let Some(list) = self.lists.get(usize::from(control.index)) else {
            return false;
        };
        let hearers = list.iter().filter(|it| it.deaf_to != origin);
        event.send(hearers.map(|it| &it.inbox));
        !list.is_empty()
    }
}
