// SPDX-License-Identifier: GPL-2.0

//! What a control is and does.
//!
//! Nothing here sees a user pointer or a `struct file`, so the host tests compile these very files.

mod define;
mod driver;
mod model;
pub(crate) mod ops;
mod state;

pub mod catalogue;
pub mod codec;

pub(crate) use ctrl::{Controls, Handler};
pub(crate) use define::Fault;
pub(crate) use model::value::copy_prefix;
pub(crate) use ops::RequestValues;
pub(crate) use state::{AnyHandler, FileId, Subscriber};

/// Controls: defining them, and reaching them from a driver.
///
/// A driver declares its controls with [`controls!`](crate::controls), puts its state into a
/// [`Handler`], and gets both back as a [`Locked`](ctrl::Locked).
pub mod ctrl {
    pub use super::{
        define::{Definition, DefinitionError},
        driver::{
            builder::{radio_filter, Builder, Origin, Reported, ReportedItem},
            callbacks::{Callback, Callbacks},
            handle::{Control, Handle},
            handler::{Controls, Handler, Watch},
            locked::{Locked, View},
        },
        model::{
            compound::{Area, Compound, Rect},
            flags::Flags,
            id::Id,
            menu::MenuItem,
            range::Range,
            types::{
                Any, Array, Bitmask, Button, Class, Element, IntegerMenu, Menu, Ranged, Ref, Text,
                Type,
            },
            value::{Input, Value},
        },
    };

    #[doc(hidden)]
    pub mod macro_support {
        pub use zerocopy_derive::{Immutable, IntoBytes};

        pub use crate::ctrl_handler::{
            define::{Declared, Verdict},
            model::types::Shape,
        };
    }
}
