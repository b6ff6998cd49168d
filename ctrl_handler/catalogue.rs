// SPDX-License-Identifier: GPL-2.0

//! The standard controls, and the enums of their menus.
//!
//! Each constant is named as its `V4L2_CID_*` without the prefix, except [`LOCK_3A`] for
//! `V4L2_CID_3A_LOCK`. It has the name, type, flags and menu that applications expect. A driver
//! adds what depends on the hardware: the range, the default, an array's dimensions.
//!
//! # Examples
//!
//! ```
//! use rust_v4l2_ctrls::{cid, cid::PowerLineFrequency, ctrl::Definition};
//!
//! const CONTRAST: Definition<'_, i32> = cid::CONTRAST.range(0, 255).default(128);
//! const MAINS: Definition<'_, PowerLineFrequency> =
//!     cid::POWER_LINE_FREQUENCY.skip(PowerLineFrequency::Auto);
//! ```

use crate::ctrl_handler::{
    define::Definition,
    model::{Any, CompoundType, Flags, Rect, Shape},
};

/// What the tables may name. They import nothing themselves, so that user-space programs can
/// include them under macros of their own.
mod vocabulary {
    pub(super) use super::Row;
    pub(super) use crate::ctrl_handler::{
        codec::*,
        define::Definition,
        model::{Area, Bitmask, Button, Class, Flags, IntegerMenu, Menu, Text, Type},
    };
}

/// Defines a constant for each row, and `ROWS` for [`find`].
///
/// A row is `NAME: Type = id, "name", FLAGS => methods { items };`. The flags are those that the
/// type does not imply. The methods are [`Definition`]'s, for what is the same on all hardware.
/// Items declare the type as a menu, which is not exhaustive because Linux appends to its menus.
macro_rules! standard_controls {
    ($(
        $constant:ident: $type:ident = $id:literal, $name:literal $(, $($flag:ident)|+)?
        $(=> $($method:ident $arguments:tt).+)? $({ $($items:tt)+ })?;
    )*) => {
        use $crate::ctrl_handler::catalogue::vocabulary::*;

        $(
            #[doc = concat!("\"", $name, "\" (`", stringify!($id), "`).")]
            $(#[doc = concat!("Flags: `", stringify!($($flag)|+), "`.")])?
            $(#[doc = concat!("Comes with `", stringify!($($method $arguments).+), "`.")])?
            pub const $constant: Definition<'static, $type> = Definition::<$type>::new($id, $name)
                $($(.flags(Flags::$flag))+)?
                $($(.$method $arguments)+)?;

            $($crate::menu! {
                #[doc = concat!("The items of [`", stringify!($constant), "`].")]
                #[non_exhaustive]
                pub enum $type { $($items)+ }
            })?
        )*

        pub(crate) const ROWS: &[Row] = &[$(
            Row {
                id: $id,
                flags: Flags::NONE $($(.union(Flags::$flag))+)?,
                name: $name,
                shape: &<$type as Type>::SHAPE,
                refined: standard_controls!(@refined $constant $($($method)+)?),
            },
        )*];
    };
    (@refined $constant:ident) => { None };
    (@refined $constant:ident $($method:ident)+) => { Some(&$constant.erase()) };
}

/// Declares the modules, exports what they define, and lists their rows in `TABLES`.
macro_rules! tables {
    ($($table:ident)*) => {
        $(
            mod $table;
            pub use $table::*;
        )*

        pub(crate) const TABLES: &[&[Row]] = &[$($table::ROWS),*];
    };
}

tables! {
    user camera fm_tx flash jpeg image_source image_proc dv fm_rx rf_tuner detect stateless
    colorimetry
}

/// The codec class, which is large enough for a table a codec.
mod stateful {
    use super::Row;

    tables! { common mpeg_stream mpeg_audio mpeg2 mpeg4 h263 h264 hevc vpx av1 fwht }
}

pub use stateful::*;

/// A standard control, in a fraction of the space of its [`Definition`].
pub(crate) struct Row {
    id: u32,
    flags: Flags,
    name: &'static str,
    shape: &'static Option<Shape>,
    /// The whole definition, for the few controls that the other fields do not describe.
    refined: Option<&'static Definition<'static, Any>>,
}

fn rows() -> impl Iterator<Item = &'static Row> {
    TABLES.iter().chain(stateful::TABLES).copied().flatten()
}

fn find_row(id: u32) -> Option<&'static Row> {
    rows().find(|row| row.id == id)
}

/// Returns the standard struct with this type code.
pub(crate) fn compound_type(code: u32) -> Option<&'static CompoundType> {
    let used = rows().filter_map(|row| row.shape.as_ref()?.compound);
    // No standard control is a rectangle.
    used.chain([CompoundType::of::<Rect>()])
        .find(|compound| compound.code == code)
}

/// Returns the standard control with this ID, for a driver that learns its controls at run time.
pub fn find(id: u32) -> Option<Definition<'static, Any>> {
    let row = find_row(id)?;
    Some(match row.refined {
        Some(definition) => *definition,
        None => Definition::of_shape(id, row.name, row.shape).flags(row.flags),
    })
}

/// Returns the name of a standard class, given the ID of its pseudo-control.
pub(crate) fn class_name(class_control_id: u32) -> Option<&'static str> {
    find_row(class_control_id).map(|row| row.name)
}
