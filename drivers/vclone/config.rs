// SPDX-License-Identifier: GPL-2.0

//! One clone: its description, and its camera while it is live.

use crate::{
    camera::Camera,
    description::{Attribute, Description, Usage},
    limits::{MAX_CLONES, MAX_CONTROLS, MAX_MENU_ITEMS, MAX_PAYLOAD_BYTES},
    profile::{self, Profile},
};
use kernel::{
    prelude::*,
    sync::atomic::{Acquire, Atomic, Release},
};

/// One of the [`MAX_CLONES`] numbers, which is free again when this is dropped.
struct Seat(usize);

static SEATS: [Atomic<u32>; MAX_CLONES] = [const { Atomic::new(0) }; MAX_CLONES];

impl Seat {
    fn take() -> Result<Self> {
        let number = SEATS.iter().position(|seat| seat.xchg(1, Acquire) == 0);
        number.map(Self).ok_or(ENOSPC)
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        if let Some(seat) = SEATS.get(self.0) {
            seat.store(0, Release);
        }
    }
}

/// Fields are dropped in order: the camera, which is named after the seat, goes first.
pub(crate) struct Config {
    camera: Option<Camera>,
    seat: Seat,
    profile: Profile,
    /// Each control's directory knows its position here.
    controls: KVVec<Option<Description>>,
    /// What the limits leave to spare.
    room: Usage,
}

impl Config {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            camera: None,
            seat: Seat::take()?,
            profile: Profile::new()?,
            controls: KVVec::new(),
            room: Usage {
                menu_items: MAX_MENU_ITEMS,
                payload_bytes: MAX_PAYLOAD_BYTES,
            },
        })
    }

    fn check_editable(&self) -> Result {
        self.node().is_none().then_some(()).ok_or(EBUSY)
    }

    pub(crate) fn profile(&self) -> &Profile {
        &self.profile
    }

    pub(crate) fn edit_profile(&mut self, attribute: profile::Attribute, page: &[u8]) -> Result {
        self.check_editable()?;
        self.profile.store(attribute, page)
    }

    /// Returns the two halves of the node's name, if the clone is live. One that was unplugged is not.
    pub(crate) fn node(&self) -> Option<(&'static str, u32)> {
        self.camera.as_ref()?.node()
    }

    pub(crate) fn set_live(&mut self, live: bool) -> Result {
        if !live || self.node().is_none() {
            self.camera = None;
        }
        if live && self.camera.is_none() {
            let controls = self.controls.iter().flatten();
            self.camera = Some(Camera::new(self.seat.0, &self.profile, controls)?);
        }
        Ok(())
    }

    /// Returns the new control's position.
    pub(crate) fn add_control(&mut self) -> Result<usize> {
        self.check_editable()?;
        let count = self.controls.len();
        if count < MAX_CONTROLS {
            self.controls.push(Some(Description::new()), GFP_KERNEL)?;
            return Ok(count);
        }
        let mut slots = self.controls.iter_mut().enumerate();
        let (position, slot) = slots.find(|(_, slot)| slot.is_none()).ok_or(ENOSPC)?;
        *slot = Some(Description::new());
        Ok(position)
    }

    /// A live camera keeps the control: configfs gives no way to refuse `rmdir`.
    pub(crate) fn remove_control(&mut self, position: usize) {
        if let Some(control) = self.controls.get_mut(position).and_then(Option::take) {
            self.room = self.room.plus(control.usage());
        }
    }

    pub(crate) fn control(&self, position: usize) -> Result<&Description> {
        self.controls
            .get(position)
            .and_then(Option::as_ref)
            .ok_or(ENOENT)
    }

    pub(crate) fn edit_control(
        &mut self,
        position: usize,
        attribute: Attribute,
        text: &str,
    ) -> Result {
        self.check_editable()?;
        let control = self
            .controls
            .get_mut(position)
            .and_then(Option::as_mut)
            .ok_or(ENOENT)?;
        let room = self.room.plus(control.usage());
        control.store(attribute, text, room)?;
        self.room = room.minus(control.usage());
        Ok(())
    }
}

impl Usage {
    fn plus(self, other: Self) -> Self {
        Self {
            menu_items: self.menu_items.saturating_add(other.menu_items),
            payload_bytes: self.payload_bytes.saturating_add(other.payload_bytes),
        }
    }

    fn minus(self, other: Self) -> Self {
        Self {
            menu_items: self.menu_items.saturating_sub(other.menu_items),
            payload_bytes: self.payload_bytes.saturating_sub(other.payload_bytes),
        }
    }
}
