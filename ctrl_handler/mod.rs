// SPDX-License-Identifier: GPL-2.0

//! What a control is and does.
//!
//! Nothing here sees a user pointer or a `struct file`, so the host tests compile these very files.

mod batch;
mod builder;
mod callbacks;
mod compound;
mod declare;
mod definition;
mod event;
mod flags;
mod handle;
mod handler;
mod id;
mod kind;
mod locked;
mod log;
mod menu;
mod query;
mod range;
mod request;
mod shared;
mod single;
mod sort;
mod store;
mod table;
mod types;
mod value;
mod watch;
mod writer;

pub mod catalogue;
pub mod codec;

pub(crate) use batch::{Batch, Item, Mode, Payloads, SMALL_BATCH};
pub(crate) use catalogue as cid;
pub(crate) use ctrl::*;
pub(crate) use definition::Fault;
pub(crate) use event::{Event, FileId, Listener, Subscriber};
pub(crate) use log::Printable;
pub(crate) use request::RequestValues;
pub(crate) use shared::AnyHandler;
pub(crate) use value::copy_prefix;

/// Controls: defining them, and reaching them from a driver.
///
/// A driver declares its controls with [`controls!`](crate::controls), puts its state into a
/// [`Handler`], and gets both back as a [`Locked`].
pub mod ctrl {
    pub use super::{
        builder::{Builder, Origin, Reported, ReportedItem},
        callbacks::{Callback, Callbacks},
        compound::{Area, Compound, Rect},
        definition::{Definition, DefinitionError},
        flags::Flags,
        handle::{Control, Handle},
        handler::{Controls, Handler},
        id::{radio_filter, Id},
        locked::Locked,
        menu::MenuItem,
        range::Range,
        types::{
            Any, Array, Bitmask, Button, Class, Element, IntegerMenu, Menu, Ranged, Ref, Text, Type,
        },
        value::{Input, Value},
        watch::Watch,
    };

    #[doc(hidden)]
    pub mod macro_support {
        pub use zerocopy_derive::{Immutable, IntoBytes};

        pub use crate::ctrl_handler::{definition::assert_distinct, types::Shape};
    }
}
