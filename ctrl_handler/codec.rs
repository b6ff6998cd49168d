// SPDX-License-Identifier: GPL-2.0

//! The payloads of the stateless codec and HDR controls.
//!
//! These are the structs of `linux/v4l2-controls.h`, with the fields that the V4L2 specification
//! describes. Their flags and enumerated values are associated constants of the field's type.
//!
//! A value reaches a driver only after [`Compound::validate`](crate::ctrl::Compound::validate),
//! which refuses and clears exactly what the C framework does. That leaves many fields unchecked,
//! indices among them, so a driver still treats a payload as untrusted.
//!
//! # Examples
//!
//! ```
//! use rust_v4l2_ctrls::codec::H264Sps;
//!
//! fn is_progressive(sps: &H264Sps) -> bool {
//!     sps.flags & H264Sps::FRAME_MBS_ONLY != 0
//! }
//! ```

use core::ops::{BitAnd, Not, RangeInclusive};

use kernel::prelude::*;
use zerocopy::{FromBytes, IntoBytes};

/// Makes a struct with [`Rules`] a `Compound`. Its default has the given fields, and zeros.
macro_rules! compound {
    ($type:ident: $code:ident, $name:literal $({ $($field:ident: $value:expr,)+ })?) => {
        impl $crate::ctrl_handler::model::Compound for $type {
            const TYPE: u32 = uapi::$code;
            const NAME: &'static str = $name;
            #[allow(clippy::needless_update)]
            const DEFAULT: &'static Self = &Self {
                $($($field: $value,)+)?
                ..zerocopy::transmute!([0u8; size_of::<Self>()])
            };

            fn validate(&mut self) -> Result {
                self.validate_and_compare().map(drop)
            }

            fn validate_and_compare(&mut self) -> Result<bool> {
                let mut edits = $crate::ctrl_handler::codec::Edits { is_same: true };
                self.clean(&mut edits);
                self.check().map(|()| edits.is_same)
            }
        }
    };
}

/// Gives a struct constants of the header, typed as the field that holds them.
///
/// In the header each name has `$prefix` before it. `as MASK` adds a private constant with all
/// their bits.
macro_rules! constants {
    ($owner:ident.$field:ident: $type:ty = $prefix:ident { $($name:ident),+ $(,)? }) => {
        impl $owner {$(
            #[doc = concat!("`", stringify!($prefix), stringify!($name), "`,")]
            #[doc = concat!("for `", stringify!($field), "`.")]
            pub const $name: $type = kernel::macros::paste!(uapi::[<$prefix $name>]) as $type;
        )+}
    };
    ($owner:ident.$field:ident: $type:ty as $mask:ident = $prefix:ident { $($name:ident),+ $(,)? }) => {
        constants!($owner.$field: $type = $prefix { $($name),+ });

        impl $owner {
            const $mask: $type = $(Self::$name)|+;
        }
    };
}

mod av1;
mod fwht;
mod h264;
mod hdr10;
mod hevc;
mod mpeg2;
mod vp8;
mod vp9;

pub use self::{av1::*, fwht::*, h264::*, hdr10::*, hevc::*, mpeg2::*, vp8::*, vp9::*};

/// What the C framework does with a struct before a driver sees it.
trait Rules {
    /// Clears the fields that are reserved, and those that the stream would not contain.
    fn clean(&mut self, _edits: &mut Edits) {}

    /// Refuses a struct that is clean but invalid.
    fn check(&self) -> Result {
        Ok(())
    }
}

/// Changes fields, and notes whether they needed it. Most applications leave nothing to clean.
struct Edits {
    is_same: bool,
}

impl Edits {
    fn set<T: PartialEq>(&mut self, field: &mut T, value: T) {
        self.is_same &= *field == value;
        *field = value;
    }

    fn unset<T: BitAnd<Output = T> + Not<Output = T> + Copy + Eq>(
        &mut self,
        flags: &mut T,
        flag: T,
    ) {
        self.set(flags, *flags & !flag);
    }

    fn zero(&mut self, field: &mut (impl FromBytes + IntoBytes)) {
        let (mut rest, mut bits) = (&*field.as_mut_bytes(), 0);
        while let Some((word, later)) = rest.split_first_chunk() {
            (rest, bits) = (later, bits | u64::from_ne_bytes(*word));
        }
        if bits != 0 || rest.iter().any(|byte| *byte != 0) {
            self.is_same = false;
            field.zero();
        }
    }
}

/// Fails with `EINVAL`, the one error that applications get for a bad payload.
fn require(condition: bool) -> Result {
    condition.then_some(()).ok_or(EINVAL)
}

/// Requires each of `values` to be in `range`.
fn require_within<T: PartialOrd>(range: RangeInclusive<T>, values: &[T]) -> Result {
    require(values.iter().all(|value| range.contains(value)))
}

/// Requires each segment's features to be in the range for their position.
fn require_features<const FEATURES: usize>(
    segments: &[[i16; FEATURES]],
    ranges: &[RangeInclusive<i16>; FEATURES],
) -> Result {
    let mut features = segments
        .iter()
        .flat_map(|segment| segment.iter().zip(ranges));
    require(features.all(|(value, range)| range.contains(value)))
}
