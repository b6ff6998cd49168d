// SPDX-License-Identifier: GPL-2.0

//! Controls whose elements are structs.

use kernel::{fmt, prelude::*};
use zerocopy::{Immutable, KnownLayout};

use crate::sys::{bug::OrWarn, uapi};

/// A struct that a control can hold.
///
/// The zerocopy traits prove that any bytes from an application make a value, and that no padding
/// goes back.
pub trait Compound:
    zerocopy::FromBytes + zerocopy::IntoBytes + Immutable + KnownLayout + Sized + Send + Sync + 'static
{
    /// The type code that applications see: 0x100 or above.
    const TYPE: u32;
    /// What `VIDIOC_LOG_STATUS` prints for a value.
    const NAME: &'static str;
    /// The default of a control that names no other.
    const DEFAULT: &'static Self;

    /// Refuses a value, or makes it canonical, before the driver sees it.
    fn validate(&mut self) -> Result {
        Ok(())
    }

    /// As [`validate`](Self::validate), and returns `true` only if that changed no byte.
    #[doc(hidden)]
    fn validate_and_compare(&mut self) -> Result<bool> {
        self.validate().map(|()| false)
    }

    /// Formats a value for `VIDIOC_LOG_STATUS`.
    fn log(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Self::NAME)
    }
}

/// A [`Compound`] type, for code that knows it only at run time.
pub(crate) struct CompoundType {
    pub(crate) code: u32,
    pub(crate) size: usize,
    pub(crate) default: &'static dyn Bytes,
    pub(crate) validate: fn(&mut [u8]) -> Result<bool>,
    pub(crate) log: fn(&[u8], &mut fmt::Formatter<'_>) -> fmt::Result,
}

impl CompoundType {
    pub(crate) const fn of<C: Compound>() -> &'static Self {
        // The heap aligns payloads no further.
        const { assert!(align_of::<C>() <= 8, "the struct is over-aligned") };
        &const {
            Self {
                code: C::TYPE,
                size: size_of::<C>(),
                default: C::DEFAULT,
                validate: |bytes| {
                    C::mut_from_bytes(bytes)
                        .ok()
                        .or_warn()?
                        .validate_and_compare()
                },
                log: |bytes, f| view::<C>(bytes).log(f),
            }
        }
    }
}

/// Returns the struct in an element of a payload.
pub(super) fn view<C: Compound>(element: &[u8]) -> &C {
    let found = C::ref_from_bytes(element).ok();
    found.or_warn().unwrap_or(C::DEFAULT)
}

/// Lets a `const fn` keep a struct whose bytes it cannot take yet.
pub(crate) trait Bytes: Sync {
    fn bytes(&self) -> &[u8];
}

impl<C: Compound> Bytes for C {
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// A `width` and a `height`, neither of them zero.
pub type Area = uapi::v4l2_area;

/// A rectangle: `left`, `top`, and a `width` and a `height` that are not zero.
pub type Rect = uapi::v4l2_rect;

fn require_extent(width: u32, height: u32) -> Result {
    (width != 0 && height != 0).then_some(()).ok_or(EINVAL)
}

impl Compound for Area {
    const TYPE: u32 = uapi::V4L2_CTRL_TYPE_AREA;
    const NAME: &'static str = "AREA";
    const DEFAULT: &'static Self = &zerocopy::transmute!([0u32; 2]);

    fn validate(&mut self) -> Result {
        require_extent(self.width, self.height)
    }

    fn log(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl Compound for Rect {
    const TYPE: u32 = uapi::V4L2_CTRL_TYPE_RECT;
    const NAME: &'static str = "RECT";
    const DEFAULT: &'static Self = &zerocopy::transmute!([0u32; 4]);

    fn validate(&mut self) -> Result {
        require_extent(self.width, self.height)
    }

    fn log(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{})/", self.left, self.top)?;
        write!(f, "{}x{}", self.width, self.height)
    }
}
