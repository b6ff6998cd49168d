// SPDX-License-Identifier: GPL-2.0

//! Definitions: what a driver says of a control before it exists.

mod check;
mod declared;
mod fault;
mod typed;

use core::marker::PhantomData;

pub(crate) use check::{check_range, payload_size, MAX_DIMENSIONS, MAX_PAYLOAD, NAME_SIZE};
pub use declared::Declared;
pub(crate) use fault::Fault;
pub use fault::{DefinitionError, Verdict};

use crate::ctrl_handler::model::{
    Any, Bytes, CompoundType, Element, Flags, Id, Kind, Range, Shape,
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

/// A [`Definition`] without its type parameter.
#[derive(Clone, Copy)]
pub(crate) struct Spec<'a> {
    pub(crate) id: u32,
    pub(crate) name: Source<'a, str>,
    pub(crate) kind: Kind,
    flags: Flags,
    bounds: Option<(i64, i64)>,
    step: u64,
    default: Option<i64>,
    skipped: u64,
    /// An item was skipped that the mask cannot hold.
    skips_too_far: bool,
    pub(crate) items: Items<'a>,
    pub(crate) dimensions: [u32; MAX_DIMENSIONS],
    /// How many dimensions were given, if this is an array.
    pub(crate) rank: Option<usize>,
    pub(crate) compound: Option<&'static CompoundType>,
    pub(crate) default_struct: Option<&'a dyn Bytes>,
    pub(crate) limit_structs: Option<(&'a dyn Bytes, &'a dyn Bytes)>,
    pub(crate) private: bool,
    pub(crate) auto: Option<Auto>,
}

/// Says whether a handler can point to something or has to copy it.
pub(crate) enum Source<'a, T: ?Sized + 'static> {
    Static(&'static T),
    Borrowed(&'a T),
}

impl<T: ?Sized> Clone for Source<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Source<'_, T> {}

impl<'a, T: ?Sized> Source<'a, T> {
    pub(crate) const fn get(self) -> &'a T {
        match self {
            Self::Static(value) => value,
            Self::Borrowed(value) => value,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Items<'a> {
    None,
    StaticTexts(&'static [&'static str]),
    Texts(&'a [&'a str]),
    Integers(&'a [i64]),
}

/// How the leader of an auto cluster governs the other members.
#[derive(Clone, Copy)]
pub(crate) struct Auto {
    pub(crate) manual: i64,
    pub(crate) volatile: bool,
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

/// Returns the first four dimensions, and zero for those that are missing.
pub(crate) const fn pad_dimensions(dimensions: &[u32]) -> [u32; MAX_DIMENSIONS] {
    match *dimensions {
        [] => [0; MAX_DIMENSIONS],
        [a] => [a, 0, 0, 0],
        [a, b] => [a, b, 0, 0],
        [a, b, c] => [a, b, c, 0],
        [a, b, c, d, ..] => [a, b, c, d],
    }
}

impl<'a, T: ?Sized> Definition<'a, T> {
    /// Returns the control's ID.
    pub const fn id(&self) -> Id<T> {
        Id::new(self.spec.id)
    }

    /// Returns the control's name.
    pub(crate) const fn name(&self) -> &'a str {
        self.spec.name.get()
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
