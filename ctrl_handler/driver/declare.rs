// SPDX-License-Identifier: GPL-2.0

//! The table in which a driver declares its controls.

/// Declares the controls of a driver's state.
///
/// Each line becomes a [`Control`](crate::ctrl::Control) constant of the state's type, and
/// [`Handler::new`](crate::ctrl::Handler::new) creates them in this order.
///
/// - `const NAME: Type = definition` is checked by the compiler.
/// - `let NAME: Type = |state| definition` is made, and checked, at probe.
/// - `=> cluster { ... }` adds controls that are tried, set and read together with this one, which
///   leads them and holds their callbacks.
///
/// Callbacks follow the definition. All are optional, may sleep, and return a `Result`. `state` is
/// a [`&mut Locked`](crate::ctrl::Locked), and `value` is the leader's.
///
/// | callback | is called | may |
/// | --- | --- | --- |
/// | `try: \|state, value\|` | on every write and try, with valid values | refuse them, or replace them with `state.set` |
/// | `set: \|state, value\|` | after `try` if a value changes, and on replay | fail, which leaves the cluster as it was |
/// | `volatile: \|state\|` | when a volatile control is read | report values with `state.set` |
///
/// # Examples
///
/// ```
/// use rust_v4l2_ctrls::{cid, controls, ctrl::Range};
///
/// struct Sensor {
///     height: i32,
///     gain_register: i32,
/// }
///
/// controls! {
///     impl Sensor {
///         const EXPOSURE: i32 = cid::EXPOSURE.range(1, 1000).default(500);
///
///         let VBLANK: i32 = |sensor| cid::VBLANK.range(4, 0xffff - sensor.height),
///             set: |sensor, lines| {
///                 let longest = sensor.height + lines;
///                 sensor.modify_range(Self::EXPOSURE, Range::new(1, longest))
///             };
///
///         const AUTOGAIN: bool = cid::AUTOGAIN.auto_volatile(false) => cluster {
///             const GAIN: i32 = cid::GAIN.range(0, 255);
///         }, volatile: |sensor| sensor.set(Self::GAIN, sensor.gain_register);
///     }
/// }
/// ```
#[macro_export]
macro_rules! controls {
    (impl $state:ty {$(
        $(#[$attribute:meta])*
        $time:ident $name:ident: $type:ty = $definition:expr
        $(=> cluster {$(
            $(#[$member_attribute:meta])*
            $member_time:ident $member:ident: $member_type:ty = $member_definition:expr;
        )+})?
        $(, $hook:ident: $callback:expr)*;
    )+}) => {
        const _: () = {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum __Position {
                $($name, $($($member,)+)?)+
            }

            #[allow(dead_code)]
            impl $state {
                $(
                    $(#[$attribute])*
                    pub(crate) const $name: $crate::ctrl::Control<Self, $type> =
                        $crate::ctrl::Control::declared_at(__Position::$name as u16);
                    $($(
                        $(#[$member_attribute])*
                        pub(crate) const $member: $crate::ctrl::Control<Self, $member_type> =
                            $crate::ctrl::Control::declared_at(__Position::$member as u16);
                    )+)?
                )+

                const __CONTROLS_ARE_VALID: () = $crate::ctrl::macro_support::assert_distinct(&[$(
                    $crate::controls!(@check $time $name: $type = $definition; $($($member)+)?),
                    $($($crate::controls!(
                        @check $member_time $member: $member_type = $member_definition;
                    ),)+)?
                )+]);
            }

            const _: () = <$state>::__CONTROLS_ARE_VALID;

            impl $crate::ctrl::Controls for $state {
                fn declare(
                    builder: &mut $crate::ctrl::Builder<Self>,
                ) -> ::core::result::Result<(), $crate::ctrl::DefinitionError> {
                    $(
                        $crate::controls!(@add builder, $time $name = $definition);
                        $($($crate::controls!(@add builder, $member_time $member = $member_definition);)+)?
                        builder.end_declaration(Self::$name, &const {
                            let callbacks = $crate::ctrl::Callbacks::<Self>::NONE;
                            $(let callbacks = $crate::controls!(@hook callbacks, $hook $name $callback);)*
                            callbacks
                        })?;
                    )+
                    Ok(())
                }

                fn lock_class() -> ::core::pin::Pin<&'static ::kernel::sync::LockClassKey> {
                    ::kernel::static_lock_class!()
                }
            }
        };
    };

    (@check const $name:ident: $type:ty = $definition:expr; $($member:ident)*) => {{
        let definition: $crate::ctrl::Definition<'_, $type> = $definition;
        let members: &[&str] = &[$(stringify!($member)),*];
        (stringify!($name), Some(definition.assert_valid(stringify!($name), !members.is_empty())))
    }};
    (@check let $name:ident: $type:ty = $definition:expr; $($member:ident)*) => {
        (stringify!($name), None)
    };

    (@add $builder:ident, const $name:ident = $definition:expr) => {
        $builder.declare_constant(Self::$name, &const { $definition })?
    };
    (@add $builder:ident, let $name:ident = $definition:expr) => {
        $builder.declare_at_probe(Self::$name, $definition)?
    };

    (@hook $callbacks:ident, try $name:ident $callback:expr) => {
        $callbacks.on_try(|locked, _| Self::$name.pass_to($callback, locked))
    };
    (@hook $callbacks:ident, set $name:ident $callback:expr) => {
        $callbacks.on_set(|locked, _| Self::$name.pass_to($callback, locked))
    };
    (@hook $callbacks:ident, volatile $name:ident $callback:expr) => {
        $callbacks.on_volatile(|locked, _| Self::$name.pass_none_to($callback, locked))
    };
}
