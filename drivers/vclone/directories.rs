// SPDX-License-Identifier: GPL-2.0

//! The three levels in configfs: the driver, a clone and a control.

use crate::{config::Config, description::Attribute, faults, offer, profile, text::line};
use core::fmt::{self, Write};
use kernel::{
    configfs::{AttributeOperations, Group, GroupOperations, Subsystem},
    configfs_attrs, new_mutex,
    page::PAGE_SIZE,
    prelude::*,
    str::{kstrtobool_bytes, Formatter},
    sync::{Arc, Mutex},
};

/// Fills `page` with one line.
fn print(page: &mut [u8], show: impl FnOnce(&mut dyn Write) -> fmt::Result) -> Result<usize> {
    let mut out = Formatter::new(page);
    show(&mut out)?;
    out.write_str("\n")?;
    Ok(out.bytes_written())
}

pub(crate) fn subsystem() -> impl PinInit<Subsystem<Root>, Error> {
    let item_type = configfs_attrs! {
        container: Subsystem<Root>,
        data: Root,
        child: CloneDirectory,
        attributes: [],
    };
    Subsystem::new(c"rust_vclone", item_type, Ok(Root))
}

pub(crate) struct Root;

/// It goes after its controls' directories, and takes the camera with it.
pub(crate) struct CloneDirectory(Arc<Mutex<Config>>);

/// Gives the driver's directory its `mkdir`, for a clone with `live`, `node` and these attributes.
macro_rules! clone_attributes {
    ($($name:ident: $number:literal => $attribute:expr,)*) => {
        #[vtable]
        impl GroupOperations for Root {
            type Child = CloneDirectory;

            fn make_group(&self, name: &CStr) -> Result<impl PinInit<Group<Self::Child>, Error>> {
                let item_type = configfs_attrs! {
                    container: Group<CloneDirectory>,
                    data: CloneDirectory,
                    child: ControlDirectory,
                    attributes: [live: 0, node: 1, $($name: $number,)*],
                };
                let config = Arc::pin_init(new_mutex!(Config::new()?), GFP_KERNEL)?;
                Ok(Group::new(name.try_into()?, item_type, Ok(CloneDirectory(config))))
            }
        }

        $(
            #[vtable]
            impl AttributeOperations<$number> for CloneDirectory {
                type Data = Self;

                fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
                    print(page, |out| this.0.lock().profile().show($attribute, out))
                }

                fn store(this: &Self, page: &[u8]) -> Result {
                    this.0.lock().edit_profile($attribute, page)
                }
            }
        )*
    };
}

clone_attributes! {
    card: 2 => profile::Attribute::Card,
    driver: 3 => profile::Attribute::Driver,
    refuse_inactive: 4 => profile::Attribute::RefuseInactive,
    ioctl_error: 5 => profile::Attribute::IoctlError,
    unplug_after: 6 => profile::Attribute::UnplugAfter,
    format: 7 => profile::Attribute::Offer(offer::Attribute::Format),
    size: 8 => profile::Attribute::Offer(offer::Attribute::Size),
    interval: 9 => profile::Attribute::Offer(offer::Attribute::Interval),
    mode: 10 => profile::Attribute::Offer(offer::Attribute::Mode),
    jpeg: 11 => profile::Attribute::Offer(offer::Attribute::Jpeg),
    subdevice: 12 => profile::Attribute::Subdevice,
}

#[vtable]
impl AttributeOperations<0> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        let is_live = this.0.lock().node().is_some();
        print(page, |out| write!(out, "{}", u8::from(is_live)))
    }

    fn store(this: &Self, page: &[u8]) -> Result {
        this.0.lock().set_live(kstrtobool_bytes(page)?)
    }
}

#[vtable]
impl AttributeOperations<1> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        let (kind, number) = this.0.lock().node().ok_or(ENODEV)?;
        print(page, |out| write!(out, "{kind}{number}"))
    }
}

/// A control, by its position in the clone.
pub(crate) struct ControlDirectory {
    config: Arc<Mutex<Config>>,
    position: usize,
}

impl Drop for ControlDirectory {
    fn drop(&mut self) {
        self.config.lock().remove_control(self.position);
    }
}

/// Gives each clone's directory its `mkdir`, for a control with these attributes.
macro_rules! control_attributes {
    ($($name:ident: $number:literal => $attribute:expr,)*) => {
        #[vtable]
        impl GroupOperations for CloneDirectory {
            type Child = ControlDirectory;

            fn make_group(&self, name: &CStr) -> Result<impl PinInit<Group<Self::Child>, Error>> {
                let item_type = configfs_attrs! {
                    container: Group<ControlDirectory>,
                    data: ControlDirectory,
                    attributes: [$($name: $number,)*],
                };
                let position = self.0.lock().add_control()?;
                let control = ControlDirectory { config: self.0.clone(), position };
                Ok(Group::new(name.try_into()?, item_type, Ok(control)))
            }
        }

        $(
            #[vtable]
            impl AttributeOperations<$number> for ControlDirectory {
                type Data = Self;

                fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
                    let config = this.config.lock();
                    let control = config.control(this.position)?;
                    print(page, |out| control.show($attribute, out))
                }

                fn store(this: &Self, page: &[u8]) -> Result {
                    let mut config = this.config.lock();
                    config.edit_control(this.position, $attribute, line(page)?)
                }
            }
        )*
    };
}

control_attributes! {
    id: 0 => Attribute::Id,
    name: 1 => Attribute::Name,
    type: 2 => Attribute::Type,
    minimum: 3 => Attribute::Minimum,
    maximum: 4 => Attribute::Maximum,
    step: 5 => Attribute::Step,
    default: 6 => Attribute::Default,
    flags: 7 => Attribute::Flags,
    elem_size: 8 => Attribute::ElemSize,
    dims: 9 => Attribute::Dims,
    value: 10 => Attribute::Value,
    read_error: 11 => Attribute::Fault(faults::Attribute::ReadError),
    menu_text: 12 => Attribute::MenuText,
    menu_integer: 13 => Attribute::MenuInteger,
    payload: 14 => Attribute::Payload,
    default_payload: 15 => Attribute::DefaultPayload,
    minimum_payload: 16 => Attribute::MinimumPayload,
    maximum_payload: 17 => Attribute::MaximumPayload,
    write_error: 18 => Attribute::Fault(faults::Attribute::WriteError),
    query_error: 19 => Attribute::Fault(faults::Attribute::QueryError),
    delay_ms: 20 => Attribute::Fault(faults::Attribute::Delay),
    busy: 21 => Attribute::Fault(faults::Attribute::Busy),
    follows: 22 => Attribute::Fault(faults::Attribute::Follows),
}
