// SPDX-License-Identifier: GPL-2.0

//! Definitions: what a driver says of a control before it exists.

mod declared;
mod fault;
mod spec;

use core::marker::PhantomData;

pub use declared::Declared;
pub(crate) use fault::Fault;
pub use fault::{DefinitionError, Verdict};
pub(crate) use spec::*;

use crate::{
    ctrl_handler::model::{
        Any, Bitmask, Compound, Element, Flags, Id, IntegerMenu, Kind, Menu, MenuItem, Range,
        Shape, Text,
    },
    sys::discriminant::discriminant,
};

/// A control of type `T`, not yet added to a handler.
///
/// The standard ones are in [`cid`](crate::cid) and lack only their range. All methods that refine
/// a definition are `const`, and which of them exist depends on `T`. Faults are found when it is
/// added: by the compiler, for a `const` line of [`controls!`](crate::controls).
///
/// # Examples
///
/// ```
/// use rust_v4l2_ctrls::{cid, ctrl::{Definition, Flags}};
///
/// const HUE: Definition<'_, i32> = cid::HUE.range(-180, 180).step(5);
/// const WEIGHTS: Definition<'_, [u8]> = Definition::<u8>::new(0x0098_1900, "Metering Weights")
///     .range(0, 15)
///     .default(8)
///     .flags(Flags::EXECUTE_ON_WRITE)
///     .array([4, 4]);
/// ```
#[must_use]
pub struct Definition<'a, T: ?Sized> {
    pub(crate) spec: Spec<'a>,
    of_type: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Clone for Definition<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Definition<'_, T> {}

impl<'a, T: Element> Definition<'a, T> {
    /// Defines a control of the driver's own. In a standard class, the low 16 bits of its ID are
    /// 0x1000 or above.
    pub const fn new(id: u32, name: &'static str) -> Self {
        Definition::of_shape(id, name, &T::SHAPE).retype()
    }

    /// Makes this an array with one to four dimensions. The range and default are each element's.
    pub const fn array<const RANK: usize>(self, dimensions: [u32; RANK]) -> Definition<'a, [T]> {
        self.erase().with_dimensions(&dimensions).retype()
    }

    /// Makes this an array of one to `capacity` elements, as many as were last written.
    pub const fn dynamic_array(self, capacity: u32) -> Definition<'a, [T]> {
        self.flags(Flags::DYNAMIC_ARRAY).array([capacity])
    }
}

impl Definition<'_, Any> {
    pub(crate) const fn of_shape(id: u32, name: &'static str, shape: &Option<Shape>) -> Self {
        let shape = match shape {
            Some(shape) => *shape,
            None => Shape::of(Kind::Integer),
        };
        let spec = Spec {
            id,
            name: Source::Static(name),
            kind: shape.kind,
            flags: Flags::NONE,
            bounds: None,
            step: 1,
            default: None,
            skipped: 0,
            skips_too_far: false,
            items: match shape.items {
                Some(texts) => Items::StaticTexts(texts),
                None => Items::None,
            },
            dimensions: [0; MAX_DIMENSIONS],
            rank: None,
            compound: shape.compound,
            default_struct: None,
            limit_structs: None,
            private: false,
            auto: None,
        };
        Self {
            spec,
            of_type: PhantomData,
        }
    }

    /// Makes this an array with one to four dimensions.
    pub const fn with_dimensions(mut self, dimensions: &[u32]) -> Self {
        self.spec.rank = Some(dimensions.len());
        self.spec.dimensions = pad_dimensions(dimensions);
        self
    }
}

impl<'a, T: ?Sized> Definition<'a, T> {
    /// Returns the control's ID.
    pub const fn id(&self) -> Id<T> {
        Id::new(self.spec.id)
    }

    /// Returns the control's name.
    pub(crate) const fn name(&self) -> &'a str {
        self.spec.name()
    }

    /// Replaces the name with one that is known only at probe.
    pub const fn named(mut self, name: &'a str) -> Self {
        self.spec.name = Source::Borrowed(name);
        self
    }

    /// Adds flags.
    pub const fn flags(mut self, flags: Flags) -> Self {
        self.spec.flags = self.spec.flags.union(flags);
        self
    }

    /// Hides the control from handlers that [include](crate::ctrl::Builder::include) its own.
    pub const fn private(mut self) -> Self {
        self.spec.private = true;
        self
    }

    /// Sets the bounds, the step, the default and the skipped items at once.
    pub const fn with_range(mut self, range: Range) -> Self {
        self.spec.bounds = Some((range.minimum, range.maximum));
        self.spec.step = range.step;
        self.spec.default = Some(range.default);
        self.spec.skipped = range.skipped;
        self
    }

    /// Forgets the type.
    pub const fn erase(self) -> Definition<'a, Any> {
        self.retype()
    }

    const fn retype<U: ?Sized>(self) -> Definition<'a, U> {
        Definition {
            spec: self.spec,
            of_type: PhantomData,
        }
    }
}

/// Defines the listed methods. They take values as `$value`, which `$widen` turns into `i64`.
macro_rules! methods {
    (impl $type:ty: $($rest:tt)*) => { impl Definition<'_, $type> { methods!($($rest)*); } };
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

methods!(impl i32: i32, from_i32: range, step, default, auto);
methods!(impl i64: i64, from_i64: range, step, default);
methods!(impl u8: u8, from_u8: range, step, default);
methods!(impl u16: u16, from_u16: range, step, default);
methods!(impl u32: u32, from_u32: range, step, default);
methods!(impl bool: bool, from_bool: range, default, auto);
methods!(impl Text: u32, from_u32: range, step);
methods!(impl Any: i64, from_i64: auto);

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
