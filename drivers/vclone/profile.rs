// SPDX-License-Identifier: GPL-2.0

//! All of a clone but its controls, as its attributes describe it.

use crate::{
    failure::Failure,
    limits::MAX_DRIVER_BYTES,
    offer::{
        self,
        Offer, //
    },
    text::{
        line,
        number,
        Name, //
    },
};
use core::fmt::{
    self,
    Write, //
};
use kernel::{
    prelude::*,
    str::kstrtobool_bytes, //
};

/// An attribute of a clone's directory.
#[derive(Clone, Copy)]
pub(crate) enum Attribute {
    Card,
    Driver,
    RefuseInactive,
    IoctlError,
    UnplugAfter,
    Subdevice,
    Offer(offer::Attribute),
}

pub(crate) struct Profile {
    pub(crate) card: Name,
    pub(crate) driver: Name,
    pub(crate) refuse_inactive: bool,
    /// The low byte of each command that fails. None is here twice.
    pub(crate) ioctl_errors: KVec<(u8, Failure)>,
    /// A number of frames, or 0 for never.
    pub(crate) unplug_after: u32,
    pub(crate) is_subdevice: bool,
    pub(crate) offer: Offer,
}

impl Profile {
    pub(crate) fn new() -> Result<Self> {
        Ok(Self {
            card: Name::new("Rust Camera Clone")?,
            driver: Name::new("rust_vclone")?,
            refuse_inactive: false,
            ioctl_errors: KVec::new(),
            unplug_after: 0,
            is_subdevice: false,
            offer: Offer::default(),
        })
    }

    pub(crate) fn show(&self, attribute: Attribute, out: &mut dyn Write) -> fmt::Result {
        match attribute {
            Attribute::Card => out.write_str(self.card.as_str()),
            Attribute::Driver => out.write_str(self.driver.as_str()),
            Attribute::RefuseInactive => write!(out, "{}", u8::from(self.refuse_inactive)),
            Attribute::IoctlError => write!(out, "{}", self.ioctl_errors.len()),
            Attribute::UnplugAfter => write!(out, "{}", self.unplug_after),
            Attribute::Subdevice => write!(out, "{}", u8::from(self.is_subdevice)),
            Attribute::Offer(attribute) => self.offer.show(attribute, out),
        }
    }

    /// Changes an attribute, or else nothing.
    pub(crate) fn store(&mut self, attribute: Attribute, page: &[u8]) -> Result {
        match attribute {
            Attribute::Card => self.card = Name::new(line(page)?)?,
            Attribute::Driver if line(page)?.len() > MAX_DRIVER_BYTES => return Err(EINVAL),
            Attribute::Driver => self.driver = Name::new(line(page)?)?,
            Attribute::RefuseInactive => self.refuse_inactive = kstrtobool_bytes(page)?,
            Attribute::IoctlError => self.set_ioctl_error(line(page)?)?,
            Attribute::UnplugAfter => self.unplug_after = number(line(page)?)?,
            Attribute::Subdevice => match kstrtobool_bytes(page)? {
                true if cfg!(not(CONFIG_VIDEO_V4L2_SUBDEV_API)) => {
                    pr_err!("a sub-device needs CONFIG_VIDEO_V4L2_SUBDEV_API\n");
                    return Err(EINVAL);
                }
                is_subdevice => self.is_subdevice = is_subdevice,
            },
            Attribute::Offer(attribute) => self.offer.store(attribute, line(page)?)?,
        }
        Ok(())
    }

    /// Reads `NUMBER ERRNO [CALL]`.
    fn set_ioctl_error(&mut self, text: &str) -> Result {
        let (ioctl, failure) = text.split_once(' ').ok_or(EINVAL)?;
        let (ioctl, failure) = (number(ioctl)?, Failure::parse(failure, false)?);
        self.ioctl_errors.reserve(1, GFP_KERNEL)?;
        self.ioctl_errors.retain(|&mut (other, _)| other != ioctl);
        if failure.is_set() {
            self.ioctl_errors.push_within_capacity((ioctl, failure))?;
        }
        Ok(())
    }
}
