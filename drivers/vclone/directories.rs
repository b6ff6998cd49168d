// SPDX-License-Identifier: GPL-2.0

//! The three levels in configfs: the driver, a clone and a control.

use crate::{
    config::Config,
    description::Attribute,
    text::{line, Name},
};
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

#[vtable]
impl GroupOperations for Root {
    type Child = CloneDirectory;

    fn make_group(&self, name: &CStr) -> Result<impl PinInit<Group<CloneDirectory>, Error>> {
        let item_type = configfs_attrs! {
            container: Group<CloneDirectory>,
            data: CloneDirectory,
            child: ControlDirectory,
            attributes: [card: 0, refuse_inactive: 1, live: 2, node: 3],
        };
        let config = Arc::pin_init(new_mutex!(Config::new()?), GFP_KERNEL)?;
        Ok(Group::new(
            name.try_into()?,
            item_type,
            Ok(CloneDirectory(config)),
        ))
    }
}

/// It goes after its controls' directories, and takes the camera with it.
pub(crate) struct CloneDirectory(Arc<Mutex<Config>>);

#[vtable]
impl AttributeOperations<0> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        print(page, |out| out.write_str(this.0.lock().card().as_str()))
    }

    fn store(this: &Self, page: &[u8]) -> Result {
        this.0.lock().set_card(Name::new(line(page)?)?)
    }
}

#[vtable]
impl AttributeOperations<1> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        let refuses = this.0.lock().refuses_inactive();
        print(page, |out| write!(out, "{}", u8::from(refuses)))
    }

    fn store(this: &Self, page: &[u8]) -> Result {
        this.0.lock().refuse_inactive(kstrtobool_bytes(page)?)
    }
}

#[vtable]
impl AttributeOperations<2> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        let is_live = this.0.lock().camera().is_some();
        print(page, |out| write!(out, "{}", u8::from(is_live)))
    }

    fn store(this: &Self, page: &[u8]) -> Result {
        this.0.lock().set_live(kstrtobool_bytes(page)?)
    }
}

#[vtable]
impl AttributeOperations<3> for CloneDirectory {
    type Data = Self;

    fn show(this: &Self, page: &mut [u8; PAGE_SIZE]) -> Result<usize> {
        let number = this.0.lock().camera().ok_or(ENODEV)?.node_number();
        print(page, |out| write!(out, "video{number}"))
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
    ($($name:ident: $number:literal => $attribute:ident,)*) => {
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
                    print(page, |out| control.show(Attribute::$attribute, out))
                }

                fn store(this: &Self, page: &[u8]) -> Result {
                    let mut config = this.config.lock();
                    config.edit_control(this.position, Attribute::$attribute, line(page)?)
                }
            }
        )*
    };
}

control_attributes! {
    id: 0 => Id,
    name: 1 => Name,
    type: 2 => Type,
    minimum: 3 => Minimum,
    maximum: 4 => Maximum,
    step: 5 => Step,
    default: 6 => Default,
    flags: 7 => Flags,
    elem_size: 8 => ElemSize,
    dims: 9 => Dims,
    value: 10 => Value,
    read_error: 11 => ReadError,
    menu_text: 12 => MenuText,
    menu_integer: 13 => MenuInteger,
    payload: 14 => Payload,
    default_payload: 15 => DefaultPayload,
    minimum_payload: 16 => MinimumPayload,
    maximum_payload: 17 => MaximumPayload,
}
