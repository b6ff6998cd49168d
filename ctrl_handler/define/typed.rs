// SPDX-License-Identifier: GPL-2.0

//! The methods of a [`Definition`] that take values of its type.

use super::{Auto, Definition, Items};
use crate::{
    ctrl_handler::model::{Any, Bitmask, Compound, Flags, IntegerMenu, Menu, MenuItem, Text},
    sys::discriminant::discriminant,
};

/// Defines the listed methods. They take values as `$value`, which `$widen` turns into `i64`.
macro_rules! methods {
    ($value:ty, $widen:path: $($method:ident),*) => { $(methods!(@$method $value, $widen);)* };
    (@range $value:ty, $widen:path) => {
        /// Sets the lowest and the highest value; for a string, the lengths in bytes.
        pub const fn range(mut self, minimum: $value, maximum: $value) -> Self {
            self.spec.bounds = Some(($widen(minimum), $widen(maximum)));
            self
        }
    };
    (@step $value:ty, $widen:path) => {
        /// Sets the distance between valid values, which is otherwise 1.
        pub const fn step(mut self, step: u64) -> Self {
            self.spec.step = step;
            self
        }
    };
    (@default $value:ty, $widen:path) => {
        /// Sets the default, which is otherwise the value in the range that is nearest to zero.
        pub const fn default(mut self, default: $value) -> Self {
            self.spec.default = Some($widen(default));
            self
        }
    };
    (@skip $value:ty, $widen:path) => {
        /// Leaves an item out of the menu. The menu must then end before item 64.
        pub const fn skip(mut self, item: $value) -> Self {
            match 1u64.checked_shl($widen(item) as u32) {
                Some(bit) => self.spec.skipped |= bit,
                None => self.spec.skips_too_far = true,
            }
            self
        }
    };
    (@auto $value:ty, $widen:path) => {
        /// Makes the cluster that this control leads an auto cluster: the other members are
        /// inactive unless this control has the value `manual`.
        pub const fn auto(mut self, manual: $value) -> Self {
            self.spec.auto = Some(Auto { manual: $widen(manual), volatile: false });
            self
        }

        /// As [`auto`](Self::auto), and the other members are volatile while they are inactive.
        /// On a switch to `manual` they keep what the `volatile` callback reads last.
        pub const fn auto_volatile(mut self, manual: $value) -> Self {
            self.spec.auto = Some(Auto { manual: $widen(manual), volatile: true });
            self
        }
    };
}

macro_rules! widen {
    ($($name:ident: $type:ty),*) => {$(
        const fn $name(value: $type) -> i64 {
            value as i64
        }
    )*};
}

widen!(from_i32: i32, from_i64: i64, from_bool: bool, from_u8: u8, from_u16: u16, from_u32: u32);

const fn from_item<M: MenuItem>(item: M) -> i64 {
    from_u8(discriminant(item))
}

impl Definition<'_, i32> {
    methods!(i32, from_i32: range, step, default, auto);
}

impl Definition<'_, i64> {
    methods!(i64, from_i64: range, step, default);
}

impl Definition<'_, u8> {
    methods!(u8, from_u8: range, step, default);
}

impl Definition<'_, u16> {
    methods!(u16, from_u16: range, step, default);
}

impl Definition<'_, u32> {
    methods!(u32, from_u32: range, step, default);
}

impl Definition<'_, bool> {
    methods!(bool, from_bool: range, default, auto);
}

impl Definition<'_, Text> {
    methods!(u32, from_u32: range, step);
}

impl Definition<'_, Any> {
    methods!(i64, from_i64: auto);
}

impl<M: MenuItem> Definition<'_, M> {
    methods!(M, from_item: range, default, skip, auto);
}

impl Definition<'_, Bitmask> {
    methods!(u32, from_u32: default);

    /// Sets the valid bits.
    pub const fn mask(mut self, valid: u32) -> Self {
        self.spec.bounds = Some((0, from_u32(valid)));
        self
    }
}

impl<'a> Definition<'a, Menu> {
    methods!(u32, from_u32: range, default, skip, auto);

    /// Takes the items from a [`menu!`](crate::menu) enum, which becomes the control's type.
    pub const fn menu<M: MenuItem>(mut self) -> Definition<'a, M> {
        self.spec.items = Items::StaticTexts(M::TEXTS);
        self.retype()
    }

    /// Sets the items' texts. An empty one leaves a hole.
    pub const fn items(mut self, texts: &'a [&'a str]) -> Self {
        self.spec.items = Items::Texts(texts);
        self
    }
}

impl<'a> Definition<'a, IntegerMenu> {
    methods!(u32, from_u32: range, default, skip, auto);

    /// Sets the items' numbers.
    pub const fn integers(mut self, numbers: &'a [i64]) -> Self {
        self.spec.items = Items::Integers(numbers);
        self
    }
}

impl<'a, C: Compound> Definition<'a, C> {
    /// Sets the default, which is otherwise [`Compound::DEFAULT`].
    pub const fn default_value(mut self, default: &'a C) -> Self {
        self.spec.default_struct = Some(default);
        self
    }

    /// Sets what applications read as the minimum and the maximum. Their meaning is up to the
    /// control, so enforcing them is up to its `try` callback.
    pub const fn limits(mut self, minimum: &'a C, maximum: &'a C) -> Self {
        self.spec.limit_structs = Some((minimum, maximum));
        self.flags(Flags::HAS_WHICH_MIN_MAX)
    }
}
