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
/// A `volatile` callback needs a control with [`Flags::VOLATILE`](crate::ctrl::Flags::VOLATILE) in
/// its cluster, or a leader with `auto_volatile`, which in turn needs that callback.
///
/// # Examples
///
/// ```
/// use rust_v4l2_ctrls::{cid, controls};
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
///                 sensor.modify_bounds(Self::EXPOSURE, 1, longest)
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
        $time:ident $name:tt: $type:ty = $definition:expr
        $(=> cluster {$(
            $(#[$member_attribute:meta])*
            $member_time:ident $member:tt: $member_type:ty = $member_definition:expr;
        )+})?
        $(, $hook:tt: $callback:expr)*;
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

                const __DECLARED: &'static [$crate::ctrl::macro_support::Declared] = &[$(
                    $crate::controls!(@declared $time $type = $definition).leading(
                        &[$($(stringify!($member)),+)?],
                        &[$(stringify!($hook)),*],
                    ),
                    $($($crate::controls!(@declared $member_time $member_type = $member_definition),)+)?
                )+];
            }

            const __DECLARED: &[$crate::ctrl::macro_support::Declared] = <$state>::__DECLARED;
            $(
                $crate::controls!(@judge $name);
                $($($crate::controls!(@judge $member);)+)?
            )+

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

    (impl $state:ty { $($malformed:tt)+ }) => {
        $crate::__explain_controls!(TABLE $($malformed)+);

        // Keeps each use of the state from being an error of its own.
        impl $crate::ctrl::Controls for $state {}
    };

    (@declared const $type:ty = $definition:expr) => {
        $crate::ctrl::macro_support::Declared::constant::<$type>($definition)
    };
    (@declared let $type:ty = $definition:expr) => {
        $crate::ctrl::macro_support::Declared::AT_PROBE
    };

    (@judge $name:tt) => {
        const _: () = {
            use $crate::ctrl::macro_support as support;

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum $name {}
            support::Verdict::<{ support::Declared::verdict(__DECLARED, __Position::$name as usize) }>
                ::report::<$name>()
        };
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
    (@hook $callbacks:ident, $unknown:tt $name:ident $callback:expr) => {{
        $crate::__explain_controls!(
            @at $unknown "`{Self}` is not a callback: those are `try`, `set` and `volatile`"
        );
        $callbacks
    }};
}

/// Finds the first line of a [`controls!`] table that is malformed, and says what is wrong with it.
///
/// The first argument is the name of the control before the lines that follow.
#[doc(hidden)]
#[macro_export]
macro_rules! __explain_controls {
    // Unlike `compile_error!`, this is reported at the identifier `$place`, which `{Self}` names.
    (@at $place:tt $message:literal) => {
        const _: () = {
            #[diagnostic::on_unimplemented(message = $message, label = "here")]
            trait Valid {}
            const fn require<T: Valid>() {}

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum $place {}
            require::<$place>()
        };
    };

    (@members $last:tt) => {
        $crate::__explain_controls!(@malformed $last);
    };
    (@members $last:tt $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr; $($rest:tt)*) => {
        $crate::__explain_controls!(@members $last $($rest)*);
    };
    (@members $last:tt $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr, $_h:tt: $($_r:tt)*) => {
        $crate::__explain_controls!(
            @at $name "{Self}: callbacks belong to the control that leads the cluster, after the braces"
        );
    };
    (@members $last:tt $($rest:tt)+) => {
        $crate::__explain_controls!($last $($rest)+);
    };

    (@malformed $name:tt) => {
        $crate::__explain_controls!(
            @at $name "{Self}: a comma comes before each callback, and a semicolon ends the control"
        );
    };

    ($_last:tt
        $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr
        $(=> cluster {$($(#[$_ma:meta])* $_mtime:ident $_member:tt: $_mt:ty = $_md:expr;)+})?
        $(, $_hook:tt: $_callback:expr)*;
        $($rest:tt)+
    ) => {
        $crate::__explain_controls!($name $($rest)+);
    };
    ($_last:tt $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr => cluster {} $($_r:tt)*) => {
        $crate::__explain_controls!(@at $name "{Self}: a cluster needs a member besides its leader");
    };
    ($_last:tt
        $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr => cluster { $($members:tt)+ } $($_r:tt)*
    ) => {
        $crate::__explain_controls!(@members $name $($members)+);
    };
    ($_last:tt $(#[$_a:meta])* $_time:ident $name:tt: $_t:ty = $_d:expr => $($_r:tt)*) => {
        $crate::__explain_controls!(@at $name "{Self}: the members follow as `=> cluster {{ ... }}`");
    };
    ($_last:tt $(#[$_a:meta])* $_time:ident $name:tt: $($_r:tt)*) => {
        $crate::__explain_controls!(@malformed $name);
    };
    ($_last:tt $(#[$_a:meta])* $_time:ident $name:tt = $($_r:tt)*) => {
        $crate::__explain_controls!(@at $name "{Self}: the type is missing, as in `{Self}: i32 = ...`");
    };
    ($_last:tt $(#[$_a:meta])* pub $(($($_in:tt)*))? $_time:ident $name:tt $($_r:tt)*) => {
        $crate::__explain_controls!(@at $name "{Self}: leave out `pub`; every control is `pub(crate)`");
    };
    ($last:tt try: $($_r:tt)*) => { $crate::__explain_controls!(@malformed $last); };
    ($last:tt set: $($_r:tt)*) => { $crate::__explain_controls!(@malformed $last); };
    ($last:tt volatile: $($_r:tt)*) => { $crate::__explain_controls!(@malformed $last); };
    ($_last:tt $name:tt: $($_r:tt)*) => {
        $crate::__explain_controls!(@at $name "{Self}: a control starts with `const` or `let`");
    };
}
