// SPDX-License-Identifier: GPL-2.0

//! Menus as enums.

use zerocopy::{Immutable, IntoBytes};

use super::types::{Element, Ranged};

/// An enum declared with [`menu!`](crate::menu).
pub trait MenuItem: Element + Ranged + IntoBytes + Immutable + Copy {
    /// The text of each item, in order.
    const TEXTS: &'static [&'static str];
}

/// Declares an enum that is the type of a menu control.
///
/// Items count from 0, and there are at most 256. An empty text leaves a hole in the menu.
///
/// # Examples
///
/// ```
/// use rust_v4l2_ctrls::{cid, menu};
///
/// menu! {
///     enum Pattern {
///         Off = "Disabled",
///         Bars = "Colour Bars",
///     }
/// }
///
/// let pattern = cid::TEST_PATTERN.menu::<Pattern>().default(Pattern::Bars);
/// ```
#[macro_export]
macro_rules! menu {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {
            $(#[$first_attribute:meta])* $first:ident = $first_text:literal
            $(, $(#[$item_attribute:meta])* $item:ident = $text:literal)* $(,)?
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[derive($crate::ctrl::macro_support::IntoBytes, $crate::ctrl::macro_support::Immutable)]
        #[repr(u8)]
        $visibility enum $name {
            $(#[$first_attribute])*
            #[doc = concat!("\n\nShown as ``` \"", $first_text, "\" ```.")]
            $first,
            $(
                $(#[$item_attribute])*
                #[doc = concat!("\n\nShown as ``` \"", $text, "\" ```.")]
                $item,
            )*
        }

        impl $crate::ctrl::MenuItem for $name {
            const TEXTS: &'static [&'static str] = &[$first_text, $($text),*];
        }

        impl $crate::ctrl::Type for $name {
            type Value = Self;
            type Input<'a> = Self;
            const SHAPE: Option<$crate::ctrl::macro_support::Shape> = Some(
                $crate::ctrl::macro_support::Shape::menu(<Self as $crate::ctrl::MenuItem>::TEXTS),
            );

            #[inline]
            fn decode(value: $crate::ctrl::Value) -> Self {
                // A value that was given without its type may be no item.
                let items = [Self::$first, $(Self::$item),*];
                items.get(value.scalar() as usize).copied().unwrap_or(Self::$first)
            }

            #[inline]
            fn encode(item: Self::Input<'_>) -> $crate::ctrl::Input<'_> {
                $crate::ctrl::Input::Scalar(item.into())
            }
        }

        impl $crate::ctrl::Element for $name {
            type Raw = u32;
        }

        impl $crate::ctrl::Ranged for $name {}

        impl From<$name> for i64 {
            #[inline]
            fn from(item: $name) -> Self {
                item as Self
            }
        }
    };
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($malformed:tt)+ }) => {
        $crate::menu!(@explain $($malformed)+);
        $crate::menu!(@stand_in $visibility $name $($malformed)+);
    };

    (@explain #[$_a:meta] $($rest:tt)+) => { $crate::menu!(@explain $($rest)+); };
    (@explain $_item:tt = $_text:literal, $($rest:tt)+) => { $crate::menu!(@explain $($rest)+); };
    (@explain $item:tt $($_r:tt)*) => {
        $crate::__explain_controls!(@at $item "{Self}: an item is written as `{Self} = \"Text\",`");
    };

    // Keeps each use of the enum from being an error of its own.
    (@stand_in $visibility:vis $name:ident $($(#[$_a:meta])* $item:ident $(= $_t:literal)?),+ $(,)?) => {
        $crate::menu! { $visibility enum $name { $($item = "?"),+ } }
    };
}
