// SPDX-License-Identifier: GPL-2.0

//! The faults that no callback of a control can show, and that therefore meet each ioctl first.

use crate::{
    description::Description,
    failure::Trap,
    profile::Profile, //
};
use kernel::{
    ioctl::{
        _IOC_NR,
        _IOC_TYPE, //
    },
    prelude::*,
    uaccess::UserSlice, //
};

// The low bytes of `VIDIOC_QUERYCTRL` and `VIDIOC_QUERY_EXT_CTRL`.
const QUERIES: [u32; 2] = [36, 103];

const NEXT_CTRL: u32 = 1 << 31;
const NEXT_COMPOUND: u32 = 1 << 30;
const ID_MASK: u32 = 0x0fff_ffff;

struct Control {
    id: u32,
    /// The flag by which a query finds it as the next.
    found_by: u32,
    query: Trap,
}

pub(crate) struct Screen {
    ioctls: KVec<(u8, Trap)>,
    /// All controls in the order of their IDs, or none if no query fails.
    controls: KVVec<Control>,
}

impl Screen {
    /// Returns `None` for a clone without such faults, whose ioctls then take the usual path.
    pub(crate) fn new<'a>(
        profile: &Profile,
        controls: impl Iterator<Item = &'a Description> + Clone,
    ) -> Result<Option<Self>> {
        let mut screen = Self {
            ioctls: KVec::new(),
            controls: KVVec::new(),
        };
        for &(ioctl, failure) in &profile.ioctl_errors {
            screen
                .ioctls
                .push((ioctl, Trap::new(failure)), GFP_KERNEL)?;
        }
        let has_query = controls
            .clone()
            .any(|control| control.faults().query.is_set());
        for control in controls.filter(|_| has_query) {
            let control = Control {
                id: control.id(),
                found_by: if control.is_compound() {
                    NEXT_COMPOUND
                } else {
                    NEXT_CTRL
                },
                query: Trap::new(control.faults().query),
            };
            screen.controls.reserve(1, GFP_KERNEL)?;
            let position = screen
                .controls
                .partition_point(|other| other.id < control.id);
            screen.controls.insert_within_capacity(position, control)?;
        }
        let is_needed = has_query || !screen.ioctls.is_empty();
        Ok(is_needed.then_some(screen))
    }

    /// Returns the error that an ioctl gets.
    pub(crate) fn pass(&self, command: u32, argument: UserPtr) -> Result {
        if _IOC_TYPE(command) != b'V'.into() {
            return Ok(());
        }
        let number = _IOC_NR(command);
        if let Some((_, trap)) = self
            .ioctls
            .iter()
            .find(|(ioctl, _)| number == (*ioctl).into())
        {
            trap.pass(false)?;
        }
        // The ID is the first field of a query. A bad address is the framework's to report.
        let read_id = || {
            UserSlice::new(argument, size_of::<u32>())
                .reader()
                .read()
                .ok()
        };
        let asked = QUERIES.contains(&number).then(read_id).flatten();
        let control = asked.and_then(|asked| self.queried(asked));
        control.map_or(Ok(()), |control| control.query.pass(false))
    }

    /// The control that a query for `asked` finds.
    fn queried(&self, asked: u32) -> Option<&Control> {
        let (id, next) = (asked & ID_MASK, asked & (NEXT_CTRL | NEXT_COMPOUND));
        self.controls.iter().find(|control| match next {
            0 => control.id == id,
            _ => control.id > id && control.found_by & next != 0,
        })
    }
}
