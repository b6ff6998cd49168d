// SPDX-License-Identifier: GPL-2.0

//! The Rust types of controls, and how each reads and writes.

use core::{marker::PhantomData, ops::Deref};

use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{until_nul, view, Compound, CompoundType, Input, Kind, Value};
use crate::sys::bug::OrWarn;

/// The type of a control.
///
/// | type | reads as | is set from |
/// | --- | --- | --- |
/// | `i32`, `i64`, `u8`, `u16`, `u32`, `bool`, a [`menu!`](crate::menu) enum | itself | itself |
/// | [`Bitmask`], [`Menu`], [`IntegerMenu`] | `u32` | `u32` |
/// | [`Button`] | `()` | `()` |
/// | [`Text`] | [`Ref<Text>`], a `[u8]` | `&[u8]` |
/// | a [`Compound`] `C` | [`Ref<C>`], a `C` | `&C` |
/// | `[T]` | [`Ref<[T]>`](Ref), a slice | a slice |
/// | [`Any`] | [`Value`] | [`Input`] |
pub trait Type: 'static {
    /// What reading the control gives.
    type Value;
    /// What setting the control takes.
    type Input<'a>;

    /// `None` for [`Any`].
    #[doc(hidden)]
    const SHAPE: Option<Shape>;
    #[doc(hidden)]
    fn decode(value: Value) -> Self::Value;
    #[doc(hidden)]
    fn encode(input: Self::Input<'_>) -> Input<'_>;
}

/// A [`Type`] that is not an array.
pub trait Element: Type {
    /// An element of an array of this type: `i32` for booleans, `u32` for menus and bitmasks,
    /// `u8` for strings, and otherwise the type itself.
    type Raw: FromBytes + IntoBytes + Immutable + 'static;
}

/// A [`Type`] whose [`Range`](super::Range) a driver can change.
pub trait Ranged: Type {}

/// A [`Type`] that has dimensions, or for [`Any`] may have them.
pub trait Array: Type {}

impl<E: Element> Array for [E] {}
impl Array for Any {}

/// What a [`Type`] is, as data.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Shape {
    pub(crate) kind: Kind,
    pub(crate) array: bool,
    pub(crate) items: Option<&'static [&'static str]>,
    pub(crate) compound: Option<&'static CompoundType>,
}

impl Shape {
    pub(crate) const fn of(kind: Kind) -> Self {
        Self {
            kind,
            array: false,
            items: None,
            compound: None,
        }
    }

    pub(crate) const fn is_number(shape: Option<Self>) -> bool {
        matches!(shape, Some(shape) if !shape.array && !shape.kind.has_payload())
    }

    pub const fn menu(items: &'static [&'static str]) -> Self {
        Self {
            items: Some(items),
            ..Self::of(Kind::Menu)
        }
    }
}

/// Up to 32 independent bits.
pub enum Bitmask {}
/// An action without a value.
pub enum Button {}
/// The pseudo-control that names a class. Those of the standard classes are added by themselves.
pub enum Class {}
/// A string.
pub enum Text {}
/// A menu whose texts are known only at probe. Its value is the index of an item.
pub enum Menu {}
/// A menu of 64-bit numbers. Its value is the index of an item.
pub enum IntegerMenu {}
/// A control whose type is known only at run time.
pub enum Any {}

macro_rules! simple_types {
    ($($type:ty: $kind:ident, $value:ty, $raw:ty, $decode:expr, $encode:expr;)*) => {$(
        impl Type for $type {
            type Value = $value;
            type Input<'a> = $value;
            const SHAPE: Option<Shape> = Some(Shape::of(Kind::$kind));

            #[inline]
            fn decode(value: Value) -> $value {
                let decode: fn(&Value) -> $value = $decode;
                decode(&value)
            }

            #[inline]
            fn encode(input: Self::Input<'_>) -> Input<'_> {
                let encode: fn($value) -> i64 = $encode;
                Input::Scalar(encode(input))
            }
        }

        impl Element for $type {
            type Raw = $raw;
        }
    )*};
}

fn only_element<T: FromBytes + Default>(value: &Value) -> T {
    let number = T::read_from_bytes(value.bytes()).ok();
    number.or_warn().unwrap_or_default()
}

simple_types! {
    i32: Integer, i32, i32, |value| value.scalar as i32, i64::from;
    i64: Integer64, i64, i64, Value::scalar, i64::from;
    bool: Boolean, bool, i32, |value| value.scalar != 0, i64::from;
    u8: U8, u8, u8, only_element, i64::from;
    u16: U16, u16, u16, only_element, i64::from;
    u32: U32, u32, u32, only_element, i64::from;
    Bitmask: Bitmask, u32, u32, |value| value.scalar as u32, i64::from;
    Menu: Menu, u32, u32, |value| value.scalar as u32, i64::from;
    IntegerMenu: IntegerMenu, u32, u32, |value| value.scalar as u32, i64::from;
    Button: Button, (), i32, |_| (), |()| 0;
    Class: Class, (), i32, |_| (), |()| 0;
}

macro_rules! ranged {
    ($($type:ty),*) => { $(impl Ranged for $type {})* };
}

ranged! { i32, i64, bool, u8, u16, u32, Bitmask, Menu, IntegerMenu, Any }

/// A string, an array or a struct as it was when it was read. Holding one blocks nobody.
pub struct Ref<T: ?Sized>(Value, PhantomData<fn(&T)>);

impl<T: ?Sized> Clone for Ref<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl Deref for Ref<Text> {
    type Target = [u8];

    /// Returns the string without its NUL.
    fn deref(&self) -> &[u8] {
        until_nul(self.0.bytes())
    }
}

impl<C: Compound> Deref for Ref<C> {
    type Target = C;

    fn deref(&self) -> &C {
        view(self.0.bytes())
    }
}

impl<E: Element> Deref for Ref<[E]> {
    type Target = [E::Raw];

    fn deref(&self) -> &[E::Raw] {
        let elements = <[E::Raw]>::ref_from_bytes(self.0.bytes()).ok();
        elements.or_warn().unwrap_or_default()
    }
}

impl Ref<[Text]> {
    /// Returns the array's strings, without their NULs.
    pub fn strings(&self) -> impl Iterator<Item = &[u8]> {
        self.0.elements().map(until_nul)
    }
}

/// The conversions of a type that is read as a [`Ref`].
macro_rules! by_reference {
    () => {
        fn decode(value: Value) -> Ref<Self> {
            Ref(value, PhantomData)
        }

        fn encode(input: Self::Input<'_>) -> Input<'_> {
            Input::Bytes(input.as_bytes())
        }
    };
}

impl Type for Text {
    type Value = Ref<Self>;
    type Input<'a> = &'a [u8];
    const SHAPE: Option<Shape> = Some(Shape::of(Kind::String));

    by_reference!();
}

impl Element for Text {
    type Raw = u8;
}

impl<C: Compound> Type for C {
    type Value = Ref<C>;
    type Input<'a> = &'a C;
    const SHAPE: Option<Shape> = Some(Shape {
        compound: Some(CompoundType::of::<C>()),
        ..Shape::of(Kind::Compound)
    });

    by_reference!();
}

impl<C: Compound> Element for C {
    type Raw = C;
}

impl<E: Element> Type for [E] {
    type Value = Ref<[E]>;
    type Input<'a> = &'a [E::Raw];
    const SHAPE: Option<Shape> = match E::SHAPE {
        Some(element) => Some(Shape {
            array: true,
            ..element
        }),
        None => None,
    };

    by_reference!();
}

impl Type for Any {
    type Value = Value;
    type Input<'a> = Input<'a>;
    const SHAPE: Option<Shape> = None;

    fn decode(value: Value) -> Value {
        value
    }

    fn encode(input: Self::Input<'_>) -> Input<'_> {
        input
    }
}
